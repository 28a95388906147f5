import type { FloatFormat } from '../../numbers/float';
import { utf8Length } from '../../numbers/utf8';
import type { Call } from '../machine/builtin-call';
import { over } from '../machine/iter';
import { type Row, rows, typeOwner } from '../machine/row';
import type { Method } from '../machine/row-types';
import { byteLength, charIndex, codesOf, utf8Bytes } from '../machine/text';
import { option, type Ref, unit, type Value } from '../machine/values';
import { parseFloat } from './float';
import { parseInteger } from './integer';

/** A char or a string to search for. */
type Needle = number | string;

function textOf(needle: Needle): string {
  return typeof needle === 'number' ? String.fromCodePoint(needle) : needle;
}

function split(text: string, needle: Needle): string[] {
  return needle === '' ? ['', ...text, ''] : text.split(textOf(needle));
}

function offsetOf(text: string, index: number): bigint | undefined {
  return index < 0 ? undefined : BigInt(byteLength(text.slice(0, index)));
}

const SPACE = /\p{White_Space}/u;

function trimmed(text: string, atStart: boolean, atEnd: boolean): string {
  let [start, end] = [0, text.length];
  while (atStart && start < end && SPACE.test(text.charAt(start))) start++;
  while (atEnd && start < end && SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

const append: Method<[Ref, Needle], Value[]> = ({ machine }, place, added) => {
  machine.allocate(1);
  place.value = (place.value as string) + machine.text(textOf(added));
  return unit;
};

export function stringRows(): Row[] {
  const chargeForLength = ({ machine }: Call, receiver: unknown): string => {
    machine.charge((receiver as string).length >> 2);
    return receiver as string;
  };
  const search = 'where P: Pattern';
  return [
    ...rows(
      { ...typeOwner('str'), prepare: chargeForLength },
      {
        'len(&self) -> usize': (_, text: string) => BigInt(byteLength(text)),
        'is_empty(&self) -> bool': (_, text: string) => text === '',
        'is_ascii(&self) -> bool': (_, text: string) => byteLength(text) === text.length,
        'as_bytes(&self) -> &[u8]': (_, text: string) => utf8Bytes(text),
        'bytes(&self) -> str:Bytes': ({ machine }, text: string) => over(machine, utf8Bytes(text)),
        'chars(&self) -> Chars': ({ machine }, text: string) => over(machine, codesOf(text)),
        'char_indices(&self) -> CharIndices': ({ machine }, text: string) => {
          let end = 0;
          return over(
            machine,
            codesOf(text).map((code) => [BigInt((end += utf8Length(code)) - utf8Length(code)), code]),
          );
        },
        'lines(&self) -> Lines': ({ machine }, text: string) =>
          over(
            machine,
            (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => line.replace(/\r?\n$/, '')),
          ),
        'split_whitespace(&self) -> SplitWhitespace': ({ machine }, text: string) =>
          over(machine, text.match(/\P{White_Space}+/gu) ?? []),
        [`split(&self, P) -> str:Split<P> ${search}`]: ({ machine }, text: string, needle: Needle) =>
          over(machine, split(text, needle)),
        [`split_once(&self, P) -> Option<(&str, &str)> ${search}`]: (_, text: string, needle: Needle) => {
          const at = text.indexOf(textOf(needle));
          return option(at < 0 ? undefined : [text.slice(0, at), text.slice(at + textOf(needle).length)]);
        },
        'split_at(&self, usize) -> (&str, &str)': (_, text: string, at: bigint) => [
          text.slice(0, charIndex(text, at)),
          text.slice(charIndex(text, at)),
        ],
        [`contains(&self, P) -> bool ${search}`]: (_, text: string, needle: Needle) => text.includes(textOf(needle)),
        [`starts_with(&self, P) -> bool ${search}`]: (_, text: string, needle: Needle) =>
          text.startsWith(textOf(needle)),
        [`ends_with(&self, P) -> bool ${search}`]: (_, text: string, needle: Needle) => text.endsWith(textOf(needle)),
        [`find(&self, P) -> Option<usize> ${search}`]: (_, text: string, needle: Needle) =>
          option(offsetOf(text, text.indexOf(textOf(needle)))),
        [`rfind(&self, P) -> Option<usize> ${search}`]: (_, text: string, needle: Needle) =>
          option(offsetOf(text, text.lastIndexOf(textOf(needle)))),
        [`strip_prefix(&self, P) -> Option<&str> ${search}`]: (_, text: string, needle: Needle) =>
          option(text.startsWith(textOf(needle)) ? text.slice(textOf(needle).length) : undefined),
        [`strip_suffix(&self, P) -> Option<&str> ${search}`]: (_, text: string, needle: Needle) =>
          option(text.endsWith(textOf(needle)) ? text.slice(0, text.length - textOf(needle).length) : undefined),
        [`replace(&self, P, &str) -> String ${search}`]: ({ machine }, text: string, needle: Needle, by: string) =>
          split(text, needle)
            .map((part, index) => machine.text(index > 0 ? by + part : part))
            .join(''),
        'trim(&self) -> &str': (_, text: string) => trimmed(text, true, true),
        'trim_start(&self) -> &str': (_, text: string) => trimmed(text, true, false),
        'trim_end(&self) -> &str': (_, text: string) => trimmed(text, false, true),
        'to_ascii_uppercase(&self) -> String': (_, text: string) =>
          text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
        'to_ascii_lowercase(&self) -> String': (_, text: string) =>
          text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
        'to_uppercase(&self) -> String': (_, text: string) => text.toUpperCase(),
        'to_lowercase(&self) -> String': (_, text: string) => text.toLowerCase(),
        'to_owned(&self) -> String': (_, text: string) => text,
        'repeat(&self, usize) -> String': ({ machine }, text: string, times: bigint) =>
          machine.allocate(times * BigInt(text.length)) > 0 ? text.repeat(Number(times)) : '',
        'parse<T>(&self) -> Result<T, E> where T: FromStr<E>': (call, text: string) => {
          const int = call.machine.int(call.parameter('T'));
          if (int) return parseInteger(text, 10, int);
          call.machine.charge((text.length ** 2) >> 6);
          return parseFloat(text, call.machine.float(call.parameter('T')) as FloatFormat);
        },
      },
    ),
    ...rows(typeOwner('String'), {
      'new() -> Self': () => '',
      'as_str(&self) -> &str': (_, text: string) => text,
      'into_bytes(self) -> Vec<u8>': ({ machine }, text: string) => machine.store(utf8Bytes(text)),
      'push(&mut self, char)': append,
      'push_str(&mut self, &str)': append,
    }),
  ];
}
