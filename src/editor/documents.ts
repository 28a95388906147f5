import * as vscode from 'vscode';
import { analyseFile, type Analysis } from '../core/eval';
import { type Edition, isEdition, LATEST_EDITION } from '../core/syntax/edition';
import { SourceFile } from '../core/syntax/source-file';
import type { Span } from '../core/syntax/span';
import type { Runtime } from './runtime';
import { settingsFor } from './settings';
import { toolchainOf } from './toolchains';

export const RUST: vscode.DocumentSelector = { language: 'rust' };

export function spanOf(document: vscode.TextDocument, range: vscode.Range): Span {
  return { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** Whether `crate::` leads to this document, going by Cargo's file names. */
function isCrateRoot({ uri, isUntitled }: vscode.TextDocument): boolean {
  return (
    isUntitled ||
    uri.scheme === 'vscode-notebook-cell' ||
    /\/(lib|main|build)\.rs$|\/(tests|examples|benches|bin)\/[^/]+\.rs$/.test(uri.path)
  );
}

/** The analysis of each open document. Typing costs nothing: a stale one is replaced when a feature next asks. */
export class Documents implements vscode.Disposable {
  private readonly known = new Map<vscode.TextDocument, { readonly version: number; readonly analysis: Analysis }>();
  private readonly editions = new WeakMap<vscode.TextDocument, Edition>();
  private readings = new WeakMap<vscode.TextDocument, Promise<unknown>>();
  private readonly manifests = vscode.workspace.createFileSystemWatcher('**/Cargo.toml');
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may have changed though no Rust text has. */
  readonly onDidChange = this.changed.event;
  private readonly subscriptions = [
    this.manifests,
    this.changed,
    vscode.workspace.onDidCloseTextDocument((document) => this.known.delete(document)),
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) => document.uri.path.endsWith('/Cargo.toml') && this.forgetManifests(),
    ),
    ...[this.manifests.onDidChange, this.manifests.onDidCreate, this.manifests.onDidDelete].map((event) =>
      event(() => this.forgetManifests()),
    ),
  ];

  constructor(readonly runtime: Runtime) {}

  private forgetManifests(): void {
    this.readings = new WeakMap();
    this.changed.fire();
  }

  /** Loads the parser, and reads the edition of the document's crate. */
  async ready(document: vscode.TextDocument): Promise<void> {
    if (!this.readings.has(document))
      this.readings.set(
        document,
        toolchainOf(document).then(({ edition }) =>
          this.editions.set(document, isEdition(edition) ? edition : LATEST_EDITION),
        ),
      );
    await Promise.all([this.runtime.ready(), this.readings.get(document)]);
  }

  /** The document must be ready. */
  current(document: vscode.TextDocument): Analysis {
    const { platform } = settingsFor(document);
    const edition = this.editions.get(document) ?? LATEST_EDITION;
    const known = this.known.get(document);
    const isSameText = known?.version === document.version;
    if (isSameText && known.analysis.platform === platform && known.analysis.edition === edition) return known.analysis;
    const file = isSameText
      ? known.analysis.file
      : (known?.analysis.file.edited(document.getText()) ?? new SourceFile(document.getText()));
    const analysis = analyseFile(file, {
      platform,
      edition,
      isCrateRoot: isCrateRoot(document),
      isProse: document.languageId !== 'rust',
    });
    if (!document.isClosed) this.known.set(document, { version: document.version, analysis });
    return analysis;
  }

  /** How many documents are held, and how many of their items are parsed. */
  get usage(): { documents: number; parsedItems: number } {
    const parsedItems = [...this.known.values()].reduce((total, { analysis }) => total + analysis.file.parsedCount, 0);
    return { documents: this.known.size, parsedItems };
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
    this.known.clear();
  }
}
