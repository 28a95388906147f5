import { F64, roundToFormat } from '../numbers/float';
import { debugFloat, parseDecimal } from '../numbers/float-text';
import { forReading } from '../numbers/radix';
import { type Rational, scale, whole } from '../numbers/rational';
import { applyEdits, replacing } from './edit';
import { codeTokens, type Token, tokenize } from './lexer';
import { readLiteral } from './literal';
import { operandEnd, operandStart, tight } from './operands';

// Turns the notation of other languages, data sheets and prose into Rust's. It gives no types.

/** Something else to type, which says one of the things that may have been meant. */
export interface Fix {
  readonly title: string;
  readonly typed: string;
}

export class Ambiguous extends Error {
  /** The likeliest fix comes first. */
  constructor(
    message: string,
    readonly fixes: readonly Fix[],
  ) {
    super(message);
  }
}

interface Match {
  readonly text: string;
  readonly groups: readonly string[];
  readonly before: string;
  readonly after: string;
  /** Whether nothing in scope has this name. */
  readonly isFree: (name: string) => boolean;
}

/** Nothing leaves the match as it is. */
type Spelling = readonly [RegExp, (match: Match) => string | undefined];

function ambiguous({ text, before, after }: Match, why: string, readings: Record<string, string>): never {
  const fixes = Object.entries(readings).map(([title, reading]) => ({ title, typed: before + reading + after }));
  throw new Ambiguous(`\`${text}\` is ambiguous: ${why}`, fixes);
}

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

/** A decimal number that is no part of a name, of another number or of a field. */
const DECIMAL = String.raw`(?<![\w]|[^.]\.)(\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?)`;
const VERILOG_PREFIXES: Record<string, string> = { b: '0b', o: '0o', h: '0x' };
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const SMALL_PREFIXES: Record<string, number> = { '': 0, m: -3, u: -6, µ: -6, μ: -6, n: -9 };

function withUnit(unit: string, flags = ''): RegExp {
  return new RegExp(String.raw`${DECIMAL} ?${unit}(?![\w(])`, `g${flags}`);
}

function powerOf(prefix = ''): number {
  return prefix === '' ? 0 : 'kmgt'.indexOf(prefix.toLowerCase()) + 1;
}

function scaled(digits = '', base: bigint, exponent: number): string {
  const value = scale(parseDecimal(digits.replaceAll('_', '')) as Rational, base, exponent);
  return value.numerator % value.denominator === 0n
    ? forReading(value.numerator / value.denominator)
    : debugFloat(roundToFormat(value, F64), F64);
}

function inBinaryUnits({ groups: [digits = '', prefix], before, after }: Match): string {
  if (/[.eE]/.test(digits)) return scaled(digits, 1024n, powerOf(prefix));
  const product = (digits + ' * 1024'.repeat(powerOf(prefix))).replace(/^1 \* /, '');
  return /(^|[(,+^-]|\*\*)\s*$/.test(before) && !/^\s*(\*\*|\.|as\b)/.test(after) ? product : `(${product})`;
}

/** Between the brackets of a list or of a call, a comma separates. A function of one number has no use for one. */
function separatesItems({ before, text }: Match): boolean {
  const open: string[] = [];
  for (const [bracket] of before.matchAll(/\w*\(|[[)\]]/g))
    void (/[)\]]/.test(bracket) ? open.pop() : open.push(bracket));
  return !/,0\d\d/.test(text) && !/^(|\(|(sqrt|ln|log2|log10|abs)\()$/.test(open.at(-1) ?? '');
}

function hexFloat({ groups: [integer = '', fraction = '', exponent, suffix = ''] }: Match): string | undefined {
  const power = Math.max(-2000, Math.min(2000, Number(exponent ?? 0))) - 4 * fraction.length;
  const value = roundToFormat(scale(whole(BigInt(`0x0${integer}${fraction}`)), 2n, power), F64);
  return Number.isFinite(value) ? debugFloat(value, F64) + suffix.toLowerCase().replace(/^f$/, 'f32') : undefined;
}

function bareHex(match: Match): string | undefined {
  const { text, isFree } = match;
  const digits = text.slice(0, -1);
  if (/^[01][01_]*b$/i.test(text))
    ambiguous(match, 'it may be binary or hex', { Binary: `0b${digits}`, Hex: `0x${text}` });
  if (/^\d+B$/.test(text)) ambiguous(match, 'it may be bytes or hex', { Bytes: digits, Hex: `0x${text}` });
  if (/^\d+[fd]$/.test(text))
    ambiguous(match, 'it may be a float or hex', {
      Float: digits + (text.endsWith('f') ? 'f32' : 'f64'),
      Hex: `0x${text}`,
    });
  const isHex = /^\d/.test(text) ? readLiteral(text).form === 'invalid' && !/^0b/.test(text) : isFree(text);
  return isHex && !/^[\d_]+e?$/.test(text) ? `0x${text}` : undefined;
}

/** In order: a later row sees what the earlier ones wrote. */
const SPELLINGS: readonly Spelling[] = [
  [/[\u2212\u2012-\u2015\uff0d]/g, () => '-'],
  [/[\u00d7\u00b7\u22c5]/g, () => '*'],
  [/\u00f7/g, () => '/'],
  [/~/g, () => '!'],
  [/(?<=[\w)] )mod(?= )/g, () => '%'],
  [/(?<![=<>!])\s*=$|(?<=^|[(*/,]\s*)\+(?=[\d.(])/g, () => ''],
  [/\b0([XOB])(?=[\da-fA-F])/g, ({ groups: [letter = ''] }) => '0' + letter.toLowerCase()],
  [/\b0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)(f32|f64|f)?\b/gi, hexFloat],
  [
    /(?<![\w.]|\d,)[1-9]\d{0,2}(?:,\d{3})+(?!,?\d)/g,
    (match) => (separatesItems(match) ? undefined : match.text.replaceAll(',', '_')),
  ],
  [/(?<![\w.])\d{1,3}(?:[ \u00a0\u202f]\d{3})+\b/g, ({ text }) => text.replace(/\D/g, '_')],
  [/\b0x[\da-f]+(?: [\da-f]{2,4}\b)+|\b0b[01]+(?: [01]{4,8}\b)+/gi, ({ text }) => text.replaceAll(' ', '_')],
  [
    /(?<![\w'])\d*'([bodh])([\da-f_]+)\b(?!')/gi,
    ({ groups: [base = '', digits] }) => `${VERILOG_PREFIXES[base.toLowerCase()] ?? ''}${digits ?? ''}`,
  ],
  [/^(?=.*[a-f])[\da-f]{2}(?: [\da-f]{2}){1,15}$/gi, ({ text }) => `0x${text.replaceAll(' ', '')}`],
  [/\b\d[\dA-Fa-fx]{0,40}(?:['\u2019][\dA-Fa-f]+)+/g, ({ text }) => text.replace(/['\u2019]/g, '_')],
  [
    /(?<=^[^([]*)(?<![\w.])\d+,\d+/g,
    (match) =>
      ambiguous(match, 'the comma may be a decimal point, and thousands come in groups of three', {
        'A decimal point': match.text.replace(',', '.'),
      }),
  ],
  [
    /(?<![\w.])\d{1,3}(?:\.\d{3}){2,}\b/g,
    (match) =>
      ambiguous(match, 'a number has one decimal point at most', { Thousands: match.text.replaceAll('.', '_') }),
  ],
  [/(?<![\w.])\d+(?:\.\d+)?(?= ?\(|pi\b|\u03c0)/g, ({ text }) => `${text} * `],
  [/(?<![\w.)\]])\.(?=\d)/g, () => '0.'],
  [/\b(\d+)\.(?=[eE][+-]?\d|[fF](?:32|64)?\b)/g, ({ text }) => `${text}0`],
  [
    withUnit('([KMGT])ib'),
    (match) => ambiguous(match, '`b` is for bits and `B` for bytes', { Bytes: match.text.replace(/b$/, 'B') }),
  ],
  [withUnit('([kmgt])iB?', 'i'), inBinaryUnits],
  [
    withUnit('(m)Hz'),
    (match) =>
      ambiguous(match, '`m` is milli and `M` is mega', {
        Megahertz: `${match.groups[0] ?? ''} MHz`,
        Millihertz: scaled(match.groups[0], 10n, -3),
      }),
  ],
  [
    withUnit('([kmgt]?)(?:Hz|bps|baud|Bd|bit/s)', 'i'),
    ({ groups: [digits, prefix] }) => scaled(digits, 1000n, powerOf(prefix)),
  ],
  [
    withUnit('([muµμn]?)s'),
    ({ groups: [digits, prefix = ''] }) => scaled(digits, 10n, SMALL_PREFIXES[prefix] ?? 0).replace(/^[\d_]+$/, '$&.0'),
  ],
  [withUnit('(?:bytes?|(?<= )B)'), ({ groups: [digits] }) => digits],
  [withUnit('k'), ({ groups: [digits] }) => scaled(digits, 1000n, 1)],
  [
    withUnit('([kmgt]B|[KMGT]b?|[kmgt]b|[KMGT]B)'),
    (match) => {
      const [digits = '', [prefix = ''] = ''] = match.groups;
      return ambiguous(match, 'it may count in 1024s or in 1000s', {
        'In 1024s': `${digits} ${prefix.toUpperCase()}iB`,
        'In 1000s': scaled(digits, 1000n, powerOf(prefix)),
      });
    },
  ],
  [
    /\b(\d+\.\d+(?:e[+-]?\d+)?|\d+e[+-]\d+)([fd])\b/gi,
    ({ groups: [digits = '', letter = ''] }) => digits + (/f/i.test(letter) ? 'f32' : 'f64'),
  ],
  [
    /\b(0x[\da-f_]+|0[ob][\d_]+|\d[\d_]*)(ull|llu|ul|lu|ll|uz|[ulzn])\b/gi,
    ({ groups: [digits = '', suffix = ''] }) => digits + (C_SUFFIXES[suffix.toLowerCase()] ?? ''),
  ],
  [
    /\b(\d[\da-fA-Fxob_.]*?)([UI](?:8|16|32|64|128|SIZE)|(?<=\.\d+|\b\d+_?)F(?:32|64))\b/g,
    ({ groups: [digits = '', suffix = ''] }) => digits + suffix.toLowerCase(),
  ],
  [
    /\bU?INT(\d*)_(MAX|MIN)\b|\bu?int(\d+)_t\b|(?<=\()(?:int|unsigned)(?=\))/g,
    ({ text, groups: [bits, end, typeBits], isFree }) =>
      isFree(text) ? `${/^u/i.test(text) ? 'u' : 'i'}${bits || typeBits || 32}${end ? `::${end}` : ''}` : undefined,
  ],
  [
    /(?<![\w.:])([\da-f][\da-f_]*)h\b(?![(:])|(?<!\w)[#$]([\da-f]+)\b/gi,
    ({ text, groups: [suffixed, prefixed], isFree }) =>
      prefixed || /^\d/.test(text) || (text.length > 2 && isFree(text)) ? `0x${suffixed ?? prefixed ?? ''}` : undefined,
  ],
  [/(?<![\w.:])[\da-f][\da-f_]+\b(?![(:!]|(?<=\de)[+-]\d)/gi, bareHex],
  [
    /\u207b?[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]+/g,
    ({ text }) => '**' + [...text].map((char) => (char === '⁻' ? '-' : SUPERSCRIPTS.indexOf(char))).join(''),
  ],
];

function isQuoted({ kind }: Token): boolean {
  return kind === 'string' || kind === 'char' || kind === 'comment';
}

function applied(text: string, [pattern, read]: Spelling, isFree: Match['isFree']): string {
  const quoted = tokenize(text).filter(isQuoted);
  const edits = [...text.matchAll(pattern)].flatMap(({ 0: found, index: start }, count, all) => {
    const end = start + found.length;
    if (quoted.some((token) => token.start <= start && start < token.end)) return [];
    const groups = all[count]?.slice(1) ?? [];
    const reading = read({ text: found, groups, before: text.slice(0, start), after: text.slice(end), isFree });
    return reading === undefined ? [] : replacing({ start, end }, reading);
  });
  return applyEdits(text, edits);
}

/** `a ** b` and C's `(u8) a`, which need to know where their operands end. The last comes first, as powers group. */
function withOperators(text: string): string {
  const tokens = codeTokens(text);
  const slice = (from: number, to: number): string => text.slice(tokens[from]?.start, tokens[to]?.end);
  const rewritten = (from: number, to: number, rust: string): string =>
    withOperators(text.slice(0, tokens[from]?.start) + rust + text.slice(tokens[to]?.end));
  for (let index = tokens.length - 2; index > 0; index--) {
    const start = slice(index, index + 1) === '**' ? operandStart(tokens, index - 1) : undefined;
    const isCast = /^\(([ui](8|16|32|64|128|size)|f32|f64|float|double)\)$/.test(slice(index - 1, index + 1));
    const end = start !== undefined || isCast ? operandEnd(tokens, index + 2) : undefined;
    if (end === undefined) continue;
    const operand = slice(index + 2, end);
    const type = slice(index, index).replace('float', 'f32').replace('double', 'f64');
    if (start === undefined) return rewritten(index - 1, end, `(${operand} as ${type})`);
    return rewritten(start, end, `${tight(slice(start, index - 1))}.pow(${operand})`);
  }
  return text;
}

const LONGEST_RESPELLED = 1000;

/** It may throw `Ambiguous`. */
export function respelled(text: string, isFree: Match['isFree']): string {
  if (text.length > LONGEST_RESPELLED) return text;
  return withOperators(SPELLINGS.reduce((current, spelling) => applied(current, spelling, isFree), text.trim()));
}

const RADIX_WORDS: Record<string, number> = { hex: 16, bin: 2, oct: 8, dec: 10 };

/** Splits off the `in hex` of `100 in hex`. */
export function withoutRadix(typed: string): { text: string; radix?: number } {
  const call = /^\s*(hex|bin|oct)(\([^()]*\))\s*$/.exec(typed);
  if (call) return { text: call[2]?.slice(1, -1) ?? '', radix: RADIX_WORDS[call[1] ?? ''] };
  const found = /\s(?:in|to|as) +(hex(?:adecimal)?|bin(?:ary)?|oct(?:al)?|dec(?:imal)?)$/i.exec(typed.trimEnd());
  return { text: typed.slice(0, found?.index), radix: RADIX_WORDS[found?.[1]?.slice(0, 3).toLowerCase() ?? ''] };
}

/** Adds how Rust spells text that was pasted from elsewhere, if that can be told. */
export function withSpellingHint(message: string, text: string): string {
  let spelling: string;
  try {
    spelling = respelled(text, () => false);
  } catch (error) {
    if (!(error instanceof Ambiguous)) throw error;
    spelling = error.fixes[0]?.typed ?? text;
  }
  const isSound = codeTokens(spelling).every(
    (token, index, all) =>
      token.kind !== 'number' ||
      (readLiteral(token.text).form !== 'invalid' && !/^(\w+B|\.)$/.test(all[index + 1]?.text ?? '')),
  );
  return isSound && spelling !== text.trim() ? `${message}; Rust spells it \`${spelling}\`` : message;
}
