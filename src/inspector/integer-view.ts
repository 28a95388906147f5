import { bitField } from '../core/features/inspector/bit-field';
import type { InspectorEdit, IntegerInspection } from '../core/features/inspector/view-model';
import { bytesOf } from '../core/numbers/integer';
import { forReading, isRadix, showInRadix } from '../core/numbers/radix';
import { bitGrid } from './bit-grid';
import { button, element, facts, section } from './dom';
import { operandStack } from './operand-stack';
import { labelOf, selectedRun, type View } from './state';

function positionControls(view: View, width: number): HTMLElement {
  const typedBit = (): number | undefined => {
    const label = (document.getElementById('position') as HTMLInputElement).valueAsNumber;
    return Number.isInteger(label) && label >= 0 && label < width ? labelOf(view, label, width) : undefined;
  };
  const refuse = (): void => view.refuse(`Type a bit from 0 to ${width - 1}.`);
  const onchange = (): void => {
    const position = typedBit();
    if (position === undefined) return refuse();
    [view.cursor, view.anchor] = [position, undefined];
    view.refuse('');
    view.redraw();
  };
  const editing = (edit: (index: number) => InspectorEdit) => (): void => {
    const index = typedBit();
    return index === undefined ? refuse() : view.edit(edit(index));
  };
  const input = element('input', {
    id: 'position',
    type: 'number',
    min: 0,
    max: width - 1,
    value: labelOf(view, view.cursor, width),
    oninput: onchange,
  });
  return element(
    'div',
    { class: 'controls' },
    element('label', {}, 'At bit ', input),
    element(
      'span',
      { class: 'controls together' },
      button(
        'insert-0',
        'Insert 0',
        editing((index) => ({ kind: 'insert', index, bit: 0 })),
      ),
      button(
        'insert-1',
        'Insert 1',
        editing((index) => ({ kind: 'insert', index, bit: 1 })),
      ),
      button(
        'remove',
        'Remove',
        editing((index) => ({ kind: 'remove', index })),
      ),
    ),
  );
}

function fieldSection(view: View, inspection: IntegerInspection): HTMLElement {
  const run = selectedRun(view);
  if (!run) return element('p', { class: 'hint' }, 'Drag over bits, or use Shift, to select a field.');
  const { value, mask, rust } = bitField(inspection, ...run);
  const [first, last] = run.map((position) => labelOf(view, position, inspection.bits.length)).sort((a, b) => a - b);
  return section(
    first === last ? `Bit ${first ?? 0}` : `Bits ${first ?? 0} to ${last ?? 0}`,
    element(
      'div',
      { id: 'field' },
      facts(['Value', `${value} (${showInRadix(value, 16)})`], ['Mask', mask], ['Rust', rust]),
    ),
    element(
      'div',
      { class: 'controls' },
      button('copy-rust', 'Copy Rust', () => view.copy(rust)),
      button('copy-mask', 'Copy mask', () => view.copy(mask)),
    ),
  );
}

function radixField(view: View, { text, readOnly }: IntegerInspection): HTMLElement {
  const { preferences } = view;
  const onRadix = (event: Event): void => {
    const radix = (event.target as HTMLInputElement).valueAsNumber;
    if (!isRadix(radix)) return;
    preferences.radix = radix;
    view.redraw();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter')
      view.edit({ kind: 'set', digits: (event.target as HTMLInputElement).value, radix: preferences.radix });
  };
  const digits = {
    id: 'digits',
    type: 'text',
    spellcheck: 'false',
    readonly: readOnly !== undefined,
    value: BigInt(text).toString(preferences.radix),
    onkeydown: onKey,
  };
  return element(
    'div',
    { class: 'controls' },
    element(
      'label',
      {},
      'Radix ',
      element('input', { id: 'radix', type: 'number', min: 2, max: 36, value: preferences.radix, oninput: onRadix }),
    ),
    element('input', {
      ...digits,
      'aria-label': `The value in radix ${preferences.radix}.${readOnly ? '' : ' Press Enter to write it.'}`,
    }),
  );
}

export function integerView(view: View, inspection: IntegerInspection): HTMLElement[] {
  const { bits, text, readOnly, operands } = inspection;
  const pattern = BigInt(view.hasWidth ? `0b${bits}` : text);
  const bytes = bytesOf(pattern, bits.length).map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  const isEditable = readOnly === undefined;
  const order = view.hasWidth && bytes.length > 1;
  const grid = (): HTMLElement[] => [
    bitGrid(view, { bits, isEditable, labels: inspection.flags?.labels }),
    ...(isEditable ? [positionControls(view, bits.length)] : []),
    fieldSection(view, inspection),
  ];
  return [
    ...(bits ? grid() : []),
    ...(operands.length > 0 ? [operandStack(view, inspection)] : []),
    section(
      'Value',
      facts(
        ['Decimal', forReading(BigInt(text))],
        ['Hex', showInRadix(pattern, 16)],
        order && ['Bytes LE', bytes.join(' ')],
        order && ['Bytes BE', bytes.toReversed().join(' ')],
      ),
      radixField(view, inspection),
    ),
  ];
}
