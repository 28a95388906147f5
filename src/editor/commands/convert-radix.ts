import { convertRadix, integerOf, radixRefusal } from '../../core/features/edits/convert-radix';
import { isRefusal, type Planner } from '../../core/features/edits/plan';
import { RUST_RADIXES, rustRadix } from '../../core/numbers/radix';
import { untilRead } from '../../core/questions';
import { CANCELLED, type CommandResult, copy, refuse, succeed } from '../messages';
import type { Arguments, Invocation } from './invocation';
import { type Choice, livePick, previewRow, problemRow } from './live-pick';

function planner(radix: number): Planner {
  return (operand) => convertRadix(operand, radix);
}

function radixChoices(invocation: Invocation, typed: string): Choice<number>[] {
  const text = typed.trim().toLowerCase();
  const row = (radix: number): Choice<number> => {
    const name = rustRadix(radix)?.name;
    return previewRow(
      invocation,
      name ? `Convert to ${name}` : `Copy in radix ${radix}, which Rust cannot spell`,
      radix,
      planner(radix),
    );
  };
  const named = RUST_RADIXES.filter(({ name }) => name.startsWith(text) || text.startsWith(name));
  if (named.length > 0) return named.map(({ radix }) => row(radix));
  const refusal = radixRefusal(/^\d+$/.test(text) ? Number(text) : typed);
  return [refusal ? problemRow(refusal.refusal) : row(Number(text))];
}

export async function convertRadixCommand(invocation: Invocation, args: Arguments | undefined): Promise<CommandResult> {
  const unfit = invocation.operands.map(integerOf).find((value) => typeof value !== 'bigint');
  if (unfit) return refuse(unfit.refusal);
  const radix = args
    ? (args.radix as number)
    : await livePick({
        title: 'Convert Radix',
        placeholder: 'Pick a radix, or type one from 2 to 36',
        choices: (typed) => radixChoices(invocation, typed),
      });
  if (!args && radix === undefined) return CANCELLED;
  if (rustRadix(radix as number)) return invocation.apply(planner(radix as number));
  const planned = await untilRead(() => invocation.plan(planner(radix as number)));
  if (isRefusal(planned)) return refuse(planned.refusal);
  const digits = planned.changes.map((change) => change.preview);
  await copy(digits.join('\n'));
  return succeed(
    `In radix ${radix as number}: ${digits.slice(0, 8).join(', ')}. Rust cannot spell this radix, so it was copied and the document is unchanged.`,
  );
}
