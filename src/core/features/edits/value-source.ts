import {
  argOf,
  argsOf,
  fieldTypes,
  isA,
  isInteger,
  isNumeric,
  isSequence,
  loaded,
  nameOf,
  partsOf,
  quoted,
  RangeValue,
  sliceOf,
  type Type,
  typeText,
  type Value,
  Variant,
} from '../../eval';
import { ExactNan, type Float, type FloatFormat, floatFormat, toBits } from '../../numbers/float';
import { debugFloat } from '../../numbers/float-text';
import { showInRadix } from '../../numbers/radix';

export interface Style {
  readonly radix: number;
  /** Which numbers get a suffix. With `all`, empty containers and variants spell out their types too. */
  readonly suffixes: 'none' | 'first' | 'all';
  readonly isLowerCase?: boolean;
  readonly indent?: string;
  /** A name to write in place of a finite float's digits. */
  readonly nameFor?: (value: number, format: FloatFormat) => string | undefined;
}

/** The value has no Rust spelling; the message says why. */
export class Unspellable extends Error {}

/** Every number in it is an `i32` or `f64`, which need no suffix. */
export function hasDefaultTypes(type: Type): boolean {
  return partsOf(type).every((part) => !isNumeric(part) || nameOf(part) === 'i32' || nameOf(part) === 'f64');
}

function floatSource(value: Float, format: FloatFormat, suffix: string, { nameFor }: Style): string {
  if (value instanceof ExactNan && value.bits !== toBits(NaN, format)) throw new Unspellable('this NaN has no literal');
  if (value instanceof ExactNan || Number.isNaN(value)) return `${format.name}::NAN`;
  if (Number.isFinite(value)) return nameFor?.(value, format) ?? debugFloat(value, format) + suffix;
  return `${format.name}::${value > 0 ? '' : 'NEG_'}INFINITY`;
}

const LINE_WIDTH = 96;

/** A long list is filled into lines, as rustfmt does with short items. */
function list(items: readonly string[], indent: string): string {
  const flat = `[${items.join(', ')}]`;
  if (flat.length <= LINE_WIDTH - 20) return flat;
  const inner = indent + (indent.includes('\t') ? '\t' : '    ');
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length + 2 <= LINE_WIDTH) lines[lines.length - 1] = `${last} ${item},`;
    else lines.push(`${inner}${item},`);
  }
  return `[\n${lines.join('\n')}\n${indent}]`;
}

function sequenceSource(value: Value, type: Type, style: Style): string {
  const later: Style = { ...style, suffixes: style.suffixes === 'first' ? 'none' : style.suffixes };
  const items = sliceOf(value)
    .toArray()
    .map((item, index) => valueSource(item, argOf(type), index === 0 ? style : later));
  const isVec = nameOf(type) === 'Vec';
  const isRepeated =
    items.length > 8 && isInteger(argOf(type)) && new Set(sliceOf(value).toArray().map(loaded)).size === 1;
  if (isRepeated) return `${isVec ? 'vec!' : ''}[${items[0] ?? ''}; ${items.length}]`;
  if (items.length > 0 || style.suffixes === 'none') return (isVec ? 'vec!' : '') + list(items, style.indent ?? '');
  return isVec ? `Vec::<${typeText(argOf(type))}>::new()` : `([] as [${typeText(argOf(type))}; 0])`;
}

function variantSource({ shape, fields }: Variant, type: Type, style: Style): string {
  const name = nameOf(type);
  if (isA(name, 'fieldlessEnum')) return `core::${name === 'Ordering' ? 'cmp' : 'num'}::${name}::${shape.name}`;

  const needsTypes = style.suffixes === 'all' && shape.name !== 'Some';
  const head = shape.name + (needsTypes ? `::<${argsOf(type).map(typeText).join(', ')}>` : '');
  const [payload] = fieldTypes(type, shape);
  return payload ? `${head}(${valueSource(fields[0] as Value, payload, style)})` : head;
}

/** Rust source that gives this value. */
export function valueSource(given: Value, type: Type, style: Style): string {
  const value = loaded(given);
  const name = nameOf(type);
  const suffix = style.suffixes === 'none' ? '' : name;
  const format = floatFormat(name);
  if (name === '&') {
    const target = nameOf(argOf(type));
    const source = valueSource(value, argOf(type), style);
    return target === 'str' ? source : `&${source}${target === 'slice' && style.suffixes === 'all' ? '[..]' : ''}`;
  }
  if (typeof value === 'bigint') {
    const digits = showInRadix(value, style.radix);
    return (style.isLowerCase ? digits.toLowerCase() : digits) + suffix;
  }
  if (format) return floatSource(value as Float, format, suffix, style);
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return quoted(String.fromCodePoint(value), "'");
  if (typeof value === 'string') return name === 'String' ? `String::from(${quoted(value, '"')})` : quoted(value, '"');
  if (value instanceof Variant) return variantSource(value, type, style);
  if (isSequence(type)) return sequenceSource(value, type, style);
  if (value instanceof RangeValue && !value.isExhausted) {
    const end = (bound: Value | undefined): string =>
      bound === undefined ? '' : valueSource(bound, argOf(type), style);
    return `${end(value.from)}..${value.inclusive ? '=' : ''}${end(value.to)}`;
  }
  if (name !== 'tuple') throw new Unspellable('a range that has run out has no literal');
  const parts = argsOf(type).map((part, index) => valueSource((value as Value[])[index] as Value, part, style));
  if (parts.length === 0) throw new Unspellable('its value is `()`');
  return `(${parts.join(', ')}${parts.length === 1 ? ',' : ''})`;
}
