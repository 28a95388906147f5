import { tokenize } from './lexer';
import { readLiteral } from './literal';

const C_SUFFIXES: Record<string, string> = {
  u: 'u32',
  l: 'i64',
  ll: 'i64',
  ul: 'u64',
  lu: 'u64',
  ull: 'u64',
  llu: 'u64',
  z: 'isize',
  uz: 'usize',
  n: '',
};

type Repair = readonly [RegExp, (found: string, ...groups: string[]) => string];

const REPAIRS: readonly Repair[] = [
  [/[\u2212\u2012-\u2015\uff0d]/g, () => '-'],
  [/\u00d7/g, () => '*'],
  [/\u00f7/g, () => '/'],
  [/~/g, () => '!'],
  [/\b0([XOB])(?=[\da-fA-F])/g, (_, letter) => '0' + letter.toLowerCase()],
  [/^(-?\d{1,3})((?:[, \u00a0\u202f]\d{3})+)(?=$|\.\d+$)/, (_, head, groups) => head + groups.replace(/\D/g, '_')],
  [/\b\d[\dA-Fa-fx]{0,40}(?:['\u2019][\dA-Fa-f]+)+\b/g, (found) => found.replace(/['\u2019]/g, '_')],
  [/^(-?\d+),(\d+)$/, (_, integer, fraction) => `${integer}.${fraction}`],
  [/(?<![\w.)\]])\.(?=\d)/g, () => '0.'],
  [/\b(\d+)\.(?=[eE][+-]?\d|[fF](?:32|64)?\b)/g, (_, integer) => `${integer}.0`],
  [
    /\b(\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)([fFdD])\b/g,
    (_, digits, letter) => digits + (/f/i.test(letter) ? 'f32' : 'f64'),
  ],
  [
    /\b(0x[\da-fA-F_]+|0[ob][\d_]+|\d[\d_]*)(ull|llu|ul|lu|ll|uz|[ulzn])\b/gi,
    (_, digits, suffix) => digits + (C_SUFFIXES[suffix.toLowerCase()] ?? ''),
  ],
  [
    /\b(\d[\da-fA-Fxob_.]*?)([UIF](?:8|16|32|64|128|SIZE))\b/g,
    (found, digits, suffix) =>
      found.startsWith('0x') && suffix.startsWith('F') ? found : digits + suffix.toLowerCase(),
  ],
  [/^(\d[\da-f]*)h$|^[#$]([\da-f]+)$/i, (_, suffixed, prefixed) => `0x${suffixed || prefixed}`],
  [/^\+(?=\d)/, () => ''],
];

const LONGEST_REPAIRED = 300;

/** How Rust spells text that was pasted from another language or from prose, if that can be told. */
export function rustSpelling(text: string): string | undefined {
  if (text.length > LONGEST_REPAIRED) return undefined;
  const repaired = REPAIRS.reduce((current, [pattern, repair]) => current.replace(pattern, repair), text.trim());
  if (repaired === text.trim()) return undefined;
  const isSound = tokenize(repaired).every(
    (token) => token.kind !== 'number' || readLiteral(token.text).form !== 'invalid',
  );
  return isSound ? repaired : undefined;
}

export function withSpellingHint(message: string, text: string): string {
  const spelling = rustSpelling(text);
  return spelling ? `${message}; Rust spells it \`${spelling}\`` : message;
}
