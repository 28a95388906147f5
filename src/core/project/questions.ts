// A question is asked again and again, until it has all the files and all the time that it needs.

/** Reads a file that was asked for. */
export type Errand = () => Promise<unknown>;

/**
 * The core asks for files by throwing this. The edge reads them, and asks its question again.
 * It is no `Error`, which would record the stack each time.
 */
export class Needed implements Error {
  readonly name = 'Needed';
  readonly message = 'A file has not been read yet.';

  constructor(readonly requests: readonly Errand[]) {}

  /** It lacks time, whatever else it lacks. */
  get isPause(): boolean {
    return this.requests.includes(nextTurn);
  }
}

/** Milliseconds of new work between pauses, or half of what it took to get back to where the last one was. */
const SLICE = 10;
/** After this many pauses the slices grow, so that a question whose work is not kept still ends. */
const PATIENCE = 200;

interface Question {
  pauses: number;
  askedAt: number;
  /** When the slice ends. Its first new work starts the clock. */
  deadline?: number;
  readonly begun: Map<object, Set<string>>;
  readonly kept: WeakMap<object, Map<string, unknown>>;
}

let current: Question | undefined;

/** A timer waits for a millisecond at least, but a browser has nothing else. */
const later = (globalThis as { setImmediate?: (work: () => void) => unknown }).setImmediate ?? setTimeout;
export const nextTurn: Errand = () => new Promise<void>((resolve) => later(resolve));

/** Roughly how many characters are parsed in a millisecond. */
const PARSE_RATE = 300;

/**
 * Lets other work on this thread run, if the question has held it for long, or will once it has parsed some more
 * characters. Call it before work whose result is kept, which `owner` and `key` name.
 */
export function mayPause(owner: object, key = '', toParse = 0): void {
  // Work that an earlier round began is only the way back to what is new.
  const begun = current?.begun.get(owner);
  if (!current || begun?.has(key)) return;
  const [now, isFirst] = [Date.now(), current.deadline === undefined];
  current.deadline ??=
    now + Math.max(SLICE, (now - current.askedAt) / 2) * 1.1 ** Math.max(0, current.pauses - PATIENCE);
  if (isFirst || now + toParse / PARSE_RATE <= current.deadline)
    return void current.begun.set(owner, (begun ?? new Set<string>()).add(key));
  current.pauses++;
  throw new Needed([nextTurn]);
}

/** Keeps a result for as long as the question that needs it is being asked. */
export function keptForQuestion<Result>(owner: object, key: string, make: () => Result): Result {
  const kept = current?.kept.get(owner) ?? new Map<string, unknown>();
  current?.kept.set(owner, kept);
  if (!kept.has(key)) {
    mayPause(kept, key);
    kept.set(key, make());
  }
  return kept.get(key) as Result;
}

function asking<Result>(question: Question, work: () => Result): Result {
  const outer = current;
  current = Object.assign(question, { askedAt: Date.now(), deadline: undefined });
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Does some work again and again until every file that it needs has been read. */
export async function untilRead<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  for (const question: Question = { pauses: 0, askedAt: 0, begun: new Map(), kept: new WeakMap() }; ;) {
    try {
      return await asking(question, work);
    } catch (error) {
      if (!(error instanceof Needed)) throw error;
      await Promise.all(error.requests.map((request) => request()));
    }
  }
}

/** Runs `read` on each, and asks for all that they lack at once. */
export function readAll<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const requests: Errand[] = [];
  const results = items.flatMap((item) => {
    try {
      return [read(item)];
    } catch (error) {
      if (!(error instanceof Needed)) throw error;
      if (error.isPause) throw new Needed([...requests, ...error.requests]);
      requests.push(...error.requests);
      return [];
    }
  });
  if (requests.length > 0) throw new Needed(requests);
  return results;
}
