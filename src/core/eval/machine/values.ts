import { ExactNan, toNumber } from '../../numbers/float';
import type { IntType } from '../../numbers/integer';
import { nested } from '../../query';
import { type Shape, stdShape } from '../items/data-types';
import { ranksOf } from '../items/discriminants';
import { isA } from '../types/type';
import type { Iter } from './iter';
import type { Run } from './machine';

/**
 * Values carry no type; inference supplies it. Integers are `bigint`, floats and chars `number`, and
 * tuples, arrays and vectors are arrays. A `&T` is the `T` itself, which the borrow checker makes safe.
 */
export type Value =
  bigint | number | boolean | string | ExactNan | Value[] | Slice | Variant | Ref | RangeValue | Callable<Value> | Iter;

export type Sequence = Value[] | Slice;

/** A window on an array. It stands for `[T]`, and for a `[T; N]` borrowed from a slice. */
export class Slice {
  constructor(
    readonly items: Value[],
    readonly start: number,
    readonly length: number,
  ) {}

  at(index: number): Value {
    return this.items[this.start + index] as Value;
  }

  place(index: number): Ref {
    return new Ref(this.items, this.start + index);
  }

  part(from: number, to = this.length): Slice {
    return new Slice(this.items, this.start + from, to - from);
  }

  toArray(): Value[] {
    return this.items.slice(this.start, this.start + this.length);
  }

  write(values: readonly Value[]): void {
    values.forEach((value, index) => (this.items[this.start + index] = value));
  }
}

/** `[[T; N]]` over a flat array: each item is a window, and storing to one writes through. */
export class Windows extends Slice {
  override place(index: number): Ref {
    return Ref.window(this.at(index) as Slice);
  }

  override part(from: number, to = this.length): Slice {
    return new Windows(this.items, this.start + from, to - from);
  }

  override write(values: readonly Value[]): void {
    // The new values may be these very windows in another order, so all are read first.
    const rows = values.map((value) => sliceOf(value).toArray());
    rows.forEach((row, index) => (this.at(index) as Slice).write(row));
  }
}

/** A place: a variable, field or element. As a value it is a `&mut T`. */
export class Ref {
  isMoved = false;

  constructor(
    private readonly holder: Value[],
    private readonly index: number,
    private readonly isWindow = false,
  ) {}

  static to(value: Value): Ref {
    return new Ref([value], 0);
  }

  /** Assigning to this place writes through to the array that the slice looks at. */
  static window(slice: Slice): Ref {
    return new Ref([slice], 0, true);
  }

  get value(): Value {
    return this.holder[this.index] as Value;
  }

  set value(value: Value) {
    this.isMoved = false;
    if (this.isWindow) (this.value as Slice).write(sliceOf(value).toArray());
    else this.holder[this.index] = value;
  }
}

/** An enum's variant or a struct. */
export class Variant {
  constructor(
    readonly shape: Shape,
    readonly fields: Value[],
  ) {}

  get payload(): Value {
    return this.fields[0] as Value;
  }

  /** `Some` or `Ok`. */
  get succeeded(): boolean {
    return this.shape.name === 'Some' || this.shape.name === 'Ok';
  }
}

export type Scalar = bigint | number;

export class RangeValue {
  isExhausted = false;

  constructor(
    public from: Value | undefined,
    public to: Value | undefined,
    readonly inclusive: boolean,
    readonly type?: IntType,
  ) {}
}

export class Callable<Result = Value> {
  constructor(
    readonly call: (...args: Value[]) => Run<Result>,
    readonly duplicate?: () => Callable<Result>,
  ) {}
}

export const unit: Value[] = [];

export function stdVariant(type: string, name: string, ...fields: Value[]): Variant {
  return new Variant(stdShape(type, name) as Shape, fields);
}

export function option(value: Value | undefined): Variant {
  return value === undefined ? stdVariant('Option', 'None') : stdVariant('Option', 'Some', value);
}

export function contents(wrapper: Value): Value | undefined {
  return (wrapper as Variant).succeeded ? (wrapper as Variant).payload : undefined;
}

export function ok(value: Value): Variant {
  return stdVariant('Result', 'Ok', value);
}

export function err(value: Value): Variant {
  return stdVariant('Result', 'Err', value);
}

/** One of std's error values, which can only be printed and compared. */
export function stdError(debugText: string): Variant {
  return err(new Variant({ name: debugText, index: 0, style: 'unit', fieldNames: [] }, []));
}

export function ordering(sign: number): Variant {
  if (sign < 0) return stdVariant('Ordering', 'Less');
  return stdVariant('Ordering', sign > 0 ? 'Greater' : 'Equal');
}

export function signOf(order: Value): number {
  return (order as Variant).shape.index - 1;
}

/** Follows `&mut` all the way. */
export function loaded(value: Value): Value {
  return value instanceof Ref ? loaded(value.value) : value;
}

export function sliceOf(value: Value): Slice {
  const sequence = loaded(value) as Sequence;
  return sequence instanceof Slice ? sequence : new Slice(sequence, 0, sequence.length);
}

/** The values directly inside a compound one. */
export function membersOf(value: Value): readonly Value[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Slice) return value.toArray();
  return value instanceof Variant ? value.fields : undefined;
}

/** Holds no iterator, closure or `&mut`, so it can be kept and used again. */
export function isPlain(value: Value): boolean {
  return (
    typeof value !== 'object' ||
    value instanceof ExactNan ||
    value instanceof RangeValue ||
    nested(() => membersOf(value)?.every(isPlain) ?? false)
  );
}

function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** A derived order goes by the discriminants. Inference has made sure that they are known. */
function rankOf({ decl, index }: Shape): bigint {
  return (decl && ranksOf(decl)?.[index]) ?? BigInt(index);
}

/** Negative, zero or positive; NaN where a float makes the two unordered. `charge` is told of the work. */
export function compare(
  first: Value,
  second: Value,
  charge: (steps: number) => void,
  ownOrder?: (a: Variant, b: Variant) => number | undefined,
): number {
  const [a, b] = [loaded(first), loaded(second)];
  const own = ownOrder && a instanceof Variant && b instanceof Variant ? ownOrder(a, b) : undefined;
  if (own !== undefined) return own;
  if (typeof a === 'string') {
    charge(a.length >> 4);
    return compareText(a, b as string);
  }
  if (a instanceof ExactNan || b instanceof ExactNan) return toNumber(a as ExactNan) - toNumber(b as ExactNan);
  if (typeof a !== 'object') return a === b ? 0 : Number(a > b) - Number(a < b) || NaN;
  if (a instanceof RangeValue && b instanceof RangeValue) {
    const ends = (range: RangeValue): Value[] => [range.from ?? false, range.to ?? false, range.isExhausted];
    return compare(ends(a), ends(b), charge, ownOrder);
  }
  if (a instanceof Variant && b instanceof Variant && a.shape.name !== b.shape.name)
    return Math.sign(Number(rankOf(a.shape) - rankOf(b.shape))) || NaN;
  const [left = [], right = []] = [membersOf(a), membersOf(b)];
  charge(left.length);
  return nested(() => {
    for (let index = 0; index < Math.min(left.length, right.length); index++) {
      const order = compare(left[index] as Value, right[index] as Value, charge, ownOrder);
      if (order !== 0) return order;
    }
    return left.length - right.length;
  });
}

export function holds(operator: string, order: number): boolean {
  switch (operator) {
    case '==':
      return order === 0;
    case '!=':
      return order !== 0;
    case '<':
      return order < 0;
    case '<=':
      return order <= 0;
    case '>':
      return order > 0;
    default:
      return order >= 0;
  }
}

const POINTER: Shape = { name: 'pointer', index: 0, style: 'tuple', fieldNames: ['0'] };

/** A raw pointer that was made from a number. */
export function pointer(address: bigint): Variant {
  return new Variant(POINTER, [address]);
}

/** Whether an atomic is among a value's parts, so that a shared reference is enough to change it. */
export function holdsAtomic(value: Value): boolean {
  const own = loaded(value);
  const members = membersOf(own);
  if (own instanceof Variant && isA(own.shape.decl?.stdPath, 'atomic')) return true;
  return members !== undefined && nested(() => members.some(holdsAtomic));
}
