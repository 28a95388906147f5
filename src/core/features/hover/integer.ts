import { quoted } from '../../eval';
import { binaryDigits, countOnes, setRuns } from '../../numbers/bits';
import { bitLength, bitPattern, bytesOf, type IntType, otherSignedness, wrap } from '../../numbers/integer';
import { forReading, groupDigits, showInRadix } from '../../numbers/radix';
import type { Cell } from './rows';

const BITS_PER_LINE = 64;

/** Binary under a ruler that gives the index of each group's top bit. */
function binaryCells(pattern: bigint, width: number): Cell[] {
  const group = width > 32 ? 8 : 4;
  const digits = binaryDigits(pattern, width);
  const cells: Cell[] = [];
  for (let start = 0; start < width; start += BITS_PER_LINE) {
    const line = digits.slice(start, start + BITS_PER_LINE);
    const top = width - 1 - start;
    const marks = Array.from({ length: line.length / group }, (_, index) =>
      String(top - index * group).padEnd(group),
    ).join(' ');
    const lowest = String(top - line.length + 1);
    cells.push({ row: 'binary', label: '', text: marks.slice(0, -lowest.length) + lowest });
    cells.push({ row: 'binary', label: start === 0 ? 'bin' : '', text: groupDigits(line, group) });
  }
  return cells;
}

const MOST_RUNS = 8;

export function setBits(pattern: bigint): string {
  const runs = setRuns(pattern).map(([low, high]) => [...new Set([low, high])].join(high === low + 1 ? ', ' : '–'));
  const count = countOnes(pattern);
  return runs.length > MOST_RUNS ? `${runs.slice(0, MOST_RUNS).join(', ')}, … (${count} in all)` : runs.join(', ');
}

const SIZE_UNITS = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];

/** A whole or half number of some binary unit, such as `4 KiB` or `1.5 MiB`. */
function size(value: bigint): string | undefined {
  const power = Math.floor((bitLength(value) - 1) / 10);
  const unit = SIZE_UNITS[power - 1];
  const halves = value >> BigInt(power * 10 - 1);
  return unit && value > 0n && halves << BigInt(power * 10 - 1) === value ? `${Number(halves) / 2} ${unit}` : undefined;
}

function meanings(value: bigint, pattern: bigint, type: IntType, isHex: boolean): Cell[] {
  const cells: Cell[] = [];
  const add = (label: string, text: string | undefined): unknown =>
    text && cells.push({ row: 'meanings', label, text, joins: cells.length > 0 });
  // Most numbers are some character's code by chance, so beyond ASCII only hex is taken as a hint.
  const char = value > 0n && value <= 0x10ffffn ? String.fromCodePoint(Number(value)) : '';
  const isTelling =
    /^[ -~\t\n\r]$/.test(char) ||
    (isHex && type.bits === 32 && value > 0xa0n && /^[\p{L}\p{S}\p{P}\p{N}]$/u.test(char));
  add('char', isTelling ? quoted(char, "'") : undefined);
  add('size', size(value));
  if (pattern > 0xffn && type.bits <= 64) {
    const bytes = bytesOf(pattern, type.bits);
    const text = String.fromCharCode(...bytes.map(Number).reverse()).replace(/^\0+/, '');
    add('bytes', `${bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ')} (le)`);
    add('text', /^[\w ]{4,}$/.test(text) ? `"${text}" (be)` : undefined);
  }
  return cells;
}

export function integerCells(value: bigint, type: IntType, isHex: boolean): Cell[] {
  const head: Cell = { label: type.name, text: forReading(value) };
  if (value === 0n || value === 1n) return [head];
  const pattern = bitPattern(value, type);
  const other = otherSignedness(type);
  const reread = wrap(value, other);
  return [
    head,
    ...(reread === value
      ? []
      : [{ row: 'signedness', label: `as ${other.name}`, text: forReading(reread), joins: true } as const]),
    { row: 'radixes', label: 'hex', text: showInRadix(pattern, 16) + (value < 0n ? " (two's complement)" : '') },
    { row: 'radixes', label: 'oct', text: showInRadix(pattern, 8), joins: true },
    ...binaryCells(pattern, type.bits),
    { row: 'setBits', label: 'set', text: setBits(pattern) },
    ...meanings(value, pattern, type, isHex),
  ];
}
