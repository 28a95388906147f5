import { type Bits, type Input, inputsOf } from '../../numbers/known-bits';
import { type BuildRead, tracked } from '../../query';
import type { Expr } from '../../syntax/ast';
import { Body } from '../infer/body';
import { usesIn } from '../run/uses';
import { nameOf } from '../types/type';
import { Site } from './site';
import { Tracer } from './tracer';

export interface Trace {
  /** An integer type, or `bool`. For an assignment, that of the place. */
  readonly type: string;
  readonly isSigned: boolean;
  /** For an assignment, what the place holds afterwards. */
  readonly bits: Bits;
  /** For an assignment, the old value. */
  readonly place?: Input;
  /** Of a number that is written within the expression. */
  readonly bitsOf: (part: Expr) => Bits | undefined;
  /** Every input that one of those has. */
  readonly inputs: readonly Input[];
  /** Something in it is meant to pick or move bits. */
  readonly hasBitOperation: boolean;
  readonly isConfigured: BuildRead;
}

/** Where each bit of an integer or `bool` comes from. It holds for every run that does not panic. */
export function traceOf(body: Body, written: Expr): Trace | undefined {
  const expr = body.bare(written);
  const site = new Site(body);
  const typed = expr.kind === 'assign' ? expr.left : expr;
  const [trace, isConfigured] = tracked(() => {
    const [scalar, type] = [site.scalarOf(typed), nameOf(site.typeOf(typed))];
    if (!scalar || type === 'char' || body.failure || body.problemIn(written, true)) return undefined;
    const tracer = new Tracer(site, expr, expr.kind === 'assign' ? usesIn(body).of(expr.left).written : new Set());
    const bits =
      expr.kind === 'assign' && expr.operator
        ? tracer.operated(site, expr, expr.operator, [expr.left, expr.right], true)
        : tracer.bits(site, expr.kind === 'assign' ? expr.right : expr);
    const { parts, hasBitOperation } = tracer;
    const bitsOf = (part: Expr): Bits | undefined => parts.get(body.bare(part));
    const inputs = inputsOf([...parts.values()].flat());
    const old = expr.kind === 'assign' ? (bitsOf(expr.left) ?? tracer.bits(site, expr.left)) : undefined;
    const place = old && inputsOf(old)[0];
    return bits && { type, isSigned: scalar.signed, bits, place, bitsOf, inputs, hasBitOperation };
  });
  return trace && { ...trace, isConfigured };
}
