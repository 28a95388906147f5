import * as vscode from 'vscode';
import { Recent } from '../core/memo';

const MOST_TROUBLES = 500;

/** The output channel that says why something could not be read. It exists once there is something to say. */
export class TroubleLog implements vscode.Disposable {
  private channel: vscode.OutputChannel | undefined;
  private readonly said = new Recent<string, true>(MOST_TROUBLES);

  readonly report = (trouble: string): void => {
    this.said.get(trouble, () => {
      (this.channel ??= vscode.window.createOutputChannel('Bitwright')).appendLine(trouble);
      return true;
    });
  };

  dispose(): void {
    this.channel?.dispose();
  }
}
