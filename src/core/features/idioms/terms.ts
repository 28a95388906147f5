import { stemmer } from 'stemmer';

// Turns a question, or what an idiom says of itself, into terms that can be compared.

const FILLER = new Set(
  `a an the of in on at by for with and or is are be it its this that how what do does can i my me want need rust using use
  way some like style t e`.split(/\s+/),
);

/** Words that mean the same here. The first stands for the others. */
const SYNONYMS = [
  'integer int number num numeric word uint long short',
  'float double',
  'byte buffer buf octet',
  'vec vector list',
  'iterator iterable loop walk',
  'item element value entry elem',
  'chunk group batch block piece',
  'string str text',
  'character char',
  'convert conversion turn change',
  'concatenate concat join merge append combine',
  'split divide break cut partition separate',
  'minimum min smallest lowest',
  'maximum max largest biggest greatest highest',
  'offset position index pos off',
  'length len size',
  'error err fail failure fallible',
  'hex hexadecimal',
  'each every',
  'initialize init initialise',
  'add addition',
  'boolean bool',
  'neighbour neighbor adjacent consecutive',
  'n two three four eight',
].map((line) => line.split(' '));

const MEANINGS = new Map(SYNONYMS.flatMap((words) => words.map((word) => [stemmer(word), words[0] as string])));

/** What a conversion may be from or to. */
const KINDS = new Set(
  'integer float byte vec iterator chunk string boolean array slice bit digit result hex f32 f64'
    .split(' ')
    .map(meaningOf),
);

/** Rust's types in words, the innermost first. */
const TYPES: readonly (readonly [RegExp, string])[] = [
  [/\[\s*\[[^\]]*\][^\]]*\]|(?<=vec)<\s*\[[^\]]*;[^\]]*\]\s*>/gi, ' chunks '],
  [/\[([^[\];]*);[^[\]]*\]/g, ' $1 array '],
  [/&\s*(?:mut\s*)?\[([^[\]]*)\]/g, ' $1 slice '],
  [/\b(?:u8|uint8(?:_t)?)\b/gi, ' byte '],
  [/\b([iu](?:8|16|32|64|128|size))\b|u?int(?:16|32|64)(?:_t)?/gi, ' integer '],
  [/\bf(32|64)\b/g, ' float $& '],
  [/\b\d+\b/g, ' n '],
  [/->|=>/g, ' to '],
  [/ \+ /g, ' concatenate '],
  [/\bfrom_[bln]e_bytes/g, ' endian bytes to integer '],
  [/\bto_[bln]e_bytes/g, ' endian integer to bytes '],
];

export function wordsOf(text: string): string[] {
  const spelled = TYPES.reduce((each, [type, words]) => each.replace(type, words), text);
  return (
    spelled
      .replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  );
}

export function knownWords(): string[] {
  return [...FILLER, ...SYNONYMS.flat()];
}

function meaningOf(word: string): string {
  const stem = stemmer(word);
  return MEANINGS.get(stem) ?? stem;
}

export interface Terms {
  readonly single: readonly string[];
  /** Neighbours, and what is converted to what. */
  readonly pairs: readonly string[];
}

export function termsOf(words: readonly string[]): Terms {
  const isArrow = (word: string): boolean => /^(to|into|as|from)$/.test(word);
  const meant = (part: readonly string[]): string[] =>
    part.filter((word) => !FILLER.has(word) && !isArrow(word)).map(meaningOf);
  const single = meant(words);
  const neighbours = single.slice(1).map((term, index) => `${single[index] ?? ''}+${term}`);
  const at = words.findLastIndex((word, index) => isArrow(word) && index > 0);
  const sides = [words.slice(0, Math.max(0, at)), words.slice(at + 1)].map((side) =>
    meant(side).filter((term) => KINDS.has(term)),
  );
  const [sources = [], targets = []] = words[at] === 'from' ? sides.reverse() : sides;
  const conversions = sources.flatMap((source) => targets.map((target) => `${source}>${target}`));
  return { single, pairs: [...neighbours, ...conversions] };
}
