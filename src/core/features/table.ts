import {
  argOf,
  escapeByte,
  type Evaluated,
  isSequence,
  loaded,
  nameOf,
  peelReferences,
  sliceOf,
  type Type,
  typeText,
} from '../eval';
import { intType } from '../numbers/integer';
import { rustRadix } from '../numbers/radix';
import { nestingChange, tokenize } from '../syntax/lexer';
import { shortened } from './edits/plan';
import { caveatNotes } from './messages';
import { definedValue } from './selection/for-command';
import type { Target } from './selection/target';
import { operandRadix, writtenLiterals } from './selection/written-radix';

// Arrays of numbers, as their author wrote them.

export interface Table {
  /** All of one width if they are numbers in a radix other than ten. */
  readonly items: readonly string[];
  readonly radix: number;
  /** A byte string, if the bytes are text. */
  readonly text?: string;
}

function leafOf(type: Type): Type {
  const inner = peelReferences(type);
  return isSequence(inner) ? leafOf(argOf(inner)) : inner;
}

/** The parts of a printed list. */
function itemsIn(text: string): string[] {
  const items: string[] = [];
  let [depth, start] = [0, 1];
  for (const token of tokenize(text)) {
    depth += nestingChange(token);
    if (depth > 1 || (depth === 1 && token.text !== ',')) continue;
    items.push(text.slice(start, token.start).trim());
    start = token.end;
  }
  return items.filter(Boolean);
}

/** Most must be printable. Numbers that happen to be are text only if they hold a word. */
function asText(bytes: readonly number[], isWrittenAsText: boolean): string | undefined {
  const plain = String.fromCharCode(...bytes.slice(0, 4096));
  const isPrintable = plain.replace(/[^ -~\t\r\n]/g, '').length * 2 > plain.length;
  if (!isPrintable || !(isWrittenAsText || (/[A-Za-z]{3}/.test(plain) && bytes.every((byte) => byte < 0x8a))))
    return undefined;
  return `b"${bytes.map(escapeByte).join('').replaceAll("\\'", "'")}"`;
}

export function tableOf(target: Target, { type, text, assumption, value }: Evaluated): Table | undefined {
  if (!isSequence(peelReferences(type)) || assumption) return undefined;
  const { expr, body } = definedValue(target).subject;
  const int = intType(nameOf(leafOf(type)), target.analysis.platform);
  const radix = expr && int ? operandRadix(expr, body, true) : 10;
  const numbers = radix === 10 ? [] : (text.match(/\d+/g) ?? []);
  const longest = numbers.reduce((most, each) => Math.max(most, BigInt(each).toString(radix).length), 0);
  const width = radix === 8 ? longest : Math.ceil(longest / (radix === 2 ? 4 : 2)) * (radix === 2 ? 4 : 2);
  const spelled = (digits: string): string =>
    (rustRadix(radix)?.prefix ?? '') + BigInt(digits).toString(radix).toUpperCase().padStart(width, '0');
  const isBytes = nameOf(peelReferences(argOf(peelReferences(type)))) === 'u8';
  const isWrittenAsText =
    expr !== undefined && body !== undefined && writtenLiterals(expr, body, true).some(({ form }) => form !== 'int');
  return {
    items: itemsIn(radix === 10 ? text : text.replace(/\d+/g, spelled)),
    radix,
    text: isBytes
      ? asText(
          sliceOf(value)
            .toArray()
            .map((byte) => Number(loaded(byte))),
          isWrittenAsText,
        )
      : undefined,
  };
}

/** Rows of a power of two of items each, with the index of the first. */
export function tableRows({ items }: Table, lineWidth: number): { index: number; text: string }[] {
  const width = items.reduce((most, item) => Math.max(most, item.length), 0);
  const count = 2 ** Math.max(0, Math.min(4, Math.floor(Math.log2((lineWidth + 1) / (width + 2)))));
  return Array.from({ length: Math.ceil(items.length / count) }, (_, row) => ({
    index: row * count,
    text: items
      .slice(row * count, (row + 1) * count)
      .map((item) => (count > 1 ? item.padStart(width) : item))
      .join(', '),
  }));
}

/** As many as a hover has room for. */
export const HOVER_TABLE = { width: 76, rows: 6 };

/** The whole of a table that is too long for a hover, as Rust. */
export function longTableSource(target: Target, result: Evaluated): string | undefined {
  const table = tableOf(target, result);
  if (!table || tableRows(table, HOVER_TABLE.width).length <= HOVER_TABLE.rows) return undefined;
  const digits = String(table.items.length - 1).length;
  const rows = tableRows(table, 96).map(({ index, text }) => `    /* ${String(index).padStart(digits)} */ ${text},`);
  const notes = [
    `${shortened(target.analysis.file.slice(target))}: ${typeText(result.type)}`,
    ...caveatNotes(result, target.analysis),
  ];
  return [...notes.map((note) => `// ${note}`), '[', ...rows, ']', ''].join('\n');
}
