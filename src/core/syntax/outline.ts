import { LimitError, LIMITS } from '../numbers/limits';
import { firstEndingAfter, Lexer, type Span, withoutRawPrefix } from './lexer';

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
  readonly visibility: 'private' | 'super' | 'public';
  readonly hasCfg: boolean;
  /** A bracket was left open, so the end is a guess. */
  readonly unclosed: boolean;
}

const NAMED = new Set(['const', 'static', 'fn', 'struct', 'union', 'enum', 'type', 'mod', 'trait']);
const QUALIFIERS = new Set(['unsafe', 'async', 'default', 'safe', 'auto']);
const ENDS_AT_SEMICOLON = new Set<EntryKind>(['const', 'static', 'type', 'use', 'statement']);
const ITEM_START = /#\[|(?:pub|fn|struct|enum|mod|impl|trait|use|type|static|macro_rules)\b|const\s+\w/y;

/** The only characters that matter in each stretch of an item. */
const BRACE_STOPS = /[{}"'/]/g;
const BRACKET_STOPS = /[()[\]{}"'/]/g;
const VALUE_STOPS = /[([{;\n"'/]/g;
const HEADER_STOPS = /[([{;\n<>"'/]/g;

/** Most of a file of generated bindings: a constant on one line, with nothing in it that could hide a `;`. */
const PLAIN_CONSTANT = /(pub )?const (\w+):[^;[{"'/\n]*;/y;

class Scanner {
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

  private advance(stops?: RegExp): void {
    if (stops) this.lexer.skipBefore(stops);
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
    ITEM_START.lastIndex = this.lexer.start;
    return ITEM_START.test(this.text) && indent <= (this.indentAt(itemStart) ?? 0);
  }

  /** Skips a bracketed group, and tells whether it was closed. */
  private skipGroup(itemStart: number): boolean {
    const countsBraces = this.lexer.is('{');
    let depth = 0;
    do {
      if (this.atKind('end') || (!this.trustsBrackets && this.atNextItem(itemStart))) return false;
      const change = this.atKind('open') ? 1 : this.atKind('close') ? -1 : 0;
      // Within braces only braces count, so a half-typed call does not swallow the next item.
      if (change !== 0 && (!countsBraces || this.lexer.is('{') || this.lexer.is('}'))) depth += change;
      this.advance(depth > 0 && this.trustsBrackets ? (countsBraces ? BRACE_STOPS : BRACKET_STOPS) : undefined);
    } while (depth > 0);
    return true;
  }

  private groupText(itemStart: number): string {
    const { start } = this.lexer;
    if (!this.atKind('open')) return '';
    this.skipGroup(itemStart);
    return this.text.slice(start, this.previousEnd);
  }

  private readName(): string {
    if (!this.atKind('word')) return '';
    const name = withoutRawPrefix(this.lexer.text);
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
      const qualifies =
        QUALIFIERS.has(word) || (word === 'const' && /^(fn|unsafe|async|extern|trait|impl)$/.test(this.lexer.text));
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
    const entry = this.readPlainConstant(start) ?? this.read(start);
    if (!this.atKind('end') || !this.trustsBrackets || !(entry.unclosed || entry.head >= this.span.end)) return entry;
    this.trustsBrackets = false;
    this.lexer = this.lexerAt(start);
    return { ...this.read(start), unclosed: true };
  }

  private readPlainConstant(start: number): Entry | undefined {
    PLAIN_CONSTANT.lastIndex = start;
    const [whole, visibility, name = ''] = PLAIN_CONSTANT.exec(this.text) ?? [];
    const end = start + (whole?.length ?? Infinity);
    if (end > this.span.end) return undefined;
    this.lexer.end = end;
    this.advance();
    return {
      start,
      end,
      kind: 'const',
      name,
      head: start,
      brace: -1,
      visibility: visibility ? 'public' : 'private',
      hasCfg: false,
      unclosed: false,
    };
  }

  private read(start: number): Entry {
    let hasCfg = false;
    while (this.accept('#')) {
      const isInner = this.accept('!');
      hasCfg = /^\[\s*cfg\s*\(/.test(this.groupText(start)) || hasCfg;
      if (isInner) {
        return {
          start,
          end: this.previousEnd,
          kind: 'attribute',
          name: '',
          head: start,
          brace: -1,
          visibility: 'private',
          hasCfg,
          unclosed: false,
        };
      }
    }
    const head = this.lexer.start;
    let visibility: Entry['visibility'] = 'private';
    if (this.accept('pub')) {
      const scope = this.groupText(head);
      visibility = /\bself\b/.test(scope) ? 'private' : /^\(\s*(in\s+)?super\s*\)/.test(scope) ? 'super' : 'public';
    }
    const [kind, name] = this.readKind();
    let brace = -1;
    let unclosed = false;
    let angleDepth = 0;
    while (!this.atKind('end') && !this.accept(';') && !this.atNextItem(head)) {
      if (!this.atKind('open')) {
        const first = this.atKind('punct') ? this.text[this.lexer.start] : '';
        if (first === '<' || first === '>')
          angleDepth += (first === '<' ? 1 : -1) * (this.lexer.is(first + first) ? 2 : 1);
        this.advance(ENDS_AT_SEMICOLON.has(kind) ? VALUE_STOPS : HEADER_STOPS);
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
      hasCfg,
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

/** How many characters two texts share at one end. Whole blocks are compared natively first. */
function sharedLength(most: number, agrees: (from: number, to: number) => boolean): number {
  let shared = 0;
  for (let block = 65536; block >= 1; block /= 16) {
    while (shared + block <= most && agrees(shared, shared + block)) shared += block;
  }
  return shared;
}

/** The outline of an edited text. Only the entries around the change are scanned again. */
export function rescanEntries(oldText: string, old: readonly Entry[], text: string): Entry[] {
  const all = { start: 0, end: text.length };
  if (old.some((entry) => entry.unclosed)) return scanEntries(text, all);
  const shortest = Math.min(oldText.length, text.length);
  const prefix = sharedLength(shortest, (from, to) => oldText.slice(from, to) === text.slice(from, to));
  const suffix = sharedLength(
    shortest - prefix,
    (from, to) => oldText.slice(-to, oldText.length - from) === text.slice(-to, text.length - from),
  );
  // A quote can close a string that was left open anywhere above.
  if (!oldText.includes('"', prefix) && text.includes('"', prefix)) return scanEntries(text, all);
  const shift = text.length - oldText.length;
  // Where an entry ends can depend on how the next one begins, so step back two.
  const entries = old.slice(0, Math.max(0, firstEndingAfter(old, prefix) - 2));
  const scanner = new Scanner(text, { start: entries.at(-1)?.end ?? 0, end: text.length });
  const lineAfterChange = text.indexOf('\n', text.length - suffix);
  for (let entry = scanner.next(); entry; entry = scanner.next()) {
    if (entry.unclosed) return scanEntries(text, all);
    const index = firstEndingAfter(old, entry.start - shift);
    if (lineAfterChange >= 0 && entry.start > lineAfterChange && old[index]?.start === entry.start - shift) {
      return entries.concat(old.slice(index).map((kept) => shifted(kept, shift)));
    }
    if (entries.push(entry) > LIMITS.itemCount.value) throw new LimitError('itemCount');
  }
  return entries;
}

function shifted(entry: Entry, by: number): Entry {
  return {
    ...entry,
    start: entry.start + by,
    end: entry.end + by,
    head: entry.head + by,
    brace: entry.brace < 0 ? -1 : entry.brace + by,
  };
}
