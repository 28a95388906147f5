/** The fixture has one constant a line. Its name starts at this column. */
export const NAME_COLUMN = 'pub const '.length;

/** What a hover on the first line must show to count as having a value. */
export const FIRST_VALUE = '268435455';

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
