import { convertRadix, integerOf, radixRefusal } from '../../features/edits/convert-radix';
import { isRefusal, type Planner } from '../../features/edits/plan';
import { RUST_RADIXES, rustRadix } from '../../numbers/radix';
import type { Arguments, Reply, Row } from '../protocol';
import { again, type Invocation, numberCommand, prompt, refused } from './invocation';
import { problemRow } from './rows';

export function toRadix(radix: number): Planner {
  return (operand) => convertRadix(operand, radix);
}

function rows(invocation: Invocation, typed: string): Row[] {
  const text = typed.trim().toLowerCase();
  const row = (radix: number): Row => {
    const name = rustRadix(radix)?.name;
    const label = name ? `Convert to ${name}` : `Copy in radix ${radix}, which Rust cannot spell`;
    return invocation.row(label, toRadix(radix), again('convertRadix', { radix }));
  };
  const named = RUST_RADIXES.filter(({ name }) => name.startsWith(text) || text.startsWith(name));
  if (named.length > 0) return named.map(({ radix }) => row(radix));
  const refusal = radixRefusal(/^\d+$/.test(text) ? Number(text) : typed);
  return [refusal ? problemRow(refusal.refusal) : row(Number(text))];
}

function run(invocation: Invocation, args: Arguments | undefined): Reply {
  const unfit = invocation.operands.map(integerOf).find((value) => typeof value !== 'bigint');
  if (unfit) return refused(unfit);
  if (!args) return prompt('convertRadix', 'Convert Radix', 'Pick a radix, or type one from 2 to 36');
  const radix = args.radix as number;
  if (rustRadix(radix)) return invocation.apply(toRadix(radix));
  const planned = invocation.plan(toRadix(radix));
  if (isRefusal(planned)) return refused(planned);
  const digits = planned.changes.map((change) => change.preview);
  return {
    kind: 'copy',
    text: digits.join('\n'),
    message: `In radix ${radix}: ${digits.slice(0, 8).join(', ')}. Rust cannot spell this radix, so it was copied and the document is unchanged.`,
  };
}

export const convertRadixCommand = numberCommand('number', run, rows);
