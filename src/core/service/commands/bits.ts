import {
  BIT_OPERATIONS,
  bitsOf,
  type EditBit,
  editBit,
  type InsertBit,
  insertBit,
} from '../../features/edits/edit-bits';
import { isRefusal, type Operand, type Plan } from '../../features/edits/plan';
import type { CommandName } from '../protocol';
import { again, type Command, numberCommand, prompt, refused } from './invocation';
import { problemRow } from './rows';

/** A command whose prompt takes a bit index and lists what can be done there. `plan` names what is wrong with a request. */
function bitCommand<Request extends object>(
  name: CommandName,
  title: string,
  plan: (operand: Operand, request: Request) => Plan,
  requestsAt: (index: number) => [label: string, request: Request][],
): Command {
  return numberCommand(
    'number',
    (invocation, args) => {
      const unfit = invocation.operands.map(bitsOf).find(isRefusal);
      if (unfit) return refused(unfit);
      return args
        ? invocation.apply((operand) => plan(operand, args as Request))
        : prompt(name, title, 'Type the index of the bit; the rows show index 0 until you do');
    },
    (invocation, typed) =>
      /^\s*\d*\s*$/.test(typed)
        ? requestsAt(Number(typed)).map(([label, request]) =>
            invocation.row(label, (operand) => plan(operand, request), again(name, request)),
          )
        : [problemRow('A bit index is a whole number from 0 up.')],
  );
}

export const insertBitCommand = bitCommand<InsertBit>(
  'insertBit',
  'Insert Bit',
  (operand, { from = 'lsb', ...request }) => insertBit(operand, { ...request, from }),
  (index) =>
    (['lsb', 'msb'] as const).flatMap((from) =>
      ([1, 0] as const).map((bit): [string, InsertBit] => [
        `Insert a ${bit ? 'one' : 'zero'}, counting from the ${from === 'lsb' ? 'lowest bit' : 'highest set bit'}`,
        { index, bit, from },
      ]),
    ),
);

const LABELS = { toggle: 'Toggle', set: 'Set', clear: 'Clear', remove: 'Remove, and move higher bits down' };

export const editBitCommand = bitCommand<EditBit>('editBit', 'Edit Bit', editBit, (index) =>
  [...new Set(['toggle', ...BIT_OPERATIONS] as const)].map((operation) => [LABELS[operation], { index, operation }]),
);
