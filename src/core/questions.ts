// A question is asked again and again, until it has all the files and all the time that it needs.
import { build, quietly } from './memo';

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
/** A pause within a step loses the steps before it, so it waits this much longer, or a quarter of what those took. */
const GRACE = 8;
/** After this many pauses the slices grow, so that a question whose work is not kept still ends. */
const PATIENCE = 200;

/** Work that can stop at each `yield`, and go on from there. */
export type Steps<Result = void> = Generator<undefined, Result, undefined>;

/** Work in steps, across the rounds of a question. */
interface Job {
  readonly begin: () => Steps<unknown>;
  /** Set while it has stopped between two steps. A pause within one makes it begin again. */
  stopped?: { readonly steps: Steps<unknown>; readonly isConsulted: boolean };
  begunAt?: number;
  /** How long it took from there to get to new work. */
  wayBack?: number;
  /** The job that paused within its step. That one is finished first, so this one begins again only once for it. */
  inner?: Job;
  isWaiting?: boolean;
  outcome?: () => unknown;
}

interface Question {
  pauses: number;
  askedAt: number;
  /** When the slice ends. Its first step or new work starts the clock. */
  deadline?: number;
  hasBegunWork?: boolean;
  /** The innermost job that is taking a step. */
  running?: Job;
  readonly begun: Map<object, Set<string>>;
  readonly kept: WeakMap<object, Map<string, unknown>>;
  /** Those that have been paused. */
  readonly jobs: Map<object, Map<unknown, Job>>;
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
  const { running } = question;
  return now > question.deadline + (running ? Math.max(GRACE, (running.wayBack ?? 0) / 4) : 0);
}

/**
 * Lets other work on this thread run, if the question has held it for long. Call it before work whose result is
 * kept. Work that may itself be interrupted needs a name, `owner` and `key`.
 */
export function mayPause(owner?: object, key = ''): void {
  // Work that an earlier round began is only the way back to what is new.
  const begun = owner && current?.begun.get(owner);
  if (!current || begun?.has(key)) return;
  const { running } = current;
  if (running) running.wayBack ??= Date.now() - (running.begunAt ?? 0);
  if (isOver(current) && current.hasBegunWork) {
    current.pauses++;
    throw new Needed([nextTurn]);
  }
  current.hasBegunWork = true;
  if (owner) current.begun.set(owner, (begun ?? new Set<string>()).add(key));
}

export function finish<Result>(task: Generator<unknown, Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

function takeSteps(question: Question, job: Job): unknown {
  const { stopped } = job;
  const steps = stopped?.steps ?? job.begin();
  job.stopped = undefined;
  if (!stopped) [job.begunAt, job.wayBack] = [Date.now(), undefined];
  build.isConsulted = stopped?.isConsulted ?? false;
  const outer = question.running;
  do {
    question.running = job;
    try {
      const step = steps.next();
      if (step.done) return step.value;
    } finally {
      question.running = outer;
    }
  } while (!isOver(question));
  job.stopped = { steps, isConsulted: build.isConsulted };
  // Going on from a stop loses nothing.
  if (!stopped) question.pauses++;
  throw new Needed([nextTurn]);
}

function settle(question: Question, job: Job): void {
  if (job.inner) {
    job.isWaiting = true;
    try {
      settle(question, job.inner);
    } finally {
      job.isWaiting = false;
    }
    job.inner = undefined;
  }
  try {
    const result = job.outcome ? job.outcome() : quietly(() => takeSteps(question, job));
    job.outcome = (): unknown => result;
  } catch (error) {
    if (error instanceof Needed) throw error;
    job.outcome = (): never => {
      throw error;
    };
  }
}

/**
 * Does long work, and may pause between its steps. The next round goes on with the work that has the same `owner` and
 * `key`. The work around it is not told whether it consulted the build.
 */
export function inSteps<Result>(owner: object, key: unknown, begin: () => Steps<Result>): Result {
  const question = current;
  const job: Job = question?.jobs.get(owner)?.get(key) ?? { begin };
  // A job that waits for the one that asks for it is part of a circle, which pauses would never get round.
  if (!question || job.isWaiting) return within(undefined, () => quietly(() => finish(begin())));
  try {
    settle(question, job);
  } catch (error) {
    const { jobs, running } = question;
    if (error instanceof Needed && error.isPause) {
      jobs.set(owner, (jobs.get(owner) ?? new Map<unknown, Job>()).set(key, job));
      if (running) running.inner = job;
    }
    throw error;
  }
  return job.outcome?.() as Result;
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

function within<Result>(question: Question | undefined, work: () => Result): Result {
  const outer = current;
  current = question;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Does some work again and again until every file that it needs has been read. */
export async function untilRead<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const question: Question = { pauses: 0, askedAt: 0, begun: new Map(), kept: new WeakMap(), jobs: new Map() };
  try {
    for (;;) {
      try {
        return await within(
          Object.assign(question, { askedAt: Date.now(), deadline: undefined, hasBegunWork: false }),
          work,
        );
      } catch (error) {
        if (!(error instanceof Needed)) throw error;
        await Promise.all(error.requests.map((request) => request()));
      }
    }
  } finally {
    // A parser that has stopped holds memory that no collection frees.
    for (const jobs of question.jobs.values())
      for (const { stopped } of jobs.values()) stopped?.steps.return(undefined);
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
