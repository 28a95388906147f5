import { type Analysis, dependsOnBuild, type Evaluated, type Panicked, type Problem } from '../eval';

export function panicMessage({ message, line, code, isConst, release }: Panicked): string {
  const where = line === undefined ? '' : ` on line ${line}`;
  if (isConst) return `${message}${where}: in a constant this does not compile`;
  if (code !== 'overflow') return message + where;
  return `${message}${where}: ${release === undefined ? 'debug and release builds both panic' : `a debug build panics, a release build gives ${release}`}`;
}

export function failureMessage(result: Panicked | Problem): string {
  return result.kind === 'panic' ? panicMessage(result) : result.message;
}

export function buildNote({ parts }: Analysis['crate']): string {
  return `For ${parts.build ?? 'this build'}; another build may differ.`;
}

export function caveatNotes(result: Evaluated | Panicked, { crate }: Analysis): string[] {
  return [
    ...(result.assumption ? [`The type is not known: ${result.assumption.reason}.`] : []),
    ...(result.isApproximate ? ['Approximate: the result depends on the platform.'] : []),
    ...(dependsOnBuild(result) ? [buildNote(crate)] : []),
    ...(result.kind === 'value' && result.isStructural && !result.discriminant
      ? ['Shown by its fields; its own `Debug` may print otherwise.']
      : []),
  ];
}
