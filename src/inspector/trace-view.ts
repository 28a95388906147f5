import { readSample, sampledBits } from '../core/features/inspector/samples';
import type { TraceInspection, Wire } from '../core/features/inspector/view-model';
import { knownValue } from '../core/numbers/known-bits';
import { forReading, showInRadix } from '../core/numbers/radix';
import { element, section } from './dom';
import type { View } from './state';

// The inputs of a traced expression above its result, with a ribbon for each run of bits that moves.

const TINTS = 6;
/** In pixels, as in the style sheet. */
const ROW = { caption: 30, cells: 18, gap: 12, lastGap: 44 };
const ROW_HEIGHT = ROW.caption + ROW.cells + ROW.gap;
/** What has been typed for each input, by its name. It stays while the cursor moves between expressions. */
const typedSamples = new Map<string, string>();

interface Cell {
  readonly digit: string;
  readonly style: string;
}

function tint(input: number): string {
  return `tint-${input % TINTS}`;
}

/** One value. `scale` is the width of the widest, and `marks` are the bits to number if there is room. */
function row(name: string, cells: readonly Cell[], scale: number, marks: readonly number[]): HTMLElement {
  const shown: number[] = [];
  for (const mark of [...marks, 0, cells.length - 1])
    if (shown.every((other) => Math.abs(other - mark) >= scale / 16)) shown.push(mark);
  const strip = cells.map(({ digit, style }, position) =>
    element(
      'span',
      { class: `slot ${style}`, title: `Bit ${position}` },
      shown.includes(position) && element('span', { class: 'index' }, String(position)),
      element('span', { class: 'glyph' }, digit),
    ),
  );
  const node = element('div', { class: 'strip' }, ...strip.reverse());
  node.style.width = `${(100 * cells.length) / scale}%`;
  return element('div', { class: 'lane' }, element('span', { class: 'name' }, name), node);
}

function ribbonLayer({ inputs, ribbons }: TraceInspection, scale: number): SVGElement {
  const shape = (tag: string, attributes: Record<string, string>, ...children: (Node | string)[]): SVGElement => {
    const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  };
  const bottom = inputs.length * ROW_HEIGHT + ROW.lastGap;
  const paths = ribbons.map(({ input, from, step, to, length, title }) => {
    const top = input * ROW_HEIGHT + ROW.caption + ROW.cells;
    // It falls straight past the inputs below its own, and moves sideways under the last.
    const bend = inputs.length * ROW_HEIGHT - ROW.gap;
    const middle = (bend + bottom) / 2;
    const [lowEnd, highEnd] = step < 0 ? [from + 1, from + 1 - length] : [from, from + (step ? length : 1)];
    const [a, b, c, d] = [lowEnd, to, to + length, highEnd].map((position) => scale - position);
    const outline = `M${a},${top} V${bend} C${a},${middle} ${b},${middle} ${b},${bottom} H${c} C${c},${middle} ${d},${middle} ${d},${bend} V${top} Z`;
    return shape('path', { d: outline, class: tint(input) }, shape('title', {}, title));
  });
  const layer = shape('svg', { viewBox: `0 0 ${scale} ${bottom}`, preserveAspectRatio: 'none' }, ...paths);
  layer.style.height = `${bottom}px`;
  return layer;
}

function drawing(inspection: TraceInspection, samples: readonly (bigint | undefined)[]): HTMLElement {
  const { inputs, wires, result, ribbons, notes } = inspection;
  const scale = Math.max(8, result.length, ...inputs.map(({ width }) => width));
  const used = new Set(
    wires.flatMap((wire) => (typeof wire === 'object' && 'input' in wire ? `${wire.input} ${wire.index}` : [])),
  );
  const lanes = inputs.map(({ name, width }, input) => {
    const sample = samples[input];
    const cells = Array.from({ length: width }, (_, index) => ({
      digit: sample === undefined ? '' : String((sample >> BigInt(index)) & 1n),
      style: used.has(`${input} ${index}`) ? `filled ${tint(input)}` : '',
    }));
    const ends = ribbons.flatMap((ribbon) =>
      ribbon.input === input ? [ribbon.from, ribbon.from + ribbon.step * (ribbon.length - 1)] : [],
    );
    return row(name, cells, scale, ends);
  });
  const digits = sampledBits(inspection, samples);
  const cells = result.map((number, position): Cell => {
    const wire = wires[number] as Wire;
    const digit = digits[position]?.toString();
    if (typeof wire === 'number') return { digit: String(wire), style: wire ? 'filled constant' : '' };
    if ('operator' in wire) return { digit: digit ?? '?', style: 'mixed' };
    return { digit: digit ?? (wire.isInverted ? '!' : ''), style: `filled ${tint(wire.input)}` };
  });
  const last = row(
    'result',
    cells,
    scale,
    ribbons.flatMap(({ to, length }) => [to, to + length - 1]),
  );
  last.classList.add('last');
  const attributes = {
    id: 'wiring',
    class: `scale-${scale}`,
    role: 'img',
    'aria-label': notes.join(' ').replaceAll('`', ''),
  };
  return element('div', attributes, ribbonLayer(inspection, scale), ...lanes, last);
}

function outcome(inspection: TraceInspection, samples: readonly (bigint | undefined)[]): string {
  const bits = sampledBits(inspection, samples);
  const pattern = bits.every((bit) => bit !== undefined) ? knownValue(bits) : undefined;
  if (pattern === undefined) return 'Type a value for each input.';
  if (inspection.type === 'bool') return String(pattern === 1n);
  return `${forReading(inspection.isSigned ? BigInt.asIntN(bits.length, pattern) : pattern)} (${showInRadix(pattern, 16)})`;
}

export function traceView(view: View, inspection: TraceInspection): HTMLElement[] {
  const { inputs } = inspection;
  // Two calls may have one name.
  const keys = inputs.map(
    ({ name }, index) => `${name} ${inputs.slice(0, index).filter((other) => other.name === name).length}`,
  );
  const typed = keys.map((key) => typedSamples.get(key) ?? '');
  const read = inputs.map((input, index) => (typed[index]?.trim() ? readSample(typed[index], input) : undefined));
  const samples = read.map((each) => (typeof each === 'bigint' ? each : undefined));
  const fields = inputs.flatMap(({ name }, index) => {
    const oninput = (event: Event): void => {
      typedSamples.set(keys[index] as string, (event.target as HTMLInputElement).value);
      view.redraw();
    };
    const id = `sample-${index}`;
    const problem = read[index];
    return [
      element('dt', {}, element('span', { class: `swatch ${tint(index)}` }), element('label', { for: id }, name)),
      element(
        'dd',
        {},
        element('input', { id, type: 'text', class: 'sample', spellcheck: 'false', value: typed[index], oninput }),
        typeof problem === 'string' && element('p', { class: 'hint' }, problem),
      ),
    ];
  });
  const result = [element('dt', {}, 'result'), element('dd', { id: 'sampled' }, outcome(inspection, samples))];
  return [
    drawing(inspection, samples),
    ...(inputs.length > 0 ? [section('Try a value', element('dl', { class: 'samples' }, ...fields, ...result))] : []),
  ];
}
