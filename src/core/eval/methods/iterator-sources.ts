import { isIterator } from '../items/traits-iteration';
import { immediate, indexed, Iter, iterate, over, type Pull } from '../machine/iter';
import { moduleOwner, type Row, rows } from '../machine/row';
import { type Callable, contents, type Value } from '../machine/values';
import { argOf, isA, isOpen, isReference, isSequence, nameOf, type Type } from '../types/type';
import { chain, zip } from './iterator-adapters';

function isIterable(type: Type): boolean {
  const target = isReference(type) ? argOf(type) : type;
  return (
    !isOpen(target) && (isIterator(type) || isA(target, 'fallible') || (isSequence(target) && nameOf(type) !== 'slice'))
  );
}

export function sourceRows(): Row[] {
  return [
    ...rows(
      { title: '`IntoIterator`', trait: 'iter::IntoIterator', accepts: isIterable },
      {
        // An iterator, and a range too, is its own `IntoIter`.
        'into_iter(self) -> Into<Self>': (call, source: Value) =>
          isIterator(call.parameter('Self')) ? source : iterate(call.machine, source),
      },
    ),
    ...rows(moduleOwner('iter'), {
      'empty<T>() -> Empty<T>': ({ machine }) => over(machine, []),
      'once<T>(T) -> Once<T>': ({ machine }, item: Value) => over(machine, [item]),
      'once_with(F) -> OnceWith<F> where F = fn() -> T': ({ machine }, make: Callable) => {
        let left = 1n;
        const next = function* (): Pull {
          if (left === 0n) return undefined;
          left = 0n;
          return yield* make.call();
        };
        return new Iter(machine, { next, back: next, length: () => left });
      },
      'repeat<T>(T) -> Repeat<T> where T: Clone': (call, item: Value) => {
        const next = immediate(() => call.clone(item));
        return new Iter(call.machine, { next, back: next, drop: () => undefined, isEndless: true, repeats: true });
      },
      'repeat_n<T>(T, usize) -> RepeatN<T> where T: Clone': (call, item: Value, count: bigint) =>
        indexed(call.machine, count, () => call.clone(item)),
      'repeat_with(F) -> RepeatWith<F> where F = fn() -> T': ({ machine }, make: Callable) =>
        new Iter(machine, { next: () => make.call(), isEndless: true, repeats: true }),
      'from_fn(F) -> FromFn<F> where F = fn() -> Option<T>': ({ machine }, make: Callable) =>
        new Iter(machine, {
          *next() {
            return contents(yield* make.call());
          },
        }),
      'successors(Option<T>, F) -> Successors<T, F> where F = fn(&T) -> Option<T>': (
        { machine },
        first: Value,
        successor: Callable,
      ) => {
        let coming = contents(first);
        return new Iter(machine, {
          *next() {
            const item = coming;
            if (item !== undefined) coming = contents(yield* successor.call(item));
            return item;
          },
        });
      },
      'zip(A, B) -> Zip<Into<A>, Into<B>>': (call, first: Value, second: Value) =>
        zip(call, iterate(call.machine, first), second),
      'chain(A, B) -> Chain<Into<A>, Into<B>> where Item<Into<A>> = Item<Into<B>>': (
        call,
        first: Value,
        second: Value,
      ) => chain(call, iterate(call.machine, first), second),
    }),
  ];
}
