// What a hover has to say on the bit operators of real crates.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hoverAt } from '../../../src/core/features/hover/hover';
import { cursorTarget } from '../../../src/core/features/selection/at-cursor';
import { limited } from '../../../src/core/features/selection/target';
import { codeTokens } from '../../../src/core/syntax/lexer';
import { askFile, loadCore, loadHost } from '../core';
import { Random } from '../random';
import { crateFolders } from './registry';

const OPERATORS_PER_FILE = 12;

function verdictOf(hover) {
  if (!hover) return 'silent';
  if (hover.notes.some((note) => note.startsWith('⚠'))) return 'warning';
  return hover.lines.length > 0 ? 'value' : 'traced';
}

/** Nothing is built, so the crates' dependencies are not read. */
export async function surveyBits(names, { registry, show }) {
  await loadCore();
  const host = loadHost();
  const tally = { value: 0, traced: 0, warning: 0, silent: 0 };
  for (const folder of crateFolders(registry, names)) {
    for (const name of readdirSync(folder, { recursive: true }).filter((each) => /^src\b.*\.rs$/.test(each))) {
      const text = readFileSync(join(folder, name), 'utf8');
      const isSpaced = ({ start, end }) => text[start - 1] === ' ' && text[end] === ' ';
      const left = codeTokens(text).filter((token) => /^(<<|>>|[&|^])=?$/.test(token.text) && isSpaced(token));
      const random = new Random(text.length);
      for (const { start } of random.times(
        Math.min(OPERATORS_PER_FILE, left.length),
        () => left.splice(random.below(left.length), 1)[0],
      )) {
        const found = await askFile(
          join(folder, name),
          (analysis) =>
            limited(() => {
              // A `|` may also be in a pattern, or end a closure's parameters.
              const isOperator = /^(binary|assign)$/.test(cursorTarget(analysis, start)?.expr?.kind);
              return isOperator && hoverAt(analysis, start);
            }),
          host,
        );
        if (!found) continue;
        const verdict = verdictOf(found.hover);
        tally[verdict]++;
        const line = text.slice(text.lastIndexOf('\n', start), text.indexOf('\n', start)).trim();
        if (show && verdict !== 'value')
          console.log(`${verdict}: ${join(folder, name)}: ${line}  ${found.hover?.notes.join(' ') ?? ''}`);
      }
    }
  }
  console.table(tally);
  return true;
}
