/** Reads the notation of `types/signature.ts` at compile time, to give each row's implementation its JavaScript types. */
import type { Float } from '../../numbers/float';
import type { Call } from './builtin-call';
import type { Iter } from './iter';
import type { Run } from './machine';
import type { Callable, RangeValue, Ref, Sequence, Value, Variant } from './values';

/** The types that a signature names, by the name before any `<`. */
interface Named extends Record<`${'i' | 'u'}${8 | 16 | 32 | 64 | 128 | 'size'}` | 'Signed' | 'Unsigned', bigint> {
  f32: Float;
  f64: Float;
  bool: boolean;
  char: number;
  str: string;
  String: string;
  Bytes: Sequence;
  Vec: Value[];
  Option: Variant;
  Result: Variant;
  Ordering: Variant;
  FpCategory: Variant;
  Item: Value;
  Into: Value;
}

/** `a, F<b, c>) rest` gives `[['a', 'F<b, c>'], ' rest']`. */
type List<Text, Done extends string[] = [], Item extends string = '', Open extends 0[] = []> = [Text, Open] extends [
  `)${infer Rest}`,
  [],
]
  ? [Item extends '' ? Done : [...Done, Item], Rest]
  : [Text, Open] extends [`, ${infer Rest}`, []]
    ? List<Rest, [...Done, Item]>
    : Text extends `->${infer Rest}`
      ? List<Rest, Done, `${Item}->`, Open>
      : Text extends `${infer Char}${infer Rest}`
        ? List<Rest, Done, `${Item}${Char}`, Nested<Open, Char>>
        : never;

type Nested<Open extends 0[], Char> = Char extends '(' | '<'
  ? [0, ...Open]
  : [Char, Open] extends [')' | '>', [0, ...infer Outer extends 0[]]]
    ? Outer
    : Open;

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

/** The result type in what follows a parameter list. */
type Returned<Tail> = Tail extends ` -> ${infer Type}` ? Before<Type, ' where '> : '()';

/** A type parameter is any value, unless a bound says more. */
type Bounded<Name extends string, Self, Bounds> = Bounds extends `${string} ${Name} = fn(${infer Rest}`
  ? Callable<ValueOf<Before<Returned<List<Rest>[1]>, ', '>, Self>>
  : Bounds extends `${string} ${Name}: Pattern${string}`
    ? number | string
    : Bounds extends `${string}Index<${Name}, ${infer Output}`
      ? RangeValue | (Output extends `[${string}` ? never : bigint)
      : Bounds extends `${string} ${Name}: Try<${string}`
        ? Variant
        : Value;

type Each<Texts, Self, Bounds> = { [Index in keyof Texts]: ValueOf<Texts[Index], Self, Bounds> };

type ByName<Name, Self, Bounds> = Name extends keyof Named
  ? Named[Name]
  : Name extends 'Self'
    ? Self
    : Name extends `Range${string}`
      ? RangeValue
      : Name extends `${infer Letter}${infer Rest}`
        ? Rest extends ''
          ? Bounded<Letter, Self, Bounds>
          : Iter
        : never;

/** How a value of the Rust type `Text` is held. A name that is not listed is an iterator's. */
export type ValueOf<Text, Self = Value, Bounds = ''> = Text extends `&mut ${string}`
  ? Ref
  : Text extends `&${infer Target}`
    ? ValueOf<Target, Self, Bounds>
    : Text extends `[${string}`
      ? Sequence
      : Text extends '()'
        ? Value[]
        : Text extends `(${infer Rest}`
          ? Each<List<Rest>[0], Self, Bounds>
          : Text extends `fn(${infer Rest}`
            ? Callable<ValueOf<Returned<List<Rest>[1]>, Self, Bounds>>
            : ByName<Before<Text, '<'>, Self, Bounds>;

type Arguments<Key, Self, Prepared> = Key extends `${string}(${infer Rest}`
  ? List<Rest>[0] extends [`${infer Borrow extends '' | '&' | '&mut '}self`, ...infer Others]
    ? [[Prepared] extends [never] ? ValueOf<`${Borrow}Self`, Self> : Prepared, ...Each<Others, Self, Key>]
    : Each<List<Rest>[0], Self, Key>
  : [];

type Result<Key, Self> = Key extends `${string}(${infer Rest}`
  ? ValueOf<Returned<List<Rest>[1]>, Self, Key>
  : Key extends `${string}: ${infer Constant}`
    ? ValueOf<Constant, Self>
    : never;

/** One that calls a closure is a generator. */
export type Method<Args extends unknown[], Returns> = (call: Call, ...args: Args) => Returns | Run<Returns>;

/**
 * What the row `Key` must be, given how `Self` is held and what, if anything, the owner makes of a receiver.
 * Only the name in a key may be any `string`. For a union of keys it must take the arguments of each.
 */
export type Implementation<Key, Self, Prepared> = Method<
  Extract<Arguments<Key, Self, Prepared>, unknown[]>,
  Result<Key, Self>
>;
