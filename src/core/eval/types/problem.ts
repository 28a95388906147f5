import { LimitError, limitMessage } from '../../numbers/limits';
import { Needed } from '../../questions';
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
 * - `foreign`: a name that another file or crate defines.
 * - `absent`: a file or dependency that cannot be had.
 * - `nothing`: there is no expression at the cursor.
 * - `mismatch`: known types do not fit, though a rule or impl that is not known could make them.
 * - `ambiguous`: nothing decides a type.
 */
export type ProblemCode = 'limit' | 'steps' | 'foreign' | 'absent' | 'nothing' | 'mismatch' | 'ambiguous';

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

let stackOverflow: Error | undefined;

/** Engines have no code for a full stack, and each words it in its own way, so one is provoked to compare with. */
function isStackOverflow(error: unknown): boolean {
  const descend = (): number => descend() + 1;
  try {
    if (!stackOverflow) descend();
  } catch (sample) {
    stackOverflow = sample as Error;
  }
  return String(error) === String(stackOverflow);
}

/** Turns a limit that was hit, ours or the engine's own stack, into a problem. */
export function limitProblem(error: unknown): Problem {
  if (error instanceof LimitError) return { kind: 'unknown', code: 'limit', message: error.message };
  if (!(error instanceof Needed) && isStackOverflow(error))
    return { kind: 'unknown', code: 'limit', message: limitMessage('nesting') };
  throw error;
}
