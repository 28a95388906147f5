import { type Bit, type Bits, type Input, inputsOf, isCopy, isGate } from '../../numbers/known-bits';
import { shortened } from '../edits/plan';
import type { Target } from '../selection/target';
import { type BitRun, maskOf, runsOf } from '../trace/runs';
import { storyOf } from '../trace/story';
import { bitList, strandText } from '../trace/wording';
import type { Ribbon, TraceInspection, Wire } from './view-model';

// A trace as plain data, and what it gives for sample inputs.

const MOST_INPUTS = 16;

/** A bit that several others are made of has one wire, so a long chain of `let`s stays small. */
function wiringOf(bits: Bits, inputs: readonly Input[]): Pick<TraceInspection, 'wires' | 'result'> {
  const wires: Wire[] = [];
  const known = new Map<Bit, number>();
  const wireOf = (bit: Bit): Wire => {
    if (typeof bit === 'number') return bit;
    const { isInverted } = bit;
    return isCopy(bit)
      ? { input: inputs.indexOf(bit.input), index: bit.index, isInverted }
      : { operator: bit.operator, left: numberOf(bit.left), right: numberOf(bit.right), isInverted };
  };
  const numberOf = (bit: Bit): number => {
    if (!known.has(bit)) known.set(bit, wires.push(wireOf(bit)) - 1);
    return known.get(bit) as number;
  };
  return { result: bits.map(numberOf), wires };
}

export function traceInspection(given: Target): TraceInspection | undefined {
  const { target, trace, sentences, warnings, caveats } = storyOf(given);
  const inputs = trace ? inputsOf(trace.bits) : [];
  const isWorthDrawing = sentences.length + warnings.length > 0 || (trace?.hasBitOperation && trace.bits.some(isGate));
  if (!trace || !isWorthDrawing || inputs.length > MOST_INPUTS || inputs.some(({ kind }) => kind === 'hidden'))
    return undefined;
  const ribbonsOf = ({ low, length, strands }: BitRun): Ribbon[] =>
    strands.map((strand) => ({
      input: inputs.indexOf(strand.input),
      from: strand.index,
      step: strand.step,
      to: low,
      length,
      title: `${strandText(strand, length)} to ${bitList(maskOf({ low, length }))}`.replaceAll('`', ''),
    }));
  return {
    kind: 'trace',
    source: shortened(target.analysis.file.slice(target), 80),
    type: trace.type,
    text: '',
    bits: '',
    notes: [...warnings.map((warning) => `⚠ ${warning}`), ...sentences, ...caveats],
    inputs: inputs.map(({ name, width, isSigned }) => ({ name, width, isSigned })),
    ...wiringOf(trace.bits, inputs),
    isSigned: trace.isSigned,
    ribbons: runsOf(trace.bits).flatMap(ribbonsOf),
  };
}
