import { Panic } from './machine';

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

/** The JavaScript index of a UTF-8 offset. */
export function charIndex(text: string, byteOffset: number): number {
  let [bytes, index] = [0, 0];
  for (const char of text) {
    if (bytes >= byteOffset) break;
    bytes += utf8Length(char.codePointAt(0) ?? 0);
    index += char.length;
  }
  if (bytes !== byteOffset)
    throw new Panic(`byte index ${byteOffset} is ${bytes < byteOffset ? 'out of bounds' : 'not a char boundary'}`);
  return index;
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
