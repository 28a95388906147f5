import { isRefusal } from '../../features/edits/plan';
import { type RoundFloat, roundFloat, roundingRefusal, storedFloat } from '../../features/edits/round-float';
import { isUntypedFloat } from '../../features/untyped';
import { INT_NAMES } from '../../numbers/integer';
import { ROUNDING_MODES, type RoundingMode } from '../../numbers/rational';
import type { Arguments, Reply, Row } from '../protocol';
import { again, type Invocation, numberCommand, prompt, refused } from './invocation';
import { problemRow } from './rows';

const MODE_LABELS: Record<RoundingMode, string> = {
  'nearest-even': 'Nearest, ties to even',
  'nearest-away': 'Nearest, ties away from zero',
  up: 'Up',
  down: 'Down',
  'toward-zero': 'Toward zero',
};

function row(invocation: Invocation, label: string, to: RoundFloat['to'], mode: RoundingMode): Row {
  const request = { to, mode, from: 'written' } as const;
  return invocation.row(label, (operand) => roundFloat(operand, request), again('roundFloat', request));
}

function labelOf(to: RoundFloat['to']): string {
  if (typeof to === 'number') return `To ${to} decimal${to === 1 ? '' : 's'}`;
  return to === 'whole' ? 'To a whole number' : `To ${to}`;
}

const USUAL_DECIMALS = [1, 2, 3];

/** The nearest rounding is shown. What is out of range for that may be in range for another mode. */
function targetRow(invocation: Invocation, to: RoundFloat['to']): Row {
  const label = labelOf(to);
  const reply = { ...prompt('roundFloat', 'Round Float: which way?', 'Pick a rounding mode'), args: { to } };
  const nearest = row(invocation, label, to, 'nearest-even');
  const hasTwoWidths = invocation.operands.some(({ target }) => isUntypedFloat(target));
  if (nearest.reply) return { ...nearest, reply, detail: hasTwoWidths ? nearest.detail : undefined };
  const isPossible = ROUNDING_MODES.some((mode) => row(invocation, label, to, mode).reply);
  return isPossible ? { label, detail: nearest.detail, reply } : nearest;
}

/** The first prompt asks what to round to, and the second which way. */
function rows(invocation: Invocation, typed: string, args?: Arguments): Row[] {
  const text = typed.trim().toLowerCase();
  if (args)
    return ROUNDING_MODES.filter((mode) => MODE_LABELS[mode].toLowerCase().includes(text)).map((mode) =>
      row(invocation, MODE_LABELS[mode], args.to as RoundFloat['to'], mode),
    );
  const decimals = /^(?:to )?(\d+)(?: d\w*)?$/.exec(text)?.[1];
  const named = ['whole', ...USUAL_DECIMALS, 'f32', ...INT_NAMES].filter((to) =>
    ` ${labelOf(to).toLowerCase()}`.includes(` ${text}`),
  );
  const all = decimals ? [Number(decimals)] : named;
  const refusal = roundingRefusal({ to: all[0] ?? typed, mode: 'up' });
  return refusal ? [problemRow(refusal.refusal)] : all.map((to) => targetRow(invocation, to));
}

function run(invocation: Invocation, args: Arguments | undefined): Reply {
  const unfit = invocation.operands.map(storedFloat).find(isRefusal);
  if (unfit) return refused(unfit);
  if (!args && rows(invocation, '').some(({ reply }) => reply))
    return prompt('roundFloat', 'Round Float: to what?', 'Pick a target, or type a number of decimals');
  // If no rounding can be written, the first one's reason is that of them all.
  const request = { mode: 'nearest-even', ...(args ?? { to: 'whole' }) } as RoundFloat;
  return invocation.apply((operand) => roundFloat(operand, request));
}

export const roundFloatCommand = numberCommand('number', run, rows);
