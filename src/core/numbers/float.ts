import { lowMask } from './bits';
import { abs, bitLength } from './integer';
import { type Rational, type RoundingMode, roundToInteger, scale, whole } from './rational';

export interface FloatFormat {
  readonly name: 'f32' | 'f64';
  readonly bits: number;
  readonly exponentBits: number;
  readonly fractionBits: number;
  readonly bias: number;
  readonly max: number;
}

export const F32: FloatFormat = {
  name: 'f32',
  bits: 32,
  exponentBits: 8,
  fractionBits: 23,
  bias: 127,
  max: (2 - 2 ** -23) * 2 ** 127,
};
export const F64: FloatFormat = {
  name: 'f64',
  bits: 64,
  exponentBits: 11,
  fractionBits: 52,
  bias: 1023,
  max: Number.MAX_VALUE,
};

export function floatFormat(name: string): FloatFormat | undefined {
  if (name === 'f32') return F32;
  return name === 'f64' ? F64 : undefined;
}

/** A NaN whose bits Rust fixes. JavaScript's own NaN stands for a computed one, whose bits vary. */
export class ExactNan {
  constructor(readonly bits: bigint) {}
}

export type Float = number | ExactNan;

export function toNumber(value: Float): number {
  return typeof value === 'number' ? value : NaN;
}

const scratch = new DataView(new ArrayBuffer(8));

export function signMask(format: FloatFormat): bigint {
  return 1n << BigInt(format.bits - 1);
}

export function toBits(value: Float, format: FloatFormat): bigint {
  if (value instanceof ExactNan) return value.bits;
  if (Number.isNaN(value)) return lowMask(format.exponentBits + 1) << BigInt(format.fractionBits - 1);
  if (format === F32) {
    scratch.setFloat32(0, value);
    return BigInt(scratch.getUint32(0));
  }
  scratch.setFloat64(0, value);
  return scratch.getBigUint64(0);
}

export function fromBits(bits: bigint, format: FloatFormat): Float {
  if (format === F32) scratch.setUint32(0, Number(bits));
  else scratch.setBigUint64(0, bits);
  const value = format === F32 ? scratch.getFloat32(0) : scratch.getFloat64(0);
  return Number.isNaN(value) ? new ExactNan(bits) : value;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export interface FloatFields {
  readonly negative: boolean;
  readonly biasedExponent: number;
  readonly fraction: bigint;
  /** A finite value's magnitude is `significand × 2^power`. */
  readonly significand: bigint;
  readonly power: number;
}

export function fieldsOf(value: Float, format: FloatFormat): FloatFields {
  const bits = toBits(value, format);
  const fraction = bits & lowMask(format.fractionBits);
  const biasedExponent = Number((bits >> BigInt(format.fractionBits)) & lowMask(format.exponentBits));
  return {
    negative: (bits & signMask(format)) !== 0n,
    biasedExponent,
    fraction,
    significand: biasedExponent === 0 ? fraction : fraction | (1n << BigInt(format.fractionBits)),
    power: Math.max(biasedExponent, 1) - format.bias - format.fractionBits,
  };
}

export function exactValue(finite: number): Rational {
  const { negative, significand, power } = fieldsOf(finite, F64);
  return scale(whole(negative ? -significand : significand), 2n, power);
}

export function roundToFormat(exact: Rational, format: FloatFormat, mode: RoundingMode = 'nearest-even'): number {
  if (exact.numerator === 0n) return 0;
  const negative = exact.numerator < 0n;
  let exponent = bitLength(abs(exact.numerator)) - bitLength(exact.denominator);
  const normalised = scale(exact, 2n, -exponent);
  if (abs(normalised.numerator) < normalised.denominator) exponent -= 1;
  exponent = Math.max(exponent, 1 - format.bias);
  const significand = abs(roundToInteger(scale(exact, 2n, format.fractionBits - exponent), mode));
  // Adding lets the hidden bit, and a carry out of it, raise the exponent field.
  let bits = (BigInt(exponent + format.bias - 1) << BigInt(format.fractionBits)) + significand;
  const infinity = toBits(Infinity, format);
  if (bits >= infinity) {
    const staysFinite = mode === 'toward-zero' || mode === (negative ? 'up' : 'down');
    bits = staysFinite ? infinity - 1n : infinity;
  }
  const magnitude = toNumber(fromBits(bits, format));
  return negative ? -magnitude : magnitude;
}

/** One rounding of a value that is already an exact double, as in `as f32`. */
export function narrow(value: number, format: FloatFormat): number {
  return format === F32 ? Math.fround(value) : value;
}

export function nextUp(value: number, format: FloatFormat): number {
  if (Number.isNaN(value) || value === Infinity) return value;
  const bits = value === 0 ? 1n : toBits(value, format) + (value > 0 ? 1n : -1n);
  return toNumber(fromBits(bits, format));
}

export function nextDown(value: number, format: FloatFormat): number {
  return -nextUp(-value, format);
}

export function roundToWhole(value: number, mode: RoundingMode): number {
  if (!Number.isFinite(value) || Number.isInteger(value)) return value;
  const rounded = Number(roundToInteger(exactValue(value), mode));
  return rounded === 0 && value < 0 ? -0 : rounded;
}

export type FloatClass = 'Nan' | 'Infinite' | 'Zero' | 'Subnormal' | 'Normal';

export function classify(value: number, format: FloatFormat): FloatClass {
  if (Number.isNaN(value)) return 'Nan';
  if (!Number.isFinite(value)) return 'Infinite';
  if (value === 0) return 'Zero';
  return fieldsOf(value, format).biasedExponent === 0 ? 'Subnormal' : 'Normal';
}
