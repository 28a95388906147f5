import * as vscode from 'vscode';
import type { Analyzer, Subject } from '../analyzer';

const PREVIEW = vscode.Uri.from({ scheme: 'bitwright-idiom', path: '/Idiom preview.rs' });

/** A read-only editor below the document, which shows the code of the idiom under the highlight. */
export class IdiomPreview {
  private text = '';
  private latest: AbortController | undefined;
  private readonly origin = vscode.window.tabGroups.activeTabGroup;
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(PREVIEW.scheme, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });

  constructor(
    private readonly analyzer: Analyzer,
    private readonly subject: Subject,
  ) {}

  /** The picker covers the top of the window. A new group takes the focus, so it is made before the picker opens. */
  async open(): Promise<void> {
    await vscode.commands.executeCommand('workbench.action.newGroupBelow');
    await vscode.window.showTextDocument(PREVIEW, { viewColumn: vscode.ViewColumn.Active, preview: true });
  }

  async show(id: string | undefined, question: string): Promise<void> {
    this.latest?.abort();
    const { signal } = (this.latest = new AbortController());
    this.write(id ? `// ${id}\n` : '');
    const answer = id && (await this.analyzer.ask(this.subject, { signal }, 'previewIdiom', id, question));
    if (answer && !signal.aborted) this.write(answer.result ?? `// ${id}\n// ${answer.failure ?? ''}\n`);
  }

  private write(text: string): void {
    this.text = text;
    this.changed.fire(PREVIEW);
  }

  async close(): Promise<void> {
    this.latest?.abort();
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await vscode.window.tabGroups.close(
      tabs.filter(({ input }) => input instanceof vscode.TabInputText && input.uri.scheme === PREVIEW.scheme),
      true,
    );
    // An empty group may stay open. Showing the document instead would leave a diff editor for a plain one.
    if (vscode.window.tabGroups.activeTabGroup.viewColumn !== this.origin.viewColumn)
      await vscode.commands.executeCommand('workbench.action.focusAboveGroup');
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
    this.provider.dispose();
    this.changed.dispose();
  }
}
