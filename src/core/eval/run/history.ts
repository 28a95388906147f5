import { type Expr, isExpr, type Let, type Node, type NodeOf, type Pattern } from '../../syntax/ast';
import type { Body } from '../infer/body';
import { childrenOf, descendantsOf, isUnreadCode, leadingArguments, parentsIn } from './code-tree';
import { isPlace } from './places';

/** Something that has happened by the time that some code is reached. */
export type Step =
  | { readonly kind: 'let'; readonly node: Let }
  | { readonly kind: 'run'; readonly node: Expr }
  /** It has come out as `outcome`, or has matched `pattern`. */
  | { readonly kind: 'test'; readonly node: Expr; readonly outcome: boolean; readonly pattern?: Pattern }
  /** Any part of it may have run, any number of times. `where` says so to the user. */
  | { readonly kind: 'blur'; readonly node: Node; readonly where: string };

const UNCLEAR = 'here';

const blur = (node: Node, where = UNCLEAR): Step => ({ kind: 'blur', node, where });

/** These evaluate all their parts once, from left to right. */
const IN_ORDER = new Set<Node['kind']>([
  ...(['paren', 'unary', 'reference', 'cast', 'field', 'try', 'jump', 'statement', 'let', 'letCondition'] as const),
  ...(['tuple', 'array', 'repeat', 'range', 'index', 'call', 'method', 'struct', 'fieldValue', 'macro'] as const),
]);

/** Code that has run to its end and whose value does not matter, in the smallest steps that are sure to be taken. */
function finished(body: Body, node: Node): Step[] {
  const each = (nodes: readonly Node[]): Step[] => nodes.flatMap((part) => finished(body, part));
  if (node.kind === 'let') return [{ kind: 'let', node }];
  if (node.kind === 'statement') return node.cfg ? [blur(node, 'under `#[cfg]`')] : finished(body, node.value);
  if (node.kind === 'fieldValue') return finished(body, node.value);
  if (!isExpr(node) || !body.types.has(node)) return [blur(node)];
  const macro = body.messages.get(node)?.macro ?? '';
  if (macro.startsWith('assert')) return each(leadingArguments(body, node));
  const isSequence = node.kind === 'block' && !node.label && node.flavor !== 'async';
  return isSequence || body.expansions.has(node) || macro.includes('print')
    ? each(childrenOf(body, node))
    : [{ kind: 'run', node }];
}

/** What is computed in order to find a place. */
function operandsOf(body: Body, place: Node): Node[] {
  if (place.kind === 'path') return [];
  if (!isExpr(place) || !isPlace(body, place)) return [place];
  return childrenOf(body, place).flatMap((child) =>
    place.kind === 'index' && child === place.index ? child : operandsOf(body, child),
  );
}

function beforeArm(body: Body, match: NodeOf<'match'>, arm: NodeOf<'arm'>): Step[] {
  // A guard runs again for each alternative that matches.
  if (match.hasCfg || (arm.guard && descendantsOf(body, arm.pattern).some(({ kind }) => kind === 'orPattern')))
    return [blur(match)];
  const guards = match.arms
    .slice(0, match.arms.indexOf(arm))
    .flatMap(({ guard }) => (guard ? blur(guard, 'in a guard') : []));
  return [{ kind: 'test', node: match.subject, outcome: true, pattern: arm.pattern }, ...guards];
}

/** What happens between the start of a node and the start of one of its children. */
function before(body: Body, parent: Node, child: Node): Step[] {
  const test = (node: Expr, outcome: boolean): Step[] => (node === child ? [] : [{ kind: 'test', node, outcome }]);
  const earlier = (): Step[] => {
    const children = childrenOf(body, parent);
    const isCode = (node: Node): boolean => !('pattern' in parent && node === parent.pattern);
    return children
      .slice(0, children.indexOf(child))
      .filter(isCode)
      .flatMap((node) => finished(body, node));
  };
  if (body.expansions.has(parent)) return [];
  if (isUnreadCode(body, parent)) return [blur(parent, 'in a macro')];
  switch (parent.kind) {
    case 'block':
      return parent.flavor === 'async' ? [blur(parent, 'in an async block'), ...earlier()] : earlier();
    case 'if':
      return test(parent.condition, child === parent.then);
    case 'binary':
      return parent.operator === '&&' || parent.operator === '||'
        ? test(parent.left, parent.operator === '&&')
        : earlier();
    case 'match':
      return child.kind === 'arm' ? beforeArm(body, parent, child) : [];
    case 'arm':
      return parent.guard ? test(parent.guard, true) : [];
    case 'matches':
      return child === parent.subject ? [] : [blur(parent)];
    case 'for':
      return child === parent.source ? [] : [blur(parent, 'in a loop')];
    case 'loop':
      return [blur(parent, 'in a loop')];
    case 'closure':
      return [blur(parent, 'in a closure')];
    case 'assign':
      // Which side of `+=` comes first depends on the types. The target of `=` has no one value.
      if (child === parent.left) return [blur(parent.operator ? parent.right : parent)];
      return parent.operator ? operandsOf(body, parent.left).map((node) => blur(node)) : [];
    default:
      return IN_ORDER.has(parent.kind) ? earlier() : [blur(parent)];
  }
}

/** The code that may run between the making of a closure and a call of it. */
function laterCode(body: Body, node: Node): Step[] {
  const parent = parentsIn(body).get(node);
  if (!parent) return [];
  const siblings = childrenOf(body, parent);
  return [...siblings.slice(siblings.indexOf(node) + 1).map((each) => blur(each)), ...laterCode(body, parent)];
}

/** All that has happened in a body when a node of it is reached, in order. Nothing if the node is not its own. */
export function historyOf(body: Body, origin: Node): Step[] | undefined {
  const parents = parentsIn(body);
  const levels: Step[][] = [];
  let node = origin;
  for (let parent; (parent = parents.get(node)); node = parent) {
    levels.push(before(body, parent, node));
    // A closure may capture one field, while the others change before it is called.
    if (parent.kind === 'closure' && parents.get(origin)?.kind === 'field') levels.push(laterCode(body, parent));
  }
  return node === body.root ? levels.reverse().flat() : undefined;
}
