import * as vscode from 'vscode';

const PREVIEW = vscode.Uri.from({ scheme: 'bitwright-idiom', path: '/Idiom preview.rs' });

/** A read-only editor beside the picker, which shows the code of the idiom under the highlight. */
export class IdiomPreview {
  private text = '';
  private opening: Thenable<unknown> | undefined;
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(PREVIEW.scheme, {
    onDidChange: this.changed.event,
    provideTextDocumentContent: () => this.text,
  });

  show(text: string): void {
    this.text = text;
    this.changed.fire(PREVIEW);
    this.opening ??= vscode.window.showTextDocument(PREVIEW, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: true });
  }

  async close(): Promise<void> {
    await this.opening;
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await vscode.window.tabGroups.close(tabs.filter(({ input }) => input instanceof vscode.TabInputText && input.uri.scheme === PREVIEW.scheme), true);
    this.provider.dispose();
    this.changed.dispose();
  }
}
