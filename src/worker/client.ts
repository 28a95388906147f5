// The editor's side. One request runs at a time; the others wait here, where they can still be dropped.
import { type BirpcReturn, createBirpc } from 'birpc';
import type { Answer, Call, Method, ResultOf, Update } from '../core/service';
import type { EditorFunctions, Port, Report, WorkerFunctions } from './messages';

export interface Thread extends Port {
  /** It can be handed a `SharedArrayBuffer`. */
  readonly sharesMemory: boolean;
  end(): void;
}

/** `onDeath` is told if the thread ends by itself. */
export type StartThread = (onDeath: (cause: string) => void) => Thread;

export interface ClientHost extends Omit<EditorFunctions, 'progress'> {
  readonly startThread: StartThread;
  /** All that the worker has not been told yet. */
  update(): Update;
  onReport(report: Report): void;
  /** The next worker knows nothing. */
  onEnd(): void;
}

export interface RequestOptions {
  /** Nobody waits for it, so it gives way to the others. */
  readonly isBackground?: boolean;
  /** A worker that cannot be interrupted is ended, rather than left to finish it once it is cancelled. */
  readonly mayBeLong?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

interface Job extends RequestOptions {
  readonly call: () => Call | Answer;
  readonly resolve: (answer: Answer) => void;
}

export const PATIENCE = {
  /** For a request that gives no sign of life. */
  watchdog: 20_000,
  /** For one that may be long, once it is cancelled. */
  cancelled: 500,
  /** After this long without a request, memory counts for more than a quick next answer. */
  idle: 120_000,
};

/** A worker, and the request that it is running. */
interface Connection {
  readonly thread: Thread;
  readonly worker: BirpcReturn<WorkerFunctions, EditorFunctions>;
  readonly cancelled: Int32Array;
  running?: { readonly job: Job; readonly call: Call; readonly id: number };
}

export class Client {
  private connection: Connection | undefined;
  private queue: Job[] = [];
  private requests = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The requests that were stopped, and why. They name a version, so a change to the text lets them run again. */
  private readonly stopped = new Map<string, string>();

  constructor(
    private readonly host: ClientHost,
    private readonly patience = PATIENCE,
  ) {}

  get isStarted(): boolean {
    return this.connection !== undefined;
  }

  start(): Connection {
    if (this.connection) return this.connection;
    const { host } = this;
    const thread = host.startThread(
      (cause) => this.connection?.thread === thread && this.stop(`ended the worker: ${cause}`),
    );
    const alive = <Result>(result: Result): Result => (this.watch(), result);
    const functions: EditorFunctions = {
      readAsset: (name) => host.readAsset(name).then(alive),
      status: (file) => host.status(file).then(alive),
      read: (file) => host.read(file).then(alive),
      list: (folder) => host.list(folder).then(alive),
      report: (trouble) => host.report(trouble),
      progress: (share) => alive(this.connection?.running?.job.onProgress?.(share)),
    };
    const worker = createBirpc<WorkerFunctions, EditorFunctions>(functions, {
      post: (message) => thread.post(message),
      on: (listener) => thread.on(listener),
      eventNames: ['cancel'],
      timeout: -1,
    });
    const cancelled = new Int32Array(thread.sharesMemory ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    this.connection = { thread, worker, cancelled };
    this.watch();
    return this.connection;
  }

  /** `call` is made when its turn comes. If it is stale by then, it gives the answer itself. */
  ask<Name extends Method>(
    call: () => Call<Name> | Answer<never>,
    options: RequestOptions = {},
  ): Promise<Answer<ResultOf<Name>>> {
    return new Promise<Answer>((resolve) => {
      const job = { ...options, call, resolve };
      this.queue.push(job);
      options.signal?.addEventListener('abort', () => this.interrupt(job), { once: true });
      const running = this.connection?.running?.job;
      if (running?.isBackground && !job.isBackground) this.interrupt(running);
      this.next();
    }) as Promise<Answer<ResultOf<Name>>>;
  }

  /** Call it when a text has changed. Other requests are cancelled by those who asked. */
  dropStale(): void {
    const job = this.connection?.running?.job;
    if (job?.mayBeLong && !('method' in job.call())) this.interrupt(job);
  }

  /** The job goes back into the queue, and is dropped from there unless it only gave way. */
  private interrupt(job: Job): void {
    const { connection } = this;
    if (connection?.running?.job !== job) return;
    connection.cancelled.fill(connection.running.id);
    void connection.worker.cancel(connection.running.id);
    if (!job.mayBeLong || connection.thread.sharesMemory) return;
    setTimeout(() => {
      if (connection !== this.connection || connection.running?.job !== job) return;
      this.queue.unshift(job);
      this.end();
    }, this.patience.cancelled);
  }

  /** Sets the one timer: for the running request, or else for the idle worker. */
  private watch(): void {
    clearTimeout(this.timer);
    if (!this.connection) return;
    const { watchdog, idle } = this.patience;
    this.timer = this.connection.running
      ? setTimeout(() => this.stop(`gave no answer in ${watchdog / 1000} seconds`), watchdog)
      : setTimeout(() => this.end(), idle);
  }

  private next(): void {
    while (!this.connection?.running && this.queue.length > 0) {
      const index = this.queue.findIndex(({ isBackground }) => !isBackground);
      const [job] = this.queue.splice(Math.max(0, index), 1) as [Job];
      const call = job.signal?.aborted ? {} : job.call();
      const failure = this.stopped.size > 0 ? this.stopped.get(JSON.stringify(call)) : undefined;
      if (failure || !('method' in call)) job.resolve(failure ? { failure } : (call as Answer));
      else void this.run(job, call);
    }
  }

  private async run(job: Job, call: Call): Promise<void> {
    const connection = this.start();
    const id = ++this.requests;
    connection.running = { job, call, id };
    this.watch();
    let answer: Answer & Report;
    try {
      answer = await connection.worker.ask(id, this.host.update(), call, connection.cancelled);
    } catch (error) {
      // The worker may have missed the update, and would go on from the wrong text.
      if (connection === this.connection) this.stop(`could not be delivered (${(error as Error).message})`);
      return;
    }
    if (connection !== this.connection) return;
    connection.running = undefined;
    this.host.onReport(answer);
    if (answer.isCancelled) this.queue.unshift(job);
    else job.resolve(answer);
    this.watch();
    this.next();
  }

  /** The last resort. */
  private stop(what: string): void {
    const { job, call } = this.connection?.running ?? {};
    const failure = `the request ${what}, and was stopped`;
    if (call) this.stopped.set(JSON.stringify(call), failure);
    const subject = call ? `The request \`${call.method}\` for ${call.at.uri ?? 'no document'}` : 'A fault';
    this.host.report(
      `${subject} ${what}. The worker is replaced${call ? ', and that request is refused until the text changes' : ''}.`,
    );
    job?.resolve({ failure });
    this.end();
  }

  /** The requests that are waiting start the next worker. */
  private end(): void {
    clearTimeout(this.timer);
    this.connection?.thread.end();
    this.connection = undefined;
    this.host.onEnd();
    this.next();
  }

  dispose(): void {
    for (const job of [...this.queue.splice(0), this.connection?.running?.job]) job?.resolve({});
    this.end();
  }
}
