import * as vscode from 'vscode';
import { targetNamed, targetNames } from '../../core/project/targets';
import type { Documents } from '../documents';
import { CANCELLED, type CommandResult, refuse, succeed } from '../messages';
import { targetOf } from '../target-status';
import { argumentsOf } from './invocation';
import type { Choice } from './live-pick';

/** `null` leaves the choice to the project. */
async function pickTarget(
  documents: Documents,
  document: vscode.TextDocument | undefined,
): Promise<string | null | undefined> {
  const { name: current, origin } = await targetOf(documents, document);
  const row = (name: string): Choice<string | null> => {
    const { pointerWidth = 64, byteOrder = 'little' } = targetNamed(name)?.platform ?? {};
    const facts = `${pointerWidth}-bit, ${byteOrder}-endian`;
    return { label: name, description: name === current ? `${facts} · in use, from ${origin}` : facts, value: name };
  };
  const automatic = {
    label: 'Automatic',
    description: 'as rust-analyzer, .cargo/config.toml or this machine has it',
    value: null,
  };
  const names = new Set([...(targetNamed(current) ? [current] : []), ...targetNames()]);
  const picked = await vscode.window.showQuickPick([automatic, ...[...names].map(row)], {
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

export async function selectTargetCommand(documents: Documents, given: unknown): Promise<CommandResult> {
  const document = vscode.window.activeTextEditor?.document;
  const args = argumentsOf(given);
  const target = args ? args.target : await pickTarget(documents, document);
  if (!args && target === undefined) return CANCELLED;
  if (target !== null && (typeof target !== 'string' || !targetNamed(target)))
    return refuse(`rustc has no target ${JSON.stringify(target) ?? 'undefined'}.`);
  const section = vscode.workspace.getConfiguration('bitwright', document?.uri);
  try {
    await section.update('target', target ?? undefined, levelOf(section));
  } catch (error) {
    return refuse(`The target could not be saved: ${error instanceof Error ? error.message : String(error)}`);
  }
  return succeed();
}
