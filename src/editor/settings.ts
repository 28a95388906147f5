import * as vscode from 'vscode';
import type { RowChoice } from '../core/features/hover/rows';
import { type Platform, platformOf } from '../core/project/platform';

export interface Settings {
  readonly platform: Platform;
  readonly isHoverOn: boolean;
  readonly hoverRows: RowChoice;
  readonly areHintsOn: boolean;
}

/** Read on every request, so a change takes effect at once. */
export function settingsFor(document: vscode.TextDocument | undefined): Settings {
  const section = vscode.workspace.getConfiguration('bitwright', document);
  const width = Number(section.get('pointerWidth'));
  return {
    platform: platformOf(width === 16 || width === 32 ? width : 64),
    isHoverOn: section.get('hover.enabled') !== false,
    hoverRows: section.get<RowChoice | null>('hover.rows') ?? {},
    areHintsOn: section.get('inlayHints.enabled') !== false,
  };
}

export function onSettingsChange(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('bitwright') && listener());
}
