import { once } from 'node:events';
import { Session } from 'node:inspector/promises';

export interface Spot {
  readonly path: string;
  readonly offset: number;
  readonly line: number;
  readonly character: number;
}

/** One run: a cold start, a hover at `first` until it has `value`, and then one at each of the `others`. */
export interface Job {
  readonly folder: string;
  readonly first: Spot;
  /** Its digits, with no separators. */
  readonly value: string;
  readonly others: readonly Spot[];
}

/** In the editor, a run may wait between activation and its first hover, or stay until the compiled code is saved, or until the worker ends. */
export type EditorJob = Job & { readonly waits?: number; readonly lingers?: boolean; readonly rests?: boolean };

/** In milliseconds and megabytes. */
export type Figures = Record<string, number>;

/** One request of a sweep. */
export interface Sample {
  readonly request: string;
  readonly place: string;
  readonly time: number;
}

/** In milliseconds. The clock counts waits for a core too, and the process its other threads, so it takes the lesser. */
export async function processorTime(work: () => unknown): Promise<number> {
  const [started, used] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(used);
  return Number(Math.min(performance.now() - started, (user + system) / 1000).toPrecision(3));
}

export function quantile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))] ?? NaN;
}

export async function timeEach<Item>(items: readonly Item[], work: (item: Item) => unknown): Promise<number[]> {
  const times: number[] = [];
  for (const item of items) {
    const started = performance.now();
    await work(item);
    times.push(performance.now() - started);
  }
  return times;
}

/** This process's size, after the kind of collection that V8 itself makes in each thread once it has been idle for a while. */
export async function resident(): Promise<number> {
  const session = new Session();
  session.connect();
  const workers: string[] = [];
  session.on('NodeWorker.attachedToWorker', ({ params }) => workers.push(params.sessionId));
  await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  await session.post('HeapProfiler.collectGarbage');
  for (const sessionId of workers) {
    const done = once(session, 'NodeWorker.receivedMessageFromWorker');
    const message = JSON.stringify({ id: 1, method: 'HeapProfiler.collectGarbage' });
    await Promise.all([done, session.post('NodeWorker.sendMessageToWorker', { sessionId, message })]);
  }
  session.disconnect();
  // Freed pages are given back by another thread.
  await new Promise((resolve) => setTimeout(resolve, 300));
  return process.memoryUsage.rss() / 1e6;
}

/** What every way of hovering measures, once it has given its first value. */
export async function laterHovers(
  { others }: Job,
  hover: (spot: Spot) => unknown,
  memory: () => number | Promise<number>,
): Promise<Figures> {
  if (others.length === 0) return {};
  const fresh = await timeEach(others, hover);
  const megabytes = await memory();
  const warm = await timeEach(others, hover);
  return {
    'new, median': quantile(fresh, 0.5),
    'warm, median': quantile(warm, 0.5),
    'warm, 99%': quantile(warm, 0.99),
    memory: megabytes,
  };
}
