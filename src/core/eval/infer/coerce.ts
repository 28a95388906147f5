import type { Expr } from '../../syntax/ast';
import { isDyn } from '../items/abstract-types';
import { boundsOn, signatureFor, stdRef } from '../items/bounds';
import { unseenType } from '../items/lower-type';
import { isImplemented, solveNow } from '../items/solve';
import { declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import {
  argOf,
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

export function isUnsized(type: Type): boolean {
  return isDyn(type) || isA(type, 'unsized');
}

/** Makes a pointer's target an object or a slice, if that is what is wanted of it. */
function unsizes(cx: Context, expr: Expr, target: Type, wanted: Type): boolean {
  if (nameOf(target) === 'array' && nameOf(wanted) === 'slice') cx.equate(expr, argOf(wanted), argOf(target));
  else if (!isDyn(wanted) || isDyn(target) || isOpen(target)) return false;
  else for (const bound of boundsOn(wanted, cx.scope).slice(0, 1)) cx.pursue(expr, { ...bound, self: target });
  cx.unevaluated(expr, `the conversion to \`${typeText(wanted)}\` is not run`);
  return true;
}

function coerceReference(cx: Context, expr: Expr, found: Type, expected: Type): void {
  const wanted = argOf(expected);
  let target = argOf(found);
  let derefs = nameOf(found) === '&mut' ? 1 : 0;
  let isMutable = derefs > 0;
  if (isDyn(wanted) && unsizes(cx, expr, target, wanted)) return;
  for (let count = 0; count < MOST_DEREFS;) {
    // Unseen types may be `Deref` or `dyn`, so the two need not be equal.
    const doubt = unseen(target) ?? unseen(wanted);
    if (doubt) {
      castDoubt(target, doubt);
      castDoubt(wanted, doubt);
      return;
    }
    const next = isOpen(wanted) || nameOf(target) === nameOf(wanted) ? undefined : derefStep(target, cx.scope);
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
  // Among branches, rustc also coerces an earlier `&String` to a later `&str`.
  const mayGoBackwards = isOneOf(wanted, 'String', 'Vec', 'array') && isA(target, 'unsized');
  if (
    mayGoBackwards ||
    (isReference(wanted) && isReference(target) && isReference(argOf(target)) && !isReference(argOf(wanted)))
  ) {
    cx.unknown(expr, { reason: 'this coercion between references is not supported' }, found, expected);
    return;
  }
  cx.equate(expr, wanted, target);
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
    if (!unsizes(cx, expr, argOf(found), argOf(expected))) cx.equate(expr, argOf(expected), argOf(found));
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
