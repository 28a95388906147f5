import { type Evaluated, nameOf, peelReferences } from '../../eval';
import { type Float, floatFormat } from '../../numbers/float';
import type { Target } from '../selection/target';
import { writtenFloat } from '../selection/written-number';
import { isUntypedFloat } from '../untyped';
import { floatCells } from './float';
import type { Cell } from './rows';

/** One of `readingsOf` a float whose width is not known, without the facts that need it. Nothing for any other value. */
export function untypedCells(target: Target, { value, type, isApproximate }: Evaluated): Cell[] | undefined {
  const format = isUntypedFloat(target) && floatFormat(nameOf(peelReferences(type)));
  if (!format) return undefined;
  return floatCells(value as Float, format, writtenFloat(target))
    .map((cell) => (cell.row ? cell : { ...cell, label: `if ${format.name}` }))
    .filter(({ row, label }) => !row || (!isApproximate && (row === 'exact' || label === 'bits')));
}
