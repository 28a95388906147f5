import type { Answer, Call, Edge, Update } from '../core/service';

/** One end of the channel between the editor and the worker. */
export interface Port {
  post(message: unknown): void;
  on(listener: (message: unknown) => void): void;
}

/** What the worker asks of the editor. */
export interface EditorFunctions extends Edge {
  /** A file that ships beside the bundle. */
  readAsset(name: string): Promise<Uint8Array>;
  progress(share: number): void;
}

/** What the worker knows after a request. */
export interface Report {
  /** A file has changed that other answers may rest on. */
  readonly hasChanged: boolean;
  readonly parsedItems: number;
}

/** What the editor asks of the worker. */
export interface WorkerFunctions {
  /** `cancelled` holds the id of the last request that was cancelled. Where memory is shared, it changes meanwhile. */
  ask(id: number, update: Update, call: Call, cancelled: Int32Array): Promise<Answer & Report>;
  /** Elsewhere this reaches a request only while it waits for a file. */
  cancel(id: number): void;
}
