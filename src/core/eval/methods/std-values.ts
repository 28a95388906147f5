import { wrap } from '../../numbers/integer';
import { OPERATOR_NAMES } from '../items/built-in-traits';
import { shapesOf } from '../items/data-types';
import { couldBe } from '../items/impls';
import { layoutOf } from '../items/layout';
import { operate } from '../machine/arithmetic';
import { Call } from '../machine/builtin-call';
import { innermost } from '../machine/iter';
import { type Machine, type Run, Stop } from '../machine/machine';
import { utf8Bytes } from '../machine/text';
import { loaded, membersOf, ok, option, pointer, Ref, stdError, unit, type Value, Variant } from '../machine/values';
import { type Decl, declOf } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { stdName } from '../names/std-paths';
import {
  argOf,
  argsOf,
  isA,
  isNumeric,
  isSequence,
  lengthOf,
  nameOf,
  partsOf,
  peelReferences,
  type Type,
} from '../types/type';
import { cStringMember } from './c-string';
import { durationMember } from './duration';
import { pointerMember } from './pointer';
import { methodRows } from './table';

// Values for the parts of std that have a signature and no row: the types that wrap one value, pointers and `transmute`.

/** Runs the row that a number has under a name. */
function* onNumber(machine: Machine, self: Type, name: string, args: Value[]): Run<Value | undefined> {
  const row = methodRows(name).find(({ owner }) => !owner.trait && owner.accepts(self));
  return row && (yield* new Call(machine, row, new Map([['Self', self]])).run(args));
}

function unwrapped(value: Value): Value {
  const own = loaded(value);
  return own instanceof Variant && isA(own.shape.decl?.stdPath, 'numberWrapper') ? own.payload : own;
}

function wrapped(value: Value, type: Type): Value {
  const [shape] = isA(type, 'numberWrapper') ? (shapesOf(type) ?? []) : [];
  if (shape) return new Variant(shape, [value]);
  return isA(type, 'fallible') && value instanceof Variant && value.succeeded
    ? new Variant(value.shape, [wrapped(value.payload, argOf(type))])
    : value;
}

function* nonZeroMember(machine: Machine, number: Type, name: string, args: Value[]): Run<Value | undefined> {
  const [first] = args;
  if (name === 'new') return option(first === 0n ? undefined : first);
  if (name === 'get' || name === 'new_unchecked') return first === 0n ? undefined : first;
  if (name === 'MIN' && !machine.int(number)?.signed) return 1n;
  return yield* onNumber(machine, number, name, args);
}

function* wrapperMember(machine: Machine, wrapper: Type, name: string, args: Value[]): Run<Value | undefined> {
  const kind = stdName(stdPathOf(declOf(wrapper)) ?? '');
  if (kind === 'Duration') return durationMember(name, args);
  const number = argOf(wrapper);
  const int = machine.int(number);
  const [a = 0n, b = 0n] = args;
  if (!int) return undefined;
  if (name === 'not') return wrap(~(a as bigint), int);
  const operator = Object.keys(OPERATOR_NAMES).find((each) => OPERATOR_NAMES[each]?.toLowerCase() === name);
  const special =
    kind === 'NonZero'
      ? undefined
      : yield* onNumber(
          machine,
          number,
          `${kind.toLowerCase()}_${name}`,
          /^sh[lr]$/.test(name) ? [a, (b as bigint) & 127n] : args,
        );
  if (special !== undefined || operator) return special ?? operate(machine, operator ?? '', a, b, number);
  return yield* (kind === 'NonZero' ? nonZeroMember : onNumber)(machine, number, name, args);
}

/** The type of the numbers in a number or an array of them. */
function laneOf(type: Type): Type {
  return nameOf(type) === 'array' ? laneOf(argOf(type)) : type;
}

function* transmuted(machine: Machine, value: Value, from: Type, to: Type): Run<Value | undefined> {
  const sizeOf = (type: Type): number =>
    layoutOf(type, machine.options.platform, (part) => machine.resolve(part))?.size ?? NaN;
  const [source, target] = [laneOf(from), laneOf(to)];
  if (![source, target].every((lane) => isNumeric(lane) && nameOf(lane))) return undefined;
  if (sizeOf(from) !== sizeOf(to))
    throw new Stop({ kind: 'invalid', message: 'cannot transmute between types of different sizes' });
  // Between numbers of one size, the byte order makes no difference.
  const order = sizeOf(source) === sizeOf(target) ? 'le' : 'ne';
  const numbers = (part: Value): Value[] => membersOf(part)?.flatMap(numbers) ?? [part];
  const bytes: Value[] = [];
  for (const number of numbers(value))
    bytes.push(...((yield* onNumber(machine, source, `to_${order}_bytes`, [number])) as Value[]));
  let taken = 0;
  function* build(type: Type): Run {
    if (nameOf(type) !== 'array')
      return (yield* onNumber(machine, type, `from_${order}_bytes`, [
        bytes.slice(taken, (taken += sizeOf(type))),
      ])) as Value;
    const items: Value[] = [];
    for (let left = lengthOf(argOf(type, 1)) ?? 0; left > 0; left--)
      items.push(machine.store(yield* build(argOf(type))));
    return items;
  }
  return yield* build(to);
}

/** `as_ref` and `as_mut`, between std's own sequences and between its strings. */
function viewed(value: Value, from: Type, to: Type): Value | undefined {
  const [source, target] = [peelReferences(from), argOf(to)];
  if (isSequence(source) && isSequence(target)) return nameOf(to) === '&mut' ? innermost(value) : loaded(value);
  if (!isA(source, 'text')) return undefined;
  if (nameOf(target) === 'slice') return utf8Bytes(loaded(value) as string);
  return nameOf(to) === '&' && nameOf(target) === 'str' ? loaded(value) : undefined;
}

/** Making a `Box`, an `Rc` or an atomic, and looking into the first two. */
function holderMember(name: string, type: Type, first: Value): Value | undefined {
  const [self, result] = [argOf(argOf(type)), argOf(type, -1)];
  const [shape] = isA(result, 'smartPointer') || isA(result, 'atomic') ? (shapesOf(result) ?? []) : [];
  if (name === 'new') return shape && new Variant(shape, [first]);
  const holder = loaded(first);
  if (!isA(self, 'smartPointer') || !(holder instanceof Variant)) return undefined;
  return { deref: holder.payload, deref_mut: new Ref(holder.fields, 0) }[name];
}

/** `type` is the signature, filled in; a constant's is that of a function with no parameters. Nothing if it is not evaluated. */
export function* stdValue(machine: Machine, decl: Decl, type: Type, args: Value[]): Run<Value | undefined> {
  const path = stdPathOf(decl) ?? '';
  const result = argOf(type, -1);
  const [first = unit] = args;
  if (path === 'mem::transmute') return yield* transmuted(machine, first, argOf(type), result);
  if (isA(path, 'makesAddress')) return pointer(args.length > 0 ? (first as bigint) : 0n);
  if (path === 'pointer') return pointerMember(machine, decl.entry.name, argOf(argOf(type)), args);
  if (isA(path, 'viewing')) return viewed(first, argOf(type), result);
  if (isA(path, 'cString')) return cStringMember(machine, decl.entry.name, result, first);
  if (
    path === 'convert::TryFrom' &&
    stdPathOf(declOf(argOf(result))) === 'num::NonZero' &&
    couldBe(argOf(argOf(result)), argOf(type)) === true
  )
    return first === 0n ? stdError('TryFromIntError(())') : wrapped(ok(first), result);
  const held = holderMember(decl.entry.name, type, first);
  if (held !== undefined) return held;
  const isInherent = isA(decl?.stdPath, 'numberWrapper');
  const wrapper = argsOf(type)
    .flatMap(partsOf)
    .find((part) => isA(part, 'numberWrapper') && (!isInherent || stdPathOf(declOf(part)) === path));
  const isOperator =
    isA(path, 'operator') || (path === 'default::Default' && wrapper === result && argsOf(result).length === 0);
  if (!wrapper || !(isInherent || isOperator)) return undefined;
  const name = decl.entry.name.replace(/_assign$/, '');
  const value = yield* wrapperMember(machine, wrapper, name, args.map(unwrapped));
  if (value === undefined || name === decl.entry.name) return value === undefined ? value : wrapped(value, result);
  (first as Ref).value = wrapped(value, argOf(argOf(type)));
  return unit;
}
