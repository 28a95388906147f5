import {
  argOf,
  argsOf,
  type Body,
  declOf,
  descendantsOf,
  fresh,
  hasTrait,
  isA,
  isAbstract,
  isIterator,
  isOpen,
  isReference,
  type Local,
  nameOf,
  parentsIn,
  partsOf,
  peelReferences,
  reprOf,
  resolveName,
  stdPathOf,
  type Type,
  typeText,
  usesIn,
  usesOfLocals,
} from '../../eval';
import { COMPARISONS, type Expr, isExpr, lastSegment, type Node } from '../../syntax/ast';
import { codeTokens, firstTokens, hasTokens } from '../../syntax/lexer';
import { contains, inDocument } from '../../syntax/span';
import { shortened } from '../edits/plan';
import { holdingOf, isTemporary, repeatersOf } from './holding';

// What the borrow checker would say of newly written code. Types have no lifetimes here, so a value is taken to borrow
// from all that it was made of, for as long as its type has a reference that the lender's type lacks.

interface Access {
  /** The local or temporary. */
  readonly root: Node;
  /** The part of it that is used, and the fields on the way there. */
  readonly place: Node;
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

function isCopied(body: Body, type: Type): boolean {
  return isOpen(type) || hasTrait('Copy', type, body.scope) === true;
}

function localAt(body: Body, node: Node): Local | undefined {
  const meaning = body.meanings.get(node);
  return meaning?.kind === 'local' ? meaning.local : undefined;
}

/** The locals that some code binds to the parts of a value. Nothing if it does not match that value. */
function bindingsFor(body: Body, value: Node, user: Node | undefined): Local[] | undefined {
  const isMatched = user && 'pattern' in user && user.kind !== 'arm';
  const patterns =
    user?.kind === 'match' && user.subject === value
      ? user.arms.map((arm) => arm.pattern)
      : isMatched && [user.pattern];
  if (!patterns) return undefined;
  const nodes = patterns.flatMap((pattern) => descendantsOf(body, pattern));
  return nodes.flatMap((node) => (node.kind === 'binding' && body.bindings.get(node)?.local) || []);
}

function isProjection(user: Node, place: Node): boolean {
  return (
    /^(field|paren)$/.test(user.kind) ||
    (user.kind === 'index' && user.base === place) ||
    (user.kind === 'unary' && user.operator === '*')
  );
}

function accessFrom(body: Body, root: Node): Access {
  const parents = parentsIn(body);
  const fields: string[] = [];
  let [place, user] = [root, parents.get(root)];
  for (; user && isProjection(user, place); [place, user] = [user, parents.get(user)])
    if (user.kind === 'field') fields.push(user.name.text);
  const access = (kind: Access['kind'], holder = place, at = inDocument(root).start): Access => ({
    root,
    place,
    fields,
    kind,
    holder,
    at,
  });
  const local = localAt(body, root);
  const closure = local && repeatersOf(body, local, root).findLast((node) => node.kind === 'closure' && node.isMove);
  // Within a closure that has all the uses, the local is like one of its own.
  const isTaken =
    closure &&
    usesOfLocals(body)
      .get(local)
      ?.some((use) => !contains(closure, use));
  if (isTaken && !isCopied(body, local.type)) return access('move');
  const call = user?.kind === 'method' && user.receiver === place ? user : undefined;
  const receiver = call && body.receivers.get(call);
  const type = receiver?.type ?? typeAt(body, place);
  if (user?.kind === 'reference') return access(user.mutable ? 'mutable' : 'shared', user);
  // The other side, and a method's arguments, come first.
  if (user?.kind === 'assign' && user.left === place) return access('mutable', user, inDocument(user).end + 0.5);
  if (receiver?.borrow === 'shared') return access('shared', call);
  if (call && (receiver?.borrow === 'mutable' || nameOf(type) === '&mut'))
    return access('mutable', call, inDocument(call).end);
  if (nameOf(type) === '&mut') {
    const declared = user?.kind === 'call' ? argOf(typeAt(body, user.callee), user.args.indexOf(place as Expr)) : type;
    return access(nameOf(declared) === '&' ? 'shared' : 'mutable');
  }
  const taken = user?.kind === 'for' ? undefined : bindingsFor(body, place, user)?.map((each) => each.type);
  const isOnlyRead = !user || body.messages.has(user) || (user.kind === 'binary' && COMPARISONS.has(user.operator));
  return access(isOnlyRead || isCopied(body, type) || taken?.every((each) => isCopied(body, each)) ? 'read' : 'move');
}

function accessesTo(body: Body, local: Local): Access[] {
  return (usesOfLocals(body).get(local) ?? []).map((use) => accessFrom(body, use));
}

/** Whether the value of a local has gone by the time of one of its uses. */
export function isMovedBefore(body: Body, use: Node): boolean {
  const local = localAt(body, use) as Local;
  const all = accessesTo(body, local).filter(({ root }) => root !== use);
  const earlier = all.filter(({ at }) => at < inDocument(use).start);
  // A call may keep a `&'static mut` for good. An elided lifetime or a later use shows that it did not.
  const declared = firstTokens(body.scope.file.text, { start: local.binding.end, end: body.root.end }, 3);
  const isElided = hasTokens(declared, ': & mut');
  const mayBeKept = nameOf(local.type) === '&mut' && !local.source && !isElided && earlier.length === all.length;
  const isArgument = ({ root }: Access): boolean => {
    const user = parentsIn(body).get(root);
    return (user?.kind === 'call' || user?.kind === 'method') && user.args.includes(root as Expr);
  };
  return earlier.some((access) => access.kind === 'move' || (mayBeKept && isArgument(access)));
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
    const decl = declOf(part);
    if (decl && !stdPathOf(decl))
      return (
        !own.has(typeText(part)) &&
        hasTokens(codeTokens(decl.scope.file.text, decl.entry), `${decl.entry.kind} $word < $lifetime`)
      );
    if (nameOf(part) === 'fn') return holder.kind === 'closure';
    const iterates = decl ? hasTrait('Iterator', part, body.scope) === true : isIterator(part);
    return iterates && !argsOf(part).some(isIterator) && !isA(part, 'range') && !isA(part, 'ownsItems');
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
    const bound = bindingsFor(body, node, user)?.filter(({ binding }) => holds(binding));
    for (const local of bound ?? []) {
      reachUses(local);
      // An opaque type may have a destructor, which runs at the end of the block.
      const isOpaque = partsOf(local.type).some((part) => isAbstract(part) || nameOf(part) === 'impl:Iterator');
      const isDropped = isOpaque && !accessesTo(body, local).some(({ kind }) => kind === 'move');
      if (isDropped) end = Math.max(end, inDocument(parents.get(user) ?? user).end);
    }
    if (user.kind === 'assign') reachUses(localAt(body, user.left));
    const isKept = (user.kind === 'let' && bound?.[0] !== undefined) || /^(assign|closure|block|arm)$/.test(user.kind);
    if (node === direct && isKept) outlives = 'statement';
    end = Math.max(end, inDocument(bound && user.kind !== 'for' ? node : user).end);
    // As with elided lifetimes, a call's result goes with its first argument.
    const isAside = user.kind === 'call' && user.args.indexOf(node as Expr) > 0;
    if (bound || isAside || user.kind === 'closure' || !(holds(user) || /^(arm|fieldValue)$/.test(user.kind))) continue;
    reached.add(user);
    if (node === direct) direct = user;
  }
  return { end, outlives };
}

function overlap(a: Access, b: Access): boolean {
  return a.fields.every((field, index) => field === (b.fields[index] ?? field));
}

/** The borrows of a local: those of its uses, and those of the closures that capture it. */
function loansOf(body: Body, local: Local): Access[] {
  return accessesTo(body, local).flatMap((access): Access[] => {
    const closure = repeatersOf(body, local, access.root).findLast(({ kind }) => kind === 'closure');
    const isLoan = access.kind === 'shared' || access.kind === 'mutable';
    const captured = closure?.kind === 'closure' && !closure.isMove && access.kind !== 'move';
    return [
      ...(isLoan ? [access] : []),
      ...(captured
        ? [{ ...access, kind: isLoan ? access.kind : 'shared', holder: closure, at: inDocument(closure).end }]
        : []),
    ];
  });
}

/** Whether a borrow of a local is alive at an access that it forbids. `counts` tells which pairs matter. */
function hasConflict(body: Body, local: Local, counts: (loan: Access, other: Access) => boolean): boolean {
  if (nameOf(local.type) === '&') return false;
  const all = accessesTo(body, local);
  return loansOf(body, local).some((loan) => {
    const rivals = all.filter(
      (other) =>
        other.at > loan.at &&
        counts(loan, other) &&
        overlap(loan, other) &&
        (loan.kind === 'mutable' || other.kind === 'mutable' || other.kind === 'move'),
    );
    const end = rivals.length > 0 ? lifeOf(body, loan).end : -1;
    return rivals.some(({ at }) => at <= end);
  });
}

/** Whether a new use keeps what a local borrows for longer than other code allows. */
function isOutstayed(body: Body, { source }: Local, use: Node): boolean {
  const counts = (loan: Access, other: Access): boolean =>
    source !== undefined &&
    contains(source, loan.root) &&
    !contains(source, other.root) &&
    other.at < inDocument(use).start;
  return [...(source?.value ? usesIn(body).of(source.value).mentioned : [])].some((lender) =>
    hasConflict(body, lender, counts),
  );
}

/** Before edition 2024 an `impl Trait` holds only the lifetimes that it names, and `'static` holds none. */
function hidesLifetime(body: Body, access: Access): boolean {
  const item = body.scope.owner?.item;
  if (item?.kind !== 'fnItem' || item.returns?.kind !== 'implType' || !isReference(typeAt(body, access.root)))
    return false;
  const returns = codeTokens(body.scope.file.text, item.returns);
  const named = returns.filter(({ text }) => text !== "'static");
  const isNamed =
    hasTokens(named, '$lifetime', 'use <') || (body.scope.analysis.edition >= 2024 && named.length === returns.length);
  return (
    !isNamed &&
    lifeOf(body, { ...access, holder: parentsIn(body).get(access.place) ?? access.holder }).outlives === 'function'
  );
}

/** Why no reference to a place may be made at all. */
function unborrowable(body: Body, { root, place }: Access): string | undefined {
  const found =
    root.kind === 'path' && !localAt(body, root)
      ? resolveName(body.scopeAt(root), lastSegment(root).name, 'value', root.start)
      : undefined;
  if (found?.kind === 'item' && found.decl.item.kind === 'constItem' && found.decl.item.mutable)
    return 'a `static mut`';
  const owner = place.kind === 'field' ? declOf(peelReferences(typeAt(body, place.base))) : undefined;
  const isBytes = partsOf(typeAt(body, place)).every((part) => isA(part, 'byteAligned'));
  return owner && reprOf(owner)?.packed && !isBytes ? 'a packed field' : undefined;
}

/** Why the borrow checker would reject some new nodes of a body. */
export function borrowFault(body: Body, nodes: readonly Node[]): string | undefined {
  const written = new Set(nodes);
  const quoted = (node: Node): string => `\`${shortened(body.scopeAt(node).file.slice(node))}\``;
  const faultAt = (node: Expr): string | false => {
    const local = localAt(body, node);
    const isDeref = node.kind === 'unary' && node.operator === '*';
    if (!isDeref && node.kind !== 'path' && !isTemporary(body, node)) return false;
    const access = accessFrom(body, node);
    if (isDeref) return access.kind === 'move' && `${quoted(node)} is not \`Copy\``;
    const isLoan = access.kind === 'shared' || access.kind === 'mutable';
    const forbidden = isLoan && unborrowable(body, access);
    if (forbidden) return `it would borrow ${forbidden}`;
    const { end = 0, outlives } = isLoan ? lifeOf(body, access) : {};
    if (!local) {
      // `let a = &temporary;` extends its life.
      const user = parentsIn(body).get(access.holder);
      const isExtended = access.holder.kind === 'reference' && user?.kind === 'let' && !written.has(user);
      return (
        node.kind !== 'path' &&
        !isExtended &&
        outlives !== undefined &&
        `the result would borrow from ${quoted(node)}, which is dropped too soon; give that a \`let\` first`
      );
    }
    if (access.kind === 'move' && repeatersOf(body, local, node).some((each) => written.has(each)))
      return `${quoted(node)} would be moved more than once`;
    const isOwned = holdingOf(body, access.place as Expr).kind === 'local' && !isReference(typeAt(body, access.place));
    const home = local.source && parentsIn(body).get(local.source);
    if (isOwned && (outlives === 'function' || (home && end > inDocument(home).end)))
      return `the result would borrow from ${quoted(node)}, and outlive it`;
    if (hidesLifetime(body, access))
      return `the result borrows from ${quoted(node)}, so the return type needs \`+ '_\``;
    if (isOutstayed(body, local, node)) return `what ${quoted(node)} borrows has been changed by then`;
    const isOneNew = (loan: Access, other: Access): boolean => written.has(loan.root) !== written.has(other.root);
    return hasConflict(body, local, isOneNew) && `${quoted(node)} would be changed or moved while it is borrowed`;
  };
  return nodes.filter(isExpr).map(faultAt).find(Boolean) || undefined;
}
