import {
  classify,
  exactValue,
  F32,
  F64,
  fieldsOf,
  type Float,
  type FloatFormat,
  narrow,
  nextDown,
  nextUp,
  toBits,
  toNumber,
} from '../../numbers/float';
import { debugFloat, exactDecimal } from '../../numbers/float-text';
import { groupDigits } from '../../numbers/radix';
import { type Rational, roughly, subtract } from '../../numbers/rational';
import type { Cell, RowChoice } from './rows';

const SHOWN_DIGITS = 62;

export function hexBits(value: Float, format: FloatFormat): string {
  return (
    '0x' +
    groupDigits(
      toBits(value, format)
        .toString(16)
        .toUpperCase()
        .padStart(format.bits / 4, '0'),
      4,
    )
  );
}

/** Each field of a float in words. */
export function fieldTexts(value: Float, format: FloatFormat): { sign: string; exponent: string; fraction: string } {
  const { negative, biasedExponent, fraction, power } = fieldsOf(value, format);
  const kind = classify(toNumber(value), format);
  const meaning = {
    Normal: `2^${power + format.fractionBits}`,
    Subnormal: `2^${power + format.fractionBits}, subnormal`,
    Zero: 'zero',
    Infinite: 'infinite',
    Nan: 'NaN',
  }[kind];
  return {
    sign: negative ? '1 (−)' : '0 (+)',
    exponent: `${biasedExponent} (${meaning})`,
    fraction: '0x' + fraction.toString(16).toUpperCase(),
  };
}

function narrowing(value: number): string {
  const single = narrow(value, F32);
  const direction = single > value ? 'rounds up' : 'rounds down';
  return `${debugFloat(single, F32)} (${single === value ? 'exact' : direction})`;
}

/** `written` is the exact value of the literal, where the float is one. */
export function floatCells(
  float: Float,
  format: FloatFormat,
  written: Rational | undefined,
  choice: RowChoice = {},
): Cell[] {
  const value = toNumber(float);
  const head: Cell = { label: format.name, text: debugFloat(value, format) };
  // A computed NaN has no bits that can be promised.
  if (Number.isNaN(float)) return [head];
  const { sign, exponent, fraction } = fieldTexts(float, format);
  const bits: Cell = { row: 'fields', label: 'bits', text: hexBits(float, format), joins: true };
  const fields: Cell = { row: 'fields', label: 'sign', text: `${sign}   exponent ${exponent}   fraction ${fraction}` };
  if (!Number.isFinite(value)) return [head, bits, fields];
  const error = written && subtract(exactValue(value), written);
  if ((value === 0 || value === 1) && !error?.numerator) return [head, bits];
  const exact: Cell[] = [{ row: 'exact', label: 'exact', text: exactDecimal(value, SHOWN_DIGITS) }];
  if (error)
    exact.push({
      row: 'exact',
      label: 'error',
      text: error.numerator === 0n ? 'none' : `${roughly(error)} (stored − written)`,
      joins: true,
    });
  const all: Cell[] = [
    head,
    bits,
    ...exact,
    fields,
    { row: 'neighbours', label: 'below', text: debugFloat(nextDown(value, format), format) },
    { row: 'neighbours', label: 'above', text: debugFloat(nextUp(value, format), format), joins: true },
    ...(format === F64 ? [{ row: 'narrowing', label: 'as f32', text: narrowing(value) } as const] : []),
  ];
  // Rounding has no part in a number such as 2.0 or 0.25.
  const isPlain = !error?.numerator && narrow(value, F32) === value && exact[0]?.text === head.text;
  return all.filter(({ row }) => !isPlain || !row || row === 'fields' || choice[row]);
}
