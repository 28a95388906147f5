import { LimitError, LIMITS } from '../numbers/limits';
import { type Token, tokenize, type TokenKind } from './lexer';
import type { Span } from './span';

/** The macro that wrote a token. Hygiene keeps apart the locals and labels whose marks differ. */
export interface Mark {
  readonly definition: Span;
  /** The token's mark where the macro is defined. */
  readonly earlier?: Mark;
}

export interface Leaf extends Token {
  readonly mark?: Mark;
  /** The `#` of an attribute that stands for a doc comment. */
  readonly isDoc?: boolean;
  /** A `crate` that was written `$crate`. */
  readonly isMacrosCrate?: boolean;
  /** While a macro is transcribed: the token is from its definition, and not from the call. */
  readonly isOwn?: boolean;
}

export interface Group extends Span {
  readonly kind: 'group';
  /** The opening bracket. */
  readonly text: string;
  readonly open: Leaf;
  readonly trees: readonly Tree[];
  readonly close: Leaf;
}

/** What a macro captured as an `expr`, `ty` or the like. Another macro cannot look inside it. */
export interface Fragment {
  readonly kind: 'fragment';
  /** Empty, so that it equals no token. */
  readonly text: '';
  readonly specifier: string;
  readonly trees: readonly Tree[];
}

export type Tree = Leaf | Group | Fragment;

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export function isGroup(tree: Tree | undefined, bracket?: string): tree is Group {
  return tree?.kind === 'group' && (bracket === undefined || tree.text === bracket);
}

export function isLiteralToken(tree: Tree | undefined): boolean {
  return (
    tree !== undefined &&
    (['number', 'tupleIndex', 'char', 'string'].includes(tree.kind) || tree.text === 'true' || tree.text === 'false')
  );
}

export function grouped(open: Leaf, trees: readonly Tree[], close: Leaf): Group {
  return { kind: 'group', start: open.start, end: close.end, text: open.text, open, trees, close };
}

/** A doc comment is `#[doc = "…"]` to a macro. Any other comment is nothing. */
function docAttribute({ text, start, end }: Token): Tree[] {
  const [, line, block] = /^\/(?:\/(!|\/(?!\/))|\*(!|\*(?![*/])))/.exec(text) ?? [];
  if (!line && !block) return [];
  const leaf = (kind: TokenKind, spelling: string): Leaf => ({ kind, text: spelling, start, end });
  const value = (line ? text.slice(3).replace(/\r$/, '') : text.slice(3, -2)).replace(/["\\]/g, '\\$&');
  return [
    { ...leaf('punct', '#'), isDoc: true },
    ...((line ?? block) === '!' ? [leaf('punct', '!')] : []),
    grouped(
      leaf('open', '['),
      [leaf('word', 'doc'), leaf('punct', '='), leaf('string', `"${value}"`)],
      leaf('close', ']'),
    ),
  ];
}

/** Nothing if the brackets do not match. */
export function tokenTrees(text: string, span: Span): Tree[] | undefined {
  const unclosed: { open: Leaf; siblings: Tree[] }[] = [];
  let trees: Tree[] = [];
  for (const token of tokenize(text, span)) {
    if (token.kind === 'comment') trees.push(...docAttribute(token));
    else if (token.kind === 'open') {
      if (unclosed.push({ open: token, siblings: trees }) > LIMITS.nesting.value) throw new LimitError('nesting');
      trees = [];
    } else if (token.kind === 'close') {
      const outer = unclosed.pop();
      if (!outer || CLOSERS[outer.open.text] !== token.text) return undefined;
      outer.siblings.push(grouped(outer.open, trees, token));
      trees = outer.siblings;
    } else trees.push(token);
  }
  return unclosed.length === 0 ? trees : undefined;
}

/** The lists between separators. A trailing separator adds none. */
export function splitAt(separator: string, trees: readonly Tree[]): Tree[][] {
  const lists: Tree[][] = [[]];
  for (const tree of trees) {
    if (tree.text === separator) lists.push([]);
    else lists.at(-1)?.push(tree);
  }
  return lists.at(-1)?.length === 0 ? lists.slice(0, -1) : lists;
}

export function withoutFragments(trees: readonly Tree[]): Tree[] {
  return trees.flatMap((tree) => {
    if (tree.kind === 'fragment') return withoutFragments(tree.trees);
    return isGroup(tree) ? { ...tree, trees: withoutFragments(tree.trees) } : tree;
  });
}

/** How many leaves from an index on are one token to rustc: `<-`, the `0.1` of `x.0.1`, a string with a suffix. */
export function tokenLength(trees: readonly Tree[], at: number): number {
  const [first, second, third] = trees.slice(at, at + 3) as (Leaf | undefined)[];
  if (!first || !second || first.end === undefined || first.end !== second.start) return 1;
  if (first.kind === 'tupleIndex' && third?.kind === 'tupleIndex' && second.end === third.start) return 3;
  return (first.text === '<' && second.text === '-') || (first.kind === 'string' && second.kind === 'word') ? 2 : 1;
}

/** A token in another place or from another hand. Every copy has one shape, which makes expansion several times faster. */
export function copyOf(
  { kind, text, isDoc, isMacrosCrate }: Omit<Leaf, 'start' | 'end'>,
  { start, end, expansion }: Span,
  mark: Mark | undefined,
  isOwn: boolean | undefined,
): Leaf {
  return { kind, text, start, end, expansion, mark, isDoc, isMacrosCrate, isOwn };
}
