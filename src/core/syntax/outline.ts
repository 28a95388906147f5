import { LimitError, LIMITS } from '../numbers/limits';
import { BRACKETS, codeWithout, codeTokens, firstTokens, Lexer, nameIn, nestingChange } from './lexer';
import type { Span } from './span';

export type EntryKind =
  | 'const'
  | 'static'
  | 'fn'
  | 'struct'
  | 'union'
  | 'enum'
  | 'type'
  | 'mod'
  | 'impl'
  | 'trait'
  | 'use'
  | 'extern'
  | 'crate'
  | 'macro_rules'
  | 'macro'
  | 'attribute'
  | 'statement';

/**
 * One item, found by matching brackets alone. Only the items that a feature asks about are then
 * parsed, so cost does not grow with the file and a syntax error stays inside its own item.
 */
export interface Entry extends Span {
  readonly kind: EntryKind;
  readonly name: string;
  /** Where the attributes end and the item proper begins. */
  readonly head: number;
  /** The offset of the first top-level `{`, or -1. */
  readonly brace: number;
  /** The path of the module that it is visible in, such as `self` or `crate`. Empty for a plain `pub`. */
  readonly visibility: readonly string[];
  /** A bracket was left open, so the end is a guess. */
  readonly unclosed: boolean;
  /** Set on a macro call that stands for one of these. */
  readonly position?: 'type' | 'pattern';
}

const NAMED = new Set(['const', 'static', 'fn', 'struct', 'union', 'enum', 'type', 'mod', 'trait']);
const QUALIFIERS = new Set(['unsafe', 'async', 'default', 'safe', 'auto']);
const ENDS_AT_SEMICOLON = new Set<EntryKind>(['const', 'static', 'type', 'use', 'statement']);
const ITEM_STARTS = new Set('pub fn struct enum mod impl trait use type static macro_rules'.split(' '));
const AFTER_CONST = new Set(['fn', 'unsafe', 'async', 'extern', 'trait', 'impl']);

/** What does not matter in each stretch of an item. */
const IN_BRACES = codeWithout('{}', '{}');
const IN_BRACKETS = codeWithout(BRACKETS, '()');
const IN_VALUE = /[^([{;\n"'/]*/y;
const IN_HEADER = /[^([{;\n<>"'/]*/y;

/** Most items of a crate of bindings are constants on one line. */
const PLAIN_CONSTANT = /(pub )?const (\w+): [^()[\]{}"'/;\n]*;/y;

const CONST_PARAMETER = /const\s+\S+\s*:\s*[\w:]+\s*(=\s*(-?[\w']+|\{[^;]*?\})\s*)?(?:[,>]|\/[/*])/y;

const PRIVATE = ['self'];
const PUBLIC: readonly string[] = [];

/** An entry for code that has no attributes or body. */
export function bareEntry(
  kind: EntryKind,
  name: string,
  { start, end }: Span,
  visibility: readonly string[] = PRIVATE,
): Entry {
  return { start, end, kind, name, head: start, brace: -1, visibility, unclosed: false };
}

export class Scanner {
  private lexer: Lexer;
  private previousEnd: number;
  /** After one unclosed bracket, indentation ends items, so that the file is not scanned to its end again. */
  private trustsBrackets = true;

  constructor(
    private readonly text: string,
    private readonly span: Span,
  ) {
    this.lexer = this.lexerAt(span.start);
    this.previousEnd = span.start;
  }

  private lexerAt(offset: number): Lexer {
    const lexer = new Lexer(this.text, offset, this.span.end);
    lexer.nextCode();
    return lexer;
  }

  private advance(skipped?: RegExp): void {
    if (skipped) this.lexer.skip(skipped);
    this.previousEnd = this.lexer.end;
    this.lexer.nextCode();
  }

  private accept(text: string): boolean {
    const found = this.lexer.is(text);
    if (found) this.advance();
    return found;
  }

  private atKind(kind: Lexer['kind']): boolean {
    return this.lexer.kind === kind;
  }

  /** The indentation of a token that begins its line. */
  private indentAt(offset: number): number | undefined {
    let at = offset;
    while (this.text[at - 1] === ' ' || this.text[at - 1] === '\t') at--;
    return at === 0 || this.text[at - 1] === '\n' || this.text[at - 1] === '\ufeff' ? offset - at : undefined;
  }

  private atNextItem(itemStart: number): boolean {
    const indent = this.indentAt(this.lexer.start);
    if (indent === undefined || this.lexer.start === itemStart) return false;
    if (indent > (this.indentAt(itemStart) ?? 0)) return false;
    const [first, second, third] = firstTokens(this.text, { start: this.lexer.start, end: this.span.end }, 3);
    // Some of these words also stand within a type or among parameters.
    const before = this.text.slice(this.previousEnd - 2, this.previousEnd);
    if (first?.text === '#') return second?.text === '[' && !/[<,]$/.test(before);
    if (first?.text === 'impl') return !/(->|[&+])$/.test(before);
    if (first?.text !== 'const')
      return ITEM_STARTS.has(first?.text ?? '') && !/^(fn\(|use<)$/.test(`${first?.text ?? ''}${second?.text ?? ''}`);
    CONST_PARAMETER.lastIndex = first.start;
    if (/[<,\]]$/.test(before) && CONST_PARAMETER.test(this.text)) return false;
    return second?.kind === 'word' && (!before.endsWith('*') || third?.text === ':');
  }

  /** Skips a bracketed group, and tells whether it was closed. Where only one pair counts, a half-typed call within does not swallow the next item. */
  private skipGroup(itemStart: number, counted = this.lexer.is('{') ? '{}' : BRACKETS): boolean {
    const skipped = counted === '{}' ? IN_BRACES : IN_BRACKETS;
    let depth = 0;
    do {
      if (this.atKind('end') || (!this.trustsBrackets && this.atNextItem(itemStart))) return false;
      const change = nestingChange(this.lexer);
      if (change !== 0 && counted.includes(this.text.charAt(this.lexer.start))) depth += change;
      this.advance(depth > 0 && this.trustsBrackets ? skipped : undefined);
    } while (depth > 0);
    return true;
  }

  private readVisibility(itemStart: number): readonly string[] {
    if (!this.accept('pub')) return PRIVATE;
    const { start } = this.lexer;
    if (!this.lexer.is('(')) return PUBLIC;
    this.skipGroup(itemStart);
    return codeTokens(this.text, { start, end: this.previousEnd }).flatMap((token) =>
      token.kind === 'word' && token.text !== 'in' ? token.text : [],
    );
  }

  private readName(): string {
    if (!this.atKind('word')) return '';
    const name = nameIn(this.lexer.text);
    this.advance();
    return name;
  }

  private readKind(): [EntryKind, string] {
    let word = this.readName();
    for (;;) {
      if (word === 'extern') {
        if (this.atKind('string')) this.advance();
        if (!this.accept('crate') && !this.atKind('word')) return ['extern', ''];
        const next = this.readName();
        if (next !== 'fn') return ['crate', this.accept('as') ? this.readName() : next];
        word = next;
      }
      const qualifies = QUALIFIERS.has(word) || (word === 'const' && AFTER_CONST.has(this.lexer.text));
      if (!qualifies || !this.atKind('word')) break;
      word = this.readName();
    }
    if (word === 'impl' || word === 'use') return [word, ''];
    if (NAMED.has(word) && this.atKind('word')) {
      this.accept('mut');
      return [word as EntryKind, this.readName()];
    }
    if (word === 'macro') return ['macro_rules', this.readName()];
    while (this.accept('::')) word = this.readName();
    if (word === '' || !this.accept('!')) return ['statement', ''];
    return word === 'macro_rules' ? [word, this.readName()] : ['macro', word];
  }

  next(): Entry | undefined {
    if (this.atKind('end')) return undefined;
    const { start } = this.lexer;
    const entry = this.read(start);
    if (!this.atKind('end') || !this.trustsBrackets || !(entry.unclosed || entry.head >= this.span.end)) return entry;
    this.trustsBrackets = false;
    this.lexer = this.lexerAt(start);
    return { ...this.read(start), unclosed: true };
  }

  private read(start: number): Entry {
    PLAIN_CONSTANT.lastIndex = start;
    const plain = PLAIN_CONSTANT.exec(this.text);
    const end = PLAIN_CONSTANT.lastIndex;
    if (plain && end <= this.span.end) {
      this.lexer.end = end;
      this.advance();
      return bareEntry('const', plain[2] as string, { start, end }, plain[1] ? PUBLIC : PRIVATE);
    }
    while (this.accept('#')) {
      const isInner = this.accept('!');
      if (this.atKind('open')) this.skipGroup(start, this.lexer.is('[') ? '[]' : BRACKETS);
      if (isInner) return bareEntry('attribute', '', { start, end: this.previousEnd });
    }
    const head = this.lexer.start;
    const visibility = this.readVisibility(head);
    const [kind, name] = this.readKind();
    let brace = -1;
    let unclosed = false;
    let angleDepth = 0;
    while (!this.atKind('end') && !this.accept(';') && !this.atNextItem(head)) {
      if (!this.atKind('open')) {
        const first = this.atKind('punct') ? this.text[this.lexer.start] : '';
        if (first === '<' || first === '>')
          angleDepth += (first === '<' ? 1 : -1) * (this.lexer.is(first + first) ? 2 : 1);
        this.advance(ENDS_AT_SEMICOLON.has(kind) ? IN_VALUE : IN_HEADER);
        continue;
      }
      const isBody = this.lexer.is('{') && angleDepth <= 0 && !ENDS_AT_SEMICOLON.has(kind);
      if (isBody) brace = this.lexer.start;
      unclosed = !this.skipGroup(head);
      if (isBody || unclosed) break;
    }
    return {
      start,
      end: this.previousEnd,
      kind,
      name,
      head: Math.min(head, this.span.end),
      brace,
      visibility,
      unclosed,
    };
  }
}

export function scanEntries(text: string, span: Span): Entry[] {
  const scanner = new Scanner(text, span);
  const entries: Entry[] = [];
  for (let entry = scanner.next(); entry; entry = scanner.next()) {
    if (entries.push(entry) > LIMITS.itemCount.value) throw new LimitError('itemCount');
  }
  return entries;
}
