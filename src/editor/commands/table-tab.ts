import * as vscode from 'vscode';

const TABLE = vscode.Uri.from({ scheme: 'bitwright-table', path: '/Evaluated table.rs' });

/** One read-only tab, which holds the table that was evaluated last. */
class TableTab implements vscode.TextDocumentContentProvider {
  private text = '';
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  provideTextDocumentContent(): string {
    return this.text;
  }

  register(): vscode.Disposable {
    return vscode.workspace.registerTextDocumentContentProvider(TABLE.scheme, this);
  }

  async show(text: string): Promise<void> {
    this.text = text;
    this.changed.fire(TABLE);
    await vscode.window.showTextDocument(TABLE, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}

export const tableTab = new TableTab();
