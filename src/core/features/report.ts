import { type Evaluation, evaluation, type Panicked, type Task } from '../eval/evaluate';
import type { Problem } from '../eval/infer/body';
import { typeText } from '../eval/type-text';
import type { Missing } from '../eval/types';
import type { Caveat, Outcome } from '../outcome';
import { withSpellingHint } from '../syntax/near-miss';
import { isTarget, type Target } from './target';

export function panicMessage({ message, line, isOverflow, isConst, release }: Panicked): string {
  const where = line === undefined ? '' : ` on line ${line}`;
  if (isConst) return `${message}${where}: in a constant this does not compile`;
  if (!isOverflow) return message + where;
  return `${message}${where}: ${release === undefined ? 'debug and release builds both panic' : `a debug build panics, a release build gives ${release}`}`;
}

export function failureMessage(result: Panicked | Problem): string {
  return result.kind === 'panic' ? panicMessage(result) : result.message;
}

/** Evaluates what was found. If `written` is a near miss, a failure says how Rust spells it. */
export function* evaluateFound(found: Target | Problem, written: string, steps: number): Task<Evaluation> {
  const result = isTarget(found) ? yield* evaluation(found.subject, steps) : found;
  return result.kind === 'invalid' ? { ...result, message: withSpellingHint(result.message, written) } : result;
}

export function toOutcome(result: Evaluation): Outcome {
  if (result.kind !== 'value' && result.kind !== 'panic') return { kind: result.kind, message: result.message };
  const caveats: Caveat[] = [
    ...(result.assumption ? (['assumed-type'] as const) : []),
    ...(result.isApproximate ? (['approximate'] as const) : []),
  ];
  const outcome: Outcome =
    result.kind === 'value'
      ? { kind: 'value', type: typeText(result.type), text: result.text }
      : { kind: 'panic', message: panicMessage(result) };
  return caveats.length > 0 ? { ...outcome, caveats } : outcome;
}

export function missingOf(result: Evaluation): Missing | undefined {
  return result.kind === 'value' || result.kind === 'panic' ? result.assumption?.missing : result.missing;
}
