import type { FloatInspection, UntypedFloatInspection } from '../core/features/inspector/view-model';
import { bitGrid } from './bit-grid';
import { button, element, facts, section } from './dom';
import type { View } from './state';

type Finite = NonNullable<FloatInspection['finite']>;

function numberLine({ text }: FloatInspection, { below, above, written }: Finite): HTMLElement {
  const mark = (className: string, position: number, label = ''): HTMLElement => {
    const node = element('span', { class: className }, label);
    node.style.left = `${50 + position * 44}%`;
    return node;
  };
  const where =
    written &&
    (written.error === '0'
      ? 'The written value is stored exactly.'
      : `The written value is ${Math.round(Math.abs(written.position) * 100)}% of the way to the float ${written.error.startsWith('+') ? 'below' : 'above'}.`);
  const ticks = [
    mark('tick', -1),
    mark('tick stored', 0),
    mark('tick', 1),
    mark('caption', -1, 'below'),
    mark('caption', 0, 'stored'),
    mark('caption', 1, 'above'),
  ];
  return element(
    'div',
    {},
    element(
      'div',
      { class: 'line', role: 'img', 'aria-label': `${text} lies between ${below} and ${above}. ${where ?? ''}` },
      ...ticks,
      written && mark('written', written.position, 'written\n▼'),
    ),
    where && element('p', { class: 'hint' }, where),
  );
}

function roundingTable({ roundings }: Finite): HTMLElement {
  const head = element(
    'tr',
    {},
    ...['Mode', 'To f32', 'To integer'].map((title) => element('th', { scope: 'col' }, title)),
  );
  const rows = roundings.map(({ mode, single, integer }) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, mode.replace('-', ' ')),
      element('td', {}, single),
      element('td', {}, integer),
    ),
  );
  return element('table', {}, element('thead', {}, head), element('tbody', {}, ...rows));
}

export function widthsView({ widths }: UntypedFloatInspection): HTMLElement[] {
  return widths.map(([head, ...rest]) =>
    section(
      head?.label ?? '',
      facts(['value', head?.text], ...rest.map(({ label, text }): [string, string] => [label, text])),
    ),
  );
}

export function floatView(view: View, inspection: FloatInspection): HTMLElement[] {
  const { bits, exponentBits, fields, finite, readOnly, hex } = inspection;
  const isEditable = readOnly === undefined;
  const fieldOf = (position: number): string => {
    const signAt = bits.length - 1;
    if (position === signAt) return 'sign';
    return position >= signAt - exponentBits ? 'exponent' : 'fraction';
  };
  const legend = Object.entries(fields).flatMap(([name, text]) => [
    element('dt', {}, element('span', { class: `swatch ${name}` }), name),
    element('dd', {}, text),
  ]);
  const top = [bitGrid(view, { bits, isEditable, fieldOf }), element('dl', { class: 'fields' }, ...legend)];
  const value = section(
    'Value',
    facts(finite && ['Exact', finite.exact], finite?.written && ['Error', finite.written.error], ['Bits', hex]),
  );
  if (!finite) return [...top, value];
  const step = (direction: 'up' | 'down'): HTMLElement =>
    button(`step-${direction}`, `Step ${direction}`, () => view.edit({ kind: 'step', direction }));
  return [
    ...top,
    value,
    section(
      'Neighbours',
      numberLine(inspection, finite),
      facts(['Below', finite.below], ['Above', finite.above]),
      isEditable && element('div', { class: 'controls' }, step('down'), step('up')),
    ),
    section('Rounding', roundingTable(finite)),
  ];
}
