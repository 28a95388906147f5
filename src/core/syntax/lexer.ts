import type { Span } from './span';

export type TokenKind =
  'word' | 'number' | 'tupleIndex' | 'char' | 'string' | 'lifetime' | 'comment' | 'open' | 'close' | 'punct' | 'end';

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

const WORD_REST = /\p{XID_Continue}*/uy;
const WORD_START = /[_\p{XID_Start}]/uy;
const NUMBER = /0[xob]\w*|\d[\d_]*(?:\.(?![._\p{XID_Start}])(?:\d[\d_]*)?)?(?:[eE][+-][\d_]*)?\p{XID_Continue}*/uy;
/** The same where no other script follows. Unicode classes take milliseconds to compile, which the first hover would feel. */
const ASCII_NUMBER = /0[xob]\w*|\d[\d_]*(?:\.(?![._a-zA-Z])(?:\d[\d_]*)?)?(?:[eE][+-][\d_]*)?\w*/y;
const DIGITS = /\d+/y;
const CHAR = /'(?:\\.[^'\n]{0,24}|[^\\\n])'/uy;
const STRING_STOP = /["\\]/g;
const RAW_STRING_OPEN = /#*"/y;
const BLOCK_COMMENT_MARK = /\/\*|\*\//g;
const LONG_PUNCT = /\.\.[.=]?|::|[-=]>|<<=?|>>=?|&&|\|\||[-+*/%^&|=!<>]=/y;
const UNICODE_SPACE = /[\s\u0085\u200e\u200f]/;

const LINE_COMMENTS = /(?:[ \t\r\n]*\/\/[^\n]*){0,200}/y;

/** For `skip`: code up to one of some brackets. With `pairs`, it goes on past those that have none of them inside. */
export function codeWithout(brackets: string, ...pairs: string[]): RegExp {
  const plain = `[^${brackets}"'/]*`;
  const run = (...more: string[]): string =>
    `${plain}(?:(?:${[String.raw`//[^\n]*\n`, String.raw`(?<![\w#])"[^"\\]*"`, ...more].join('|')})${plain}){0,200}`;
  return new RegExp(run(...pairs.map((pair) => `\\${pair.charAt(0)}${run()}\\${pair.charAt(1)}`)), 'y');
}

export const BRACKETS = '()[\\]{}';

function isAsciiWord(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;
}

/** A cursor over Rust's tokens. It allocates nothing, because it runs over whole files. */
export class Lexer {
  kind: TokenKind = 'end';
  start: number;
  end: number;
  private afterDot = false;

  constructor(
    private readonly source: string,
    start = 0,
    private readonly limit = source.length,
  ) {
    this.start = this.end = start;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get token(): Token {
    return { kind: this.kind, start: this.start, end: this.end, text: this.text };
  }

  is(text: string): boolean {
    return this.end - this.start === text.length && this.source.startsWith(text, this.start);
  }

  /**
   * Passes over the tokens that a sticky pattern matches, natively and so several times faster.
   * It must not go into a comment or a quote, unless it takes all of that.
   */
  skip(pattern: RegExp): void {
    const { source } = this;
    pattern.lastIndex = this.end;
    let at = pattern.test(source) ? Math.min(pattern.lastIndex, this.limit) : this.end;
    // Step back to the start of the token: `r#"`, `->` or `<<`.
    if (source[at] === '"' || source[at] === '>') while (at > this.end && /[\w#=-]/.test(source.charAt(at - 1))) at--;
    while (at > this.end && source.charCodeAt(at - 1) <= 32) at--;
    if (at > this.end) this.afterDot = false;
    this.end = at;
  }

  /** The next token that is not a comment. */
  nextCode(): TokenKind {
    while (this.next() === 'comment') if (this.take(LINE_COMMENTS, this.end)) this.end = Math.min(this.end, this.limit);
    return this.kind;
  }

  next(): TokenKind {
    const { source, limit } = this;
    let at = this.end;
    for (; at < limit; at++) {
      const code = source.charCodeAt(at);
      if (code > 32 && (code < 128 || !UNICODE_SPACE.test(source.charAt(at)))) break;
    }
    this.start = this.end = at;
    if (at >= limit) return (this.kind = 'end');
    this.kind = this.read(at);
    if (this.end > limit) this.end = limit;
    if (this.kind !== 'comment') this.afterDot = this.kind === 'punct' && this.is('.');
    return this.kind;
  }

  private take(pattern: RegExp, at: number): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(this.source)) return false;
    this.end = pattern.lastIndex;
    return true;
  }

  private read(at: number): TokenKind {
    const code = this.source.charCodeAt(at);
    this.end = at + 1;
    if (code >= 48 && code <= 57) {
      this.take(this.afterDot ? DIGITS : ASCII_NUMBER, at);
      if (!this.afterDot && this.source.charCodeAt(this.end) > 127) this.take(NUMBER, at);
      return this.afterDot ? 'tupleIndex' : 'number';
    }
    if (isAsciiWord(code) || (code > 127 && this.take(WORD_START, at))) return this.readWord(at);
    switch (this.source[at]) {
      case '(':
      case '[':
      case '{':
        return 'open';
      case ')':
      case ']':
      case '}':
        return 'close';
      case ',':
      case ';':
        return 'punct';
      case '"':
        return this.readString(at + 1);
      case "'":
        if (this.take(CHAR, at)) return 'char';
        this.take(WORD_REST, at + 1);
        return 'lifetime';
      case '/':
        if (this.source[at + 1] === '*') return this.readBlockComment(at + 2);
        if (this.source[at + 1] !== '/') break;
        this.end = this.lineEnd(at);
        return 'comment';
    }
    this.take(LONG_PUNCT, at);
    return 'punct';
  }

  private lineEnd(at: number): number {
    const newline = this.source.indexOf('\n', at);
    return newline < 0 ? this.limit : newline;
  }

  private readWord(at: number): TokenKind {
    const { source } = this;
    let end = this.end;
    while (isAsciiWord(source.charCodeAt(end))) end++;
    this.end = end;
    const following = source.charCodeAt(end);
    if (following > 127) this.take(WORD_REST, end);
    if (end - at > 2 || (following !== 34 && following !== 35 && following !== 39)) return 'word';
    const prefix = source.slice(at, end);
    if (prefix === 'b' && this.take(CHAR, end)) return 'char';
    if ((prefix === 'b' || prefix === 'c') && following === 34) return this.readString(end + 1);
    if (/^[bc]?r$/.test(prefix) && this.take(RAW_STRING_OPEN, end)) {
      const closer = '"' + '#'.repeat(this.end - end - 1);
      const close = source.indexOf(closer, this.end);
      this.end = close < 0 ? this.limit : close + closer.length;
      return 'string';
    }
    if (prefix === 'r' && following === 35) this.take(WORD_REST, end + 1);
    return 'word';
  }

  private readString(from: number): TokenKind {
    for (let at = from; this.take(STRING_STOP, at); at = this.end + 1) {
      if (this.source[this.end - 1] === '"') return 'string';
    }
    // An unclosed string is being typed: keep it to its line, so that the rest of the file still reads.
    this.end = this.lineEnd(from);
    return 'string';
  }

  private readBlockComment(from: number): TokenKind {
    let depth = 1;
    for (let at = from; this.take(BLOCK_COMMENT_MARK, at); at = this.end) {
      depth += this.source[this.end - 1] === '*' ? 1 : -1;
      if (depth === 0) return 'comment';
    }
    this.end = this.limit;
    return 'comment';
  }
}

export function tokenize(source: string, span: Span = { start: 0, end: source.length }): Token[] {
  const lexer = new Lexer(source, span.start, span.end);
  const tokens: Token[] = [];
  while (lexer.next() !== 'end') tokens.push(lexer.token);
  return tokens;
}

/** The first few tokens of a span that are not comments. */
export function firstTokens(source: string, span: Span, count: number): Token[] {
  const lexer = new Lexer(source, span.start, span.end);
  const tokens: Token[] = [];
  while (tokens.length < count && lexer.nextCode() !== 'end') tokens.push(lexer.token);
  return tokens;
}

export function codeTokens(source: string, span?: Span): Token[] {
  return tokenize(source, span).filter((token) => token.kind !== 'comment');
}

/** Whether some tokens have one of these runs, such as `* mut`. `$lifetime` is any of that kind, and `$tt` any at all. */
export function hasTokens(tokens: readonly Token[], ...runs: string[]): boolean {
  const fits = (part: string, token: Token | undefined): boolean =>
    token !== undefined && (part === token.text || part === '$tt' || part === `$${token.kind}`);
  const all = runs.map((run) => run.split(' '));
  return tokens.some((_, at) => all.some((run) => run.every((part, step) => fits(part, tokens[at + step]))));
}

/** How much deeper in brackets the code after a token is. */
export function nestingChange({ kind }: { readonly kind: TokenKind }): number {
  return Number(kind === 'open') - Number(kind === 'close');
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** A word as rustc compares it: without `r#`, and with its accents composed. */
export function nameIn(word: string): string {
  const name = word.startsWith('r#') ? word.slice(2) : word;
  return isAscii(name) ? name : name.normalize();
}

export function wordsIn(source: string, span: Span): Set<string> {
  const words = new Set<string>();
  const lexer = new Lexer(source, span.start, span.end);
  while (lexer.nextCode() !== 'end') if (lexer.kind === 'word') words.add(nameIn(lexer.text));
  return words;
}
