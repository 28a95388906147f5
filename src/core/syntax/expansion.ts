import { Writer } from './expansion-writer';
import { codeTokens, type TokenKind } from './lexer';
import { contains, firstEndingAfter, type Span } from './span';
import { IS_ADDED, IS_DOC, IS_MACROS_CRATE, IS_OWN, NUMBER_SHIFT, TokenRows } from './token-rows';
import { Group, type Leaf, type Mark, tokenTrees, type Tree } from './token-tree';

/** What a macro call stands for, written out as a text of its own, with a map back to the call. */
export class Expansion {
  readonly text: string;
  private readonly rows: TokenRows;
  private readonly numbered: readonly (Mark | string | undefined)[];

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

  /** The rows in a span that came from the call or the definition. A plain one may reach beyond it. */
  private passedIn({ start, end }: Span): number[] {
    const { rows } = this;
    const passed: number[] = [];
    for (let row = rows.firstEndingAfter(start); rows.start(row) < end; row++)
      if (!rows.has(row, IS_ADDED) && (rows.end(row) <= end || rows.kind(row) === 'plain')) passed.push(row);
    return passed;
  }

  /** Where in the document a span was written, if it is one unbroken stretch of the call's arguments. */
  writtenAt(span: Span): Span | undefined {
    const { rows } = this;
    const passed = this.passedIn(span);
    const [first, last] = [passed[0], passed.at(-1)];
    const isBreak = (row: number, index: number): boolean =>
      rows.has(row, IS_OWN) || (index > 0 && rows.sourceStart(row) < rows.sourceEnd(passed[index - 1] as number));
    if (first === undefined || last === undefined || passed.some(isBreak)) return undefined;
    const written = {
      start: rows.sourceStart(first) + (rows.kind(first) === 'plain' ? Math.max(0, span.start - rows.start(first)) : 0),
      end: rows.sourceEnd(last) - Math.max(0, rows.end(last) - span.end),
    };
    return this.call.expansion ? (this.call.expansion as Expansion).writtenAt(written) : written;
  }

  /** Whether a row has a copy of a token. */
  private holds(row: number, token: Span, isOwn: boolean): boolean {
    const { rows } = this;
    const start = rows.sourceStart(row);
    if (start > token.start || rows.sourceEnd(row) <= token.start) return false;
    return (
      (start === token.start || rows.kind(row) === 'plain') &&
      !rows.has(row, IS_ADDED) &&
      rows.has(row, IS_OWN) === isOwn
    );
  }

  /** Each place where these neighbouring tokens of the call's arguments, or with `areOwn` of the definition, land together. */
  placesOf(tokens: readonly Span[], areOwn = false): Span[] {
    const { rows } = this;
    const [first, last] = [tokens[0], tokens.at(-1)];
    const places: Span[] = [];
    for (let from = 0; first && last && from < rows.count; from++) {
      if (!this.holds(from, first, areOwn)) continue;
      let row = from;
      const follows = (token: Span, index: number): boolean => {
        if (this.holds(row, token, areOwn)) return true;
        const gap = (tokens[index - 1] as Span).end;
        // Plain text within the gap between two tokens has none.
        do row++;
        while (
          rows.has(row, IS_ADDED) ||
          (rows.kind(row) === 'plain' && rows.sourceStart(row) >= gap && rows.sourceEnd(row) <= token.start)
        );
        return this.holds(row, token, areOwn) && rows.sourceStart(row) >= gap;
      };
      if (!tokens.every(follows)) continue;
      const end = rows.end(row) - (rows.sourceEnd(row) - last.end);
      places.push({ start: rows.start(from) + first.start - rows.sourceStart(from), end, expansion: this });
    }
    return places;
  }

  /** How often each of these tokens, which are in order, lands anywhere. */
  copiesOf(tokens: readonly Span[], areOwn: boolean): number[] {
    const { rows } = this;
    const counts = tokens.map(() => 0);
    const [low = 0, high = 0] = [tokens[0]?.start, tokens.at(-1)?.start];
    for (let row = 0; row < rows.count; row++) {
      if (rows.sourceEnd(row) <= low || rows.sourceStart(row) > high) continue;
      for (
        let token, at = firstEndingAfter(tokens, rows.sourceStart(row));
        (token = tokens[at]) && this.holds(row, token, areOwn);
        at++
      )
        counts[at] = (counts[at] as number) + 1;
    }
    return counts;
  }

  tokensIn(span: Span): Span[] {
    const { rows, text } = this;
    return this.passedIn(span)
      .flatMap((row) => {
        const whole = { start: rows.start(row), end: rows.end(row) };
        return rows.kind(row) === 'plain'
          ? codeTokens(text, { start: Math.max(span.start, whole.start), end: Math.min(span.end, whole.end) })
          : whole;
      })
      .map(({ start, end }) => ({ start, end, expansion: this }))
      .filter((token) => contains(span, token));
  }
}
