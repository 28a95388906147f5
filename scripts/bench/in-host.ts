// Runs inside a real extension host, and drives the hover provider through VS Code.
import * as vscode from 'vscode';
import { readWorkspaceJson, writeWorkspaceFile } from '../../test/editor/helpers';
import { type Measured, NAME_COLUMN, perLine } from './fixture';

const resident = (): number => process.memoryUsage.rss() / 1e6;

export async function run(): Promise<void> {
  const { text, lines } = (await readWorkspaceJson('input.json')) as { text: string; lines: number };
  // Opened as plain text, so that the editor's own start-up is over before the extension is asked for.
  const document = await vscode.workspace.openTextDocument(await writeWorkspaceFile('constants.txt', text));
  const hover = (line: number): Thenable<vscode.Hover[]> => vscode.commands.executeCommand('vscode.executeHoverProvider', document.uri, new vscode.Position(line, NAME_COLUMN));
  await new Promise((resolve) => setTimeout(resolve, 4000));
  await perLine(lines, hover);
  const roundTrip = await perLine(lines, hover);
  if (vscode.extensions.getExtension('bitwright.bitwright')?.isActive) throw new Error('The extension started too early to be measured.');
  const [started, before] = [performance.now(), resident()];
  await vscode.languages.setTextDocumentLanguage(document, 'rust');
  while ((await hover(0)).length === 0);
  const [first, memoryAtFirst] = [performance.now() - started, resident() - before];
  const fresh = await perLine(lines, hover);
  const measured: Measured = { first, memoryAtFirst, fresh, warm: await perLine(lines, hover), memory: resident() - before };
  await writeWorkspaceFile('output.json', JSON.stringify({ ...measured, roundTrip }));
}
