// Signatures as trees of tokens, in which angle brackets nest like the others.
import assert from 'node:assert/strict';

export interface Group {
  readonly open: string;
  readonly inside: Tokens;
}

/** A path is one token. */
export type Token = string | Group;
export type Tokens = readonly Token[];

/** Starts a path that has no entry in the table. It is never printed. */
export const UNLISTED = '§';

const CLOSERS: Readonly<Record<string, string>> = { '<': '>', '(': ')', '[': ']', '{': '}' };

export function readTokens(text: string): Tokens {
  const outer: Token[][] = [];
  let tokens: Token[] = [];
  for (const [token] of text.matchAll(/->|::|"[^"]*"|['§]?\w+(?:::\w+)*|\S/g)) {
    if (token in CLOSERS) {
      const inside: Token[] = [];
      tokens.push({ open: token, inside });
      outer.push(tokens);
      tokens = inside;
    } else if ('>)]}'.includes(token)) tokens = outer.pop() ?? assert.fail(`Unbalanced brackets: ${text}`);
    else tokens.push(token);
  }
  assert.equal(outer.length, 0, `Unbalanced brackets: ${text}`);
  return tokens;
}

export function print(tokens: Tokens): string {
  let text = '';
  for (const token of tokens) {
    const part =
      typeof token === 'string'
        ? token.replace(UNLISTED, '')
        : token.open + print(token.inside) + (CLOSERS[token.open] ?? '');
    text += /\w$/.test(text) && /^\w/.test(part) ? ` ${part}` : part;
  }
  return text;
}

export function isGroup(token: Token | undefined, open: string): token is Group {
  return typeof token === 'object' && token.open === open;
}

/** The parts between separators, without the empty ones. */
export function split(tokens: Tokens, separator: string): Tokens[] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token === separator) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

/** What comes before the first separator, and what comes after it. */
export function cut(tokens: Tokens, separator: string): [Tokens, Tokens] {
  const at = tokens.indexOf(separator);
  return at < 0 ? [tokens, []] : [tokens.slice(0, at), tokens.slice(at + 1)];
}

export function joined(parts: readonly Tokens[], separator: string): Tokens {
  return parts.filter((part) => part.length > 0).flatMap((part, at) => (at > 0 ? [separator, ...part] : part));
}

export function leaves(tokens: Tokens): string[] {
  return tokens.flatMap((token) => (typeof token === 'string' ? token : leaves(token.inside)));
}
