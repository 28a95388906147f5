import { codeTokens } from './lexer';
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

/**
 * Gives a masked function the `}`s that it lacks. One goes where the indentation says that a block has ended, in place of
 * the space before that line, and the others at the end. `indent` is that of the first line.
 */
export function withBracesClosed(source: string, indent: number): string {
  const tokens = codeTokens(source);
  const count = (brace: string): number => tokens.filter(({ text }) => text === brace).length;
  const [characters, open] = [source.split(''), [] as number[]];
  let [missing, current, end] = [count('{') - count('}'), indent, 0];
  for (const token of tokens) {
    const lineStart = source.slice(end, token.start).lastIndexOf('\n') + 1;
    if (lineStart > 0) current = token.start - end - lineStart;
    const hasEnded = (): boolean => (open.at(-1) as number) >= current + Number(token.text === '}');
    for (let at = token.start; lineStart > 0 && missing > 0 && open.length > 1 && at > end && hasEnded(); missing--) {
      characters[--at] = '}';
      open.pop();
    }
    if (token.text === '{') open.push(current);
    if (token.text === '}') open.pop();
    end = token.end;
  }
  return characters.join('') + '}'.repeat(Math.max(0, missing));
}
