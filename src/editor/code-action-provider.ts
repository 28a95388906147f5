import * as vscode from 'vscode';
import { allChunkRewrites } from '../core/features/all-chunks';
import { codeActions, editableBitsAt } from '../core/features/code-actions';
import type { Action } from '../core/features/rewrites/rewrite';
import type { Span } from '../core/syntax/span';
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

const BIT_PROMPTS = { editBit: 'Toggle, set or clear a bit…', insertBit: 'Insert a bit…' };

function bitPrompts({ uri, version }: vscode.TextDocument, literal: Span | undefined): vscode.CodeAction[] {
  const at = literal && { ...literal, uri: uri.toString(), version };
  return (at ? Object.entries(BIT_PROMPTS) : []).map(([name, title]) =>
    Object.assign(new vscode.CodeAction(title, KINDS.rewrite), {
      command: { title, command: `bitwright.${name}`, arguments: [{ at }] },
    }),
  );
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
    const span = spanOf(document, range);
    const actions = only?.contains(KINDS.source)
      ? (await allChunkRewrites(await this.documents.ask(document, (analysis) => analysis))).map((action) =>
          toCodeAction(document, action),
        )
      : await this.documents.ask(document, (analysis) =>
          request.attempt(() => [
            ...codeActions(analysis, span).map((action) => toCodeAction(document, action)),
            ...bitPrompts(document, editableBitsAt(analysis, span)),
          ]),
        );
    return ((request.isWanted && actions) || []).filter(({ kind }) => !only || (kind && only.contains(kind)));
  }
}
