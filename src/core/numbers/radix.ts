import { abs } from './integer';

/** The radixes that Rust can spell, in the order they are offered. */
export const RUST_RADIXES = [
  { radix: 10, prefix: '', name: 'decimal', group: 3 },
  { radix: 16, prefix: '0x', name: 'hex', group: 4 },
  { radix: 2, prefix: '0b', name: 'binary', group: 4 },
  { radix: 8, prefix: '0o', name: 'octal', group: 3 },
] as const;

export type RustRadix = (typeof RUST_RADIXES)[number];

export function rustRadix(radix: number): RustRadix | undefined {
  return RUST_RADIXES.find((row) => row.radix === radix);
}

export function isRadix(radix: unknown): radix is number {
  return typeof radix === 'number' && Number.isInteger(radix) && radix >= 2 && radix <= 36;
}

export function digitValue(digit: string, radix: number): number | undefined {
  const value = /^[0-9a-zA-Z]$/.test(digit) ? parseInt(digit, 36) : radix;
  return value < radix ? value : undefined;
}

export function parseDigits(digits: string, radix: number): bigint | undefined {
  let total = 0n;
  for (const digit of digits) {
    const value = digitValue(digit, radix);
    if (value === undefined) return undefined;
    total = total * BigInt(radix) + BigInt(value);
  }
  return digits === '' ? undefined : total;
}

export function groupDigits(digits: string, size: number, separator = '_'): string {
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= size) groups.push(digits.slice(Math.max(0, end - size), end));
  return groups.reverse().join(separator);
}

/** Sign, prefix and digits for reading. A radix that Rust cannot spell has no prefix. */
export function showInRadix(value: bigint, radix: number): string {
  const spelling = rustRadix(radix);
  const digits = abs(value).toString(radix);
  const sign = value < 0n ? '-' : '';
  if (!spelling || radix === 10) return sign + digits;
  // Hex of more than one group is filled up to whole bytes.
  const filled = radix === 16 && digits.length > spelling.group && digits.length % 2 === 1 ? '0' + digits : digits;
  return sign + spelling.prefix + (radix === 8 ? digits : groupDigits(filled.toUpperCase(), spelling.group));
}

/** Also groups a decimal of six digits or more, as clippy asks of a literal. */
export function forReading(value: bigint, radix = 10): string {
  const digits = String(abs(value));
  if (radix !== 10 || digits.length < 6) return showInRadix(value, radix);
  return (value < 0n ? '-' : '') + groupDigits(digits, 3);
}
