import { element } from './dom';
import { labelOf, selectedRun, type View } from './state';

export interface GridOptions {
  readonly bits: string;
  readonly isEditable: boolean;
  /** The flag of each bit, lowest first. */
  readonly labels?: readonly string[];
  /** The float field that a bit is in. A grid that has fields has no selection. */
  readonly fieldOf?: (position: number) => string;
}

/** Lays out one cell for each bit, highest first, in nibbles and bytes that wrap to the view's width. */
export function byteGroups(width: number, cell: (position: number) => HTMLElement): HTMLElement[] {
  const run = (top: number, count: number, step: number): number[] =>
    Array.from({ length: count }, (_, index) => top - index * step);
  const nibble = (top: number): HTMLElement => element('div', { class: 'nibble' }, ...run(top, 4, 1).map(cell));
  return run(width - 1, width / 8, 8).map((top) => element('div', { class: 'byte' }, nibble(top), nibble(top - 4)));
}

function bitsPerRow(grid: HTMLElement): number {
  const bytes = [...grid.querySelectorAll<HTMLElement>('.byte')];
  return 8 * bytes.filter((byte) => byte.offsetTop === bytes[0]?.offsetTop).length;
}

function onKey(view: View, { bits, isEditable, fieldOf }: GridOptions, event: KeyboardEvent): void {
  const row = bitsPerRow(event.currentTarget as HTMLElement);
  const { cursor } = view;
  const moves: Record<string, number> = {
    ArrowLeft: cursor + 1,
    ArrowRight: cursor - 1,
    ArrowUp: cursor + row,
    ArrowDown: cursor - row,
    Home: bits.length - 1,
    End: 0,
  };
  const next = moves[event.key];
  const canShift = isEditable && !fieldOf;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (next !== undefined) {
    view.anchor = event.shiftKey && !fieldOf ? (view.anchor ?? cursor) : undefined;
    view.cursor = next >= 0 && next < bits.length ? next : cursor;
  } else if (event.key === 'Escape') view.anchor = undefined;
  else if (canShift && (event.key === '0' || event.key === '1'))
    view.edit({ kind: 'insert', index: cursor, bit: event.key === '1' ? 1 : 0 });
  else if (canShift && (event.key === 'Delete' || event.key === 'Backspace'))
    view.edit({ kind: 'remove', index: cursor });
  else return;
  event.preventDefault();
  view.redraw(`bit-${view.cursor}`);
}

/** Where the mouse went down. It outlives a redraw, which a drag causes at every bit. */
let dragStart: number | undefined;

export function bitGrid(view: View, options: GridOptions): HTMLElement {
  const { bits, isEditable, fieldOf, labels = [] } = options;
  const width = bits.length;
  const [low, high] = selectedRun(view) ?? [-1, -1];
  const select = (anchor: number | undefined, position: number): void => {
    view.anchor = fieldOf ? undefined : anchor;
    view.cursor = position;
    view.redraw(`bit-${position}`);
  };
  const cell = (position: number): HTMLElement => {
    const digit = bits.charAt(width - 1 - position);
    const label = labelOf(view, position, width);
    const isSelected = position >= low && position <= high;
    const [field, flag] = [fieldOf?.(position), labels[position]];
    const onclick = (event: MouseEvent): void => {
      if (event.shiftKey) return select(view.anchor ?? view.cursor, position);
      if (isEditable) view.edit({ kind: 'toggle', index: position });
      select(isEditable ? undefined : position, position);
    };
    const onmouseenter = (event: MouseEvent): void => {
      const isDragging =
        event.buttons === 1 && dragStart !== undefined && (position !== dragStart || view.anchor !== undefined);
      if (isDragging && (view.cursor !== position || view.anchor !== dragStart)) select(dragStart, position);
    };
    const attributes = {
      id: `bit-${position}`,
      type: 'button',
      role: 'checkbox',
      class: ['bit', digit === '1' && 'one', isSelected && 'selected', position === view.cursor && 'cursor', field]
        .filter(Boolean)
        .join(' '),
      tabindex: position === view.cursor ? 0 : -1,
      title: [`Bit ${label}`, flag].filter(Boolean).join(', '),
      'aria-checked': digit === '1',
      'aria-readonly': !isEditable,
      'aria-label': [`Bit ${label}`, field, flag, isSelected && 'selected'].filter(Boolean).join(', '),
      onclick,
      onmouseenter,
      onmousedown: (): unknown => (dragStart = position),
    };
    // Three-digit indices do not fit over every bit, so only each nibble's first one is labelled then.
    const index = width <= 64 || position % 4 === 3 ? String(label) : '';
    return element(
      'div',
      { class: 'cell' },
      element('span', { class: 'index', 'aria-hidden': true }, index),
      element('button', attributes, digit),
      flag && element('span', { class: digit === '1' ? 'flag one' : 'flag', 'aria-hidden': true }, flag),
    );
  };
  const help = fieldOf
    ? 'Arrow keys move, and Space toggles.'
    : 'Arrow keys move, Shift and arrow keys select, Space toggles, 0 and 1 insert, Delete removes.';
  const attributes = {
    class: `grid wide-${Math.min(width, 32)}`,
    role: 'group',
    'aria-label': `${view.hasWidth ? '' : 'The lowest '}${width} bits. ${help}`,
    onkeydown: (event: KeyboardEvent): void => onKey(view, options, event),
  };
  return element('div', attributes, ...byteGroups(width, cell));
}
