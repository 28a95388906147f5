import { encodeUtf8, utf8Length } from '../../numbers/utf8';
import { isScalarValue } from '../../syntax/literal';
import { endsOf } from './bounds';
import { Panic } from './machine';
import type { RangeValue } from './values';

export function codesOf(text: string): number[] {
  return Array.from(text, (char) => char.codePointAt(0) ?? 0);
}

export function byteLength(text: string): number {
  return codesOf(text).reduce((total, code) => total + utf8Length(code), 0);
}

export function utf8Bytes(text: string): bigint[] {
  return codesOf(text).flatMap(encodeUtf8).map(BigInt);
}

/** Each char that some bytes spell, and as a number each byte that is part of none. */
export function decodeUtf8(source: readonly bigint[]): (string | number)[] {
  const bytes = source.map(Number);
  const pieces: (string | number)[] = [];
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at] as number;
    const ones = Math.clz32(~lead << 24);
    const own = bytes.slice(at, at + Math.max(ones, 1));
    const code = own.slice(1).reduce((high, byte) => (high << 6) | (byte & 0x3f), lead & (0x7f >> ones));
    // Only the shortest spelling counts.
    const isChar = isScalarValue(code) && encodeUtf8(code).join() === own.join();
    pieces.push(isChar ? String.fromCodePoint(code) : lead);
    at += isChar ? own.length : 1;
  }
  return pieces;
}

/** The last char boundary that is not past a UTF-8 offset, as an offset and as a JavaScript index. */
function boundaryAt(text: string, byteOffset: number | bigint): [bytes: number, index: number] {
  let [bytes, index] = [0, 0];
  for (const char of text) {
    const next = bytes + utf8Length(char.codePointAt(0) ?? 0);
    if (next > byteOffset) break;
    [bytes, index] = [next, index + char.length];
  }
  return [bytes, index];
}

const QUOTED_BYTES = 256;

function slicingPanic(fault: string, text: string): Panic {
  const [, end] = boundaryAt(text, QUOTED_BYTES);
  return new Panic(`${fault} \`${text.slice(0, end)}\`${end < text.length ? '[...]' : ''}`);
}

/** The JavaScript index of a UTF-8 offset that is the `side` of a slice. */
export function charIndex(text: string, byteOffset: number | bigint, side: 'start' | 'end' = 'end'): number {
  const [bytes, index] = boundaryAt(text, byteOffset);
  if (bytes === Number(byteOffset)) return index;
  const subject = `${side} byte index ${byteOffset}`;
  const code = text.codePointAt(index);
  if (code === undefined) throw slicingPanic(`${subject} is out of bounds of`, text);
  const inside = `${quoted(String.fromCodePoint(code), "'")} (bytes ${bytes}..${bytes + utf8Length(code)})`;
  throw slicingPanic(`${subject} is not a char boundary; it is inside ${inside} of`, text);
}

/** `text[range]`. */
export function sliceText(text: string, range: RangeValue): string {
  const length = byteLength(text);
  const { from, to, fault } = endsOf(range, length);
  // `..=len` is the last fault that std looks for.
  if (fault === 'end' && Number(to) === length) charIndex(text, from, 'start');
  if (fault === 'order') throw slicingPanic(`begin > end (${from} > ${to}) when slicing`, text);
  if (fault) throw slicingPanic(`${fault} byte index ${fault === 'start' ? from : to} is out of bounds of`, text);
  return text.slice(charIndex(text, from, 'start'), charIndex(text, to));
}

const ESCAPES: Record<string, string> = { '\0': '\\0', '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };
const UNPRINTABLE = /[\p{C}\p{Z}\p{Grapheme_Extend}]/u;

/** A char or string literal as `{:?}` prints it. */
export function quoted(text: string, quote: '"' | "'"): string {
  const escape = (char: string): string => {
    if (char === quote) return '\\' + char;
    return (
      ESCAPES[char] ??
      (char !== ' ' && UNPRINTABLE.test(char) ? `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}` : char)
    );
  };
  return quote + Array.from(text, escape).join('') + quote;
}

/** A `CStr` as `{:?}` prints it. */
export function quotedBytes(bytes: readonly bigint[]): string {
  const escape = (piece: string | number): string => {
    if (piece === "'") return "\\'";
    const text = typeof piece === 'string' ? quoted(piece, '"').slice(1, -1) : undefined;
    const code = typeof piece === 'string' ? piece.charCodeAt(0) : piece;
    return text === undefined || (code < 0x80 && text.startsWith('\\u'))
      ? `\\x${code.toString(16).padStart(2, '0')}`
      : text;
  };
  return `"${decodeUtf8(bytes).map(escape).join('')}"`;
}
