import { endsOf } from './bounds';
import { Panic } from './machine';
import type { RangeValue } from './values';

export function utf8Length(code: number): number {
  if (code < 0x80) return 1;
  if (code < 0x800) return 2;
  return code < 0x10000 ? 3 : 4;
}

export function codesOf(text: string): number[] {
  return Array.from(text, (char) => char.codePointAt(0) ?? 0);
}

export function byteLength(text: string): number {
  return codesOf(text).reduce((total, code) => total + utf8Length(code), 0);
}

export function utf8Bytes(text: string): bigint[] {
  return codesOf(text).flatMap((code) => {
    const count = utf8Length(code);
    if (count === 1) return [BigInt(code)];
    const lead = ((0xff00 >> count) & 0xff) | (code >> (6 * (count - 1)));
    return [
      lead,
      ...Array.from({ length: count - 1 }, (_, index) => 0x80 | ((code >> (6 * (count - 2 - index))) & 0x3f)),
    ].map(BigInt);
  });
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
