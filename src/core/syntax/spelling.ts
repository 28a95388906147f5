import { groupDigits, type RustRadix, rustRadix } from '../numbers/radix';
import type { FloatLiteral, IntLiteral } from './literal';

/** How a literal's digits are laid out. */
interface Layout {
  readonly digitCount: number;
  readonly isPadded: boolean;
  /** For each run of underscores, how many digits are to its right. A suffix's separator is at 0. */
  readonly gaps: ReadonlyMap<number, string>;
}

function layoutOf(digits: string): Layout {
  const gaps = new Map<number, string>();
  let count = 0;
  for (const part of digits.match(/_+|[^_]+/g)?.reverse() ?? []) {
    if (part.startsWith('_')) gaps.set(count, part);
    else count += part.length;
  }
  return { digitCount: count, isPadded: count > 1 && /^_*0/.test(digits), gaps };
}

function innerGaps({ gaps, digitCount }: Layout): number[] {
  return [...gaps.keys()].filter((position) => position > 0 && position < digitCount);
}

function withGaps(digits: string, gaps: ReadonlyMap<number, string>): string {
  return [...digits].map((digit, index) => digit + (gaps.get(digits.length - 1 - index) ?? '')).join('');
}

function digitsIn(literal: IntLiteral, magnitude: bigint, radix: number): string {
  const isLower = /[a-f]/.test(literal.digits) && !/[A-F]/.test(literal.digits);
  const digits = magnitude.toString(radix);
  return isLower ? digits : digits.toUpperCase();
}

/** The suffix with the underscores that set it off. */
export function suffixOf({ digits, suffix }: IntLiteral | FloatLiteral): string {
  let end = digits.length;
  while (digits[end - 1] === '_') end--;
  return digits.slice(end) + suffix;
}

/** The same value in another radix. `width` bounds the padding. */
export function inRadix(literal: IntLiteral, { radix, prefix, group }: RustRadix, width = 128): string {
  if (radix === literal.radix) return prefix + literal.digits + literal.suffix;
  const layout = layoutOf(literal.digits);
  const bothBinary = radix !== 10 && literal.radix !== 10;
  const [oldBits, newBits] = [Math.log2(literal.radix), Math.log2(radix)];
  const paddedTo =
    bothBinary && layout.isPadded ? Math.ceil(Math.min(layout.digitCount * oldBits, width) / newBits) : 0;
  const digits = digitsIn(literal, literal.value, radix).padStart(paddedTo, '0');
  const gaps = innerGaps(layout).map((position) => (position * oldBits) / newBits);
  // Groups stay on the same bits where the new digits line up with them; otherwise the radix's usual ones are used.
  const linesUp =
    bothBinary && gaps.every((position, index) => Number.isInteger(position) && position - (gaps[index - 1] ?? 0) > 1);
  const grouped =
    linesUp || gaps.length === 0
      ? withGaps(digits, new Map(gaps.map((position) => [position, '_'])))
      : groupDigits(digits, group);
  return prefix + grouped + suffixOf(literal);
}

/** Another value in the same style. With `mayShrink`, digits that only the old value needed are dropped. */
export function withMagnitude(literal: IntLiteral, magnitude: bigint, mayShrink: boolean): string {
  const layout = layoutOf(literal.digits);
  const inner = innerGaps(layout);
  const keepsWidth = layout.isPadded || (literal.radix !== 10 && (!mayShrink || inner.length > 0));
  let digits = digitsIn(literal, magnitude, literal.radix).padStart(keepsWidth ? layout.digitCount : 0, '0');
  const old = literal.digits.replaceAll('_', '');
  const sameDigit = (digit: string, index: number): string => {
    const before = old.charAt(old.length - digits.length + index);
    return before.toLowerCase() === digit.toLowerCase() ? before : digit;
  };
  digits = [...digits].map(sameDigit).join('');
  const gaps = new Map(layout.gaps);
  const lead = gaps.get(layout.digitCount) ?? '';
  gaps.delete(layout.digitCount);
  const [size] = inner;
  const isRegular =
    size !== undefined &&
    inner.every((position, index) => position === size * (index + 1)) &&
    layout.digitCount <= size * (inner.length + 1);
  if (isRegular)
    for (let position = size * (inner.length + 1); position < digits.length; position += size) gaps.set(position, '_');
  return (rustRadix(literal.radix)?.prefix ?? '') + lead + withGaps(digits, gaps) + literal.suffix;
}

/** Unsigned float text such as `1234.5`, with the old literal's digit groups and exponent letter. */
export function inFloatStyle(literal: FloatLiteral, text: string): string {
  const isGrouped = /^\d+_+\d/.test(literal.digits);
  const grouped = isGrouped ? text.replace(/^\d+/, (digits) => groupDigits(digits, 3)) : text;
  const fractionGroup = /\.(\d+)_\d/.exec(literal.digits)?.[1]?.length;
  const spaced = fractionGroup
    ? grouped.replace(/(?<=\.)\d+/, (digits) => digits.replace(new RegExp(`\\d{${fractionGroup}}(?=\\d)`, 'g'), '$&_'))
    : grouped;
  return literal.digits.includes('E') ? spaced.toUpperCase() : spaced;
}

const BYTE_ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  "'": "\\'",
  '\\': '\\\\',
};

export function byteLiteral(code: number): string {
  const char = String.fromCharCode(code);
  return `b'${BYTE_ESCAPES[char] ?? (/[ -~]/.test(char) ? char : `\\x${code.toString(16).toUpperCase().padStart(2, '0')}`)}'`;
}
