import * as vscode from 'vscode';
import type { Completion } from '../core/service';
import { type Analyzer, signalOf, type Subject, subjectOf } from './analyzer';
import { before, DEADLINES } from './definitions';
import { rangeOf } from './documents';
import { fenced, noteMarkdown } from './markdown';

/** Where the editor asked, and where that is in the text that was read. The user may type on, before and after that. */
interface Asked {
  readonly position: vscode.Position;
  readonly offset: number;
  readonly length: number;
}

function lengthOf(document: vscode.TextDocument): number {
  return document.offsetAt(new vscode.Position(document.lineCount, 0));
}

function toItem(document: vscode.TextDocument, asked: Asked, completion: Completion): vscode.CompletionItem {
  const { idiom, filter, snippet, range, edits, code, warning, refusal } = completion;
  const label = { label: idiom.id, description: refusal ? 'cannot be used here' : idiom.title };
  const item = new vscode.CompletionItem(label, vscode.CompletionItemKind.Snippet);
  // The editor adds what was typed since it asked.
  item.range = new vscode.Range(
    document.positionAt(range.start),
    asked.position.translate(0, range.end - asked.offset),
  );
  item.filterText = filter;
  item.insertText = new vscode.SnippetString(snippet ?? '');
  item.keepWhitespace = true;
  item.additionalTextEdits = edits.map(({ start, end, text }) => {
    const shift = start > range.start ? lengthOf(document) - asked.length : 0;
    return vscode.TextEdit.replace(rangeOf(document, { start: start + shift, end: end + shift }), text);
  });
  // rust-analyzer's keys are hex numbers, from `7fff…` for a good match to `8000…`.
  item.sortText = `${warning || refusal ? '~' : '80000000'}${idiom.id}`;
  item.detail = idiom.title;
  const parts = [
    noteMarkdown(refusal ?? `Failure: ${idiom.fails}`),
    warning && noteMarkdown(warning),
    code && fenced(code.replaceAll('\t', '    '), 'rust'),
  ];
  item.documentation = new vscode.MarkdownString(parts.filter(Boolean).join('\n\n'));
  if (refusal) item.tags = [vscode.CompletionItemTag.Deprecated];
  // With the word gone, the command inserts it at each cursor, or says why not.
  if (snippet === undefined)
    item.command = { command: 'bitwright.insertIdiom', title: idiom.title, arguments: [{ id: idiom.id }] };
  return item;
}

export class CompletionProvider implements vscode.CompletionItemProvider {
  constructor(private readonly analyzer: Analyzer) {}

  async provideCompletionItems(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
    { triggerKind }: vscode.CompletionContext,
  ): Promise<vscode.CompletionList | undefined> {
    const [first, oldLength] = [document.offsetAt(position), lengthOf(document)];
    const editor = vscode.window.activeTextEditor;
    // The editor would put one cursor's text at all of them.
    const hasMany = editor?.document === document && editor.selections.length > 1;
    const usual = triggerKind === vscode.CompletionTriggerKind.TriggerCharacter ? 'named' : 'all';
    const ask = async (
      isQuick: boolean,
    ): Promise<{ list: () => vscode.CompletionList; isUntyped: boolean } | undefined> => {
      let asked = { position, offset: first, length: oldLength };
      const subject = (): Subject => {
        // What is typed meanwhile only lengthens the word.
        const length = lengthOf(document);
        asked = { position, offset: first + Math.max(0, length - oldLength), length };
        return subjectOf(document, { start: asked.offset, end: asked.offset });
      };
      const options = { signal: signalOf(token) };
      const { result } = await this.analyzer.ask(subject, options, 'completions', hasMany ? 'none' : usual, isQuick);
      const list = (): vscode.CompletionList =>
        new vscode.CompletionList(
          result?.items.map((each) => toItem(document, asked, each)),
          true,
        );
      return result && { list, isUntyped: result.isUntyped };
    };
    const quick = await ask(true);
    // Other extensions' completions wait for ours, so a slow inference is left to go on alone.
    const typed = quick?.isUntyped ? await before(Date.now() + DEADLINES.hover, ask(false)) : undefined;
    return (typed ?? quick)?.list();
  }
}
