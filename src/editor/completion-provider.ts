import * as vscode from 'vscode';
import { type Completion, completionsFor, typingAt } from '../core/features/idioms/completions';
import { siteOf } from '../core/features/idioms/site';
import { nextTurn, untilRead } from '../core/questions';
import { before, DEADLINES } from './definitions';
import { type Documents, rangeOf } from './documents';
import { fenced, noteMarkdown } from './markdown';
import { Request } from './request';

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
  constructor(private readonly documents: Documents) {}

  async provideCompletionItems(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
    { triggerKind }: vscode.CompletionContext,
  ): Promise<vscode.CompletionList | undefined> {
    const { documents } = this;
    const [first, oldLength] = [document.offsetAt(position), lengthOf(document)];
    const idioms = await documents.runtime.idioms();
    const request = new Request(token);
    const analysis = await documents.ask(document, (current) => current);
    const { length } = analysis.file.text;
    // What is typed meanwhile only lengthens the word.
    const offset = first + Math.max(0, length - oldLength);
    const typing = await untilRead(() => request.attempt(() => typingAt(analysis, offset, idioms)));
    if (!typing) return undefined;
    await nextTurn();
    const editor = vscode.window.activeTextEditor;
    // The editor would put one cursor's text at all of them.
    const hasMany = editor?.document === document && editor.selections.length > 1;
    const usual = triggerKind === vscode.CompletionTriggerKind.TriggerCharacter ? 'named' : 'all';
    const { slot } = typing.cursor;
    // Other extensions' completions wait for ours, so a slow inference is left to go on alone.
    const isReady =
      !slot.receiver ||
      typing.isNamed ||
      (await before(
        Date.now() + DEADLINES.hover,
        untilRead(() => request.attempt(() => siteOf(slot))),
      ));
    const typed = hasMany ? 'none' : usual;
    const completions = await untilRead(() =>
      request.attempt(() => completionsFor(typing, idioms, isReady ? typed : 'untyped')),
    );
    // The editor takes as long again to pack the list.
    await nextTurn();
    return new vscode.CompletionList(
      completions?.map((each) => toItem(document, { position, offset, length }, each)),
      true,
    );
  }
}
