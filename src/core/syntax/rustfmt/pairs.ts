import {
  concat,
  firstLine,
  firstWidth,
  isOneLine,
  lastLine,
  lastWidth,
  lineCount,
  type Rewrite,
  type Shape,
  widthOf,
} from './shape';
import type { Node, Operators, Pair } from './tree';

/** Two sides, broken before the sign, or after the `;` of `[item; length]`. */
export function pair({ kind, left, text: infix, right }: Pair, shape: Shape): Rewrite {
  const [open, close] = kind === 'repeat' ? ['[', ']'] : ['', ''];
  const lhs = concat(
    open,
    shape
      .toLineEnd()
      .shrunk(0, 2 * open.length)
      .rewrite(left),
  );
  if (lhs === undefined) return undefined;
  const room = shape.shrunk(lastWidth(lhs) + infix.length, close.length);
  const rhs = room.rewrite(right);
  if (rhs !== undefined && firstWidth(rhs) <= room.width)
    if (isOneLine(rhs) || lhs.length <= shape.config.tab_spaces || firstLine(rhs).endsWith('{'))
      return lhs + infix + rhs + close;
  const [next, sign] = [shape.continued(), infix.trimStart()];
  return open
    ? concat(lhs, ';', next.newline, next.rewrite(right), close)
    : concat(lhs, next.newline, sign, next.shrunk(sign.length).rewrite(right));
}

function isPlainName(node: Node): boolean {
  return node.kind === 'unary' || node.kind === 'paren'
    ? isPlainName(node.inner)
    : node.kind === 'name' || node.kind === 'literal';
}

/** A run of one operator. */
export function binary({ text: sign, items }: Operators, shape: Shape): Rewrite {
  const [first, ...rest] = items as [Node, ...Node[]];
  const next = shape.continued();
  const alone = (item: Node): Rewrite => next.shrunk(sign.length + 1).rewrite(item);
  const head = shape.rewrite(first);
  const before = [head, ...rest.slice(0, -1).map(alone)];
  const mayJoin = !items.some(({ kind }) => kind === 'let') || (items.length === 2 && isPlainName(first));
  if (mayJoin && before.every(isOneLine)) {
    const prefix = before.map((text) => `${text} ${sign} `).join('');
    const last = shape.shrunk(widthOf(prefix)).rewrite(rest.at(-1) as Node);
    const mayOverflow = last?.startsWith('{') || (!last?.startsWith('(') && prefix.length <= shape.config.tab_spaces);
    const joined = isOneLine(last) || mayOverflow ? shape.wrap(concat(prefix, last)) : undefined;
    if (joined !== undefined) return joined;
  }
  let result = head;
  for (const item of rest) {
    if (result === undefined) break;
    // What would be left alone on its line keeps the next operand.
    const isOrphan = lastWidth(result) + (isOneLine(result) ? shape.usedWidth : 0) <= next.usedWidth;
    const snug = isOrphan ? shape.shrunk(sign.length + 2 + lastLine(result).trim().length).rewrite(item) : undefined;
    result = concat(result, snug === undefined ? next.newline : ' ', sign, ' ', snug ?? alone(item));
  }
  return (
    result ??
    (rest.length === 1
      ? pair({ kind: 'cast', left: first, text: ` ${sign} `, right: rest[0] as Node }, shape)
      : undefined)
  );
}

export function index({ left, right }: Pair, shape: Shape): Rewrite {
  const base = shape.rewrite(left);
  if (base === undefined) return undefined;
  const line = isOneLine(base) ? shape : shape.with({ width: shape.config.max_width - shape.rhsOverhead, offset: 0 });
  const same = line.shrunk(lastWidth(base) + 1, 1).rewrite(right);
  const next = isOneLine(same) ? undefined : shape.continued().shrunk(1, 1).rewrite(right);
  return isOneLine(next) || same === undefined
    ? concat(base, shape.indented().newline, '[', next, ']')
    : `${base}[${same}]`;
}

export function prefersNextLine(same: string, next: string): boolean {
  const opens = (text: string, bracket: string): boolean => firstLine(text).endsWith(bracket);
  return (
    isOneLine(next) ||
    lineCount(same) > lineCount(next) + 1 ||
    [...'({['].some((each) => opens(same, each) && !opens(next, each))
  );
}

/** A value after `lhs`, which ends in its `=`. */
export function assignment(lhs: Rewrite, value: Node, shape: Shape): Rewrite {
  if (lhs === undefined) return undefined;
  const after = shape.shrunk(Math.max(0, lastWidth(lhs) - (isOneLine(lhs) ? 0 : shape.indent)) + 1);
  const room = after.with({ width: Math.max(0, after.width) });
  const same = room.rewrite(value);
  if (isOneLine(same) && widthOf(same) <= room.width) return `${lhs} ${same}`;
  const below = room.continued();
  const next = below.rewrite(value);
  const moves =
    same === undefined || (next !== undefined && below.wrap(next) !== undefined && prefersNextLine(same, next));
  return moves ? concat(lhs, below.newline, next) : `${lhs} ${same}`;
}
