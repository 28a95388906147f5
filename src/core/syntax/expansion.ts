import type { TokenKind } from './lexer';
import { contains, type Span } from './span';
import { type Fragment, type Group, grouped, isLiteralToken, type Leaf, type Mark, type Tree } from './token-tree';

/** Whether a fragment would fall apart, or bind differently, as plain text. */
function needsParens({ specifier, trees }: Fragment, before: Tree | undefined, after: Tree | undefined): boolean {
  const [first] = trees;
  if (trees.length === 1 && first?.kind === 'fragment') return needsParens(first, before, after);
  if (specifier === 'ty') return after?.text === '<' || after?.text === '<<';
  if (specifier === 'pat')
    return trees.some((tree) => tree.text === '|') || (before?.text === '&' && first?.text === 'mut');
  if (specifier !== 'expr' && specifier !== 'literal') return false;
  // A range pattern and a const argument take `-1` only without them, and only a postfix binds tighter than a minus.
  if (trees.length === 2 && first?.text === '-' && isLiteralToken(trees[1]))
    return ['.', '?', '[', '('].includes(after?.text ?? '');
  // Where a statement begins, one that ends in a block is over there.
  if (
    /^[{;]$/.test(before?.text ?? '') &&
    before?.kind !== 'group' &&
    /^(\{|if|match|while|for|loop|unsafe)$/.test(first?.text ?? '') &&
    trees.at(-1)?.text === '{' &&
    !trees.some((tree) => tree.kind === 'punct' && trees[trees.indexOf(tree) - 1]?.text === '{')
  )
    return false;
  const isPath = trees.every((tree, index) => (index % 2 === 0 ? tree.kind === 'word' : tree.text === '::'));
  return (
    !isPath &&
    (trees.length > 1 ||
      (first?.text === '{' &&
        before?.text !== '<' &&
        after?.kind === 'punct' &&
        after.text !== ',' &&
        after.text !== '>'))
  );
}

/** Besides those of tokens, the kinds of the two rows that a fragment stands between. */
const KINDS = 'word number tupleIndex char string lifetime open close punct fragment fragmentEnd'.split(' ');
const FRAGMENT = KINDS.indexOf('fragment');

/** A token is five numbers in a row, since a crate's expansions have millions. */
const [START, END, SOURCE_START, SOURCE_END, FACTS, ROW] = [0, 1, 2, 3, 4, 5];
/** The facts are its kind, these flags, and above them the number of its mark or specifier. */
const [KIND_MASK, IS_DOC, IS_MACROS_CRATE, IS_OWN, IS_ADDED, NUMBER_SHIFT] = [15, 16, 32, 64, 128, 8];

class Writer {
  readonly rows: number[] = [];
  readonly texts: string[] = [];
  readonly numbers = new Map<Mark | string | undefined, number>();
  private length = 0;
  private previous: Leaf | undefined;

  constructor(private readonly charge: (steps: number) => void) {}

  private factsOf(kind: string, extra: Mark | string | undefined): number {
    if (!this.numbers.has(extra)) this.numbers.set(extra, this.numbers.size);
    return KINDS.indexOf(kind) | ((this.numbers.get(extra) as number) << NUMBER_SHIFT);
  }

  /** Without a source, it was added here. */
  private write(kind: string, text: string, source?: Leaf): void {
    this.charge(1 + (text.length >> 5));
    const { previous } = this;
    // An assertion's message quotes its condition, so tokens that touched still do.
    const touches = source && previous?.end === source.start && previous.isOwn === source.isOwn;
    if (!touches) this.texts.push(' ');
    const flags = source
      ? (source.isDoc ? IS_DOC : 0) | (source.isMacrosCrate ? IS_MACROS_CRATE : 0) | (source.isOwn ? IS_OWN : 0)
      : IS_ADDED;
    const start = this.length + Number(!touches);
    this.texts.push(text);
    this.length = start + text.length;
    this.rows.push(start, this.length, source?.start ?? 0, source?.end ?? 0, this.factsOf(kind, source?.mark) | flags);
    this.previous = source;
  }

  writeAll(trees: readonly Tree[], opener?: Leaf): void {
    trees.forEach((tree, index) => {
      if (tree.kind === 'fragment') return this.writeFragment(tree, trees[index - 1] ?? opener, trees[index + 1]);
      if (tree.kind !== 'group') return this.write(tree.kind, tree.text, tree);
      this.write('open', tree.text, tree.open);
      this.writeAll(tree.trees, tree.open);
      this.write('close', tree.close.text, tree.close);
    });
  }

  private writeFragment(fragment: Fragment, before: Tree | undefined, after: Tree | undefined): void {
    const { specifier, trees } = fragment;
    const edge = (kind: string): unknown =>
      this.rows.push(this.length, this.length, 0, 0, this.factsOf(kind, specifier) | IS_ADDED);
    const isBracketed = needsParens(fragment, before, after);
    if (isBracketed) this.write('open', '(');
    edge('fragment');
    this.writeAll(trees);
    edge('fragmentEnd');
    if (isBracketed) this.write('close', ')');
    // A captured statement is whole without its semicolon.
    if (specifier === 'stmt' && after?.text !== ';' && (after || trees[0]?.text === 'let')) this.write('punct', ';');
  }
}

/** What a macro call stands for, written out as a text of its own, with a map back to the call. */
export class Expansion {
  readonly text: string;
  private readonly rows: Int32Array;
  private readonly numbered: readonly (Mark | string | undefined)[];

  constructor(
    readonly call: Span,
    trees: readonly Tree[],
    charge: (steps: number) => void,
    /** Which of the macro's rules matched. */
    readonly rule: number,
  ) {
    const writer = new Writer(charge);
    writer.writeAll(trees);
    this.text = writer.texts.join('');
    this.rows = new Int32Array(writer.rows);
    this.numbered = [...writer.numbers.keys()];
  }

  private cell(token: number, column: number): number {
    return this.rows[token * ROW + column] as number;
  }

  private has(token: number, flag: number): boolean {
    return (this.cell(token, FACTS) & flag) !== 0;
  }

  private firstEndingAfter(offset: number): number {
    let low = 0;
    for (let high = this.rows.length / ROW; low < high;) {
      const middle = (low + high) >> 1;
      if (this.cell(middle, END) > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private leaf(token: number): Leaf {
    const [start, end, facts] = [this.cell(token, START), this.cell(token, END), this.cell(token, FACTS)];
    return {
      kind: KINDS[facts & KIND_MASK] as TokenKind,
      text: this.text.slice(start, end),
      start,
      end,
      expansion: this,
      mark: this.numbered[facts >> NUMBER_SHIFT] as Mark | undefined,
      isDoc: (facts & IS_DOC) !== 0 || undefined,
      isMacrosCrate: (facts & IS_MACROS_CRATE) !== 0 || undefined,
      isOwn: undefined,
    };
  }

  /** The tokens in a span that came from the call or the definition. */
  private passedIn({ start, end }: Span): number[] {
    const tokens: number[] = [];
    for (let token = this.firstEndingAfter(start); this.cell(token, END) <= end; token++)
      if (!this.has(token, IS_ADDED)) tokens.push(token);
    return tokens;
  }

  /** The group that opens at an offset. Unlike the text, it keeps its fragments and marks. */
  groupAt(offset: number): Group | undefined {
    const first = this.firstEndingAfter(offset);
    if (this.cell(first, START) !== offset || this.leaf(first).kind !== 'open' || this.has(first, IS_ADDED))
      return undefined;
    const outers: { readonly opener: number; readonly siblings: Tree[] }[] = [];
    let trees: Tree[] = [];
    for (let token = first; token === first || outers.length > 0; token++) {
      const facts = this.cell(token, FACTS);
      const kind = KINDS[facts & KIND_MASK];
      if (facts & IS_ADDED && (facts & KIND_MASK) < FRAGMENT) continue;
      if (kind === 'open' || kind === 'fragment') {
        outers.push({ opener: token, siblings: trees });
        trees = [];
      } else if (kind === 'close' || kind === 'fragmentEnd') {
        const { opener, siblings } = outers.pop() as (typeof outers)[number];
        const specifier = this.numbered[facts >> NUMBER_SHIFT] as string;
        siblings.push(
          kind === 'close'
            ? grouped(this.leaf(opener), trees, this.leaf(token))
            : { kind: 'fragment', text: '', specifier, trees },
        );
        trees = siblings;
      } else trees.push(this.leaf(token));
    }
    return trees[0] as Group;
  }

  leafAt(offset: number): Leaf | undefined {
    return offset < this.text.length ? this.leaf(this.firstEndingAfter(offset)) : undefined;
  }

  markAt(offset: number): Mark | undefined {
    return this.leafAt(offset)?.mark;
  }

  /** Where in the document a span was written, if it is one unbroken stretch of the call's arguments. */
  writtenAt(span: Span): Span | undefined {
    const tokens = this.passedIn(span);
    const [first, last] = [tokens[0], tokens.at(-1)];
    const isBreak = (token: number, index: number): boolean =>
      this.has(token, IS_OWN) ||
      (index > 0 && this.cell(token, SOURCE_START) < this.cell(tokens[index - 1] as number, SOURCE_END));
    if (first === undefined || last === undefined || tokens.some(isBreak)) return undefined;
    const written = { start: this.cell(first, SOURCE_START), end: this.cell(last, SOURCE_END) };
    return this.call.expansion ? (this.call.expansion as Expansion).writtenAt(written) : written;
  }

  /** Each place where these tokens of the call's arguments, or with `areOwn` of the definition, land together. */
  placesOf(tokens: readonly Span[], areOwn = false): Span[] {
    const keyOf = (token: number): number => 2 * this.cell(token, SOURCE_START) + Number(this.has(token, IS_OWN));
    const keys = tokens.map(({ start }) => 2 * start + Number(areOwn));
    const places: Span[] = [];
    const count = this.rows.length / ROW;
    for (let first = 0; first < count; first++) {
      if (this.rows[first * ROW + SOURCE_START] !== tokens[0]?.start || this.has(first, IS_ADDED)) continue;
      let [token, matched] = [first, 0];
      for (; token < count && matched < keys.length; token++) {
        if (this.has(token, IS_ADDED)) continue;
        if (keyOf(token) !== keys[matched]) break;
        matched++;
      }
      if (matched === keys.length)
        places.push({ start: this.cell(first, START), end: this.cell(token - 1, END), expansion: this });
    }
    return places;
  }

  /** How often each of these tokens, which are in order, lands anywhere. */
  copiesOf(tokens: readonly Span[], areOwn: boolean): number[] {
    const counts = new Map(tokens.map(({ start }) => [start, 0]));
    const [low = 0, high = 0] = [tokens[0]?.start, tokens.at(-1)?.start];
    for (let token = 0; token < this.rows.length / ROW; token++) {
      const start = this.cell(token, SOURCE_START);
      const count = start >= low && start <= high ? counts.get(start) : undefined;
      if (count !== undefined && !this.has(token, IS_ADDED) && this.has(token, IS_OWN) === areOwn)
        counts.set(start, count + 1);
    }
    return [...counts.values()];
  }

  tokensIn(span: Span): Span[] {
    return this.passedIn(span)
      .map((token) => this.leaf(token))
      .filter((leaf) => contains(span, leaf));
  }
}
