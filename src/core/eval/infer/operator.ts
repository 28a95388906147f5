import { COMPARISONS, type Expr, type NodeOf, unwrapParens } from '../../syntax/ast';
import { isFieldlessEnum } from '../items/data-types';
import { lowerType } from '../items/lower-type';
import { declOf } from '../names/scope';
import type { Doubt } from '../types/problem';
import {
  argOf,
  BOOL,
  castDoubt,
  con,
  fresh,
  isA,
  isDeclared,
  isFloat,
  isInteger,
  isNumeric,
  isOneOf,
  isOpen,
  isPointer,
  isReference,
  nameOf,
  peelReferences,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { coerce, derefStep, fit, isUnsized } from './coerce';
import type { Context } from './context';
import { type Expectation, infer } from './expression';

/** With one impl for the left side, the right side is coerced to what that takes. */
export function inferOverloaded(cx: Context, expr: Expr, name: string, left: Type, right: Expr, result: Type): void {
  const wanted = fresh();
  cx.require(expr, name, left, wanted, result);
  coerce(cx, right, wanted);
}

function inferDeref(cx: Context, expr: Expr, operand: Type): Type | undefined {
  if (isReference(operand)) return argOf(operand);
  const target = isPointer(operand) ? argOf(operand) : nameOf(operand) !== 'array' && derefStep(operand, cx.scope);
  if (isPointer(operand)) cx.unevaluated(expr, 'what a raw pointer leads to is not known');
  else if (target) cx.body.derefs.set(expr, [operand]);
  if (target && unseen(target)) castDoubt(operand, unseen(target) as Doubt);
  return target || undefined;
}

export function inferUnary(cx: Context, expr: NodeOf<'unary'>, expectation: Expectation | undefined): Type {
  const { operator } = expr;
  if (operator === '-' && !cx.negated.has(expr)) cx.negated.add(unwrapParens(expr.operand));
  const operand = infer(cx, expr.operand, operator === '*' ? undefined : expectation);
  if (isOpen(operand)) cx.settle();
  const cannotApply = (type: Type): Type =>
    cx.reject(expr, `cannot apply unary operator \`${operator}\` to type \`${typeText(type)}\``, type);
  if (isOpen(operand))
    return cx.unknown(expr, unseen(operand) ?? { reason: 'the type of the operand is not known here' }, operand);
  if (operator === '*') return inferDeref(cx, expr, operand) ?? cannotApply(operand);
  if (isDeclared(peelReferences(operand))) {
    const result = fresh();
    cx.require(expr, operator === '!' ? 'Not' : 'Neg', operand, result);
    return result;
  }
  const type = cx.known(nameOf(operand) === '&' ? argOf(operand) : operand);
  if (operator === '!')
    return isInteger(type) || nameOf(type) === 'bool' || nameOf(type) === '!' ? type : cannotApply(type);
  cx.finalChecks.push(() => isA(type, 'unsigned') && cannotApply(type));
  return isNumeric(type) ? type : cannotApply(type);
}

export function inferComparison(cx: Context, node: Expr, operator: string, left: Expr, right: Expr): void {
  const leftType = infer(cx, left);
  if (isPointer(leftType)) return void coerce(cx, right, con('*const', argOf(leftType)));
  // A scalar compares only with its own type, which rustc uses to infer the other side.
  const isScalar = isNumeric(leftType) && nameOf(leftType) !== '';
  // Where one impl can be meant, an operator coerces its right side to what that takes. `assert_eq!` does not.
  const coerces = node.kind === 'binary';
  const isHinted = isScalar || (coerces && isOneOf(leftType, 'Option', 'Result', 'tuple'));
  const found = infer(cx, right, isHinted ? { type: leftType } : undefined);
  const isBorrowed = (type: Type): boolean =>
    isReference(type) && !isOpen(peelReferences(type)) && !isDeclared(peelReferences(type));
  const isOrdered = operator !== '==' && operator !== '!=';
  const isCoerced = coerces && isOrdered && isBorrowed(leftType) && isBorrowed(found);
  if (isCoerced) fit(cx, right, found, leftType);
  cx.require(node, operator, leftType, isCoerced ? leftType : found);
}

export function inferBinary(cx: Context, expr: NodeOf<'binary'>): Type {
  const { operator, left, right } = expr;
  if (operator === '&&' || operator === '||') {
    coerce(cx, left, BOOL);
    coerce(cx, right, BOOL);
    return BOOL;
  }
  if (COMPARISONS.has(operator)) {
    inferComparison(cx, expr, operator, left, right);
    return BOOL;
  }
  const first = infer(cx, left);
  const result = fresh();
  if (isDeclared(peelReferences(first))) {
    inferOverloaded(cx, expr, operator, first, right, result);
    return result;
  }
  const operands = [first, infer(cx, right)];
  if (operands.some(isOpen)) cx.settle();
  cx.require(expr, operator, ...operands, result);
  return result;
}

function isCastable(from: Type, to: Type): boolean {
  const name = nameOf(from);
  if (isNumeric(from) && isNumeric(to)) return true;
  if (isInteger(to)) return isPointer(from) || name === 'bool' || name === 'char' || isFieldlessEnum(from);
  return name === 'u8' && nameOf(to) === 'char';
}

/** rustc checks a cast after the defaults. It tries a coercion first, which gives `_` the other side's target. */
function checkPointerCast(cx: Context, expr: Expr, from: Type, to: Type): void {
  const target = argOf(from);
  const isElement =
    nameOf(target) === 'array' && isReference(from) && !isOpen(argOf(to)) && nameOf(argOf(to)) !== 'array';
  if (isReference(from) && !isUnsized(argOf(to))) cx.equate(expr, argOf(to), isElement ? argOf(target) : target);
  else if (isPointer(from) && (isOpen(argOf(to)) || isOpen(target))) unify(argOf(to), target);
  if (isFloat(from) || isOneOf(from, 'bool', 'char', 'array', 'tuple'))
    cx.reject(expr, `cannot cast \`${typeText(from)}\` as a pointer`, from);
  else if (!isInteger(from) && !isPointer(from)) cx.unevaluated(expr, 'the address of a value is not known');
  if (isUnsized(argOf(to))) cx.unevaluated(expr, 'a wide pointer is not evaluated');
}

export function inferCast(cx: Context, expr: NodeOf<'cast'>): Type {
  const to = lowerType(expr.type, cx.scope, cx.lowering(expr));
  const from = infer(cx, expr.operand, { type: to, isCastTarget: true });
  if (isReference(to) || nameOf(to) === 'fn' || isDeclared(to)) {
    fit(cx, expr.operand, from, to);
    return to;
  }
  const hidden = unseen(to);
  if (hidden && expr.type.kind === 'path' && (isNumeric(from) || declOf(from))) {
    // Only an alias of a primitive can be the target here; which one is a guess.
    cx.finalChecks.push(() => isOpen(to) && isInteger(from) && unify(to, fresh('int')));
  }
  cx.finalChecks.push(() => {
    const doubt = unseen(from) ?? unseen(to);
    if (isPointer(to)) checkPointerCast(cx, expr, from, to);
    else if (doubt) cx.unknown(expr, doubt);
    else if (isReference(to) || nameOf(to) === 'fn') fit(cx, expr.operand, from, to);
    else if (isOpen(from)) cx.invalid(expr, 'type annotations needed', from);
    else if (nameOf(from) === 'fn') cx.unknown(expr, { reason: 'the address of a function is not known' });
    else if (nameOf(from) !== '!' && !isCastable(from, to) && !unify(from, to)) {
      cx.reject(expr, `cannot cast \`${typeText(from)}\` as \`${typeText(to)}\``, from, to);
    }
  });
  return to;
}
