import { quoted } from '../../eval';
import { binaryDigits, countOnes, setRuns } from '../../numbers/bits';
import { F32, F64, type FloatFormat, floatFormat, fromBits, narrow, nextUp, toNumber } from '../../numbers/float';
import { debugFloat } from '../../numbers/float-text';
import { abs, bitLength, bitPattern, bytesOf, type IntType, otherSignedness, wrap } from '../../numbers/integer';
import { forReading, groupDigits, showInRadix } from '../../numbers/radix';
import type { Cell, HoverRow, RowChoice } from './rows';
import type { Usage } from './usage';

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

function setBits(pattern: bigint): string {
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

function charCell(value: bigint): string | undefined {
  const char = value >= 0n && value <= 0x10ffffn ? String.fromCodePoint(Number(value)) : '';
  return /^[\0-\x7f\p{L}\p{S}\p{P}\p{N}]$/u.test(char) ? quoted(char, "'") : undefined;
}

/** With `isAll`, also those that nothing at the place hints at. */
function meanings(value: bigint, type: IntType | undefined, { role, radix }: Usage, isAll: boolean): Cell[] {
  const cells: Cell[] = [];
  const add = (label: string, text: string | false | undefined, joins = true): unknown =>
    text && cells.push({ row: 'meanings', label, text, joins });
  const isPrintable = (value >= 32n && value < 127n) || value === 9n || value === 10n || value === 13n;
  const isCodePoint = radix === 16 && type?.bits === 32 && value > 0xa0n;
  add(
    'char',
    (role === 'char' ? value < 128n || type?.bits !== 8 : isAll && (isPrintable || isCodePoint)) && charCell(value),
  );
  add('size', (isAll || role === 'size' || (!role && radix === 10)) && size(value));
  const pattern = type && type.bits <= 64 ? bitPattern(value, type) : 0n;
  if (!type || pattern <= 0xffn) return cells;
  const bytes = bytesOf(pattern, type.bits);
  const text = String.fromCharCode(...bytes.map(Number).reverse()).replace(/^\0+/, '');
  const digits = bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  add('bytes', (isAll || role === 'bytes') && `${digits.join(' ')} (le)`, false);
  add(
    'text',
    (isAll || role === 'bytes' || (role !== 'bits' && radix === 16)) && /^[\w ]{4,}$/.test(text) && `"${text}" (be)`,
  );
  return cells;
}

/** A round float, or its neighbour, is seldom so by chance. A single bit or an aligned address may be. */
function evidentFloat(pattern: bigint, type: IntType): FloatFormat | undefined {
  const format = [F32, F64].find(({ bits }) => bits === type.bits);
  const value = format ? Math.abs(toNumber(fromBits(pattern, format))) : 0;
  const isRound = (each: number): boolean =>
    format !== undefined && narrow(Number(each.toPrecision(3)), format) === each;
  const isLikely = format && value >= 0.01 && value <= 1e6 && countOnes(pattern) > 3;
  return isLikely && [value, nextUp(value, format)].some(isRound) ? format : undefined;
}

/** Every `f16` and `bf16` is also an `f32`. */
function floatText(pattern: bigint, name: string): string {
  const format = floatFormat(name);
  if (format) return debugFloat(toNumber(fromBits(pattern, format)), format);
  if (name === 'bf16') return floatText(pattern << 16n, 'f32');
  const [exponent, fraction] = [Number((pattern >> 10n) & 31n), Number(pattern & 1023n)];
  const finite = (exponent > 0 ? fraction + 1024 : 2 * fraction) * 2 ** (exponent - 25);
  const special = fraction ? NaN : Infinity;
  return debugFloat((pattern >> 15n ? -1 : 1) * (exponent < 31 ? finite : special), F32);
}

function floatCell(pattern: bigint, type: IntType, { role, radix, float, isGuess }: Usage): Cell[] {
  const name = float ?? (!role && radix === 16 ? evidentFloat(pattern, type)?.name : undefined);
  const text = name?.endsWith(String(type.bits)) && floatText(pattern, name);
  // A guess needs an exponent to go on.
  const isUnlikely = isGuess && (text === 'NaN' || bitLength(pattern) <= type.bits * 0.75);
  return text && !isUnlikely ? [{ row: 'meanings', label: 'float', text: `${text} (as ${name} bits)` }] : [];
}

/** What the place calls for, and the rows that a setting asks for. There is no `type` where unseen code decides it. */
export function integerCells(value: bigint, type: IntType | undefined, usage: Usage, choice: RowChoice): Cell[] {
  const { role, radix } = usage;
  const head: Cell = { label: type?.name ?? 'dec', text: forReading(value) };
  const pattern = type ? bitPattern(value, type) : value;
  const float = type ? floatCell(pattern, type, usage) : [];
  if (value === 0n || value === 1n) return [head, ...float];
  const isBits = role === 'bits' || (!role && float.length === 0 && (radix !== 10 || abs(value) > 9n));
  const isOneBit = pattern > 0n && countOnes(pattern) === 1;
  const length = bitLength(abs(pattern));
  const hasRuler = type !== undefined && (choice.binary ?? (isBits && (!isOneBit || !role || type.bits === 8)));
  const cells = [head];
  const add = (row: HoverRow, isCalledFor: boolean, label: string, text: string, joins = true): unknown =>
    (choice[row] ?? isCalledFor) && cells.push({ row, label, text, joins });

  const other = type && otherSignedness(type);
  if (other && wrap(value, other) !== value)
    add('signedness', !role || (value < 0n && role !== 'count'), `as ${other.name}`, forReading(wrap(value, other)));
  if (isOneBit) add('setBits', isBits, 'bit', String(length - 1));
  const hasHex = radix !== 10 || isBits || value < 0n || value > (role === 'count' ? 99n : 9n);
  const hex = showInRadix(pattern, 16) + (type && value < 0n ? " (two's complement)" : '');
  add('radixes', hasHex, 'hex', hex, role !== undefined && !hasRuler);
  add('radixes', radix === 8 || (!role && hasHex && length <= 16), 'oct', showInRadix(pattern, 8));
  if (type && hasRuler) {
    // Zeros in front tell something only of a mask, and not for the whole of a wide type.
    const unit = role ? 32 : 8;
    cells.push(
      ...binaryCells(pattern, choice.binary ? type.bits : Math.min(type.bits, unit * Math.ceil(length / unit))),
    );
  } else {
    const isShort = role ? role === 'code' && radix === 16 && length <= 8 : length <= 16;
    const bytes = role === 'code' && pattern > 0n ? `0b${groupDigits(binaryDigits(pattern, 8), 4)}` : undefined;
    add('binary', isBits ? !isOneBit : isShort, 'bin', bytes ?? showInRadix(pattern, 2));
  }
  // Without a width, a negative number's set bits have no end.
  if (!isOneBit && pattern > 0n) add('setBits', isBits, 'set', setBits(pattern), false);
  return [...cells, ...meanings(value, type, usage, choice.meanings === true), ...float];
}
