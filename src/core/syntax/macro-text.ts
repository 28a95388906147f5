// What can be told of a macro's arguments or rules without expanding it.
import { ITEM_STARTS } from './fragments';
import { codeTokens, isAscii, Lexer, nameIn, nestingChange, type Token } from './lexer';

/** A `*` that ends an import as it is written. */
const GLOB = /\*\s*(?:[;,)\]}]|\/[/*]|$)/;

/** `*` stands for a glob import. Comments and strings count too, but for a word that a string begins with. */
export function hasWord(text: string, word: string, isSkipped?: (start: number, end: number) => boolean): boolean {
  if (word === '*') return GLOB.test(text);
  // It may be composed in another way there.
  if (!isAscii(word)) return !isAscii(text);
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const end = at + word.length;
    if (!/[\w"]/.test(text.charAt(at - 1)) && !/\w/.test(text.charAt(end)) && !isSkipped?.(at, end)) return true;
  }
  return false;
}

/** Whether a word stands anywhere that whole items could be declaring it: not only as in `word::a`, `a: word` or `-> word`. */
export function hasDeclarableWord(text: string, word: string): boolean {
  const isUse = (start: number, end: number): boolean =>
    /^::(?!self)\w/.test(text.slice(end, end + 6)) ||
    /([^:]: |-> |[<&])$/.test(text.slice(Math.max(0, start - 3), start));
  // A macro's own `:` or `->` may stand before a whole item.
  return hasWord(text, word, ITEM_STARTS.has(word) ? undefined : isUse);
}

const OPERATORS = /^[*+?]$/;

/** The positions of the operators that end repetitions. */
function repetitionEnds(tokens: readonly Token[]): Set<number> {
  const ends = new Set<number>();
  const areRepetitions: boolean[] = [];
  tokens.forEach(({ kind }, at) => {
    if (kind === 'open') areRepetitions.push(tokens[at - 1]?.text === '$');
    else if (kind === 'close' && areRepetitions.pop())
      ends.add(OPERATORS.test(tokens[at + 1]?.text ?? '') ? at + 1 : at + 2);
  });
  return ends;
}

/** The words that some rules can write or match, with `*` if they have one that repeats nothing. */
export function wordsOfRules(text: string): Set<string> {
  const tokens = codeTokens(text);
  const ends = repetitionEnds(tokens);
  const isWord = ({ kind, text: own }: Token, at: number): boolean => kind === 'word' || (own === '*' && !ends.has(at));
  return new Set(tokens.filter(isWord).map((token) => nameIn(token.text)));
}

export interface Call {
  /** What stands before the name's `::`, such as `$crate` or `a::b`. */
  readonly prefix?: string;
  readonly name: string;
  /** Its arguments have a `!`, which a macro that takes single tokens can make another call of. */
  readonly passesBang: boolean;
}

export interface Calls {
  readonly calls: readonly Call[];
  readonly hasBang: boolean;
  /** The name, path or arguments of a call are filled in later, as in `$name!{}`, `$($path::)* name!{}` or `name! $arguments`. */
  readonly isLoose: boolean;
}

const NO_CALLS: Calls = { calls: [], hasBang: false, isLoose: false };
const KEYWORDS = /^(if|while|match|return|in|else|break|impl|for|as|mut|macro_rules)$/;

/** Whether a token is the name of a macro that is called there. */
export function isCallAt(tokens: readonly Token[], index: number): boolean {
  const [name, bang, open] = [tokens[index], tokens[index + 1], tokens[index + 2]];
  return name?.kind === 'word' && bang?.text === '!' && open?.kind === 'open' && !KEYWORDS.test(name.text);
}

function hasBangWithin(tokens: readonly Token[], open: number): boolean {
  for (let token, at = open + 1, depth = 1; depth > 0 && (token = tokens[at]); at++, depth += nestingChange(token))
    if (token.text === '!') return true;
  return false;
}

const PLAIN_STATEMENTS = /[^!$()[\]{}"'/]*[;,]/y;

/** Leaves out the statements and list elements that can be no part of a call. */
function tokensNearCalls(text: string): Token[] {
  const tokens: Token[] = [];
  for (const lexer = new Lexer(text); lexer.nextCode() !== 'end';) {
    const followsGroup = tokens.at(-1)?.kind === 'close';
    tokens.push(lexer.token);
    if (lexer.kind === 'open' || (!followsGroup && (lexer.is(';') || lexer.is(',')))) lexer.skip(PLAIN_STATEMENTS);
  }
  return tokens;
}

export function callsIn(text: string): Calls {
  if (!text.includes('!')) return NO_CALLS;
  const tokens = tokensNearCalls(text);
  const ends = repetitionEnds(tokens);
  const textAt = (at: number): string => tokens[at]?.text ?? '';
  const isFilledIn = (at: number): boolean =>
    ends.has(at) || (textAt(at - 1) === '$' && tokens[at]?.kind === 'word' && textAt(at) !== 'crate');
  const calls = new Map<string, Call>();
  let isLoose = false;
  const bangs = tokens.flatMap((token, at) => (token.text === '!' ? at : []));
  for (const bang of bangs) {
    const isNamed = tokens[bang - 1]?.kind === 'word' && !KEYWORDS.test(textAt(bang - 1));
    let first = bang - 1;
    while (isNamed && textAt(first - 1) === '::' && tokens[first - 2]?.kind === 'word' && !isFilledIn(first - 2))
      first -= 2;
    const before = textAt(first - 1) === '::' ? first - 2 : first - 1;
    // At the start of a repetition, or as its separator, anything may come to stand before it.
    const isRepeated = (textAt(bang - 2) === '$' && tokens[bang - 1]?.kind === 'open') || ends.has(bang + 1);
    isLoose ||=
      isRepeated || isFilledIn(bang - 1) || (isNamed && (isFilledIn(before) || tokens[bang + 1]?.kind !== 'open'));
    if (isNamed && !isFilledIn(bang - 1)) {
      const path = tokens.slice(textAt(first - 1) === '$' ? first - 1 : first, Math.max(first, bang - 2));
      const prefix = path.map((token) => token.text).join('') || undefined;
      const call = { prefix, name: nameIn(textAt(bang - 1)), passesBang: hasBangWithin(tokens, bang + 1) };
      calls.set(`${prefix ?? ''} ${call.name} ${call.passesBang}`, call);
    }
  }
  return { calls: [...calls.values()], hasBang: bangs.length > 0, isLoose };
}
