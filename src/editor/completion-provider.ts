import * as vscode from 'vscode';
import { type Completion, completionsFor } from '../core/features/idioms/completions';
import { receiverOf, type Typing, typingAt } from '../core/features/idioms/typing';
import { nextTurn, untilRead } from '../core/questions';
import { before, DEADLINES } from './definitions';
import { type Documents, rangeOf } from './documents';
import { fenced, noteMarkdown } from './markdown';
import { Request } from './request';

function toItem(document: vscode.TextDocument, typing: Typing, completion: Completion): vscode.CompletionItem {
  const { idiom, snippet, edits, code, isGuess, keepsWhitespace, refusal } = completion;
  const label = { label: idiom.id, description: refusal ? 'cannot be used here' : idiom.title };
  const item = new vscode.CompletionItem(label, vscode.CompletionItemKind.Snippet);
  item.range = rangeOf(document, typing.word);
  item.insertText = new vscode.SnippetString(snippet);
  item.keepWhitespace = keepsWhitespace;
  item.additionalTextEdits = edits.map((edit) => vscode.TextEdit.replace(rangeOf(document, edit), edit.text));
  // rust-analyzer's keys are hex numbers, from `7fff…` for a good match to `8000…`.
  item.sortText = `${isGuess || refusal ? '~' : '80000000'}${idiom.id}`;
  item.detail = idiom.title;
  const parts = [
    noteMarkdown(refusal ?? `Failure: ${idiom.fails}`),
    code && fenced(code.replaceAll('\t', '    '), 'rust'),
  ];
  item.documentation = new vscode.MarkdownString(parts.filter(Boolean).join('\n\n'));
  if (refusal) {
    item.tags = [vscode.CompletionItemTag.Deprecated];
    // The command says why.
    item.command = { command: 'bitwright.insertIdiom', title: idiom.title, arguments: [{ id: idiom.id }] };
  }
  return item;
}

export class CompletionProvider implements vscode.CompletionItemProvider {
  constructor(private readonly documents: Documents) {}

  async provideCompletionItems(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.CompletionList | undefined> {
    const { documents } = this;
    const offset = document.offsetAt(position);
    const idioms = await documents.runtime.idioms();
    const request = new Request(token);
    // What is typed meanwhile only lengthens the word, and all that is written goes before that.
    const analysis = await documents.ask(document, (current) => current);
    const typing = await untilRead(() => request.attempt(() => typingAt(analysis, offset, idioms)));
    if (!typing) return undefined;
    await nextTurn();
    const typed = await before(
      Date.now() + DEADLINES.hover,
      untilRead(() => request.attempt(() => receiverOf(typing, true))),
    );
    const completions = await untilRead(() =>
      request.attempt(() => completionsFor(typing, typed ?? receiverOf(typing, false), idioms)),
    );
    // The editor takes as long again to pack the list.
    await nextTurn();
    return new vscode.CompletionList(
      completions?.map((each) => toItem(document, typing, each)),
      typing.call && !typed,
    );
  }
}
