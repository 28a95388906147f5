import { blockAround } from './blocks';
import { condition } from './control';
import { fitsOneLine } from './lists';
import { allFit, concat, isOneLine, lastWidth, lineCount, type Rewrite, type Shape } from './shape';
import { type Closure, isControl, isOneOf, type Node, soleExpression } from './tree';

/** All before the body. Parameters that do not fit on one line are aligned with the first. */
function header({ text, params, returns }: Closure, shape: Shape): Rewrite {
  const room = shape.shrunk(text.length, '|| {'.length);
  const below = (offset: number): string => shape.newline + ' '.repeat(offset + 1);
  const texts = params
    .map((param) => room.shrunk(1).rewrite(param))
    .map((each) => (each?.includes('{\n') ? each.replaceAll(shape.newline, below(room.offset)) : each));
  const result = returns ? concat('-> ', room.shrunk(4).rewrite(returns)) : '';
  if (room.width < 1 || result === undefined || !allFit(texts)) return undefined;
  const list = texts.join(fitsOneLine(texts, room.width - result.length - 1) ? ', ' : `,${below(room.offset)}`);
  return `${text}|${list}|${result && (isOneLine(list) ? ' ' : below(text.length)) + result} `;
}

function unbraced(node: Node): Node {
  const inner = node.kind === 'block' && node.prefix === '' ? soleExpression(node) : undefined;
  return inner ? unbraced(inner) : node;
}

function needsBlock(body: Node, shape: Shape): boolean {
  return !shape.isInMacro && isOneOf(body, shape.config.is2024 ? 'if while for loop' : 'if while for');
}

function bare(body: Node, shape: Shape): Rewrite {
  const text = shape.rewrite(body);
  return isOneLine(text) || shape.isInMacro || isOneOf(body, 'match block loop struct') ? text : undefined;
}

function leftmost(node: Node): Node {
  if ('left' in node) return leftmost(node.left);
  if (node.kind === 'binary') return leftmost(node.items[0] as Node);
  if (node.kind === 'chain') return leftmost(node.root.node);
  return node.kind === 'call' ? leftmost(node.callee as Node) : node;
}

function braced(body: Node, shape: Shape): Rewrite {
  const first = leftmost(body);
  // At the start of a block, `match a {…} + 1` would be two statements.
  const wouldSplit =
    first !== body &&
    (first.kind === 'block' || isControl(first)) &&
    !(body.kind === 'chain' && body.root.node === first);
  return wouldSplit ? undefined : blockAround(body, shape);
}

export function closure(node: Closure, shape: Shape): Rewrite {
  const { body, returns } = node;
  const head = header(node, shape);
  if (head === undefined) return undefined;
  const room = shape.shrunk(lastWidth(head));
  if (room.width < 0) return undefined;
  if (body.kind !== 'block') return concat(head, bare(body, room) ?? braced(body, room));
  const inner = returns || shape.isInMacro || head.includes('\n') ? body : unbraced(body);
  return concat(head, (needsBlock(inner, shape) ? braced(inner, shape) : bare(inner, room)) ?? room.rewrite(body));
}

/** A closure that overflows a list of arguments. */
export function lastClosure(node: Closure, shape: Shape): Rewrite {
  const head = header(node, shape);
  if (!isOneLine(head)) return undefined;
  const body = shape.isInMacro ? node.body : unbraced(node.body);
  const room = shape.shrunk(head.length);
  if (needsBlock(body, shape)) {
    const block = braced(body, room);
    const line = block !== undefined && !node.returns && lineCount(block) <= 7 ? shape.rewrite(body) : undefined;
    return concat(head, isOneLine(line) ? line : block);
  }
  const cond = isControl(body) ? condition(body, room) : undefined;
  return cond === undefined || fitsOneLine([cond], room.width) ? shape.rewrite(node) : concat(head, braced(body, room));
}
