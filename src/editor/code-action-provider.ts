import * as vscode from 'vscode';
import { allChunkRewrites } from '../core/features/all-chunks';
import { codeActions } from '../core/features/code-actions';
import type { Action } from '../core/features/rewrites/rewrite';
import { isReadOnly } from './apply';
import { type Documents, rangeOf, spanOf } from './documents';
import { Request } from './request';

const KINDS = {
  quickfix: vscode.CodeActionKind.QuickFix,
  rewrite: vscode.CodeActionKind.RefactorRewrite,
  // Not `source.fixAll`, which many have run on every save.
  source: vscode.CodeActionKind.Source.append('bitwright.asChunks'),
};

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
    const request = new Request(token, document);
    const actions = only?.contains(KINDS.source)
      ? await allChunkRewrites(await this.documents.ask(document, (analysis) => analysis))
      : await this.documents.ask(
          document,
          (analysis) => request.attempt(() => codeActions(analysis, spanOf(document, range))) ?? [],
        );
    return (request.isWanted ? actions : [])
      .filter((action) => !only || only.contains(KINDS[action.kind]))
      .map((action) => toCodeAction(document, action));
  }
}
