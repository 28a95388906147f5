import { floatFormat } from '../../numbers/float';
import { fits, INT_NAMES, intType } from '../../numbers/integer';
import type { Platform } from '../../project/platform';

// The types of loose arithmetic, by name. `''` is anything but a number.

export const INTEGER = '{integer}';
export const FLOAT = '{float}';
/** An integer that gets no type at all, for `exact-integer.ts`. */
export const UNBOUNDED = '{unbounded}';

/** Tried in turn for integers that nothing gives a type. */
export const WIDENING = ['i32', 'u32', 'i64', 'u64', 'i128', 'u128'];

const FALLBACKS = new Map([
  [INTEGER, 'i32'],
  [FLOAT, 'f64'],
]);

export function isFloatType(type: string): boolean {
  return type === FLOAT || floatFormat(type) !== undefined;
}

export function isUntyped(type: string): boolean {
  return FALLBACKS.has(type);
}

export function concrete(type: string): string {
  return FALLBACKS.get(type) ?? type;
}

/** The narrowest type that holds the values of both. */
export function joined(first: string, second: string, platform: Platform): string {
  const both = [first, second];
  if (both.includes('')) return '';
  if (both.some(isFloatType)) return ['f64', 'f32'].find((name) => both.includes(name)) ?? FLOAT;
  const ints = both.flatMap((name) => intType(name, platform) ?? []);
  const holdsAll = (name: string): boolean => {
    const type = intType(name, platform);
    return type !== undefined && ints.every(({ min, max }) => fits(min, type) && fits(max, type));
  };
  return ints.length === 0 ? INTEGER : ([...both, ...INT_NAMES].find(holdsAll) ?? 'i128');
}
