import { abs, bitLength, fits, type IntType, saturate, wrap } from '../../numbers/integer';
import { requireDivisible, requireDivisor, shifted } from '../machine/arithmetic';
import type { Call } from '../machine/builtin-call';
import { Panic } from '../machine/machine';
import { INTEGER, type Owner, type Row, row, SIGNED, UNSIGNED } from '../machine/row';
import { option } from '../machine/values';

/** `exact` may be cut short for a huge power, but lies on the right side of the type's range. */
interface Result {
  readonly exact: bigint;
  readonly wrapped: bigint;
  readonly overflows: boolean;
}

interface Operation {
  readonly name: string;
  readonly owner: Owner<bigint>;
  /** The type of the second operand. */
  readonly operand?: 'Self' | 'u32' | 'Signed<Self>' | 'Unsigned<Self>';
  readonly verb: string;
  readonly compute: (a: bigint, b: bigint, type: IntType) => Result;
  /** `plain` is the method with no prefix. */
  readonly families: string;
}

function exactly(exact: bigint, type: IntType): Result {
  return { exact, wrapped: wrap(exact, type), overflows: !fits(exact, type) };
}

export function euclideanRemainder(a: bigint, b: bigint): bigint {
  return ((a % b) + abs(b)) % b;
}

function power(base: bigint, exponent: bigint, type: IntType): Result {
  // An even exponent by which any base but 0, 1 and -1 has overflowed.
  const most = 2n * BigInt(Math.ceil(type.bits / Math.max(1, bitLength(abs(base)))));
  if (exponent <= most) return exactly(base ** exponent, type);
  let wrapped = 1n;
  for (const digit of exponent.toString(2)) wrapped = wrap(wrapped * wrapped * (digit === '1' ? base : 1n), type);
  return { ...exactly(base ** (most + (exponent % 2n)), type), wrapped };
}

function remainder(compute: (a: bigint, b: bigint) => bigint): Operation['compute'] {
  return (a, b, type) => ({ ...exactly(compute(a, b), type), overflows: a === type.min && b === -1n });
}

function shift(isLeft: boolean): Operation['compute'] {
  return (a, b, type) => ({ ...exactly(shifted(a, b, type, isLeft), type), overflows: b >= type.bits });
}

const sum: Operation['compute'] = (a, b, type) => exactly(a + b, type);
const difference: Operation['compute'] = (a, b, type) => exactly(a - b, type);
const negation: Operation['compute'] = (a, _, type) => exactly(-a, type);

const COMMON = 'checked strict wrapping overflowing';
const ALL = `${COMMON} saturating`;
const REMAINDER = 'calculate the remainder';

const OPERATIONS = (): Operation[] => [
  { name: 'add', owner: INTEGER, operand: 'Self', verb: 'add', compute: sum, families: ALL },
  { name: 'sub', owner: INTEGER, operand: 'Self', verb: 'subtract', compute: difference, families: ALL },
  {
    name: 'mul',
    owner: INTEGER,
    operand: 'Self',
    verb: 'multiply',
    compute: (a, b, type) => exactly(a * b, type),
    families: ALL,
  },
  {
    name: 'div',
    owner: INTEGER,
    operand: 'Self',
    verb: 'divide',
    compute: (a, b, type) => exactly(a / b, type),
    families: ALL,
  },
  {
    name: 'rem',
    owner: INTEGER,
    operand: 'Self',
    verb: REMAINDER,
    compute: remainder((a, b) => a % b),
    families: COMMON,
  },
  {
    name: 'div_euclid',
    owner: INTEGER,
    operand: 'Self',
    verb: 'divide',
    compute: (a, b, type) => exactly((a - euclideanRemainder(a, b)) / b, type),
    families: `${COMMON} plain`,
  },
  {
    name: 'rem_euclid',
    owner: INTEGER,
    operand: 'Self',
    verb: REMAINDER,
    compute: remainder(euclideanRemainder),
    families: `${COMMON} plain`,
  },
  { name: 'pow', owner: INTEGER, operand: 'u32', verb: 'multiply', compute: power, families: `${ALL} plain` },
  { name: 'shl', owner: INTEGER, operand: 'u32', verb: 'shift left', compute: shift(true), families: COMMON },
  { name: 'shr', owner: INTEGER, operand: 'u32', verb: 'shift right', compute: shift(false), families: COMMON },
  { name: 'neg', owner: INTEGER, verb: 'negate', compute: negation, families: COMMON },
  { name: 'neg', owner: SIGNED, verb: 'negate', compute: negation, families: 'saturating' },
  {
    name: 'abs',
    owner: SIGNED,
    verb: 'negate',
    compute: (a, _, type) => exactly(abs(a), type),
    families: `${ALL} plain`,
  },
  { name: 'add_unsigned', owner: SIGNED, operand: 'Unsigned<Self>', verb: 'add', compute: sum, families: ALL },
  {
    name: 'sub_unsigned',
    owner: SIGNED,
    operand: 'Unsigned<Self>',
    verb: 'subtract',
    compute: difference,
    families: ALL,
  },
  { name: 'add_signed', owner: UNSIGNED, operand: 'Signed<Self>', verb: 'add', compute: sum, families: ALL },
  {
    name: 'sub_signed',
    owner: UNSIGNED,
    operand: 'Signed<Self>',
    verb: 'subtract',
    compute: difference,
    families: ALL,
  },
];

function familyRows({ name, owner, operand, verb, compute, families }: Operation): Row[] {
  const isRemainder = verb === REMAINDER;
  const divides = isRemainder || verb === 'divide';
  const result = ({ int }: Call, a: bigint, b = 0n): Result => {
    if (divides) requireDivisor(b, isRemainder);
    return compute(a, b, int);
  };
  const params = operand ? (`(self, ${operand})` as const) : '(self)';
  const byFamily = {
    checked: row(owner, `checked_${name}${params} -> Option<Self>`, (call, a: bigint, b?: bigint) => {
      if (divides && b === 0n) return option(undefined);
      const { wrapped, overflows } = result(call, a, b);
      return option(overflows ? undefined : wrapped);
    }),
    wrapping: row(
      owner,
      `wrapping_${name}${params} -> Self`,
      (call, a: bigint, b?: bigint) => result(call, a, b).wrapped,
    ),
    overflowing: row(owner, `overflowing_${name}${params} -> (Self, bool)`, (call, a: bigint, b?: bigint) => {
      const { wrapped, overflows } = result(call, a, b);
      return [wrapped, overflows];
    }),
    saturating: row(owner, `saturating_${name}${params} -> Self`, (call, a: bigint, b?: bigint) =>
      saturate(result(call, a, b).exact, call.int),
    ),
    plain: row(owner, `${name}${params} -> Self`, (call, a: bigint, b: bigint = 0n) => {
      if (divides) requireDivisible(a, b, call.int, isRemainder);
      const { wrapped, overflows } = result(call, a, b);
      return overflows ? call.machine.overflow(verb, wrapped) : wrapped;
    }),
    strict: row(owner, `strict_${name}${params} -> Self`, (call, a: bigint, b?: bigint) => {
      const { wrapped, overflows } = result(call, a, b);
      if (overflows) throw new Panic(`attempt to ${verb} with overflow`, 'overflow');
      return wrapped;
    }),
  };
  return Object.entries(byFamily).flatMap(([family, each]) => (families.includes(family) ? [each] : []));
}

export function overflowRows(): Row[] {
  return OPERATIONS().flatMap(familyRows);
}
