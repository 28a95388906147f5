import { countOnes, lowMask, setRuns } from '../../numbers/bits';
import { isCopy } from '../../numbers/known-bits';
import { showInRadix } from '../../numbers/radix';
import { shortened } from '../edits/plan';
import { type BitRun, type Strand, takenBy } from './runs';

// The pieces that sentences about bits are made of.

const MOST_LISTED = 6;

export function code(text: string, most?: number): string {
  return `\`${shortened(text, most).replaceAll('`', "'")}\``;
}

export function listed(parts: readonly string[], word = 'and'): string {
  const shown =
    parts.length > MOST_LISTED
      ? [...parts.slice(0, MOST_LISTED - 1), `${parts.length - MOST_LISTED + 1} others`]
      : parts;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${word} ${shown.at(-1) ?? ''}` : shown.join('');
}

/** `bit 3`, `bits 4–5`, `bits 0–3 and 8`, or with `or`: `bit 3 or 5`, `any of bits 4–7`. Many runs are given as a mask. */
export function bitList(mask: bigint, word = 'and'): string {
  const runs = setRuns(mask).map(([low, high]) => [...new Set([low, high])].join('–'));
  if (runs.length > MOST_LISTED) return `${word === 'or' ? 'any bit' : 'the bits'} of ${showInRadix(mask, 16)}`;
  const hasRange = runs.length < countOnes(mask);
  if (word === 'or' && hasRange) return `any of bits ${listed(runs)}`;
  return `${countOnes(mask) > 1 && word === 'and' ? 'bits' : 'bit'} ${listed(runs, word)}`;
}

export function bitsAre(mask: bigint): string {
  return `${bitList(mask)} ${countOnes(mask) > 1 ? 'are' : 'is'}`;
}

export function numberText(value: bigint): string {
  return value > 0xffffn ? showInRadix(value, 16) : String(value);
}

export function strandText(strand: Strand, length: number): string {
  const { input, step, isInverted, index } = strand;
  const taken = takenBy(strand, length);
  const source = taken === lowMask(input.width) ? code(input.name) : `${bitList(taken)} of ${code(input.name)}`;
  const text = isInverted ? `the inverse of ${source}` : source;
  if (length === 1 || step === 1) return text;
  if (step === -1) return `${text} in reverse`;
  return `copies of ${input.isSigned && index === input.width - 1 && !isInverted ? `the sign of ${code(input.name)}` : text}`;
}

export const GATE_NAMES = { '&': 'AND', '|': 'OR', '^': 'XOR' } as const;

export function runText({ first, strands, length }: BitRun): string {
  const texts = strands.map((strand) => strandText(strand, length));
  if (isCopy(first)) return texts.join('');
  if (texts.length === 0 || first.isInverted)
    return `a mix of ${first.inputs.length > 1 ? '' : 'bits of '}${listed(first.inputs.map(({ name }) => code(name)))}`;
  return texts.join(` ${GATE_NAMES[first.operator]} `);
}
