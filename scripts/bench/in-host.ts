// Runs inside a real extension host, and drives the hover provider through VS Code.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as vscode from 'vscode';
import { extension, readWorkspaceJson, writeWorkspaceFile } from '../../test/editor/helpers';
import { type Measured, NAME_COLUMN, perLine } from './measure';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

function resident(): number {
  collectGarbage();
  return process.memoryUsage.rss() / 1e6;
}

export async function run(): Promise<void> {
  const { text, lines } = (await readWorkspaceJson('input.json')) as { text: string; lines: number };
  // The extension is started by hand below, once the editor's own work on opening a Rust file is over.
  const document = await vscode.workspace.openTextDocument(await writeWorkspaceFile('constants.rs', text));
  const hover = (line: number): Thenable<vscode.Hover[]> =>
    vscode.commands.executeCommand('vscode.executeHoverProvider', document.uri, new vscode.Position(line, NAME_COLUMN));
  await new Promise((resolve) => setTimeout(resolve, 4000));
  const roundTrip = await perLine(lines, hover);
  if (extension().isActive) throw new Error('The extension started too early to be measured.');
  const [before, started] = [resident(), performance.now()];
  await extension().activate();
  while ((await hover(0)).length === 0);
  const [first, memoryAtFirst] = [performance.now() - started, resident() - before];
  const fresh = await perLine(lines, hover);
  const measured: Measured = {
    first,
    memoryAtFirst,
    fresh,
    warm: await perLine(lines, hover),
    memory: resident() - before,
  };
  await writeWorkspaceFile('output.json', JSON.stringify({ ...measured, roundTrip }));
}
