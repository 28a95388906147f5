import { type Float, toNumber } from '../../numbers/float';
import { displayFloat } from '../../numbers/float-text';
import type { Expr, NodeOf } from '../../syntax/ast';
import { prettyText } from '../../syntax/pretty';
import { findAll } from '../../syntax/walk';
import { ASSERTIONS } from '../infer/macro';
import { type Machine, Panic, type Run, Stop } from '../machine/machine';
import { exactDebugText } from '../machine/print';
import { holds, loaded, unit, type Value } from '../machine/values';
import { peelReferences, type Type } from '../types/type';
import type { Frame } from './frame';
import { inspect, run } from './interpret';

/** What each says with no message, and how it introduces one. */
const PANICS: Record<string, [alone: string, prefix: string]> = {
  panic: ['explicit panic', ''],
  unreachable: ['internal error: entered unreachable code', 'internal error: entered unreachable code: '],
  todo: ['not yet implemented', 'not yet implemented: '],
  unimplemented: ['not implemented', 'not implemented: '],
};

const NOT_FORMATTED = '…';

/** The panic is certain even where its text is not, so a part that cannot be worked out is only left out. */
function orLeftOut(write: () => string | undefined): string {
  try {
    return write() ?? NOT_FORMATTED;
  } catch (error) {
    if (error instanceof Stop) return NOT_FORMATTED;
    throw error;
  }
}

function displayText(machine: Machine, value: Value, type: Type): string | undefined {
  const format = machine.float(peelReferences(type));
  if (format) return displayFloat(toNumber(value as Float), format);
  if (typeof value === 'number') return String.fromCodePoint(value);
  return typeof value === 'object' ? undefined : String(value);
}

function* formatted(frame: Frame, expr: NodeOf<'macro'>): Run<string | undefined> {
  const { machine, body } = frame;
  const { parts = [], values: written = [] } = body.messages.get(expr) ?? {};
  const values = new Map<Expr, Value>();
  for (const argument of new Set([
    ...written,
    ...parts.flatMap((part) => (typeof part === 'string' ? [] : (part.expr ?? []))),
  ])) {
    const problem = body.problemIn(argument);
    if (!problem) values.set(argument, loaded(yield* inspect(frame, argument)));
    else if (findAll(argument, ({ kind }) => kind === 'jump' || kind === 'try').length > 0) throw new Stop(problem);
  }
  let text = '';
  for (const part of parts) {
    const argument = typeof part === 'string' ? undefined : part.expr;
    const value = argument && values.get(argument);
    if (typeof part === 'string') text += part;
    else
      text += orLeftOut(() =>
        argument && value !== undefined
          ? (part.isDebug ? exactDebugText : displayText)(machine, value, frame.typeOf(argument))
          : undefined,
      );
  }
  return parts.length > 0 ? machine.text(text) : undefined;
}

function* failedAssertion(frame: Frame, expr: NodeOf<'macro'>, operator: string): Run<string | undefined> {
  const { machine, body } = frame;
  const [first, second] = expr.args as [Expr, Expr];
  if (!operator) {
    if (yield* run(frame, first)) return undefined;
    return (yield* formatted(frame, expr)) ?? `assertion failed: ${prettyText(body.scopeAt(expr).file, first)}`;
  }
  const sides = [yield* inspect(frame, first), yield* inspect(frame, second)] as const;
  if (holds(operator, machine.compare(...sides))) return undefined;
  const [left, right] = [first, second].map((side, index) =>
    orLeftOut(() => exactDebugText(machine, sides[index] as Value, frame.typeOf(side))),
  );
  const message = yield* formatted(frame, expr);
  return `assertion \`left ${operator} right\` failed${message === undefined ? '' : `: ${message}`}\n  left: ${left}\n right: ${right}`;
}

/** Only `cfg!`, assertions and panics get here: inference expands or rejects every other macro. */
export function* runMacro(frame: Frame, expr: NodeOf<'macro'>): Run {
  const condition = frame.body.conditions.get(expr);
  if (condition !== undefined) return condition;
  const { macro: name = '', isOff } = frame.body.messages.get(expr) ?? {};
  if (isOff || (name.startsWith('debug_') && frame.machine.options.isRelease)) return unit;
  const [alone, prefix] = PANICS[name] ?? [];
  const message = yield* alone ? formatted(frame, expr) : failedAssertion(frame, expr, ASSERTIONS.get(name) ?? '');
  if (message === undefined && !alone) return unit;
  frame.at(expr);
  throw new Panic(message === undefined ? (alone as string) : (prefix ?? '') + message);
}
