import {
  argOf,
  argsOf,
  type Body,
  descendantsOf,
  fresh,
  hasTrait,
  isAbstract,
  isIterator,
  isReference,
  type Local,
  nameOf,
  parentsIn,
  partsOf,
  type Type,
  typeText,
} from '../../eval';
import { append, memoized } from '../../memo';
import { type Expr, isExpr, type Node } from '../../syntax/ast';
import { inDocument } from '../../syntax/span';
import { shortened } from '../edits/plan';
import { holdingOf, isTemporary, repeatersOf } from './holding';

// What the borrow checker would say of newly written code. Types have no lifetimes here, so a value is taken to borrow
// from all that it was made of, for as long as its type has a reference that the lender's type lacks.

interface Access {
  /** The local or temporary. */
  readonly root: Node;
  readonly fields: readonly string[];
  readonly kind: 'read' | 'shared' | 'mutable' | 'move';
  /** The expression that has the borrow first. */
  readonly holder: Node;
  /** When it takes effect, as an offset. */
  readonly at: number;
}

function typeAt(body: Body, node: Node | undefined): Type {
  return (node && body.types.get(node)) ?? fresh();
}

function accessFrom(body: Body, root: Node): Access {
  const parents = parentsIn(body);
  const fields: string[] = [];
  let [place, user] = [root, parents.get(root)];
  for (; user; [place, user] = [user, parents.get(user)]) {
    if (user.kind === 'field') fields.push(user.name.text);
    else if (!(
      user.kind === 'paren' ||
      (user.kind === 'index' && user.base === place) ||
      (user.kind === 'unary' && user.operator === '*')
    ))
      break;
  }
  const access = (kind: Access['kind'], holder = place, at = inDocument(root).start): Access => ({
    root,
    fields,
    kind,
    holder,
    at,
  });
  const isReceiver = user?.kind === 'method' && user.receiver === place;
  const receiver = user && isReceiver ? body.receivers.get(user) : undefined;
  const type = receiver?.type ?? typeAt(body, place);
  if (user?.kind === 'reference') return access(user.mutable ? 'mutable' : 'shared', user);
  // The other side, and a method's arguments, come first.
  if (user?.kind === 'assign' && user.left === place) return access('mutable', user, inDocument(user).end + 0.5);
  if (user && receiver?.borrow === 'mutable') return access('mutable', user, inDocument(user).end);
  if (receiver?.borrow === 'shared') return access('shared', user);
  if (nameOf(type) === '&mut') {
    const declared = user?.kind === 'call' ? argOf(typeAt(body, user.callee), user.args.indexOf(place as Expr)) : type;
    return access(
      nameOf(declared) === '&' ? 'shared' : 'mutable',
      isReceiver ? user : place,
      isReceiver && user ? inDocument(user).end : undefined,
    );
  }
  const isOnlyRead =
    !user || body.messages.has(user) || /^(binary|match|letCondition)$/.test(user.kind) || (isReceiver && !receiver);
  return access(isOnlyRead || hasTrait('Copy', type, body.scope) !== false ? 'read' : 'move');
}

const usesOfLocals = memoized((body: Body) => {
  const uses = new Map<Local, Node[]>();
  for (const [node, meaning] of body.meanings) if (meaning.kind === 'local') append(uses, meaning.local, node);
  return uses;
});

function localAt(body: Body, node: Node): Local | undefined {
  const meaning = body.meanings.get(node);
  return meaning?.kind === 'local' ? meaning.local : undefined;
}

/** Whether the value of a local has gone by the time of one of its uses. */
export function isMovedBefore(body: Body, use: Node): boolean {
  const local = localAt(body, use) as Local;
  const earlier = usesOfLocals(body)
    .get(local)
    ?.filter((node) => inDocument(node).start < inDocument(use).start);
  const isCaptured = (node: Node): boolean =>
    hasTrait('Copy', local.type, body.scope) !== true &&
    repeatersOf(body, local, node).some((each) => each.kind === 'closure' && each.isMove);
  return earlier?.some((node) => accessFrom(body, node).kind === 'move' || isCaptured(node)) ?? false;
}

interface Life {
  readonly end: number;
  readonly outlives?: 'statement' | 'function';
}

/** How long the borrow of an access is needed. */
function lifeOf(body: Body, { root, holder }: Access): Life {
  const parents = parentsIn(body);
  const lender = typeAt(body, root);
  const own = new Set(
    partsOf(lender)
      .map(typeText)
      .slice(Number(isReference(lender))),
  );
  const isBorrowing = (part: Type): boolean => {
    if (isIterator(lender)) return isReference(part) && isIterator(argOf(part));
    if (isReference(part) || isAbstract(part)) return !own.has(typeText(part));
    return isIterator(part) && !argsOf(part).some(isIterator) && !/^Range|IntoIter$/.test(nameOf(part));
  };
  const holds = (node: Node): boolean => partsOf(typeAt(body, node)).some(isBorrowing);
  let end = inDocument(holder).end;
  let outlives: Life['outlives'];
  const reached = new Set(holds(holder) ? [holder] : []);
  const reachUses = (local: Local | undefined): void => {
    for (const use of (local && usesOfLocals(body).get(local)) || []) {
      reached.add(use);
      for (const loop of repeatersOf(body, local as Local, use)) end = Math.max(end, inDocument(loop).end);
    }
  };
  // Only what has not passed through a local is still within the first statement.
  let direct: Node | undefined = holder;
  for (const node of reached) {
    const user = parents.get(node);
    if (!user || (user.kind === 'jump' && user.keyword === 'return')) return { end, outlives: 'function' };
    const isSubject = user.kind === 'match' && user.subject === node;
    const patterns = isSubject
      ? user.arms.map((arm) => arm.pattern)
      : (user.kind !== 'arm' && 'pattern' in user && [user.pattern]) || [];
    const bound = patterns
      .flatMap((pattern) => descendantsOf(body, pattern))
      .filter((each) => each.kind === 'binding' && holds(each));
    for (const local of bound.flatMap((each) => (each.kind === 'binding' && body.bindings.get(each)?.local) || [])) {
      reachUses(local);
      // An opaque type may have a destructor, which runs at the end of the block.
      const isOpaque = partsOf(local.type).some((part) => isAbstract(part) || nameOf(part) === 'impl:Iterator');
      const isMoved = usesOfLocals(body)
        .get(local)
        ?.some((use) => accessFrom(body, use).kind === 'move');
      if (isOpaque && !isMoved) end = Math.max(end, inDocument(parents.get(user) ?? user).end);
    }
    if (user.kind === 'assign') reachUses(localAt(body, user.left));
    const isKept = (user.kind === 'let' && bound.length > 0) || /^(assign|closure|block|arm)$/.test(user.kind);
    if (node === direct && isKept) outlives = 'statement';
    end = Math.max(end, inDocument(patterns.length > 0 && user.kind !== 'for' ? node : user).end);
    // As with elided lifetimes, a call's result goes with its first argument.
    const isAside = user.kind === 'call' && user.args.indexOf(node as Expr) > 0;
    if (
      patterns.length > 0 ||
      isAside ||
      user.kind === 'closure' ||
      !(holds(user) || /^(arm|fieldValue)$/.test(user.kind))
    )
      continue;
    reached.add(user);
    if (node === direct) direct = user;
  }
  return { end, outlives };
}

function overlap(a: Access, b: Access): boolean {
  return a.fields.every((field, index) => field === (b.fields[index] ?? field));
}

/** A borrow is alive at an access that it forbids, and one of the two is new. */
function hasConflict(body: Body, local: Local, isNew: (node: Node) => boolean): boolean {
  const all =
    nameOf(local.type) === '&' ? [] : (usesOfLocals(body).get(local) ?? []).map((use) => accessFrom(body, use));
  return all.some((loan) => {
    if (loan.kind !== 'shared' && loan.kind !== 'mutable') return false;
    const rivals = all.filter(
      (other) =>
        other.at > loan.at &&
        isNew(other.root) !== isNew(loan.root) &&
        overlap(loan, other) &&
        (loan.kind === 'mutable' || other.kind === 'mutable' || other.kind === 'move'),
    );
    const end = rivals.length > 0 ? lifeOf(body, loan).end : -1;
    return rivals.some(({ at }) => at <= end);
  });
}

/** Why the borrow checker would reject some new nodes of a body. */
export function borrowFault(body: Body, nodes: readonly Node[]): string | undefined {
  const written = new Set(nodes);
  const quoted = (node: Node): string => `\`${shortened(body.scopeAt(node).file.slice(node))}\``;
  const faultAt = (node: Expr): string | false => {
    const local = localAt(body, node);
    const isDeref = node.kind === 'unary' && node.operator === '*';
    if (!local && !isDeref && !isTemporary(body, node)) return false;
    const access = accessFrom(body, node);
    if (isDeref) return access.kind === 'move' && `${quoted(node)} is not \`Copy\``;
    const outlives = access.kind === 'shared' || access.kind === 'mutable' ? lifeOf(body, access).outlives : undefined;
    // `let a = &temporary;` extends its life.
    const user = parentsIn(body).get(access.holder);
    if (!local && access.holder.kind === 'reference' && user?.kind === 'let' && !written.has(user)) return false;
    if (!local)
      return (
        outlives !== undefined &&
        `the result would borrow from ${quoted(node)}, which is dropped too soon; give that a \`let\` first`
      );
    const place =
      access.holder.kind === 'reference'
        ? access.holder.operand
        : access.holder.kind === 'method' && access.holder.receiver;
    const isOwned = place && holdingOf(body, place).kind === 'local' && !isReference(typeAt(body, place));
    if (outlives === 'function' && isOwned) return `the function would return a borrow of its own ${quoted(node)}`;
    return (
      hasConflict(body, local, (each) => written.has(each)) &&
      `${quoted(node)} would be changed or moved while it is borrowed`
    );
  };
  return nodes.filter(isExpr).map(faultAt).find(Boolean) || undefined;
}
