import * as vscode from 'vscode';
import { Workspace } from '../core/eval';
import { folderOf, joinPath } from '../core/project/files';
import { diskOf } from './disk';
import { MACHINE } from './settings';

/** Files outside the open folders have no watcher, and are looked at again after this long. */
const RECHECK_MILLISECONDS = 1000;

/** After this long without a question, memory counts for more than a quick next answer. */
const REST_MILLISECONDS = 120_000;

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

/** The files of one scheme and authority, kept fresh. */
export class FileSystem implements vscode.Disposable {
  readonly workspace: Workspace;
  private suspects = new Set<string>();
  private checkedAt = Date.now();
  private checking: Promise<unknown> = Promise.resolve();
  private restTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly sample: vscode.Uri,
    report: (trouble: string) => void,
  ) {
    this.workspace = new Workspace(
      { ...diskOf(sample), unsaved: (path) => this.unsaved(path), report },
      cargoHome(sample),
    );
  }

  holds({ scheme, authority, query }: vscode.Uri): boolean {
    return scheme === this.sample.scheme && authority === this.sample.authority && query === '';
  }

  private unsaved(path: string): string | undefined {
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
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => this.workspace.store.rest(), REST_MILLISECONDS);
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

  dispose(): void {
    clearTimeout(this.restTimer);
  }
}
