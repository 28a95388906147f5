import { exactValue, fieldsOf, type FloatFormat, isNegative, narrow } from './float';
import { abs } from './integer';
import { fixedPoint, type Rational, roundToInteger, scale, whole } from './rational';

/** The number `d.ddd × 10^exponent`. */
interface Scientific {
  readonly digits: string;
  readonly exponent: number;
}

function scientific(units: bigint, power: number): Scientific {
  const text = String(units);
  let end = text.length;
  while (end > 1 && text[end - 1] === '0') end--;
  return { digits: text.slice(0, end), exponent: power + text.length - 1 };
}

/** The fewest digits that read back as this float; the nearer of two, and the upper on a tie, as Rust prints. */
function shortest(magnitude: number, format: FloatFormat): Scientific {
  const { significand, power, fraction, biasedExponent } = fieldsOf(magnitude, format);
  const quarter = scale(whole(1n), 2n, power - 2);
  const gapBelow = fraction === 0n && biasedExponent > 0 ? 1n : 2n;
  const slack = significand % 2n === 0n ? 1n : 0n;
  for (let place = Math.floor(Math.log10(magnitude)) + 1; ; place--) {
    const { numerator: unit, denominator } = scale(quarter, 10n, -place);
    const scaled = 4n * significand * unit;
    const below = scaled % denominator;
    const above = denominator - below;
    const downReadsBack = below < gapBelow * unit + slack;
    const upReadsBack = above < 2n * unit + slack;
    if (!downReadsBack && !upReadsBack) continue;
    const goesUp = upReadsBack && (!downReadsBack || above <= below);
    return scientific(scaled / denominator + (goesUp ? 1n : 0n), place);
  }
}

function positional({ digits, exponent }: Scientific): string {
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  const padded = digits.padEnd(exponent + 2, '0');
  return `${padded.slice(0, exponent + 1)}.${padded.slice(exponent + 1)}`;
}

function exponential({ digits, exponent }: Scientific): string {
  return `${digits.slice(0, 1)}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${exponent}`;
}

function signed(value: number, finite: (magnitude: number) => string, zero = '0.0'): string {
  if (Number.isNaN(value)) return 'NaN';
  if (isNegative(value)) return '-' + signed(-value, finite, zero);
  if (value === Infinity) return 'inf';
  return value === 0 ? zero : finite(value);
}

/** As `{:?}` prints it. */
export function debugFloat(value: number, format: FloatFormat): string {
  return signed(value, (magnitude) => {
    const isPlain = magnitude >= narrow(1e-4, format) && magnitude < narrow(1e16, format);
    return (isPlain ? positional : exponential)(shortest(magnitude, format));
  });
}

/** As `{}` prints it. */
export function displayFloat(value: number, format: FloatFormat): string {
  return signed(value, (magnitude) => positional(shortest(magnitude, format))).replace(/\.0$/, '');
}

/** As `{:.N}` prints it. */
export function fixedFloat(value: number, decimals: number): string {
  const rounded = (magnitude: number): bigint =>
    roundToInteger(scale(exactValue(magnitude), 10n, decimals), 'nearest-even');
  return signed(value, (magnitude) => fixedPoint(rounded(magnitude), decimals), fixedPoint(0n, decimals));
}

/** `units × 10^power` with an exponent, and with every digit unless `decimals` says how many. */
function withExponent(units: bigint, power: number, decimals?: number): string {
  if (decimals === undefined) return exponential(scientific(units, power));
  const excess = Math.max(0, String(units).length - 1 - decimals);
  const { digits, exponent } = scientific(
    roundToInteger(scale(whole(units), 10n, -excess), 'nearest-even'),
    power + excess,
  );
  return exponential({ digits: digits.padEnd(decimals + 1, '0'), exponent });
}

/** As `{:e}` and `{:.Ne}` print it. */
export function exponentInteger(value: bigint, decimals?: number): string {
  return (value < 0n ? '-' : '') + withExponent(abs(value), 0, decimals);
}

/** As `{:e}` and `{:.Ne}` print it. */
export function exponentFloat(value: number, format: FloatFormat, decimals?: number): string {
  const finite = (magnitude: number): string =>
    decimals === undefined
      ? exponential(shortest(magnitude, format))
      : withExponent(...decimalUnits(magnitude), decimals);
  return signed(value, finite, withExponent(0n, 0, decimals));
}

function decimalUnits(magnitude: number): [units: bigint, power: number] {
  const exact = exactValue(magnitude);
  const places = exact.denominator.toString(2).length - 1;
  return [roundToInteger(scale(exact, 10n, places), 'down'), -places];
}

/** Every digit of the stored value, or the first `mostDigits` and an ellipsis. */
export function exactDecimal(value: number, mostDigits = Infinity): string {
  return signed(value, (magnitude) => {
    const all = scientific(...decimalUnits(magnitude));
    const digits = all.digits.length > mostDigits ? all.digits.slice(0, mostDigits) + '…' : all.digits;
    const isPlain = all.exponent >= -7 && all.exponent < Math.min(mostDigits - 1, 40);
    return (isPlain ? positional : exponential)({ digits, exponent: all.exponent });
  });
}

/** Reads unsigned `12.5e-3`, without underscores. */
export function parseDecimal(text: string): Rational | undefined {
  const parts = /^(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
  if (!parts) return undefined;
  const [, integer = '', fraction = '', exponent = '0'] = parts;
  const digits = integer + fraction;
  if (digits === '') return undefined;
  // Beyond this reach every format has overflowed or is zero, so a larger power would only cost time.
  const reach = digits.length + 1200;
  return scale(whole(BigInt(digits)), 10n, Math.max(-reach, Math.min(reach, Number(exponent))) - fraction.length);
}
