import { type Float, toNumber } from '../../numbers/float';
import { displayFloat } from '../../numbers/float-text';
import { fits } from '../../numbers/integer';
import { isScalarValue } from '../../syntax/literal';
import { defaultVariant, type Shape } from '../items/data-types';
import { hasStructural } from '../items/traits';
import { convertScalar } from '../machine/arithmetic';
import type { Call } from '../machine/builtin-call';
import { type Machine, Panic } from '../machine/machine';
import { moduleOwner, type Owner, type Row, row, rows, typeOwner } from '../machine/row';
import type { Method } from '../machine/row-types';
import {
  type Callable,
  err,
  holds,
  loaded,
  ok,
  option,
  ordering,
  type RangeValue,
  Ref,
  signOf,
  sliceOf,
  stdError,
  type Value,
  Variant,
} from '../machine/values';
import { declOf } from '../names/scope';
import {
  argOf,
  argsOf,
  isInteger,
  isReference,
  isSequence,
  lengthOf,
  nameOf,
  peelReferences,
  type Type,
} from '../types/type';

export function defaultOf(machine: Machine, type: Type): Value {
  if (nameOf(type) === '&mut') return Ref.to(defaultOf(machine, argOf(type)));
  const { name } = machine.resolve(peelReferences(type));
  const decl = declOf(type);
  if (decl) return new Variant(defaultVariant(decl) as Shape, []);
  if (machine.int(type)) return 0n;
  if (name === 'tuple') return argsOf(type).map((part) => defaultOf(machine, part));
  if (name === 'array')
    return Array.from({ length: lengthOf(machine.resolve(argOf(type, 1))) ?? 0 }, () =>
      machine.store(defaultOf(machine, argOf(type))),
    );
  if (name === 'Option') return option(undefined);
  if (name === 'Vec' || name === 'slice') return [];
  if (name === 'String' || name === 'str') return '';
  return name === 'bool' ? false : 0;
}

function convert(machine: Machine, value: Value, from: Type, to: Type): Value {
  if (nameOf(to) === 'String') return typeof value === 'number' ? String.fromCodePoint(value) : loaded(value);
  if (nameOf(to) !== 'Vec') return convertScalar(machine, value, from, to);
  return isReference(from) ? machine.store(machine.copy(sliceOf(value))) : value;
}

function tryConvert(machine: Machine, value: Value, from: Type, to: Type): Variant {
  const target = peelReferences(to);
  if (isSequence(target)) {
    const slice = sliceOf(value);
    if (slice.length !== lengthOf(machine.resolve(argOf(target, 1))))
      return nameOf(from) === 'Vec' ? err(value) : stdError('TryFromSliceError(())');
    if (nameOf(to) === '&mut') return ok(Ref.window(slice));
    return ok(isReference(to) ? slice : machine.copy(slice));
  }
  const int = machine.int(to);
  if (nameOf(to) === 'bool' && typeof value === 'bigint')
    return value === 0n || value === 1n ? ok(value === 1n) : stdError('TryFromIntError(())');
  if (nameOf(to) === 'char' && !isScalarValue(Number(value))) return stdError('CharTryFromError(())');
  if (int && !fits(BigInt(value as bigint | number | boolean), int))
    return stdError(`TryFrom${nameOf(from) === 'char' ? 'Char' : 'Int'}Error(())`);
  return ok(convertScalar(machine, value, from, to));
}

function display(call: Call, value: Value): string {
  const format = call.machine.float(peelReferences(call.parameter('Self')));
  if (format) return displayFloat(toNumber(value as Float), format);
  return typeof value === 'number' ? String.fromCodePoint(value) : (value as bigint | boolean | string).toString();
}

function traitOwner(module: string, name: string): Owner {
  return { title: `\`${name}\``, trait: `${module}::${name}`, accepts: (self) => hasStructural(name, self) !== false };
}

/** Each is implemented for any type that fits its bound. */
function conversionOwner(trait: string): Owner {
  return { title: 'Conversions', trait, accepts: () => true };
}

const greater: Method<[Value, Value], Value> = ({ machine }, a, b) => (machine.compare(a, b) > 0 ? a : b);
const lesser: Method<[Value, Value], Value> = ({ machine }, a, b) => (machine.compare(a, b) > 0 ? b : a);

/** Integers and chars have a `clamp` of their own, which names the bounds. */
function clampMessage(call: Call, low: Value, high: Value): string {
  const self = call.parameter('Self');
  if (!isInteger(self) && nameOf(self) !== 'char') return 'assertion failed: min <= max';
  return `min > max. min = ${call.debug(low, 'Self')}, max = ${call.debug(high, 'Self')}`;
}

export const COMPARISON_METHODS = { eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' };

function comparisons(names: readonly (keyof typeof COMPARISON_METHODS)[], trait: 'PartialEq' | 'PartialOrd'): Row[] {
  return names.map((name) =>
    row(traitOwner('cmp', trait), `${name}(&self, &Self) -> bool where Self: ${trait}`, ({ machine }, a, b) =>
      holds(COMPARISON_METHODS[name], machine.compare(a, b)),
    ),
  );
}

export function partialOrdering(order: number): Variant {
  return option(Number.isNaN(order) ? undefined : ordering(order));
}

function rangeRows(): Row[] {
  const isBefore = ({ machine }: Call, range: RangeValue, value: Value): boolean =>
    range.to === undefined ||
    holds(range.inclusive && !range.isExhausted ? '<=' : '<', machine.compare(value, range.to));
  const contains = {
    'contains(&self, &T) -> bool where T: PartialOrd': (call: Call, range: RangeValue, value: Value) =>
      (range.from === undefined || call.machine.compare(range.from, value) <= 0) && isBefore(call, range, value),
  };
  const bounded = {
    ...contains,
    'is_empty(&self) -> bool where T: PartialOrd': (call: Call, range: RangeValue) =>
      !isBefore(call, range, range.from as Value),
  };
  return [
    ...rows(typeOwner('Range<T>'), bounded),
    ...rows(typeOwner('RangeInclusive<T>'), {
      ...bounded,
      'start(&self) -> &T': (_, range: RangeValue) => range.from as Value,
      'end(&self) -> &T': (_, range: RangeValue) => range.to as Value,
    }),
    ...(['RangeFrom<T>', 'RangeTo<T>', 'RangeToInclusive<T>'] as const).flatMap((pattern) =>
      rows(typeOwner(pattern), contains),
    ),
  ];
}

export function traitRows(): Row[] {
  const conversion =
    <Result>(from: string, to: string, run: (...args: Parameters<typeof convert>) => Result): Method<[Value], Result> =>
    (call, value) =>
      run(call.machine, value, call.parameter(from), call.parameter(to));
  return [
    ...rows(traitOwner('clone', 'Clone'), {
      'to_owned(&self) -> Self where Self: Clone': (call, value: Value) => call.clone(value, 'Self'),
      'clone(&self) -> Self where Self: Clone': (call, value: Value) => call.clone(value, 'Self'),
    }),
    ...rows(traitOwner('default', 'Default'), {
      'default() -> Self where Self: Default': (call) => defaultOf(call.machine, call.parameter('Self')),
    }),
    ...rows(moduleOwner('default::Default'), {
      'default() -> T where T: Default': (call) => defaultOf(call.machine, call.parameter('T')),
    }),
    ...comparisons(['eq', 'ne'], 'PartialEq'),
    ...comparisons(['lt', 'le', 'gt', 'ge'], 'PartialOrd'),
    ...rows(traitOwner('cmp', 'PartialOrd'), {
      'partial_cmp(&self, &Self) -> Option<Ordering> where Self: PartialOrd': ({ machine }, a: Value, b: Value) =>
        partialOrdering(machine.compare(a, b)),
    }),
    ...rows(traitOwner('cmp', 'Ord'), {
      'cmp(&self, &Self) -> Ordering where Self: Ord': ({ machine }, a: Value, b: Value) =>
        ordering(machine.compare(a, b)),
      'max(self, Self) -> Self where Self: Ord': greater,
      'min(self, Self) -> Self where Self: Ord': lesser,
      'clamp(self, Self, Self) -> Self where Self: Ord': (call, value: Value, low: Value, high: Value) => {
        const { machine } = call;
        if (machine.compare(low, high) > 0) throw new Panic(clampMessage(call, low, high));
        if (machine.compare(value, low) < 0) return low;
        return machine.compare(value, high) > 0 ? high : value;
      },
    }),
    ...rows(moduleOwner('cmp'), {
      'max<T>(T, T) -> T where T: Ord': greater,
      'min<T>(T, T) -> T where T: Ord': lesser,
    }),
    ...Object.entries(COMPARISON_METHODS).map(([name, operator]) =>
      row(typeOwner('Ordering'), `is_${name}(self) -> bool`, (_, order: Variant) => holds(operator, signOf(order))),
    ),
    ...rows(typeOwner('Ordering'), {
      'reverse(self) -> Self': (_, order: Variant) => ordering(-signOf(order)),
      'then(self, Self) -> Self': (_, order: Variant, next: Variant) => (signOf(order) ? order : next),
      *'then_with(self, fn() -> Self) -> Self'(_, order: Variant, next: Callable<Variant>) {
        return signOf(order) ? order : yield* next.call();
      },
    }),
    ...rows(conversionOwner('convert::From'), {
      'from(T) -> Self where Self: From<T>': conversion('T', 'Self', convert),
    }),
    ...rows(conversionOwner('convert::Into'), {
      'into(self) -> T where T: From<Self>': conversion('Self', 'T', convert),
    }),
    ...rows(conversionOwner('convert::TryFrom'), {
      'try_from(T) -> Result<Self, E> where Self: TryFrom<T, E>': conversion('T', 'Self', tryConvert),
    }),
    ...rows(conversionOwner('convert::TryInto'), {
      'try_into(self) -> Result<T, E> where T: TryFrom<Self, E>': conversion('Self', 'T', tryConvert),
    }),
    ...rows(conversionOwner('string::ToString'), {
      'to_string(&self) -> String where Self: Display': (call, value: Value) => call.machine.text(display(call, value)),
    }),
    ...rows(moduleOwner('convert::From'), { 'from(T) -> U where U: From<T>': conversion('T', 'U', convert) }),
    ...rows(moduleOwner('convert::Into'), { 'into(T) -> U where U: From<T>': conversion('T', 'U', convert) }),
    ...rows(moduleOwner('convert'), { 'identity<T>(T) -> T': (_, value: Value) => value }),
    ...rangeRows(),
  ];
}
