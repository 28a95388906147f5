import type { Call } from '../machine/builtin-call';
import { indexed, type Iter } from '../machine/iter';
import { Panic, unknown } from '../machine/machine';
import { type Owner, type Row, row, rows } from '../machine/row';
import type { Method } from '../machine/row-types';
import { option, type Ref, type Slice, sliceOf, Windows } from '../machine/values';
import { isA } from '../types/type';
import { type Access, bothAccesses, sliceOwner } from './slice';

/** Two parts of a slice, both shared or both mutable. */
type Halves = [Slice, Slice] | [Ref, Ref];

function requireSize(size: bigint | number, noun: string): number {
  if (Number(size) === 0) throw new Panic(`${noun} size must be non-zero`);
  return Number(size);
}

function chunking(part: Access['part'], fromEnd: boolean, isExact: boolean): Method<[Slice, bigint], Iter> {
  return ({ machine }, slice, wanted) => {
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

function arrays(part: Access['part'], fromEnd: boolean): Method<[Slice], Halves> {
  return (call, slice) => {
    const size = requireSize(call.length, 'chunk');
    const spare = slice.length % size;
    const start = fromEnd ? spare : 0;
    const length = call.machine.allocate(Math.floor(slice.length / size));
    const whole = new Windows(
      Array.from({ length }, (_, index) => slice.part(start + index * size, start + (index + 1) * size)),
      0,
      length,
    );
    return (fromEnd ? [slice.part(0, spare), whole] : [whole, slice.part(slice.length - spare)]).map(part) as Halves;
  };
}

function peeling({ borrow, suffix, part }: Access): Row[] {
  const owner = sliceOwner();
  const [array, rest] = [`${borrow}[T; N]`, `${borrow}[T]`] as const;
  const halves = (slice: Slice, at: number): Halves | undefined =>
    at < 0 || at > slice.length ? undefined : ([slice.part(0, at), slice.part(at)].map(part) as Halves);
  const chunked = (name: string, type: `${'' | 'R'}Chunks${'' | 'Exact'}`, fromEnd: boolean, isExact: boolean): Row =>
    row(
      owner,
      `${name}${suffix}(${borrow}self, usize) -> ${type}${suffix && 'Mut'}<T>`,
      chunking(part, fromEnd, isExact),
    );
  return [
    row(
      owner,
      `as_chunks${suffix}<N>(${borrow}self) -> (${borrow}[[T; N]], ${rest}) where N: Known`,
      arrays(part, false),
    ),
    row(
      owner,
      `as_rchunks${suffix}<N>(${borrow}self) -> (${rest}, ${borrow}[[T; N]]) where N: Known`,
      arrays(part, true),
    ),
    chunked('chunks', 'Chunks', false, false),
    chunked('chunks_exact', 'ChunksExact', false, true),
    chunked('rchunks', 'RChunks', true, false),
    chunked('rchunks_exact', 'RChunksExact', true, true),
    row(owner, `first_chunk${suffix}<N>(${borrow}self) -> Option<${array}> where N: Known`, (call, slice) =>
      option(halves(slice, call.length)?.[0]),
    ),
    row(owner, `last_chunk${suffix}<N>(${borrow}self) -> Option<${array}> where N: Known`, (call, slice) =>
      option(halves(slice, slice.length - call.length)?.[1]),
    ),
    row(
      owner,
      `split_first_chunk${suffix}<N>(${borrow}self) -> Option<(${array}, ${rest})> where N: Known`,
      (call, slice) => option(halves(slice, call.length)),
    ),
    row(
      owner,
      `split_last_chunk${suffix}<N>(${borrow}self) -> Option<(${rest}, ${array})> where N: Known`,
      (call, slice) => option(halves(slice, slice.length - call.length)),
    ),
    row(owner, `as${suffix}_array<N>(${borrow}self) -> Option<${array}> where N: Known`, (call, slice) =>
      option(slice.length === call.length ? part(slice) : undefined),
    ),
    row(owner, `split_at${suffix}_checked(${borrow}self, usize) -> Option<(${rest}, ${rest})>`, (_, slice, at) =>
      option(halves(slice, Number(at))),
    ),
    row(owner, `split_at${suffix}(${borrow}self, usize) -> (${rest}, ${rest})`, (_, slice, at) => {
      const both = halves(slice, Number(at));
      if (!both) throw new Panic('mid > len');
      return both;
    }),
  ];
}

export function chunkRows(): Row[] {
  const exact: Owner<Iter> = {
    title: '`ChunksExact` and `RChunksExact`',
    accepts: (self) => isA(self, 'exactChunks'),
  };
  return [
    ...bothAccesses(peeling),
    ...rows(sliceOwner(), {
      'windows(&self, usize) -> Windows<T>': windows,
      'array_windows<N>(&self) -> ArrayWindows<T, N> where N: Known': (call, slice: Slice) =>
        windows(call, slice, call.length),
      'as_flattened(&self) -> &[U] where T = [U; N]': (call, slice: Slice) => {
        call.machine.allocate(slice.length * call.length);
        return slice.toArray().flatMap((row) => sliceOf(row).toArray());
      },
    }),
    ...rows(exact, {
      'remainder(&self) -> Item': (_, iterator: Iter) => {
        if (!iterator.parts.remainder) throw unknown('the remainder is not known');
        return iterator.parts.remainder;
      },
    }),
  ];
}
