import { nested } from '../../query';
import type { Expr } from '../../syntax/ast';
import { hasNoSize, isDyn } from '../items/abstract-types';
import { boundsOn, signatureFor, stdRef } from '../items/bounds';
import { fieldTypes, shapesOf } from '../items/data-types';
import { couldBe } from '../items/impls';
import { unseenType } from '../items/lower-type';
import { isImplemented, solveNow } from '../items/solve';
import { declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import {
  argOf,
  argsOf,
  castDoubt,
  con,
  fresh,
  hasVariables,
  isA,
  isAbstract,
  isDeclared,
  isOneOf,
  isOpen,
  isPointer,
  isReference,
  nameOf,
  partsOf,
  peelReferences,
  prune,
  type Type,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import type { Context } from './context';
import { infer } from './expression';

export const OVERLOADED_DEREF = 'an impl of `Deref` is not run';

/** One step of auto-deref, or of unsizing an array. */
export function derefStep(type: Type, scope: Scope): Type | undefined {
  if (isReference(type)) return argOf(type);
  const name = nameOf(type);
  if (name === 'Vec' || name === 'array') return con('slice', argOf(type));
  if (!isDeclared(type)) return name === 'String' ? con('str') : undefined;
  const target = fresh();
  const goal = stdRef('ops::Deref', type, [], { Target: target });
  const truth = isImplemented(goal, scope);
  if (!truth) return undefined;
  const isKnown =
    (truth === true || stdPathOf(declOf(type)) !== undefined || hasVariables(type)) && solveNow(goal, scope);
  return isKnown ? prune(target) : unseenType(`\`${typeText(type)}\` may have an impl of \`Deref\``);
}

const MOST_DEREFS = 16;

/** A type, and each that it dereferences to. */
export function* derefSteps(start: Type, scope: Scope): Generator<Type> {
  for (let type: Type | undefined = start, count = 0; type && count < MOST_DEREFS; type = derefStep(type, scope)) {
    count += Number(isDeclared(type));
    yield type;
  }
}

/** A slice or an object, or a generic struct that ends in one. */
export function isUnsized(type: Type): boolean {
  if (hasNoSize(type)) return true;
  const [shape] = (declOf(type)?.entry.kind === 'struct' && partsOf(type).some(hasNoSize) && shapesOf(type)) || [];
  const tail = shape && (isA(type, 'holdsInPlace') ? argOf(type) : fieldTypes(type, shape).at(-1));
  return tail !== undefined && nested(() => isUnsized(tail));
}

/** Makes a pointer's target an object or a slice, or one that ends in such, if that is what is wanted of it. */
function unsizes(cx: Context, expr: Expr, target: Type, wanted: Type): boolean {
  if (!isUnsized(wanted) || isOpen(target) || (isDyn(wanted) ? isDyn(target) : isUnsized(target))) return false;
  if (isDyn(wanted)) {
    for (const bound of boundsOn(wanted, cx.scope).slice(0, 1)) cx.pursue(expr, { ...bound, self: target });
    cx.unevaluated(expr, `the conversion to \`${typeText(wanted)}\` is not run`);
  } else if (nameOf(target) === 'array' && nameOf(wanted) === 'slice') {
    cx.equate(expr, argOf(wanted), argOf(target));
  } else if (declOf(wanted) && declOf(wanted) === declOf(target)) {
    for (const [index, arg] of argsOf(wanted).entries())
      if (!unsizes(cx, expr, argOf(target, index), arg)) cx.equate(expr, arg, argOf(target, index));
  } else return false;
  return true;
}

/** A type that is coerced by way of what it points to. */
export function isPointerLike(type: Type): boolean {
  return isReference(type) || isPointer(type) || isA(type, 'smartPointer');
}

/** Whether one pointer or reference may coerce to another. Nothing is inferred from it. */
export function mayCoerce(from: Type, to: Type, scope: Scope): boolean {
  const isMutable = (type: Type): boolean => isOneOf(type, '&mut', '*mut');
  const [target, wanted] = [argOf(from), argOf(to)];
  const isWeaker =
    declOf(from) === declOf(to) && isMutable(from) >= isMutable(to) && isReference(from) >= isReference(to);
  if (!isPointerLike(from) || !isPointerLike(to) || !isWeaker) return false;
  const reached = isReference(to) ? [...derefSteps(target, scope)] : [target];
  return reached.some((type) => couldBe(wanted, type)) || (isUnsized(wanted) && !isUnsized(target));
}

function coerceReference(cx: Context, expr: Expr, found: Type, expected: Type): void {
  const wanted = argOf(expected);
  let target = argOf(found);
  let derefs = nameOf(found) === '&mut' ? 1 : 0;
  let isMutable = derefs > 0;
  if (unsizes(cx, expr, target, wanted)) target = wanted;
  for (let count = 0; count < MOST_DEREFS;) {
    // Unseen types may be `Deref` or `dyn`, so the two need not be equal.
    const doubt = unseen(target) ?? unseen(wanted);
    if (doubt) {
      castDoubt(target, doubt);
      castDoubt(wanted, doubt);
      return;
    }
    const next = isOpen(wanted) || couldBe(wanted, target) ? undefined : derefStep(target, cx.scope);
    if (!next) break;
    if (isDeclared(target)) {
      count++;
      cx.unevaluated(expr, OVERLOADED_DEREF);
    }
    if (nameOf(target) === '&mut') derefs++;
    if (nameOf(target) === '&') isMutable = false;
    target = next;
  }
  if (nameOf(expected) === '&mut' && !isMutable) return cx.equate(expr, expected, found);
  // Where no step fits, the mismatch is that of the two as they are written.
  cx.equate(expr, wanted, couldBe(wanted, target) ? target : argOf(found));
  const stripped = nameOf(expected) === '&mut' ? derefs - 1 : derefs;
  if (stripped > 0) cx.body.mutableDerefs.set(expr, stripped);
}

/** Makes an inferred expression fit a place where Rust coerces. */
export function fit(cx: Context, expr: Expr, found: Type, expected: Type): void {
  if (nameOf(found) === '!') return;
  if (nameOf(expected) === 'impl:Iterator') return cx.require(expr, 'Iterator', found, argOf(expected));
  if (nameOf(expected) === 'fn' && isAbstract(peelReferences(found))) {
    if (nameOf(found) === '&mut') cx.body.mutableDerefs.set(expr, 1);
    return cx.equate(expr, expected, signatureFor(peelReferences(found), cx.scope) ?? found);
  }
  if (isPointer(expected) && (isReference(cx.known(found)) || isPointer(found))) {
    if (isReference(found)) cx.unevaluated(expr, 'the address of a value is not known');
    if (unsizes(cx, expr, argOf(found), argOf(expected))) cx.unevaluated(expr, 'a wide pointer is not evaluated');
    else cx.equate(expr, argOf(expected), argOf(found));
    return;
  }
  const isBoxed = declOf(expected) === declOf(found) && isA(expected, 'smartPointer');
  if (isBoxed && unsizes(cx, expr, argOf(cx.known(found)), argOf(expected))) return;
  if (nameOf(expected) === 'fn' && isReference(found)) {
    // A reference to a closure is a closure too.
    if (nameOf(found) === '&mut') cx.body.mutableDerefs.set(expr, 1);
    return cx.equate(expr, expected, argOf(found));
  }
  if (isReference(expected) || isReference(found)) {
    cx.known(found);
    const doubt = unseen(found) ?? unseen(expected);
    if (doubt) {
      castDoubt(found, doubt);
      castDoubt(expected, doubt);
      return;
    }
    if (isReference(expected) && isReference(found)) return coerceReference(cx, expr, prune(found), prune(expected));
  }
  cx.equate(expr, expected, found);
}

export function coerce(cx: Context, expr: Expr, expected: Type): Type {
  const found = infer(cx, expr, { type: expected });
  fit(cx, expr, found, expected);
  return found;
}
