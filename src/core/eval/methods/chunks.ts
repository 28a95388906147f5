import type { Call } from '../machine/builtin-call';
import { indexed, type Iter } from '../machine/iter';
import { Panic, unknown } from '../machine/machine';
import { type Implementation, type Row, rows, type Table } from '../machine/row';
import { option, type Slice, sliceOf, type Value, Windows } from '../machine/values';
import { nameOf } from '../types/type';
import { type Access, bothAccesses, sliceOwner } from './slice';

function requireSize(size: bigint | number, noun: string): number {
  if (Number(size) === 0) throw new Panic(`${noun} size must be non-zero`);
  return Number(size);
}

function chunking(part: Access['part'], fromEnd: boolean, isExact: boolean): Implementation {
  return ({ machine }, slice: Slice, wanted: bigint) => {
    const size = requireSize(wanted, 'chunk');
    const { length } = slice;
    const count = (isExact ? Math.floor : Math.ceil)(length / size);
    const between = (near: number, far: number): Slice =>
      fromEnd ? slice.part(length - far, length - near) : slice.part(near, far);
    const remainder = isExact ? between(count * size, length) : undefined;
    return indexed(
      machine,
      count,
      (index) => part(between(index * size, Math.min((index + 1) * size, length))),
      remainder,
    );
  };
}

function windows({ machine }: Call, slice: Slice, wanted: bigint | number): Iter {
  const size = requireSize(wanted, 'window');
  return indexed(machine, Math.max(0, slice.length - size + 1), (index) => slice.part(index, index + size));
}

function arrays(part: Access['part'], fromEnd: boolean): Implementation {
  return (call, slice: Slice) => {
    const size = requireSize(call.length, 'chunk');
    const spare = slice.length % size;
    const start = fromEnd ? spare : 0;
    const length = call.machine.allocate(Math.floor(slice.length / size));
    const whole = new Windows(
      Array.from({ length }, (_, index) => slice.part(start + index * size, start + (index + 1) * size)),
      0,
      length,
    );
    return (fromEnd ? [slice.part(0, spare), whole] : [whole, slice.part(slice.length - spare)]).map(part);
  };
}

function peeling({ borrow, suffix, part }: Access): Table {
  const [array, rest] = [`${borrow}[T; N]`, `${borrow}[T]`];
  const halves = (slice: Slice, at: number): Value[] | undefined =>
    at < 0 || at > slice.length ? undefined : [part(slice.part(0, at)), part(slice.part(at))];
  const chunked = (name: string, type: string, fromEnd: boolean, isExact: boolean): Table => ({
    [`${name}${suffix}(${borrow}self, usize) -> ${type}${suffix && 'Mut'}<T>`]: chunking(part, fromEnd, isExact),
  });
  return {
    [`as_chunks${suffix}<N>(${borrow}self) -> (${borrow}[[T; N]], ${rest}) where N: Known`]: arrays(part, false),
    [`as_rchunks${suffix}<N>(${borrow}self) -> (${rest}, ${borrow}[[T; N]]) where N: Known`]: arrays(part, true),
    ...chunked('chunks', 'Chunks', false, false),
    ...chunked('chunks_exact', 'ChunksExact', false, true),
    ...chunked('rchunks', 'RChunks', true, false),
    ...chunked('rchunks_exact', 'RChunksExact', true, true),
    [`first_chunk${suffix}<N>(${borrow}self) -> Option<${array}> where N: Known`]: (call, slice: Slice) =>
      option(halves(slice, call.length)?.[0]),
    [`last_chunk${suffix}<N>(${borrow}self) -> Option<${array}> where N: Known`]: (call, slice: Slice) =>
      option(halves(slice, slice.length - call.length)?.[1]),
    [`split_first_chunk${suffix}<N>(${borrow}self) -> Option<(${array}, ${rest})> where N: Known`]: (
      call,
      slice: Slice,
    ) => option(halves(slice, call.length)),
    [`split_last_chunk${suffix}<N>(${borrow}self) -> Option<(${rest}, ${array})> where N: Known`]: (
      call,
      slice: Slice,
    ) => option(halves(slice, slice.length - call.length)),
    [`as${suffix}_array<N>(${borrow}self) -> Option<${array}> where N: Known`]: (call, slice: Slice) =>
      option(slice.length === call.length ? part(slice) : undefined),
    [`split_at${suffix}_checked(${borrow}self, usize) -> Option<(${rest}, ${rest})>`]: (_, slice: Slice, at: bigint) =>
      option(halves(slice, Number(at))),
    [`split_at${suffix}(${borrow}self, usize) -> (${rest}, ${rest})`]: (_, slice: Slice, at: bigint) => {
      const both = halves(slice, Number(at));
      if (!both) throw new Panic('mid > len');
      return both;
    },
  };
}

export function chunkRows(): Row[] {
  return [
    ...rows(sliceOwner(), {
      ...bothAccesses(peeling),
      'windows(&self, usize) -> Windows<T>': windows,
      'array_windows<N>(&self) -> ArrayWindows<T, N> where N: Known': (call, slice: Slice) =>
        windows(call, slice, call.length),
      'as_flattened(&self) -> &[U] where T = [U; N]': (call, slice: Slice) => {
        call.machine.allocate(slice.length * call.length);
        return slice.toArray().flatMap((row) => sliceOf(row).toArray());
      },
    }),
    ...rows(
      { title: '`ChunksExact` and `RChunksExact`', accepts: (self) => /^R?ChunksExact$/.test(nameOf(self)) },
      {
        'remainder(&self) -> Item': (_, iterator: Iter) => {
          if (!iterator.parts.remainder) throw unknown('the remainder is not known');
          return iterator.parts.remainder;
        },
      },
    ),
  ];
}
