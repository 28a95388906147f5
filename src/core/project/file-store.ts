import { limitMessage, LIMITS } from '../numbers/limits';
import { SourceFile } from '../syntax/source-file';
import type { Disk, Status } from './disk';
import { fileName, type Files, type Modified, type Unavailable } from './files';
import { Recent } from '../collections';
import { Needed } from '../request';

/** Something that results are worked out from. */
class Source {
  readonly readers = new Set<Reader>();

  changed(): void {
    for (const reader of [...this.readers]) reader.expire();
  }
}

type Content = SourceFile | readonly string[] | Modified | Unavailable | undefined;
type Kind = 'file' | 'folder' | 'time';

function spelled(content: Content): string | undefined {
  return content instanceof SourceFile ? content.text : JSON.stringify(content);
}

/** Roughly the bytes that a path takes, beside its file's own weight. */
const PATH_WEIGHT = 4000;
const READERS = { file: 'read', folder: 'list' } as const;
const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** An editor drops a byte-order mark, and gives all lines one ending. */
function asEdited(text: string): string {
  return text.replace(/^\ufeff|\r(?=\n)/g, '');
}

/** Goes on at once, unless there is something to wait for. */
function then<Value, Result>(
  pending: Value | Promise<Value>,
  next: (value: Value) => Result | Promise<Result>,
): Result | Promise<Result> {
  return pending instanceof Promise ? pending.then(next) : next(pending);
}

/** The text of one file, the names in one folder, or the time of either. */
class Stored extends Source {
  content: Content;
  isRead = false;
  private stamp: string | undefined;
  /** The text that an editor last had for it. */
  private shown: string | undefined;
  private reading: boolean | Promise<boolean> | undefined;

  constructor(
    private readonly disk: Disk,
    readonly path: string,
    private readonly kind: Kind,
  ) {
    super();
  }

  /** Tells whether that changed it. */
  set(found: Exclude<Content, SourceFile> | string, stamp?: string): boolean {
    const { content, isRead } = this;
    this.stamp = stamp;
    this.isRead = true;
    const isText = typeof found === 'string';
    if (isRead && isText === content instanceof SourceFile && spelled(content) === (isText ? found : spelled(found)))
      return false;
    if (!isText) this.content = found;
    else this.content = content instanceof SourceFile ? content.edited(found) : new SourceFile(found);
    this.changed();
    return isRead;
  }

  /** Takes an editor's text, which stands until the file says something else. */
  show(text: string): void {
    this.shown = text;
    this.set(text, spelled(this.content) === text ? this.stamp : undefined);
  }

  get weight(): number {
    return PATH_WEIGHT + (this.content instanceof SourceFile ? this.content.weight : 0);
  }

  private refused(cause: string): Unavailable {
    this.disk.report?.(`\`${this.path}\` ${cause}`);
    return { reason: `\`${fileName(this.path)}\` ${cause}` };
  }

  /** What the status alone tells, or `true` if it takes reading. */
  private settledBy(status: Status | undefined): Unavailable | undefined | true {
    if (!status || this.kind === 'folder') return status?.isFolder || undefined;
    if (!status.isFile) return this.refused('is not a regular file');
    return status.size <= LIMITS.fileLength.value || this.refused(`is ${limitMessage('fileLength')}`);
  }

  private decoded(found: Uint8Array | readonly string[]): Exclude<Content, SourceFile> | string {
    try {
      if (Array.isArray(found)) return (found as string[]).toSorted();
      const [text, { shown }] = [UTF8.decode(found as Uint8Array), this];
      return shown !== undefined && asEdited(shown) === asEdited(text) ? shown : text;
    } catch {
      return this.refused('is not UTF-8');
    }
  }

  private fail(error: unknown): boolean {
    const cause = error instanceof Error ? error.message : String(error);
    return this.set(this.kind === 'file' ? this.refused(`cannot be read: ${cause}`) : undefined);
  }

  private readNow(): boolean | Promise<boolean> {
    const { disk, path, kind } = this;
    const unsaved = kind === 'folder' ? undefined : disk.unsaved?.(path);
    if (unsaved !== undefined) return this.set(kind === 'file' ? unsaved : { time: Infinity, isFolder: false });
    const take = (status: Status | undefined): boolean | Promise<boolean> => {
      if (kind === 'time') return this.set(status && { time: status.changedAt || Infinity, isFolder: status.isFolder });
      if (status?.stamp !== undefined && status.stamp === this.stamp) return false;
      const settled = this.settledBy(status);
      if (settled !== true) return this.set(settled, status?.stamp);
      return then(disk[READERS[kind]](path), (found) => this.set(this.decoded(found), status?.stamp));
    };
    try {
      const done = then(disk.status(path), take);
      return done instanceof Promise ? done.catch((error) => this.fail(error)) : done;
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Reads it for the first time, or else asks for a wait. */
  require(): void {
    const reading = this.reading ?? this.refresh();
    if (reading instanceof Promise) throw new Needed([reading]);
  }

  /** Tells whether it has changed. It waits for a reading that is under way, which may have begun before a change. */
  refresh(): boolean | Promise<boolean> {
    return (this.reading = then(this.reading, () => this.readNow()));
  }
}

/** The files as one cache has seen them. It goes stale when one of them changes, and so do those that depend on it. */
export class Reader extends Source implements Files {
  isStale = false;
  private readonly sources = new Set<Source>();

  constructor(
    private readonly store: FileStore,
    private readonly onExpiry?: () => void,
  ) {
    super();
  }

  dependOn(source: Source): void {
    if (this.isStale) return;
    this.sources.add(source);
    source.readers.add(this);
  }

  expire(): void {
    if (this.isStale) return;
    this.isStale = true;
    for (const source of this.sources) source.readers.delete(this);
    this.sources.clear();
    this.onExpiry?.();
    this.changed();
  }

  private contentOf(stored: Stored): Content {
    if (!stored.isRead) stored.require();
    this.dependOn(stored);
    return stored.content;
  }

  readonly source = (path: string): SourceFile | Unavailable | undefined =>
    this.contentOf(this.store.file(path)) as SourceFile | Unavailable | undefined;

  text(path: string): string | Unavailable | undefined {
    const found = this.source(path);
    return found instanceof SourceFile ? found.text : found;
  }

  list(path: string): readonly string[] | undefined {
    return this.contentOf(this.store.folder(path)) as readonly string[] | undefined;
  }

  modified(path: string): Modified | undefined {
    return this.contentOf(this.store.time(path)) as Modified | undefined;
  }
}

const MOST_BYTES = 96_000_000;
const MOST_OWNERS = 480;

/** Something that is worked out from files and owns the results of queries, and what it has read. */
export interface Owned<Value> {
  readonly value: Value;
  readonly reader: Reader;
}

function weightOf(all: readonly Stored[]): number {
  return all.reduce((total, { weight }) => total + weight, 0);
}

/** The files that have been asked for. A file keeps its syntax for as long as its text stays the same. */
export class FileStore {
  private readonly stored = {
    file: new Map<string, Stored>(),
    folder: new Map<string, Stored>(),
    time: new Map<string, Stored>(),
  };

  private readonly owners = new Recent<string, Owned<unknown>>(MOST_OWNERS, ({ reader }) => reader.expire());

  /** What it held after the last trim, and the most that it has grown between two. */
  private weight = 0;
  private largestGrowth = 0;

  constructor(readonly disk: Disk) {}

  private get all(): Stored[] {
    return Object.values(this.stored).flatMap((kept) => [...kept.values()]);
  }

  /** Call it between questions. Past the limit it forgets everything, unless one question needs nearly that much again. */
  trim(): void {
    const { all } = this;
    const weight = weightOf(all);
    this.largestGrowth = Math.max(this.largestGrowth, weight - this.weight);
    this.weight = weight;
    if (weight <= Math.max(MOST_BYTES, 2 * this.largestGrowth)) return;
    for (const each of all) each.changed();
    for (const kept of Object.values(this.stored)) kept.clear();
    this.weight = this.largestGrowth = 0;
  }

  /** A project or crate. It is kept until a file that it read changes, or many others have been asked for since. */
  owner<Value>(key: readonly unknown[], work: (reader: Reader) => Value): Owned<Value> {
    const name = JSON.stringify(key);
    const make = (): Owned<Value> => {
      // A stale one would hold on to all its files until it is asked for again, which may be never.
      const reader = new Reader(this, () => this.owners.forget(name, (kept) => kept.reader.isStale));
      return { value: work(reader), reader };
    };
    return this.owners.get(name, make, ({ reader }) => reader.isStale) as Owned<Value>;
  }

  private at(kind: Kind, path: string): Stored {
    let found = this.stored[kind].get(path);
    if (!found) this.stored[kind].set(path, (found = new Stored(this.disk, path, kind)));
    return found;
  }

  file(path: string): Stored {
    return this.at('file', path);
  }

  folder(path: string): Stored {
    return this.at('folder', path);
  }

  time(path: string): Stored {
    return this.at('time', path);
  }

  /** Looks again at the paths that pass a test, and tells whether any has changed. */
  async refresh(isSuspect: (path: string) => boolean): Promise<boolean> {
    const suspects = this.all.filter(({ path }) => isSuspect(path));
    return (await Promise.all(suspects.map(async (each) => each.refresh()))).includes(true);
  }
}
