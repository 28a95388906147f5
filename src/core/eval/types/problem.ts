import { LimitError } from '../../numbers/limits';
import type { SourceFile } from '../../syntax/source-file';

/** A name that a file does not define, for the editor to look up elsewhere. */
export interface Missing {
  readonly file: SourceFile;
  readonly offset: number;
}

/**
 * The causes that code tells apart. Messages are for people alone.
 * - `limit`: the input is past one of the limits.
 * - `steps`: it ran out of steps, or never ends.
 * - `cycle`: a constant needs its own value.
 * - `foreign`: a name that another file or crate defines.
 * - `absent`: a file or dependency that cannot be had.
 * - `nothing`: there is no expression at the cursor.
 * - `mismatch`: known types do not fit, though a rule or impl that is not known could make them.
 * - `ambiguous`: nothing decides a type.
 */
export type ProblemCode = 'limit' | 'steps' | 'cycle' | 'foreign' | 'absent' | 'nothing' | 'mismatch' | 'ambiguous';

/** Why something cannot be known from the code in sight. */
export interface Doubt {
  readonly reason: string;
  readonly code?: ProblemCode;
  readonly missing?: Missing;
}

export interface Problem {
  readonly kind: 'invalid' | 'unknown';
  readonly message: string;
  readonly code?: ProblemCode;
  readonly missing?: Missing;
}

export function problemOf({ reason, code, missing }: Doubt): Problem {
  return { kind: 'unknown', message: reason, code, missing };
}

export const CYCLE: Problem = { kind: 'unknown', code: 'cycle', message: 'this constant is defined by itself' };

/** Turns a limit that was hit into a problem, and throws anything else on. */
export function limitProblem(error: unknown): Problem {
  if (error instanceof LimitError) return { kind: 'unknown', code: 'limit', message: error.message };
  throw error;
}
