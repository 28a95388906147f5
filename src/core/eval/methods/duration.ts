import {
  exactValue,
  F32,
  F64,
  type Float,
  type FloatFormat,
  narrow,
  roundToFormat,
  toNumber,
} from '../../numbers/float';
import { roundToInteger, scale, whole } from '../../numbers/rational';
import { Panic } from '../machine/machine';
import { ok, option, stdError, type Value } from '../machine/values';

const SECOND = 1_000_000_000n;
const LONGEST = (SECOND << 64n) - 1n;

/** Why a float is no duration: the name that `{:?}` prints, and the words of a panic. */
const FAULTS = { Negative: 'negative', OverflowOrNan: 'either too big or NaN' };

function tryFromSeconds(seconds: number): bigint | keyof typeof FAULTS {
  if (seconds < 0) return 'Negative';
  return seconds < 2 ** 64 ? roundToInteger(scale(exactValue(seconds), 10n, 9), 'nearest-even') : 'OverflowOrNan';
}

function fromSeconds(seconds: number): bigint {
  const nanos = tryFromSeconds(seconds);
  if (typeof nanos === 'bigint') return nanos;
  throw new Panic(`cannot convert float seconds to Duration: value is ${FAULTS[nanos]}`);
}

function checked(nanos: bigint): Value {
  return option(nanos >= 0n && nanos <= LONGEST ? nanos : undefined);
}

function saturating(nanos: bigint): bigint {
  return nanos > LONGEST ? LONGEST : nanos * BigInt(nanos > 0n);
}

function strict(nanos: bigint, message: string): bigint {
  if (saturating(nanos) !== nanos) throw new Panic(message);
  return nanos;
}

type Members = Record<string, (...args: never[]) => Value>;

function unitMembers([name, unit]: [string, bigint]): Members {
  return {
    [`from_${name}`]: (count: bigint) => strict(count * unit, `overflow in Duration::from_${name}`),
    [`as_${name}`]: (nanos: bigint) => nanos / unit,
    [`subsec_${name}`]: (nanos: bigint) => (nanos % SECOND) / unit,
  };
}

function operatorMembers(name: string, exact: (a: bigint, b: bigint) => bigint, message: string): Members {
  return {
    [name]: (a: bigint, b: bigint) => strict(exact(a, b), message),
    [`checked_${name}`]: (a: bigint, b: bigint) => checked(exact(a, b)),
    [`saturating_${name}`]: (a: bigint, b: bigint) => saturating(exact(a, b)),
  };
}

/** Each step rounds, as in std. */
function floatMembers(format: FloatFormat): Members {
  const round = (number: number): number => narrow(number, format);
  const float = (integer: bigint): number => roundToFormat(whole(integer), format);
  const inSeconds = (nanos: bigint): number => round(float(nanos / SECOND) + round(float(nanos % SECOND) / 1e9));
  const inNanos = (nanos: bigint): number => round(round(float(nanos / SECOND) * 1e9) + float(nanos % SECOND));
  const type = `f${format.bits}`;
  return {
    [`as_secs_${type}`]: inSeconds,
    [`from_secs_${type}`]: (seconds: Float) => fromSeconds(toNumber(seconds)),
    [`try_from_secs_${type}`]: (seconds: Float) => {
      const nanos = tryFromSeconds(toNumber(seconds));
      return typeof nanos === 'bigint' ? ok(nanos) : stdError(`TryFromFloatSecsError { kind: ${nanos} }`);
    },
    [`mul_${type}`]: (nanos: bigint, by: Float) => fromSeconds(round(inSeconds(nanos) * toNumber(by))),
    [`div_${type}`]: (nanos: bigint, by: Float) => fromSeconds(round(inSeconds(nanos) / toNumber(by))),
    [`div_duration_${type}`]: (a: bigint, b: bigint) => round(inNanos(a) / inNanos(b)),
  };
}

const UNITS = { nanos: 1n, micros: 1000n, millis: 1_000_000n, secs: SECOND, mins: 60n * SECOND, hours: 3600n * SECOND };

const MEMBERS = new Map(
  [
    {
      ZERO: () => 0n,
      default: () => 0n,
      MAX: () => LONGEST,
      new: (seconds: bigint, nanos: bigint) => strict(seconds * SECOND + nanos, 'overflow in Duration::new'),
      from_nanos_u128: (nanos: bigint) => strict(nanos, 'overflow in `Duration::from_nanos_u128`'),
      is_zero: (nanos: bigint) => nanos === 0n,
      abs_diff: (a: bigint, b: bigint) => (a > b ? a - b : b - a),
    },
    ...Object.entries(UNITS).map(unitMembers),
    operatorMembers('add', (a, b) => a + b, 'overflow when adding durations'),
    operatorMembers('sub', (a, b) => a - b, 'overflow when subtracting durations'),
    operatorMembers('mul', (a, b) => a * b, 'overflow when multiplying duration by scalar'),
    operatorMembers('div', (a, b) => (b === 0n ? -1n : a / b), 'divide by zero error when dividing duration by scalar'),
    ...[F32, F64].map(floatMembers),
  ].flatMap((members: Members) => Object.entries(members)),
);

/** A member of `Duration`, which is held as its nanoseconds. Where the result is a `Duration`, so is it. */
export function durationMember(name: string, args: readonly Value[]): Value | undefined {
  return MEMBERS.get(name)?.(...(args as never[]));
}
