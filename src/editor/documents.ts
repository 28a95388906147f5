import * as vscode from 'vscode';
import { analyseFile, Analysis, buildOf, type Workspace } from '../core/eval';
import { limited } from '../core/features/target/target';
import { keptForQuestion, untilRead } from '../core/questions';
import { SourceFile } from '../core/syntax/source-file';
import type { Span } from '../core/syntax/span';
import { FileSystem, pathOf } from './file-system';
import type { Runtime } from './runtime';
import { onSettingsChange, settingsFor } from './settings';
import { TroubleLog } from './trouble-log';

export const RUST: vscode.DocumentSelector = { language: 'rust' };

export function spanOf(document: vscode.TextDocument, range: vscode.Range): Span {
  return { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** The file that a document is kept in, if any. */
function fileOf({ uri, isUntitled }: vscode.TextDocument): vscode.Uri | undefined {
  const isCell = uri.scheme === 'vscode-notebook-cell';
  const file = isCell ? vscode.workspace.notebookDocuments.find((each) => each.uri.path === uri.path)?.uri : uri;
  return isUntitled || file?.scheme === 'untitled' || !file?.path.startsWith('/')
    ? undefined
    : file.with({ query: '' });
}

const QUIET_MILLISECONDS = 150;

/** The analysis of each open document. Typing costs nothing: what is stale is replaced when a feature next asks. */
export class Documents implements vscode.Disposable {
  /** A document in a crate is held by its workspace, which can then let it go. */
  private readonly known = new Map<
    vscode.TextDocument,
    { readonly key: string; readonly analysis: Analysis } | undefined
  >();
  private systems: FileSystem[] = [];
  private watcher: vscode.Disposable | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may have changed because of another file or a setting. */
  readonly onDidChange = this.changed.event;
  private readonly log = new TroubleLog();
  private readonly subscriptions = [
    this.changed,
    this.log,
    onSettingsChange(() => this.changed.fire()),
    vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.suspect(document.uri)),
  ];

  constructor(readonly runtime: Runtime) {}

  private suspect(uri: vscode.Uri): void {
    for (const system of this.systems) system.suspect(uri);
    // The editor itself asks again about the document that changed.
    if (
      !vscode.window.visibleTextEditors.some(
        ({ document }) => this.known.has(document) && (document.uri !== uri || !document.isDirty),
      )
    )
      return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void this.refresh();
    }, QUIET_MILLISECONDS);
  }

  private async refresh(): Promise<void> {
    if ((await Promise.all(this.systems.map((system) => system.refresh()))).includes(true)) this.changed.fire();
  }

  private close(document: vscode.TextDocument): void {
    this.known.delete(document);
    this.suspect(document.uri);
    if (this.known.size > 0) return;
    for (const system of this.systems) system.dispose();
    this.systems = [];
  }

  private systemOf(uri: vscode.Uri): FileSystem {
    let system = this.systems.find((each) => each.holds(uri));
    if (!system) this.systems.push((system = new FileSystem(uri, this.log.report)));
    if (!this.watcher) {
      // A folder that is renamed or deleted gives one event, for its own path.
      const watcher = vscode.workspace.createFileSystemWatcher('**');
      const events = [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete];
      this.watcher = vscode.Disposable.from(
        watcher,
        ...events.map((event) => event((changed) => this.suspect(changed))),
      );
    }
    return system;
  }

  /** Answers a question about the file of a document, once all that it needs has been read. */
  private async ofFile<Answer>(
    document: vscode.TextDocument,
    ask: (workspace: Workspace, path: string) => Answer,
  ): Promise<Answer | undefined> {
    const uri = fileOf(document);
    if (!uri) return undefined;
    const { workspace } = this.systemOf(uri);
    await this.refresh();
    return untilRead(() => ask(workspace, pathOf(uri)));
  }

  configuredTarget(document: vscode.TextDocument): Promise<string | undefined> {
    return this.ofFile(document, (workspace, path) => workspace.configuredTarget(path));
  }

  /** Loads the parser, and catches up with the files that have changed. */
  async ready(): Promise<void> {
    await Promise.all([this.runtime.ready(), this.refresh()]);
  }

  /** A document within its crate. It may throw `Needed`, and so may any use of the result. */
  current(document: vscode.TextDocument): Analysis {
    const { choices } = keptForQuestion(document, 'settings', () => settingsFor(document));
    const text = document.getText();
    const isProse = document.languageId !== 'rust';
    const uri = fileOf(document);
    // A cell, or a revision from history, is not what the file holds.
    const isOwnFile = uri?.toString() === document.uri.toString() && !isProse;
    const workspace = isOwnFile ? this.systemOf(uri).workspace : undefined;
    workspace?.store.file(pathOf(document.uri)).set(text);
    const opened = workspace && limited(() => workspace.open(pathOf(document.uri), choices));
    const known = this.known.get(document);
    const key = JSON.stringify([choices, isProse, document.version]);
    const loose = (): Analysis =>
      known?.key === key
        ? known.analysis
        : analyseFile(known?.analysis.file.edited(text) ?? new SourceFile(text), {
            build: buildOf(choices),
            isProse,
            isRoot: document.uri.query === '' && !workspace,
          });
    const analysis = opened instanceof Analysis ? opened : loose();
    if (!document.isClosed) this.known.set(document, analysis === opened ? undefined : { key, analysis });
    return analysis;
  }

  /** Answers a question about a document, once all that it needs has been read. */
  async ask<Answer>(document: vscode.TextDocument, question: (analysis: Analysis) => Answer): Promise<Answer> {
    await this.ready();
    return untilRead(() => question(this.current(document)));
  }

  /** How many documents are known, and how many items are parsed of those that have no file. */
  get usage(): { documents: number; parsedItems: number } {
    const parsedItems = [...this.known.values()].reduce(
      (total, own) => total + (own?.analysis.file.parsedCount ?? 0),
      0,
    );
    return { documents: this.known.size, parsedItems };
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of [...this.subscriptions, ...this.systems, this.watcher]) subscription?.dispose();
    this.known.clear();
  }
}
