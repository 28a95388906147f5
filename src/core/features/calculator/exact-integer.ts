// The calculator's second try: an unsuffixed integer expression, in a type far wider than any of Rust's.
import { analyseFile, attempt, type Evaluation, fresh, isInteger, nameOf, type Type } from '../../eval';
import { WIDE_NAMES } from '../../numbers/integer';
import { limitMessage, LIMITS, STEP_BUDGETS } from '../../numbers/limits';
import type { Platform } from '../../project/platform';
import type { Expr } from '../../syntax/ast';
import { applyEdits, type Edit, replacing } from '../../syntax/edit';
import { codeTokens, type Token } from '../../syntax/lexer';
import { SourceFile } from '../../syntax/source-file';
import type { Refusal } from '../edits/plan';
import { isTarget, limited, standaloneTarget } from '../selection/target';

const UNSUFFIXED = /^(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)$/;
/** These are about the edge of a type, so it means nothing that two wide types agree on them. */
export const NEEDS_WIDTH = /^(wrapping|saturating|overflowing|checked|unbounded|carrying|borrowing|rotate)_/;
const FOLDS = new Map([
  ['sum', 'fold(0, |a, b| a + b)'],
  ['product', 'fold(1, |a, b| a * b)'],
]);

function inPieces(value: bigint): string {
  return value >> 128n ? `(${inPieces(value >> 128n)} << 128 | ${BigInt.asUintN(128, value)})` : String(value);
}

/** Respells what Rust rejects whatever the type: a literal past 128 bits, and a `sum` or `product` that names no type. */
function respelling(token: Token, index: number, tokens: readonly Token[]): Edit[] {
  const digits = token.text.replaceAll('_', '');
  if (token.kind === 'number' && UNSUFFIXED.test(digits) && digits.length <= LIMITS.literalLength.value)
    return BigInt(digits) >> 128n ? [replacing(token, inPieces(BigInt(digits)))] : [];
  const fold = FOLDS.get(token.text);
  const [dot, , open, close] = tokens.slice(index - 1, index + 3);
  return fold && dot?.text === '.' && open?.text === '(' && close?.text === ')'
    ? [replacing({ start: token.start, end: close.end }, fold)]
    : [];
}

function undecided(expr: Expr): Type | undefined {
  const isInt = expr.kind === 'literal' && expr.literal.form === 'int';
  return isInt ? fresh('int', { reason: 'nothing here gives it a type' }) : undefined;
}

/** Nothing for other kinds of expression, and where more bits are not what it lacks. */
export function exactInteger(written: string, { pointerWidth }: Platform): bigint | Refusal | undefined {
  const build = { pointerWidth };
  const tokens = codeTokens(written);
  const file = new SourceFile(applyEdits(written, tokens.flatMap(respelling)));
  const target = limited(() => standaloneTarget(analyseFile(file, { build }), undecided));
  if (!isTarget(target) || !isInteger(target.subject.type) || nameOf(target.subject.type)) return undefined;
  const { subject } = target;
  const needsWidth = { refusal: 'the value depends on the width of the type; add a suffix' };
  if (tokens.some(({ text }) => NEEDS_WIDTH.test(text))) return needsWidth;
  const run = (assumedInt: string): Evaluation | undefined =>
    attempt(subject, { platform: subject.platform, steps: STEP_BUDGETS.library, assumedInt });

  const result = run(WIDE_NAMES.signed);
  if (!result) return { refusal: `it has no exact value, or one ${limitMessage('exactBits')}` };
  if (result.kind === 'unknown' && result.code === 'steps') return { refusal: result.message };
  if (result.kind !== 'value' || result.isApproximate) return undefined;
  for (const name of [WIDE_NAMES.wider, WIDE_NAMES.unsigned]) {
    const other = run(name);
    // An unsigned type fails on any negative number, and also on the large one that `!` gives it.
    const isExcused = !other && name === WIDE_NAMES.unsigned && !tokens.some(({ text }) => text === '!');
    if (!isExcused && !(other?.kind === 'value' && other.value === result.value)) return needsWidth;
  }
  return result.value as bigint;
}
