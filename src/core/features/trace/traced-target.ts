import { Body, type Trace, traceOf } from '../../eval';
import { type Input, inputsOf, isCopy } from '../../numbers/known-bits';
import type { Expr } from '../../syntax/ast';
import { passageOf } from '../selection/passage';
import { definedValue } from '../selection/for-command';
import type { Target } from '../selection/target';

export interface TracedTarget extends Trace {
  readonly body: Body;
  /** Without its parentheses. */
  readonly expr: Expr;
}

/** One entry for each bit, as the library gives them. Only a place or a call that has a name of its own is an input. */
export function bitNames({ bits, inputs }: Trace): string[] {
  const all = [...new Set([...inputs, ...inputsOf(bits)])];
  const isClear = (input: Input): boolean =>
    input.kind === 'place' || (input.kind === 'call' && !all.some((other) => other.name.startsWith(`${input.name} #`)));
  return bits.map((bit) => {
    if (typeof bit === 'number') return String(bit);
    return isCopy(bit) && isClear(bit.input) ? `${bit.isInverted ? '!' : ''}${bit.input.name}.${bit.index}` : '?';
  });
}

/** A macro may use its argument several times, and then all must agree. */
export function tracedTarget(target: Target): TracedTarget | undefined {
  const { occurrences, strays } = passageOf(definedValue(target));
  const traces = occurrences.map(({ body, expr }) => {
    const trace = traceOf(body, expr);
    return trace && { ...trace, body, expr: body.bare(expr) };
  });
  const texts = new Set(traces.map((trace) => trace && `${trace.type} ${bitNames(trace).join()}`));
  const { body, expr } = target.subject;
  if (occurrences.length > 0 || strays.length === 0) return texts.size === 1 ? traces[0] : undefined;
  // Among the arguments of a std macro.
  const own = target.placement === 'tree' && body && expr && expr === target.expr && traceOf(body, expr);
  return own ? { ...own, body, expr: body.bare(expr) } : undefined;
}
