import { LimitError, LIMITS } from '../numbers/limits';
import { BRACKETS, codeWithout, Lexer, type Token, type TokenKind } from './lexer';
import type { Span } from './span';

/** The macro that wrote a token. Hygiene keeps apart the locals and labels whose marks differ. */
export interface Mark {
  readonly definition: Span;
  /** The token's mark where the macro is defined. */
  readonly earlier?: Mark;
}

interface Placed {
  /** Set on a tree that was read from plain text: the one before it there, or else `null`. */
  readonly previous?: Leaf | Group | null;
}

export interface Leaf extends Token, Placed {
  readonly mark?: Mark;
  /** The `#` of an attribute that stands for a doc comment. */
  readonly isDoc?: boolean;
  /** A `crate` that was written `$crate`. */
  readonly isMacrosCrate?: boolean;
  /** While a macro is transcribed: the token is from its definition, and not from the call. */
  readonly isOwn?: boolean;
}

export class Group implements Span, Placed {
  readonly kind = 'group';
  readonly start: number;
  readonly end: number;
  /** The opening bracket. */
  readonly text: string;

  /** With `inside`, its trees are just that stretch of plain text. Most of those are copied without ever being read. */
  constructor(
    readonly open: Leaf,
    private content: readonly Tree[] | (() => readonly Tree[]),
    readonly close: Leaf,
    readonly inside?: Span,
    readonly previous?: Placed['previous'],
  ) {
    this.start = open.start;
    this.end = close.end;
    this.text = open.text;
  }

  get trees(): readonly Tree[] {
    return typeof this.content === 'function' ? (this.content = this.content()) : this.content;
  }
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

/** A doc comment is `#[doc = "…"]` to a macro. Any other comment is nothing. */
function docAttribute(text: string, { start, end }: Span, previous: Leaf | Group | null): (Leaf | Group)[] {
  const [, line, block] = /^\/(?:\/(!|\/(?!\/))|\*(!|\*(?![*/])))/.exec(text) ?? [];
  if (!line && !block) return [];
  const leaf = (kind: TokenKind, spelling: string): Leaf => ({ kind, text: spelling, start, end });
  const value = (): string => (line ? text.slice(3).replace(/\r$/, '') : text.slice(3, -2)).replace(/["\\]/g, '\\$&');
  const hash = { ...leaf('punct', '#'), previous, isDoc: true };
  const bang = (line ?? block) === '!' ? [{ ...leaf('punct', '!'), previous: hash }] : [];
  const content = (): Leaf[] => [leaf('word', 'doc'), leaf('punct', '='), leaf('string', `"${value()}"`)];
  return [hash, ...bang, new Group(leaf('open', '['), content, leaf('close', ']'), undefined, bang[0] ?? hash)];
}

const BETWEEN_BRACKETS = codeWithout(BRACKETS);

/** Where each opening bracket is closed. Nothing if they do not match. */
function closersIn(text: string, span: Span): Map<number, number> | undefined {
  const closers = new Map<number, number>();
  const unclosed: number[] = [];
  for (const lexer = new Lexer(text, span.start, span.end); lexer.nextCode() !== 'end'; lexer.skip(BETWEEN_BRACKETS)) {
    if (lexer.kind === 'open' && unclosed.push(lexer.start) > LIMITS.nesting.value) throw new LimitError('nesting');
    if (lexer.kind !== 'close') continue;
    const open = unclosed.pop();
    if (open === undefined || CLOSERS[text.charAt(open)] !== text[lexer.start]) return undefined;
    if (closers.set(open, lexer.start).size > LIMITS.macroCall.value) throw new LimitError('macroCall');
  }
  return unclosed.length === 0 ? closers : undefined;
}

function treesIn(text: string, span: Span, closers: ReadonlyMap<number, number>): Tree[] {
  const trees: (Leaf | Group)[] = [];
  for (const lexer = new Lexer(text, span.start, span.end); lexer.next() !== 'end';) {
    const { kind, start, end } = lexer;
    const previous = trees[trees.length - 1] ?? null;
    if (kind === 'comment') trees.push(...docAttribute(lexer.text, lexer, previous));
    else if (kind !== 'open') trees.push({ kind, start, end, text: lexer.text, previous });
    else {
      const open = lexer.token;
      const inside = { start: end, end: closers.get(start) as number };
      lexer.end = inside.end;
      lexer.next();
      trees.push(new Group(open, () => treesIn(text, inside, closers), lexer.token, inside, previous));
    }
  }
  return trees;
}

/** Nothing if the brackets do not match. */
export function tokenTrees(text: string, span: Span): Tree[] | undefined {
  const closers = closersIn(text, span);
  return closers && treesIn(text, span, closers);
}

/** How many trees from an index on stand side by side in plain text, so that a copy of that text reads as they do. */
export function plainLength(trees: readonly Tree[], from: number): number {
  const isDocPart = ({ previous, start }: Leaf | Group): boolean => previous?.start === start;
  const first = trees[from] as Leaf;
  if (first.previous === undefined || first.kind === 'tupleIndex' || isDocPart(first)) return 0;
  let end = from + 1;
  while (end < trees.length && (trees[end] as Placed).previous === trees[end - 1]) end++;
  // A comment at the end would swallow what comes next.
  while (end > from && ((trees[end - 1] as Leaf).isDoc || isDocPart(trees[end - 1] as Leaf))) end--;
  return end - from;
}

/** The lists between separators. A trailing separator adds none. */
export function splitAt<Part extends Tree>(separator: string, trees: readonly Part[]): Part[][] {
  const lists: Part[][] = [[]];
  for (const tree of trees) {
    if (tree.text === separator) lists.push([]);
    else lists.at(-1)?.push(tree);
  }
  return lists.at(-1)?.length === 0 ? lists.slice(0, -1) : lists;
}

export function withoutFragments(trees: readonly Tree[]): Tree[] {
  return trees.flatMap((tree) => {
    if (tree.kind === 'fragment') return withoutFragments(tree.trees);
    return isGroup(tree) ? new Group(tree.open, withoutFragments(tree.trees), tree.close) : tree;
  });
}

/** How many leaves from an index on are one token to rustc: `<-`, the `0.1` of `x.0.1`, a string with a suffix. */
export function tokenLength(trees: readonly Tree[], at: number): number {
  const first = trees[at] as Leaf | undefined;
  const second = trees[at + 1] as Leaf | undefined;
  if (!first || !second || first.end === undefined || first.end !== second.start) return 1;
  const third = trees[at + 2];
  if (first.kind === 'tupleIndex' && third?.kind === 'tupleIndex' && second.end === third.start) return 3;
  return (first.text === '<' && second.text === '-') || (first.kind === 'string' && second.kind === 'word') ? 2 : 1;
}

/** A token from another hand. Every copy has one shape, which makes expansion several times faster. */
export function copyOf(
  { kind, text, start, end, isDoc, isMacrosCrate }: Leaf,
  mark: Mark | undefined,
  isOwn: boolean | undefined,
): Leaf {
  return { kind, text, start, end, mark, isDoc, isMacrosCrate, isOwn };
}
