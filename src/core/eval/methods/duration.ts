import { exactValue, F32, roundToFormat } from '../../numbers/float';
import { roundToInteger, scale, whole } from '../../numbers/rational';
import { Panic } from '../machine/machine';
import { option, type Value } from '../machine/values';

const SECOND = 1_000_000_000n;
const LONGEST = (SECOND << 64n) - 1n;

const UNITS: Readonly<Record<string, bigint>> = {
  nanos: 1n,
  micros: 1000n,
  millis: 1_000_000n,
  secs: SECOND,
  mins: 60n * SECOND,
  hours: 3600n * SECOND,
};

/** Each gives nanoseconds, and has the message for when they are out of range. */
const OPERATIONS: Readonly<Record<string, [(a: bigint, b: bigint) => bigint, string]>> = {
  new: [(seconds, nanos) => seconds * SECOND + nanos, 'overflow in Duration::new'],
  add: [(a, b) => a + b, 'overflow when adding durations'],
  sub: [(a, b) => a - b, 'overflow when subtracting durations'],
  mul: [(a, b) => a * b, 'overflow when multiplying duration by scalar'],
  div: [(a, b) => (b === 0n ? -1n : a / b), 'divide by zero error when dividing duration by scalar'],
};

/** A member of `Duration`, which is held as its nanoseconds. Where the result is a `Duration`, so is it. */
export function durationMember(name: string, args: readonly Value[]): Value | undefined {
  const [first] = args;
  if (/^from_secs_f\d+$/.test(name) && typeof first === 'number' && first >= 0 && first < 2 ** 64)
    return roundToInteger(scale(exactValue(first), 10n, 9), 'nearest-even');
  if (!args.every((arg) => typeof arg === 'bigint')) return undefined;
  const [a = 0n, b = 0n] = args;
  const [, verb = '', noun = name] = /^(from|as|subsec|checked|saturating)_(.*)/.exec(name) ?? [];
  const [unit, operation] = [UNITS[noun], OPERATIONS[noun]];
  if (unit && verb === 'from') return a * unit <= LONGEST ? a * unit : undefined;
  if (unit) return (verb === 'as' ? a : a % SECOND) / unit;
  if (operation) {
    const exact = operation[0](a, b);
    const fits = exact >= 0n && exact <= LONGEST;
    if (verb === 'checked') return option(fits ? exact : undefined);
    if (!fits && !verb) throw new Panic(operation[1]);
    return fits ? exact : BigInt(exact > 0n) * LONGEST;
  }
  const [seconds, nanos] = [Number(a / SECOND), Number(a % SECOND)];
  const others: Record<string, Value> = {
    ZERO: 0n,
    default: 0n,
    MAX: LONGEST,
    is_zero: a === 0n,
    abs_diff: a > b ? a - b : b - a,
    as_secs_f64: seconds + nanos / 1e9,
    as_secs_f32: Math.fround(roundToFormat(whole(a / SECOND), F32) + Math.fround(Math.fround(nanos) / 1e9)),
  };
  return others[name];
}
