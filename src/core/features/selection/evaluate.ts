import { type Evaluation, evaluate, type Missing, type Problem } from '../../eval';
import { withSpellingHint } from '../../syntax/near-miss';
import { isTarget, type Target } from './target';

/** Evaluates what was found. If `written` is a near miss, a failure says how Rust spells it. */
export function evaluateFound(found: Target | Problem, written: string, steps: number): Evaluation {
  const result = isTarget(found) ? evaluate(found.subject, steps) : found;
  return result.kind === 'invalid' ? { ...result, message: withSpellingHint(result.message, written) } : result;
}

export function missingOf(result: Evaluation): Missing | undefined {
  return result.kind === 'value' || result.kind === 'panic' ? result.assumption?.missing : result.missing;
}
