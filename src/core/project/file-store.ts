import { limitMessage, LIMITS } from '../numbers/limits';
import { SourceFile } from '../syntax/source-file';
import { fileName, type Files, type Unavailable } from './files';
import { Needed, type Request } from './questions';

export interface Status {
  readonly isFile: boolean;
  readonly isFolder: boolean;
  readonly size: number;
  /** It changes whenever the content does. Without one, the content is read again each time to find out. */
  readonly stamp?: string;
}

/** A file that is younger than this may change again without its time showing it. */
const SETTLE_MILLISECONDS = 2000;

export function stampOf(changedAt: number, ...facts: number[]): string | undefined {
  return changedAt > 0 && Date.now() - changedAt > SETTLE_MILLISECONDS ? [changedAt, ...facts].join() : undefined;
}

/** What the edge does for the core. Each method rejects with the cause if it cannot. */
export interface Disk {
  /** Nothing if the path leads nowhere. */
  status(path: string): Promise<Status | undefined>;
  read(path: string): Promise<Uint8Array>;
  list(path: string): Promise<readonly string[]>;
  /** The text of an editor that has not been saved. */
  unsaved?(path: string): string | undefined;
  /** Told why a file, project or dependency cannot be read, perhaps more than once. */
  report?(trouble: string): void;
}

/** Something that results are worked out from. */
class Source {
  readonly readers = new Set<Reader>();

  changed(): void {
    for (const reader of [...this.readers]) reader.expire();
  }
}

type Content = SourceFile | readonly string[] | Unavailable | undefined;

function spelled(content: Content): string | undefined {
  return content instanceof SourceFile ? content.text : JSON.stringify(content);
}

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The text of one file, or the names in one folder. */
class Stored extends Source {
  content: Content;
  isRead = false;
  private stamp: string | undefined;
  private reading: Promise<boolean> | undefined;

  constructor(
    private readonly disk: Disk,
    readonly path: string,
    private readonly kind: 'file' | 'folder',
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

  private refused(cause: string): Unavailable {
    this.disk.report?.(`\`${this.path}\` ${cause}`);
    return { reason: `\`${fileName(this.path)}\` ${cause}` };
  }

  private async contentOf({ isFile, isFolder, size }: Status): Promise<Exclude<Content, SourceFile> | string> {
    if (this.kind === 'folder') return isFolder ? (await this.disk.list(this.path)).toSorted() : undefined;
    if (!isFile) return this.refused('is not a regular file');
    if (size > LIMITS.fileLength.value) return this.refused(`is ${limitMessage('fileLength')}`);
    const bytes = await this.disk.read(this.path);
    try {
      return UTF8.decode(bytes);
    } catch {
      return this.refused('is not UTF-8');
    }
  }

  private async readNow(): Promise<boolean> {
    const unsaved = this.kind === 'file' ? this.disk.unsaved?.(this.path) : undefined;
    if (unsaved !== undefined) return this.set(unsaved);
    try {
      const status = await this.disk.status(this.path);
      const isSame = status?.stamp !== undefined && status.stamp === this.stamp;
      return !isSame && this.set(status && (await this.contentOf(status)), status?.stamp);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      return this.set(this.kind === 'file' ? this.refused(`cannot be read: ${cause}`) : undefined);
    }
  }

  /** It waits for a reading that is under way, which may have begun before a change. */
  refresh(): Promise<boolean> {
    return (this.reading = this.reading?.then(() => this.readNow()) ?? this.readNow());
  }

  readonly request: Request = () => this.reading ?? this.refresh();
}

/** The files as one cache has seen them. It goes stale when one of them changes, and so do those that depend on it. */
export class Reader extends Source implements Files {
  isStale = false;
  private readonly sources = new Set<Source>();

  constructor(private readonly store: FileStore) {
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
    this.changed();
  }

  private contentOf(stored: Stored): Content {
    if (!stored.isRead) throw new Needed([stored.request]);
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
}

/** A rough measure of the heap that files and all that is worked out from them take: for each path, and each parsed character. */
const [PATH_WEIGHT, PARSED_WEIGHT] = [4000, 100];
const MOST_BYTES = 64_000_000;

/** The files that have been asked for. A file keeps its syntax for as long as its text stays the same. */
export class FileStore {
  private readonly stored = { file: new Map<string, Stored>(), folder: new Map<string, Stored>() };

  /** What it held after the last trim, and the most that it has grown between two. */
  private weight = 0;
  private largestGrowth = 0;

  constructor(readonly disk: Disk) {}

  private get all(): Stored[] {
    return [...this.stored.file.values(), ...this.stored.folder.values()];
  }

  /** Call it between questions. Past the limit it forgets everything, unless one question needs nearly that much again. */
  trim(): void {
    const { all } = this;
    const weightOf = ({ content }: Stored): number =>
      PATH_WEIGHT + (content instanceof SourceFile ? content.text.length + PARSED_WEIGHT * content.parsedLength : 0);
    const weight = all.reduce((total, each) => total + weightOf(each), 0);
    this.largestGrowth = Math.max(this.largestGrowth, weight - this.weight);
    this.weight = weight;
    if (weight <= Math.max(MOST_BYTES, 2 * this.largestGrowth)) return;
    for (const each of all) each.changed();
    for (const kept of Object.values(this.stored)) kept.clear();
    this.weight = this.largestGrowth = 0;
  }

  private at(kind: 'file' | 'folder', path: string): Stored {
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

  /** Looks again at the paths that pass a test, and tells whether any has changed. */
  async refresh(isSuspect: (path: string) => boolean): Promise<boolean> {
    const suspects = this.all.filter(({ path }) => isSuspect(path));
    return (await Promise.all(suspects.map((each) => each.refresh()))).includes(true);
  }
}
