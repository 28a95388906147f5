import * as vscode from 'vscode';
import type { CompileTarget } from '../core/service';
import { type Analyzer, NO_DOCUMENT, type Subject, subjectOf } from './analyzer';
import { inert } from './messages';
import { settingsFor } from './settings';

/** The target that a document is evaluated for, and who chose it. */
export async function targetOf(
  analyzer: Analyzer,
  document: vscode.TextDocument | undefined,
): Promise<(CompileTarget & { origin: string }) | undefined> {
  const subject = (): Subject => (document ? subjectOf(document) : NO_DOCUMENT);
  const { result } = await analyzer.ask(subject, { isBackground: true }, 'target');
  const { targetSetting } = settingsFor(document);
  const usual = result?.isConfigured ? '.cargo/config.toml' : 'this machine';
  return result && { ...result, origin: targetSetting ? `the setting ${targetSetting}` : usual };
}

/** Shows the target while a Rust file is in front. */
export class TargetStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('bitwright.target', vscode.StatusBarAlignment.Right, 90);
  private readonly subscriptions: vscode.Disposable;
  private updates = 0;

  constructor(private readonly analyzer: Analyzer) {
    const update = (): void => void this.update();
    this.item.name = 'Bitwright Target';
    this.item.command = 'bitwright.selectTarget';
    this.subscriptions = vscode.Disposable.from(
      this.item,
      analyzer.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      // A change of language opens the document anew.
      vscode.workspace.onDidOpenTextDocument(update),
    );
    update();
  }

  private async update(): Promise<void> {
    const own = ++this.updates;
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== 'rust') return this.item.hide();
    const found = await targetOf(this.analyzer, document);
    if (own !== this.updates || !found) return;
    const { name, origin, pointerWidth: ownWidth } = found;
    const { features, pointerWidth } = settingsFor(document).choices;
    const isResized = pointerWidth && pointerWidth !== ownWidth;
    this.item.text = `$(${ownWidth ? 'chip' : 'warning'}) ${inert(name.length > 48 ? `${name.slice(0, 47)}…` : name)}${isResized ? ` (${pointerWidth}-bit)` : ''}`;
    this.item.tooltip = [
      `Bitwright evaluates for this target, from ${origin}.`,
      ...(ownWidth ? [] : ['It is not one of rustc’s own, so conditions on the target are undecided.']),
      ...(isResized ? [`The setting bitwright.pointerWidth makes usize ${pointerWidth} bits wide.`] : []),
      `Features: ${features ? features.join(', ') || 'none' : 'the default ones'}.`,
      'Click to change the target.',
    ].join('\n');
    this.item.show();
  }

  dispose(): void {
    this.updates++;
    this.subscriptions.dispose();
  }
}
