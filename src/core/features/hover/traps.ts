import { type Evaluation, nameOf } from '../../eval';
import { type FloatFormat, floatFormat } from '../../numbers/float';
import { debugFloat, exactDecimal, parseDecimal } from '../../numbers/float-text';
import { fits, intType, narrowestHolding } from '../../numbers/integer';
import { directionOf, type Rational } from '../../numbers/rational';
import type { FloatLiteral, IntLiteral } from '../../syntax/literal';
import { quote } from '../edits/plan';
import type { Target } from '../target/target';
import { literalOf } from '../target/written-number';

function integerTrap(target: Target, literal: IntLiteral, isNegated: boolean): string | undefined {
  const value = isNegated ? -literal.value : literal.value;
  const type = intType(nameOf(target.subject.type), target.analysis.platform);
  if (type && !fits(value, type)) {
    const wider = narrowestHolding(value, type.signed);
    return `${quote(target)} does not fit \`${type.name}\`, which holds ${type.min} to ${type.max}${wider ? `; \`${wider.name}\` would hold it` : ''}.`;
  }
  const floatSuffix = literal.radix === 16 && literal.suffix === '' ? /f(32|64)$/.exec(literal.digits)?.[0] : undefined;
  if (floatSuffix) return `${quote(target)} is an integer: \`${floatSuffix}\` is three hex digits here, not a suffix.`;
  const octal = literal.radix === 10 ? /^0_*0*([1-7][0-7]+)$/.exec(literal.digits.replace(/_+$/, ''))?.[1] : undefined;
  const sign = isNegated ? '-' : '';
  return (
    octal &&
    `${quote(target)} is decimal. Octal is written \`${sign}0o${octal}\`, which is ${sign}${parseInt(octal, 8)}.`
  );
}

/** Nearly every decimal is a little off. It is a trap when the float does not even print back as written. */
function floatTrap(target: Target, literal: FloatLiteral, stored: number, format: FloatFormat): string | undefined {
  const magnitude = Math.abs(stored);
  const isWhole = literal.value.numerator % literal.value.denominator === 0n && !/e/i.test(literal.digits);
  const equals = (text: string): boolean => directionOf(literal.value, parseDecimal(text) as Rational) === 'exact';
  if (equals(exactDecimal(magnitude)) || (!isWhole && equals(debugFloat(magnitude, format)))) return undefined;
  return `${quote(target)} is not stored as written: the nearest \`${format.name}\` is ${isWhole ? exactDecimal(stored, 40) : debugFloat(stored, format)}.`;
}

/** One line on a literal that is not what it looks like. */
export function trapOf(target: Target, result: Evaluation): string | undefined {
  const written = literalOf(target);
  if (written?.literal.form === 'int') return integerTrap(target, written.literal, written.isNegated);
  const format = result.kind === 'value' && !result.assumption && floatFormat(result.type.name);
  return written?.literal.form === 'float' && format
    ? floatTrap(target, written.literal, result.value as number, format)
    : undefined;
}
