import type { Expr, NodeOf } from '../../syntax/ast';
import { prettyText } from '../../syntax/pretty';
import { findAll } from '../../syntax/walk';
import type { MessagePart } from '../infer/body';
import { canFormat } from '../infer/format';
import { ASSERTIONS } from '../infer/macro';
import { Panic, type Run, Stop, unknown } from '../machine/machine';
import { exactDebugText } from '../machine/print';
import { utf8Bytes } from '../machine/text';
import { holds, loaded, option, unit, type Value } from '../machine/values';
import { offsetOf } from '../methods/memory';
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

/** std holds a width or precision in a `u16`, and needs one more for an exponent. */
const LARGEST_COUNT = 0xfffe;

function partText(frame: Frame, part: MessagePart, values: ReadonlyMap<Expr, Value>): string | undefined {
  if (typeof part === 'string') return part;
  const { expr, format } = part;
  const value = expr && values.get(expr);
  if (!expr || !format || value === undefined || !canFormat(frame.typeOf(expr), format.trait)) return undefined;
  const [width, precision] = [format.width, format.precision].map((count) =>
    typeof count === 'object' ? Number(values.get(count) ?? Infinity) : count,
  );
  if (Math.max(width ?? 0, precision ?? 0) > LARGEST_COUNT) return undefined;
  return exactDebugText(frame.machine, value, frame.typeOf(expr), { ...format, width, precision });
}

/** The text of each part of a message, where it can be worked out. */
function* partTexts(frame: Frame, expr: NodeOf<'macro'>, isValue: boolean): Run<(string | undefined)[]> {
  const { machine, body } = frame;
  const { parts = [], values: written = [] } = body.messages.get(expr) ?? {};
  const values = new Map<Expr, Value>();
  for (const argument of written) {
    const problem = !isValue && body.problemIn(argument);
    if (!problem) values.set(argument, loaded(yield* inspect(frame, argument)));
    else if (findAll(argument, ({ kind }) => kind === 'jump' || kind === 'try').length > 0) throw new Stop(problem);
  }
  return parts.map((part) => {
    const text = partText(frame, part, values);
    return text && machine.text(text);
  });
}

/** The panic is certain even where its text is not, so a part that cannot be worked out is only left out. */
function* formatted(frame: Frame, expr: NodeOf<'macro'>): Run<string | undefined> {
  const texts = yield* partTexts(frame, expr, false);
  return texts.length > 0 ? texts.map((text) => text ?? NOT_FORMATTED).join('') : undefined;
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
  const [left, right] = [first, second].map(
    (side, index) => exactDebugText(machine, sides[index] as Value, frame.typeOf(side)) ?? NOT_FORMATTED,
  );
  const message = yield* formatted(frame, expr);
  return `assertion \`left ${operator} right\` failed${message === undefined ? '' : `: ${message}`}\n  left: ${left}\n right: ${right}`;
}

/** Only `cfg!`, assertions, panics and the macros that make text get here: inference expands or rejects every other macro. */
export function* runMacro(frame: Frame, expr: NodeOf<'macro'>): Run {
  const steps = frame.body.offsets.get(expr);
  if (steps)
    return steps.reduce(
      (total, { type, index }) => total + offsetOf(frame.machine, frame.instance.of(type), index),
      0n,
    );
  const condition = frame.body.conditions.get(expr);
  if (condition !== undefined) return condition;
  const { macro: name = '', isOff } = frame.body.messages.get(expr) ?? {};
  if (isOff || (name.startsWith('debug_') && frame.machine.options.isRelease)) return unit;
  const [alone, prefix] = PANICS[name] ?? [];
  if (!alone && !ASSERTIONS.has(name)) {
    const texts = yield* partTexts(frame, expr, true);
    if (texts.includes(undefined)) throw unknown(`an argument of \`${name}!\` cannot be formatted exactly`);
    const text = texts.join('');
    if (name === 'include_bytes') return utf8Bytes(text);
    return name === 'option_env' ? option(text) : text;
  }
  const message = yield* alone ? formatted(frame, expr) : failedAssertion(frame, expr, ASSERTIONS.get(name) ?? '');
  if (message === undefined && !alone) return unit;
  if (name.startsWith('debug_') && frame.body.scope.crate.parts.fault)
    throw unknown(`the profile decides whether \`${name}!\` is checked`);
  frame.at(expr);
  throw new Panic(message === undefined ? (alone as string) : (prefix ?? '') + message);
}
