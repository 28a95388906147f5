// Integers of which only some bits are known. Every list of bits has the lowest first.

/**
 * - `place`: a variable, or a part of one.
 * - `call`: what one call gives.
 * - `computed`: the result of arithmetic, or a place after it may have changed.
 * - `hidden`: its name means something else, or nothing, where the trace is asked for.
 */
export type InputKind = 'place' | 'call' | 'computed' | 'hidden';

/** A number that is only known at run time. Two are the same number only if they are the same object. */
export interface Input {
  readonly name: string;
  readonly kind: InputKind;
  readonly width: number;
  readonly isSigned: boolean;
}

export interface Copy {
  readonly input: Input;
  readonly index: number;
  readonly isInverted: boolean;
}

export type GateOperator = '&' | '|' | '^';

/** Where two input bits meet. */
export interface Gate {
  readonly operator: GateOperator;
  readonly left: Copy | Gate;
  readonly right: Copy | Gate;
  readonly isInverted: boolean;
  readonly inputs: readonly Input[];
}

export type Bit = 0 | 1 | Copy | Gate;
export type Bits = readonly Bit[];

export function isCopy(bit: Bit | undefined): bit is Copy {
  return typeof bit === 'object' && 'input' in bit;
}

export function isGate(bit: Bit | undefined): bit is Gate {
  return typeof bit === 'object' && 'operator' in bit;
}

export function inputsOf(bits: Bits): Input[] {
  return [...new Set(bits.flatMap((bit) => (isCopy(bit) ? bit.input : (isGate(bit) && bit.inputs) || [])))];
}

export function inputBits(input: Input): Bits {
  return Array.from({ length: input.width }, (_, index) => ({ input, index, isInverted: false }));
}

export function constantBits(value: bigint, width: number): Bits {
  return Array.from({ length: width }, (_, index) => Number((value >> BigInt(index)) & 1n) as 0 | 1);
}

/** A mask of the positions that pass a test. */
export function positionsOf(bits: Bits, test: (bit: Bit, position: number) => boolean): bigint {
  return bits.reduce(
    (mask: bigint, bit, position) => (test(bit, position) ? mask | (1n << BigInt(position)) : mask),
    0n,
  );
}

/** The pattern, read as unsigned, if all of it is known. */
export function knownValue(bits: Bits): bigint | undefined {
  return bits.every((bit) => typeof bit === 'number') ? positionsOf(bits, (bit) => bit === 1) : undefined;
}

export function inverse(bit: Bit): Bit {
  return typeof bit === 'number' ? ((1 - bit) as 0 | 1) : { ...bit, isInverted: !bit.isInverted };
}

/** The same, but for inversion. */
function isRelated(a: Copy | Gate, b: Copy | Gate): boolean {
  if (isCopy(a) || isCopy(b)) return isCopy(a) && isCopy(b) && a.input === b.input && a.index === b.index;
  return a.operator === b.operator && a.left === b.left && a.right === b.right;
}

export function gate(operator: GateOperator, left: Bit, right: Bit): Bit {
  if (typeof left === 'number') {
    if (operator === '^') return left ? inverse(right) : right;
    return left === Number(operator === '&') ? right : left;
  }
  if (typeof right === 'number') return gate(operator, right, left);
  if (!isRelated(left, right)) return { operator, left, right, isInverted: false, inputs: inputsOf([left, right]) };
  if (left.isInverted === right.isInverted) return operator === '^' ? 0 : left;
  return operator === '&' ? 0 : 1;
}

export function bitwise(operator: GateOperator, left: Bits, right: Bits): Bits {
  return left.map((bit, index) => gate(operator, bit, right[index] ?? 0));
}

/** What lies above a number's top bit. */
function extension(bits: Bits, isSigned: boolean): Bit {
  return (isSigned && bits.at(-1)) || 0;
}

export function resized(bits: Bits, isSigned: boolean, width: number): Bits {
  return Array.from({ length: width }, (_, index) => bits[index] ?? extension(bits, isSigned));
}

export function shiftedLeft(bits: Bits, by: number): Bits {
  return bits.map((_, index) => bits[index - by] ?? 0);
}

export function shiftedRight(bits: Bits, isSigned: boolean, by: number): Bits {
  return bits.map((_, index) => bits[index + by] ?? extension(bits, isSigned));
}

export function rotatedRight(bits: Bits, by: number): Bits {
  return [...bits.slice(by % bits.length), ...bits.slice(0, by % bits.length)];
}

export function splitBytes(bits: Bits): Bits[] {
  return Array.from({ length: bits.length / 8 }, (_, index) => bits.slice(index * 8, index * 8 + 8));
}

/** It wraps. A difference is the sum with the inverse and a carry. */
export function added(left: Bits, right: Bits, firstCarry: Bit = 0): Bits {
  let carry = firstCarry;
  return left.map((a, index) => {
    const b = right[index] ?? 0;
    const half = gate('^', a, b);
    const digit = gate('^', half, carry);
    carry = gate('|', gate('&', a, b), gate('&', half, carry));
    return digit;
  });
}

export function differ(left: Bits, right: Bits): Bit {
  const differences = bitwise('^', left, right);
  // An extended sign cannot be both set and clear.
  const isCertain = differences.some(
    (bit) =>
      isCopy(bit) &&
      differences.some((other) => isCopy(other) && isRelated(bit, other) && other.isInverted !== bit.isInverted),
  );
  return isCertain ? 1 : differences.reduce((any, bit) => gate('|', any, bit), 0);
}

export function chosen(condition: Bit, then: Bits, otherwise: Bits): Bits {
  return then.map((bit, index) => {
    const other = otherwise[index] ?? 0;
    if (gate('^', bit, other) === 0) return bit;
    return gate('|', gate('&', condition, bit), gate('&', inverse(condition), other));
  });
}

/** The least and the greatest value that the known bits allow. */
export function valueRange(bits: Bits, isSigned: boolean): [bigint, bigint] {
  const bound = (isUpper: boolean): bigint => {
    const isSet = (bit: Bit, position: number): boolean =>
      typeof bit === 'number' ? bit === 1 : isUpper !== (isSigned && position === bits.length - 1);
    const pattern = positionsOf(bits, isSet);
    return isSigned ? BigInt.asIntN(bits.length, pattern) : pattern;
  };
  return [bound(false), bound(true)];
}
