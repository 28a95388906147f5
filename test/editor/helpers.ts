import * as vscode from 'vscode';
import { unmark } from '../harness/marks';

export function workspaceUri(name) {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
}

export async function writeWorkspaceFile(name, text) {
  await vscode.workspace.fs.writeFile(workspaceUri(name), new TextEncoder().encode(text));
  return workspaceUri(name);
}

export async function readWorkspaceJson(name) {
  return JSON.parse(new TextDecoder().decode(await vscode.workspace.fs.readFile(workspaceUri(name))));
}

export function extension() {
  return vscode.extensions.getExtension('bitwright.bitwright');
}

export async function show(document, selections) {
  const editor = await vscode.window.showTextDocument(document, { preview: false });
  await until(() => vscode.window.activeTextEditor?.document === document);
  if (selections.length === 0) return editor;
  editor.selections = selections.map(
    ({ start, end }) => new vscode.Selection(document.positionAt(start), document.positionAt(end)),
  );
  // A round trip, after which the editor's own report of the selections has arrived.
  await vscode.commands.getCommands(true);
  return editor;
}

const EXTENSIONS = { rust: 'rs', plaintext: 'txt', markdown: 'md' };
let opened = 0;

/** Opens marked text as a file of its own. Untitled documents reuse names, so one could be taken for the last test's. */
export async function open(
  marked,
  { language = 'rust', name = `case-${++opened}.${EXTENSIONS[language]}`, isUntitled = false } = {},
) {
  const { text, selections } = unmark(marked);
  const document = await (isUntitled
    ? vscode.workspace.openTextDocument({ language, content: text })
    : vscode.workspace.openTextDocument(await writeWorkspaceFile(name, text)));
  // The editor drops a byte-order mark.
  const shift = text.length - document.getText().length;
  await extension().activate();
  return show(
    document,
    selections.map(({ start, end }) => ({ start: start - shift, end: end - shift })),
  );
}

export async function closeAll() {
  while (vscode.window.tabGroups.all.some((group) => group.tabs.length > 0))
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
}

export function run(command, args) {
  return vscode.commands.executeCommand(`bitwright.${command}`, args);
}

export async function hoverText({ document, selection }, position = selection.start) {
  const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', document.uri, position);
  return hovers.flatMap((hover) => hover.contents.map((part) => part.value)).join('\n');
}

export async function hintLabels({ document }) {
  const hints = await vscode.commands.executeCommand(
    'vscode.executeInlayHintProvider',
    document.uri,
    new vscode.Range(0, 0, document.lineCount, 0),
  );
  return hints.map((hint) => hint.label);
}

export async function completions({ document, selection }) {
  const { items } = await vscode.commands.executeCommand(
    'vscode.executeCompletionItemProvider',
    document.uri,
    selection.start,
  );
  return items.filter(({ kind }) => kind === vscode.CompletionItemKind.Snippet);
}

export async function actions({ document, selection }, kind = undefined) {
  const all = await vscode.commands.executeCommand(
    'vscode.executeCodeActionProvider',
    document.uri,
    selection,
    kind,
    20,
  );
  return all.filter((action) => action.edit && !action.kind.value.startsWith('refactor.surround'));
}

/** Runs a link of a hover as VS Code does: with its query decoded twice. */
export function follow(markdown, title) {
  const [, command, query] = new RegExp(`\\[${title}\\]\\(command:([\\w.]+)\\?(\\S+) `).exec(markdown);
  return vscode.commands.executeCommand(command, ...JSON.parse(decodeURIComponent(decodeURIComponent(query))));
}

export async function withSetting(name, value, work) {
  const settings = vscode.workspace.getConfiguration('bitwright');
  await settings.update(name, value, vscode.ConfigurationTarget.Workspace);
  try {
    await work();
  } finally {
    await settings.update(name, undefined, vscode.ConfigurationTarget.Workspace);
  }
}

export async function until(holds) {
  while (!(await holds())) await new Promise((resolve) => setTimeout(resolve, 20));
}
