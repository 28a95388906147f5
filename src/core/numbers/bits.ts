import { bitLength } from './integer';

/** These work on unbounded two's complement; the caller checks that the result fits its type. */
export function insertBit(value: bigint, position: number, bit: 0 | 1): bigint {
  const at = BigInt(position);
  return ((value >> at) << (at + 1n)) | (BigInt(bit) << at) | (value & lowMask(position));
}

export function removeBit(value: bigint, position: number): bigint {
  const at = BigInt(position);
  return ((value >> (at + 1n)) << at) | (value & lowMask(position));
}

export function lowMask(count: number): bigint {
  return (1n << BigInt(count)) - 1n;
}

export function countOnes(pattern: bigint): number {
  return pattern.toString(2).replaceAll('0', '').length;
}

export function trailingZeros(pattern: bigint, width: number): number {
  return pattern === 0n ? width : bitLength(pattern & -pattern) - 1;
}

export function binaryDigits(pattern: bigint, width: number): string {
  return pattern.toString(2).padStart(width, '0');
}

/** Runs of set bits as `[low, high]`, lowest first. */
export function setRuns(pattern: bigint): [number, number][] {
  const lowestFirst = [...pattern.toString(2)].reverse().join('');
  return [...lowestFirst.matchAll(/1+/g)].map((run) => [run.index, run.index + run[0].length - 1]);
}
