import { type Evaluated, nameOf, peelReferences } from '../../eval';
import { type Float, floatFormat } from '../../numbers/float';
import { forReading, showInRadix } from '../../numbers/radix';
import type { Target } from '../target/target';
import { writtenFloat } from '../target/written-number';
import { isUntypedFloat } from '../untyped';
import { floatCells } from './float';
import { setBits } from './integer';
import type { Cell } from './rows';

function integerCells(value: bigint): Cell[] {
  const head = { label: 'dec', text: forReading(value) };
  if (value === 0n || value === 1n) return [head];
  return [
    head,
    { row: 'radixes', label: 'hex', text: showInRadix(value, 16) },
    { row: 'radixes', label: 'oct', text: showInRadix(value, 8), joins: true },
    { row: 'binary', label: 'bin', text: showInRadix(value, 2) },
    // A negative number's set bits run up to the width.
    ...(value > 0n ? [{ row: 'setBits', label: 'set', text: setBits(value) } as const] : []),
  ];
}

/** One of `readingsOf` a number, without the facts that need a type. Nothing for any other value. */
export function untypedCells(target: Target, { value, type, isApproximate }: Evaluated): Cell[] | undefined {
  if (typeof value === 'bigint') return integerCells(value);
  const format = isUntypedFloat(target) && floatFormat(nameOf(peelReferences(type)));
  if (!format) return undefined;
  return floatCells(value as Float, format, writtenFloat(target))
    .map((cell) => (cell.row ? cell : { ...cell, label: `if ${format.name}` }))
    .filter(({ row, label }) => !row || (!isApproximate && (row === 'exact' || label === 'bits')));
}
