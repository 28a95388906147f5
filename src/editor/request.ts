import type * as vscode from 'vscode';
import { limited } from '../core/features/target/target';

/** What a provider has been asked, for as long as the editor still wants the answer. */
export class Request {
  private readonly version: number | undefined;

  /** With a document, a change to it ends the request too. */
  constructor(
    private readonly token: vscode.CancellationToken,
    private readonly document?: vscode.TextDocument,
  ) {
    this.version = document?.version;
  }

  get isWanted(): boolean {
    return !this.token.isCancellationRequested && this.document?.version === this.version;
  }

  /** Nothing past a limit. A question is asked again after each pause, and so an unwanted one ends at the next. */
  attempt<Result>(work: () => Result): Result | undefined {
    const found = this.isWanted ? limited(() => ({ result: work() })) : undefined;
    return found && 'result' in found ? found.result : undefined;
  }
}
