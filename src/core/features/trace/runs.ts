import { lowMask } from '../../numbers/bits';
import { type Bits, type Copy, type Gate, inputsOf, isCopy } from '../../numbers/known-bits';

/** Bits of an input that lie side by side in a result. `step` is 1, -1 if they are reversed, or 0 if one is repeated. */
export interface Strand extends Copy {
  readonly step: number;
}

/** Neighbouring bits of a result that come about in one way. */
export interface BitRun {
  readonly low: number;
  readonly length: number;
  /** The lowest of them. */
  readonly first: Copy | Gate;
  /** One for a copy, two where two bits meet, and none where more do. */
  readonly strands: readonly Strand[];
}

function copiesIn(bit: Copy | Gate): Copy[] {
  if (isCopy(bit)) return [bit];
  return isCopy(bit.left) && isCopy(bit.right) ? [bit.left, bit.right] : [];
}

function grown(run: BitRun, bit: Copy | Gate): BitRun | undefined {
  const { first, length } = run;
  const copies = copiesIn(bit);
  const [before, now] = [inputsOf([first]), inputsOf([bit])];
  const isAlike =
    copies.length === run.strands.length &&
    before.length === now.length &&
    before.every((input) => now.includes(input)) &&
    (copies.length === 0 ||
      (first.isInverted === bit.isInverted && (first as Gate).operator === (bit as Gate).operator));
  const strands = run.strands.flatMap((strand, at) => {
    const { input, index, isInverted } = copies[at] ?? strand;
    const step = (index - strand.index) / length;
    const goesOn = length === 1 ? Math.abs(step) <= 1 : step === strand.step;
    return goesOn && input === strand.input && isInverted === strand.isInverted ? { ...strand, step } : [];
  });
  return isAlike && strands.length === copies.length ? { ...run, length: length + 1, strands } : undefined;
}

/** The bits that are not constant, lowest first. */
export function runsOf(bits: Bits): BitRun[] {
  const runs: BitRun[] = [];
  bits.forEach((bit, low) => {
    if (typeof bit === 'number') return;
    const last = runs.at(-1);
    const longer = last && last.low + last.length === low && grown(last, bit);
    if (longer) runs[runs.length - 1] = longer;
    else runs.push({ low, length: 1, first: bit, strands: copiesIn(bit).map((copy) => ({ ...copy, step: 1 })) });
  });
  return runs;
}

export function maskOf({ low, length }: Pick<BitRun, 'low' | 'length'>): bigint {
  return lowMask(length) << BigInt(low);
}

/** The bits of its input that a strand takes. */
export function takenBy({ index, step }: Strand, length: number): bigint {
  return maskOf({ low: Math.min(index, index + step * (length - 1)), length: step === 0 ? 1 : length });
}
