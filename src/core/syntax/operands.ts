import { codeTokens, nestingChange, type Token } from './lexer';

// Where an operand begins and ends, in text that does not parse yet. An operand is a value with its calls and fields.

function partner(tokens: readonly Token[], from: number, step: 1 | -1): number | undefined {
  for (let [index, depth] = [from, 0]; tokens[index]; index += step) {
    depth += nestingChange(tokens[index] as Token);
    if (depth === 0) return index;
  }
  return undefined;
}

function isValue(token: Token | undefined): boolean {
  return token !== undefined && /^(word|number|char|tupleIndex)$/.test(token.kind) && token.text !== 'as';
}

function joins(token: Token | undefined): boolean {
  return token?.text === '.' || token?.text === '::';
}

/** The index of the first token of the operand that ends at `last`. */
export function operandStart(tokens: readonly Token[], last: number): number | undefined {
  const isGroup = tokens[last]?.kind === 'close';
  const start = isGroup ? partner(tokens, last, -1) : isValue(tokens[last]) && last;
  if (start === undefined || start === false) return undefined;
  if (joins(tokens[start - 1])) return operandStart(tokens, start - 2);
  if (!isGroup) return start;
  const isGeneric = tokens[start - 1]?.text === '>';
  const turbofish = isGeneric ? tokens.findLastIndex(({ text }, index) => index < start && text === '::') : start;
  return operandStart(tokens, turbofish - 1) ?? start;
}

/** The index of the last token of the operand that begins at `first`, which may have a sign. */
export function operandEnd(tokens: readonly Token[], first: number): number | undefined {
  const token = tokens[first];
  if (token?.text === '-' || token?.text === '!') return operandEnd(tokens, first + 1);
  const isTurbofish = token?.text === '<' && tokens[first - 1]?.text === '::';
  if (!isTurbofish && token?.kind !== 'open' && !isValue(token)) return undefined;
  const end = isTurbofish
    ? tokens.findIndex(({ text }, index) => index > first && text.endsWith('>'))
    : (partner(tokens, first, 1) ?? -1);
  if (end < 0) return undefined;
  const next = tokens[end + 1];
  return joins(next) || /^[([]$/.test(next?.text ?? '') ? operandEnd(tokens, end + 1 + Number(joins(next))) : end;
}

/** In brackets, unless a method can follow it as it is. */
export function tight(text: string): string {
  const tokens = codeTokens(text);
  return operandStart(tokens, tokens.length - 1) === 0 && !text.endsWith('.') ? text : `(${text})`;
}
