import type { Expr, NodeOf } from '../../syntax/ast';
import { BOOL, fresh, isOpen, isReference, nameOf, NEVER, type Type, UNIT, unseen } from '../types/type';
import { coerce, fit } from './coerce';
import type { Context } from './context';
import { requireExhaustive } from './exhaustive';
import { type Expectation, expectedType, infer } from './expression';
import { bindPattern } from './pattern';

/** Expressions that must end up with one type: arms, array items, the values of `break`. */
export class Branches {
  readonly type: Type;
  private reachesEnd = false;

  constructor(
    private readonly cx: Context,
    expectation: Expectation | undefined,
  ) {
    const expected = expectedType(expectation);
    // An unseen expectation is no coercion target: the branches may each be of their own type.
    this.type = expected && !isOpen(expected) ? expected : fresh('any', expected && unseen(expected));
  }

  add(expr: Expr): void {
    const found = infer(this.cx, expr, { type: this.type });
    if (isOpen(this.type) && isReference(found)) this.cx.equate(expr, this.type, found);
    else fit(this.cx, expr, found, this.type);
    this.reachesEnd ||= nameOf(found) !== '!';
  }

  get result(): Type {
    return this.reachesEnd ? this.type : NEVER;
  }
}

export function inferIf(cx: Context, expr: NodeOf<'if'>, expectation: Expectation | undefined): Type {
  const branches = new Branches(cx, expr.otherwise ? expectation : { type: UNIT });
  const leave = cx.enter({ start: expr.start, end: expr.then.end });
  coerce(cx, expr.condition, BOOL);
  branches.add(expr.then);
  leave();
  if (!expr.otherwise) return UNIT;
  branches.add(expr.otherwise);
  return branches.result;
}

export function inferTest(cx: Context, expr: NodeOf<'letCondition' | 'matches'>): Type {
  if (expr.kind === 'letCondition') {
    bindPattern(cx, expr.pattern, infer(cx, expr.value), { from: expr.end });
    return BOOL;
  }
  const subject = infer(cx, expr.subject);
  const leave = cx.enter({ start: expr.pattern.start, end: expr.end });
  bindPattern(cx, expr.pattern, subject, { from: expr.pattern.end });
  if (expr.guard) coerce(cx, expr.guard, BOOL);
  leave();
  return BOOL;
}

export function inferMatch(cx: Context, expr: NodeOf<'match'>, expectation: Expectation | undefined): Type {
  const subject = infer(cx, expr.subject);
  const branches = new Branches(cx, expectation);
  // rustc checks every pattern before any arm's body.
  const scoped = expr.arms.map((arm) => ({ arm, scope: cx.scope.withLocals() }));
  for (const { arm, scope } of scoped) {
    const leave = cx.enter(arm, scope);
    bindPattern(cx, arm.pattern, subject, { from: arm.pattern.end });
    leave();
  }
  for (const { arm, scope } of scoped) {
    const leave = cx.enter(arm, scope);
    if (arm.guard) coerce(cx, arm.guard, BOOL);
    branches.add(arm.body);
    leave();
  }
  if (expr.hasCfg) cx.unknown(expr, { reason: 'an arm of this `match` is under `#[cfg]`' });
  else
    requireExhaustive(
      cx,
      expr,
      expr.arms.filter((arm) => !arm.guard).map((arm) => arm.pattern),
      subject,
    );
  return branches.result;
}
