import { type Float, type FloatFormat, toNumber } from '../../numbers/float';
import { debugFloat, displayFloat, exponentFloat, exponentInteger, fixedFloat } from '../../numbers/float-text';
import { bitPattern, type IntType } from '../../numbers/integer';
import type { Format } from '../../syntax/format-string';
import type { Type } from '../types/type';
import type { Machine } from './machine';

const RADIXES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16 };

function padded(text: string, { width = 0, fill = ' ', align }: Format, usual: '<' | '>'): string {
  const missing = width && Math.max(0, width - [...text].length);
  const before = { '<': 0, '^': missing >> 1 }[align ?? usual] ?? missing;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}

/** As `Formatter::pad` writes it: the precision cuts it short. */
export function formatText(text: string, format: Format): string {
  return padded(format.precision === undefined ? text : [...text].slice(0, format.precision).join(''), format, '<');
}

/** Zeros go after the sign and the radix, whatever the fill and alignment. */
function paddedNumber(text: string, format: Format, radix = ''): string {
  const plus = format.hasPlus && text !== 'NaN' ? '+' : '';
  const [head, digits] = text.startsWith('-') ? ['-', text.slice(1)] : [plus + radix, text];
  if (format.padsWithZeros) return head + digits.padStart((format.width ?? 0) - head.length, '0');
  return padded(head + digits, format, '>');
}

export function formatInteger(machine: Machine, value: bigint, type: Type, format: Format): string {
  const letter = format.trait.charAt(0);
  const radix = RADIXES[letter];
  if (letter === 'e' || letter === 'E')
    return paddedNumber(exponentInteger(value, format.precision).replace('e', letter), format);
  if (!radix) return paddedNumber(String(value), format);
  const digits = (value < 0n ? bitPattern(value, machine.int(type) as IntType) : value).toString(radix);
  const prefix = format.isAlternate ? `0${letter.toLowerCase()}` : '';
  return paddedNumber(letter === 'X' ? digits.toUpperCase() : digits, format, prefix);
}

export function formatFloat(value: Float, type: FloatFormat, format: Format): string {
  const { trait, precision } = format;
  const number = toNumber(value);
  if (trait === 'e' || trait === 'E')
    return paddedNumber(exponentFloat(number, type, precision).replace('e', trait), format);
  if (precision !== undefined) return paddedNumber(fixedFloat(number, precision), format);
  return paddedNumber((trait === '' ? displayFloat : debugFloat)(number, type), format);
}
