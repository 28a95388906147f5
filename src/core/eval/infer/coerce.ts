import type { Expr } from '../../syntax/ast';
import { argOf, castDoubt, con, isOpen, isReference, nameOf, prune, type Type, unseen } from '../types/type';
import type { Context } from './context';
import { infer } from './expression';

/** One step of auto-deref, or of unsizing an array. */
export function derefStep(type: Type): Type | undefined {
  if (isReference(type)) return argOf(type);
  const name = nameOf(type);
  if (name === 'Vec' || name === 'array') return con('slice', argOf(type));
  return name === 'String' ? con('str') : undefined;
}

function coerceReference(cx: Context, expr: Expr, found: Type, expected: Type): void {
  const wanted = argOf(expected);
  let target = argOf(found);
  let derefs = nameOf(found) === '&mut' ? 1 : 0;
  let isMutable = derefs > 0;
  for (;;) {
    // Unseen types may be `Deref` or `dyn`, so the two need not be equal.
    const doubt = unseen(target) ?? unseen(wanted);
    if (doubt) {
      castDoubt(target, doubt);
      castDoubt(wanted, doubt);
      return;
    }
    const next = isOpen(wanted) || nameOf(target) === nameOf(wanted) ? undefined : derefStep(target);
    if (!next) break;
    if (nameOf(target) === '&mut') derefs++;
    if (nameOf(target) === '&') isMutable = false;
    target = next;
  }
  if (nameOf(expected) === '&mut' && !isMutable) return cx.equate(expr, expected, found);
  // Among branches, rustc also coerces an earlier `&String` to a later `&str`.
  const mayGoBackwards = /^(String|Vec|array)$/.test(nameOf(wanted)) && /^(str|slice)$/.test(nameOf(target));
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
