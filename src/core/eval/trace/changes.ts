import { query } from '../../query';
import type { Node } from '../../syntax/ast';
import { hasTokens } from '../../syntax/lexer';
import { inDocument } from '../../syntax/span';
import { Body } from '../infer/body';
import { resolveName } from '../names/resolve';
import { type Local } from '../names/scope';
import { childrenOf, parentsIn, tokensOf } from '../run/code-tree';
import { mayBorrow, usesIn } from '../run/uses';
import { isA, nameOf, UNIT } from '../types/type';

// Whether a variable that was read earlier is still the same at a later place.

function ancestry(body: Body, node: Node): Node[] {
  const nodes = [node];
  for (let parent = parentsIn(body).get(node); parent; parent = parentsIn(body).get(parent)) nodes.push(parent);
  return nodes.reverse();
}

/** All the code that may run from one node until a later one begins. */
function codeBetween(body: Body, earlier: Node, later: Node): Node[] {
  const [first, second] = [ancestry(body, earlier), ancestry(body, later)];
  const fork = second.findIndex((node, depth) => node !== first[depth]);
  return second.slice(fork).flatMap((node, index) => {
    const parent = second[fork + index - 1] as Node;
    // A closure may run at any later time.
    if (index > 0 && (parent.kind === 'closure' || (parent.kind === 'block' && parent.flavor === 'async')))
      return body.root;
    if (index > 0 && (parent.kind === 'loop' || parent.kind === 'for')) return parent;
    // An assignment writes only once its right side is known.
    const siblings = parent.kind === 'assign' ? [parent.right, parent.left] : childrenOf(body, parent);
    return siblings.slice(index === 0 ? siblings.indexOf(first[fork] as Node) : 0, siblings.indexOf(node));
  });
}

/** Whether the name of a local that is read at one node gives the same value at a later one. */
export function stillHolds(body: Body, local: Local, read: Node, later: Node): boolean {
  const { start } = inDocument(later);
  const visible = resolveName(body.scopeAt(inDocument(later)), local.binding.name.text, 'value', start);
  return (
    visible.kind === 'local' &&
    visible.local === local &&
    !codeBetween(body, read, later).some((node) => usesIn(body).of(node).written.has(local))
  );
}

/** The tokens tell of pointers whose types are not known. */
const takesAddresses = query((body: Body): boolean => {
  const tokens = tokensOf(body);
  const converts = ([node, user]: [Node, Node]): boolean =>
    isA(body.types.get(user.kind === 'let' ? user.pattern : user), 'mutablePointer') &&
    nameOf(body.types.get(node) ?? UNIT) === '&mut';
  return (
    hasTokens(tokens, 'raw mut', 'raw const', '* mut', 'addr_of', 'addr_of_mut') ||
    tokens.some(({ kind, text }) => kind === 'word' && text.endsWith('_ptr')) ||
    [...parentsIn(body)].some(converts)
  );
});

/** Whether code that does not name a local could change it. */
export function mayBeAliased(body: Body, { binding, type }: Local): boolean {
  return (binding.mutable || mayBorrow(type)) && takesAddresses(body);
}
