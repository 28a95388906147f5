import {
  BIT_OPERATIONS,
  bitsOf,
  type EditBit,
  editBit,
  type InsertBit,
  insertBit,
} from '../../core/features/edits/edit-bits';
import { isRefusal, type Operand, type Plan } from '../../core/features/edits/plan';
import { untilRead } from '../../core/questions';
import { CANCELLED, type CommandResult, refuse } from '../messages';
import type { Arguments, Invocation } from './invocation';
import { livePick, previewRow, problemRow } from './live-pick';

/** A command whose prompt takes a bit index and lists what can be done there. */
async function bitCommand<Request>(
  invocation: Invocation,
  given: Request | undefined,
  title: string,
  plan: (operand: Operand, request: Request) => Plan,
  requestsAt: (index: number) => [label: string, request: Request][],
): Promise<CommandResult> {
  const unfit = await untilRead(() => invocation.operands.map(bitsOf).find(isRefusal));
  if (unfit) return refuse(unfit.refusal);
  const request =
    given ??
    (await livePick<Request>({
      title,
      placeholder: 'Type the index of the bit; the rows show index 0 until you do',
      choices: (typed) =>
        /^\s*\d*\s*$/.test(typed)
          ? requestsAt(Number(typed)).map(([label, each]) =>
              previewRow(invocation, label, each, (operand) => plan(operand, each)),
            )
          : [problemRow('A bit index is a whole number from 0 up.')],
    }));
  return request ? invocation.apply((operand) => plan(operand, request)) : CANCELLED;
}

export function insertBitCommand(invocation: Invocation, args: Arguments | undefined): Promise<CommandResult> {
  // The core checks the arguments, and names what is wrong with them.
  const given = args && ({ from: 'lsb', ...args } as unknown as InsertBit);
  return bitCommand(invocation, given, 'Insert Bit', insertBit, (index) =>
    (['lsb', 'msb'] as const).flatMap((from) =>
      ([1, 0] as const).map((bit): [string, InsertBit] => [
        `Insert a ${bit ? 'one' : 'zero'}, counting from the ${from === 'lsb' ? 'lowest bit' : 'highest set bit'}`,
        { index, bit, from },
      ]),
    ),
  );
}

const LABELS = { toggle: 'Toggle', set: 'Set', clear: 'Clear', remove: 'Remove, and move higher bits down' };

export function editBitCommand(invocation: Invocation, args: Arguments | undefined): Promise<CommandResult> {
  const operations = [...new Set(['toggle', ...BIT_OPERATIONS] as const)];
  return bitCommand(invocation, args as EditBit | undefined, 'Edit Bit', editBit, (index) =>
    operations.map((operation) => [LABELS[operation], { index, operation }]),
  );
}
