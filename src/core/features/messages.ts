import type { Panicked, Problem } from '../eval';

export function panicMessage({ message, line, code, isConst, release }: Panicked): string {
  const where = line === undefined ? '' : ` on line ${line}`;
  if (isConst) return `${message}${where}: in a constant this does not compile`;
  if (code !== 'overflow') return message + where;
  return `${message}${where}: ${release === undefined ? 'debug and release builds both panic' : `a debug build panics, a release build gives ${release}`}`;
}

export function failureMessage(result: Panicked | Problem): string {
  return result.kind === 'panic' ? panicMessage(result) : result.message;
}
