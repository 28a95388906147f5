import { abs } from './integer';

/** An exact number. The denominator is positive; the fraction need not be reduced. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const ROUNDING_MODES = ['nearest-even', 'nearest-away', 'up', 'down', 'toward-zero'] as const;
export type RoundingMode = (typeof ROUNDING_MODES)[number];
export type Direction = 'exact' | 'up' | 'down';

export function whole(numerator: bigint): Rational {
  return { numerator, denominator: 1n };
}

/** `value × base^exponent` */
export function scale(value: Rational, base: bigint, exponent: number): Rational {
  const factor = base ** BigInt(Math.abs(exponent));
  return exponent >= 0
    ? { numerator: value.numerator * factor, denominator: value.denominator }
    : { numerator: value.numerator, denominator: value.denominator * factor };
}

export function add(a: Rational, b: Rational): Rational {
  return {
    numerator: a.numerator * b.denominator + b.numerator * a.denominator,
    denominator: a.denominator * b.denominator,
  };
}

export function negate(value: Rational): Rational {
  return { numerator: -value.numerator, denominator: value.denominator };
}

export function subtract(a: Rational, b: Rational): Rational {
  return add(a, negate(b));
}

export function multiply(a: Rational, b: Rational): Rational {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

/** Which way a value moved in becoming `result`. */
export function directionOf(original: Rational, result: Rational): Direction {
  const { numerator } = subtract(result, original);
  if (numerator === 0n) return 'exact';
  return numerator > 0n ? 'up' : 'down';
}

/** The one rounding routine: floats, decimals and integers all scale and come here. */
export function roundToInteger({ numerator, denominator }: Rational, mode: RoundingMode): bigint {
  const truncated = numerator / denominator;
  const twiceRest = 2n * abs(numerator % denominator);
  if (twiceRest === 0n) return truncated;
  const negative = numerator < 0n;
  const movesAway = {
    'nearest-even': twiceRest > denominator || (twiceRest === denominator && truncated % 2n !== 0n),
    'nearest-away': twiceRest >= denominator,
    up: !negative,
    down: negative,
    'toward-zero': false,
  }[mode];
  return movesAway ? truncated + (negative ? -1n : 1n) : truncated;
}

/** `units / 10^decimals`, written out with exactly that many decimals. */
export function fixedPoint(units: bigint, decimals: number): string {
  const digits = String(abs(units)).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  return (units < 0n ? '-' : '') + digits.slice(0, point) + (decimals > 0 ? '.' + digits.slice(point) : '');
}

/** Three significant digits with a sign, for showing an error of any size. */
export function roughly(value: Rational): string {
  if (value.numerator === 0n) return '0';
  const shift = 6 - String(abs(value.numerator)).length + String(value.denominator).length;
  const leading = Number(roundToInteger(scale(value, 10n, shift), 'toward-zero'));
  const [digits, exponent] = leading.toExponential(2).split('e');
  const power = Number(exponent) - shift;
  const text = power >= -3 && power < 6 ? String(Number(`${digits}e${power}`)) : `${Number(digits)}e${power}`;
  return leading > 0 ? '+' + text : text;
}
