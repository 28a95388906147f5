import { LimitError, limitMessage } from '../../numbers/limits';
import type { SourceFile } from '../../syntax/source-file';

/** A name that a file does not define, for the editor to look up elsewhere. */
export interface Missing {
  readonly file: SourceFile;
  readonly offset: number;
}

/** Why something cannot be known from the code in sight. */
export interface Doubt {
  readonly reason: string;
  readonly missing?: Missing;
}

export interface Problem {
  readonly kind: 'invalid' | 'unknown';
  readonly message: string;
  readonly missing?: Missing;
}

/** Turns a limit that was hit, ours or the engine's own stack, into a problem. */
export function limitProblem(error: unknown): Problem {
  if (error instanceof LimitError) return { kind: 'unknown', message: error.message };
  if (error instanceof RangeError && /call stack/i.test(error.message))
    return { kind: 'unknown', message: limitMessage('nesting') };
  throw error;
}
