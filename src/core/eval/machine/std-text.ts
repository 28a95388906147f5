import { isA, isPointer, type Type } from '../types/type';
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

/** `{:?}` of a raw pointer, or of one of std's types that is held as a number. */
export function stdText({ shape, payload }: Variant, type: Type): string | undefined {
  if (typeof payload !== 'bigint') return undefined;
  if (isPointer(type)) return `0x${payload.toString(16)}`;
  if (!isA(shape.decl?.stdPath, 'numberWrapper')) return undefined;
  return shape.name === 'Duration' ? durationText(payload) : String(payload);
}
