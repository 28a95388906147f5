import { operate } from '../machine/arithmetic';
import type { Call } from '../machine/builtin-call';
import { immediate, Iter, iterate, type Pull } from '../machine/iter';
import { type Machine, Panic, type Run, unknown } from '../machine/machine';
import { type Row, row, rows } from '../machine/row';
import type { Method } from '../machine/row-types';
import {
  type Callable,
  contents,
  holds,
  ok,
  option,
  ordering,
  unit,
  type Value,
  type Variant,
} from '../machine/values';
import { argOf, argsOf, con, isA, isReference, type Type } from '../types/type';
import { iteratorOwner } from './iterator-adapters';
import { naturalOrder, orderBy } from './sorting';
import { COMPARISON_METHODS, partialOrdering } from './std-traits';

type Consume = (source: Iter, target: Type) => Run;

function succeed(machine: Machine, wrapper: Type, value: Value): Variant {
  return machine.resolve(wrapper).name === 'Option' ? option(value) : ok(value);
}

/** Lets a consumer make an `Option` or `Result` of its target, which ends at the first failure. */
function throughWrappers(consume: Consume): Consume {
  const outer: Consume = function* (source, target) {
    const { machine } = source;
    if (!isA(machine.resolve(target), 'fallible')) return yield* consume(source, target);
    let failure: Value | undefined;
    const successes = new Iter(machine, {
      *next() {
        const item = yield* source.next();
        if (item !== undefined && !(item as Variant).succeeded) failure = item;
        return item === undefined ? undefined : contents(item);
      },
    });
    const value = yield* outer(successes, argOf(target));
    return failure ?? succeed(machine, target, value);
  };
  return outer;
}

function gather(machine: Machine, items: Value[], target: Type): Value {
  const { name } = machine.resolve(target);
  if (name === 'String')
    return machine.text(
      items.map((item) => (typeof item === 'number' ? String.fromCodePoint(item) : (item as string))).join(''),
    );
  if (name !== 'tuple') return items;
  return argsOf(target).map((part, index) =>
    extended(
      machine,
      items.map((item) => (item as Value[])[index] as Value),
      part,
    ),
  );
}

/** `Extend` may take references to what it stores. */
function extended(machine: Machine, items: Value[], target: Type): Value {
  return gather(machine, isReference(argOf(target)) ? items : items.map((item) => machine.copy(item)), target);
}

const collect = throughWrappers(function* (source, target) {
  return gather(source.machine, yield* source.toArray(), target);
});

function* fold<Total>(
  source: Iter,
  initial: Total,
  step: (total: Total, item: Value) => Run<Total>,
  fromBack = false,
): Run<Total> {
  let total = initial;
  for (let item; (item = yield* source.finite.next(fromBack)) !== undefined;) total = yield* step(total, item);
  return total;
}

function* reduce(source: Iter, step: (total: Value, item: Value) => Run): Pull {
  const first = yield* source.next();
  return first === undefined ? undefined : yield* fold<Value>(source, first, step);
}

function accumulate(operator: '+' | '*'): Method<[Iter], Value> {
  const consume = throughWrappers(function* (source, target) {
    const { machine } = source;
    // An empty float sum is -0.0, the one value that adding leaves everything else unchanged by.
    const identity = operator === '*' ? 1 : -0;
    let total: Value = machine.int(target) ? BigInt(identity) : identity;
    for (let item; (item = yield* source.finite.next()) !== undefined;)
      total = operate(machine, operator, total, item, target);
    return total;
  });
  return (call, source: Iter) => consume(source, call.parameter('S'));
}

/** The first result of `pick`, which also gets the number of items before. */
function* firstOf<Picked>(
  source: Iter,
  pick: (item: Value, index: bigint) => Run<Picked | undefined>,
  fromBack = false,
): Run<Picked | undefined> {
  for (let item, index = 0n; (item = yield* source.next(fromBack)) !== undefined; index++) {
    const picked = yield* pick(item, index);
    if (picked !== undefined) return picked;
  }
  return undefined;
}

function searching(
  fromBack: boolean,
  answer: (item: Value, index: bigint, source: Iter) => Value,
): Method<[Iter, Callable], Variant> {
  return function* (_, source, test) {
    return option(
      yield* firstOf(
        source,
        function* (item, index) {
          return (yield* test.call(item)) ? answer(item, index, source) : undefined;
        },
        fromBack,
      ),
    );
  };
}

function quantifier(decisive: boolean): Method<[Iter, Callable], boolean> {
  return function* (_, source, test) {
    const found = yield* firstOf(source, function* (item) {
      return (yield* test.call(item)) === decisive ? decisive : undefined;
    });
    return found ?? !decisive;
  };
}

function* tryFold(
  call: Call,
  source: Iter,
  initial: Value,
  step: (total: Value, item: Value) => Run,
  fromBack: boolean,
): Run<Variant> {
  let total = initial;
  const failure = yield* firstOf(
    source,
    function* (item) {
      const result = (yield* step(total, item)) as Variant;
      total = result.payload;
      return result.succeeded ? undefined : result;
    },
    fromBack,
  );
  return failure ?? succeed(call.machine, call.parameter('R'), total);
}

/** Of equal items, `max` keeps the last and `min` the first. */
function* extreme(source: Iter, isMax: boolean, order: (a: Value, b: Value) => Run<number>): Pull {
  return yield* reduce(source, function* (best, item) {
    return (yield* order(best, item)) > 0 === isMax ? best : item;
  });
}

function keyed(source: Iter, key: Callable): Iter {
  return new Iter(source.machine, {
    *next() {
      const item = yield* source.next();
      return item === undefined ? undefined : [yield* key.call(item), item];
    },
    isEndless: source.parts.isEndless,
  });
}

function extremes(name: 'min' | 'max'): Row[] {
  const owner = iteratorOwner();
  return [
    row(owner, `${name}(self) -> Option<Item> where Item: Ord`, function* (call, source) {
      return option(yield* extreme(source, name === 'max', naturalOrder(call)));
    }),
    row(owner, `${name}_by(self, fn(&Item, &Item) -> Ordering) -> Option<Item>`, function* (_, source, comparator) {
      return option(yield* extreme(source, name === 'max', orderBy(comparator)));
    }),
    row(owner, `${name}_by_key(self, fn(&Item) -> K) -> Option<Item> where K: Ord`, function* (call, source, key) {
      const best = yield* extreme(keyed(source, key), name === 'max', (a, b) =>
        naturalOrder(call)((a as Value[])[0] as Value, (b as Value[])[0] as Value),
      );
      return option((best as Value[] | undefined)?.[1]);
    }),
  ];
}

function lexicographic<Answer>(answer: (order: number) => Answer, isEquality = false): Method<[Iter, Value], Answer> {
  return function* (call, source, other) {
    const { machine } = call;
    const right = iterate(machine, other);
    // std may answer `eq` from the lengths alone, and it knows more of those than are kept here.
    const isSameLength = source.parts.length && right.parts.length && source.length === right.length;
    const mayShortCut = isEquality && !isSameLength ? 1 : 0;
    if (mayShortCut) call.mayCutShort();
    machine.unspecified += mayShortCut;
    for (;;) {
      const [a, b] = [yield* source.next(), yield* right.next()];
      const order =
        a === undefined || b === undefined ? Number(a !== undefined) - Number(b !== undefined) : machine.compare(a, b);
      if (order === 0 && a !== undefined) continue;
      machine.unspecified -= mayShortCut;
      return answer(order);
    }
  };
}

function* isSorted(source: Iter, inOrder: (a: Value, b: Value) => Run): Run<boolean> {
  let previous = yield* source.next();
  if (previous === undefined) return true;
  const fault = yield* firstOf(source, function* (item) {
    const isFine = yield* inOrder(previous as Value, item);
    previous = item;
    return isFine ? undefined : true;
  });
  return fault === undefined;
}

function ascending(call: Call, keyOf: (item: Value) => Value): (a: Value, b: Value) => Run<boolean> {
  return function* (a, b) {
    return (yield* naturalOrder(call)(keyOf(a), keyOf(b))) <= 0;
  };
}

function pulling(fromBack: boolean): Method<[Iter, bigint?], Variant> {
  return function* (_, source, count = 0n) {
    return option(yield* source.nth(count, fromBack));
  };
}

function comparisons(): Row[] {
  return Object.entries(COMPARISON_METHODS).map(([name, operator]) => {
    const isEquality = name === 'eq' || name === 'ne';
    return row(
      iteratorOwner(),
      `${name}(self, I) -> bool where Item: ${isEquality ? 'Equate' : 'Compare'}<Item<Into<I>>>`,
      lexicographic((order) => holds(operator, order), isEquality),
    );
  });
}

export function consumerRows(): Row[] {
  const back = 'where Self: DoubleEnded';
  const sameItems = 'Item<Into<I>> = Item';
  const listed = rows(iteratorOwner(), {
    'next(&mut self) -> Option<Item>': pulling(false),
    'nth(&mut self, usize) -> Option<Item>': pulling(false),
    [`next_back(&mut self) -> Option<Item> ${back}`]: pulling(true),
    [`nth_back(&mut self, usize) -> Option<Item> ${back}`]: pulling(true),
    'len(&self) -> usize where Self: ExactSize': (_, source: Iter) => source.length,
    'size_hint(&self) -> (usize, Option<usize>) where Self: Measurable': ({ machine }, source: Iter) => {
      const most = (1n << BigInt(machine.options.platform.pointerWidth)) - 1n;
      if (source.length >= most) throw unknown('the size hint of so long an iterator is not known');
      return [source.length, option(source.length)];
    },
    *'count(self) -> usize'({ machine }, source: Iter) {
      const { drop, length } = source.parts;
      let count = drop && length ? length() : 0n;
      if (count >> BigInt(machine.options.platform.pointerWidth)) throw new Panic('count overflowed usize');
      drop?.(count, false);
      while ((yield* source.finite.next()) !== undefined) count++;
      return count;
    },
    *'last(self) -> Option<Item>'(_, source: Iter) {
      const { drop, length } = source.parts;
      if (drop && length && length() > 0n) drop(length() - 1n, false);
      return option(
        yield* reduce(
          source,
          immediate((_total, item) => item),
        ),
      );
    },
    'collect<B>(self) -> B where B: FromIterator<Item>': (call, source: Iter) => collect(source, call.parameter('B')),
    *'unzip<A, B, X, Y>(self) -> (X, Y) where Item = (A, B), X: Extend<A>, Y: Extend<B>'(call, source: Iter) {
      return gather(call.machine, yield* source.toArray(), con('tuple', call.parameter('X'), call.parameter('Y'))) as [
        Value,
        Value,
      ];
    },
    *'partition<B, F>(self, F) -> (B, B) where F = fn(&Item) -> bool, B: Extend<Item>'(
      call,
      source: Iter,
      test: Callable,
    ) {
      const sides: [Value[], Value[]] = [[], []];
      for (let item; (item = yield* source.finite.next()) !== undefined;)
        sides[(yield* test.call(item)) ? 0 : 1].push(call.machine.store(item));
      const side = (items: Value[]): Value => extended(call.machine, items, call.parameter('B'));
      return [side(sides[0]), side(sides[1])];
    },
    'sum<S>(self) -> S where S: Sum<Item>': accumulate('+'),
    'product<S>(self) -> S where S: Product<Item>': accumulate('*'),
    'fold<B, F>(self, B, F) -> B where F = fn(B, Item) -> B': (_, source: Iter, initial: Value, step: Callable) =>
      fold(source, initial, step.call),
    [`rfold(self, B, fn(B, Item) -> B) -> B ${back}`]: (_, source: Iter, initial: Value, step: Callable) =>
      fold(source, initial, step.call, true),
    *'reduce(self, fn(Item, Item) -> Item) -> Option<Item>'(_, source: Iter, step: Callable) {
      return option(yield* reduce(source, step.call));
    },
    'for_each(self, fn(Item))': (_, source: Iter, act: Callable<Value[]>) =>
      fold(source, unit, (_total, item) => act.call(item)),
    'try_fold(&mut self, B, fn(B, Item) -> R) -> R where R: Try<B>': (
      call,
      source: Iter,
      initial: Value,
      step: Callable,
    ) => tryFold(call, source, initial, step.call, false),
    [`try_rfold(&mut self, B, fn(B, Item) -> R) -> R ${back}, R: Try<B>`]: (
      call,
      source: Iter,
      initial: Value,
      step: Callable,
    ) => tryFold(call, source, initial, step.call, true),
    'try_for_each(&mut self, fn(Item) -> R) -> R where R: Try<()>': (call, source: Iter, act: Callable) =>
      tryFold(call, source, unit, (_total, item) => act.call(item), false),
    'all(&mut self, fn(Item) -> bool) -> bool': quantifier(false),
    'any(&mut self, fn(Item) -> bool) -> bool': quantifier(true),
    'find(&mut self, fn(&Item) -> bool) -> Option<Item>': searching(false, (item) => item),
    [`rfind(&mut self, fn(&Item) -> bool) -> Option<Item> ${back}`]: searching(true, (item) => item),
    'position(&mut self, fn(Item) -> bool) -> Option<usize>': searching(false, (_, index) => index),
    [`rposition(&mut self, fn(Item) -> bool) -> Option<usize> ${back}, Self: ExactSize`]: searching(
      true,
      (_item, _index, source) => source.length,
    ),
    *'find_map(&mut self, fn(Item) -> Option<B>) -> Option<B>'(_, source: Iter, pick: Callable) {
      return option(
        yield* firstOf(source, function* (item) {
          return contents(yield* pick.call(item));
        }),
      );
    },
    [`cmp(self, I) -> Ordering where ${sameItems}, Item: Ord`]: lexicographic(ordering),
    'partial_cmp(self, I) -> Option<Ordering> where Item: Compare<Item<Into<I>>>': lexicographic(partialOrdering),
    'is_sorted(self) -> bool where Item: PartialOrd': (call, source: Iter) =>
      isSorted(
        source,
        ascending(call, (item) => item),
      ),
    'is_sorted_by(self, fn(&Item, &Item) -> bool) -> bool': (_, source: Iter, inOrder: Callable) =>
      isSorted(source, inOrder.call),
    'is_sorted_by_key(self, fn(Item) -> K) -> bool where K: PartialOrd': (call, source: Iter, key: Callable) =>
      isSorted(
        keyed(source, key),
        ascending(call, (pair) => (pair as Value[])[0] as Value),
      ),
  });
  return [...listed, ...extremes('min'), ...extremes('max'), ...comparisons()];
}
