import * as vscode from 'vscode';
import { Workspace } from '../core/eval';
import { type Disk, stampOf, type Status } from '../core/project/file-store';
import { folderOf, joinPath } from '../core/project/files';
import { MACHINE } from './settings';

/** Files outside the open folders have no watcher, and are looked at again after this long. */
const RECHECK_MILLISECONDS = 1000;

/** The path as the core knows it. VS Code spells a drive's letter both ways. */
export function pathOf({ path }: vscode.Uri): string {
  return joinPath(
    '',
    path.replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase()),
  );
}

function cargoHome({ scheme }: vscode.Uri): string | undefined {
  const { CARGO_HOME, HOME, USERPROFILE } = MACHINE?.env ?? {};
  const home = USERPROFILE ?? HOME;
  const folder = CARGO_HOME || (home && `${home}/.cargo`);
  return scheme === 'file' && folder ? pathOf(vscode.Uri.file(folder)) : undefined;
}

/** The files of one scheme and authority, kept fresh. `workspace.fs` works in every extension host. */
export class FileSystem implements Disk {
  readonly workspace: Workspace;
  private suspects = new Set<string>();
  private checkedAt = Date.now();
  private checking: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly sample: vscode.Uri,
    readonly report: (trouble: string) => void,
  ) {
    this.workspace = new Workspace(this, cargoHome(sample));
  }

  private uriOf(path: string): vscode.Uri {
    // Some schemes keep a revision in the query.
    return this.sample.with({ path: path || '/', query: '', fragment: '' });
  }

  holds({ scheme, authority, query }: vscode.Uri): boolean {
    return scheme === this.sample.scheme && authority === this.sample.authority && query === '';
  }

  async status(path: string): Promise<Status | undefined> {
    try {
      const { type, size, mtime } = await vscode.workspace.fs.stat(this.uriOf(path));
      return {
        isFile: (type & vscode.FileType.File) > 0,
        isFolder: (type & vscode.FileType.Directory) > 0,
        size,
        stamp: stampOf(mtime, size),
      };
    } catch (error) {
      // Some schemes have no file system at all.
      if (error instanceof vscode.FileSystemError && /NotFound|NotADirectory|Unavailable/.test(error.code))
        return undefined;
      throw error;
    }
  }

  async read(path: string): Promise<Uint8Array> {
    return vscode.workspace.fs.readFile(this.uriOf(path));
  }

  async list(path: string): Promise<string[]> {
    return (await vscode.workspace.fs.readDirectory(this.uriOf(path))).map(([name]) => name);
  }

  unsaved(path: string): string | undefined {
    return vscode.workspace.textDocuments
      .find(({ isDirty, uri }) => isDirty && this.holds(uri) && pathOf(uri) === path)
      ?.getText();
  }

  /** Takes note that a file or folder may have changed. Nothing is read until a feature asks. */
  suspect(uri: vscode.Uri): void {
    if (this.holds(uri)) this.suspects.add(pathOf(uri));
  }

  /** Reads again what may have changed, and tells whether anything has. */
  refresh(): Promise<boolean> {
    const { suspects } = this;
    const isDue = Date.now() - this.checkedAt > RECHECK_MILLISECONDS;
    if (isDue) {
      this.checkedAt = Date.now();
      this.workspace.store.trim();
    }
    this.suspects = new Set();
    const folders = new Set([...suspects].map(folderOf));
    const watched = (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) =>
      this.holds(uri) ? pathOf(uri) : [],
    );
    const isBelow = (path: string, test: (folder: string) => boolean): boolean =>
      test(path) || (path !== '' && isBelow(folderOf(path), test));
    const isSuspect = (path: string): boolean =>
      folders.has(path) ||
      isBelow(path, (each) => suspects.has(each)) ||
      (isDue && !isBelow(path, (each) => watched.includes(each)));
    const done = this.checking.then(() => (isDue || suspects.size > 0) && this.workspace.store.refresh(isSuspect));
    return (this.checking = done);
  }
}
