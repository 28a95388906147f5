import { hasStructural } from '../items/traits';
import { boundsOf, requireIndex, requireRange } from '../machine/bounds';
import type { Call } from '../machine/builtin-call';
import { iterate } from '../machine/iter';
import { Panic } from '../machine/machine';
import { moduleOwner, type Owner, type Row, row, rows, typeOwner } from '../machine/row';
import type { Method } from '../machine/row-types';
import {
  type Callable,
  option,
  RangeValue,
  Ref,
  type Sequence,
  Slice,
  sliceOf,
  unit,
  type Value,
  type Variant,
  Windows,
} from '../machine/values';
import { argOf, argsOf, isReference, nameOf, type Type } from '../types/type';

export function sliceOwner(): Owner<Sequence, Slice> {
  return { ...typeOwner('[T]', 'slice'), prepare: (_, receiver) => sliceOf(receiver) };
}

/** How a method hands out parts of a slice. */
export interface Access {
  /** To write into a signature. */
  readonly borrow: '&' | '&mut ';
  /** To write into a name. */
  readonly suffix: '' | '_mut';
  readonly item: (slice: Slice, index: number) => Value;
  readonly part: (slice: Slice) => Slice | Ref;
}

const SHARED: Access = { borrow: '&', suffix: '', item: (slice, index) => slice.at(index), part: (slice) => slice };
const MUTABLE: Access = {
  borrow: '&mut ',
  suffix: '_mut',
  item: (slice, index) => slice.place(index),
  part: (slice) => Ref.window(slice),
};

/** Rows for each method and its `_mut` twin. */
export function bothAccesses(rowsOf: (access: Access) => Row[]): Row[] {
  return [SHARED, MUTABLE].flatMap(rowsOf);
}

function accessors({ borrow, suffix, item, part }: Access): Row[] {
  const owner = sliceOwner();
  const ifAny =
    (pick: (slice: Slice) => Value): Method<[Slice], Variant> =>
    (_, slice) =>
      option(slice.length > 0 ? pick(slice) : undefined);
  return [
    row(
      owner,
      `first${suffix}(${borrow}self) -> Option<${borrow}T>`,
      ifAny((slice) => item(slice, 0)),
    ),
    row(
      owner,
      `last${suffix}(${borrow}self) -> Option<${borrow}T>`,
      ifAny((slice) => item(slice, slice.length - 1)),
    ),
    row(
      owner,
      `split_first${suffix}(${borrow}self) -> Option<(${borrow}T, ${borrow}[T])>`,
      ifAny((slice) => [item(slice, 0), part(slice.part(1))]),
    ),
    row(
      owner,
      `split_last${suffix}(${borrow}self) -> Option<(${borrow}T, ${borrow}[T])>`,
      ifAny((slice) => [item(slice, slice.length - 1), part(slice.part(0, slice.length - 1))]),
    ),
    row(
      owner,
      `get${suffix}(${borrow}self, I) -> Option<${borrow}O> where Self: Index<I, O>`,
      (_, slice: Slice, index: bigint | RangeValue) => {
        if (!(index instanceof RangeValue))
          return option(index < slice.length ? item(slice, Number(index)) : undefined);
        const bounds = boundsOf(index, slice.length);
        return option(typeof bounds === 'string' ? undefined : part(slice.part(...bounds)));
      },
    ),
    row(owner, `iter${suffix}(${borrow}self) -> slice:Iter${suffix && 'Mut'}<T>`, ({ machine }, slice: Slice) =>
      iterate(machine, part(slice)),
    ),
  ];
}

function clones(call: Call, items: readonly Value[], name = 'T'): Value[] {
  return items.map((item) => call.machine.store(call.clone(item, name)));
}

function rewriting<Args extends Value[]>(
  change: (call: Call, items: Value[], ...args: Args) => Value[],
): Method<[Slice, ...Args], Value[]> {
  return (call, slice, ...args) => {
    call.machine.charge(slice.length >> 2);
    slice.write(change(call, slice.toArray(), ...args));
    return unit;
  };
}

function rotated(items: Value[], by: bigint, isLeft: boolean): Value[] {
  if (by > items.length) throw new Panic(`assertion failed: ${isLeft ? 'mid' : 'k'} <= self.len()`);
  const cut = isLeft ? Number(by) : items.length - Number(by);
  return items.slice(cut).concat(items.slice(0, cut));
}

/** Whether std knows that a clone is a plain copy. Of the generic types it knows that only for a few. */
function isTriviallyCloned(type: Type): boolean {
  if (nameOf(type) === 'array') return isTriviallyCloned(argOf(type));
  if (nameOf(type) === 'tuple' || nameOf(type) === 'Option') return argsOf(type).every(isTriviallyCloned);
  return isReference(type) || (argsOf(type).length === 0 && hasStructural('Copy', type) === true);
}

function copying(isCopy: (item: Type) => boolean): Method<[Slice, Sequence], Value[]> {
  return rewriting((call, items, source: Sequence) => {
    const copied = sliceOf(source).toArray();
    if (copied.length === items.length) return copied.map((item) => call.clone(item));
    throw new Panic(
      isCopy(call.parameter('T'))
        ? `copy_from_slice: source slice length (${copied.length}) does not match destination slice length (${items.length})`
        : 'destination and source slices have different lengths',
    );
  });
}

function hasAffix(call: Call, slice: Slice, affix: Value, atEnd: boolean): Slice | undefined {
  const { length } = sliceOf(affix);
  const cut = atEnd ? slice.length - length : length;
  if (length > slice.length) return undefined;
  const [own, rest] = atEnd ? [slice.part(cut), slice.part(0, cut)] : [slice.part(0, cut), slice.part(cut)];
  return call.machine.compare(own, affix) === 0 ? rest : undefined;
}

function joined(call: Call, slice: Slice, between?: Value): Value {
  const { machine } = call;
  const isText = call.type('O').name === 'String';
  const separator = isText || between === undefined ? between : [between];
  const parts = slice
    .toArray()
    .flatMap((part, index) => (index > 0 && separator !== undefined ? [separator, part] : [part]));
  if (isText) return parts.map((part) => machine.text(part as string)).join('');
  return parts.flatMap((part) => machine.store(machine.copy(sliceOf(part))) as Value[]);
}

export function sliceRows(): Row[] {
  return [
    ...bothAccesses(accessors),
    ...rows(sliceOwner(), {
      'len(&self) -> usize': (_, slice: Slice) => BigInt(slice.length),
      'is_empty(&self) -> bool': (_, slice: Slice) => slice.length === 0,
      'contains(&self, &T) -> bool where T: PartialEq': ({ machine }, slice: Slice, wanted: Value) => {
        machine.charge(slice.length);
        return slice.toArray().some((item) => machine.compare(item, wanted) === 0);
      },
      'starts_with(&self, &[T]) -> bool where T: PartialEq': (call, slice: Slice, affix: Value) =>
        hasAffix(call, slice, affix, false) !== undefined,
      'ends_with(&self, &[T]) -> bool where T: PartialEq': (call, slice: Slice, affix: Value) =>
        hasAffix(call, slice, affix, true) !== undefined,
      'strip_prefix(&self, &[T]) -> Option<&[T]> where T: PartialEq': (call, slice: Slice, affix: Value) =>
        option(hasAffix(call, slice, affix, false)),
      'strip_suffix(&self, &[T]) -> Option<&[T]> where T: PartialEq': (call, slice: Slice, affix: Value) =>
        option(hasAffix(call, slice, affix, true)),
      'to_vec(&self) -> Vec<T> where T: Clone': (call, slice: Slice) => clones(call, slice.toArray()),
      'to_owned(&self) -> Vec<T> where T: Clone': (call, slice: Slice) => clones(call, slice.toArray()),
      'repeat(&self, usize) -> Vec<T> where T: Copy': (call, slice: Slice, times: bigint) =>
        Array.from({ length: call.machine.allocate(times * BigInt(slice.length)) }, (_, index) =>
          call.clone(slice.at(index % slice.length)),
        ),
      'concat(&self) -> O where T: Concat<O>': joined,
      'join(&self, S) -> O where T: Concat<O>, O: Join<S>': joined,
      'swap(&mut self, usize, usize)': (_, slice: Slice, first: bigint, second: bigint) => {
        const [a, b] = [requireIndex(first, slice.length), requireIndex(second, slice.length)];
        const both = slice instanceof Windows ? new Windows([slice.at(a), slice.at(b)], 0, 2) : undefined;
        if (both) both.write([slice.at(b), slice.at(a)]);
        else [slice.place(a).value, slice.place(b).value] = [slice.at(b), slice.at(a)];
        return unit;
      },
      'reverse(&mut self)': rewriting((_, items) => items.reverse()),
      'rotate_left(&mut self, usize)': rewriting((_, items, by: bigint) => rotated(items, by, true)),
      'rotate_right(&mut self, usize)': rewriting((_, items, by: bigint) => rotated(items, by, false)),
      'fill(&mut self, T) where T: Clone': rewriting((call, items, value: Value) => items.map(() => call.clone(value))),
      'copy_from_slice(&mut self, &[T]) where T: Copy': copying(() => true),
      'clone_from_slice(&mut self, &[T]) where T: Clone': copying(isTriviallyCloned),
      'copy_within(&mut self, R, usize) where Self: Index<R, [T]>, T: Copy': rewriting(
        (call, items, range: RangeValue, to: bigint) => {
          const [from, end] = requireRange(range, items.length);
          if (to > items.length - (end - from)) throw new Panic('dest is out of bounds');
          return items.copyWithin(Number(to), from, end).map((item) => call.clone(item));
        },
      ),
    }),
    ...rows(
      { ...typeOwner('[T; N]', 'array'), prepare: (_, receiver) => sliceOf(receiver) },
      {
        *'map(self, fn(T) -> U) -> [U; N]'({ machine }, slice: Slice, change: Callable) {
          const mapped: Value[] = [];
          for (const item of slice.toArray()) mapped.push(machine.store(yield* change.call(item)));
          return mapped;
        },
        'as_slice(&self) -> &[T]': (_, slice: Slice) => slice,
        'as_mut_slice(&mut self) -> &mut [T]': (_, slice: Slice) => Ref.window(slice),
        'each_ref(&self) -> [&T; N]': (_, slice: Slice) => slice.toArray(),
      },
    ),
    ...rows(moduleOwner('array'), {
      *'from_fn<T, N, F>(F) -> [T; N] where F = fn(usize) -> T, N: Known'(call, make: Callable) {
        const items: Value[] = [];
        for (let index = 0; index < call.length; index++)
          items.push(call.machine.store(yield* make.call(BigInt(index))));
        return items;
      },
      'repeat<T, N>(T) -> [T; N] where T: Clone, N: Known': (call, item: Value) =>
        clones(call, Array<Value>(call.machine.allocate(call.length)).fill(item)),
    }),
    ...rows(moduleOwner('slice'), { 'from_ref<T>(&T) -> &[T]': (_, item: Value) => new Slice([item], 0, 1) }),
  ];
}
