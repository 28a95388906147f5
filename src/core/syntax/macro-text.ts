// What can be told of a macro's arguments or rules without expanding it.
import { firstTokens, Lexer } from './lexer';

/** A `*` that may end an import, and is not that of a repetition. */
const GLOB = /(?<!\)\s*\S?\s*)\*\s*(?:[;,)\]}]|\/[/*]|$)/;

/** `*` stands for a glob import. Comments and strings count too. */
export function hasWord(text: string, word: string): boolean {
  if (word === '*') return GLOB.test(text);
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/[\w$]/.test(text.charAt(at - 1)) && !/\w/.test(text.charAt(at + word.length))) return true;
  return false;
}

export interface Call {
  /** The last part of the path before the name. Either has its `$`, if it is written with one. */
  readonly prefix?: string;
  readonly name: string;
}

export interface Calls {
  readonly calls: readonly Call[];
  /** A `!` may yet become part of another call, as in `$($name)*!{}`, `name! $arguments` or `run!(name!)`. */
  readonly isLoose: boolean;
}

const NO_CALLS: Calls = { calls: [], isLoose: false };
const BANG_STOPS = /[!"'/]/g;
/** The path, or else the mark, before an offset. */
const BEFORE = /(?<=(?:(?:(\$?\w+)\s*::\s*)?(\$?\w+)|(->|\S))\s*)/y;
const KEYWORDS = /^(if|while|match|return|in|else|break|macro_rules)$/;

export function callsIn(text: string): Calls {
  if (!text.includes('!')) return NO_CALLS;
  const calls = new Map<string, Call>();
  let isLoose = false;
  let commentEnd = -1;
  for (const lexer = new Lexer(text); lexer.next() !== 'end'; lexer.skipBefore(BANG_STOPS)) {
    if (lexer.kind === 'comment') commentEnd = lexer.end;
    if (!lexer.is('!')) continue;
    BEFORE.lastIndex = lexer.start;
    const [, prefix, name, mark = ''] = BEFORE.exec(text) ?? [];
    const [next] = firstTokens(text, { start: lexer.end, end: text.length }, 1);
    const isNamed = name !== undefined && !KEYWORDS.test(name);
    const isAfterComment = commentEnd >= 0 && !/\S/.test(text.slice(commentEnd, lexer.start));
    if (isNamed && next?.kind === 'open' && !isAfterComment) calls.set(`${prefix ?? ''}::${name}`, { prefix, name });
    else if (next?.kind === 'open' || next?.text === '$')
      isLoose ||= isNamed || isAfterComment || /[)*+?\x80-\uffff]/.test(mark);
    else isLoose ||= /^[)\]},;]$/.test(next?.text ?? '') && mark !== '->';
  }
  return { calls: [...calls.values()], isLoose };
}
