import { isIterator } from '../items/traits-iteration';
import type { Call } from '../machine/builtin-call';
import { immediate, Iter, iterate, type IterParts, type Pull } from '../machine/iter';
import { Panic, type Run, unknown } from '../machine/machine';
import { type Owner, type Row, rows } from '../machine/row';
import { type Callable, contents, option, Ref, type Value } from '../machine/values';
import { nameOf } from '../types/type';

export function iteratorOwner(): Owner<Value, Iter> {
  return {
    title: '`Iterator`',
    trait: 'iter::Iterator',
    accepts: isIterator,
    prepare: ({ machine }, receiver) => iterate(machine, receiver),
  };
}

/** An adapter that works from either end. `length` is kept only if the source has one. */
function adapter(
  source: Iter,
  pull: (fromBack: boolean) => Pull,
  length?: () => bigint,
  extra?: Partial<IterParts>,
): Iter {
  return new Iter(source.machine, {
    next: () => pull(false),
    back: () => pull(true),
    length: source.parts.length && length,
    isEndless: source.parts.isEndless,
    ...extra,
  });
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function mapped(source: Iter, change: (item: Value) => Run): Iter {
  return adapter(
    source,
    function* (fromBack) {
      const item = yield* source.next(fromBack);
      return item === undefined ? undefined : yield* change(item);
    },
    () => source.length,
  );
}

function sifted(source: Iter, pick: (item: Value) => Pull): Iter {
  return adapter(source, function* (fromBack) {
    for (let item; (item = yield* source.next(fromBack)) !== undefined;) {
      const picked = yield* pick(item);
      if (picked !== undefined) return picked;
    }
    return undefined;
  });
}

/** Ends whenever `pick` gives nothing, but asks again if it is pulled again. */
function until(source: Iter, pick: (item: Value) => Pull): Iter {
  return new Iter(source.machine, {
    *next() {
      const item = yield* source.next();
      return item === undefined ? undefined : yield* pick(item);
    },
  });
}

function fused(source: Iter): Iter {
  let isDone = false;
  return adapter(
    source,
    function* (fromBack) {
      const item = isDone ? undefined : yield* source.next(fromBack);
      isDone = item === undefined;
      return item;
    },
    () => (isDone ? 0n : source.length),
  );
}

function cloning(call: Call, source: Iter): Iter {
  const copies = mapped(
    source,
    immediate((item) => call.clone(item)),
  );
  return new Iter(source.machine, { ...copies.parts, drop: source.parts.drop });
}

export function chain({ machine }: Call, first: Iter, other: Value): Iter {
  const halves = [first, iterate(machine, other)];
  const isEndless = halves.some((half) => half.parts.isEndless);
  const live: (Iter | undefined)[] = [...halves];
  return adapter(
    first,
    function* (fromBack) {
      const [near, far] = fromBack ? [1, 0] : [0, 1];
      const item = live[near] && (yield* live[near].next(fromBack));
      if (item !== undefined) return item;
      live[near] = undefined;
      return live[far] && (yield* live[far].next(fromBack));
    },
    undefined,
    { isEndless },
  );
}

export function zip(call: Call, left: Iter, other: Value): Iter {
  const { machine } = call;
  const right = iterate(machine, other);
  const length = (): bigint => least(left.length, right.length);
  return adapter(
    left,
    function* (fromBack) {
      for (const side of fromBack ? [left, right] : [])
        for (let extra = side.length - length(); extra > 0n; extra--) yield* side.next(true);
      // With both lengths known, std may or may not compute the left item that has no partner.
      const isSpare = left.parts.length !== undefined && right.parts.length?.() === 0n ? 1 : 0;
      if (right.parts.length?.() === 0n) call.mayCutShort();
      machine.unspecified += isSpare;
      const a = yield* left.next(fromBack);
      machine.unspecified -= isSpare;
      const b = a === undefined ? undefined : yield* right.next(fromBack);
      return a === undefined || b === undefined ? undefined : [a, b];
    },
    right.parts.length && length,
    { isEndless: left.parts.isEndless && right.parts.isEndless },
  );
}

function flattened(outer: Iter): Iter {
  const source = fused(outer);
  const open: (Iter | undefined)[] = [undefined, undefined];
  return adapter(source, function* (fromBack) {
    const [near, far] = fromBack ? [1, 0] : [0, 1];
    for (;;) {
      const item = open[near] && (yield* open[near].next(fromBack));
      if (item !== undefined) return item;
      const inner = yield* source.next(fromBack);
      open[near] = inner === undefined ? undefined : iterate(source.machine, inner);
      if (inner === undefined) return open[far] && (yield* open[far].next(fromBack));
    }
  });
}

function take(source: Iter, count: bigint): Iter {
  let left = count;
  const { repeats } = source.parts;
  const length = (): bigint => (repeats ? left : least(source.length, left));
  return adapter(
    source,
    function* (fromBack) {
      if (left === 0n) return undefined;
      const beyond = fromBack && !repeats ? source.length - length() : 0n;
      left--;
      return yield* source.nth(beyond, fromBack);
    },
    length,
    { isEndless: false, ...(repeats && { length }) },
  );
}

function skip(source: Iter, count: bigint): Iter {
  let pending = count;
  const length = (): bigint => source.length - least(source.length, pending);
  return adapter(
    source,
    function* (fromBack) {
      if (fromBack) return length() > 0n ? yield* source.next(true) : undefined;
      const skipped = pending;
      pending = 0n;
      return yield* source.nth(skipped);
    },
    length,
  );
}

function stepBy(source: Iter, step: bigint): Iter {
  if (step === 0n) throw new Panic('assertion failed: step != 0');
  let isFirst = true;
  return adapter(
    source,
    (fromBack) => {
      if (fromBack) return source.nth((source.length + (isFirst ? step - 1n : 0n)) % step, true);
      const gap = isFirst ? 0n : step - 1n;
      isFirst = false;
      return source.nth(gap);
    },
    () => (source.length + (isFirst ? step - 1n : 0n)) / step,
  );
}

function peekable(source: Iter): Iter {
  /** A pending look ahead; its item is missing when that look found the end. */
  let ahead: { readonly item?: Ref } | undefined;
  const peek = function* (): Run<Ref | undefined> {
    if (!ahead) {
      const item = yield* source.next();
      ahead = { item: item === undefined ? undefined : Ref.to(item) };
    }
    return ahead.item;
  };
  return adapter(
    source,
    function* (fromBack) {
      const held = ahead;
      const item = !held || (fromBack && held.item) ? yield* source.next(fromBack) : undefined;
      if (item !== undefined || !held) return item;
      if (held.item || !fromBack) ahead = undefined;
      return held.item?.value;
    },
    () => {
      if (!ahead) return source.length;
      return ahead.item ? source.length + 1n : 0n;
    },
    { peek },
  );
}

/** A clone of a pure iterator gives the same items again, so replaying them is the same thing. */
function cycle(call: Call, source: Iter): Iter {
  const { machine } = call;
  const seen: Value[] = [];
  let replayed: number | undefined;
  return new Iter(machine, {
    *next() {
      const item = replayed === undefined ? yield* source.next() : undefined;
      if (item !== undefined) {
        seen.push(machine.store(call.clone(item, 'Item')));
        return item;
      }
      replayed = (replayed ?? -1) + 1;
      const again = seen[replayed % seen.length];
      if (again instanceof Iter) throw unknown('cycling through iterators is not supported');
      return again === undefined ? undefined : call.clone(again, 'Item');
    },
    get isEndless() {
      return seen.length > 0;
    },
  });
}

function* peeked(iterator: Iter): Run<Ref | undefined> {
  return iterator.parts.peek && (yield* iterator.parts.peek());
}

export function adapterRows(): Row[] {
  const unprepared: Owner = { ...iteratorOwner(), prepare: undefined };
  const byTest = 'where F = fn(&Item) -> bool';
  return [
    ...rows(unprepared, { 'by_ref(&mut self) -> &mut Self': (_, place: Ref) => place }),
    ...rows(iteratorOwner(), {
      'map<B, F>(self, F) -> Map<Self, F> where F = fn(Item) -> B': (_, source: Iter, change: Callable) =>
        mapped(source, change.call),
      'inspect(self, F) -> Inspect<Self, F> where F = fn(&Item)': (_, source: Iter, look: Callable) =>
        mapped(source, function* (item) {
          yield* look.call(item);
          return item;
        }),
      'copied(self) -> Copied<Self> where Item = &T, T: Copy': cloning,
      'cloned(self) -> Cloned<Self> where Item = &T, T: Clone': cloning,
      [`filter(self, F) -> Filter<Self, F> ${byTest}`]: (_, source: Iter, test: Callable) =>
        sifted(source, function* (item) {
          return (yield* test.call(item)) ? item : undefined;
        }),
      'filter_map<B, F>(self, F) -> FilterMap<Self, F> where F = fn(Item) -> Option<B>': (
        _,
        source: Iter,
        pick: Callable,
      ) =>
        sifted(source, function* (item) {
          return contents(yield* pick.call(item));
        }),
      [`skip_while(self, F) -> SkipWhile<Self, F> ${byTest}`]: (_, source: Iter, test: Callable<boolean>) => {
        let isSkipping = true;
        return sifted(source, function* (item) {
          isSkipping &&= yield* test.call(item);
          return isSkipping ? undefined : item;
        });
      },
      [`take_while(self, F) -> TakeWhile<Self, F> ${byTest}`]: ({ machine }, source: Iter, test: Callable<boolean>) => {
        let isTaking = true;
        return new Iter(machine, {
          *next() {
            const item = isTaking ? yield* source.next() : undefined;
            if (item !== undefined) isTaking = yield* test.call(item);
            return isTaking ? item : undefined;
          },
        });
      },
      'map_while<B, F>(self, F) -> MapWhile<Self, F> where F = fn(Item) -> Option<B>': (
        _,
        source: Iter,
        pick: Callable,
      ) =>
        until(source, function* (item) {
          return contents(yield* pick.call(item));
        }),
      'scan(self, S, F) -> Scan<Self, S, F> where F = fn(&mut S, Item) -> Option<B>': (
        _,
        source: Iter,
        initial: Value,
        step: Callable,
      ) => {
        const state = Ref.to(initial);
        return until(source, function* (item) {
          return contents(yield* step.call(state, item));
        });
      },
      'enumerate(self) -> Enumerate<Self>': (_, source: Iter) => {
        let count = 0n;
        return adapter(
          source,
          function* (fromBack) {
            const item = yield* source.next(fromBack);
            return item === undefined ? undefined : [fromBack ? count + source.length : count++, item];
          },
          () => source.length,
        );
      },
      'rev(self) -> Rev<Self> where Self: DoubleEnded': (_, source: Iter) => {
        const { drop } = source.parts;
        return adapter(
          source,
          (fromBack) => source.next(!fromBack),
          () => source.length,
          { drop: drop && ((count, fromBack) => drop(count, !fromBack)) },
        );
      },
      'take(self, usize) -> Take<Self>': (_, source: Iter, count: bigint) => take(source, count),
      'skip(self, usize) -> Skip<Self>': (_, source: Iter, count: bigint) => skip(source, count),
      'step_by(self, usize) -> StepBy<Self>': (_, source: Iter, step: bigint) => stepBy(source, step),
      'chain(self, U) -> Chain<Self, J> where U: IntoIterator<J>, Item<J> = Item': chain,
      'zip(self, U) -> Zip<Self, Into<U>>': zip,
      'flatten(self) -> Flatten<Self> where Into<Item> = J': (_, source: Iter) => flattened(source),
      'flat_map(self, F) -> FlatMap<Self, U, F> where F = fn(Item) -> U, Into<U> = J': (
        _,
        source: Iter,
        change: Callable,
      ) => flattened(mapped(source, change.call)),
      'fuse(self) -> Fuse<Self>': (_, source: Iter) => fused(source),
      'peekable(self) -> Peekable<Self>': (_, source: Iter) => peekable(source),
      'cycle(self) -> Cycle<Self> where Self: Repeatable, Item = T': cycle,
    }),
    ...rows(
      { ...iteratorOwner(), title: '`Peekable`', trait: undefined, accepts: (self) => nameOf(self) === 'Peekable' },
      {
        *'peek(&mut self) -> Option<&Item>'(_, source: Iter) {
          return option((yield* peeked(source))?.value);
        },
        *'next_if(&mut self, fn(&Item) -> bool) -> Option<Item>'(_, source: Iter, test: Callable) {
          const item = yield* peeked(source);
          return option(item && (yield* test.call(item.value)) ? yield* source.next() : undefined);
        },
      },
    ),
  ];
}
