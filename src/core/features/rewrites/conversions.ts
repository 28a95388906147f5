import {
  argOf,
  type Body,
  descendantsOf,
  hasDestructor,
  isIterator,
  isReference,
  isUnreadCode,
  nameOf,
  parentsIn,
  partsOf,
  peelReferences,
  type Type,
  UNIT,
  usesIn,
} from '../../eval';
import { type Expr, type Node, type NodeOf, plainName } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { passageAt } from '../selection/passage';
import { isOnlyRead } from '../edits/places';
import { bare, calleeFor, editOf, type Site, stdCall } from './rewrite';

// The conversion of a slice to an array: where its slice comes from, and what is left without it.

type Call = NodeOf<'method'>;

export interface Conversion {
  readonly slice: Node;
  readonly whole: Expr;
  /** The array, or a reference to it. If it is all that a `filter_map` does, `whole` has this in an `Option`. */
  readonly type: Type;
  /** It has code of its own for a failure. */
  readonly hasHandler: boolean;
}

/** Methods that leave a success as it is, and those that take its value out. */
const PASSING = ['ok', 'map_err', 'or', 'ok_or', 'ok_or_else'];
const UNWRAPPING = ['unwrap', 'expect', 'unwrap_or', 'unwrap_or_else', 'unwrap_or_default'];

/** The operand of `try_into` or `try_from`. */
function convertedBy({ meanings }: Body, node: Node): Expr | undefined {
  const meaning = meanings.get(node.kind === 'call' ? node.callee : node);
  if (meaning?.kind !== 'builtin' || !/^try_(into|from)$/.test(meaning.row.name)) return undefined;
  if (node.kind === 'method') return node.receiver;
  return node.kind === 'call' ? node.args[0] : undefined;
}

/** Whether nothing happens when an argument is evaluated and dropped. */
function isInert(body: Body, arg: Expr): boolean {
  const isData = (node: Node): boolean =>
    /^(literal|path|segment|repeat|array)$/.test(node.kind) ||
    (node.kind === 'call' && body.meanings.get(node.callee)?.kind === 'constructor');
  const isDropped = (node: Node): boolean => body.meanings.has(node) && hasDestructor(body.types.get(node) ?? UNIT);
  if (usesIn(body).of(arg).written.size > 0) return false;
  // An edit within it would overlap the one that drops it.
  if (arg.kind === 'closure') return !arg.isMove && !descendantsOf(body, arg).some((node) => convertedBy(body, node));
  return descendantsOf(body, arg).every((node) => isData(node) && !isDropped(node));
}

/** The closure that a node is in, and the method that is given it. */
function closureAround(body: Body, node: Node): { closure?: NodeOf<'closure'>; user?: Call } {
  const closure = exitOwner(body, node);
  const user = closure && parentsIn(body).get(closure);
  return closure?.kind === 'closure' && user?.kind === 'method' ? { closure, user } : {};
}

function isFilter(site: Site, expr: Expr): boolean {
  const { closure, user } = closureAround(site.body, expr);
  return !!closure && !!user && bare(closure.body) === expr && stdCall(site, user, 'filter_map') !== undefined;
}

/** `slice.try_into().unwrap()`, `<[T; N]>::try_from(slice).ok()?` or the like, by its slice, if it gives an array. */
export function conversionOf(site: Site, slice: Node): Conversion | undefined {
  const { body, target, typeOf } = site;
  const parents = parentsIn(body);
  let inner = parents.get(slice);
  if (!inner || convertedBy(body, inner) !== slice) return undefined;
  for (let hasHandler = false; ;) {
    const whole = parents.get(inner);
    if (whole?.kind !== 'try') {
      if (whole?.kind !== 'method' || whole.receiver !== inner) return undefined;
      if (!stdCall(site, whole, ...PASSING, ...UNWRAPPING) || !whole.args.every((arg) => isInert(body, arg)))
        return undefined;
      hasHandler ||= whole.args.some((arg) => arg.kind !== 'literal');
      inner = whole;
      if (PASSING.includes(whole.name.text) && !isFilter(site, whole)) continue;
    }
    const type = isFilter(site, whole) ? argOf(typeOf(whole)) : typeOf(whole);
    if (whole.expansion || nameOf(peelReferences(type)) !== 'array') return undefined;
    // Without the conversion a borrow would be of the original, and not of a copy.
    const use = passageAt(target.analysis, whole).occurrences[0];
    return isReference(type) || (use && isOnlyRead(use)) ? { slice, whole, type, hasHandler } : undefined;
  }
}

/** What a value or its items are taken from, one step back. */
function originsOf(body: Body, node: Node): readonly (Node | undefined)[] {
  const parent = parentsIn(body).get(node);
  const meaning = body.meanings.get(node);
  if (meaning?.kind === 'local') return [meaning.local.binding];
  switch (node.kind) {
    case 'method':
      return [node.receiver, ...(node.name.text === 'zip' ? node.args : [])];
    case 'closure':
      return [parent?.kind === 'method' ? parent.receiver : undefined];
    case 'for':
      return [node.source];
    case 'let':
    case 'letCondition':
      return [node.value];
    case 'paren':
      return [node.inner];
    case 'field':
      return [node.base];
    case 'reference':
    case 'try':
      return [node.operand];
    default:
      return /^(binding|param|\w+Pattern)$/.test(node.kind) ? [parent] : [];
  }
}

/** The calls of some std methods that a value, a loop or a closure takes its items from. */
export function callsBehind(site: Site, start: Node, names: readonly string[]): Call[] {
  const calls: Call[] = [];
  const met = new Set([start]);
  for (const node of met) {
    const call = node.kind === 'method' && !node.expansion && stdCall(site, node, ...names);
    if (call) calls.push(call);
    else for (const origin of originsOf(site.body, node)) if (origin) met.add(origin);
  }
  return calls.sort((a, b) => a.start - b.start);
}

/** The calls that a site stands for: it is one, or a loop over them, or the conversion of what they give. */
export function callsAt(site: Site, names: readonly string[]): Call[] {
  const { body, expr, typeOf } = site;
  if (expr.kind === 'for') {
    // A loop over the items of one chunk is not meant.
    const iterators = partsOf(typeOf(expr.source)).filter(isIterator).map(nameOf);
    return callsBehind(site, expr, names).filter((call) => iterators.includes(nameOf(typeOf(call))));
  }
  const own = expr.kind === 'method' && stdCall(site, expr, ...names);
  if (own) return [own];
  let inner: Expr = expr;
  while (inner.kind === 'try' || (inner.kind === 'method' && stdCall(site, inner, ...PASSING, ...UNWRAPPING)))
    inner = inner.kind === 'try' ? inner.operand : inner.receiver;
  const slice = convertedBy(body, inner);
  return slice && conversionOf(site, slice) ? callsBehind(site, slice, names) : [];
}

/** The closure or `async` block that a `?` or `return` leaves. */
export function exitOwner(body: Body, exit: Node): Node | undefined {
  const parent = parentsIn(body).get(exit);
  const isOwner = !parent || parent.kind === 'closure' || (parent.kind === 'block' && parent.flavor === 'async');
  return isOwner ? parent : exitOwner(body, parent);
}

export interface Drop {
  readonly edits: readonly Edit[];
  /** The nodes whose users it has seen to. */
  readonly settled: readonly Node[];
  /** It has a method copy the arrays. */
  readonly copies?: boolean;
  /** It works on the slice of arrays, and not on an iterator. */
  readonly takesSlice?: boolean;
}

/** Clippy objects to a closure that only copies its parameter, returns it, or passes it on. */
function withoutClosure(site: Site, { slice, whole }: Conversion, source: Call, sign: string): Drop | undefined {
  const { body, typeOf } = site;
  const { closure, user } = closureAround(body, whole);
  if (!closure || !user || isReference(argOf(typeOf(slice)))) return undefined;
  const [param, another] = closure.params;
  if (another || param?.pattern.kind !== 'binding' || plainName(slice) !== param.pattern.name.text) return undefined;
  const result = bare(closure.body);
  const callee = sign === '' && calleeFor(site, closure, result, whole);
  if (callee) return { edits: [editOf(site, closure.start, closure.end, callee)], settled: [slice] };
  if (result !== whole || !stdCall(site, user, 'map', 'filter_map')) return undefined;
  const settled = [slice, user.receiver];
  if (sign === '') return { edits: [editOf(site, user.receiver.end, user.end, '')], settled };
  if (sign !== '*' || nameOf(typeOf(slice)) !== '&') return undefined;
  const next = parentsIn(body).get(user);
  const collect = next?.kind === 'method' && nameOf(typeOf(next)) === 'Vec' && stdCall(site, next, 'collect');
  return collect && user.receiver === source && source.name.text === 'chunks_exact'
    ? {
        edits: [editOf(site, user.name.start, next.end, 'to_vec()')],
        settled: [...settled, user, next],
        copies: true,
        takesSlice: true,
      }
    : { edits: [editOf(site, user.name.start, user.end, 'copied()')], settled, copies: true };
}

/** With the conversion in its place, the rewrite is refused. */
const KEPT: Drop = { edits: [], settled: [] };

/** A `filter_map` or `and_then` whose closure failed only by this `?` is a `map`. */
function withoutFilter(site: Site, exit: Expr): Drop | undefined {
  const { body } = site;
  const { closure, user } = closureAround(body, exit);
  if (!closure || !user || !stdCall(site, user, 'filter_map', 'and_then', 'find_map')) return undefined;
  const some = closure.body.kind === 'block' ? closure.body.tail : closure.body;
  const isOtherExit = (node: Node): boolean =>
    node !== exit && (node.kind === 'try' || node.kind === 'jump' || isUnreadCode(body, node));
  const meaning = some?.kind === 'call' ? body.meanings.get(some.callee) : undefined;
  const isSuccess = meaning?.kind === 'constructor' && /^(Some|Ok)$/.test(meaning.shape.name);
  if (some?.kind !== 'call' || !isSuccess || descendantsOf(body, closure.body).some(isOtherExit)) return undefined;
  const [value] = some.args;
  if (!value || value === exit || closure.returns || user.name.text === 'find_map') return KEPT;
  return {
    edits: [
      replacing(user.name, 'map'),
      editOf(site, some.start, value.start, ''),
      editOf(site, value.end, some.end, ''),
    ],
    settled: [user, user.receiver, closure, closure.body, some],
  };
}

/** Leaves the slice where it is, and takes away what is around it. `source` is the call that gave it. */
export function dropping(site: Site, conversion: Conversion, source: Call): Drop {
  const { slice, whole, type } = conversion;
  const parent = parentsIn(site.body).get(whole);
  const [given, wanted] = [nameOf(site.typeOf(slice)), nameOf(type)];
  const sign = wanted === 'array' ? '*' : (given !== wanted && '&*') || '';
  const direct = withoutClosure(site, conversion, source, sign);
  if (direct) return direct;
  const isReceiver = sign !== '' && parent?.start === whole.start && /^(method|field|index)$/.test(parent.kind);
  const filter = whole.kind === 'try' ? withoutFilter(site, whole) : undefined;
  if (filter === KEPT || isFilter(site, whole)) return KEPT;
  return {
    edits: [
      editOf(site, whole.start, slice.start, isReceiver ? `(${sign}` : sign),
      editOf(site, slice.end, whole.end, isReceiver ? ')' : ''),
      ...(filter?.edits ?? []),
    ],
    settled: [slice, ...(filter?.settled ?? [])],
  };
}
