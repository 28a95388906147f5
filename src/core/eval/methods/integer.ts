import { binaryDigits, countOnes, trailingZeros } from '../../numbers/bits';
import { abs, bitLength, bitPattern, bytesOf, fits, type IntType, otherSignedness, wrap } from '../../numbers/integer';
import { digitValue } from '../../numbers/radix';
import type { Platform } from '../../project/platform';
import { readBuild } from '../../query';
import { requireDivisor } from '../machine/arithmetic';
import type { Call } from '../machine/builtin-call';
import { Panic } from '../machine/machine';
import { INTEGER, type Owner, type Row, row, rows, SIGNED, UNSIGNED } from '../machine/row';
import type { Method } from '../machine/row-types';
import { ok, option, type Sequence, sliceOf, stdError, type Value, type Variant } from '../machine/values';

/** One of two values, by the platform's byte order. Only a real target settles that. */
function inNativeOrder<Result extends Value>(call: Call, little: Result, big: Result): Result {
  const { byteOrder, cTypes } = call.machine.options.platform;
  const value = byteOrder === 'little' ? little : big;
  readBuild(cTypes !== undefined);
  return cTypes ? value : call.approximate(value);
}

function fromLittleEndian(bytes: readonly Value[]): bigint {
  return bytes.reduceRight<bigint>((total, byte) => (total << 8n) | (byte as bigint), 0n);
}

/** `to_le_bytes` and its kin, for any type that has a bit pattern.  */
export function byteRows<Self>(
  owner: Owner<Self>,
  bits: (call: Call) => number,
  toBits: (call: Call, value: Self) => bigint,
  fromBits: (call: Call, bits: bigint) => Self,
): Row[] {
  const orders = {
    le: (_: Call, bytes: Value[]) => bytes,
    be: (_: Call, bytes: Value[]) => bytes.reverse(),
    ne: (call: Call, bytes: Value[]) => inNativeOrder(call, bytes, bytes.toReversed()),
  };
  return Object.entries(orders).flatMap(([name, order]) => [
    row(owner, `to_${name}_bytes(self) -> Bytes<Self>`, (call, value: Self) =>
      order(call, bytesOf(toBits(call, value), bits(call))),
    ),
    row(owner, `from_${name}_bytes(Bytes<Self>) -> Self`, (call, bytes: Sequence) =>
      fromBits(call, fromLittleEndian(order(call, sliceOf(bytes).toArray()))),
    ),
  ]);
}

function swapBytes({ int }: Call, value: bigint): bigint {
  return wrap(fromLittleEndian(bytesOf(value, int.bits).reverse()), int);
}

function inOrder(order: Platform['byteOrder']): (call: Call, value: bigint) => bigint {
  return (call, value) =>
    order === 'little'
      ? inNativeOrder(call, value, swapBytes(call, value))
      : inNativeOrder(call, swapBytes(call, value), value);
}

function rotateLeft(value: bigint, amount: bigint, type: IntType): bigint {
  const width = BigInt(type.bits);
  const by = amount & (width - 1n);
  const pattern = bitPattern(value, type);
  return wrap((pattern << by) | (pattern >> (width - by)), type);
}

function logarithm(value: bigint, base: bigint): bigint | undefined {
  if (value <= 0n || base < 2n) return undefined;
  let count = 0n;
  for (let rest = value / base; rest > 0n; rest /= base) count++;
  return count;
}

function requireLogarithm(value: bigint, base: bigint): bigint {
  const result = logarithm(value, base);
  if (result !== undefined) return result;
  throw new Panic(
    base < 2n ? 'base of integer logarithm must be at least 2' : 'argument of integer logarithm must be positive',
  );
}

function squareRoot(value: bigint): bigint {
  if (value < 0n) throw new Panic('argument of integer square root cannot be negative');
  let root = 0n;
  for (let bit = 1n << BigInt(bitLength(value) >> 1); bit > 0n; bit >>= 1n)
    if ((root | bit) ** 2n <= value) root |= bit;
  return root;
}

function nextPowerOfTwo(value: bigint): bigint {
  return value <= 1n ? 1n : 1n << BigInt(bitLength(value - 1n));
}

function ceilingDivision(a: bigint, b: bigint, isRemainder: boolean): bigint {
  requireDivisor(b, isRemainder);
  return (a + b - 1n) / b;
}

function ifFits(value: bigint, type: IntType): Variant {
  return option(fits(value, type) ? value : undefined);
}

function wideProduct({ int }: Call, a: bigint, b: bigint, carry: bigint, addend = 0n): [bigint, bigint] {
  const total = a * b + carry + addend;
  return [wrap(total, int), total >> BigInt(int.bits)];
}

export function parseInteger(text: string, radix: number, type: IntType): Variant {
  if (radix < 2 || radix > 36)
    throw new Panic(`from_ascii_radix: radix must lie in the range \`[2, 36]\` - found ${radix}`);
  const failure = (kind: string): Variant => stdError(`ParseIntError { kind: ${kind} }`);
  if (text === '') return failure('Empty');
  const isNegative = type.signed && text.startsWith('-');
  const digits = text.length > 1 && (isNegative || text.startsWith('+')) ? text.slice(1) : text;
  let total = 0n;
  // std reports whichever fault it meets first.
  for (const digit of digits) {
    const value = digitValue(digit, radix);
    if (value === undefined) return failure('InvalidDigit');
    total = total * BigInt(radix) + BigInt(isNegative ? -value : value);
    if (!fits(total, type)) return failure(isNegative ? 'NegOverflow' : 'PosOverflow');
  }
  return ok(total);
}

function bitCount(count: (pattern: bigint, width: number) => number, inverted = false): Method<[bigint], bigint> {
  return ({ int }, value) => BigInt(count(bitPattern(inverted ? ~value : value, int), int.bits));
}

const leadingZeros = (pattern: bigint, width: number): number => width - bitLength(pattern);

export function integerRows(): Row[] {
  return [
    ...rows(INTEGER, {
      'MIN: Self': ({ int }) => int.min,
      'MAX: Self': ({ int }) => int.max,
      'BITS: u32': ({ int }) => BigInt(int.bits),
      'min_value() -> Self': ({ int }) => int.min,
      'max_value() -> Self': ({ int }) => int.max,
      'count_ones(self) -> u32': bitCount(countOnes),
      'count_zeros(self) -> u32': bitCount(countOnes, true),
      'leading_zeros(self) -> u32': bitCount(leadingZeros),
      'leading_ones(self) -> u32': bitCount(leadingZeros, true),
      'trailing_zeros(self) -> u32': bitCount(trailingZeros),
      'trailing_ones(self) -> u32': bitCount(trailingZeros, true),
      'rotate_left(self, u32) -> Self': ({ int }, a: bigint, by: bigint) => rotateLeft(a, by, int),
      'rotate_right(self, u32) -> Self': ({ int }, a: bigint, by: bigint) => rotateLeft(a, -by, int),
      'unbounded_shl(self, u32) -> Self': ({ int }, a: bigint, by: bigint) => (by < int.bits ? wrap(a << by, int) : 0n),
      'unbounded_shr(self, u32) -> Self': (_, a: bigint, by: bigint) => a >> by,
      'reverse_bits(self) -> Self': ({ int }, a: bigint) =>
        wrap(BigInt('0b' + [...binaryDigits(bitPattern(a, int), int.bits)].reverse().join('')), int),
      'swap_bytes(self) -> Self': swapBytes,
      'to_be(self) -> Self': inOrder('big'),
      'from_be(Self) -> Self': inOrder('big'),
      'to_le(self) -> Self': inOrder('little'),
      'from_le(Self) -> Self': inOrder('little'),
      'ilog(self, Self) -> u32': (_, a: bigint, base: bigint) => requireLogarithm(a, base),
      'ilog2(self) -> u32': (_, a: bigint) => requireLogarithm(a, 2n),
      'ilog10(self) -> u32': (_, a: bigint) => requireLogarithm(a, 10n),
      'checked_ilog(self, Self) -> Option<u32>': (_, a: bigint, base: bigint) => option(logarithm(a, base)),
      'checked_ilog2(self) -> Option<u32>': (_, a: bigint) => option(logarithm(a, 2n)),
      'checked_ilog10(self) -> Option<u32>': (_, a: bigint) => option(logarithm(a, 10n)),
      'isqrt(self) -> Self': (_, a: bigint) => squareRoot(a),
      'abs_diff(self, Self) -> Unsigned<Self>': (_, a: bigint, b: bigint) => abs(a - b),
      'midpoint(self, Self) -> Self': (_, a: bigint, b: bigint) => (a + b) / 2n,
      'from_str_radix(&str, u32) -> Result<Self, ParseIntError>': ({ int }, text: string, radix: bigint) =>
        parseInteger(text, Number(radix), int),
    }),
    ...byteRows(
      INTEGER,
      ({ int }) => int.bits,
      (_, a) => a,
      ({ int }, bits) => wrap(bits, int),
    ),
    ...rows(SIGNED, {
      'cast_unsigned(self) -> Unsigned<Self>': ({ int }, a: bigint) => bitPattern(a, int),
      'unsigned_abs(self) -> Unsigned<Self>': (_, a: bigint) => abs(a),
      'signum(self) -> Self': (_, a: bigint) => (a === 0n ? a : a / abs(a)),
      'is_positive(self) -> bool': (_, a: bigint) => a > 0n,
      'is_negative(self) -> bool': (_, a: bigint) => a < 0n,
      'checked_isqrt(self) -> Option<Self>': (_, a: bigint) => option(a < 0n ? undefined : squareRoot(a)),
    }),
    ...rows(UNSIGNED, {
      'cast_signed(self) -> Signed<Self>': ({ int }, a: bigint) => wrap(a, otherSignedness(int)),
      'checked_signed_diff(self, Self) -> Option<Signed<Self>>': ({ int }, a: bigint, b: bigint) =>
        ifFits(a - b, otherSignedness(int)),
      'div_ceil(self, Self) -> Self': (_, a: bigint, b: bigint) => ceilingDivision(a, b, false),
      'is_multiple_of(self, Self) -> bool': (_, a: bigint, b: bigint) => (b === 0n ? a : a % b) === 0n,
      'next_multiple_of(self, Self) -> Self': ({ int, machine }, a: bigint, b: bigint) =>
        machine.checked('add', ceilingDivision(a, b, true) * b, int),
      'checked_next_multiple_of(self, Self) -> Option<Self>': ({ int }, a: bigint, b: bigint) =>
        b === 0n ? option(undefined) : ifFits(ceilingDivision(a, b, true) * b, int),
      'is_power_of_two(self) -> bool': (_, a: bigint) => countOnes(a) === 1,
      'next_power_of_two(self) -> Self': ({ int, machine }, a: bigint) =>
        machine.checked('add', nextPowerOfTwo(a), int),
      'checked_next_power_of_two(self) -> Option<Self>': ({ int }, a: bigint) => ifFits(nextPowerOfTwo(a), int),
      'carrying_add(self, Self, bool) -> (Self, bool)': ({ int }, a: bigint, b: bigint, carry: boolean) => [
        wrap(a + b + BigInt(carry), int),
        a + b + BigInt(carry) > int.max,
      ],
      'borrowing_sub(self, Self, bool) -> (Self, bool)': ({ int }, a: bigint, b: bigint, borrow: boolean) => [
        wrap(a - b - BigInt(borrow), int),
        a < b + BigInt(borrow),
      ],
      'carrying_mul(self, Self, Self) -> (Self, Self)': wideProduct,
      'carrying_mul_add(self, Self, Self, Self) -> (Self, Self)': wideProduct,
    }),
  ];
}
