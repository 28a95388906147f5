import { Panic } from './machine';
import type { RangeValue } from './values';

/** The start and end that a range picks out of `length` items, or why it cannot. */
export function boundsOf(range: RangeValue, length: number): [number, number] | string {
  const from = (range.from ?? 0n) as bigint;
  const to = range.to === undefined ? BigInt(length) : (range.to as bigint) + (range.inclusive ? 1n : 0n);
  if (from > length) return `range start index ${from} out of range for slice of length ${length}`;
  if (to > length) return `range end index ${range.to as bigint} out of range for slice of length ${length}`;
  return from > to
    ? `slice index starts at ${from} but ends at ${to}`
    : [Number(range.isExhausted ? to : from), Number(to)];
}

export function requireBounds(range: RangeValue, length: number): [number, number] {
  const bounds = boundsOf(range, length);
  if (typeof bounds === 'string') throw new Panic(bounds);
  return bounds;
}

export function requireIndex(index: bigint, length: number): number {
  if (index >= length) throw new Panic(`index out of bounds: the len is ${length} but the index is ${index}`);
  return Number(index);
}
