import { floatFormat } from '../numbers/float';
import { parseDecimal } from '../numbers/float-text';
import { isIntName } from '../numbers/integer';
import { limitMessage, LIMITS } from '../numbers/limits';
import { digitValue, RUST_RADIXES } from '../numbers/radix';
import type { Rational } from '../numbers/rational';
import { encodeUtf8 } from '../numbers/utf8';

export interface IntLiteral {
  readonly form: 'int';
  readonly value: bigint;
  readonly radix: number;
  /** As written between prefix and suffix, underscores included. */
  readonly digits: string;
  readonly suffix: string;
}

export interface FloatLiteral {
  readonly form: 'float';
  readonly value: Rational;
  readonly digits: string;
  readonly suffix: string;
}

export type Literal =
  | IntLiteral
  | FloatLiteral
  | { readonly form: 'bool'; readonly value: boolean }
  | { readonly form: 'char'; readonly value: number }
  | { readonly form: 'byte'; readonly value: number }
  | { readonly form: 'string'; readonly value: string }
  | { readonly form: 'bytes'; readonly value: readonly number[] }
  /** Without its nul. */
  | { readonly form: 'cString'; readonly value: readonly number[] }
  | { readonly form: 'invalid' | 'unsupported'; readonly message: string };

function invalid(message: string): Literal {
  return { form: 'invalid', message };
}

export function readLiteral(text: string): Literal {
  if (text === 'true' || text === 'false') return { form: 'bool', value: text === 'true' };
  return /^\d/.test(text) ? readNumber(text) : readQuoted(text);
}

const DIGIT_SHAPES: Record<number, RegExp> = { 10: /^[\d_]+(?:\.[\d_]*)?(?:[eE][+-]?[\d_]*)?/, 16: /^[\da-fA-F_]*/ };

function readNumber(text: string): Literal {
  if (text.length > LIMITS.literalLength.value) return { form: 'unsupported', message: limitMessage('literalLength') };
  const { radix, prefix, name } =
    RUST_RADIXES.find((row) => row.prefix && text.startsWith(row.prefix)) ?? RUST_RADIXES[0];
  const body = text.slice(prefix.length);
  const shape = DIGIT_SHAPES[radix] ?? /^[\d_]*/;
  const digits = shape.exec(body)?.[0] ?? '';
  const suffix = body.slice(digits.length);
  const bare = digits.replaceAll('_', '');
  if (bare === '') return invalid(`\`${text}\` has no digits`);
  if (suffix === 'f16' || suffix === 'f128') return invalid(`the type \`${suffix}\` is unstable`);
  if (floatFormat(suffix) || (radix === 10 && /[.eE]/.test(bare))) {
    if (radix !== 10) return invalid(`a float cannot be written in ${name}`);
    if (suffix && !floatFormat(suffix)) return invalid(`invalid suffix \`${suffix}\` for a float literal`);
    const value = parseDecimal(bare);
    return value ? { form: 'float', value, digits, suffix } : invalid(`the exponent of \`${text}\` has no digits`);
  }
  if (suffix && !isIntName(suffix)) return invalid(`invalid suffix \`${suffix}\` for a number literal`);
  const stray = radix < 10 ? [...bare].find((digit) => digitValue(digit, radix) === undefined) : undefined;
  if (stray) return invalid(`invalid digit \`${stray}\` for a base ${radix} literal`);
  const value = BigInt(prefix + bare);
  return value >> 128n
    ? invalid('integer literal is too large for any type')
    : { form: 'int', value, radix, digits, suffix };
}

const SIMPLE_ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, '0': 0, '\\': 92, "'": 39, '"': 34 };
const PIECE = /\\(?:x[\da-fA-F]{2}|u\{[\da-fA-F][\da-fA-F_]*\}|\n[ \t\r\n]*|.?)|./gsu;

export function isScalarValue(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/** One character or escape as a code, or what is wrong with it. */
function readPiece(piece: string, prefix: string): number | string {
  const isBytes = prefix === 'b';
  if (!piece.startsWith('\\') || piece.length === 1) {
    const code = piece.codePointAt(0) ?? 0;
    if (code === 13) return 'a carriage return must be escaped';
    return isBytes && code > 127 ? 'non-ASCII character in a byte literal' : code;
  }
  if (piece.length === 2) return SIMPLE_ESCAPES[piece.charAt(1)] ?? `unknown or incomplete escape \`${piece}\``;
  const hex = piece.slice(2).replace(/[{}_]/g, '');
  const code = parseInt(hex, 16);
  if (piece[1] === 'x') return code > 127 && !prefix ? `\`${piece}\` is above \`\\x7F\`` : code;
  if (isBytes) return 'a byte literal cannot hold a Unicode escape';
  return hex.length <= 6 && isScalarValue(code) ? code : `\`${piece}\` is not a Unicode scalar value`;
}

function readQuoted(text: string): Literal {
  // Attributes are full of these.
  if (/^"[\w -]*"$/.test(text)) return { form: 'string', value: text.slice(1, -1) };
  const opening = /^([bc]?)(?:(r)(#*))?(['"])/.exec(text);
  if (!opening) return invalid(`\`${text}\` is not a literal`);
  const [opener, prefix = '', raw, hashes = '', quote = ''] = opening;
  const closer = quote + hashes;
  if (text.length < opener.length + closer.length || !text.endsWith(closer)) return invalid('unterminated literal');
  const body = text.slice(opener.length, -closer.length).replaceAll('\r\n', '\n');
  const codes: number[] = [];
  for (const piece of raw ? body : (body.match(PIECE) ?? [])) {
    if (quote === '"' && piece.startsWith('\\\n')) continue;
    const code = !raw && piece === '\\' ? 'unterminated literal' : readPiece(piece, prefix);
    if (typeof code === 'string') return invalid(code);
    codes.push(...(prefix === 'c' && !piece.startsWith('\\x') ? encodeUtf8(code) : [code]));
  }
  if (prefix === 'c')
    return codes.includes(0) ? invalid('a C string cannot hold a nul') : { form: 'cString', value: codes };
  if (quote === '"') {
    if (prefix === 'b') return { form: 'bytes', value: codes };
    return { form: 'string', value: codes.map((code) => String.fromCodePoint(code)).join('') };
  }
  if (codes[0] === undefined || codes.length > 1) return invalid('a character literal holds exactly one character');
  if (/^['\t\n]$/.test(body)) return invalid('this character must be escaped');
  return { form: prefix === 'b' ? 'byte' : 'char', value: codes[0] };
}
