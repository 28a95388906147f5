import { indentAt } from '../edit';
import { bracketed, fitsOneLine } from './lists';
import { assignment } from './pairs';
import { allFit, concat, isOneLine, lastLine, lastWidth, lineCount, type Rewrite, Shape } from './shape';
import { type Block, type Fn, type Let, type Node, soleExpression, type Statement } from './tree';

/** The last expression of a block. From 2024 on it may be an `if` on one line. */
export function tail(node: Node, shape: Shape): Rewrite {
  return shape.rewrite(node, !shape.config.is2024 || node.kind === 'jump');
}

export function statement({ node, hasSemicolon, isLast }: Statement, shape: Shape): Rewrite {
  if (!node) return undefined;
  if (node.kind === 'let') return local(node, shape);
  if (node.kind === 'fn' || node.kind === 'arm') return shape.rewrite(node);
  if (hasSemicolon) return concat(shape.shrunk(0, 1).rewrite(node, true), ';');
  return isLast ? concat(tail(node, shape), node.kind === 'jump' ? ';' : '') : shape.rewrite(node, true);
}

/** What is in force around a block does not reach its statements. */
function insideOf(shape: Shape): Shape {
  return new Shape(shape.context, shape.indent).indented();
}

export function blockAround(node: Node, shape: Shape): Rewrite {
  const inside = insideOf(shape);
  const text = statement({ start: 0, end: 0, node, hasSemicolon: false, isLast: true, blocks: [] }, inside);
  return concat('{', inside.newline, text, shape.newline, '}');
}

/** A statement for each line. Comments, and statements that cannot be laid out, only move with the block. */
function lines(node: Block, shape: Shape, isMatch: boolean): Rewrite {
  const { source, isTouched } = shape.context;
  const inside = isMatch ? shape.indented() : insideOf(shape);
  const copy = (start: number, end: number, from: string, to: Shape): string =>
    source
      .slice(start, end)
      .replaceAll('\r', '')
      .replace(/\n[ \t]*(?=\S)/g, (old) => (old.startsWith(from) ? to.newline + old.slice(from.length) : old));
  const margin = `\n${indentAt(source, node.end - 1)}`;
  if (!isTouched(node) && source.endsWith(`${shape.newline}}`, node.end))
    return copy(node.start, node.end, margin, shape);
  let [text, at] = ['{', node.start + 1];
  for (const each of [...node.statements, undefined]) {
    const gap = copy(at, each?.start ?? node.end - 1, margin, shape);
    const breaks = lineCount(gap.slice(gap.trimEnd().length)) - 1;
    // A comment may stand further in than its statement, under another one.
    const trivia = gap
      .trimEnd()
      .replace(/\n[ \t]*(?=\/\/|#)/g, (old) => (each && old.length < inside.newline.length ? inside.newline : old));
    if (trivia && breaks === 0) return undefined;
    text += trivia + (each && breaks > 1 && text + trivia !== '{' ? '\n' : '');
    if (!each) break;
    const laidOut = statement(each, inside);
    // One arm that does not fit fails the whole `match`.
    if (laidOut === undefined && isMatch && each.node) return undefined;
    text += inside.newline + (laidOut ?? copy(each.start, each.end, `\n${indentAt(source, each.start)}`, inside));
    at = each.end;
  }
  return `${text}${shape.newline}}`;
}

export function block(node: Block, shape: Shape, mayJoin: boolean, isMatch = false): Rewrite {
  const { prefix, start, end } = node;
  if (node.statements.length === 0) {
    const text = shape.context.source.slice(start, end);
    if (node.hasComments ? isOneLine(text) : shape.width >= 2) return prefix + (node.hasComments ? text : '{}');
  }
  const only = mayJoin ? soleExpression(node) : undefined;
  const line = only && concat(prefix, '{ ', tail(only, shape.shrunk(prefix.length)), ' }');
  return fitsOneLine([line], shape.width) ? line : concat(prefix, lines(node, shape, isMatch));
}

/** `let pattern: type = value`, also as a condition. */
export function binding({ text, pattern, type, sign, value }: Let, shape: Shape, reserve: number): Rewrite {
  let lhs = concat(text, shape.shrunk(text.length, reserve || sign.length + 1).rewrite(pattern));
  if (lhs !== undefined && type) lhs = concat(lhs, ': ', shape.shrunk(shape.extraOffset(lhs) + 2, 2).rewrite(type));
  return value ? assignment(concat(lhs, ' ', sign), value, shape.shrunk(0, reserve)) : lhs;
}

function local(node: Let, shape: Shape): Rewrite {
  const text = binding(node, shape, 1);
  if (text === undefined || !node.otherwise) return concat(text, ';');
  const isClosed = /[)\]}]$/.test(text) && lastLine(text).search(/\S/) === shape.newline.length - 1;
  const keepsElse = isOneLine(text)
    ? text.length + ' else {'.length < shape.width
    : isClosed && isOneLine(shape.shrunk(4, 1).rewrite(node.pattern));
  const head = `${text}${keepsElse ? ' ' : shape.newline}else `;
  const line = concat(head, block(node.otherwise, shape, true), ';');
  const limit = Math.min(shape.width, shape.config.single_line_let_else_max_width);
  return fitsOneLine([line], limit) ? line : concat(head, block(node.otherwise, shape, false), ';');
}

export function fn({ text, generics, params, returns, bounds, body }: Fn, shape: Shape): Rewrite {
  const nested = shape.indented();
  const ending = bounds.length > 0 ? 0 : ' {'.length;
  const name = generics ? bracketed(generics, text, shape.shrunk(0, ending + 2)) : text;
  const result = returns ? concat(' -> ', shape.shrunk(3).rewrite(returns)) : '';
  const texts = params.map((param) => nested.shrunk(0, 1).rewrite(param));
  const predicates = bounds.map((bound) => concat(nested.newline, nested.wrap(nested.shrunk(0, 1).rewrite(bound))));
  if (name === undefined || result === undefined || !allFit(texts) || !allFit(predicates)) return undefined;
  const line = `${name}(${texts.join(', ')})${result}`;
  const isJoined = fitsOneLine([line], shape.width - ending);
  // The rare layouts of a signature with no parameter to break at are not followed.
  if (!isJoined && params.length === 0) return undefined;
  let head = isJoined
    ? line
    : `${name}(${texts.map((each) => `${nested.newline}${each},`).join('')}${shape.newline})${result}`;
  if (bounds.length > 0) head += `${isJoined || returns ? shape.newline : ' '}where${predicates.join(',')},`;
  const keepsBrace = bounds.length === 0 && lastWidth(head) + 2 <= shape.width;
  return concat(
    head,
    keepsBrace ? ' ' : shape.newline,
    block(body, shape.with({ width: isJoined && keepsBrace ? shape.width - head.length - 1 : 0 }), false),
  );
}
