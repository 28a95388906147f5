import type { Call } from '../machine/builtin-call';
import { iterate } from '../machine/iter';
import { Panic, type Run } from '../machine/machine';
import { type Owner, type Row, row, rows, typeOwner } from '../machine/row';
import { type Callable, contents, err, loaded, ok, option, Ref, type Value, Variant } from '../machine/values';
import { defaultOf } from './std-traits';

function rewrap(wrapper: Variant, value: Value): Variant {
  return new Variant(wrapper.shape, [value]);
}

function demand(wrapper: Variant, message: string): Value {
  if (!wrapper.succeeded) throw new Panic(message);
  return wrapper.payload;
}

/** A `Result` of the other kind adds its payload to the message. */
function demandResult(call: Call, result: Variant, wantsSuccess: boolean, message: string): Value {
  if (result.succeeded === wantsSuccess) return result.payload;
  throw new Panic(`${message}: ${call.debug(result.payload, wantsSuccess ? 'E' : 'T')}`);
}

function cloneInside(call: Call, wrapper: Variant): Variant {
  return wrapper.succeeded ? rewrap(wrapper, call.clone(loaded(wrapper.payload), 'U')) : wrapper;
}

function* satisfies<Answer>(wrapper: Variant, test: Callable<Answer>): Run<Answer | false> {
  return wrapper.succeeded && (yield* test.call(wrapper.payload));
}

function replace(place: Ref, value: Variant): Variant {
  const old = place.value as Variant;
  place.value = value;
  return old;
}

/** What `Option` and `Result` share. `ofU` is the type around a `U`, and `failure` is what a fallback is given. */
function shared(owner: Owner<Variant>, ofU: 'Option<U>' | 'Result<U, E>', failure: '' | 'E'): Row[] {
  return [
    ...rows(owner, {
      'unwrap_or(self, T) -> T': (_, self: Variant, other: Value) => contents(self) ?? other,
      'unwrap_or_default(self) -> T where T: Default': (call, self: Variant) =>
        contents(self) ?? defaultOf(call.machine, call.parameter('T')),
      *'map_or(self, U, fn(T) -> U) -> U'(_, self: Variant, other: Value, change: Callable) {
        return self.succeeded ? yield* change.call(self.payload) : other;
      },
      *'inspect(self, fn(&T)) -> Self'(_, self: Variant, look: Callable) {
        yield* satisfies(self, look);
        return self;
      },
      'iter(&self) -> option:Iter<T>': ({ machine }, self: Variant) => iterate(machine, self),
    }),
    row(owner, `unwrap_or_else(self, fn(${failure}) -> T) -> T`, function* (_, self, fallback) {
      return contents(self) ?? (yield* fallback.call(...self.fields));
    }),
    row(owner, `map(self, fn(T) -> U) -> ${ofU}`, function* (_, self, change) {
      return self.succeeded ? rewrap(self, yield* change.call(self.payload)) : self;
    }),
    row(owner, `map_or_else(self, fn(${failure}) -> U, fn(T) -> U) -> U`, (_, self, fallback, change) =>
      (self.succeeded ? change : fallback).call(...self.fields),
    ),
    row(owner, `and(self, ${ofU}) -> ${ofU}`, (_, self, other) => (self.succeeded ? other : self)),
    row(owner, `and_then(self, fn(T) -> ${ofU}) -> ${ofU}`, (_, self, next) =>
      self.succeeded ? next.call(self.payload) : self,
    ),
    row(owner, `copied(self) -> ${ofU} where T: Reference<U>, U: Copy`, cloneInside),
    row(owner, `cloned(self) -> ${ofU} where T: Reference<U>, U: Clone`, cloneInside),
    row(owner, `flatten(self) -> T where T = ${ofU}`, (_, self) => contents(self) ?? self),
  ];
}

function* orElse(_: Call, self: Variant, fallback: Callable<Variant>): Run<Variant> {
  return self.succeeded ? self : yield* fallback.call(...self.fields);
}

export function optionRows(): Row[] {
  return [
    ...shared(typeOwner('Option<T>'), 'Option<U>', ''),
    ...rows(typeOwner('Option<T>'), {
      'unwrap(self) -> T': (_, self: Variant) => demand(self, 'called `Option::unwrap()` on a `None` value'),
      'expect(self, &str) -> T': (_, self: Variant, message: string) => demand(self, message),
      'is_some(&self) -> bool': (_, self: Variant) => self.succeeded,
      'is_none(&self) -> bool': (_, self: Variant) => !self.succeeded,
      'is_some_and(self, fn(T) -> bool) -> bool': (_, self: Variant, test: Callable<boolean>) => satisfies(self, test),
      *'is_none_or(self, fn(T) -> bool) -> bool'(_, self: Variant, test: Callable<boolean>) {
        return !self.succeeded || (yield* satisfies(self, test));
      },
      'as_ref(&self) -> Option<&T>': (_, self: Variant) => self,
      'as_mut(&mut self) -> Option<&mut T>': (_, { value }: Ref) =>
        option((value as Variant).succeeded ? new Ref((value as Variant).fields, 0) : undefined),
      'ok_or(self, E) -> Result<T, E>': (_, self: Variant, error: Value) =>
        self.succeeded ? ok(self.payload) : err(error),
      *'ok_or_else(self, fn() -> E) -> Result<T, E>'(_, self: Variant, error: Callable) {
        return self.succeeded ? ok(self.payload) : err(yield* error.call());
      },
      *'filter(self, fn(&T) -> bool) -> Self'(_, self: Variant, test: Callable) {
        return (yield* satisfies(self, test)) ? self : option(undefined);
      },
      'or(self, Self) -> Self': (_, self: Variant, other: Variant) => (self.succeeded ? self : other),
      'or_else(self, fn() -> Self) -> Self': orElse,
      'xor(self, Self) -> Self': (_, a: Variant, b: Variant) => {
        if (!a.succeeded) return b;
        return b.succeeded ? option(undefined) : a;
      },
      'zip(self, Option<U>) -> Option<(T, U)>': (_, a: Variant, b: Variant) =>
        option(a.succeeded && b.succeeded ? [a.payload, b.payload] : undefined),
      'unzip(self) -> (Option<A>, Option<B>) where T = (A, B)': (_, self: Variant) => {
        const [a, b] = (contents(self) ?? []) as Value[];
        return [option(a), option(b)];
      },
      'transpose(self) -> Result<Option<U>, E> where T = Result<U, E>': (_, self: Variant) => {
        const inner = contents(self) as Variant | undefined;
        return inner && !inner.succeeded ? inner : ok(option(inner?.payload));
      },
      'take(&mut self) -> Self': (_, place: Ref) => replace(place, option(undefined)),
      'replace(&mut self, T) -> Self': (_, place: Ref, value: Value) => replace(place, option(value)),
    }),
    ...shared(typeOwner('Result<T, E>'), 'Result<U, E>', 'E'),
    ...rows(typeOwner('Result<T, E>'), {
      'unwrap(self) -> T': (call, self: Variant) =>
        demandResult(call, self, true, 'called `Result::unwrap()` on an `Err` value'),
      'expect(self, &str) -> T': (call, self: Variant, message: string) => demandResult(call, self, true, message),
      'is_ok(&self) -> bool': (_, self: Variant) => self.succeeded,
      'is_err(&self) -> bool': (_, self: Variant) => !self.succeeded,
      'is_ok_and(self, fn(T) -> bool) -> bool': (_, self: Variant, test: Callable<boolean>) => satisfies(self, test),
      *'is_err_and(self, fn(E) -> bool) -> bool'(_, self: Variant, test: Callable<boolean>) {
        return !self.succeeded && (yield* test.call(self.payload));
      },
      'ok(self) -> Option<T>': (_, self: Variant) => option(contents(self)),
      'err(self) -> Option<E>': (_, self: Variant) => option(self.succeeded ? undefined : self.payload),
      'as_ref(&self) -> Result<&T, &E>': (_, self: Variant) => self,
      'unwrap_err(self) -> E': (call, self: Variant) =>
        demandResult(call, self, false, 'called `Result::unwrap_err()` on an `Ok` value'),
      'expect_err(self, &str) -> E': (call, self: Variant, message: string) => demandResult(call, self, false, message),
      *'map_err(self, fn(E) -> F) -> Result<T, F>'(_, self: Variant, change: Callable) {
        return self.succeeded ? self : err(yield* change.call(self.payload));
      },
      'or<F>(self, Result<T, F>) -> Result<T, F>': (_, self: Variant, other: Variant) =>
        self.succeeded ? self : other,
      'or_else(self, fn(E) -> Result<T, F>) -> Result<T, F>': orElse,
      'transpose(self) -> Option<Result<U, E>> where T = Option<U>': (_, self: Variant) => {
        const inner = contents(self) as Variant | undefined;
        if (!inner) return option(self);
        return option(inner.succeeded ? ok(inner.payload) : undefined);
      },
    }),
  ];
}
