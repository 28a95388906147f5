import { LimitError, LIMITS } from '../numbers/limits';
import { query } from '../query';
import { type Block, type Expr, type Item, macroCallOf, type Node } from './ast';
import { type Attribute, type Predicate, readAttributes } from './attributes';
import { buildBlock } from './build-block';
import { opaque, textOf } from './build-common';
import { buildItem } from './build-item';
import { parseMaskedExpression } from './build-macro';
import { buildUse } from './build-use';
import { allConditionals, type Conditional, configure, type Decider } from './configure';
import { indentAt } from './edit';
import type { Expansion } from './expansion';
import { Lexer, type Token, tokenize } from './lexer';
import { masked } from './mask';
import { type Entry, scanEntries } from './outline';
import { type Cst, parse } from './parser';
import { parseWithOneLineSetAside, withBracesClosed } from './repair';
import { rescanEntries } from './rescan';
import { firstEndingAfter, type Span } from './span';
import { type Group, isGroup, tokenTrees } from './token-tree';
import { visit } from './walk';

/** Bytes for each character that is expanded or parsed, and for each item, as heap snapshots of real crates have them. */
const [EXPANDED_WEIGHT, PARSED_WEIGHT, ENTRY_WEIGHT] = [4, 60, 200];

const CONTAINERS = new Set(['mod', 'impl', 'trait', 'extern']);

export function isContainer(entry: Entry): boolean {
  return CONTAINERS.has(entry.kind) && entry.brace >= 0;
}

/** Syntax as one build has it. */
export interface Configured<Root> {
  readonly root: Root;
  /** The parts that a `#[cfg]` kept or took out. */
  readonly decided: readonly Conditional[];
  readonly reading?: Reading;
  /** The parser met an error, even if it was only a missing `;`. */
  readonly hasError?: boolean;
}

/** An item with `#[cfg]` inside. */
interface Variants {
  readonly conditionals: readonly Conditional[];
  readonly byDecisions: Map<string, Configured<Item>>;
}

/** How a stretch of text is read, and what is put around it to make it an expression. */
const WRAPPERS = {
  expression: ['', ''],
  statements: ['{', '}'],
  type: ['<', '>::a'],
  pattern: ['match(){', '=>()}'],
} as const;

export type Reading = keyof typeof WRAPPERS;

const attributesOf = query(({ text }: SourceFile, entry: Entry | undefined): Attribute[] => {
  if (!entry) return readAttributes(text, { start: 0, end: text.length }, true);
  const outer = entry.start < entry.head ? readAttributes(text, { start: entry.start, end: entry.head }) : [];
  const hasBody = entry.brace >= 0 && entry.kind !== 'macro' && entry.kind !== 'macro_rules';
  return hasBody ? [...outer, ...readAttributes(text, { start: entry.brace + 1, end: entry.end }, true)] : outer;
});

const membersOf = query((file: SourceFile, { head, brace, end, unclosed }: Entry) => {
  const { text } = file;
  // Where a brace is missing, the indentation tells whose it is.
  const hasOwnEnd =
    !unclosed ||
    (text[end - 1] === '}' && indentAt(text, end - 1).length <= indentAt(text, head).length && end - 1 > brace);
  return file.scan({ start: brace + 1, end: hasOwnEnd ? end - 1 : end });
});

const scriptOf = query(({ text }: SourceFile): Block => {
  const span = { start: 0, end: text.length };
  return { ...buildBlock(text, parse(masked(text, span) + '\n;', 0).root), ...span };
});

const isLeftOpen = query(({ text, entries }: SourceFile): boolean => {
  const rest = `${text.slice(entries.at(-1)?.start ?? 0)}\n;`;
  return entries.some(({ unclosed }) => unclosed) || tokenize(rest).at(-1)?.text !== ';';
});

/** The line ends. */
const linesOf = query(({ text }: SourceFile) =>
  [...text.matchAll(/\n/g)].map(({ index }) => ({ start: index, end: index + 1 })),
);

/** One version of a document, or a macro's expansion. Its outline and each item's syntax are made when first asked for. */
export class SourceFile {
  private outline: readonly Entry[] | undefined;
  private earlier: { readonly text: string; readonly outline: readonly Entry[] } | undefined;
  private readonly items = new Map<Entry, Configured<Item> | Variants>();
  private lastTokens: { readonly start: number; readonly end: number; readonly tokens: readonly Token[] } | undefined;
  /** Roughly how many bytes it takes, with its expansions and all that is worked out from both. */
  weight = 0;

  /** `caller` is the file that an expansion's call stands in. */
  constructor(
    readonly text: string,
    readonly expansion?: Expansion,
    private readonly caller?: SourceFile,
  ) {
    this.weigh(text.length * (expansion ? EXPANDED_WEIGHT : 1));
  }

  private weigh(bytes: number): void {
    this.weight += bytes;
    this.caller?.weigh(bytes);
  }

  /** Tells a span which text it is in. */
  private owned<Part extends Span>(part: Part): Part {
    return this.expansion ? Object.assign(part, { expansion: this.expansion }) : part;
  }

  private ownedTree<Root extends Node | undefined>(root: Root): Root {
    if (!root || !this.expansion) return root;
    visit(root, (node) => {
      for (const part of [node, macroCallOf(node), ...(node.kind === 'block' ? node.entries : [])])
        if (part) this.owned(part);
    });
    return root;
  }

  scan(span: Span): Entry[] {
    const entries = scanEntries(this.text, span);
    this.weigh(entries.length * ENTRY_WEIGHT);
    return this.expansion ? entries.map((entry) => this.owned(entry)) : entries;
  }

  /** The next version, which reuses this one's outline outside the change. */
  edited(text: string): SourceFile {
    const next = new SourceFile(text);
    next.earlier = this.outline ? { text: this.text, outline: this.outline } : this.earlier;
    return next;
  }

  get entries(): readonly Entry[] {
    if (this.text.length > LIMITS.fileLength.value) throw new LimitError('fileLength');
    const { earlier } = this;
    this.outline ??= earlier
      ? rescanEntries(earlier.text, earlier.outline, this.text)
      : this.scan({ start: 0, end: this.text.length });
    this.earlier = undefined;
    return this.outline;
  }

  /** A bracket, string or comment has no end. */
  get isLeftOpen(): boolean {
    return isLeftOpen(this);
  }

  /** How many items have been parsed. */
  get parsedCount(): number {
    return this.items.size;
  }

  slice(span: Span): string {
    return textOf(this.text, span);
  }

  /** Those before an item and those at the start of its body. Without an item, the file's own. */
  attributes(entry?: Entry): readonly Attribute[] {
    return entry && entry.start === entry.head && entry.brace < 0 ? [] : attributesOf(this, entry);
  }

  /** The brackets of a macro's call or definition. Nothing if they do not match. */
  macroGroup(entry: Entry): Group | undefined {
    const start = this.macroGroupStart(entry);
    if (this.expansion && !this.expansion.isPlainAt(start)) return this.expansion.groupAt(start);
    if (!this.expansion && entry.end - start > LIMITS.itemLength.value) throw new LimitError('itemLength');
    const [group] = tokenTrees(this.text, { start, end: entry.end }) ?? [];
    return isGroup(group) ? group : undefined;
  }

  macroGroupStart(entry: Entry): number {
    const lexer = new Lexer(this.text, entry.head, entry.end);
    while (lexer.nextCode() !== 'open' && lexer.kind !== 'end');
    return lexer.start;
  }

  members(entry: Entry): readonly Entry[] {
    return isContainer(entry) ? membersOf(this, entry) : [];
  }

  /** An item is parsed once for each way in which the `#[cfg]`s inside it are decided. */
  item(entry: Entry, decide: Decider): Configured<Item> {
    const known = this.items.get(entry);
    if (known && 'root' in known) return known;
    const keyOf = (all: readonly Conditional[]): string => all.map(({ cfg }) => decide(cfg)).join();
    const same = known?.byDecisions.get(keyOf(known.conditionals));
    if (same) return same;
    const { conditionals = [], ...item } = this.parseItem(entry, decide, known?.conditionals);
    const byDecisions = known?.byDecisions ?? new Map<string, Configured<Item>>();
    this.items.set(
      entry,
      conditionals.length > 0 ? { conditionals, byDecisions: byDecisions.set(keyOf(conditionals), item) } : item,
    );
    return item;
  }

  isParsed(entry: Entry): boolean {
    return this.items.has(entry);
  }

  /** The conditions within an item that hold around a span. It must have been parsed. */
  conditionsAt(entry: Entry, span: Span): Predicate[] {
    const known = this.items.get(entry);
    return (known && 'conditionals' in known ? known.conditionals : []).flatMap(({ start, end, cfg }) =>
      start <= span.start && span.end <= end ? cfg : [],
    );
  }

  private parseItem(
    entry: Entry,
    decide: Decider,
    known?: readonly Conditional[],
  ): Configured<Item> & { readonly conditionals?: readonly Conditional[] } {
    const span = { start: entry.head, end: isContainer(entry) ? entry.brace + 1 : entry.end };
    const plain = (root: Item): Configured<Item> => ({ root: this.ownedTree(root), decided: [] });
    try {
      if (span.end - span.start > LIMITS.itemLength.value) throw new LimitError('itemLength');
      if (entry.kind === 'use') return plain(buildUse(this.text, span));
      const { tree, hasError } = this.treeOf(entry, span);
      if (!tree) return plain(opaque(this.text, span));
      const conditionals = known ?? (this.slice(entry).includes('#') ? allConditionals(this.text, tree) : []);
      const decided = conditionals.length > 0 ? configure(this.text, tree, decide).map((each) => this.owned(each)) : [];
      return { root: this.ownedTree(buildItem(this.text, tree)), decided, conditionals, hasError };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return plain({ kind: 'opaque', ...span, reason: error.message, words: new Set(), code: 'limit' });
    }
  }

  private treeOf(entry: Entry, span: Span): { tree?: Cst; hasError: boolean } {
    const source = masked(this.text, span);
    const isOpen = isContainer(entry) || (entry.unclosed && entry.brace >= 0);
    const closed = isOpen ? withBracesClosed(source, indentAt(this.text, entry.head).length) : source;
    this.weigh(source.length * PARSED_WEIGHT);
    const parsed = parse(closed, span.start);
    const repaired =
      parsed.hasError && entry.kind === 'fn' ? parseWithOneLineSetAside(source, span.start, parsed) : undefined;
    const [first, second] = (repaired ?? parsed).root.children;
    // Whatever follows a constant may be the rest of its value.
    return { tree: !second || first?.type === 'function_item' ? first : undefined, hasError: parsed.hasError };
  }

  get canBeScript(): boolean {
    return this.text.length <= LIMITS.expressionLength.value;
  }

  /** The whole text as the body of a function, for scratch files and notebook cells. */
  script(): Block {
    return scriptOf(this);
  }

  /** A stretch of text read on its own, whatever surrounds it. A type comes as `<T>::a`, and a pattern in a `match`. */
  read(span: Span, reading: Reading, decide?: Decider): Configured<Expr> | undefined {
    if (
      span.end - span.start >
      LIMITS[reading === 'expression' && !this.expansion ? 'expressionLength' : 'itemLength'].value
    )
      throw new LimitError('expressionLength');
    const [before, after] = WRAPPERS[reading];
    const source = masked(this.text, span);
    let decided: Conditional[] = [];
    const prepare = (tree: Cst): void => {
      if (decide && source.includes('#')) decided = configure(this.text, tree, decide).map((each) => this.owned(each));
    };
    const ending = (end: string): Expr | undefined =>
      parseMaskedExpression(this.text, before + source + end + after, span.start - before.length, prepare);
    const root = ending('') ?? (reading === 'statements' ? ending(';') : undefined);
    return root && (reading !== 'statements' || root.kind === 'block')
      ? { root: this.ownedTree(root), decided, reading }
      : undefined;
  }

  /** The tokens of the innermost item at an offset. Between items, those of the comments there too. */
  tokensAround(offset: number): readonly Token[] {
    let span: Span = { start: 0, end: this.text.length };
    for (let entries = this.entries; ;) {
      const index = firstEndingAfter(entries, offset - 1);
      const entry = entries[index];
      if (entry && isContainer(entry) && offset > entry.brace && offset < entry.end) {
        span = { start: entry.brace + 1, end: entry.end };
        entries = this.members(entry);
        continue;
      }
      if (entry && offset >= entry.start && offset < entry.end) {
        span = entry;
        break;
      }
      const following = entries[index + 1];
      span = {
        start: entries[index - 1]?.end ?? span.start,
        end: (following?.start === offset ? following.end : following?.start) ?? span.end,
      };
      break;
    }
    if (span.end - span.start > 4 * LIMITS.itemLength.value) throw new LimitError('itemLength');
    if (this.lastTokens?.start !== span.start || this.lastTokens.end !== span.end)
      this.lastTokens = { start: span.start, end: span.end, tokens: tokenize(this.text, span) };
    return this.lastTokens.tokens;
  }

  /** Counted from 1. */
  lineOf(offset: number): number {
    return firstEndingAfter(linesOf(this), offset) + 1;
  }
}
