// An unknown names the file, package or build that it may be due to, wherever in the evaluator it arose.
import { isUnavailable } from '../../project/files';
import { UNBUILT } from '../../project/last-build';
import { query, untracked } from '../../query';
import { hasWord } from '../../syntax/macro-text';
import type { Analysis } from '../names/analysis';
import { type Evaluation, evaluate as evaluateAlone, holdsAtEveryWidth, type Subject } from '../run/evaluate';
import type { Problem } from '../types/problem';

const ABOUT_CFG = /`(#\[cfg\]|cfg!)`/;

/** Why a dependency that a file names cannot be read. It may hold the trait or macro that gives a type its member. */
const absenceIn = query(({ crate: { parts }, file }: Analysis): string | undefined => {
  const named = parts.libraries?.().filter(({ externName }) => hasWord(file.text, externName)) ?? [];
  const found = named.map(({ externName }) => untracked(() => parts.dependency?.(externName)));
  return found.find((each) => isUnavailable(each))?.reason;
});

function causeOf({ message, code }: Problem, analysis: Analysis): string | undefined {
  const { fault, platform, scriptFault } = analysis.crate.parts;
  if (fault) return fault;
  if (ABOUT_CFG.test(message)) return platform.fault ?? scriptFault?.();
  return (code === 'foreign' || code === 'mismatch') && !message.includes('cannot be read')
    ? absenceIn(analysis)
    : undefined;
}

export function evaluate(subject: Subject, steps?: number): Evaluation {
  const result = evaluateAlone(subject, steps);
  const { platform, body } = subject;
  if (result.kind === 'value' && platform.fault && !holdsAtEveryWidth(subject, result))
    return { kind: 'unknown', message: `the value depends on the target, and ${platform.fault}` };
  if (result.kind !== 'unknown') return result;
  const cause = body && causeOf(result, body.scope.analysis);
  return !cause || result.message.includes(cause) ? result : { ...result, message: `${result.message}, and ${cause}` };
}

/** What a build would have to do for an answer, if that is why there is none. */
export function buildAdvice({ message }: Problem): string | undefined {
  return message.includes(UNBUILT) ? message.slice(message.lastIndexOf(UNBUILT)) : undefined;
}
