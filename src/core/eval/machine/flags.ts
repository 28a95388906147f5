// What each release of bitflags makes of some bits.
import { bitPattern, type IntType } from '../../numbers/integer';
import { fieldTypes, shapesOf } from '../items/data-types';
import type { Flag } from '../names/crate';
import { isBefore, type Release, type Releases } from '../names/flags-releases';
import type { Type } from '../types/type';
import { unknown } from './machine';
import { compare, type Value, Variant } from './values';

/** The number in a flags value, which the second version keeps in a struct of its own. */
export function bitsIn(value: Value): bigint {
  return value instanceof Variant ? bitsIn(value.payload) : (value as bigint);
}

export function bitsType(type: Type): Type {
  const [shape] = shapesOf(type) ?? [];
  const [field] = shape ? fieldTypes(type, shape) : [];
  return field ? bitsType(field) : type;
}

export function agreed<Result extends Value>(
  { possible, cause }: Releases,
  compute: (release: Release) => Result,
): Result {
  const [first, ...others] = possible.map(compute) as [Result, ...Result[]];
  if (others.every((other) => compare(first, other, () => undefined) === 0)) return first;
  throw unknown(`this depends on the version of bitflags, and ${cause}`);
}

function union(flags: readonly Flag[]): bigint {
  return flags.reduce((all, { bits }) => all | bits, 0n);
}

function within(bits: bigint, flags: readonly Flag[]): Flag[] {
  return flags.filter((flag) => (bits & flag.bits) === flag.bits);
}

/** Before 2.4, the second version keeps a flag of several bits only as a whole. */
export function truncated(release: Release, bits: bigint, all: bigint, flags: () => readonly Flag[]): bigint {
  return isBefore(release, '2.0.0') || !isBefore(release, '2.4.0') ? bits & all : union(within(bits, flags()));
}

/** `-=`, which for a while dropped the bits that no flag has. */
export function subtracted(release: Release, bits: bigint, other: bigint, flags: () => readonly Flag[]): bigint {
  return bits & (release === '2.3.0' ? union(within(~other, flags())) : ~other);
}

/** The flags that some bits are printed and iterated as, and the bits that are left over. */
export function split(release: Release, bits: bigint, flags: readonly Flag[]): { named: Flag[]; rest: bigint } {
  const set = within(bits, flags).filter(({ name }) => name !== '_');
  const undefinedBits = bits & ~union(flags);
  if (isBefore(release, '2.0.0'))
    return {
      named: set.filter((flag) => flag.bits !== 0n || bits === 0n || isBefore(release, '1.0.3')),
      rest: undefinedBits,
    };
  let rest = bits;
  const named = set.filter((flag) => {
    const isNamed = (isBefore(release, '2.3.3') ? rest : rest & flag.bits) !== 0n;
    rest &= ~flag.bits;
    return isNamed;
  });
  return { named, rest };
}

/** As `{:?}` prints a value of the type `name`. */
export function flagsText(release: Release, name: string, bits: bigint, flags: readonly Flag[], int: IntType): string {
  const { named, rest } = split(release, bits, flags);
  const extra = release === '2.0.0' ? bits & ~union(flags) : rest;
  const parts = [
    ...named.map((flag) => flag.name),
    ...(extra === 0n ? [] : [`0x${bitPattern(extra, int).toString(16)}`]),
  ];
  if (isBefore(release, '2.0.0')) return parts.join(' | ') || '(empty)';
  return `${name}(${bits === 0n ? '0x0' : parts.join(' | ')})`;
}
