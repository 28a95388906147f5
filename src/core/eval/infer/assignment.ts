import { type Expr, type NodeOf, plainName } from '../../syntax/ast';
import { fieldTypes, hasCfgField } from '../items/data-types';
import type { Doubt } from '../types/problem';
import {
  argOf,
  argsOf,
  con,
  fresh,
  isDeclared,
  isReference,
  lengthOf,
  lengthType,
  nameOf,
  type Type,
  UNIT,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { requireMutable } from './access';
import { coerce, fit } from './coerce';
import type { Context } from './context';
import { infer } from './expression';
import { inferOverloaded } from './operator';
import { resolveConstructor } from './path';
import { positions } from './pattern';

type Destructuring = NodeOf<'tuple' | 'array' | 'call' | 'struct'>;

export function isDestructuring(target: Expr): target is Destructuring {
  return ['tuple', 'call', 'struct'].includes(target.kind) || (target.kind === 'array' && !target.call);
}

function isRest(target: Expr): boolean {
  return target.kind === 'range' && !target.from && !target.to;
}

/** What takes no value: `_` and `..`. */
export function isIgnoring(target: Expr): boolean {
  return isRest(target) || plainName(target) === '_';
}

function targetsIn(target: Destructuring): readonly Expr[] {
  if (target.kind === 'struct') return target.fields.map(({ value }) => value);
  return target.kind === 'call' ? target.args : target.items;
}

/** Each target in a destructuring, with which of `count` values or of some named fields it takes. */
export function placed(
  target: Destructuring,
  count: number,
  names: readonly string[] = [],
): [Expr, number][] | undefined {
  const targets = targetsIn(target);
  const indexes =
    target.kind === 'struct' ? target.fields.map(({ name }) => names.indexOf(name)) : positions(targets, count, isRest);
  return indexes?.map((index, at) => [targets[at] as Expr, index]);
}

function requirePlace(cx: Context, assignment: Expr, written: Expr): void {
  const target = cx.body.bare(written);
  const isPlace =
    ['field', 'index'].includes(target.kind) ||
    (target.kind === 'unary' && target.operator === '*') ||
    cx.body.meanings.get(target)?.kind === 'local';
  if (isPlace) requireMutable(cx, target, assignment);
  else cx.unknown(assignment, { reason: 'assignment to this place is not supported' });
}

/** The type of each target in a destructuring of a value of some type. */
function partTypes(cx: Context, target: Destructuring, type: Type): (Type | undefined)[] | Doubt | undefined {
  const targets = targetsIn(target);
  const hasRest = targets.some(isRest);
  const among = (types: readonly Type[], names?: readonly string[]): (Type | undefined)[] | undefined =>
    placed(target, types.length, names)?.map(([, index]) => types[index]);
  if (target.kind === 'array') {
    if (!hasRest) cx.equate(target, con('array', fresh(), lengthType(targets.length)), type);
    const fits = nameOf(type) === 'array' && (lengthOf(argOf(type, 1)) ?? -1) >= targets.length - 1;
    return fits ? targets.map(() => argOf(type)) : undefined;
  }
  if (target.kind === 'tuple') {
    if (!hasRest) cx.equate(target, con('tuple', ...targets.map(() => fresh())), type);
    return nameOf(type) === 'tuple' ? among(argsOf(type)) : undefined;
  }
  const path = target.kind === 'call' ? target.callee : target.path;
  if (path.kind !== 'path' || (target.kind === 'struct' && target.base)) return undefined;
  const found = resolveConstructor(cx, path, target.kind === 'call' ? 'value' : 'type');
  if ('reason' in found) return found;
  const { shape } = found;
  if (shape.decl?.entry.kind !== 'struct' || hasCfgField(shape)) return undefined;
  cx.equate(target, found.type, type);
  return among(fieldTypes(found.type, shape, cx.lowering(target)), shape.fieldNames);
}

/** As in rustc, the value is taken apart first, and each part is then coerced to its place. */
function destructure(cx: Context, assignment: Expr, target: Expr, type: Type): void {
  if (isIgnoring(target)) return;
  if (target.kind === 'paren') return destructure(cx, assignment, target.inner, type);
  if (!isDestructuring(target)) {
    fit(cx, target, type, infer(cx, target));
    return requirePlace(cx, assignment, target);
  }
  cx.body.types.set(target, cx.known(type));
  const found = unseen(type) ?? partTypes(cx, target, type);
  const doubt = found && 'reason' in found ? found : { reason: 'this destructuring is not understood' };
  targetsIn(target).forEach((part, at) => {
    const own = Array.isArray(found) ? found[at] : undefined;
    if (!isIgnoring(part)) destructure(cx, assignment, part, own ?? cx.unknown(assignment, doubt, type));
  });
}

export function inferAssign(cx: Context, expr: NodeOf<'assign'>): Type {
  const { operator, left, right } = expr;
  const bare = cx.body.bare(left);
  if (!operator && (isIgnoring(bare) || isDestructuring(bare))) {
    const type = infer(cx, right);
    destructure(cx, expr, left, nameOf(type) === '!' ? fresh('any', { reason: 'this code is never reached' }) : type);
    return UNIT;
  }
  const place = infer(cx, left);
  if (!operator) coerce(cx, right, place);
  else if (isReference(place))
    cx.reject(expr, `cannot apply \`${operator}=\` to \`${typeText(place)}\``, place, infer(cx, right));
  else if (isDeclared(cx.known(place))) inferOverloaded(cx, expr, `${operator}=`, place, right, fresh());
  else cx.require(expr, `${operator}=`, place, infer(cx, right), fresh());
  requirePlace(cx, expr, left);
  return UNIT;
}
