import { block, tail } from './blocks';
import { prefersNextLine } from './pairs';
import {
  concat,
  firstWidth,
  isExtendable,
  isOneLine,
  lastLine,
  lastWidth,
  type Rewrite,
  type Shape,
  widthOf,
} from './shape';
import { type Arm, type Control, isControl, isOneOf, type Node, soleExpression } from './tree';

/** All before the brace of the body. */
function opening({ kind, label, head }: Control, shape: Shape, isChained: boolean): Rewrite {
  const keyword = `${label}${kind} `;
  if (!head) return keyword;
  const room = shape.toLineEnd().shrunk(keyword.length + (isChained ? '} else '.length : 0));
  const below = kind === 'while' && head.kind !== 'let' ? shape.indented() : undefined;
  const text = room.rewrite(head) ?? (below && concat(below.newline, below.rewrite(head)));
  if (text === undefined) return undefined;
  const isClosed = isExtendable(text) && (kind === 'match' || lastLine(text).search(/\S/) <= shape.usedWidth);
  const keepsBrace = isClosed || (isOneLine(text) && text.length + 2 <= room.width);
  return (text.startsWith('\n') ? keyword.trimEnd() : keyword) + text + (keepsBrace ? ' ' : shape.newline);
}

function oneLineIf(node: Control, start: Rewrite, shape: Shape): Rewrite {
  const [then, otherwise] = [soleExpression(node.body), soleExpression(node.otherwise)];
  if (!then || !otherwise) return undefined;
  const width = Math.min(shape.width, shape.config.single_line_if_else_max_width);
  const room = shape.with({ width });
  const text = concat(start, '{ ', tail(then, room), ' } else { ', tail(otherwise, room), ' }');
  return isOneLine(text) && text.length <= width ? text : undefined;
}

/** The head by which other constructs judge whether this one may start on their line. */
export function condition(node: Control, shape: Shape): Rewrite {
  if (node.kind === 'match') return shape.shrunk('match  {'.length).rewrite(node.head as Node);
  const start = opening(node, shape, false);
  return oneLineIf(node, start, shape) ?? start;
}

export function control(node: Control, shape: Shape, isStatement: boolean, isChained = false): Rewrite {
  const { kind, body, otherwise } = node;
  const start = opening(node, shape, isChained);
  if (start === undefined) return undefined;
  const line = isStatement ? undefined : oneLineIf(node, start, shape);
  if (line !== undefined) return line;
  // Without room, an empty block takes two lines.
  const left = kind === 'match' ? 2 : shape.width - lastWidth(start.trimEnd()) - 1;
  const width = otherwise || isChained ? 0 : left;
  const text = concat(start, block(body, shape.with({ width }), false, kind === 'match'));
  if (!otherwise) return text;
  const last = isControl(otherwise)
    ? control(otherwise, shape.indented(0), true, true)
    : shape.with({ width: 0 }).rewrite(otherwise, true);
  return concat(text, ' else ', last);
}

function guarded({ pattern, guard }: Arm, shape: Shape): readonly [Rewrite, Rewrite] {
  const text = shape.shrunk(0, ' => {'.length).rewrite(pattern);
  if (text === undefined || !guard) return [text, ''];
  const width = widthOf(lastLine(text).trim());
  const isShort = width <= shape.config.tab_spaces;
  const same = isOneLine(text) || isShort ? shape.shrunk(width + 4, 5).rewrite(guard) : undefined;
  if (isOneLine(same) || (same !== undefined && isShort)) return [text, ` if ${same}`];
  return [text, concat(shape.indented().newline, 'if ', shape.indented().shrunk(3, 5).rewrite(guard))];
}

/** An arm's body without the braces that it may lose. */
function flattened(body: Node, shape: Shape): Node {
  const inner = body.kind === 'block' && body.prefix === '' && !shape.isInMacro ? soleExpression(body) : undefined;
  if (!inner || inner.kind === 'macro') return body;
  if (inner.kind === 'block') return flattened(inner, shape);
  return isControl(inner) && shape.width >= 0 && condition(inner, shape)?.includes('\n') ? body : inner;
}

function mayExtend(node: Node): boolean {
  if (node.kind === 'unary') return mayExtend(node.inner);
  if (node.kind === 'index' || node.kind === 'cast') return mayExtend(node.left);
  return isOneOf(node, 'loop match block closure array call method macro struct tuple');
}

export function arm(node: Arm, shape: Shape): Rewrite {
  const [pattern, guard] = guarded(node, shape);
  if (pattern === undefined || guard === undefined) return undefined;
  const { config } = shape;
  const lhs = `${pattern}${guard} =>`;
  const after = shape.shrunk(shape.extraOffset(pattern + guard) + 4);
  const body = flattened(node.body, after);
  const isBlock = body.kind === 'block' && !/^(async|const)/.test(body.prefix);
  const blockComma = config.match_block_trailing_comma ? ',' : '';
  const comma = isBlock && body.prefix !== 'unsafe ' ? blockComma : ',';
  const isEmpty = isBlock && body.statements.length === 0 && !body.hasComments;
  const mustBreak = !isOneLine(guard) && !isEmpty;
  const room = after.shrunk(0, comma.length);
  const same = mustBreak ? undefined : room.rewrite(body, true);
  const joined = concat(lhs, ' ', same, comma);
  if (same !== undefined && (isBlock || (isOneLine(same) && widthOf(same) <= room.width))) return joined;

  const below = shape.indented(isBlock && !isEmpty ? 0 : 1);
  const next = below.rewrite(body, true);
  if (next === undefined) return joined;
  if (
    same !== undefined &&
    !prefersNextLine(same, next) &&
    (isOneLine(same) || (mayExtend(body) && firstWidth(same) <= room.width))
  )
    return joined;
  if (isBlock || shape.isInMacro) return lhs + below.newline + next + comma;
  const semicolon = config.is2024 && body.kind === 'jump' ? ';' : '';
  return `${lhs}${mustBreak ? shape.newline : ' '}{${below.newline}${next}${semicolon}${shape.newline}}${blockComma}`;
}
