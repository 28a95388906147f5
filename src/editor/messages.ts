import * as vscode from 'vscode';
import { STALE } from './apply';

/** Notifications and prompts turn `[a](b)` into a link and `$(a)` into an icon, also in quoted user text. */
export function inert(text: string): string {
  return text.replace(/([\]$])\(/g, '$1\u200b(');
}

/** What a command resolves to, for callers and tests. */
export interface CommandResult {
  readonly ok: boolean;
  readonly message?: string;
}

export function refuse(message: string): CommandResult {
  void vscode.window.showWarningMessage(inert(message));
  return { ok: false, message };
}

export function succeed(message?: string): CommandResult {
  if (message) void vscode.window.showInformationMessage(inert(message));
  return { ok: true, message };
}

/** For a request that the service could not answer. */
export function failureMessage(failure: string): string {
  return failure === STALE ? STALE : `There is no answer: ${failure}.`;
}

export const CANCELLED: CommandResult = { ok: false };

export async function copy(text: string): Promise<CommandResult> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage('$(copy) Copied', 3000);
  return { ok: true };
}
