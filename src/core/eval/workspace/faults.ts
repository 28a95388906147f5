// An unknown names the file or the build that it may be due to, wherever in the evaluator it arose.
import { type Evaluation, evaluate as evaluateAlone, holdsAtEveryWidth, type Subject } from '../run/evaluate';

const ABOUT_CFG = /`(#\[cfg\]|cfg!)`/;

export function evaluate(subject: Subject, steps?: number): Evaluation {
  const result = evaluateAlone(subject, steps);
  const { fault } = subject.platform;
  if (result.kind === 'value' && fault && !holdsAtEveryWidth(subject, result))
    return { kind: 'unknown', message: `the value depends on the target, and ${fault}` };
  if (result.kind !== 'unknown') return result;
  const parts = subject.body?.scope.crate.parts;
  const cause = parts?.fault ?? (ABOUT_CFG.test(result.message) ? (fault ?? parts?.scriptFault?.()) : undefined);
  return !cause || result.message.includes(cause) ? result : { ...result, message: `${result.message}, and ${cause}` };
}
