import * as vscode from 'vscode';
import { Analysis } from '../core/eval';
import { type Hint, inlayHints } from '../core/features/inlay-hints';
import { limited } from '../core/features/target/target';
import type { Missing } from '../core/eval';
import { DEADLINES, withDefinitions } from './definitions';
import { type Documents, spanOf } from './documents';
import { settingsFor } from './settings';

export class InlayHintProvider implements vscode.InlayHintsProvider {
  readonly onDidChangeInlayHints: vscode.Event<void>;

  constructor(private readonly documents: Documents) {
    this.onDidChangeInlayHints = documents.onDidChange;
  }

  async provideInlayHints(
    document: vscode.TextDocument,
    range: vscode.Range,
    token: vscode.CancellationToken,
  ): Promise<vscode.InlayHint[]> {
    if (!settingsFor(document).areHintsOn) return [];

    const { version } = document;
    const span = spanOf(document, range);
    const ask = (analysis: Analysis): { answer: readonly Hint[]; missing: readonly Missing[] } => {
      const isWanted = !token.isCancellationRequested && document.version === version;
      const found = isWanted && limited(() => inlayHints(analysis, span));
      return !found || 'kind' in found ? { answer: [], missing: [] } : { answer: found.hints, missing: found.missing };
    };
    const hints = await withDefinitions(this.documents, document, DEADLINES.hover, ask, token);
    if (document.version !== version) return [];
    return hints.map(({ offset, label, tooltip }) =>
      Object.assign(new vscode.InlayHint(document.positionAt(offset), label), { tooltip, paddingLeft: true }),
    );
  }
}
