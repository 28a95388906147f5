import * as vscode from 'vscode';
import type { Action, Span } from '../core/service';
import { type Analyzer, isStale, signalOf, subjectOf } from './analyzer';
import { isReadOnly, OUTDATED, STALE } from './apply';
import { rangeOf, spanOf } from './documents';
import { refuse } from './messages';

const KINDS = {
  quickfix: vscode.CodeActionKind.QuickFix,
  rewrite: vscode.CodeActionKind.RefactorRewrite,
  // Not `source.fixAll`, which many have run on every save.
  source: vscode.CodeActionKind.Source.append('bitwright.asChunks'),
};

type DocumentSubject = ReturnType<typeof subjectOf>;

function workspaceEdit({ document }: DocumentSubject, { edits }: Action): vscode.WorkspaceEdit {
  const whole = new vscode.WorkspaceEdit();
  whole.set(
    document.uri,
    edits.map((edit) => vscode.TextEdit.replace(rangeOf(document, edit), edit.text)),
  );
  return whole;
}

class Offer extends vscode.CodeAction {
  /** The lightbulb keeps its list for as long as the cursor rests, so those get their edit when they are picked. */
  constructor(
    readonly subject: DocumentSubject,
    readonly action: Action,
    isKept: boolean,
  ) {
    // The menu shows plain text, so backticks would only be noise.
    super(action.title.replaceAll('`', ''), KINDS[action.kind]);
    this.isPreferred = action.kind === 'quickfix';
    if (!isKept) this.edit = workspaceEdit(subject, action);
  }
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
    const method = only?.contains(KINDS.source) ? 'sourceActions' : 'codeActions';
    const isLightbulb = triggerKind === vscode.CodeActionTriggerKind.Automatic && !only;
    const options = { signal: signalOf(token), isBackground: isLightbulb, isForEdit: !isLightbulb };
    const { result } = await this.analyzer.ask(subject, options, method);
    if (!result || isStale(subject)) return [];
    const all = [
      ...result.actions.map((action) => new Offer(subject, action, isLightbulb)),
      ...bitPrompts(document, result.bits),
    ];
    return all.filter(({ kind }) => !only || (kind && only.contains(kind)));
  }

  async resolveCodeAction(offer: vscode.CodeAction): Promise<vscode.CodeAction> {
    if (!(offer instanceof Offer) || offer.edit) return offer;
    const { subject, action } = offer;
    const { result } = await this.analyzer.ask(subject, { isForEdit: true }, 'codeActions');
    if (isStale(subject)) refuse(STALE);
    else if (!result?.actions.some((each) => JSON.stringify(each) === JSON.stringify(action))) refuse(OUTDATED);
    else offer.edit = workspaceEdit(subject, action);
    return offer;
  }
}
