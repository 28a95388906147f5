import { isRefusal } from '../../core/features/edits/plan';
import { type RoundFloat, roundFloat, roundingRefusal, storedFloat } from '../../core/features/edits/round-float';
import { isUntypedFloat } from '../../core/features/untyped';
import { INT_NAMES } from '../../core/numbers/integer';
import { ROUNDING_MODES, type RoundingMode } from '../../core/numbers/rational';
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

function targetChoices(invocation: Invocation, typed: string): Choice<RoundFloat['to']>[] {
  const text = typed.trim().toLowerCase();
  const named = ['whole', 'f32', ...INT_NAMES].filter((name) => name.startsWith(text));
  const refusal =
    named.length === 0 ? roundingRefusal({ to: /^\d+$/.test(text) ? Number(text) : typed, mode: 'up' }) : undefined;
  if (refusal) return [problemRow(refusal.refusal)];
  const hasTwoWidths = invocation.operands.some(({ target }) => isUntypedFloat(target));
  return (named.length > 0 ? named : [Number(text)]).map((to) => {
    const label = labelOf(to);
    // What is out of range for one mode may be in range for another, so every target can be picked.
    const { description, detail, value } = row(invocation, label, to, { to, mode: 'nearest-even' });
    return { label, description, detail: value === undefined || hasTwoWidths ? detail : undefined, value: to };
  });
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
        (mode) => row(invocation, MODE_LABELS[mode], { to, mode }, { to, mode }),
      ),
  });
}

export async function roundFloatCommand(invocation: Invocation, args: Arguments | undefined): Promise<CommandResult> {
  const unfit = invocation.operands.map(storedFloat).find(isRefusal);
  if (unfit) return refuse(unfit.refusal);
  const request = args ? ({ mode: 'nearest-even', ...args } as unknown as RoundFloat) : await ask(invocation);
  return request ? invocation.apply((operand) => roundFloat(operand, request)) : CANCELLED;
}
