import * as vscode from 'vscode';
import type { Arguments, CommandName } from '../../core/service';
import { type Analyzer, NO_DOCUMENT, type Subject } from '../analyzer';
import { isReadOnly, READ_ONLY } from '../apply';
import type { InspectorView } from '../inspector-view';
import { type CommandResult, copy, refuse } from '../messages';
import { argumentsOf, subjectAt } from './arguments';
import { History } from './calculator-history';
import { CommandRun } from './run';
import { selectTargetCommand } from './select-target';
import { tableTab } from './table-tab';

type Handler = (given?: unknown) => Promise<CommandResult> | CommandResult;

const NUMBER_COMMANDS = ['replaceWithValue', 'convertRadix', 'insertBit', 'editBit', 'roundFloat'] as const;

export function registerCommands(
  analyzer: Analyzer,
  inspector: InspectorView,
  state: vscode.Memento,
): vscode.Disposable[] {
  const run = (subject: Subject, command: CommandName, args?: Arguments): Promise<CommandResult> =>
    new CommandRun(analyzer, new History(state), subject).start(command, args);
  const onNumbers = (command: CommandName, given: unknown): ReturnType<Handler> => {
    const args = argumentsOf(given);
    const subject = subjectAt(args?.at);
    // A place alone leaves the rest to the prompt.
    const isPlaceOnly = args?.at !== undefined && Object.keys(args).length === 1;
    return typeof subject === 'string' ? refuse(subject) : run(subject, command, isPlaceOnly ? undefined : args);
  };
  const orCalculator = (command: CommandName, subject: Subject | string): Promise<CommandResult> =>
    typeof subject === 'string' ? run(NO_DOCUMENT, 'calculate') : run(subject, command);
  const commands: Record<string, Handler> = {
    ...Object.fromEntries(NUMBER_COMMANDS.map((name): [string, Handler] => [name, (given) => onNumbers(name, given)])),
    evaluate: (given) => orCalculator('evaluate', subjectAt(argumentsOf(given)?.at)),
    calculate: () => orCalculator('calculate', subjectAt(undefined)),
    insertIdiom(given) {
      const subject = subjectAt(undefined);
      if (typeof subject === 'string') return refuse('Open a file to insert an idiom into.');
      return isReadOnly(subject.document) ? refuse(READ_ONLY) : run(subject, 'insertIdiom', argumentsOf(given));
    },
    inspect: (given) => inspector.reveal(argumentsOf(given)?.at),
    selectTarget: (given) => selectTargetCommand(analyzer, given),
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
