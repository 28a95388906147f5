import { doubtIn, type Evaluated, usesIn, type Value } from '../../eval';
import { indentAt } from '../../syntax/edit';
import type { Target } from '../target/target';
import { literalOf, operandRadix } from '../target/written-number';
import { hasPlatformType, valuesUnderEveryGuess } from '../untyped';
import { isRefusal, type Operand, placementRefusal, type Plan, quote, type Refusal, unchanged, valueOf } from './plan';
import { replaceChecked } from './replace';
import { hasDefaultTypes, type Style, Unspellable, valueSource } from './value-source';

/** A value that may be written into the source: the same on every platform and under every guess. */
export function certainValue(operand: Operand): Evaluated | Refusal {
  const { target } = operand;
  const result = valueOf(operand);
  if (isRefusal(result)) return result;
  const { body, expr } = target.subject;
  const [changed] = body && expr ? usesIn(body).of(expr).written : [];
  if (changed) return { refusal: `${quote(target)} may change \`${changed.binding.name.text}\`.` };
  if (result.isApproximate) return { refusal: `The value of ${quote(target)} depends on the platform.` };
  if (result.isConfigured && !literalOf(target))
    return { refusal: `The value of ${quote(target)} may differ for another target or other features.` };
  if (!result.assumption || literalOf(target) || target.placement === 'prose') return result;
  const isSame = !hasPlatformType(target) && valuesUnderEveryGuess(target).every(({ text }) => text === result.text);
  return isSame
    ? result
    : { refusal: `The value of ${quote(target)} depends on a type that is not known: ${result.assumption.reason}.` };
}

/** Replaces a target by a value of the same type. `text` is how that value prints, if it can be checked. */
export function writeValue(target: Target, result: Evaluated, value: Value, radix: number, text?: string): Plan {
  const { file } = target.analysis;
  const written = file.slice(target);
  const style = {
    radix,
    isLowerCase: /0x[\d_]*[a-f]/.test(written) && !/0x\w*[A-F]/.test(written),
    indent: indentAt(file.text, target.start),
  };
  // Outside understood code nothing else will tell the type, so it is spelled out unless it is the default.
  const isUnseen = doubtIn(target.subject.type) !== undefined;
  const needsSuffix = target.placement === 'unread' || (target.placement === 'prose' && !hasDefaultTypes(result.type));
  const spelled: Style['suffixes'][] = needsSuffix ? ['all'] : ['none', 'first', 'all'];
  const levels = isUnseen ? ['none' as const] : spelled;
  try {
    return replaceChecked(target, {
      candidates: levels.map((suffixes) => valueSource(value, result.type, { ...style, suffixes })),
      text,
    });
  } catch (error) {
    if (error instanceof Unspellable) return { refusal: `${quote(target)} cannot be replaced: ${error.message}.` };
    throw error;
  }
}

export function radixOf({ expr, subject }: Target): number {
  return expr ? operandRadix(expr, subject.body) : 10;
}

export function replaceWithValue(operand: Operand, radix?: number): Plan {
  const { target } = operand;
  const result = placementRefusal(target) ?? certainValue(operand);
  if (isRefusal(result)) return result;
  if (literalOf(target)) return unchanged(target, `${quote(target)} is a literal already.`);
  return writeValue(target, result, result.value, radix ?? radixOf(target), result.text);
}
