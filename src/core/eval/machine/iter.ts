import { endless, type Machine, type Run, unknown } from './machine';
import { contents, loaded, RangeValue, Ref, type Scalar, type Slice, sliceOf, type Value, Variant } from './values';

/** An item, or nothing at the end. */
export type Pull = Run<Value | undefined>;

/** Inference has checked which of the optional parts an iterator's type promises. */
export interface IterParts {
  readonly next: () => Pull;
  readonly back?: () => Pull;
  readonly length?: () => bigint;
  /** Drops items from the front or back at no cost, where producing them has no effect. */
  readonly drop?: (count: bigint, fromBack: boolean) => void;
  readonly isEndless?: boolean;
  /** It is `repeat` or `repeat_with` itself, which `take` gives an exact length. */
  readonly repeats?: boolean;
  /** What exact chunking leaves out. */
  readonly remainder?: Slice;
  readonly peek?: () => Run<Ref | undefined>;
}

export class Iter {
  constructor(
    readonly machine: Machine,
    readonly parts: IterParts,
  ) {}

  *next(fromBack = false): Pull {
    this.machine.charge(1);
    const pull = fromBack ? this.parts.back : this.parts.next;
    if (!pull) throw unknown('this iterator cannot be run backwards');
    return yield* pull();
  }

  get length(): bigint {
    if (!this.parts.length) throw unknown('the length of this iterator is not known');
    return this.parts.length();
  }

  *nth(count: bigint, fromBack = false): Pull {
    if (this.parts.drop) this.parts.drop(count, fromBack);
    else for (let left = count; left > 0n; left--) if ((yield* this.next(fromBack)) === undefined) return undefined;
    return yield* this.next(fromBack);
  }

  /** For a consumer that needs every item. */
  get finite(): Iter {
    if (this.parts.isEndless) throw endless('this iterator never ends, so it is past any step limit');
    return this;
  }

  *toArray(): Run<Value[]> {
    const items: Value[] = [];
    for (let item; (item = yield* this.finite.next()) !== undefined;) items.push(this.machine.store(item));
    return items;
  }
}

/** Lifts a plain function to one that can stand where a computation is expected. */
export function immediate<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Run<Result> {
  // eslint-disable-next-line require-yield -- it calls nothing
  return function* (...args) {
    return compute(...args);
  };
}

/** An iterator over `count` items that can each be made from their index. */
export function indexed(
  machine: Machine,
  count: number | bigint,
  itemAt: (index: number) => Value,
  remainder?: Slice,
): Iter {
  let [low, high] = [0n, BigInt(count)];
  return new Iter(machine, {
    next: immediate(() => (low < high ? itemAt(Number(low++)) : undefined)),
    back: immediate(() => (low < high ? itemAt(Number(--high)) : undefined)),
    length: () => high - low,
    drop: (wanted, fromBack) => {
      const dropped = wanted < high - low ? wanted : high - low;
      if (fromBack) high -= dropped;
      else low += dropped;
    },
    remainder,
  });
}

export function over(machine: Machine, items: readonly Value[]): Iter {
  return indexed(machine, items.length, (index) => items[index] as Value);
}

const SURROGATES = 0x800;

/** Chars count without the surrogate gap. */
function rank(value: Value | undefined): bigint {
  return typeof value === 'number' ? BigInt(value >= 0xe000 ? value - SURROGATES : value) : (value as bigint);
}

function moved(value: Value | undefined, by: bigint): Scalar {
  const position = rank(value) + by;
  return typeof value === 'number' ? Number(position) + (position >= 0xd800n ? SURROGATES : 0) : position;
}

function openRange(machine: Machine, range: RangeValue): Iter {
  const step = (by: bigint): void => {
    const next = moved(range.from, by);
    if (typeof next === 'number' && next > 0x10ffff) throw unknown('this range runs past the last char');
    range.from = range.type ? machine.checked('add', next as bigint, range.type) : next;
  };
  return new Iter(machine, {
    next: immediate(() => {
      const item = range.from;
      step(1n);
      return item;
    }),
    drop: step,
    // A narrow range overflows soon enough to be run to its panic.
    isEndless: (range.type?.bits ?? 32) > 16,
  });
}

/** Iterating changes the range itself, as in Rust. */
function closedRange(machine: Machine, range: RangeValue): Iter {
  const length = (): bigint => {
    const count = range.isExhausted ? 0n : rank(range.to) - rank(range.from) + (range.inclusive ? 1n : 0n);
    return count > 0n ? count : 0n;
  };
  const drop = (wanted: bigint, fromBack: boolean): void => {
    const left = length();
    machine.hasCutShort ||= rank(range.from) > rank(range.to);
    if (left === 0n) return;
    if (wanted >= left) {
      range.isExhausted = range.inclusive;
      if (fromBack) range.to = range.from;
      else range.from = range.to;
    } else if (fromBack) range.to = moved(range.to, -wanted);
    else range.from = moved(range.from, wanted);
  };
  const pull = (fromBack: boolean): Value | undefined => {
    if (length() === 0n) return undefined;
    const item = fromBack ? moved(range.to, range.inclusive ? 0n : -1n) : range.from;
    drop(1n, fromBack);
    return item;
  };
  return new Iter(machine, { next: immediate(() => pull(false)), back: immediate(() => pull(true)), length, drop });
}

/** The place that holds a value, behind any number of `&mut`. */
export function innermost(value: Value): Ref {
  if (!(value instanceof Ref)) return Ref.to(value);
  return value.value instanceof Ref ? innermost(value.value) : value;
}

/** `IntoIterator::into_iter`, and the way to run any value that is an iterator. */
export function iterate(machine: Machine, value: Value): Iter {
  const source = loaded(value);
  if (source instanceof Iter) return source;
  if (source instanceof RangeValue) return (source.to === undefined ? openRange : closedRange)(machine, source);
  if (source instanceof Variant && source.shape.decl) {
    const next = machine.iterators.get(source.shape.decl)?.next;
    if (!next) throw unknown(`\`${source.shape.name}\` cannot be run as an iterator`);
    const place = innermost(value);
    return new Iter(machine, {
      *next() {
        return contents(yield* next(place));
      },
    });
  }
  if (source instanceof Variant && !source.succeeded) return over(machine, []);
  const slice = sliceOf(source instanceof Variant ? source.fields : source);
  return indexed(machine, slice.length, (index) => (value instanceof Ref ? slice.place(index) : slice.at(index)));
}
