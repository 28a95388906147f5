import * as vscode from 'vscode';
import type { Edit } from '../core/service';
import { rangeOf } from './documents';

export const STALE = 'The document has changed since, so the edit was not applied.';
export const OUTDATED = 'Another file has changed what this edit would write, so it was not applied.';
export const READ_ONLY = 'This document is read-only, so it was not changed.';

export function isReadOnly({ uri }: vscode.TextDocument): boolean {
  return vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false;
}

export async function editorFor(document: vscode.TextDocument): Promise<vscode.TextEditor> {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const shown = [activeTextEditor, ...visibleTextEditors].find((editor) => editor?.document === document);
  return shown ?? vscode.window.showTextDocument(document, { preserveFocus: true });
}

/** Makes edits that were planned for one version as one undo step. Returns why not, if they were not made. */
export async function applyEdits(
  document: vscode.TextDocument,
  version: number,
  edits: readonly Edit[],
): Promise<string | undefined> {
  if (document.isClosed || document.version !== version) return STALE;
  const changing = edits.filter((edit) => document.getText(rangeOf(document, edit)) !== edit.text);
  if (changing.length === 0) return undefined;
  if (isReadOnly(document)) return READ_ONLY;
  const editor = await editorFor(document);
  if (document.version !== version) return STALE;
  // The editor compares versions again, in case a keystroke is still on its way here.
  const isAccepted = await editor.edit((builder) =>
    changing.forEach((edit) => builder.replace(rangeOf(document, edit), edit.text)),
  );
  if (!isAccepted) return STALE;
  // A read-only editor accepts an edit and then drops it.
  return document.version === version ? READ_ONLY : undefined;
}

/** The same for edits whose texts are snippets, which are indented already. */
export async function applySnippets(
  document: vscode.TextDocument,
  version: number,
  edits: readonly Edit[],
): Promise<string | undefined> {
  if (document.isClosed || document.version !== version) return STALE;
  const whole = new vscode.WorkspaceEdit();
  const snippetOf = (edit: Edit): vscode.SnippetTextEdit =>
    new vscode.SnippetTextEdit(rangeOf(document, edit), new vscode.SnippetString(edit.text));
  whole.set(
    document.uri,
    edits.map((edit) => Object.assign(snippetOf(edit), { keepWhitespace: true })),
  );
  await vscode.workspace.applyEdit(whole);
  return document.version === version ? READ_ONLY : undefined;
}
