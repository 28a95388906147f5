import { append } from '../memo';
import { contains, firstEndingAfter, type Span } from './span';
import {
  copyOf,
  type Fragment,
  type Group,
  grouped,
  isLiteralToken,
  type Leaf,
  type Mark,
  type Tree,
} from './token-tree';

interface Placed {
  readonly leaf: Leaf;
  /** Where the token stood: in the call's arguments, or in the macro's definition. Absent if it was added here. */
  readonly source?: Leaf;
}

function sourceKey(token: Span | undefined, isOwn = false): string {
  return `${token?.start} ${isOwn}`;
}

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

/** What a macro call stands for, written out as a text of its own, with a map back to the call. */
export class Expansion {
  text = '';
  private readonly placed: Placed[] = [];
  private readonly leaves: Leaf[] = [];
  private readonly groups = new Map<number, Group>();
  private bySource: { readonly passed: readonly Placed[]; readonly indexes: Map<string, number[]> } | undefined;

  constructor(
    readonly call: Span,
    trees: readonly Tree[],
    private readonly charge: (steps: number) => void,
    /** Which of the macro's rules matched. */
    readonly rule: number,
  ) {
    this.writeAll(trees);
  }

  private write(token: Omit<Leaf, 'start' | 'end'>, source?: Leaf): Leaf {
    this.charge(1 + (token.text.length >> 5));
    const previous = this.placed.at(-1)?.source;
    // An assertion's message quotes its condition, so tokens that touched still do.
    const touches = source && previous?.end === source.start && previous.isOwn === source.isOwn;
    const start = this.text.length + (touches ? 0 : 1);
    this.text += touches ? token.text : ` ${token.text}`;
    const leaf = copyOf(token, { start, end: start + token.text.length, expansion: this }, token.mark, undefined);
    this.placed.push({ leaf, source });
    this.leaves.push(leaf);
    return leaf;
  }

  private writeAll(trees: readonly Tree[], opener?: Leaf): Tree[] {
    return trees.map((tree, index): Tree => {
      if (tree.kind === 'fragment') return this.writeFragment(tree, trees[index - 1] ?? opener, trees[index + 1]);
      if (tree.kind !== 'group') return this.write(tree, tree);
      const [open, inside, close] = [
        this.write(tree.open, tree.open),
        this.writeAll(tree.trees, tree.open),
        this.write(tree.close, tree.close),
      ];
      const group = grouped(open, inside, close);
      this.groups.set(group.start, group);
      return group;
    });
  }

  private writeFragment(fragment: Fragment, before: Tree | undefined, after: Tree | undefined): Fragment {
    const isBracketed = needsParens(fragment, before, after);
    if (isBracketed) this.write({ kind: 'open', text: '(' });
    const trees = this.writeAll(fragment.trees);
    if (isBracketed) this.write({ kind: 'close', text: ')' });
    // A captured statement is whole without its semicolon.
    if (fragment.specifier === 'stmt' && after?.text !== ';' && (after || trees[0]?.text === 'let'))
      this.write({ kind: 'punct', text: ';' });
    return { ...fragment, trees };
  }

  /** The group that opens at an offset. Unlike the text, it keeps its fragments and marks. */
  groupAt(offset: number): Group | undefined {
    return this.groups.get(offset);
  }

  leafAt(offset: number): Leaf | undefined {
    return this.leaves[firstEndingAfter(this.leaves, offset)];
  }

  markAt(offset: number): Mark | undefined {
    return this.leafAt(offset)?.mark;
  }

  /** Where in the document a span was written, if it is one unbroken stretch of the call's arguments. */
  writtenAt(span: Span): Span | undefined {
    const sources = this.placed
      .slice(firstEndingAfter(this.leaves, span.start), firstEndingAfter(this.leaves, span.end))
      .flatMap(({ source }) => source ?? []);
    const [first, last] = [sources[0], sources.at(-1)];
    if (
      !first ||
      !last ||
      sources.some((source, index) => source.isOwn || source.start < (sources[index - 1]?.end ?? 0))
    )
      return undefined;
    const written = { start: first.start, end: last.end };
    return first.expansion ? (first.expansion as Expansion).writtenAt(written) : written;
  }

  /** Each place where these tokens of the call's arguments, or with `areOwn` of the definition, land together. */
  placesOf(tokens: readonly Span[], areOwn = false): Span[] {
    if (!this.bySource) {
      const [passed, indexes] = [this.placed.filter((each) => each.source), new Map<string, number[]>()];
      passed.forEach(({ source }, index) => append(indexes, sourceKey(source, source?.isOwn), index));
      this.bySource = { passed, indexes };
    }
    const { passed, indexes } = this.bySource;
    return (indexes.get(sourceKey(tokens[0], areOwn)) ?? []).flatMap((first) => {
      const run = passed.slice(first, first + tokens.length);
      const isWhole = tokens.every(
        (token, index) => sourceKey(run[index]?.source, run[index]?.source?.isOwn) === sourceKey(token, areOwn),
      );
      return isWhole
        ? { start: (run[0] as Placed).leaf.start, end: (run.at(-1) as Placed).leaf.end, expansion: this }
        : [];
    });
  }

  /** The tokens in a span that came from the call or the definition. */
  tokensIn(span: Span): Span[] {
    return this.placed.flatMap(({ leaf, source }) => (source && contains(span, leaf) ? leaf : []));
  }
}
