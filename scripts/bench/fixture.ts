import type { Core } from '../../src/core/outcome';
import { Expressions } from '../../test/rustc/expressions';
import { Random } from '../../test/support/random';

/** One generated constant a line. Its name starts at this column. */
export const NAME_COLUMN = 'pub const '.length;

/** What a hover on the first line must show to count as having a value. */
export const FIRST_VALUE = '268435455';

/** The same seed gives the same lines, so a shorter file is the start of a longer one. */
export function constantsFile(core: Core, count: number): string {
  const values = new Expressions(new Random(1));
  const lines = ['pub const C0: u32 = u32::MAX >> 4;\n'];
  while (lines.length < count) {
    const expression = String(values.of(values.scalar(), 2));
    // Method calls and `for` are not all allowed in a constant.
    const outcome = /\.[a-z]|\bfor\b|from_/.test(expression) ? undefined : core.evaluate(expression);
    if (outcome?.kind === 'value' && !outcome.caveats)
      lines.push(`pub const C${lines.length}: ${outcome.type} = ${expression};\n`);
  }
  return lines.join('');
}

export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1] ?? NaN;
}

/** The mean time of one call over all the lines, in milliseconds. */
export async function perLine(lines: number, hover: (line: number) => unknown): Promise<number> {
  const started = performance.now();
  for (let line = 0; line < lines; line++) await hover(line);
  return (performance.now() - started) / lines;
}

export interface Measured {
  /** Milliseconds from a cold start to the first hover with a value. */
  readonly first: number;
  /** Milliseconds a hover, on the first pass over the file and on a later one. */
  readonly fresh: number;
  readonly warm: number;
  /** Resident memory in megabytes: after the first hover, and after all of them. */
  readonly memoryAtFirst: number;
  readonly memory: number;
}
