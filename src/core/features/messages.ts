import { type Analysis, dependsOnBuild, type Evaluated, type Panicked, type Problem } from '../eval';
import type { BuildRead } from '../query';
import { isLinted, isReached } from './known-panics';
import type { Target } from './selection/target';

export const REJECTED = 'rustc rejects this, so it does not compile';

/** What running it does, in each kind of build. */
function outcomes({ code, release }: Panicked): string {
  if (code !== 'overflow') return '';
  return release === undefined
    ? 'debug and release builds both panic'
    : `a debug build panics, a release build gives ${release}`;
}

/** `isFull` also tells what code that rustc rejects would do if its lint were allowed. */
export function panicMessage(result: Panicked, target?: Target, isFull = false): string {
  const { message, line, isConst } = result;
  const said = (...parts: string[]): string =>
    [message + (line === undefined ? '' : ` on line ${line}`), parts.filter(Boolean).join(' ')]
      .filter(Boolean)
      .join(': ');
  const [isRejected, run] = [target && isLinted(target, result), outcomes(result)];
  if (isRejected === true) return said(REJECTED + (isFull && run ? `; with the lint allowed, ${run}` : ''));
  const isRun = !target || isReached(target, true);
  if (isRun !== true)
    return said(isRun ? 'a test before it may keep it from running' : 'that would be if it ran, and it does not');
  if (isConst) return said('in a constant this does not compile');
  return said(isRejected && run ? 'unless rustc foresees that and rejects it,' : '', run);
}

export function failureMessage(result: Panicked | Problem, target?: Target): string {
  return result.kind === 'panic' ? panicMessage(result, target) : result.message;
}

export function buildNotes({ parts }: Analysis['crate'], read: BuildRead): string[] {
  const origin = read === 'last-build' ? 'From the last build, for' : 'For';
  return read ? [`${origin} ${parts.build ?? 'this build'}; another build may differ.`] : [];
}

export function caveatNotes(result: Evaluated | Panicked, { crate }: Analysis): string[] {
  return [
    ...(result.assumption ? [`The type is not known: ${result.assumption.reason}.`] : []),
    ...(result.isApproximate ? ['Approximate: the result depends on the platform.'] : []),
    ...buildNotes(crate, dependsOnBuild(result)),
    ...(result.kind === 'value' && result.isStructural && !result.discriminant
      ? ['Shown by its fields; its own `Debug` may print otherwise.']
      : []),
  ];
}
