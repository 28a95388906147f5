import { digitValue } from '../../numbers/radix';
import { utf8Length } from '../../numbers/utf8';
import { isScalarValue } from '../../syntax/literal';
import { over } from '../machine/iter';
import { Panic } from '../machine/machine';
import { BYTE, type Owner, type Row, row, rows, typeOwner } from '../machine/row';
import type { Method } from '../machine/row-types';
import { utf8Bytes } from '../machine/text';
import { type Callable, option, type Ref, type Scalar, unit, type Value } from '../machine/values';

const ASCII_CLASSES: Record<string, RegExp> = {
  '': /[^\u0080-\u{10ffff}]/u,
  _alphabetic: /[a-zA-Z]/,
  _uppercase: /[A-Z]/,
  _lowercase: /[a-z]/,
  _alphanumeric: /[a-zA-Z\d]/,
  _digit: /\d/,
  _hexdigit: /[\da-fA-F]/,
  _punctuation: /[!-/:-@[-`{-~]/,
  _graphic: /[!-~]/,
  _whitespace: /[ \t\n\f\r]/,
  _control: /[^ -~\u0080-\u{10ffff}]/u,
};

const unicodeClasses = (): Record<string, RegExp> => ({
  alphabetic: /\p{Alphabetic}/u,
  lowercase: /\p{Lowercase}/u,
  uppercase: /\p{Uppercase}/u,
  whitespace: /\p{White_Space}/u,
  alphanumeric: /[\p{Alphabetic}\p{N}]/u,
  control: /\p{Cc}/u,
  numeric: /\p{N}/u,
});

function isIn(pattern: RegExp): Method<[Scalar], boolean> {
  return (_, code) => pattern.test(String.fromCodePoint(Number(code)));
}

/** Keeps a byte a byte and a char a char. */
function withCase<Code extends Scalar>(code: Code, isUpper: boolean): Code {
  if (!/[a-zA-Z]/.test(String.fromCodePoint(Number(code)))) return code;
  const changed = isUpper ? Number(code) & ~32 : Number(code) | 32;
  return (typeof code === 'bigint' ? BigInt(changed) : changed) as Code;
}

function recase(isUpper: boolean): Method<[Ref], Value[]> {
  return (_, place) => {
    place.value = withCase(place.value as Scalar, isUpper);
    return unit;
  };
}

function fromDigit(digit: bigint, radix: bigint): number | undefined {
  if (radix > 36n) throw new Panic('from_digit: radix is too high (maximum 36)');
  return digit < radix ? digit.toString(36).charCodeAt(0) : undefined;
}

function toDigit(code: number, radix: bigint): bigint | undefined {
  if (radix < 2n || radix > 36n)
    throw new Panic('to_digit: invalid radix -- radix must be in the range 2 to 36 inclusive');
  const digit = digitValue(String.fromCodePoint(code), Number(radix));
  return digit === undefined ? undefined : BigInt(digit);
}

const BYTE_ESCAPES: Record<string, string> = {
  '\t': '\\t',
  '\r': '\\r',
  '\n': '\\n',
  "'": "\\'",
  '"': '\\"',
  '\\': '\\\\',
};

export function escapeByte(code: number): string {
  const char = String.fromCharCode(code);
  return BYTE_ESCAPES[char] ?? (/[ -~]/.test(char) ? char : `\\x${code.toString(16).padStart(2, '0')}`);
}

function asciiRows<Code extends Scalar>(owner: Owner<Code>): Row[] {
  return [
    ...Object.entries(ASCII_CLASSES).map(([name, pattern]) =>
      row(owner, `is_ascii${name}(&self) -> bool`, isIn(pattern)),
    ),
    ...rows(owner, {
      'to_ascii_uppercase(&self) -> Self': (_, code: Code) => withCase(code, true),
      'to_ascii_lowercase(&self) -> Self': (_, code: Code) => withCase(code, false),
      'make_ascii_uppercase(&mut self)': recase(true),
      'make_ascii_lowercase(&mut self)': recase(false),
      'eq_ignore_ascii_case(&self, &Self) -> bool': (_, a: Code, b: Code) => withCase(a, true) === withCase(b, true),
    }),
  ];
}

export function characterRows(): Row[] {
  const char = typeOwner('char');
  return [
    ...asciiRows(BYTE),
    ...rows(BYTE, {
      'escape_ascii(self) -> EscapeDefault': ({ machine }, code: bigint) =>
        over(machine, utf8Bytes(escapeByte(Number(code)))),
    }),
    ...asciiRows(char),
    ...Object.entries(unicodeClasses()).map(([name, pattern]) => row(char, `is_${name}(self) -> bool`, isIn(pattern))),
    ...rows(char, {
      'MAX: char': () => 0x10ffff,
      'REPLACEMENT_CHARACTER: char': () => 0xfffd,
      'from_u32(u32) -> Option<char>': (_, code: bigint) =>
        option(isScalarValue(Number(code)) ? Number(code) : undefined),
      'from_digit(u32, u32) -> Option<char>': (_, digit: bigint, radix: bigint) => option(fromDigit(digit, radix)),
      'MIN: char': () => 0,
      'to_digit(self, u32) -> Option<u32>': (_, code: number, radix: bigint) => option(toDigit(code, radix)),
      'is_digit(self, u32) -> bool': (_, code: number, radix: bigint) => toDigit(code, radix) !== undefined,
      'len_utf8(self) -> usize': (_, code: number) => BigInt(utf8Length(code)),
      'len_utf16(self) -> usize': (_, code: number) => (code > 0xffff ? 2n : 1n),
    }),
    ...rows(typeOwner('bool'), {
      'then_some<T>(self, T) -> Option<T>': (_, holds: boolean, value: Value) => option(holds ? value : undefined),
      *'then(self, fn() -> T) -> Option<T>'(_, holds: boolean, make: Callable) {
        return option(holds ? yield* make.call() : undefined);
      },
    }),
  ];
}
