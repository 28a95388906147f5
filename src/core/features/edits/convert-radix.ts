import { isFloat, typeText } from '../../eval';
import { intType } from '../../numbers/integer';
import { isRadix, rustRadix, showInRadix } from '../../numbers/radix';
import { replacing } from '../../syntax/edit';
import { inRadix } from '../../syntax/spelling';
import { literalOf } from '../selection/written-number';
import { dependsOnType, readingsOf } from '../untyped';
import { isRefusal, type Operand, type Plan, quote, type Refusal, unchanged, valueOf, wrongKind } from './plan';
import { writeValue } from './replace-with-value';
import { safeValue } from './safe-values';

export function radixRefusal(radix: unknown): Refusal | undefined {
  return isRadix(radix)
    ? undefined
    : { refusal: `A radix is a whole number from 2 to 36, not ${JSON.stringify(radix) ?? 'nothing'}.` };
}

/** The integer to convert. A literal needs no type for that, so one that is out of range converts too. */
export function integerOf(operand: Operand): bigint | Refusal {
  const { target } = operand;
  const written = literalOf(target);
  if (written?.literal.form === 'int') return written.isNegated ? -written.literal.value : written.literal.value;
  if (written?.literal.form === 'float' || isFloat(target.subject.type))
    return { refusal: `${quote(target)} is a float, and Rust writes floats only in decimal.` };
  const result = valueOf(operand);
  if (isRefusal(result)) return result;
  if (typeof result.value !== 'bigint') return wrongKind(target, result, 'an integer');
  return readingsOf(target, result).length > 0 ? result.value : { refusal: dependsOnType(result) };
}

/** For a radix that Rust cannot spell, the change has no edits and its preview is the digits to copy. */
export function convertRadix(operand: Operand, radix: number): Plan {
  const { target } = operand;
  const value = radixRefusal(radix) ?? integerOf(operand);
  if (typeof value !== 'bigint') return value;
  const spelling = rustRadix(radix);
  if (!spelling) return unchanged(target, undefined, showInRadix(value, radix));
  const written = literalOf(target);
  if (written?.literal.form !== 'int') {
    const result = safeValue(operand, 'rewrite');
    return isRefusal(result) ? result : writeValue(target, result, radix);
  }
  if (written.literal.radix === radix) return unchanged(target, `${quote(target)} is in ${spelling.name} already.`);
  const text = inRadix(
    written.literal,
    spelling,
    intType(typeText(target.subject.type), target.analysis.platform)?.bits,
  );
  return {
    target,
    kind: 'respelling',
    drafts: [{ edits: [replacing(written, text)], preview: (written.isNegated ? '-' : '') + text }],
  };
}
