import * as vscode from 'vscode';
import { Analysis, type Missing } from '../core/eval';
import { type Hint, inlayHints } from '../core/features/inlay-hints';
import { DEADLINES, withDefinitions } from './definitions';
import { type Documents, spanOf } from './documents';
import { Request } from './request';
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

    const request = new Request(token, document);
    const span = spanOf(document, range);
    const ask = (analysis: Analysis): { answer: readonly Hint[]; missing: readonly Missing[] } => {
      const found = request.attempt(() => inlayHints(analysis, span));
      return { answer: found?.hints ?? [], missing: found?.missing ?? [] };
    };
    const hints = await withDefinitions(this.documents, document, DEADLINES.hover, ask, token);
    if (!request.isWanted) return [];
    return hints.map(({ offset, label, tooltip }) =>
      Object.assign(new vscode.InlayHint(document.positionAt(offset), label), { tooltip, paddingLeft: true }),
    );
  }
}
