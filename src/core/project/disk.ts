export interface Status {
  readonly isFile: boolean;
  readonly isFolder: boolean;
  readonly size: number;
  /** When it was last written, in milliseconds. */
  readonly changedAt?: number;
  /** It changes whenever the content does. Without one, the content is read again each time to find out. */
  readonly stamp?: string;
}

/** A file that is younger than this may change again without its time showing it. */
const SETTLE_MILLISECONDS = 2000;

export function stampOf(changedAt: number, ...facts: number[]): string | undefined {
  return changedAt > 0 && Date.now() - changedAt > SETTLE_MILLISECONDS ? [changedAt, ...facts].join() : undefined;
}

/** What the edge does for the core. Each method answers on the spot if it can, and throws the cause if it fails. */
export interface Disk {
  /** Nothing if the path leads nowhere. */
  status(path: string): Status | undefined | Promise<Status | undefined>;
  read(path: string): Uint8Array | Promise<Uint8Array>;
  list(path: string): readonly string[] | Promise<readonly string[]>;
  /** The text of an editor that has not been saved. */
  unsaved?(path: string): string | undefined;
  /** Told why a file, project or dependency cannot be read, perhaps more than once. */
  report?(trouble: string): void;
}
