import {
  classify,
  ExactNan,
  exactValue,
  F32,
  type Float,
  type FloatFormat,
  fromBits,
  narrow,
  nextDown,
  nextUp,
  roundToFormat,
  roundToWhole,
  signMask,
  toBits,
  toNumber,
} from '../../numbers/float';
import { parseDecimal } from '../../numbers/float-text';
import { abs } from '../../numbers/integer';
import { add, multiply, type RoundingMode } from '../../numbers/rational';
import { floatOperation } from '../machine/arithmetic';
import type { Call } from '../machine/builtin-call';
import { Panic } from '../machine/machine';
import { DOUBLE, FLOAT, type Owner, type Row, row, rows, SINGLE } from '../machine/row';
import type { Method } from '../machine/row-types';
import { ok, ordering, stdError, stdVariant, type Variant } from '../machine/values';
import { byteRows } from './integer';

/** The sign and payload of a computed NaN differ between processors. */
function bitsOf(call: Call, value: Float): bigint {
  const bits = toBits(value, call.format);
  return typeof value === 'number' && Number.isNaN(value) ? call.approximate(bits) : bits;
}

function hasSignBit(call: Call, value: Float): boolean {
  return (bitsOf(call, value) & signMask(call.format)) !== 0n;
}

function withSign({ format }: Call, value: Float, negative: boolean): Float {
  if (value instanceof ExactNan)
    return fromBits((value.bits & ~signMask(format)) | (negative ? signMask(format) : 0n), format);
  return negative ? -Math.abs(value) : Math.abs(value);
}

function exact<Args extends number[]>(
  compute: (format: FloatFormat, ...args: Args) => number,
): Method<{ [Index in keyof Args]: Float }, number> {
  return ({ format }, ...args) => narrow(compute(format, ...(args.map(toNumber) as Args)), format);
}

/** Rust leaves the precision of these to the platform's maths library. */
function platform(compute: (...args: number[]) => number): (call: Call, ...args: Float[]) => number {
  return (call, ...args) => call.approximate(narrow(compute(...args.map(toNumber)), call.format));
}

function rounding(mode: RoundingMode): Method<[Float], number> {
  return exact((_, value: number) => roundToWhole(value, mode));
}

function test(holds: (value: number, format: FloatFormat) => boolean): Method<[Float], boolean> {
  return ({ format }, value) => holds(toNumber(value), format);
}

function fusedMultiplyAdd(format: FloatFormat, a: number, b: number, c: number): number {
  if (!Number.isFinite(a) || !Number.isFinite(b) || a === 0 || b === 0) return a * b + c;
  return Number.isFinite(c) ? roundToFormat(add(multiply(exactValue(a), exactValue(b)), exactValue(c)), format) : c;
}

function divideEuclidean(format: FloatFormat, a: number, b: number): number {
  const quotient = Math.trunc(floatOperation('/', a, b, format));
  return a % b < 0 ? quotient + (b > 0 ? -1 : 1) : quotient;
}

function midpoint(format: FloatFormat, a: number, b: number): number {
  const isSafe = format === F32 || (Math.abs(a) <= format.max / 2 && Math.abs(b) <= format.max / 2);
  return isSafe ? (a + b) / 2 : a / 2 + b / 2;
}

function extreme(pick: (a: number, b: number) => number): Method<[Float, Float], number> {
  return (call, left, right) => {
    const [a, b] = [toNumber(left), toNumber(right)];
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) ? b : a;
    // Either zero may come back when their signs differ.
    return a === b && !Object.is(a, b) ? call.approximate(a) : pick(a, b);
  };
}

function step(next: (value: number, format: FloatFormat) => number): Method<[Float], Float> {
  return ({ format }, value) => (value instanceof ExactNan ? value : next(value, format));
}

/** C's `pow` gives 1 in the cases where JavaScript's gives NaN. */
function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

/** Multiplies by squares, as the compiler's runtime does. Its rounding errors add up, so `pow` is no stand-in. */
function integerPower(call: Call, base: Float, exponent: bigint): number {
  let [product, square] = [1, toNumber(base)];
  for (let rest = abs(exponent); rest > 0n; rest >>= 1n) {
    if (rest & 1n) product = narrow(product * square, call.format);
    square = narrow(square * square, call.format);
  }
  return call.approximate(exponent < 0n ? narrow(1 / product, call.format) : product);
}

/** For a function that std computes by a formula, which may overflow early or lose digits. */
function byFormula(
  accurate: (value: number) => number,
  formula: (value: number, round: (exact: number) => number) => number,
): Method<[Float], number> {
  return (call, a) => {
    const round = (exact: number): number => narrow(exact, call.format);
    const [truth, result] = [round(accurate(toNumber(a))), round(formula(toNumber(a), round))];
    // The formula's last place is the platform's to decide, so there the true value is as good.
    const isNeighbour = result === nextUp(truth, call.format) || result === nextDown(truth, call.format);
    return call.approximate(isNeighbour ? truth : result);
  };
}

export function parseFloat(text: string, format: FloatFormat): Variant {
  if (text === '') return stdError('ParseFloatError { kind: Empty }');
  const body = text.replace(/^[+-]/, '');
  const sign = text.startsWith('-') ? -1 : 1;
  if (/^(inf|infinity|nan)$/i.test(body)) return ok(/nan/i.test(body) ? NaN : sign * Infinity);
  const value = parseDecimal(body);
  return value ? ok(sign * roundToFormat(value, format)) : stdError('ParseFloatError { kind: Invalid }');
}

const TRANSCENDENTAL: Record<string, (value: number) => number> = {
  exp: Math.exp,
  exp2: (value) => 2 ** value,
  exp_m1: Math.expm1,
  ln: Math.log,
  ln_1p: Math.log1p,
  log2: Math.log2,
  log10: Math.log10,
  cbrt: Math.cbrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
};

function bitRows(owner: Owner<Float>, bits: 'u32' | 'u64'): Row[] {
  return [
    row(owner, `to_bits(self) -> ${bits}`, bitsOf),
    row(owner, `from_bits(${bits}) -> Self`, ({ format }, pattern: bigint) => fromBits(pattern, format)),
  ];
}

export function floatRows(): Row[] {
  return [
    ...bitRows(SINGLE, 'u32'),
    ...bitRows(DOUBLE, 'u64'),
    ...byteRows(
      FLOAT,
      ({ format }) => format.bits,
      bitsOf,
      ({ format }, bits) => fromBits(bits, format),
    ),
    ...Object.entries(TRANSCENDENTAL).map(([name, compute]) => row(FLOAT, `${name}(self) -> Self`, platform(compute))),
    ...rows(FLOAT, {
      'floor(self) -> Self': rounding('down'),
      'ceil(self) -> Self': rounding('up'),
      'round(self) -> Self': rounding('nearest-away'),
      'round_ties_even(self) -> Self': rounding('nearest-even'),
      'trunc(self) -> Self': rounding('toward-zero'),
      'fract(self) -> Self': exact((_, a) => a - Math.trunc(a)),
      'sqrt(self) -> Self': exact((_, a) => Math.sqrt(a)),
      'recip(self) -> Self': exact((_, a) => 1 / a),
      'signum(self) -> Self': exact((_, a) => (a === 0 ? Math.sign(1 / a) : Math.sign(a))),
      'mul_add(self, Self, Self) -> Self': exact(fusedMultiplyAdd),
      'div_euclid(self, Self) -> Self': exact(divideEuclidean),
      'rem_euclid(self, Self) -> Self': exact((_, a, b) => (a % b < 0 ? (a % b) + Math.abs(b) : a % b)),
      'midpoint(self, Self) -> Self': exact(midpoint),
      'abs_sub(self, Self) -> Self': exact((_, a, b) => (a <= b ? 0 : a - b)),
      'to_degrees(self) -> Self': exact((format, a) => a * narrow(180 / Math.PI, format)),
      'to_radians(self) -> Self': exact((format, a) => a * narrow(narrow(Math.PI, format) / 180, format)),
      'abs(self) -> Self': (call, a: Float) => withSign(call, a, false),
      'copysign(self, Self) -> Self': (call, a: Float, sign: Float) => withSign(call, a, hasSignBit(call, sign)),
      'next_up(self) -> Self': step(nextUp),
      'next_down(self) -> Self': step(nextDown),
      'max(self, Self) -> Self': extreme(Math.max),
      'min(self, Self) -> Self': extreme(Math.min),
      'clamp(self, Self, Self) -> Self': (call, a: Float, low: Float, high: Float) => {
        if (!(toNumber(low) <= toNumber(high)))
          throw new Panic(
            `min > max, or either was NaN. min = ${call.debug(low, 'Self')}, max = ${call.debug(high, 'Self')}`,
          );
        if (toNumber(a) < toNumber(low)) return low;
        return toNumber(a) > toNumber(high) ? high : a;
      },
      'total_cmp(&self, &Self) -> Ordering': (call, a: Float, b: Float) => {
        const key = (value: Float): bigint => (hasSignBit(call, value) ? -bitsOf(call, value) : bitsOf(call, value));
        return ordering(Number(key(a) - key(b)));
      },
      'is_nan(self) -> bool': test(Number.isNaN),
      'is_finite(self) -> bool': test(Number.isFinite),
      'is_infinite(self) -> bool': test((a) => Math.abs(a) === Infinity),
      'is_normal(self) -> bool': test((a, format) => classify(a, format) === 'Normal'),
      'is_subnormal(self) -> bool': test((a, format) => classify(a, format) === 'Subnormal'),
      'is_sign_negative(self) -> bool': hasSignBit,
      'is_sign_positive(self) -> bool': (call, a: Float) => !hasSignBit(call, a),
      'classify(self) -> FpCategory': ({ format }, a: Float) => stdVariant('FpCategory', classify(toNumber(a), format)),
      'asinh(self) -> Self': byFormula(Math.asinh, (a, round) =>
        Number.isFinite(round(2 * a)) ? Math.asinh(a) : a * Infinity,
      ),
      'acosh(self) -> Self': byFormula(Math.acosh, (a, round) =>
        Math.log(round(a + round(round(Math.sqrt(round(a - 1))) * round(Math.sqrt(round(a + 1)))))),
      ),
      'atanh(self) -> Self': byFormula(Math.atanh, (a, round) => Math.log1p(round(round(2 * a) / round(1 - a))) / 2),
      'powi(self, i32) -> Self': integerPower,
      'powf(self, Self) -> Self': platform(power),
      'log(self, Self) -> Self': platform((a, base) => Math.log(a) / Math.log(base)),
      'hypot(self, Self) -> Self': platform(Math.hypot),
      'atan2(self, Self) -> Self': platform(Math.atan2),
      'sin_cos(self) -> (Self, Self)': (call, a: Float) => [platform(Math.sin)(call, a), platform(Math.cos)(call, a)],
    }),
  ];
}
