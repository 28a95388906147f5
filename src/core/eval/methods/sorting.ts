import { immediate } from '../machine/iter';
import type { Call } from '../machine/builtin-call';
import { type Run, unknown } from '../machine/machine';
import { type Row, row, rows } from '../machine/row';
import type { Method } from '../machine/row-types';
import { type Callable, err, ok, signOf, type Slice, unit, type Value, type Variant } from '../machine/values';
import { sliceOwner } from './slice';

type Order = (a: Value, b: Value) => Run<number>;

export function naturalOrder({ machine }: Call): Order {
  return immediate((a, b) => {
    machine.charge(1);
    return machine.compare(a, b);
  });
}

export function orderBy(comparator: Callable): Order {
  return function* (a, b) {
    return signOf(yield* comparator.call(a, b));
  };
}

function orderByKey({ machine }: Call, key: Callable): Order {
  return function* (a, b) {
    return machine.compare(yield* key.call(a), yield* key.call(b));
  };
}

function* mergeSorted(items: Value[], order: Order): Run<Value[]> {
  if (items.length < 2) return items;
  const left = yield* mergeSorted(items.slice(0, items.length >> 1), order);
  const right = yield* mergeSorted(items.slice(items.length >> 1), order);
  const merged: Value[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length)
    merged.push(((yield* order(right[j] as Value, left[i] as Value)) < 0 ? right[j++] : left[i++]) as Value);
  return merged.concat(left.slice(i), right.slice(j));
}

/** std sorts this many items by insertion, stable or not, so here each comparison is the one that it makes. */
const MOST_INSERTED = 20;

function* insertionSorted(items: Value[], order: Order): Run<Value[]> {
  const sorted: Value[] = [];
  for (const item of items) {
    let at = sorted.length;
    while (at > 0 && (yield* order(item, sorted[at - 1] as Value)) < 0) at--;
    sorted.splice(at, 0, item);
  }
  return sorted;
}

/** For a longer slice std's comparisons are its own business, so only what any sort would give is certain. */
function* sortedAnyhow(call: Call, items: Value[], order: Order, isStable: boolean): Run<Value[]> {
  call.machine.unspecified++;
  const sorted = yield* mergeSorted(items, order);
  for (let index = 1; index < sorted.length; index++) {
    const [a, b] = [sorted[index - 1], sorted[index]] as [Value, Value];
    const sign = Math.sign(yield* order(a, b));
    if (sign > 0 || sign !== -Math.sign(yield* order(b, a))) throw unknown('the comparison is not a total order');
    if (sign === 0 && !isStable && call.machine.compare(a, b) !== 0) call.approximate(sorted);
  }
  call.machine.unspecified--;
  return sorted;
}

function sorting<Args extends Value[]>(
  orderOf: (call: Call, ...args: Args) => Order,
  isStable: boolean,
): Method<[Slice, ...Args], Value[]> {
  return function* (call, slice, ...args) {
    const [items, order] = [slice.toArray(), orderOf(call, ...args)];
    slice.write(
      yield* items.length <= MOST_INSERTED ? insertionSorted(items, order) : sortedAnyhow(call, items, order, isStable),
    );
    return unit;
  };
}

/** Halves as std does, which decides the answer among equal or unsorted items. */
function* search(slice: Slice, probe: (item: Value) => Run<number>): Run<[index: bigint, isFound: boolean]> {
  if (slice.length === 0) return [0n, false];
  let base = 0;
  for (let size = slice.length; size > 1; size -= size >> 1)
    if ((yield* probe(slice.at(base + (size >> 1)))) <= 0) base += size >> 1;
  const order = yield* probe(slice.at(base));
  return [BigInt(order < 0 ? base + 1 : base), order === 0];
}

function* searchResult(slice: Slice, probe: (item: Value) => Run<number>): Run<Variant> {
  const [index, isFound] = yield* search(slice, probe);
  return (isFound ? ok : err)(index);
}

export function sortingRows(): Row[] {
  const owner = sliceOwner();
  const searches = rows(owner, {
    'is_sorted(&self) -> bool where T: PartialOrd': ({ machine }, slice: Slice) => {
      machine.charge(slice.length);
      return slice.toArray().every((item, index) => index === 0 || machine.compare(slice.at(index - 1), item) <= 0);
    },
    'binary_search(&self, &T) -> Result<usize, usize> where T: Ord': (call, slice: Slice, wanted: Value) =>
      searchResult(slice, (item) => naturalOrder(call)(item, wanted)),
    'binary_search_by(&self, fn(&T) -> Ordering) -> Result<usize, usize>': (_, slice: Slice, probe: Callable) =>
      searchResult(slice, (item) => orderBy(probe)(item, item)),
    *'partition_point(&self, fn(&T) -> bool) -> usize'(_, slice: Slice, test: Callable) {
      const [index] = yield* search(slice, function* (item) {
        return (yield* test.call(item)) ? -1 : 1;
      });
      return index;
    },
  });
  const sorts = ['sort', 'sort_unstable'].flatMap((name) => [
    row(owner, `${name}(&mut self) where T: Ord`, sorting(naturalOrder, name === 'sort')),
    row(
      owner,
      `${name}_by(&mut self, fn(&T, &T) -> Ordering)`,
      sorting((_, comparator: Callable) => orderBy(comparator), name === 'sort'),
    ),
    row(owner, `${name}_by_key(&mut self, fn(&T) -> K) where K: Ord`, sorting(orderByKey, name === 'sort')),
  ]);
  return [...searches, ...sorts];
}
