/** Besides those of tokens, the kinds of a stretch of plain text, and of the two rows that a fragment stands between. */
export const KINDS = 'word number tupleIndex char string lifetime open close punct plain fragment fragmentEnd'.split(
  ' ',
);

/** The facts of a row are its kind, these flags, and above them the number of its mark or specifier. */
export const [IS_DOC, IS_MACROS_CRATE, IS_OWN, IS_ADDED, NUMBER_SHIFT] = [16, 32, 64, 128, 8];
const KIND_MASK = 15;
const WIDTH = 5;

/** The tokens of an expansion, as five numbers each, since a crate's expansions have millions. */
export class TokenRows {
  private readonly cells: Uint16Array | Int32Array;

  constructor(cells: readonly number[]) {
    this.cells = cells.some((cell) => cell > 0xffff) ? new Int32Array(cells) : new Uint16Array(cells);
  }

  get count(): number {
    return this.cells.length / WIDTH;
  }

  start(row: number): number {
    return this.cells[row * WIDTH] as number;
  }

  end(row: number): number {
    return this.cells[row * WIDTH + 1] as number;
  }

  sourceStart(row: number): number {
    return this.cells[row * WIDTH + 2] as number;
  }

  sourceEnd(row: number): number {
    return this.cells[row * WIDTH + 3] as number;
  }

  facts(row: number): number {
    return this.cells[row * WIDTH + 4] as number;
  }

  kind(row: number): string {
    return KINDS[this.facts(row) & KIND_MASK] as string;
  }

  has(row: number, flag: number): boolean {
    return (this.facts(row) & flag) !== 0;
  }

  firstEndingAfter(offset: number): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.end(middle) > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
