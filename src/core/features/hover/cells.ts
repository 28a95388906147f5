import { type Evaluated, nameOf, peelReferences, typeText, utf8Bytes } from '../../eval';
import { type Float, floatFormat } from '../../numbers/float';
import { intType } from '../../numbers/integer';
import { showInRadix } from '../../numbers/radix';
import { lastSegment } from '../../syntax/ast';
import { shortened } from '../edits/plan';
import { flagNames } from '../flag-names';
import { HOVER_TABLE, tableOf, tableRows } from '../table';
import type { Target } from '../selection/target';
import { writtenFloat } from '../selection/written-number';
import { floatCells } from './float';
import { integerCells } from './integer';
import type { Cell, RowChoice } from './rows';
import { untypedCells } from './untyped';
import { usageOf } from './usage';

// The rows that show one value.

const SHOWN_WIDTH = HOVER_TABLE.width;
const SHOWN_LINES = 4;

function wrapped(label: string, text: string): Cell[] {
  const lines = text
    .slice(0, SHOWN_WIDTH * (SHOWN_LINES + 1))
    .match(new RegExp(`.{1,${SHOWN_WIDTH}}(?: |$)|.{${SHOWN_WIDTH}}`, 'gu')) ?? [''];
  return lines.slice(0, SHOWN_LINES).map((line, index) => ({
    label: index === 0 ? label : '',
    text: index === SHOWN_LINES - 1 && lines.length > SHOWN_LINES ? `${line}…` : line,
  }));
}

function charCells({ text, value }: Evaluated): Cell[] {
  const code = value as number;
  const bytes = utf8Bytes(String.fromCodePoint(code)).map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  return [
    { label: 'char', text: `${text}   U+${code.toString(16).toUpperCase().padStart(4, '0')}` },
    { row: 'radixes', label: 'as u32', text: `${code}   hex ${showInRadix(BigInt(code), 16)}` },
    { row: 'meanings', label: 'UTF-8', text: bytes.join(' ') },
  ];
}

/** A short list of decimals needs no indices. */
function contentCells(target: Target, result: Evaluated): Cell[] {
  const table = tableOf(target, result);
  const text = table?.text
    ? [{ row: 'meanings', label: 'text', text: shortened(table.text, SHOWN_WIDTH) } as const]
    : [];
  if (!table?.items.length || (table.radix === 10 && table.items.length <= 8 && result.text.length <= SHOWN_WIDTH))
    return [...wrapped('value', result.text), ...text];
  const rows = tableRows(table, SHOWN_WIDTH);
  const cut = rows[HOVER_TABLE.rows];
  return [
    ...rows.slice(0, HOVER_TABLE.rows).map((row) => ({
      label: `[${row.index}]`,
      text: row.text.length > SHOWN_WIDTH ? shortened(row.text, SHOWN_WIDTH) : row.text,
    })),
    ...(cut ? [{ label: '', text: `… and ${table.items.length - cut.index} more` }] : []),
    ...text,
  ];
}

/** The constant that a target names, which may be one of several flags that have its bits. */
function flagNamed({ expr, placement, subject }: Target): string | undefined {
  if (expr?.kind === 'path') return lastSegment(expr).name;
  return placement === 'name' ? subject.body?.scope.owner?.entry.name : undefined;
}

export function cellsOf(target: Target, result: Evaluated, choice: RowChoice): Cell[] {
  const { value, items, discriminant } = result;
  if (result.assumption && typeof value === 'bigint')
    return integerCells(value, undefined, usageOf(target, value), choice);
  if (result.assumption && !items) return untypedCells(target, result) ?? wrapped('value', result.text);
  const name = nameOf(peelReferences(result.type));
  const int = intType(discriminant?.type.name ?? name, target.analysis.platform);
  const format = floatFormat(name);
  const heading = (cells: Cell[]): Cell[] =>
    cells.map((cell, index) => (index === 0 && !discriminant ? { ...cell, label: typeText(result.type) } : cell));
  const flags = flagNames(result, target.analysis, flagNamed(target));
  if (int && discriminant)
    return [
      flags
        ? { label: 'flags', text: shortened(flags, SHOWN_WIDTH * 2) }
        : { label: 'enum', text: `${typeText(result.type)}::${result.text}` },
      ...integerCells(
        discriminant.value,
        int,
        flags ? { role: 'bits', radix: 16 } : { role: 'code', radix: 10 },
        choice,
      ).filter(({ row }) => !flags || row !== 'meanings'),
    ];
  if (int) return heading(integerCells(value as bigint, int, usageOf(target, value as bigint), choice));
  if (format) {
    const cells = heading(floatCells(value as Float, format, writtenFloat(target), choice));
    // The last digits of a platform's result are not known, so neither are its bits.
    return result.isApproximate ? cells.slice(0, 1) : cells;
  }
  if (name === 'char') return heading(charCells(result));
  if (items)
    return [
      ...wrapped('items', result.text || 'none'),
      ...(items.remainder === undefined ? [] : wrapped('remainder', items.remainder)),
    ];
  return name === 'bool'
    ? [{ label: name, text: result.text }]
    : [{ label: 'type', text: shortened(typeText(result.type), SHOWN_WIDTH) }, ...contentCells(target, result)];
}
