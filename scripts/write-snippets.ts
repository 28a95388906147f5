// Writes the contributed snippets and the picker's catalogue from the idiom sources.
import { writeFileSync } from 'node:fs';
import { OLDEST_MINOR, wholeSnippet } from '../src/core/features/idioms/idiom';
import { IDIOMS } from '../test/harness/idiom-sources';

// They have no prefix, since the extension completes the ids itself, fitted to the crate.
const snippets = IDIOMS.filter(({ library }) => !library).map(({ id, title, fails, forms: [best] }) => {
  const version = best.minor > OLDEST_MINOR ? ` Needs Rust 1.${best.minor}.` : '';
  return [title, { description: `${id}. Failure: ${fails}${version}`, body: wholeSnippet(best).split('\n') }] as const;
});
writeFileSync('snippets/rust.json', JSON.stringify(Object.fromEntries(snippets), undefined, 2) + '\n');
writeFileSync('dist/idioms.json', JSON.stringify(IDIOMS));
