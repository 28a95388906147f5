import type { Span } from './span';
import { type Fragment, isLiteralToken, type Leaf, type Mark, plainLength, type Tree } from './token-tree';
import { IS_ADDED, IS_DOC, IS_MACROS_CRATE, IS_OWN, KINDS, NUMBER_SHIFT } from './token-rows';

/** Whether a fragment would fall apart, or bind differently, as plain text. */
function needsParens({ specifier, trees }: Fragment, before: Tree | undefined, after: Tree | undefined): boolean {
  const first = trees[0];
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

type Source = Omit<Leaf, 'kind' | 'text'>;

/** Writes trees out as text. What was plain text in the call is copied as it is, in one row. */
export class Writer {
  readonly rows: number[] = [];
  readonly texts: string[] = [];
  readonly numbers = new Map<Mark | string | undefined, number>();
  private length = 0;
  private previous: Source | undefined;

  constructor(
    private readonly callText: string,
    private readonly charge: (steps: number) => void,
  ) {}

  private factsOf(kind: string, extra: Mark | string | undefined): number {
    if (!this.numbers.has(extra)) this.numbers.set(extra, this.numbers.size);
    return KINDS.indexOf(kind) | ((this.numbers.get(extra) as number) << NUMBER_SHIFT);
  }

  /** Without a source, it was added here. */
  private write(kind: string, text: string, source?: Source): void {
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

  private copy({ start, end }: Span): void {
    if (start < end) this.write('plain', this.callText.slice(start, end), { start, end });
  }

  writeAll(trees: readonly Tree[], opener?: Leaf): void {
    for (let tree, index = 0; (tree = trees[index]); index++) {
      const length = plainLength(trees, index);
      this.charge(length);
      if (tree.kind === 'fragment') this.writeFragment(tree, trees[index - 1] ?? opener, trees[index + 1]);
      else if (length > 1) this.copy({ start: tree.start, end: (trees[(index += length - 1)] as Span).end });
      else if (tree.kind !== 'group') this.write(tree.kind, tree.text, tree);
      else {
        this.write('open', tree.text, tree.open);
        if (tree.inside) this.copy(tree.inside);
        else this.writeAll(tree.trees, tree.open);
        this.write('close', tree.close.text, tree.close);
      }
    }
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
