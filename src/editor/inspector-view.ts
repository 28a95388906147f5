import * as vscode from 'vscode';
import type { InspectorEdit, Span } from '../core/service';
import type { FromView, ToView } from '../inspector/protocol';
import { type Analyzer, isStale, NO_DOCUMENT, type Subject, subjectOf } from './analyzer';
import { applyEdits, editorFor, isReadOnly, READ_ONLY, STALE } from './apply';
import { type Anchor, subjectAt } from './commands/arguments';
import { DEADLINES, withDefinitions } from './definitions';
import { rangeOf, spanOf } from './documents';
import { inspectorPage } from './inspector-page';
import { type CommandResult, failureMessage } from './messages';

const VIEW_ID = 'bitwright.inspector';
const SETTLE_MILLISECONDS = 40;

/** What the view is showing, and the version that it was read from. */
interface Shown extends Subject {
  readonly id: number;
  readonly document: vscode.TextDocument;
  /** That of the number itself. */
  readonly span: Span;
}

/** A span after a change. Text that is typed at its edges joins it. */
function tracked(
  { start, end }: Span,
  { rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent,
): Span {
  const shift = text.length - rangeLength;
  const joins = /^[\w.-]*$/.test(text);
  if (rangeOffset > end || (rangeOffset === end && !joins)) return { start, end };
  if (rangeOffset + rangeLength < start || (rangeOffset + rangeLength === start && (!joins || rangeLength > 0)))
    return { start: start + shift, end: end + shift };
  return { start: Math.min(start, rangeOffset), end: Math.max(end + shift, rangeOffset + text.length) };
}

export class InspectorView implements vscode.WebviewViewProvider, vscode.Disposable {
  private view: vscode.WebviewView | undefined;
  private source: { readonly document: vscode.TextDocument; readonly span: Span } | undefined;
  private isPinned = false;
  /** While the view's own edit moves the cursor, the view stays on what it edited. */
  private isEditing = false;
  private shown: Shown | undefined;
  private requests = 0;
  private stepping = Promise.resolve();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly analyzer: Analyzer) {
    this.subscriptions = [
      vscode.window.registerWebviewViewProvider(VIEW_ID, this),
      vscode.window.onDidChangeTextEditorSelection(
        ({ textEditor, kind }) => (kind !== undefined || !this.isEditing) && this.follow(textEditor),
      ),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.workspace.onDidChangeTextDocument((event) => this.track(event)),
      vscode.workspace.onDidCloseTextDocument((document) => document === this.source?.document && this.release()),
      analyzer.onDidChange(() => this.schedule()),
    ];
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const { extensionUri } = this.analyzer;
    this.view = view;
    view.webview.options = { enableScripts: true, localResourceRoots: [vscode.Uri.joinPath(extensionUri, 'dist')] };
    view.webview.html = inspectorPage(view.webview, extensionUri);
    view.webview.onDidReceiveMessage((message: FromView) => this.receive(message));
    view.onDidDispose(() => (this.view = this.shown = undefined));
  }

  async reveal(at: Anchor | undefined): Promise<CommandResult> {
    const place = subjectAt(at);
    const [span] = typeof place === 'string' ? [] : place.ranges;
    if (span && typeof place !== 'string') {
      this.isPinned = false;
      // Moving the cursor there keeps the view on the hovered number once it follows again.
      if (at)
        (await editorFor(place.document)).selection = new vscode.Selection(
          rangeOf(place.document, span).start,
          rangeOf(place.document, span).end,
        );
      this.source = { document: place.document, span };
    }
    await vscode.commands.executeCommand(`${VIEW_ID}.focus`);
    this.schedule();
    return { ok: true };
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (
      this.isPinned ||
      !editor ||
      editor !== vscode.window.activeTextEditor ||
      editor.document.uri.scheme === 'output'
    )
      return;
    this.source = { document: editor.document, span: spanOf(editor.document, editor.selection) };
    this.schedule();
  }

  private track({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document !== this.source?.document || contentChanges.length === 0) return;
    // Changes come last first, so the offsets of each still hold when it is reached.
    if (this.source.span.start < this.source.span.end)
      this.source = { document, span: contentChanges.reduce(tracked, this.source.span) };
    this.schedule();
  }

  private release(): void {
    this.source = this.shown = undefined;
    this.isPinned = false;
    this.follow(vscode.window.activeTextEditor);
    this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.view?.visible) this.timer = setTimeout(() => void this.refresh(), SETTLE_MILLISECONDS);
  }

  private post(message: ToView): void {
    void this.view?.webview.postMessage(message);
  }

  /** False if a later refresh or a change has overtaken it. */
  private async refresh(): Promise<boolean> {
    const request = ++this.requests;
    const { analyzer, source } = this;
    const asked = source && !source.document.isClosed ? subjectOf(source.document, source.span) : NO_DOCUMENT;
    const { result, failure, subject } = await withDefinitions(analyzer, asked, DEADLINES.hover, (linked) =>
      analyzer.ask(linked, {}, 'inspect'),
    );
    if (request !== this.requests || isStale(subject)) return false;
    const [{ document, version }, span, last] = [subject, result?.span, this.shown];
    // Showing the same number again must not turn away an edit that is on its way.
    const isSame =
      span &&
      last?.document === document &&
      last?.version === version &&
      last.span.start === span.start &&
      last.span.end === span.end;
    const id = isSame ? last.id : request;
    this.shown = document && span && { ...subject, id, document, span };
    const inspection = result?.inspection ?? { kind: 'empty', message: failureMessage(failure ?? '') };
    const isLocked = document && isReadOnly(document) && inspection.kind !== 'empty';
    this.post({
      kind: 'show',
      id,
      isPinned: this.isPinned,
      inspection: isLocked ? { ...inspection, readOnly: READ_ONLY } : inspection,
    });
    return true;
  }

  /** From here on the view is tied to the number itself, wherever the cursor is. */
  private holdShown(): void {
    if (this.shown && !isStale(this.shown)) this.source = { document: this.shown.document, span: this.shown.span };
  }

  private async edit(id: number, edit: InspectorEdit): Promise<string | undefined> {
    const { shown } = this;
    if (shown?.id !== id) return STALE;
    const { result: plan, failure: cause = '' } = await this.analyzer.ask(
      shown,
      { isForEdit: true },
      'editInspected',
      edit,
    );
    if (plan?.kind !== 'edits') return plan?.kind === 'refusal' ? plan.message : failureMessage(cause);
    this.holdShown();
    this.isEditing = true;
    const failure = await applyEdits(shown.document, shown.version, plan.edits);
    this.isEditing = false;
    return failure;
  }

  /** Undo and redo act on whatever has the focus, so the editor gets it for that long. */
  private step(command: 'undo' | 'redo'): Promise<void> {
    return (this.stepping = this.stepping
      .catch(() => undefined)
      .then(async () => {
        if (!this.source) return;
        const { document } = this.source;
        const { viewColumn } = await editorFor(document);
        this.holdShown();
        this.isEditing = true;
        try {
          await vscode.window.showTextDocument(document, viewColumn);
          await vscode.commands.executeCommand(command);
          await vscode.commands.executeCommand(`${VIEW_ID}.focus`);
        } finally {
          this.isEditing = false;
        }
      }));
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === 'edit') {
      const failure = await this.edit(message.id, message.edit);
      // The view sends its next edit on `done`, so it must have the new number by then.
      do clearTimeout(this.timer);
      while (!(await this.refresh()));
      return this.post({ kind: 'done', failure });
    }
    if (message.kind === 'undo' || message.kind === 'redo') return this.step(message.kind);
    if (message.kind === 'copy') return vscode.env.clipboard.writeText(message.text);
    if (message.kind === 'pin') this.isPinned = message.isPinned && this.shown !== undefined;
    if (this.isPinned) this.holdShown();
    else if (message.kind === 'pin' || !this.source) this.follow(vscode.window.activeTextEditor);
    this.schedule();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }
}
