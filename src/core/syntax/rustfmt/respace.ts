import type { Edit } from '../edit';
import type { Token } from '../lexer';
import type { Span } from '../span';
import { layoutTokens } from './cursor';

const OPTIONAL = new Set([',', ';', '{', '}']);

function optionalRun(tokens: readonly Token[], from: number): number {
  let end = from;
  while (OPTIONAL.has(tokens[end]?.text ?? '')) end++;
  return end - from;
}

/** Layout may have moved the lines of a string or comment, but an edit never reaches into a token. */
function isSame(a: Token | undefined, b: Token | undefined): boolean {
  return (
    a?.text === b?.text || (a?.text.includes('\n') === true && a.text.replace(/\s/g, '') === b?.text.replace(/\s/g, ''))
  );
}

/** The edits between tokens that turn a span into `wanted`. None if more differs than commas, braces and semicolons. */
export function respacing(source: string, span: Span, wanted: string): Edit[] {
  if (source.slice(span.start, span.end) === wanted) return [];
  const [old, fresh] = [layoutTokens(source, span), layoutTokens(wanted)];
  const lineEnd = source[source.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
  const edits: Edit[] = [];
  for (let [i, j, start, from] = [0, 0, span.start, 0]; i <= old.length;) {
    const [a, b] = [old[i], fresh[j]];
    if (isSame(a, b)) {
      const [end, text] = [a?.start ?? span.end, wanted.slice(from, b?.start)];
      if (source.slice(start, end).replaceAll('\r', '') !== text)
        edits.push({ start, end, text: text.replaceAll('\n', lineEnd) });
      [i, j, start, from] = [i + 1, j + 1, a?.end ?? 0, b?.end ?? 0];
      continue;
    }
    const [dropped, added] = [optionalRun(old, i), optionalRun(fresh, j)];
    if (dropped + added === 0) return [];
    if (dropped >= added) i++;
    else j++;
  }
  return edits;
}
