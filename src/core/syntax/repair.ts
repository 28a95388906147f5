import { type Cst, type Parsed, parseStrictly } from './parser';
import type { Span } from './span';

const LONGEST_REPAIRED = 20_000;
const MOST_ATTEMPTS = 6;

function firstError(node: Cst): Span | undefined {
  for (const child of node.children) {
    const error = child.type === 'ERROR' || child.start === child.end ? child : firstError(child);
    if (error) return error;
  }
  return undefined;
}

/** Whether a line neither ends a statement nor opens or closes anything in the way that finished code does. */
function looksUnfinished(line: string): boolean {
  const opened = (line.match(/[([]/g)?.length ?? 0) - (line.match(/[)\]]/g)?.length ?? 0);
  return /[.=+*/&|<:-]\s*[{;]?\s*$/.test(line) || (opened > 0 && !/[([{]\s*$/.test(line));
}

/**
 * Parses a masked function in which one line is half typed. tree-sitter's own recovery often takes
 * the statements around that line with it, so the line is made a placeholder, which reads as unknown code.
 */
export function parseWithOneLineSetAside(source: string, origin: number, failed: Parsed): Parsed | undefined {
  if (source.length > LONGEST_REPAIRED) return undefined;
  const error = firstError(failed.root) ?? failed.root;
  const lines = [...source.matchAll(/(?<=\n[ \t]*)\S[^\n]*\n/g)].map(({ 0: text, index }) => {
    const distance = Math.max(0, error.start - origin - index - text.length, index + origin - error.end);
    return { text, index, rank: distance + (looksUnfinished(text) ? 0 : 200) };
  });
  for (const { text, index } of lines
    .filter((line) => line.text.length > 2)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_ATTEMPTS)) {
    const root = parseStrictly(
      `${source.slice(0, index)}$${'w'.repeat(text.length - 2)};${source.slice(index + text.length)}`,
      origin,
    );
    if (root?.children.length === 1) return { root, hasError: false };
  }
  return undefined;
}
