import { Recent } from '../memo';
import { type FileStore, Reader } from './file-store';

/** Something worked out from files, and what it has read. */
export interface Read<Value> {
  readonly value: Value;
  readonly reader: Reader;
}

/** Keeps the latest results, each until a file that it read changes. */
export class Remembered<Value> {
  private readonly results: Recent<string, Read<Value>>;

  constructor(
    private readonly store: FileStore,
    size: number,
  ) {
    this.results = new Recent(size, ({ reader }) => reader.expire());
  }

  get(key: string, work: (reader: Reader) => Value): Read<Value> {
    const make = (): Read<Value> => {
      // A stale result would hold on to all its files until it is asked for again, which may be never.
      const reader = new Reader(this.store, () => this.results.forget(key, (kept) => kept.reader.isStale));
      return { value: work(reader), reader };
    };
    return this.results.get(key, make, ({ reader }) => reader.isStale);
  }
}
