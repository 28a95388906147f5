import { isA, isPointer, type Type } from '../types/type';
import { quotedBytes } from './text';
import type { Variant } from './values';

function durationText(nanos: bigint): string {
  const [digits, unit] = (
    [
      [9, 's'],
      [6, 'ms'],
      [3, 'µs'],
    ] as const
  ).find(([each]) => nanos >= 10n ** BigInt(each)) ?? [0, 'ns'];
  const scale = 10n ** BigInt(digits);
  const fraction = String(nanos % scale)
    .padStart(digits, '0')
    .replace(/0+$/, '');
  return `${nanos / scale}${fraction && `.${fraction}`}${unit}`;
}

/** `{:?}` of a raw pointer, or of one of std's types that is held as a number or as bytes. */
export function stdText({ shape, payload }: Variant, type: Type): string | undefined {
  const path = shape.decl?.stdPath;
  if (isA(path, 'cString')) return quotedBytes(payload as bigint[]);
  if (typeof payload === 'object') return undefined;
  if (isPointer(type)) return `0x${payload.toString(16)}`;
  if (path === 'time::Duration') return durationText(payload as bigint);
  return isA(path, 'numberWrapper') || isA(path, 'atomic') ? String(payload) : undefined;
}
