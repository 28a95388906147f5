import { doubtIn, type Evaluated, evaluate, isFloat, UNIT } from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { indentAt } from '../../syntax/edit';
import { expressionTarget, type Target } from '../selection/target';
import { literalOf, withParens } from '../selection/written-number';
import { operandRadix } from '../selection/written-radix';
import { constantFor } from './float-constants';
import { isLoose } from '../selection/passage';
import { isRefusal, type Operand, type Plan, quote, unchanged } from './plan';
import { draftsFor } from './replace';
import { safeValue } from './safe-values';
import { hasDefaultTypes, type Style, Unspellable, valueSource } from './value-source';

/** Replaces a target by its value, or by another of the same type. */
export function writeValue(target: Target, result: Evaluated, radix: number, other?: bigint): Plan {
  const { file } = target.analysis;
  const written = file.slice(target);
  const scope = isLoose(target) ? undefined : target.subject.body?.scopeAt(target);
  const style: Omit<Style, 'suffixes'> = {
    radix,
    isLowerCase: /0x[\d_]*[a-f]/.test(written) && !/0x\w*[A-F]/.test(written),
    indent: indentAt(file.text, target.start),
    nameFor: scope && ((value, format) => constantFor(scope, target.start, value, format)),
  };
  // Outside understood code nothing else will tell the type, so it is spelled out unless it is the default.
  const isUnseen = doubtIn(target.subject.type) !== undefined;
  const needsSuffix = isLoose(target) && !hasDefaultTypes(result.type);
  const spelled: Style['suffixes'][] = needsSuffix ? ['all'] : ['none', 'first', 'all'];
  const levels = isUnseen ? ['none' as const] : spelled;
  try {
    const spellings = levels.map((suffixes) => valueSource(other ?? result.value, result.type, { ...style, suffixes }));
    const drafts = draftsFor(target, spellings, { text: other?.toString() ?? result.text });
    if (drafts[0]?.preview === written) return unchanged(target, `${quote(target)} is written as its value already.`);
    return { target, kind: other === undefined ? 'rewrite' : 'change', drafts };
  } catch (error) {
    if (error instanceof Unspellable) return { refusal: `${quote(target)} cannot be replaced: ${error.message}.` };
    throw error;
  }
}

export function radixOf({ expr, subject }: Target): number {
  return expr ? operandRadix(expr, subject.body) : 10;
}

/** Clippy objects to `5 as f64`, so such a cast is replaced as a whole. */
function wholeCast(target: Target): Plan | undefined {
  const { parents, subject, placement, decl } = withParens(target);
  const [cast, body] = [parents.at(-1), subject.body];
  if (!body || cast?.kind !== 'cast' || !isFloat(body.types.get(cast) ?? UNIT)) return undefined;
  const whole = withParens(expressionTarget(body, cast, placement, parents.slice(0, -1), decl));
  const plan = replaceWithValue({ target: whole, result: evaluate(whole.subject, STEP_BUDGETS.hover) });
  return isRefusal(plan) ? undefined : plan;
}

export function replaceWithValue(operand: Operand, radix?: number): Plan {
  const { target } = operand;
  const result = safeValue(operand, literalOf(target) ? 'respelling' : 'rewrite');
  if (isRefusal(result)) return result;
  if (literalOf(target)) return unchanged(target, `${quote(target)} is a literal already.`);
  return (radix === undefined && wholeCast(target)) || writeValue(target, result, radix ?? radixOf(target));
}
