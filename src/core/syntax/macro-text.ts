// What can be told of a macro's arguments or rules without expanding it.
import { Lexer, withoutRawPrefix } from './lexer';
import type { Span } from './span';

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
const NO_NAME = /^(if|while|match|return|in|else|break|macro_rules)$|^(?!\$?\w)/;

export function callsIn(text: string, { start, end }: Span): Calls {
  if (!text.slice(start, end).includes('!')) return NO_CALLS;
  const calls = new Map<string, Call>();
  let isLoose = false;
  let [prefix, separator, name, last] = ['', '', '', ''];
  for (const lexer = new Lexer(text, start, end); lexer.nextCode() !== 'end';) {
    const { kind } = lexer;
    if (last === '$' && kind === 'word') {
      last += lexer.text;
      continue;
    }
    if (last === '!') {
      const isNamed = !NO_NAME.test(name) || name.charCodeAt(0) > 127;
      const call = {
        prefix: separator === '::' && !NO_NAME.test(prefix) ? prefix : undefined,
        name: withoutRawPrefix(name),
      };
      if (isNamed && kind === 'open') calls.set(`${call.prefix ?? ''}::${name}`, call);
      else if (kind === 'open' || lexer.is('$')) isLoose ||= isNamed || /^[)*+?]$/.test(name);
      else isLoose ||= (kind === 'close' || lexer.is(',') || lexer.is(';')) && name !== '->';
    }
    [prefix, separator, name, last] = [separator, name, last, lexer.text];
  }
  return { calls: [...calls.values()], isLoose };
}
