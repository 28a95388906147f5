import * as vscode from 'vscode';
import { isRefusal, type Planner, shortened } from '../../core/features/edits/plan';
import { WARNING } from '../../core/features/hover/remarks';
import { untilRead } from '../../core/questions';
import { inert } from '../messages';
import type { Invocation } from './invocation';

/** A row of a prompt. One with neither a value nor a text only informs, and cannot be accepted. */
export interface Choice<Value> extends vscode.QuickPickItem {
  readonly value?: Value;
  /** Accepting it puts this in the prompt, which stays open. */
  readonly typed?: string;
}

export interface Prompt<Value> {
  readonly title: string;
  readonly placeholder: string;
  /** The text that it opens with. */
  readonly value?: string;
  /** Called on every keystroke. A later call makes `isStale` true for the earlier one. */
  readonly choices: (
    typed: string,
    isStale: () => boolean,
  ) => readonly Choice<Value>[] | Promise<readonly Choice<Value>[]>;
  /** Told of the row under the highlight, also when the rows change. */
  readonly onActive?: (row: Choice<Value> | undefined) => void;
}

export function heading<Value>(label: string): Choice<Value> {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

function sentenceRow<Value>(icon: string, message: string): Choice<Value> {
  // A label is cut at one line, so a long reason goes on below it.
  const cut = message.length > 80 ? message.lastIndexOf(' ', 80) : message.length;
  return { label: `$(${icon}) ${inert(message.slice(0, cut))}`, detail: inert(message.slice(cut + 1)) || undefined };
}

export function problemRow<Value>(message: string): Choice<Value> {
  return sentenceRow('error', message);
}

export function noteRow<Value>(note: string): Choice<Value> {
  return sentenceRow(note.startsWith(WARNING) ? 'warning' : 'info', note.replace(WARNING, ''));
}

/** A row that shows what a plan would write, or why it is refused. */
export function previewRow<Value>(
  invocation: Invocation,
  label: string,
  value: Value,
  planner: Planner,
): Choice<Value> {
  const changes = invocation.preview(planner);
  if (isRefusal(changes)) return { label: `$(circle-slash) ${label}`, detail: inert(changes.refusal) };
  const description =
    changes.map((change) => shortened(change.preview, 70)).join(', ') +
    (invocation.operands.length > changes.length ? ', …' : '');
  return { label, value, description: inert(description), detail: changes[0]?.note && inert(changes[0].note) };
}

function isRow({ kind }: vscode.QuickPickItem): boolean {
  return kind !== vscode.QuickPickItemKind.Separator;
}

/** A list that is recomputed from what is typed, so that it validates and previews at once. */
export function livePick<Value>({
  title,
  placeholder,
  value = '',
  choices,
  onActive,
}: Prompt<Value>): Promise<Value | undefined> {
  const pick = vscode.window.createQuickPick<Choice<Value>>();
  let latest = 0;
  let shown: Promise<void> = Promise.resolve();
  let updates = 0;
  const refresh = async (): Promise<void> => {
    const own = ++latest;
    const rows = await untilRead(() => {
      const pending = choices(pick.value, () => own !== latest);
      pick.busy = pending instanceof Promise;
      return pending;
    });
    if (own !== latest) return;
    pick.busy = false;
    pick.items = rows.map((row) => ({ ...row, alwaysShow: true }));
    updates++;
    onActive?.(pick.items.find(isRow));
  };
  return new Promise((resolve) => {
    // VS Code would put the rows whose labels match first. The typings lack the switch that turns that off.
    Object.assign(pick, { sortByLabel: false });
    pick.title = title;
    pick.placeholder = placeholder;
    pick.value = value;
    pick.onDidChangeValue(() => (shown = refresh()));
    pick.onDidChangeActive(([active]) => onActive?.(active));
    pick.onDidAccept(async () => {
      const seen = updates;
      await shown;
      // Enter can arrive before the rows for the last keystroke have been drawn; it then means the first of them.
      const [selected] = pick.selectedItems;
      const isCurrent = selected && isRow(selected) && seen === updates && pick.items.includes(selected);
      const row = isCurrent ? selected : pick.items.find(isRow);
      if (row?.typed !== undefined) {
        Object.assign(pick, { value: row.typed, valueSelection: [row.typed.length, row.typed.length] });
        shown = refresh();
      }
      if (row?.value === undefined) return;
      resolve(row.value);
      pick.hide();
    });
    pick.onDidHide(() => {
      latest++;
      resolve(undefined);
      pick.dispose();
    });
    shown = refresh();
    pick.show();
  });
}
