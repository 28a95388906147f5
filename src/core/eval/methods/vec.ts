import { requireRange } from '../machine/bounds';
import type { Call } from '../machine/builtin-call';
import { immediate, iterate, over } from '../machine/iter';
import { Panic, type Run } from '../machine/machine';
import { type Row, rows, typeOwner } from '../machine/row';
import type { Method } from '../machine/row-types';
import { type Callable, loaded, option, type RangeValue, Ref, sliceOf, unit, type Value } from '../machine/values';

function changing<Args extends Value[]>(
  change: (call: Call, items: Value[], ...args: Args) => unknown,
): Method<[Value[], ...Args], Value[]> {
  return (call, items, ...args) => {
    change(call, items, ...args);
    return unit;
  };
}

function pushAll({ machine }: Call, items: Value[], added: readonly Value[]): void {
  for (const item of added) items.push(machine.store(item));
}

function requireWithin(index: bigint, length: number, noun: string): number {
  if (index > length) throw new Panic(`${noun} index (is ${index}) should be <= len (is ${length})`);
  return Number(index);
}

function requireItem(index: bigint, length: number, noun: string): number {
  if (index >= length) throw new Panic(`${noun} index (is ${index}) should be < len (is ${length})`);
  return Number(index);
}

function splice({ machine }: Call, items: Value[], at: number, count: number, ...added: Value[]): Value[] {
  machine.charge((items.length - at) >> 4);
  return items.splice(at, count, ...added);
}

function* keepWhere(items: Value[], keeps: (item: Value, previous: Value | undefined) => Run): Run<Value[]> {
  let kept = 0;
  for (const item of items) if (yield* keeps(item, items[kept - 1])) items[kept++] = item;
  items.length = kept;
  return unit;
}

export function vecRows(): Row[] {
  return rows(
    { ...typeOwner('Vec<T>'), prepare: (_, receiver) => loaded(receiver) as Value[] },
    {
      'new() -> Self': () => [],
      'with_capacity(usize) -> Self': ({ machine }, capacity: bigint) => {
        machine.allocate(capacity >> 3n);
        machine.hasCapacity = true;
        return [];
      },
      'from_iter(I) -> Self where Item<Into<I>> = T': ({ machine }, source: Value) =>
        iterate(machine, source).toArray(),
      'as_slice(&self) -> &[T]': (_, items: Value[]) => items,
      'as_mut_slice(&mut self) -> &mut [T]': (_, items: Value[]) => Ref.window(sliceOf(items)),
      'push(&mut self, T)': changing((call, items, item: Value) => pushAll(call, items, [item])),
      'pop(&mut self) -> Option<T>': (_, items: Value[]) => option(items.pop()),
      'insert(&mut self, usize, T)': changing((call, items, at: bigint, item: Value) =>
        splice(call, items, requireWithin(at, items.length, 'insertion'), 0, call.machine.store(item)),
      ),
      'remove(&mut self, usize) -> T': (call, items: Value[], at: bigint) =>
        splice(call, items, requireItem(at, items.length, 'removal'), 1)[0] as Value,
      'swap_remove(&mut self, usize) -> T': (_, items: Value[], at: bigint) => {
        const removed = items[requireItem(at, items.length, 'swap_remove')] as Value;
        items[Number(at)] = items.at(-1) as Value;
        items.pop();
        return removed;
      },
      'clear(&mut self)': changing((_, items) => items.splice(0)),
      'truncate(&mut self, usize)': changing((_, items, length: bigint) => items.splice(Number(length))),
      'resize(&mut self, usize, T) where T: Clone': changing((call, items, length: bigint, item: Value) => {
        items.splice(Number(length));
        while (items.length < length) items.push(call.machine.store(call.clone(item)));
      }),
      'extend_from_slice(&mut self, &[T]) where T: Clone': changing((call, items, added: Value) =>
        pushAll(
          call,
          items,
          sliceOf(added)
            .toArray()
            .map((item) => call.clone(item)),
        ),
      ),
      'append(&mut self, &mut Self)': changing((call, items, other: Ref) =>
        pushAll(call, items, (other.value as Value[]).splice(0)),
      ),
      *'extend(&mut self, I) where Self: Extend<Item<Into<I>>>'(call, items: Value[], added: Value) {
        for (const item of yield* iterate(call.machine, added).toArray()) items.push(call.clone(item));
        return unit;
      },
      'split_off(&mut self, usize) -> Self': (call, items: Value[], at: bigint) =>
        splice(call, items, requireWithin(at, items.length, '`at` split'), items.length),
      'drain(&mut self, R) -> Drain<T> where Self: Index<R, [T]>': (call, items: Value[], range: RangeValue) => {
        const [from, to] = requireRange(range, items.length);
        return over(call.machine, splice(call, items, from, to - from));
      },
      'retain(&mut self, fn(&T) -> bool)': (_, items: Value[], test: Callable) =>
        keepWhere(items, (item) => test.call(item)),
      'dedup(&mut self) where T: PartialEq': ({ machine }, items: Value[]) =>
        keepWhere(
          items,
          immediate((item, previous) => {
            machine.charge(1);
            return previous === undefined || machine.compare(item, previous) !== 0;
          }),
        ),
      'into_flattened(self) -> Vec<U> where T = [U; N]': ({ machine }, items: Value[]) =>
        machine.store(items.flatMap((row) => sliceOf(row).toArray())),
    },
  );
}
