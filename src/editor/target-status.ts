import * as vscode from 'vscode';
import { shortened } from '../core/features/edits/plan';
import { targetNamed } from '../core/project/targets';
import type { Documents } from './documents';
import { inert } from './messages';
import { settingsFor } from './settings';

/** The target that a document is evaluated for, and who chose it. */
export async function targetOf(
  documents: Documents,
  document: vscode.TextDocument | undefined,
): Promise<{ name: string; origin: string }> {
  const { choices, targetSetting } = settingsFor(document);
  if (choices.target) return { name: choices.target, origin: `the setting ${targetSetting ?? ''}` };
  const configured = document && (await documents.configuredTarget(document));
  return configured
    ? { name: configured, origin: '.cargo/config.toml' }
    : { name: choices.host, origin: 'this machine' };
}

/** Shows the target while a Rust file is in front. */
export class TargetStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('bitwright.target', vscode.StatusBarAlignment.Right, 90);
  private readonly subscriptions: vscode.Disposable;
  private updates = 0;

  constructor(private readonly documents: Documents) {
    const update = (): void => void this.update();
    this.item.name = 'Bitwright Target';
    this.item.command = 'bitwright.selectTarget';
    this.subscriptions = vscode.Disposable.from(
      this.item,
      documents.onDidChange(update),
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
    const { name, origin } = await targetOf(this.documents, document);
    if (own !== this.updates) return;
    const { features, pointerWidth } = settingsFor(document).choices;
    const target = targetNamed(name);
    const isResized = pointerWidth && pointerWidth !== target?.platform.pointerWidth;
    this.item.text = `$(${target ? 'chip' : 'warning'}) ${inert(shortened(name, 48))}${isResized ? ` (${pointerWidth}-bit)` : ''}`;
    this.item.tooltip = [
      `Bitwright evaluates for this target, from ${origin}.`,
      ...(target ? [] : ['It is not one of rustc’s own, so conditions on the target are undecided.']),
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
