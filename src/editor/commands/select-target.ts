import * as vscode from 'vscode';
import type { CompileTarget } from '../../core/service';
import { type Analyzer, NO_DOCUMENT } from '../analyzer';
import { CANCELLED, type CommandResult, refuse, succeed } from '../messages';
import { targetOf } from '../target-status';
import { argumentsOf } from './arguments';

/** `null` leaves the choice to the project. */
async function pickTarget(
  analyzer: Analyzer,
  document: vscode.TextDocument | undefined,
  targets: readonly CompileTarget[],
): Promise<string | null | undefined> {
  const { name: current, origin } = (await targetOf(analyzer, document)) ?? {};
  const row = ({ name, pointerWidth, byteOrder }: CompileTarget): vscode.QuickPickItem & { value: string } => {
    const facts = `${pointerWidth}-bit, ${byteOrder}-endian`;
    return { label: name, description: name === current ? `${facts} · in use, from ${origin}` : facts, value: name };
  };
  const automatic = {
    label: 'Automatic',
    description: 'as rust-analyzer, .cargo/config.toml or this machine has it',
    value: null,
  };
  const sorted = targets.toSorted((a, b) => Number(b.name === current) - Number(a.name === current));
  const picked = await vscode.window.showQuickPick([automatic, ...sorted.map(row)], {
    title: 'Select Target',
    matchOnDescription: true,
    placeHolder: 'The target to evaluate constants for',
  });
  return picked?.value;
}

/** The narrowest level of settings that has a target already, or else the workspace's. */
function levelOf(section: vscode.WorkspaceConfiguration): vscode.ConfigurationTarget {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const { workspaceFolderValue, workspaceValue, globalValue } = section.inspect('target') ?? {};
  if (workspaceFolderValue !== undefined && vscode.workspace.workspaceFile) return WorkspaceFolder;
  const isGlobal = !vscode.workspace.workspaceFolders?.length || (workspaceValue === undefined && Boolean(globalValue));
  return isGlobal ? Global : Workspace;
}

export async function selectTargetCommand(analyzer: Analyzer, given: unknown): Promise<CommandResult> {
  const document = vscode.window.activeTextEditor?.document;
  const args = argumentsOf(given);
  const { result: targets = [] } = await analyzer.ask(NO_DOCUMENT, {}, 'targets');
  const target = args ? args.target : await pickTarget(analyzer, document, targets);
  if (!args && target === undefined) return CANCELLED;
  if (target !== null && !targets.some(({ name }) => name === target))
    return refuse(`rustc has no target ${JSON.stringify(target) ?? 'undefined'}.`);
  const section = vscode.workspace.getConfiguration('bitwright', document?.uri);
  try {
    await section.update('target', target ?? undefined, levelOf(section));
  } catch (error) {
    return refuse(`The target could not be saved: ${error instanceof Error ? error.message : String(error)}`);
  }
  return succeed();
}
