import { dependsOnBuild, type Evaluation, typeText } from '../eval';
import type { Caveat, Outcome } from '../outcome';
import type { Calculation } from '../features/calculator/calculate';
import { failureMessage, panicMessage } from '../features/messages';
import type { Target } from '../features/selection/target';

export function toOutcome(result: Evaluation, target?: Target): Outcome {
  if (result.kind !== 'value' && result.kind !== 'panic') return { kind: result.kind, message: result.message };
  const caveats: Caveat[] = [
    ...(result.assumption ? (['assumed-type'] as const) : []),
    ...(result.isApproximate ? (['approximate'] as const) : []),
    ...(dependsOnBuild(result) ? (['configured'] as const) : []),
    ...(result.kind === 'value' && result.isStructural ? (['structural'] as const) : []),
  ];
  const outcome: Outcome =
    result.kind === 'value'
      ? { kind: 'value', type: typeText(result.type), text: result.text }
      : { kind: 'panic', message: panicMessage(result, target, true) };
  return caveats.length > 0 ? { ...outcome, caveats } : outcome;
}

export function calculationOutcome({ result, misfit, target, readAs }: Calculation): Outcome & { readAs?: string } {
  const own = misfit ?? result;
  const outcome: Outcome =
    typeof own === 'bigint'
      ? { kind: 'value', type: '{integer}', text: String(own) }
      : { ...toOutcome(own), ...(own.kind === 'panic' && { message: misfit?.message ?? failureMessage(own, target) }) };
  return readAs === undefined ? outcome : { ...outcome, readAs };
}
