import * as vscode from 'vscode';
import type { Prompt, Reply, Row } from '../../core/service';
import { inert } from '../messages';

interface Item extends vscode.QuickPickItem {
  readonly row: Row;
}

function itemOf(row: Row): Item {
  const { icon, label, description, detail, isHeading } = row;
  return {
    row,
    label: `${icon ? `$(${icon}) ` : ''}${inert(label)}`,
    description: description && inert(description),
    detail: detail && inert(detail),
    kind: isHeading ? vscode.QuickPickItemKind.Separator : undefined,
    alwaysShow: true,
  };
}

function isRow({ kind }: vscode.QuickPickItem): boolean {
  return kind !== vscode.QuickPickItemKind.Separator;
}

/**
 * A list that is recomputed from what is typed, so that it validates and previews at once. A keystroke aborts the
 * call of `rowsFor` before it. `onActive` is told of the row under the highlight, also when the rows change.
 */
export function livePick(
  { title, placeholder, value = '' }: Prompt,
  rowsFor: (typed: string, signal: AbortSignal) => Promise<readonly Row[]>,
  onActive: (row: Row | undefined, typed: string) => void,
): Promise<Reply | undefined> {
  const pick = vscode.window.createQuickPick<Item>();
  let latest: AbortController | undefined;
  let shown: Promise<void> = Promise.resolve();
  let updates = 0;
  const refresh = async (): Promise<void> => {
    latest?.abort();
    const { signal } = (latest = new AbortController());
    pick.busy = true;
    const rows = await rowsFor(pick.value, signal);
    if (signal.aborted) return;
    pick.busy = false;
    pick.items = rows.map(itemOf);
    updates++;
    onActive(pick.items.find(isRow)?.row, pick.value);
  };
  return new Promise((resolve) => {
    // VS Code would put the rows whose labels match first. The typings lack the switch that turns that off.
    Object.assign(pick, { sortByLabel: false });
    pick.title = inert(title);
    pick.placeholder = placeholder;
    pick.value = value;
    pick.onDidChangeValue(() => (shown = refresh()));
    pick.onDidChangeActive(([active]) => onActive(active?.row, pick.value));
    pick.onDidAccept(async () => {
      const seen = updates;
      await shown;
      // Enter can arrive before the rows for the last keystroke have been drawn; it then means the first of them.
      const [selected] = pick.selectedItems;
      const isCurrent = selected && isRow(selected) && seen === updates && pick.items.includes(selected);
      const row = (isCurrent ? selected : pick.items.find(isRow))?.row;
      if (row?.typed !== undefined) {
        Object.assign(pick, { value: row.typed, valueSelection: [row.typed.length, row.typed.length] });
        shown = refresh();
      }
      if (!row?.reply) return;
      resolve(row.reply);
      pick.hide();
    });
    pick.onDidHide(() => {
      latest?.abort();
      resolve(undefined);
      pick.dispose();
    });
    shown = refresh();
    pick.show();
  });
}
