import * as vscode from 'vscode';
import { replaceWithValue } from '../../core/features/edits/replace-with-value';
import type { Documents } from '../documents';
import type { InspectorView } from '../inspector-view';
import { type CommandResult, copy, refuse } from '../messages';
import { editBitCommand, insertBitCommand } from './bits';
import { openCalculator } from './calculator';
import { convertRadixCommand } from './convert-radix';
import { evaluateCommand } from './evaluate';
import { insertIdiomCommand } from './insert-idiom';
import { argumentsOf, numberCommand, placeOf } from './invocation';
import { roundFloatCommand } from './round-float';
import { selectTargetCommand } from './select-target';
import { tableTab } from './table-tab';

export function registerCommands(
  documents: Documents,
  inspector: InspectorView,
  state: vscode.Memento,
): vscode.Disposable[] {
  const commands: Record<string, (given?: unknown) => Promise<CommandResult> | CommandResult> = {
    evaluate: (given) => evaluateCommand(documents, state, given),
    calculate: () => {
      const place = placeOf(undefined);
      return openCalculator(documents, state, typeof place === 'string' ? undefined : place);
    },
    replaceWithValue: numberCommand(documents, 'computation', (invocation) => invocation.apply(replaceWithValue)),
    convertRadix: numberCommand(documents, 'number', convertRadixCommand),
    insertBit: numberCommand(documents, 'number', insertBitCommand),
    editBit: numberCommand(documents, 'number', editBitCommand),
    roundFloat: numberCommand(documents, 'number', roundFloatCommand),
    insertIdiom: (given) => insertIdiomCommand(documents, given),
    inspect: (given) => inspector.reveal(argumentsOf(given)?.at),
    selectTarget: (given) => selectTargetCommand(documents, given),
    // For the hover's links; it is not in the palette.
    copy: (given) => {
      const text = argumentsOf(given)?.text;
      return typeof text === 'string' ? copy(text) : refuse('There is no text to copy.');
    },
  };
  return [
    tableTab.register(),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`bitwright.${name}`, run)),
  ];
}
