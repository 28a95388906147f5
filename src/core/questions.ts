// A question is asked again and again, until it has all the files and all the time that it needs.
import { build, replayed, watched } from './memo';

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
const SLICE = 8;
/** A pause within a step loses the steps before it, so it waits this much longer. */
const GRACE = 8;
/** After this many pauses the slices grow, so that a question whose work is not kept still ends. */
const PATIENCE = 200;

/** Work that can stop at each `yield`, and go on from there. */
export type Steps<Result = void> = Generator<undefined, Result, undefined>;

interface Question {
  pauses: number;
  askedAt: number;
  /** When the slice ends. Its first step or new work starts the clock. */
  deadline?: number;
  hasBegunWork?: boolean;
  isInStep?: boolean;
  readonly begun: Map<object, Set<string>>;
  readonly kept: WeakMap<object, Map<string, unknown>>;
  /** Steps that have stopped, and whether they have consulted the build so far. */
  readonly stopped: Map<object, Map<unknown, readonly [Steps<unknown>, boolean]>>;
}

let current: Question | undefined;

const { setImmediate: soon } = globalThis as { setImmediate?: (work: () => void) => unknown };
/** One that is set while a message is handled runs before any other is read, so it takes two. A browser has only timers. */
export const nextTurn: Errand = () =>
  new Promise<void>((resolve) => (soon ? soon(() => soon(resolve)) : setTimeout(resolve)));

function isOver(question: Question): boolean {
  const now = Date.now();
  question.deadline ??=
    now + Math.max(SLICE, (now - question.askedAt) / 2) * 1.1 ** Math.max(0, question.pauses - PATIENCE);
  return now > question.deadline + (question.isInStep ? GRACE : 0);
}

function pause(question: Question): never {
  question.pauses++;
  throw new Needed([nextTurn]);
}

/**
 * Lets other work on this thread run, if the question has held it for long. Call it before work whose result is
 * kept. Work that may itself be interrupted needs a name, `owner` and `key`.
 */
export function mayPause(owner?: object, key = ''): void {
  // Work that an earlier round began is only the way back to what is new.
  const begun = owner && current?.begun.get(owner);
  if (!current || begun?.has(key)) return;
  if (isOver(current) && current.hasBegunWork) pause(current);
  current.hasBegunWork = true;
  if (owner) current.begun.set(owner, (begun ?? new Set<string>()).add(key));
}

export function finish<Result>(task: Generator<unknown, Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

function nextStep<Result>(question: Question, steps: Steps<Result>): IteratorResult<undefined, Result> {
  const { isInStep } = question;
  question.isInStep = true;
  try {
    return steps.next();
  } finally {
    question.isInStep = isInStep;
  }
}

/** Does long work, and may pause between its steps. The next round goes on with the work that has the same `owner` and `key`. */
export function inSteps<Result>(owner: object, key: unknown, work: Steps<Result>): Result {
  const question = current;
  if (!question) return finish(work);
  const { stopped } = question;
  const [steps, wasConsulted] = stopped.get(owner)?.get(key) ?? [work, false];
  if (stopped.get(owner)?.delete(key)) question.pauses--;
  const [last, isConsulted] = watched(() => {
    build.isConsulted = wasConsulted;
    for (;;) {
      const step = nextStep(question, steps);
      if (step.done || isOver(question)) return step;
    }
  });
  if (last.done) return replayed([last.value as Result, isConsulted]);
  stopped.set(owner, new Map(stopped.get(owner)).set(key, [steps, isConsulted]));
  return pause(question);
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
  current = Object.assign(question, { askedAt: Date.now(), deadline: undefined, hasBegunWork: false });
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Does some work again and again until every file that it needs has been read. */
export async function untilRead<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const question: Question = { pauses: 0, askedAt: 0, begun: new Map(), kept: new WeakMap(), stopped: new Map() };
  try {
    for (;;) {
      try {
        return await asking(question, work);
      } catch (error) {
        if (!(error instanceof Needed)) throw error;
        await Promise.all(error.requests.map((request) => request()));
      }
    }
  } finally {
    // A parser that has stopped holds memory that no collection frees.
    for (const each of question.stopped.values()) for (const [steps] of each.values()) steps.return(undefined);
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
