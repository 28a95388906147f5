import { type Evaluated, typeText } from '../eval';
import { type Float, floatFormat } from '../numbers/float';
import { exactDecimal } from '../numbers/float-text';
import { bitPattern, intType } from '../numbers/integer';
import { RUST_RADIXES, rustRadix, showInRadix } from '../numbers/radix';
import { flagNames } from './flag-names';
import { hexBits } from './hover/float';
import { tableOf } from './table';
import type { Target } from './selection/target';
import { isUntypedFloat, readingsOf } from './untyped';

/** One way to write a result. */
export interface Form {
  readonly text: string;
  readonly description: string;
  /** The radix to put it in place with; absent for a form that can only be copied. */
  readonly radix?: number;
}

function radixes(integer: bigint, name: string): Form[] {
  return RUST_RADIXES.map((row) => ({
    text: showInRadix(integer, row.radix),
    description: name ? `${name}, ${row.name}` : row.name,
    radix: row.radix,
  }));
}

export function exactForms(value: bigint): Form[] {
  return radixes(value, 'fits no Rust type');
}

/** The forms that the Evaluate command lists. There are none if the value depends on a type that is not known. */
export function formsOf(target: Target, result: Evaluated): Form[] {
  const readings = readingsOf(target, result);
  if (readings.length === 0) return [];
  if (isUntypedFloat(target))
    return readings.map(({ text, type }) => ({
      text,
      description: `if ${typeText(type)}`,
      radix: type.name === result.type.name ? 10 : undefined,
    }));
  const type = result.assumption ? '' : typeText(result.type);
  const { value, items, discriminant } = result;
  const int = intType(type, target.analysis.platform);
  const format = floatFormat(type);
  if (typeof value === 'bigint') {
    const complement =
      int && value < 0n ? [{ text: showInRadix(bitPattern(value, int), 16), description: "two's complement" }] : [];
    return [...radixes(value, type), ...complement];
  }
  if (items) {
    const remainder =
      items.remainder === undefined ? [] : [{ text: items.remainder, description: 'remainder, left out' }];
    return [
      {
        text: result.text || 'no items',
        description: items.hasMore ? `the first ${items.texts.length} items; there are more` : 'items',
      },
      ...remainder,
    ];
  }
  if (discriminant)
    return [
      { text: flagNames(result, target.analysis) ?? result.text, description: type },
      ...radixes(discriminant.value, discriminant.flags ? 'bits' : 'discriminant').map((form) => ({
        ...form,
        radix: undefined,
      })),
    ];
  const own = { text: result.text, description: type, radix: 10 };
  const table = tableOf(target, result);
  if (table)
    return [
      ...(table.radix === 10
        ? []
        : [{ text: `[${table.items.join(', ')}]`, description: `${type}, ${rustRadix(table.radix)?.name ?? ''}` }]),
      own,
      ...(table.text ? [{ text: table.text, description: 'as text' }] : []),
    ];
  if (!format || !Number.isFinite(value) || result.isApproximate) return [own];
  return [
    own,
    { text: exactDecimal(value as number), description: 'exact stored value' },
    { text: hexBits(value as Float, format), description: 'bits' },
  ];
}
