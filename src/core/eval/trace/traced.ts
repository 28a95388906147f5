import { type Bits, type InputKind, inputsOf } from '../../numbers/known-bits';
import type { Binding, Pattern } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';

// What the tracer knows of a value of any type.

/** A value of which only a name is known. Its parts are named after it. */
export interface Named {
  readonly name: string;
  /** Equal keys are equal values. */
  readonly key: string;
  readonly kind: InputKind;
  /** It is a slice of what it names, from this item on. */
  readonly offset?: number;
}

/** The bits of a number, a name, or the parts of an array, tuple or struct. */
export type Traced = Bits | Named | ReadonlyMap<string, Traced>;

export function isBits(value: Traced | undefined): value is Bits {
  return Array.isArray(value);
}

export function isNamed(value: Traced): value is Named {
  return 'key' in value;
}

export function listOf(items: readonly Traced[]): Traced {
  return new Map(items.map((item, index) => [String(index), item]));
}

export function extended({ name, key, kind }: Named, suffix: string): Named {
  const isTight = /^[\w.:]+$/.test(name.replace(/\(.*\)|\[.*\]/g, ''));
  return { name: (isTight ? name : `(${name})`) + suffix, key: key + suffix, kind };
}

export function fieldOf(whole: Traced, field: string): Traced | undefined {
  if (isBits(whole)) return undefined;
  return isNamed(whole) ? extended(whole, `.${field}`) : whole.get(field);
}

export function itemAt(whole: Traced, index: number): Traced | undefined {
  return isNamed(whole) ? extended(whole, `[${index + (whole.offset ?? 0)}]`) : fieldOf(whole, String(index));
}

export function sliceFrom(whole: Traced, start: number): Traced | undefined {
  if (isBits(whole)) return undefined;
  return isNamed(whole) ? { ...whole, offset: start + (whole.offset ?? 0) } : listOf([...whole.values()].slice(start));
}

export function kindsIn(value: Traced): InputKind[] {
  if (isBits(value)) return inputsOf(value).map(({ kind }) => kind);
  return isNamed(value) ? [value.kind] : [...value.values()].flatMap(kindsIn);
}

/** The part of a value that a pattern gives to one of its names. */
export function boundPart(pattern: Pattern, binding: Binding, value: Traced | undefined): Traced | undefined {
  if (!value || pattern === binding) return value;
  if (pattern.kind === 'referencePattern') return boundPart(pattern.inner, binding, value);
  if (pattern.kind !== 'slicePattern' && (pattern.kind !== 'tuplePattern' || pattern.path)) return undefined;
  const index = pattern.items.findIndex((item) => findAll(item, (node) => node === binding).length > 0);
  const hasRest = (item: Pattern): boolean => (item.kind === 'binding' ? (item.inner ?? item) : item).kind === 'rest';
  const item = pattern.items[index];
  if (!item || pattern.items.slice(0, index + 1).some(hasRest)) return undefined;
  return boundPart(
    item,
    binding,
    pattern.kind === 'slicePattern' ? itemAt(value, index) : fieldOf(value, String(index)),
  );
}
