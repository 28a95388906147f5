import * as vscode from 'vscode';

const MOST_TROUBLES = 500;

/** The output channel that says why something could not be read or answered. It exists once there is something to say. */
export class TroubleLog implements vscode.Disposable {
  private channel: vscode.OutputChannel | undefined;
  private readonly said = new Set<string>();

  report(trouble: string): void {
    if (this.said.has(trouble)) return;
    if (this.said.size >= MOST_TROUBLES) this.said.clear();
    this.said.add(trouble);
    (this.channel ??= vscode.window.createOutputChannel('Bitwright')).appendLine(trouble);
  }

  dispose(): void {
    this.channel?.dispose();
  }
}
