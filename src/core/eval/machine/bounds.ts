import { Panic } from './machine';
import { RangeValue } from './values';

type Fault = 'start' | 'end' | 'order';

/** A range's start and end within `length` items, and which of them is at fault. An end that is too far stays as written. */
export function endsOf(range: RangeValue, length: number): { from: bigint; to: bigint; fault?: Fault } {
  const from = (range.from ?? 0n) as bigint;
  const written = (range.to ?? BigInt(length)) as bigint;
  const to = range.inclusive ? written + 1n : written;
  if (from > length) return { from, to, fault: 'start' };
  if (to > length) return { from, to: written, fault: 'end' };
  return from > to ? { from, to, fault: 'order' } : { from: range.isExhausted ? to : from, to };
}

/** The start and end that a range picks out of `length` items, or why it cannot. */
export function boundsOf(range: RangeValue, length: number): [number, number] | string {
  const { from, to, fault } = endsOf(range, length);
  if (!fault) return [Number(from), Number(to)];
  if (fault === 'order') return `slice index starts at ${from} but ends at ${to}`;
  return `range ${fault} index ${fault === 'start' ? from : to} out of range for slice of length ${length}`;
}

export function requireBounds(range: RangeValue, length: number): [number, number] {
  const bounds = boundsOf(range, length);
  if (typeof bounds === 'string') throw new Panic(bounds);
  return bounds;
}

/** For a method that takes any `RangeBounds`. Unlike indexing, it checks the end first. */
export function requireRange(range: RangeValue, length: number): [number, number] {
  requireBounds(new RangeValue(undefined, range.to, range.inclusive), length);
  return requireBounds(range, length);
}

export function requireIndex(index: bigint, length: number): number {
  if (index >= length) throw new Panic(`index out of bounds: the len is ${length} but the index is ${index}`);
  return Number(index);
}
