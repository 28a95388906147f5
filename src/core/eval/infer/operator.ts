import { COMPARISONS, type Expr, type NodeOf, unwrapParens } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { isFieldlessEnum } from '../items/data-types';
import { lowerType } from '../items/lower-type';
import { declOf } from '../names/scope';
import {
  argOf,
  BOOL,
  fresh,
  isInteger,
  isNumeric,
  isOpen,
  isReference,
  nameOf,
  peelReferences,
  type Type,
  unify,
  UNIT,
  unseen,
  USIZE,
} from '../types/type';
import { typeText } from '../types/type-text';
import { requireMutable } from './access';
import { requireConstFunction } from './call';
import { coerce, fit } from './coerce';
import type { Context } from './context';
import { type Expectation, infer } from './expression';
import { choose, memberTiers } from './lookup';
import { functionType } from './path';

const TRAIT_OF_OPERATOR: Record<string, string> = {
  '+': 'Add',
  '-': 'Sub',
  '*': 'Mul',
  '/': 'Div',
  '%': 'Rem',
  '&': 'BitAnd',
  '|': 'BitOr',
  '^': 'BitXor',
  '<<': 'Shl',
  '>>': 'Shr',
};

/** An operator on a user's type, as a call of its one impl. Nothing if there is not just one. */
function inferOverloaded(cx: Context, expr: Expr, trait: string, left: Type, right?: Expr): Type | undefined {
  const method = trait.replace(/Assign$/, '_assign').toLowerCase();
  const choice = declOf(peelReferences(left)) && choose(memberTiers(cx.scope, left, method, { std: `ops::${trait}` }));
  const type = choice && choice.decl && functionType(cx, expr, choice.decl, true);
  if (!type || unseen(type)) return undefined;
  unify(choice.receiver === 'self' ? argOf(type) : argOf(argOf(type)), left);
  if (right) coerce(cx, right, argOf(type, 1));
  requireConstFunction(cx, expr, expr);
  return argOf(type, -1);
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
  if (operator === '*') {
    if (isReference(operand)) return argOf(operand);
    return ['Vec', 'String'].includes(nameOf(operand))
      ? cx.unknown(expr, { reason: '`*` on a `Vec` or `String` is not supported' }, operand)
      : cannotApply(operand);
  }
  const overloaded = inferOverloaded(cx, expr, operator === '!' ? 'Not' : 'Neg', operand);
  if (overloaded) return overloaded;
  const type = cx.known(nameOf(operand) === '&' ? argOf(operand) : operand);
  if (operator === '!')
    return isInteger(type) || nameOf(type) === 'bool' || nameOf(type) === '!' ? type : cannotApply(type);
  cx.finalChecks.push(() => /^u\w+$/.test(nameOf(type)) && cannotApply(type));
  return isNumeric(type) ? type : cannotApply(type);
}

export function inferComparison(cx: Context, node: Expr, operator: string, left: Expr, right: Expr): void {
  const leftType = infer(cx, left);
  // A scalar compares only with its own type, which rustc uses to infer the other side.
  const isScalar = isNumeric(leftType) && nameOf(leftType) !== '';
  cx.require(node, operator, leftType, infer(cx, right, isScalar ? { type: leftType } : undefined));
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
  const overloaded = inferOverloaded(cx, expr, TRAIT_OF_OPERATOR[operator] ?? '', first, right);
  if (overloaded) return overloaded;
  const result = fresh();
  const operands = [first, infer(cx, right)];
  if (operands.some(isOpen)) cx.settle();
  cx.require(expr, operator, ...operands, result);
  return result;
}

export function inferAssign(cx: Context, expr: NodeOf<'assign'>): Type {
  const { operator, left, right } = expr;
  if (left.kind === 'path' && left.segments[0]?.name === '_') {
    infer(cx, right);
    return UNIT;
  }
  const place = infer(cx, left);
  const hasRest = findAll(left, (node) => node.kind === 'range' && !node.from && !node.to).length > 0;
  if (hasRest && (left.kind === 'tuple' || left.kind === 'array' || left.kind === 'call'))
    cx.unknown(expr, { reason: 'assignment to a pattern with `..` is not supported' }, infer(cx, right));
  else if (operator === '') coerce(cx, right, place);
  else if (isReference(place))
    cx.reject(expr, `cannot apply \`${operator}=\` to \`${typeText(place)}\``, place, infer(cx, right));
  else if (!inferOverloaded(cx, expr, `${TRAIT_OF_OPERATOR[operator] ?? ''}Assign`, place, right))
    cx.require(expr, operator, place, infer(cx, right), fresh());
  const targets = (target: Expr): Expr[] =>
    target.kind === 'tuple' && operator === '' ? target.items.flatMap(targets) : [cx.body.bare(target)];
  for (const target of targets(left)) {
    const isPlace =
      ['field', 'index'].includes(target.kind) ||
      (target.kind === 'unary' && target.operator === '*') ||
      cx.body.meanings.get(target)?.kind === 'local';
    if (isPlace) requireMutable(cx, target, expr);
    else cx.unknown(expr, { reason: 'assignment to this place is not supported' });
  }
  return UNIT;
}

function isCastable(from: Type, to: Type): boolean {
  const name = nameOf(from);
  if (isNumeric(from) && isNumeric(to)) return true;
  if (isInteger(to)) return name === 'bool' || name === 'char' || isFieldlessEnum(from);
  return name === 'u8' && nameOf(to) === 'char';
}

export function inferCast(cx: Context, expr: NodeOf<'cast'>): Type {
  const to = lowerType(expr.type, cx.scope);
  const from = infer(cx, expr.operand, { type: expr.type.kind === 'pointerType' ? USIZE : to, isCastTarget: true });
  if (isReference(to) || nameOf(to) === 'fn') {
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
    if (doubt) cx.unknown(expr, doubt);
    else if (isOpen(from)) cx.invalid(expr, 'type annotations needed', from);
    else if (nameOf(from) === 'fn') cx.unknown(expr, { reason: 'the address of a function is not known' });
    else if (nameOf(from) !== '!' && !isCastable(from, to) && !unify(from, to)) {
      cx.reject(expr, `cannot cast \`${typeText(from)}\` as \`${typeText(to)}\``, from, to);
    }
  });
  return to;
}
