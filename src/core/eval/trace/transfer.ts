import { countOnes } from '../../numbers/bits';
import { bitLength } from '../../numbers/integer';
import {
  added,
  type Bits,
  bitwise,
  constantBits,
  differ,
  inverse,
  knownValue,
  resized,
  rotatedRight,
  shiftedLeft,
  shiftedRight,
  splitBytes,
  valueRange,
} from '../../numbers/known-bits';

// What each operator and std method does to known bits. Nothing means that it cannot be told.

/** `left` is of the result's type, or for a comparison of the same type as `right`. */
type Transfer = (left: Bits, right: Bits, isSigned: boolean) => Bits | undefined;

/** An operation that needs its right side to be a known count, which `reduce` may bring into range. */
function byCount(
  reduce: (count: bigint, width: bigint) => bigint | undefined,
  move: (bits: Bits, by: number, isSigned: boolean) => Bits,
): Transfer {
  return (bits, amount, isSigned) => {
    const count = knownValue(amount);
    const by = count === undefined ? undefined : reduce(count, BigInt(bits.length));
    return by === undefined ? undefined : move(bits, Number(by), isSigned);
  };
}

const checkedCount = (count: bigint, width: bigint): bigint | undefined => (count < width ? count : undefined);
const wrappedCount = (count: bigint, width: bigint): bigint => count % width;
const anyCount = (count: bigint): bigint => count;
const right = (bits: Bits, by: number, isSigned: boolean): Bits => shiftedRight(bits, isSigned, by);

function exponentOf(factor: bigint): bigint | undefined {
  return countOnes(factor) === 1 ? BigInt(bitLength(factor) - 1) : undefined;
}

const scaled = byCount(exponentOf, shiftedLeft);

/** Division rounds toward zero and a shift rounds down, so they agree only where neither side is negative. */
function ifNotNegative(transfer: Transfer): Transfer {
  return (left, divisor, isSigned) =>
    isSigned && (left.at(-1) !== 0 || divisor.at(-1) !== 0) ? undefined : transfer(left, divisor, false);
}

const product: Transfer = (a, b) => scaled(a, b, false) ?? scaled(b, a, false);
const quotient = ifNotNegative(byCount(exponentOf, right));
const remainder = ifNotNegative(
  byCount(exponentOf, (bits, count) => resized(bits.slice(0, count), false, bits.length)),
);
const difference: Transfer = (a, b) => added(a, b.map(inverse), 1);

const ORDERS: Readonly<Record<string, (a: bigint, b: bigint) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

function ordering(operator: string): Transfer {
  return (a, b, isSigned) => {
    const outcomes = valueRange(a, isSigned).flatMap((x) =>
      valueRange(b, isSigned).map((y) => ORDERS[operator]?.(x, y)),
    );
    if (new Set(outcomes).size === 1) return [outcomes[0] ? 1 : 0];
    if (knownValue(b) !== 0n) return undefined;
    const sign = isSigned ? (a.at(-1) ?? 0) : 0;
    const truth = { '<': sign, '>=': inverse(sign), '>': sign === 0 ? differ(a, b) : undefined }[operator];
    return truth === undefined ? undefined : [truth];
  };
}

/** Those whose purpose is to pick or move bits. */
export const BIT_OPERATIONS: Readonly<Record<string, Transfer>> = {
  '&': (a, b) => bitwise('&', a, b),
  '|': (a, b) => bitwise('|', a, b),
  '^': (a, b) => bitwise('^', a, b),
  '!': (bits) => bits.map(inverse),
  '<<': byCount(checkedCount, shiftedLeft),
  '>>': byCount(checkedCount, right),
  wrapping_shl: byCount(wrappedCount, shiftedLeft),
  wrapping_shr: byCount(wrappedCount, right),
  unbounded_shl: byCount(anyCount, shiftedLeft),
  unbounded_shr: byCount(anyCount, right),
  rotate_left: byCount(wrappedCount, (bits, by) => rotatedRight(bits, bits.length - by)),
  rotate_right: byCount(wrappedCount, rotatedRight),
  reverse_bits: (bits) => bits.toReversed(),
  swap_bytes: (bits) => splitBytes(bits).reverse().flat(),
};

/** These count as traced only if no two input bits meet in them. */
export const ARITHMETIC: Readonly<Record<string, Transfer>> = {
  '+': (a, b) => added(a, b),
  '-': difference,
  '*': product,
  '/': quotient,
  '%': remainder,
  wrapping_add: (a, b) => added(a, b),
  wrapping_sub: difference,
  wrapping_mul: product,
  wrapping_div: quotient,
  wrapping_rem: remainder,
  div_euclid: quotient,
  rem_euclid: remainder,
  wrapping_neg: (bits) => difference(constantBits(0n, bits.length), bits, false),
};

export const COMPARING: Readonly<Record<string, Transfer>> = {
  '!=': (a, b) => [differ(a, b)],
  '==': (a, b) => [inverse(differ(a, b))],
  ...Object.fromEntries(Object.keys(ORDERS).map((operator) => [operator, ordering(operator)])),
};
