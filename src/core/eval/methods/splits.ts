import type { Call } from '../machine/builtin-call';
import { Iter, type Pull } from '../machine/iter';
import type { Run } from '../machine/machine';
import { type Row, row } from '../machine/row';
import type { Callable, Slice } from '../machine/values';
import { type Access, bothAccesses, sliceOwner } from './slice';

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
    if (size === length) rest = undefined;
    else rest = fromBack ? current.part(0, length - size - gap) : current.part(size + gap);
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

function between(call: Call, slice: Slice, isGap: Callable, most?: bigint): Iter {
  const cut = function* (rest: Slice, fromBack: boolean): Run<[number, number]> {
    return [yield* runLength(rest.length, fromBack, 0, (index) => isGap.call(rest.at(index))), 1];
  };
  return pieces(call, slice, true, cut, Number(most ?? Infinity));
}

function inclusive(call: Call, slice: Slice, isEnd: Callable): Iter {
  return pieces(call, slice, false, function* (rest, fromBack) {
    const count = yield* runLength(rest.length, fromBack, fromBack ? 1 : 0, (index) => isEnd.call(rest.at(index)));
    return [fromBack ? count : Math.min(count + 1, rest.length), 0];
  });
}

function runs(call: Call, slice: Slice, belong: Callable): Iter {
  return pieces(call, slice, false, function* (rest, fromBack) {
    const breaksAt = function* (index: number): Run {
      const left = fromBack ? index : index - 1;
      return !(yield* belong.call(rest.at(left), rest.at(left + 1)));
    };
    return [yield* runLength(rest.length, fromBack, 1, breaksAt), 0];
  });
}

function splits({ borrow, suffix, part }: Access): Row[] {
  const owner = sliceOwner();
  const handedOut = (forward: Iter, isReversed = false): Iter => {
    const pull = function* (fromBack: boolean): Pull {
      const piece = yield* forward.next(fromBack !== isReversed);
      return piece === undefined ? undefined : part(piece as Slice);
    };
    return new Iter(forward.machine, { next: () => pull(false), back: () => pull(true) });
  };
  const byItem = `${suffix && 'Mut'}<T, F> where F = fn(&T) -> bool` as const;
  const byPair = `${suffix && 'Mut'}<T, F> where F = fn(&T, &T) -> bool` as const;
  return [
    row(owner, `split${suffix}(${borrow}self, F) -> Split${byItem}`, (call, slice, isGap) =>
      handedOut(between(call, slice, isGap)),
    ),
    row(owner, `rsplit${suffix}(${borrow}self, F) -> RSplit${byItem}`, (call, slice, isGap) =>
      handedOut(between(call, slice, isGap), true),
    ),
    row(owner, `splitn${suffix}(${borrow}self, usize, F) -> SplitN${byItem}`, (call, slice, most, isGap) =>
      handedOut(between(call, slice, isGap, most)),
    ),
    row(owner, `rsplitn${suffix}(${borrow}self, usize, F) -> RSplitN${byItem}`, (call, slice, most, isGap) =>
      handedOut(between(call, slice, isGap, most), true),
    ),
    row(owner, `split_inclusive${suffix}(${borrow}self, F) -> SplitInclusive${byItem}`, (call, slice, isEnd) =>
      handedOut(inclusive(call, slice, isEnd)),
    ),
    row(owner, `chunk_by${suffix}(${borrow}self, F) -> ChunkBy${byPair}`, (call, slice, belong) =>
      handedOut(runs(call, slice, belong)),
    ),
  ];
}

export function splitRows(): Row[] {
  return bothAccesses(splits);
}
