import { isRefusal } from '../../core/features/edits/plan';
import { type RoundFloat, roundFloat, roundingRefusal, storedFloat } from '../../core/features/edits/round-float';
import { isUntypedFloat } from '../../core/features/untyped';
import { INT_NAMES } from '../../core/numbers/integer';
import { ROUNDING_MODES, type RoundingMode } from '../../core/numbers/rational';
import { untilRead } from '../../core/questions';
import { CANCELLED, type CommandResult, refuse } from '../messages';
import type { Arguments, Invocation } from './invocation';
import { type Choice, livePick, previewRow, problemRow } from './live-pick';

const MODE_LABELS: Record<RoundingMode, string> = {
  'nearest-even': 'Nearest, ties to even',
  'nearest-away': 'Nearest, ties away from zero',
  up: 'Up',
  down: 'Down',
  'toward-zero': 'Toward zero',
};

function row<Value>(invocation: Invocation, label: string, value: Value, request: RoundFloat): Choice<Value> {
  return previewRow(invocation, label, value, (operand) => roundFloat(operand, request));
}

function labelOf(to: RoundFloat['to']): string {
  if (typeof to === 'number') return `To ${to} decimal${to === 1 ? '' : 's'}`;
  return to === 'whole' ? 'To a whole number' : `To ${to}`;
}

const USUAL_DECIMALS = [1, 2, 3];

/** The nearest rounding is shown. What is out of range for that may be in range for another mode. */
function targetRow(invocation: Invocation, to: RoundFloat['to']): Choice<RoundFloat['to']> {
  const label = labelOf(to);
  const nearest = row(invocation, label, to, { to, mode: 'nearest-even', from: 'written' });
  const hasTwoWidths = invocation.operands.some(({ target }) => isUntypedFloat(target));
  if (nearest.value !== undefined) return { ...nearest, detail: hasTwoWidths ? nearest.detail : undefined };
  const isPossible = ROUNDING_MODES.some(
    (mode) => row(invocation, label, to, { to, mode, from: 'written' }).value !== undefined,
  );
  return isPossible ? { ...nearest, label, value: to } : nearest;
}

function targetChoices(invocation: Invocation, typed: string): Choice<RoundFloat['to']>[] {
  const text = typed.trim().toLowerCase();
  const decimals = /^(?:to )?(\d+)(?: d\w*)?$/.exec(text)?.[1];
  const named = ['whole', ...USUAL_DECIMALS, 'f32', ...INT_NAMES].filter((to) =>
    ` ${labelOf(to).toLowerCase()}`.includes(` ${text}`),
  );
  const all = decimals ? [Number(decimals)] : named;
  const refusal = roundingRefusal({ to: all[0] ?? typed, mode: 'up' });
  return refusal ? [problemRow(refusal.refusal)] : all.map((to) => targetRow(invocation, to));
}

async function ask(invocation: Invocation): Promise<RoundFloat | undefined> {
  const to = await livePick({
    title: 'Round Float: to what?',
    placeholder: 'Pick a target, or type a number of decimals',
    choices: (typed) => targetChoices(invocation, typed),
  });
  if (to === undefined) return undefined;
  return livePick<RoundFloat>({
    title: 'Round Float: which way?',
    placeholder: 'Pick a rounding mode',
    choices: (typed) =>
      ROUNDING_MODES.filter((mode) => MODE_LABELS[mode].toLowerCase().includes(typed.trim().toLowerCase())).map(
        (mode) => {
          const request = { to, mode, from: 'written' } as const;
          return row(invocation, MODE_LABELS[mode], request, request);
        },
      ),
  });
}

export async function roundFloatCommand(invocation: Invocation, args: Arguments | undefined): Promise<CommandResult> {
  const unfit = await untilRead(() => invocation.operands.map(storedFloat).find(isRefusal));
  if (unfit) return refuse(unfit.refusal);
  // If no rounding can be written, the first one's reason is that of them all.
  const rows = args ? [] : await untilRead(() => targetChoices(invocation, ''));
  if (rows.length > 0 && rows.every(({ value }) => value === undefined))
    return invocation.apply((operand) => roundFloat(operand, { to: 'whole', mode: 'nearest-even' }));
  const request = args ? ({ mode: 'nearest-even', ...args } as unknown as RoundFloat) : await ask(invocation);
  return request ? invocation.apply((operand) => roundFloat(operand, request)) : CANCELLED;
}
