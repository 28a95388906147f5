import { LIMITS } from './limits';

export type PointerWidth = 16 | 32 | 64;

export interface IntType {
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

export const INT_NAMES: readonly string[] = 'u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize'.split(' ');

function describe(name: string, pointerWidth: PointerWidth): IntType {
  const bits = name.endsWith('size') ? pointerWidth : Number(name.slice(1));
  const signed = name.startsWith('i');
  const count = 1n << BigInt(signed ? bits - 1 : bits);
  return { name, bits, signed, min: signed ? -count : 0n, max: count - 1n };
}

function tableFor(pointerWidth: PointerWidth): Map<string, IntType> {
  return new Map(INT_NAMES.map((name) => [name, describe(name, pointerWidth)]));
}

const TABLES = { 16: tableFor(16), 32: tableFor(32), 64: tableFor(64) };

const WIDE = LIMITS.exactBits.value;

/** The calculator's own types, which no Rust code can name. A shift needs their widths to be powers of two. */
export const WIDE_NAMES = { signed: `i${WIDE}`, unsigned: `u${WIDE}`, wider: `i${2 * WIDE}` };
const WIDE_TYPES = new Map(Object.values(WIDE_NAMES).map((name) => [name, describe(name, 64)]));

export function intType(name: string, platform?: { readonly pointerWidth: PointerWidth }): IntType | undefined {
  return TABLES[platform?.pointerWidth ?? 64].get(name) ?? WIDE_TYPES.get(name);
}

export function isIntName(name: string): boolean {
  return TABLES[64].has(name);
}

export function fits(value: bigint, type: IntType): boolean {
  return value >= type.min && value <= type.max;
}

export function wrap(value: bigint, type: IntType): bigint {
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

export function saturate(value: bigint, type: IntType): bigint {
  if (value < type.min) return type.min;
  return value > type.max ? type.max : value;
}

/** The two's complement pattern, read as unsigned. */
export function bitPattern(value: bigint, type: IntType): bigint {
  return BigInt.asUintN(type.bits, value);
}

export function otherSignedness(type: IntType): IntType {
  const name = (type.signed ? 'u' : 'i') + type.name.slice(1);
  return describe(name, type.bits as PointerWidth);
}

/** The narrowest fixed-width type for a value, of the preferred signedness where one exists. */
export function narrowestHolding(value: bigint, preferSigned: boolean): IntType | undefined {
  const holding = [...TABLES[64].values()].filter((type) => fits(value, type));
  return holding.find((type) => type.signed === preferSigned) ?? holding[0];
}

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(magnitude: bigint): number {
  return magnitude === 0n ? 0 : magnitude.toString(2).length;
}

/** Little-endian bytes of a two's complement value. */
export function bytesOf(value: bigint, bits: number): bigint[] {
  return Array.from({ length: bits / 8 }, (_, index) => (value >> BigInt(index * 8)) & 0xffn);
}
