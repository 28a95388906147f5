import { abs, fits, type IntType, saturate, wrap } from '../../numbers/integer';
import { requireDivisible, requireDivisor, shifted } from '../machine/arithmetic';
import type { Call } from '../machine/builtin-call';
import { Panic } from '../machine/machine';
import { INTEGER, type Owner, type Row, rows, SIGNED, UNSIGNED } from '../machine/row';
import { option, type Value } from '../machine/values';

/** `exact` may be cut short for a huge power, but lies on the right side of the type's range. */
interface Result {
  readonly exact: bigint;
  readonly wrapped: bigint;
  readonly overflows: boolean;
}

interface Operation {
  readonly name: string;
  readonly owner: Owner;
  /** The type of the second operand. */
  readonly operand?: string;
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
  if (exponent <= 128n) return exactly(base ** exponent, type);
  let wrapped = 1n;
  for (const digit of exponent.toString(2)) wrapped = wrap(wrapped * wrapped * (digit === '1' ? base : 1n), type);
  return { ...exactly(base ** (128n + (exponent % 2n)), type), wrapped };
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

/** What each family returns, and how it treats an overflow. */
const FAMILIES: Record<string, [returns: string, finish: (result: Result, call: Call, verb: string) => Value]> = {
  checked: ['Option<Self>', ({ wrapped, overflows }) => option(overflows ? undefined : wrapped)],
  wrapping: ['Self', ({ wrapped }) => wrapped],
  overflowing: ['(Self, bool)', ({ wrapped, overflows }) => [wrapped, overflows]],
  saturating: ['Self', ({ exact }, call) => saturate(exact, call.int)],
  plain: ['Self', ({ wrapped, overflows }, call, verb) => (overflows ? call.machine.overflow(verb, wrapped) : wrapped)],
  strict: [
    'Self',
    ({ wrapped, overflows }, _, verb) => {
      if (overflows) throw new Panic(`attempt to ${verb} with overflow`, 'overflow');
      return wrapped;
    },
  ],
};

function familyRows({ name, owner, operand, verb, compute, families }: Operation): Row[] {
  const divides = verb === 'divide' || verb === REMAINDER;
  return Object.entries(FAMILIES)
    .filter(([family]) => families.includes(family))
    .flatMap(([family, [returns, finish]]) =>
      rows(owner, {
        [`${family === 'plain' ? '' : family + '_'}${name}(self${operand ? ', ' + operand : ''}) -> ${returns}`]: (
          call,
          a: bigint,
          b: bigint = 0n,
        ) => {
          if (divides && b === 0n && family === 'checked') return option(undefined);
          if (divides && family === 'plain') requireDivisible(a, b, call.int, verb === REMAINDER);
          else if (divides) requireDivisor(b, verb === REMAINDER);
          return finish(compute(a, b, call.int), call, verb);
        },
      }),
    );
}

export function overflowRows(): Row[] {
  return OPERATIONS().flatMap(familyRows);
}
