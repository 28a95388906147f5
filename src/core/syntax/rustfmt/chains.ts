import {
  allFit,
  concat,
  firstWidth,
  isExtendable,
  isOneLine,
  lastLine,
  lastWidth,
  lineCount,
  type Rewrite,
  type Shape,
  widthOf,
} from './shape';
import { type Chain, isControl, type Link, type Node } from './tree';

function rightmost(node: Node): Node {
  if (node.kind === 'paren' || (node.kind === 'unary' && !node.text.startsWith('&'))) return rightmost(node.inner);
  if (node.kind === 'binary') return rightmost(node.items.at(-1) as Node);
  if (node.kind === 'index') return rightmost(node.right);
  if (node.kind === 'closure') return rightmost(node.body);
  return node.kind === 'chain' ? rightmost((node.links.at(-1) ?? node.root).node) : node;
}

function isBlockLike(node: Node, text: string, shape: Shape): boolean {
  if (node.kind === 'literal') return lastLine(text).trim().length <= shape.config.tab_spaces;
  return isControl(node) || ['macro', 'call', 'array', 'struct', 'block'].includes(node.kind);
}

export function chain({ root, links }: Chain, shape: Shape): Rewrite {
  const { config } = shape;
  const isIndex = (link?: Link): boolean => link?.node.kind === 'verbatim' && /^\.\d/.test(link.node.text);
  const rewrite = (link: Link, room: Shape): Rewrite => {
    // Older styles write `pair.0 .1`.
    const before = !config.is2024 && isIndex(link) ? links[links.indexOf(link) - 1] : undefined;
    return concat(
      isIndex(before) && before?.tries === 0 ? ' ' : '',
      room.shrunk(0, link.tries).rewrite(link.node),
      '?'.repeat(link.tries),
    );
  };
  let head = rewrite(root, shape);
  if (head === undefined || links.length === 0) return head;
  let endsInBlock = !isOneLine(head) && isBlockLike(rightmost(root.node), head, shape);
  const rest = [...links];
  // A root that is no wider than an indent keeps what follows on its line.
  while (rest[0] && head.length <= config.tab_spaces - shape.offset && !head.includes('\n')) {
    const text = rewrite(rest[0], shape.shrunk(head.length));
    if (text === undefined) break;
    head += text;
    endsInBlock = isExtendable(head);
    rest.shift();
  }
  const last = rest.pop();
  if (!last) return shape.wrap(head);
  const child = shape.indented(endsInBlock ? 0 : 1);
  const texts = [head, ...rest.map((link) => rewrite(link, child))];
  if (!allFit(texts)) return undefined;

  const extendable = isExtendable(head);
  const almostTotal = (extendable ? lastWidth(head) : widthOf(texts.join(''))) + last.tries;
  const budget = Math.min(shape.width, links.length === 1 ? Infinity : config.chain_width) - almostTotal;
  const allInOneLine = texts.every(isOneLine) && budget > 0;
  const ownLine = child.shrunk(0, shape.rhsOverhead + last.tries);
  const lastShape = allInOneLine || extendable ? (allInOneLine ? shape : child).shrunk(0, last.tries) : ownLine;
  const overflow = allInOneLine || extendable ? rewrite(last, lastShape.shrunk(almostTotal)) : undefined;
  let [tail, isJoined] = [overflow, false];
  if (overflow === undefined) tail = rewrite(last, lastShape);
  else {
    const fits = firstWidth(overflow) <= budget;
    const alone = fits && (lineCount(overflow) >= 5 || isOneLine(overflow)) ? undefined : rewrite(last, ownLine);
    if (alone !== undefined && (!fits || lineCount(alone) < lineCount(overflow))) tail = alone;
    else isJoined = fits && allInOneLine;
  }
  if (tail === undefined || (!isJoined && shape.forcesOneLineChain)) return undefined;
  return shape.wrap([...texts, tail].join(isJoined ? '' : child.newline));
}
