import type { Call } from '../run/builtin-call';
import { indexed, Iter, type Pull } from '../run/iter';
import { Panic, type Run, unknown } from '../run/machine';
import { type Callable, option, type Slice, sliceOf, type Value } from '../run/values';
import { nameOf } from '../types';
import { type Implementation, type Row, rows, type Table } from './row';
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

function arrays(call: Call, slice: Slice, fromEnd: boolean): Value[] {
  const size = requireSize(call.length, 'chunk');
  const spare = slice.length % size;
  const start = fromEnd ? spare : 0;
  const whole = Array.from({ length: call.machine.allocate(Math.floor(slice.length / size)) }, (_, index) =>
    slice.part(start + index * size, start + (index + 1) * size),
  );
  return fromEnd ? [slice.part(0, spare), whole] : [whole, slice.part(slice.length - spare)];
}

function peeling({ borrow, suffix, part }: Access): Table {
  const [array, rest] = [`${borrow}[T; N]`, `${borrow}[T]`];
  const halves = (slice: Slice, at: number): Value[] | undefined =>
    at < 0 || at > slice.length ? undefined : [part(slice.part(0, at)), part(slice.part(at))];
  const chunked = (name: string, type: string, fromEnd: boolean, isExact: boolean): Table => ({
    [`${name}${suffix}(${borrow}self, usize) -> ${type}${suffix && 'Mut'}<T>`]: chunking(part, fromEnd, isExact),
  });
  return {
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

/** Pieces of a slice, found by a test as they are asked for. `cut` gives the length of the next piece and of its separator. */
function pieces(
  call: Call,
  whole: Slice,
  endsEmpty: boolean,
  cut: (rest: Slice, fromBack: boolean) => Run<[piece: number, gap: number]>,
  most = Infinity,
): Iter {
  let rest: Slice | undefined = whole;
  let left = most;
  const pull = function* (fromBack: boolean): Pull {
    const current = rest;
    if (!current || left === 0 || (current.length === 0 && !endsEmpty)) return undefined;
    const { length } = current;
    const [size, gap] = --left === 0 ? [length, 0] : yield* cut(current, fromBack);
    rest = size === length ? undefined : fromBack ? current.part(0, length - size - gap) : current.part(size + gap);
    return fromBack ? current.part(length - size) : current.part(0, size);
  };
  return new Iter(call.machine, { next: () => pull(false), back: () => pull(true) });
}

/** How many items come before the first for which `stops` holds, counting from either end. */
function* runLength(length: number, fromBack: boolean, first: number, stops: (index: number) => Run): Run<number> {
  let count = first;
  while (count < length && !(yield* stops(fromBack ? length - 1 - count : count))) count++;
  return count;
}

function splitting(isReversed: boolean): (call: Call, slice: Slice, test: Callable, most?: bigint) => Iter {
  return (call, slice, test, most) => {
    const forward = pieces(
      call,
      slice,
      true,
      function* (rest, fromBack) {
        return [yield* runLength(rest.length, fromBack, 0, (index) => test.call(rest.at(index))), 1];
      },
      Number(most ?? Infinity),
    );
    return isReversed
      ? new Iter(call.machine, { next: () => forward.next(true), back: () => forward.next() })
      : forward;
  };
}

export function chunkRows(): Row[] {
  const byTest = 'where F = fn(&T) -> bool';
  return [
    ...rows(sliceOwner(), {
      ...bothAccesses(peeling),
      'windows(&self, usize) -> Windows<T>': windows,
      'array_windows<N>(&self) -> ArrayWindows<T, N> where N: Known': (call, slice: Slice) =>
        windows(call, slice, call.length),
      'as_chunks<N>(&self) -> (&[[T; N]], &[T]) where N: Known': (call, slice: Slice) => arrays(call, slice, false),
      'as_rchunks<N>(&self) -> (&[T], &[[T; N]]) where N: Known': (call, slice: Slice) => arrays(call, slice, true),
      'as_flattened(&self) -> &[U] where T = [U; N]': (call, slice: Slice) => {
        call.machine.allocate(slice.length * call.length);
        return slice.toArray().flatMap((row) => sliceOf(row).toArray());
      },
      [`split(&self, F) -> Split<T, F> ${byTest}`]: splitting(false),
      [`rsplit(&self, F) -> RSplit<T, F> ${byTest}`]: splitting(true),
      [`splitn(&self, usize, F) -> SplitN<T, F> ${byTest}`]: (call, slice: Slice, most: bigint, isGap: Callable) =>
        splitting(false)(call, slice, isGap, most),
      [`rsplitn(&self, usize, F) -> RSplitN<T, F> ${byTest}`]: (call, slice: Slice, most: bigint, isGap: Callable) =>
        splitting(true)(call, slice, isGap, most),
      [`split_inclusive(&self, F) -> SplitInclusive<T, F> ${byTest}`]: (call, slice: Slice, isEnd: Callable) =>
        pieces(call, slice, false, function* (rest, fromBack) {
          const count = yield* runLength(rest.length, fromBack, fromBack ? 1 : 0, (index) =>
            isEnd.call(rest.at(index)),
          );
          return [fromBack ? count : Math.min(count + 1, rest.length), 0];
        }),
      'chunk_by(&self, F) -> ChunkBy<T, F> where F = fn(&T, &T) -> bool': (call, slice: Slice, belong: Callable) =>
        pieces(call, slice, false, function* (rest, fromBack) {
          const breaksAt = function* (index: number): Run {
            const left = fromBack ? index : index - 1;
            return !(yield* belong.call(rest.at(left), rest.at(left + 1)));
          };
          return [yield* runLength(rest.length, fromBack, 1, breaksAt), 0];
        }),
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
