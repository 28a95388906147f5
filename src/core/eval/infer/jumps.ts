import { macroCallOf, type Node, type NodeOf } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import type { Doubt } from '../types/problem';
import { argOf, BOOL, con, fresh, isA, nameOf, NEVER, type Type, UNIT, unseen } from '../types/type';
import { typeText } from '../types/type-text';
import { coerce } from './coerce';
import type { Context, JumpTarget } from './context';
import { Branches } from './control';
import { requireExhaustive } from './exhaustive';
import { type Expectation, infer } from './expression';
import { bindPattern } from './pattern';

/** `work` is done with the node as a target. */
export function withTarget(
  cx: Context,
  node: JumpTarget['node'],
  values: Branches,
  work: () => Type,
): JumpTarget & { readonly end: Type } {
  const target = { node, values, isLeft: false, mark: node.label && cx.scope.file.expansion?.markAt(node.label.start) };
  cx.jumpTargets.push(target);
  const end = work();
  cx.jumpTargets.pop();
  // rustc allows it in an operand, and not in a `let`.
  if (values.isWidened) cx.unevaluated(node, 'it is not certain that the values of `break` coerce to one type');
  return { ...target, end };
}

/** A macro's own label is apart from its caller's. If it declares none, it means one that was in sight where it was defined. */
function targetOf({ jumpTargets, scope }: Context, { label }: NodeOf<'jump'>): JumpTarget | undefined {
  if (!label) return jumpTargets.findLast(({ node }) => node.kind !== 'block');
  let targets = jumpTargets.filter(({ node }) => node.label?.text === label.text);
  for (let mark = scope.file.expansion?.markAt(label.start); ; mark = mark.earlier) {
    const found = targets.findLast((target) => target.mark === mark);
    if (found || !mark) return found;
    const { definition } = mark;
    targets = targets.filter(({ node }) => contains(node, definition));
  }
}

export function inferLoop(cx: Context, expr: NodeOf<'loop'>, expectation: Expectation | undefined): Type {
  const values = new Branches(cx, expr.condition ? { type: UNIT } : expectation);
  const leave = cx.enter(expr);
  const target = withTarget(cx, expr, values, () => {
    if (expr.condition) coerce(cx, expr.condition, BOOL);
    return coerce(cx, expr.body, UNIT);
  });
  leave();
  if (expr.condition || target.isLeft) return values.type;
  const exits = findAll(
    expr.body,
    (node) =>
      ['try', 'opaque'].includes(node.kind) ||
      macroCallOf(node) !== undefined ||
      (node.kind === 'jump' && (node.keyword !== 'continue' || node.label !== undefined)),
  );
  if (exits.length === 0)
    cx.unknown(expr, { code: 'steps', reason: 'this `loop` has no way out, so it is past any step limit' });
  const isUnread = (node: Node): boolean =>
    node.kind === 'opaque' || (node.kind === 'macro' && cx.body.problems.has(node) && node.words.has('break'));
  return exits.some(isUnread) ? fresh('any', { reason: 'part of this `loop` cannot be read' }) : NEVER;
}

export function inferFor(cx: Context, expr: NodeOf<'for'>): Type {
  const [iterator, item] = [fresh(), fresh()];
  cx.require(expr, 'IntoIterator', cx.known(infer(cx, expr.source)), iterator);
  cx.require(expr, 'Iterator', iterator, item);
  const leave = cx.enter(expr);
  bindPattern(cx, expr.pattern, item, { from: expr.body.start });
  requireExhaustive(cx, expr, [expr.pattern], item);
  withTarget(cx, expr, new Branches(cx, { type: UNIT }), () => coerce(cx, expr.body, UNIT));
  leave();
  return UNIT;
}

export function inferJump(cx: Context, expr: NodeOf<'jump'>): Type {
  const target = expr.keyword === 'return' ? undefined : targetOf(cx, expr);
  if (target) cx.body.jumps.set(expr, target.node);
  if (target && expr.keyword === 'break') target.isLeft = true;
  const type =
    (expr.keyword === 'return' ? cx.returnType : target?.values.type) ??
    cx.unknown(expr, { reason: `\`${expr.keyword}\` leaves the expression` });
  if (expr.value && target) target.values.add(expr.value);
  else if (expr.value) coerce(cx, expr.value, type);
  else if (expr.keyword !== 'continue') cx.equate(expr, type, UNIT);
  return NEVER;
}

export function inferTry(cx: Context, expr: NodeOf<'try'>): Type {
  const operand = cx.known(infer(cx, expr.operand));
  const name = nameOf(operand);
  if (!isA(name, 'fallible')) {
    if (cx.returnType)
      cx.unknown(
        expr,
        unseen(operand) ?? { code: 'mismatch', reason: `\`?\` on \`${typeText(operand)}\` is not known` },
        cx.returnType,
      );
    return cx.reject(expr, `\`?\` cannot be applied to \`${typeText(operand)}\``, operand);
  }
  const error = fresh();
  if (!cx.returnType)
    cx.unknown(expr, { reason: '`?` leaves the expression' }, ...(name === 'Result' ? [argOf(operand, 1)] : []));
  else if (unseen(cx.returnType))
    cx.unknown(expr, unseen(cx.returnType) as Doubt, ...(name === 'Result' ? [argOf(operand, 1)] : []));
  else {
    cx.equate(expr, cx.returnType, name === 'Option' ? con(name, fresh()) : con(name, fresh(), error));
    if (name === 'Result') cx.require(expr, 'SameError', error, argOf(operand, 1));
  }
  return argOf(operand);
}
