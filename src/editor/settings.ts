import * as vscode from 'vscode';
import type { RowChoice, Settings as Choices } from '../core/service';

export interface Settings {
  readonly choices: Choices;
  /** Whose setting `choices.target` is. */
  readonly targetSetting?: string;
  readonly isHoverOn: boolean;
  readonly hoverRows: RowChoice;
  readonly areHintsOn: boolean;
}

const TARGET_SETTINGS = ['bitwright.target', 'rust-analyzer.cargo.target'];

/** What the user has set, without the default. The narrowest level comes last. */
function ownValues(section: vscode.WorkspaceConfiguration, name: string): unknown[] {
  const set = section.inspect(name);
  const plain = [set?.globalValue, set?.workspaceValue, set?.workspaceFolderValue];
  return [...plain, set?.globalLanguageValue, set?.workspaceLanguageValue, set?.workspaceFolderLanguageValue];
}

/** Read on every request, so a change takes effect at once. */
export function settingsFor(document: vscode.TextDocument | undefined): Settings {
  const section = vscode.workspace.getConfiguration('bitwright', document);
  const width = Number(ownValues(section, 'pointerWidth').findLast((value) => value !== undefined && value !== null));
  const all = vscode.workspace.getConfiguration(undefined, document);
  const textOf = (name: string): string | undefined => {
    const value = all.get(name);
    return (typeof value === 'string' && value.trim()) || undefined;
  };
  const targetSetting = TARGET_SETTINGS.find(textOf);
  const features: unknown = section.get('features');
  return {
    choices: {
      target: targetSetting && textOf(targetSetting),
      features: Array.isArray(features) ? features.filter((each) => typeof each === 'string') : undefined,
      pointerWidth: width === 16 || width === 32 || width === 64 ? width : undefined,
    },
    targetSetting,
    isHoverOn: section.get('hover.enabled') !== false,
    hoverRows: Object.assign({}, ...ownValues(section, 'hover.rows')) as RowChoice,
    areHintsOn: section.get('inlayHints.enabled') !== false,
  };
}

export function onSettingsChange(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration(
    (event) => ['bitwright', ...TARGET_SETTINGS].some((name) => event.affectsConfiguration(name)) && listener(),
  );
}
