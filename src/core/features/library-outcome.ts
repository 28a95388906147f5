import { dependsOnBuild, type Evaluation, typeText } from '../eval';
import type { Caveat, Outcome } from '../outcome';
import { panicMessage } from './messages';

export function toOutcome(result: Evaluation): Outcome {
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
      : { kind: 'panic', message: panicMessage(result) };
  return caveats.length > 0 ? { ...outcome, caveats } : outcome;
}
