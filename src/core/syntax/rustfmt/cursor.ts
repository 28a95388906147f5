import { type Token, tokenize } from '../lexer';
import type { Span } from '../span';
import { GivingUp } from './tree';

const DEEPEST_NESTING = 200;
const BRACKETS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>', '|': '|' };

export function closerOf(open: string): string {
  return BRACKETS[open] ?? '';
}

/** `<<` and `>>=` are split, since they may belong to generics. A comment ends before the `\r` of its line. */
export function layoutTokens(source: string, span?: Span): Token[] {
  return tokenize(source, span).flatMap((token): Token | Token[] => {
    const { kind, start, text } = token;
    if (kind === 'comment') return { kind, start, end: start + text.trimEnd().length, text: text.trimEnd() };
    if (text !== '<<' && text[0] !== '>') return token;
    return [...text].map((char, at) => ({ kind, start: start + at, end: start + at + 1, text: char }));
  });
}

/** Steps through the code of an item, and throws `GivingUp` at what it does not expect. */
export class Cursor {
  protected readonly tokens: Token[];
  protected readonly comments: Token[];
  /** The index of the closer of each bracket that has one. */
  private readonly closers = new Map<number, number>();
  protected at = 0;
  private depth = 0;
  private steps = 0;

  constructor(
    protected readonly source: string,
    span: Span,
  ) {
    const all = layoutTokens(source, span);
    this.comments = all.filter(({ kind }) => kind === 'comment');
    this.tokens = all.filter(({ kind }) => kind !== 'comment');
    const open: number[] = [];
    for (const [index, { kind }] of this.tokens.entries())
      if (kind === 'open') open.push(index);
      else if (kind === 'close') this.closers.set(open.pop() ?? -1, index);
  }

  protected peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? { kind: 'end', text: '', start: Infinity, end: Infinity };
  }

  protected is(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  /** The token if it is one of these, or else nothing. */
  protected eat(...texts: string[]): string {
    return this.is(...texts) ? this.next() : '';
  }

  /** The same with a space after it. */
  protected keyword(...texts: string[]): string {
    return this.is(...texts) ? `${this.next()} ` : '';
  }

  protected expect(text: string): string {
    return this.eat(text) || this.fail();
  }

  protected next(): string {
    return this.tokens[this.at++]?.text ?? this.fail();
  }

  protected fail(): never {
    throw new GivingUp();
  }

  protected closer(): number {
    return this.closers.get(this.at) ?? this.fail();
  }

  /** Passes a token or a whole bracket, and gives its text. */
  protected skip(): string {
    const { start, kind } = this.peek();
    if (kind === 'open') this.at = this.closer();
    this.next();
    return this.source.slice(start, this.peek(-1).end).replaceAll('\r', '');
  }

  /** Counts a level of the tree that is being built, which `nested` gives back. */
  protected deepen(): void {
    // Failed readings within failed readings could take exponential time.
    if (++this.depth > DEEPEST_NESTING || ++this.steps > 20 * this.tokens.length) this.fail();
  }

  protected nested<T>(read: () => T): T {
    const { depth } = this;
    try {
      this.deepen();
      return read();
    } finally {
      this.depth = depth;
    }
  }

  /** Goes back if the reading fails. */
  protected attempt<T>(read: () => T): T | undefined {
    const { at } = this;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof GivingUp)) throw error;
      this.at = at;
      return undefined;
    }
  }

  protected separated<T>(open: string, item: () => T): { open: string; items: T[]; endsInComma: boolean } {
    const items: T[] = [];
    let endsInComma = false;
    for (this.expect(open); !this.eat(closerOf(open)); endsInComma = this.eat(',') !== '') {
      if (items.length > 0 && !endsInComma) this.fail();
      items.push(this.nested(item));
    }
    return { open, items, endsInComma };
  }
}
