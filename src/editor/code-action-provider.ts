import * as vscode from 'vscode';
import type { Action, Span } from '../core/service';
import { type Analyzer, isStale, signalOf, subjectOf } from './analyzer';
import { isReadOnly } from './apply';
import { rangeOf, spanOf } from './documents';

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

  constructor(private readonly analyzer: Analyzer) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only, triggerKind }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    if (isReadOnly(document) || (only && !Object.values(KINDS).some((kind) => only.contains(kind)))) return [];
    const subject = subjectOf(document, spanOf(document, range));
    const options = { signal: signalOf(token), isBackground: triggerKind === vscode.CodeActionTriggerKind.Automatic };
    const method = only?.contains(KINDS.source) ? 'sourceActions' : 'codeActions';
    const { result } = await this.analyzer.ask(subject, options, method);
    if (!result || isStale(subject)) return [];
    const all = [
      ...result.actions.map((action) => toCodeAction(document, action)),
      ...bitPrompts(document, result.bits),
    ];
    return all.filter(({ kind }) => !only || (kind && only.contains(kind)));
  }
}
