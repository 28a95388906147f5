/** The parts of a hover that settings can turn off. */
export const HOVER_ROWS = [
  'radixes',
  'binary',
  'setBits',
  'signedness',
  'meanings',
  'exact',
  'fields',
  'neighbours',
  'narrowing',
  'trace',
  'traps',
  'links',
] as const;

export type HoverRow = (typeof HOVER_ROWS)[number];
/** `true` shows a row always and `false` never. Otherwise it is shown where the place calls for it. */
export type RowChoice = Readonly<Partial<Record<HoverRow, boolean>>>;

/** A labelled fact. One without a `row` is always shown. */
export interface Cell {
  readonly row?: HoverRow;
  readonly label: string;
  readonly text: string;
  /** It may share a line with the cell before it. */
  readonly joins?: boolean;
}

const JOINED_WIDTH = 72;

/** Lays cells out for a fixed-width font, with their texts in one column. */
export function layOut(cells: readonly Cell[], choice: RowChoice): string[] {
  const shown = cells.filter((cell) => !cell.row || choice[cell.row] !== false);
  const labelWidth = Math.max(...shown.map((cell) => cell.label.length));
  const lines: string[] = [];
  let mayJoin = false;
  for (const { label, text, joins, row } of shown) {
    const joined = `${lines.at(-1) ?? ''}   ${label} ${text}`;
    if (joins && mayJoin && joined.length <= JOINED_WIDTH) lines[lines.length - 1] = joined;
    else lines.push(`${label.padEnd(labelWidth)}  ${text}`.trimEnd());
    mayJoin = row !== 'binary' || joins === true;
  }
  return lines;
}
