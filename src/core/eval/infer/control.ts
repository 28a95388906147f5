import type { Expr, NodeOf } from '../../syntax/ast';
import type { Doubt } from '../types/problem';
import { BOOL, castDoubt, fresh, isOpen, isReference, nameOf, NEVER, type Type, UNIT, unseen } from '../types/type';
import { coerce, fit, isPointerLike, mayCoerce } from './coerce';
import type { Context } from './context';
import { requireExhaustive } from './exhaustive';
import { type Expectation, expectedType, infer } from './expression';
import { bindPattern } from './pattern';

/** Expressions that must end up with one type: arms, array items, the values of `break`. */
export class Branches {
  type: Type;
  /** A later one has changed the type. */
  isWidened = false;
  /** Those so far, while nothing but they decide the type. */
  private readonly earlier: { readonly expr: Expr; readonly found: Type }[] | undefined;
  private readonly doubt: Doubt | undefined;
  private reachesEnd = false;

  constructor(
    private readonly cx: Context,
    expectation: Expectation | undefined,
  ) {
    const expected = expectedType(expectation);
    // An unseen expectation is no coercion target: the branches may each be of their own type.
    this.doubt = expected && unseen(expected);
    this.type = expected && !isOpen(expected) ? expected : fresh('any', this.doubt);
    this.earlier = this.type === expected ? undefined : [];
  }

  /** An item or the value of a `break`, which is expected to be as those before it. */
  add(expr: Expr): void {
    this.include(expr, infer(this.cx, expr, { type: this.type }));
  }

  addArm(expr: Expr): void {
    const mayWiden = this.earlier && isPointerLike(this.type);
    this.include(expr, infer(this.cx, expr, { type: mayWiden ? fresh('any', this.doubt) : this.type }));
  }

  /** As in rustc, a type that does not coerce to that of the earlier ones may be one that they all coerce to. */
  include(expr: Expr, found: Type): void {
    const { cx, type, earlier } = this;
    if (nameOf(found) === '!') return;
    this.reachesEnd = true;
    if (
      earlier &&
      isPointerLike(type) &&
      !mayCoerce(cx.known(found), type, cx.scope) &&
      mayCoerce(type, found, cx.scope)
    ) {
      [this.type, this.isWidened] = [found, true];
      if (this.doubt) castDoubt(found, this.doubt);
      for (const each of earlier) fit(cx, each.expr, each.found, found);
    } else if (isOpen(type) && isReference(found)) cx.equate(expr, type, found);
    else fit(cx, expr, found, type);
    earlier?.push({ expr, found });
  }

  get result(): Type {
    return this.reachesEnd ? this.type : NEVER;
  }
}

export function inferIf(cx: Context, expr: NodeOf<'if'>, expectation: Expectation | undefined): Type {
  const branches = new Branches(cx, expr.otherwise ? expectation : { type: UNIT });
  const leave = cx.enter({ start: expr.start, end: expr.then.end });
  coerce(cx, expr.condition, BOOL);
  branches.addArm(expr.then);
  leave();
  if (!expr.otherwise) return UNIT;
  branches.addArm(expr.otherwise);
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
    branches.addArm(arm.body);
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
