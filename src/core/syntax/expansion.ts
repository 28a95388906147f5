import { Writer } from './expansion-writer';
import { Lexer, type TokenKind } from './lexer';
import { contains, type Span } from './span';
import { IS_ADDED, IS_DOC, IS_MACROS_CRATE, IS_OWN, NUMBER_SHIFT, TokenRows } from './token-rows';
import { Group, type Leaf, type Mark, tokenTrees, type Tree } from './token-tree';

/** What a macro call stands for, written out as a text of its own, with a map back to the call. */
export class Expansion {
  readonly text: string;
  private readonly rows: TokenRows;
  private readonly numbered: readonly (Mark | string | undefined)[];
  private traced: TokenRows | undefined;

  /** `callText` is the text that the call stands in. */
  constructor(
    readonly call: Span,
    callText: string,
    trees: readonly Tree[],
    charge: (steps: number) => void,
    /** Which of the macro's rules matched. */
    readonly rule: number,
  ) {
    const writer = new Writer(callText, charge);
    writer.writeAll(trees);
    this.text = writer.texts.join('');
    this.rows = new TokenRows(writer.rows);
    this.numbered = [...writer.numbers.keys()];
  }

  private leaf(row: number): Leaf {
    const { rows } = this;
    const start = rows.start(row);
    const end = rows.end(row);
    return {
      kind: rows.kind(row) as TokenKind,
      text: this.text.slice(start, end),
      start,
      end,
      mark: this.numbered[rows.facts(row) >> NUMBER_SHIFT] as Mark | undefined,
      isDoc: rows.has(row, IS_DOC) || undefined,
      isMacrosCrate: rows.has(row, IS_MACROS_CRATE) || undefined,
      isOwn: undefined,
    };
  }

  /** Whether an offset is in text that was copied from the call. That has no marks or fragments. */
  isPlainAt(offset: number): boolean {
    return this.rows.kind(this.rows.firstEndingAfter(offset)) === 'plain';
  }

  /** The group that opens at an offset outside plain text. Unlike the text, it keeps its fragments and marks. */
  groupAt(offset: number): Group | undefined {
    const { rows } = this;
    const first = rows.firstEndingAfter(offset);
    if (rows.start(first) !== offset || rows.kind(first) !== 'open' || rows.has(first, IS_ADDED)) return undefined;
    const plain = (row: number): Tree[] => tokenTrees(this.text, { start: rows.start(row), end: rows.end(row) }) ?? [];
    const outers: { readonly opener: number; readonly siblings: Tree[] }[] = [];
    let trees: Tree[] = [];
    for (let row = first; row === first || outers.length > 0; row++) {
      const kind = rows.kind(row);
      if (rows.has(row, IS_ADDED) && !kind.startsWith('fragment')) continue;
      if (
        kind === 'open' &&
        rows.kind(row + 1) === 'plain' &&
        rows.kind(row + 2) === 'close' &&
        !rows.has(row + 2, IS_ADDED)
      ) {
        const inner = row + 1;
        const inside = { start: rows.start(inner), end: rows.end(inner) };
        trees.push(new Group(this.leaf(row), () => plain(inner), this.leaf((row += 2)), inside));
        if (outers.length === 0) break;
      } else if (kind === 'open' || kind === 'fragment') {
        outers.push({ opener: row, siblings: trees });
        trees = [];
      } else if (kind === 'close' || kind === 'fragmentEnd') {
        const { opener, siblings } = outers.pop() as (typeof outers)[number];
        const specifier = this.numbered[rows.facts(row) >> NUMBER_SHIFT] as string;
        siblings.push(
          kind === 'close'
            ? new Group(this.leaf(opener), trees, this.leaf(row))
            : { kind: 'fragment', text: '', specifier, trees },
        );
        trees = siblings;
      } else if (kind === 'plain') for (const tree of plain(row)) trees.push(tree);
      else trees.push(this.leaf(row));
    }
    return trees[0] as Group;
  }

  /** Who wrote the token at an offset. */
  originAt(offset: number): Pick<Leaf, 'mark' | 'isMacrosCrate'> | undefined {
    return offset < this.text.length ? this.leaf(this.rows.firstEndingAfter(offset)) : undefined;
  }

  markAt(offset: number): Mark | undefined {
    return this.originAt(offset)?.mark;
  }

  /** A row for each token that came from the call or the definition. Only a cursor or an edit needs these. */
  private get tokens(): TokenRows {
    if (this.traced) return this.traced;
    const { rows } = this;
    const cells: number[] = [];
    for (let row = 0; row < rows.count; row++) {
      const [start, end, source, facts] = [rows.start(row), rows.end(row), rows.sourceStart(row), rows.facts(row)];
      if (rows.kind(row) === 'plain')
        for (const token = new Lexer(this.text, start, end); token.nextCode() !== 'end';)
          cells.push(token.start, token.end, token.start - start + source, token.end - start + source, facts);
      else if (!rows.has(row, IS_ADDED)) cells.push(start, end, source, rows.sourceEnd(row), facts);
    }
    return (this.traced = new TokenRows(cells));
  }

  private passedIn({ start, end }: Span): number[] {
    const { tokens } = this;
    const found: number[] = [];
    for (let row = tokens.firstEndingAfter(start); tokens.end(row) <= end; row++) found.push(row);
    return found;
  }

  /** Where in the document a span was written, if it is one unbroken stretch of the call's arguments. */
  writtenAt(span: Span): Span | undefined {
    const { tokens } = this;
    const passed = this.passedIn(span);
    const [first, last] = [passed[0], passed.at(-1)];
    const isBreak = (row: number): boolean =>
      tokens.has(row, IS_OWN) || (row !== first && tokens.sourceStart(row) < tokens.sourceEnd(row - 1));
    if (first === undefined || last === undefined || passed.some(isBreak)) return undefined;
    const written = { start: tokens.sourceStart(first), end: tokens.sourceEnd(last) };
    return this.call.expansion ? (this.call.expansion as Expansion).writtenAt(written) : written;
  }

  /** Each place where these tokens of the call's arguments, or with `areOwn` of the definition, land together. */
  placesOf(written: readonly Span[], areOwn = false): Span[] {
    const { tokens } = this;
    const places: Span[] = [];
    for (let first = 0; first < tokens.count; first++) {
      if (tokens.sourceStart(first) !== written[0]?.start) continue;
      if (
        written.every(
          ({ start }, at) => tokens.sourceStart(first + at) === start && tokens.has(first + at, IS_OWN) === areOwn,
        )
      )
        places.push({ start: tokens.start(first), end: tokens.end(first + written.length - 1), expansion: this });
    }
    return places;
  }

  /** How often each of these tokens, which are in order, lands anywhere. */
  copiesOf(written: readonly Span[], areOwn: boolean): number[] {
    const { tokens } = this;
    const counts = new Map(written.map(({ start }) => [start, 0]));
    const [low = 0, high = 0] = [written[0]?.start, written.at(-1)?.start];
    for (let row = 0; row < tokens.count; row++) {
      const start = tokens.sourceStart(row);
      const count = start >= low && start <= high ? counts.get(start) : undefined;
      if (count !== undefined && tokens.has(row, IS_OWN) === areOwn) counts.set(start, count + 1);
    }
    return [...counts.values()];
  }

  tokensIn(span: Span): Span[] {
    const { tokens } = this;
    return this.passedIn(span)
      .map((row) => ({ start: tokens.start(row), end: tokens.end(row), expansion: this }))
      .filter((token) => contains(span, token));
  }
}
