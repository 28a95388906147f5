import { evaluate } from '../../eval';
import { replaceWithValue } from '../../features/edits/replace-with-value';
import { missingOf } from '../../features/selection/evaluate';
import { isTarget } from '../../features/selection/target';
import { STEP_BUDGETS } from '../../numbers/limits';
import type { Arguments, CommandName, Provisional, Reply, Row } from '../protocol';
import type { Snapshot } from '../snapshot';
import { editBitCommand, insertBitCommand } from './bits';
import { calculateCommand } from './calculator';
import { convertRadixCommand } from './convert-radix';
import { evaluateCommand } from './evaluate';
import { insertIdiomCommand } from './insert-idiom';
import { type Command, numberCommand, targetsOf } from './invocation';
import { roundFloatCommand } from './round-float';

const COMMANDS: Record<CommandName, Command> = {
  calculate: calculateCommand,
  convertRadix: convertRadixCommand,
  editBit: editBitCommand,
  evaluate: evaluateCommand,
  insertBit: insertBitCommand,
  insertIdiom: insertIdiomCommand,
  replaceWithValue: numberCommand('computation', (invocation) => invocation.apply(replaceWithValue)),
  roundFloat: roundFloatCommand,
};

/** The names that a command would miss, as far as a brief evaluation tells. */
export function missingFor(snapshot: Snapshot, command: CommandName): Provisional {
  const { extent } = COMMANDS[command];
  const results = (extent ? targetsOf(snapshot, extent) : []).map((found) =>
    isTarget(found) ? evaluate(found.subject, STEP_BUDGETS.hover) : found,
  );
  return { missing: snapshot.positionsOf(results.map(missingOf)) };
}

export function runCommand(snapshot: Snapshot, command: CommandName, args: Arguments | undefined): Reply {
  return COMMANDS[command].run(snapshot, args);
}

export function rowsFor(snapshot: Snapshot, command: CommandName, typed: string, args: Arguments | undefined): Row[] {
  return COMMANDS[command].rows?.(snapshot, typed, args) ?? [];
}
