import * as vscode from 'vscode';
import type { DocumentChange, Edit, FilePath, OpenDocument, Span, Update } from '../core/service';
import { filePathOf } from './files';

export const RUST: vscode.DocumentSelector = { language: 'rust' };

export function spanOf(document: vscode.TextDocument, range: vscode.Range): Span {
  return { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** The file that a document is kept in, or is a revision of. */
function fileOf({ uri, isUntitled }: vscode.TextDocument): vscode.Uri | undefined {
  const isCell = uri.scheme === 'vscode-notebook-cell';
  const file = isCell ? vscode.workspace.notebookDocuments.find((each) => each.uri.path === uri.path)?.uri : uri;
  if (isUntitled || file?.scheme === 'untitled' || !file?.path.startsWith('/')) return undefined;
  if (file.query === '') return file;
  // A revision has a scheme of its own, and the path of the working file.
  const folder = vscode.workspace.workspaceFolders?.find((each) => file.path.startsWith(`${each.uri.path}/`));
  return folder ? folder.uri.with({ path: file.path }) : vscode.Uri.file(file.path);
}

function isWholeFile(document: vscode.TextDocument): boolean {
  return fileOf(document)?.toString() === document.uri.toString();
}

function opened(document: vscode.TextDocument): OpenDocument {
  const file = fileOf(document);
  return {
    text: document.getText(),
    file: file && filePathOf(file),
    isWholeFile: isWholeFile(document),
    isRevision: document.uri.query !== '',
    isProse: document.languageId !== 'rust',
  };
}

/** No watcher sees every change, so a request looks at the files again once this long has passed. */
const RECHECK_MILLISECONDS = 1000;
/** Past this many, the whole text is less to send. */
const MOST_EDITS = 200;

/** What the worker has to be told of the documents and files. Typing only adds to a list, which goes with the next request. */
export class Documents implements vscode.Disposable {
  /** Those that have been asked about. */
  readonly known = new Set<vscode.TextDocument>();
  /** Those that the worker has, with the edits since. */
  private readonly sent = new Map<vscode.TextDocument, { edits: Edit[]; version: number; isDirty: boolean }>();
  private closed: string[] = [];
  private readonly suspects = new Map<string, FilePath>();
  private checkedAt = Date.now();
  private watcher: vscode.Disposable | undefined;
  private readonly subscriptions = [
    vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
    vscode.workspace.onDidChangeTextDocument((event) => this.change(event)),
  ];

  /** `onSuspect` is told of each file that may have changed. */
  constructor(private readonly onSuspect: (uri: vscode.Uri) => void) {}

  add(document: vscode.TextDocument): void {
    if (!document.isClosed) this.known.add(document);
    if (this.watcher || !fileOf(document)) return;
    // A folder that is renamed or deleted gives one event, for its own path.
    const watcher = vscode.workspace.createFileSystemWatcher('**');
    const events = [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete];
    this.watcher = vscode.Disposable.from(watcher, ...events.map((event) => event((uri) => this.suspect(uri))));
  }

  private suspect(uri: vscode.Uri): void {
    if (uri.scheme === 'output' || uri.query !== '') return;
    if (this.sent.size > 0) this.suspects.set(uri.toString(), filePathOf(uri));
    this.onSuspect(uri);
  }

  private change({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const edits = this.sent.get(document)?.edits;
    // They come last first, so the offsets of each still hold when it is reached.
    for (const { rangeOffset: start, rangeLength, text } of contentChanges)
      if (edits && edits.length <= MOST_EDITS) edits.push({ start, end: start + rangeLength, text });
    this.suspect(document.uri);
  }

  private close(document: vscode.TextDocument): void {
    this.known.delete(document);
    this.suspect(document.uri);
    if (this.sent.delete(document)) this.closed.push(document.uri.toString());
  }

  private changeOf(document: vscode.TextDocument): DocumentChange[] {
    const { version, isDirty } = document;
    const sent = this.sent.get(document);
    // An unsaved file wins over the disk, for whatever reads it.
    if (!sent && !this.known.has(document) && !(isDirty && isWholeFile(document))) return [];
    if (sent?.version === version && sent.isDirty === isDirty) return [];
    this.sent.set(document, { edits: [], version, isDirty });
    const content = sent && sent.edits.length <= MOST_EDITS ? { edits: sent.edits } : opened(document);
    return [{ uri: document.uri.toString(), version, isDirty, ...content }];
  }

  /** Has the next request look at every file again. */
  distrustFiles(): void {
    this.checkedAt = 0;
  }

  /** All that has happened since the last call. */
  update(): Update {
    const checksAll = Math.abs(Date.now() - this.checkedAt) > RECHECK_MILLISECONDS;
    if (checksAll) this.checkedAt = Date.now();
    const update = {
      closed: this.closed.splice(0),
      documents: vscode.workspace.textDocuments.flatMap((document) => this.changeOf(document)),
      suspects: [...this.suspects.values()],
      checksAll,
    };
    this.suspects.clear();
    return update;
  }

  /** For a worker that knows nothing yet. */
  reset(): void {
    this.sent.clear();
    this.suspects.clear();
    this.closed = [];
  }

  dispose(): void {
    for (const subscription of [...this.subscriptions, this.watcher]) subscription?.dispose();
  }
}
