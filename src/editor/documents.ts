import * as vscode from 'vscode';
import { analyseFile, type Analysis } from '../core/eval';
import type { Span } from '../core/syntax/lexer';
import { SourceFile } from '../core/syntax/source-file';
import type { Runtime } from './runtime';
import { settingsFor } from './settings';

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
  private readonly closing = vscode.workspace.onDidCloseTextDocument((document) => this.known.delete(document));

  constructor(readonly runtime: Runtime) {}

  /** The parser must be ready. */
  current(document: vscode.TextDocument): Analysis {
    const { platform } = settingsFor(document);
    const known = this.known.get(document);
    const isSameText = known?.version === document.version;
    if (isSameText && known.analysis.platform === platform) return known.analysis;
    const file = isSameText
      ? known.analysis.file
      : (known?.analysis.file.edited(document.getText()) ?? new SourceFile(document.getText()));
    const analysis = analyseFile(file, {
      platform,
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
    this.closing.dispose();
    this.known.clear();
  }
}
