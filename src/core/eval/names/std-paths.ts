import { INT_NAMES } from '../../numbers/integer';

export const PRIMITIVES: ReadonlySet<string> = new Set([...INT_NAMES, 'f32', 'f64', 'bool', 'char', 'str']);

/** The std types that are understood: their path below `std`, and how many type parameters they take. */
export const STD_TYPES: ReadonlyMap<string, number> = new Map([
  ['option::Option', 1],
  ['result::Result', 2],
  ['vec::Vec', 1],
  ['string::String', 0],
  ['cmp::Ordering', 0],
  ['num::FpCategory', 0],
  ['num::TryFromIntError', 0],
  ['num::ParseIntError', 0],
  ['num::ParseFloatError', 0],
  ['array::TryFromSliceError', 0],
  ['convert::Infallible', 0],
  ['ops::Range', 1],
  ['ops::RangeInclusive', 1],
  ['ops::RangeFrom', 1],
]);

/** A `?` marks an alias that varies by platform; it is then given as on x86-64 Linux. */
export const C_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c_schar: 'i8',
    c_uchar: 'u8',
    c_short: 'i16',
    c_ushort: 'u16',
    c_int: 'i32',
    c_uint: 'u32',
    c_longlong: 'i64',
    c_ulonglong: 'u64',
    c_float: 'f32',
    c_double: 'f64',
    c_char: '?i8',
    c_long: '?i64',
    c_ulong: '?u64',
  }),
);

export const PRELUDE_TYPES: ReadonlyMap<string, string> = new Map([
  ['Option', 'option::Option'],
  ['Result', 'result::Result'],
  ['Vec', 'vec::Vec'],
  ['String', 'string::String'],
  ['Default', 'default::Default'],
  ['From', 'convert::From'],
  ['Into', 'convert::Into'],
  ['std', ''],
  ['core', ''],
  ['alloc', ''],
]);

export const PRELUDE_VALUES: ReadonlyMap<string, string> = new Map([
  ['Some', 'option::Option::Some'],
  ['None', 'option::Option::None'],
  ['Ok', 'result::Result::Ok'],
  ['Err', 'result::Result::Err'],
  ['size_of', 'mem::size_of'],
  ['size_of_val', 'mem::size_of_val'],
  ['align_of', 'mem::align_of'],
]);

/** Appends a segment, and folds the paths that are other names for the same thing. */
export function stdChild(path: string, name: string): string {
  const joined = path ? `${path}::${name}` : name;
  return joined === 'os::raw' ? 'ffi' : joined.replace(/^primitive::/, '');
}

export function isStdType(path: string): boolean {
  return PRIMITIVES.has(path) || STD_TYPES.has(path) || (path.startsWith('ffi::') && C_TYPES.has(path.slice(5)));
}

/** Whether `use std::…::*` brings in a name, where that is known. */
export function stdGlobHas(
  path: string,
  name: string,
  isType: boolean,
  hasRow: (module: string, name: string) => boolean,
): boolean | undefined {
  if (isType ? isStdType(stdChild(path, name)) : hasRow(path, name)) return true;
  if (path === 'cmp::Ordering') return !isType && ['Less', 'Equal', 'Greater'].includes(name);
  return /^f(32|64)::consts$/.test(path) ? false : undefined;
}
