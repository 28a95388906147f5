import { lowMask } from '../../numbers/bits';
import { showInRadix } from '../../numbers/radix';
import type { IntegerInspection } from './view-model';

export interface BitField {
  readonly value: bigint;
  readonly mask: string;
  /** An expression that extracts the field. */
  readonly rust: string;
}

/** Bits `low` to `high` of an inspected integer, both counted from the least significant. */
export function bitField({ bits, isSigned, name, type }: IntegerInspection, low: number, high: number): BitField {
  const ones = lowMask(high - low + 1);
  // A signed `>>` copies the sign bit, so the field is read from the unsigned pattern.
  const source = isSigned || type === 'char' ? `${name} as u${type === 'char' ? '32' : type.slice(1)}` : name;
  const operand = source === name ? name : `(${source})`;
  const shifted = `${operand} >> ${low}`;
  const reachesTop = high === bits.length - 1;
  const rust =
    low === 0
      ? reachesTop
        ? source
        : `${operand} & ${showInRadix(ones, 16)}`
      : reachesTop
        ? shifted
        : `(${shifted}) & ${showInRadix(ones, 16)}`;
  return { value: (BigInt(`0b${bits}`) >> BigInt(low)) & ones, mask: showInRadix(ones << BigInt(low), 16), rust };
}
