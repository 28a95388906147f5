import type { IntegerInspection } from '../core/features/inspector/view-model';
import { byteGroups } from './bit-grid';
import { element, section } from './dom';
import { labelOf, type View } from './state';

/** Operands and result, bit under bit. A result bit that differs from the first operand's is marked. */
function changeSummary(changed: number[]): string {
  if (changed.length === 0) return 'No bit changed.';
  if (changed.length > 16) return `${changed.length} bits changed.`;
  return `Changed: ${changed.sort((a, b) => a - b).join(', ')}.`;
}

export function operandStack(view: View, { operands, bits }: IntegerInspection): HTMLElement {
  const width = bits.length;
  const digitAt = (digits: string, position: number): string => digits.charAt(width - 1 - position);
  const isChanged = (position: number): boolean =>
    digitAt(operands[0]?.bits ?? bits, position) !== digitAt(bits, position);
  const digit = (digits: string, position: number, extra: string): HTMLElement =>
    element(
      'span',
      { class: `digit ${digitAt(digits, position) === '1' ? 'one' : ''} ${extra}` },
      digitAt(digits, position),
    );
  const column = (position: number): HTMLElement =>
    element(
      'div',
      { class: 'cell' },
      element('span', { class: 'index' }, position % 4 === 3 ? String(labelOf(view, position, width)) : ''),
      ...operands.map((row) => digit(row.bits, position, '')),
      digit(bits, position, isChanged(position) ? 'result changed' : 'result'),
    );
  const changed = Array.from({ length: width }, (_, position) => position)
    .filter(isChanged)
    .map((position) => labelOf(view, position, width));
  const legend = [...operands.map(({ operator, source }) => [operator, source] as const), ['=', 'result'] as const];
  const spoken = `${operands.map((row) => `${row.operator} ${row.source}: ${row.bits}`).join('. ')}. Result: ${bits}.`;
  return section(
    'Operands',
    element(
      'dl',
      { class: 'legend' },
      ...legend.flatMap(([operator, source]) => [element('dt', {}, operator), element('dd', {}, source)]),
    ),
    element(
      'div',
      { class: `grid stack wide-${Math.min(width, 32)}`, role: 'img', 'aria-label': spoken },
      ...byteGroups(width, column),
    ),
    element('p', { id: 'changed', class: 'hint' }, changeSummary(changed)),
  );
}
