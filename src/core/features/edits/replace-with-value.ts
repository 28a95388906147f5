import { doubtIn, type Evaluated } from '../../eval';
import { indentAt } from '../../syntax/edit';
import type { Target } from '../target/target';
import { literalOf } from '../target/written-number';
import { operandRadix } from '../target/written-radix';
import { isLoose } from './passage';
import { isRefusal, type Operand, type Plan, quote, unchanged } from './plan';
import { draftsFor } from './replace';
import { safeValue } from './safe-values';
import { hasDefaultTypes, type Style, Unspellable, valueSource } from './value-source';

/** Replaces a target by its value, or by another of the same type. */
export function writeValue(target: Target, result: Evaluated, radix: number, other?: bigint): Plan {
  const { file } = target.analysis;
  const written = file.slice(target);
  const style = {
    radix,
    isLowerCase: /0x[\d_]*[a-f]/.test(written) && !/0x\w*[A-F]/.test(written),
    indent: indentAt(file.text, target.start),
  };
  // Outside understood code nothing else will tell the type, so it is spelled out unless it is the default.
  const isUnseen = doubtIn(target.subject.type) !== undefined;
  const needsSuffix = isLoose(target) && !hasDefaultTypes(result.type);
  const spelled: Style['suffixes'][] = needsSuffix ? ['all'] : ['none', 'first', 'all'];
  const levels = isUnseen ? ['none' as const] : spelled;
  try {
    const spellings = levels.map((suffixes) => valueSource(other ?? result.value, result.type, { ...style, suffixes }));
    const drafts = draftsFor(target, spellings, { text: other?.toString() ?? result.text });
    return { target, kind: other === undefined ? 'rewrite' : 'change', drafts };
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
  const result = safeValue(operand, literalOf(target) ? 'respelling' : 'rewrite');
  if (isRefusal(result)) return result;
  if (literalOf(target)) return unchanged(target, `${quote(target)} is a literal already.`);
  return writeValue(target, result, radix ?? radixOf(target));
}
