import type { Analysis } from '../eval';
import { type Edit, movingBy } from '../syntax/edit';
import { rewriteActions } from './code-actions';
import { arrayChunks } from './rewrites/array-chunks';
import type { Action } from './rewrites/rewrite';
import { splitChunk } from './rewrites/split-chunk';
import { limited } from './selection/target';

/** Where to ask. The rewrites tell which of these are calls. */
const CALLS = /\b(chunks_exact|split_at)(_mut)?\b/;

/** The one edit that turns a text into another. */
function difference(before: string, after: string): Edit {
  let [start, kept] = [0, 0];
  while (start < before.length && before[start] === after[start]) start++;
  while (kept < Math.min(before.length, after.length) - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}

/** Moves a whole file to `as_chunks` and `split_first_chunk`. Each rewrite is checked on the text that those before it left. */
export function allChunkRewrites(start: Analysis): Action[] {
  let [analysis, count] = [start, 0];
  const callAfter = (offset: number): number => {
    const index = analysis.file.text.slice(offset).search(CALLS);
    return index < 0 ? index : offset + index;
  };
  for (let at = callAfter(0); at >= 0; at = callAfter(at + 1)) {
    const found = limited(() => rewriteActions(analysis, { start: at, end: at + 1 }, [arrayChunks, splitChunk]));
    const action = Array.isArray(found)
      ? found.find(({ edits }) => edits.some((edit) => edit.start <= at && at < edit.end))
      : undefined;
    if (action) [analysis, at, count] = [analysis.edited(action.edits), movingBy(action.edits)(at), count + 1];
  }
  const title = `Use \`as_chunks\` and \`split_first_chunk\` in this file (${count} place${count === 1 ? '' : 's'})`;
  return count > 0 ? [{ title, kind: 'source', edits: [difference(start.file.text, analysis.file.text)] }] : [];
}
