// What holds of a value whose type unseen code decides.
import { attempt, type Evaluated, type Evaluation, isFloat, nameOf, partsOf, peelReferences, typeText } from '../eval';
import { INT_NAMES } from '../numbers/integer';
import { STEP_BUDGETS } from '../numbers/limits';
import type { Target } from './selection/target';
import { literalOf } from './selection/written-number';

function under({ subject }: Target, assumedInt: string, assumedFloat: string): Evaluation | undefined {
  const { platform } = subject;
  return attempt(subject, { assumedInt, assumedFloat, platform, steps: STEP_BUDGETS.hover, trustsGuess: true });
}

/** The evaluation under each integer type that the expression is valid for. */
function underEveryInteger(target: Target, float: string): Evaluation[] {
  return INT_NAMES.flatMap((name) => under(target, name, float) ?? []).filter(
    ({ kind }) => kind === 'value' || kind === 'unknown',
  );
}

/** The value under each type that unseen code might choose and that the expression is valid for. */
export function valuesUnderEveryGuess(target: Target): Evaluated[] {
  return [...underEveryInteger(target, 'f64'), under(target, 'i32', 'f32')].filter((each) => each?.kind === 'value');
}

/** An alias such as `c_long` is always taken for its usual type, so trying others shows nothing. */
export function hasPlatformType({ subject }: Target): boolean {
  return partsOf(subject.type).some((part) => part.kind === 'var' && part.guess);
}

export function isUntypedFloat({ subject }: Target): boolean {
  const type = peelReferences(subject.type);
  return isFloat(type) && !nameOf(type);
}

/**
 * What may be shown of a result: itself if it holds for every type that fits, one value for each width of an
 * untyped float, and otherwise nothing.
 */
export function readingsOf(target: Target, result: Evaluated): Evaluated[] {
  if (!result.assumption || (literalOf(target) && !isUntypedFloat(target))) return [result];
  if (hasPlatformType(target)) return [];
  const widths = ['f32', 'f64'].map((float) => underEveryInteger(target, float));
  const agree = (all: Evaluation[]): all is Evaluated[] =>
    all.every((each) => each.kind === 'value' && each.text === (all[0] as Evaluated).text);
  if (isUntypedFloat(target)) return widths.every(agree) ? widths.flatMap((all) => all.slice(0, 1)) : [];
  return agree([result, ...widths.flat()]) ? [result] : [];
}

/** A result in one line, if anything may be shown of it. */
export function shownText(target: Target, result: Evaluated): string | undefined {
  const readings = readingsOf(target, result);
  return readings.some(({ text }) => text !== result.text)
    ? readings.map(({ text, type }) => `${text} if ${typeText(type)}`).join(', ')
    : readings[0]?.text;
}

export function dependsOnType({ assumption }: Evaluated): string {
  return `The value depends on a type that is not known: ${assumption?.reason ?? 'it cannot be inferred'}.`;
}
