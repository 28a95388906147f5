import * as vscode from 'vscode';
import { inlayHints } from '../core/features/inlay-hints';
import { limited } from '../core/features/target/target';
import { DEADLINES, withDefinitions } from './definitions';
import { type Documents, spanOf } from './documents';
import { onSettingsChange, settingsFor } from './settings';

export class InlayHintProvider implements vscode.InlayHintsProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscription: vscode.Disposable;
  readonly onDidChangeInlayHints = this.changed.event;

  constructor(private readonly documents: Documents) {
    const refresh = (): void => this.changed.fire();
    this.subscription = vscode.Disposable.from(onSettingsChange(refresh), documents.onDidChange(refresh));
  }

  async provideInlayHints(document: vscode.TextDocument, range: vscode.Range): Promise<vscode.InlayHint[]> {
    if (!settingsFor(document).areHintsOn) return [];
    await this.documents.ready(document);
    const { version } = document;
    const span = spanOf(document, range);
    const hints = await withDefinitions(this.documents, document, DEADLINES.hover, (analysis) => {
      const found = limited(() => inlayHints(analysis, span));
      return 'kind' in found ? { answer: [], missing: [] } : { answer: found.hints, missing: found.missing };
    });
    if (document.version !== version) return [];
    return hints.map(({ offset, label, tooltip }) =>
      Object.assign(new vscode.InlayHint(document.positionAt(offset), label), { tooltip, paddingLeft: true }),
    );
  }

  dispose(): void {
    this.subscription.dispose();
    this.changed.dispose();
  }
}
