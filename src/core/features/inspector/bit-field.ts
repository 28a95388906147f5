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
  const unsigned = type === 'char' ? 'u32' : `u${type?.slice(1) ?? ''}`;
  const source = isSigned || type === 'char' ? `${name} as ${unsigned}` : name;
  const grouped = (text: string): string => (text === name ? text : `(${text})`);
  const shifted = low === 0 ? source : `${grouped(source)} >> ${low}`;
  const rust = type && high === bits.length - 1 ? shifted : `${grouped(shifted)} & ${showInRadix(ones, 16)}`;
  return { value: (BigInt(`0b${bits}`) >> BigInt(low)) & ones, mask: showInRadix(ones << BigInt(low), 16), rust };
}
