import * as vscode from 'vscode';
import { codeActions } from '../core/features/code-actions';
import type { Action } from '../core/features/rewrites/rewrite';
import { limited } from '../core/features/target/target';
import { isOldEdition, type Toolchain } from '../core/project/toolchain';
import { isReadOnly } from './apply';
import { type Documents, rangeOf, spanOf } from './documents';
import { toolchainOf } from './toolchains';

const KINDS = { quickfix: vscode.CodeActionKind.QuickFix, rewrite: vscode.CodeActionKind.RefactorRewrite };

function toCodeAction(document: vscode.TextDocument, { title, kind, edits }: Action): vscode.CodeAction {
  // The menu shows plain text, so backticks would only be noise.
  const action = new vscode.CodeAction(title.replaceAll('`', ''), KINDS[kind]);
  action.isPreferred = kind === 'quickfix';
  action.edit = new vscode.WorkspaceEdit();
  action.edit.set(
    document.uri,
    edits.map((edit) => vscode.TextEdit.replace(rangeOf(document, edit), edit.text)),
  );
  return action;
}

export class CodeActionProvider implements vscode.CodeActionProvider {
  static readonly metadata: vscode.CodeActionProviderMetadata = { providedCodeActionKinds: Object.values(KINDS) };

  constructor(private readonly documents: Documents) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    if (isReadOnly(document) || (only && !Object.values(KINDS).some((kind) => only.contains(kind)))) return [];
    const { version } = document;
    await this.documents.ready(document);
    const find = (toolchain: Toolchain): Action[] => {
      const found =
        token.isCancellationRequested || document.version !== version
          ? []
          : limited(() => codeActions(this.documents.current(document), spanOf(document, range), toolchain));
      return Array.isArray(found) ? found : [];
    };
    // This runs at every move of the cursor, so the manifest is read only when there is something to offer.
    const newest = find({});
    const toolchain = newest.length > 0 ? await toolchainOf(document) : {};
    const isCurrent =
      toolchain.minor === undefined && !isOldEdition(toolchain) && !toolchain.lacksStd && document.version === version;
    return (isCurrent ? newest : find(toolchain))
      .filter((action) => !only || only.contains(KINDS[action.kind]))
      .map((action) => toCodeAction(document, action));
  }
}
