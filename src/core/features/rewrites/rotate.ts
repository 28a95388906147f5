import { evaluate, expressionSubject, holdsAtEveryWidth, isInteger, isReference, nameOf, partsOf } from '../../eval';
import { type IntType, intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { supports } from '../../project/toolchain';
import { type Expr, unwrapParens } from '../../syntax/ast';
import { codeOf } from '../edits/helper';
import { constantInteger } from '../edits/lints';
import { draftsFor } from '../edits/replace';
import { isConstContext } from '../selection/passage';
import { withParens } from '../selection/written-number';
import { type Action, actionFor, asReceiver, editOf, isPure, type Rewrite, type Site, stdCall } from './rewrite';

/** A shift's amount, which is `base` or its negation, modulo the width. */
interface Amount {
  readonly base: Expr;
  readonly isNegated: boolean;
  /** It is always less than the width. */
  readonly isReduced: boolean;
  /** Working it out may overflow. */
  readonly mayPanic: boolean;
}

interface Shift {
  readonly direction: 'left' | 'right';
  readonly value: Expr;
  readonly amount: Expr;
  readonly wraps: boolean;
}

function shiftOf(site: Site, written: Expr): Shift | undefined {
  const expr = unwrapParens(written);
  if (expr.kind === 'binary' && /^(<<|>>)$/.test(expr.operator)) {
    const direction = expr.operator === '<<' ? 'left' : 'right';
    return { direction, value: unwrapParens(expr.left), amount: expr.right, wraps: false };
  }
  const call = stdCall(site, expr, 'wrapping_shl', 'wrapping_shr');
  const direction = call?.name.text === 'wrapping_shl' ? 'left' : 'right';
  return call?.args[0] && { direction, value: unwrapParens(call.receiver), amount: call.args[0], wraps: true };
}

/** The value of an expression, if every build gives the same. */
function fixedValue({ body }: Site, expr: Expr): bigint | undefined {
  if (constantInteger(body, expr) === undefined) return undefined;
  const subject = expressionSubject(body, expr);
  const result = evaluate(subject, STEP_BUDGETS.hover);
  const isFixed = result.kind === 'value' && !result.isConfigured && holdsAtEveryWidth(subject, result);
  return isFixed ? (result.value as bigint) : undefined;
}

function isWidth(site: Site, type: IntType, written: Expr): boolean {
  if (type.name !== 'usize') return fixedValue(site, written) === BigInt(type.bits);
  const meaning = site.body.meanings.get(unwrapParens(written));
  const owner = meaning?.kind === 'builtin' && meaning.row.name === 'BITS' ? meaning.types.get('Self') : undefined;
  return (
    owner !== undefined &&
    partsOf(owner).every((part) => part.kind === 'con' && part.name === 'usize' && !part.isConfigured)
  );
}

function isMask(site: Site, type: IntType, written: Expr): boolean {
  if (type.name !== 'usize') return fixedValue(site, written) === BigInt(type.bits - 1);
  const expr = unwrapParens(written);
  return (
    expr.kind === 'binary' &&
    expr.operator === '-' &&
    isWidth(site, type, expr.left) &&
    fixedValue(site, expr.right) === 1n
  );
}

function amountOf(site: Site, type: IntType, written: Expr): Amount {
  const expr = unwrapParens(written);
  const of = (inner: Expr): Amount => amountOf(site, type, inner);
  const negation = (inner: Expr, isChecked: boolean): Amount => {
    const { base, isNegated, isReduced, mayPanic } = of(inner);
    return { base, isNegated: !isNegated, isReduced: false, mayPanic: mayPanic || (isChecked && !isReduced) };
  };
  // No integer type is too narrow to keep an amount modulo the width.
  if (expr.kind === 'cast' && isInteger(site.typeOf(expr.operand))) return of(expr.operand);
  if (expr.kind === 'unary' && expr.operator === '-') return negation(expr.operand, true);
  if (expr.kind === 'binary') {
    const { operator, left, right } = expr;
    const isRemainder =
      operator === '%' && intType(nameOf(site.typeOf(expr)))?.signed === false && isWidth(site, type, right);
    if (isRemainder || (operator === '&' && isMask(site, type, right))) return { ...of(left), isReduced: true };
    if (operator === '&' && isMask(site, type, left)) return { ...of(right), isReduced: true };
    if (operator === '-' && isWidth(site, type, left)) return negation(right, true);
  }
  const call = stdCall(site, expr, 'wrapping_neg', 'wrapping_sub');
  const [subtracted] = call?.args ?? [];
  if (call && !subtracted) return negation(call.receiver, false);
  if (call && subtracted && (isWidth(site, type, call.receiver) || fixedValue(site, call.receiver) === 0n))
    return negation(subtracted, false);
  return { base: expr, isNegated: false, isReduced: false, mayPanic: false };
}

interface Rotation {
  readonly direction: Shift['direction'];
  readonly by: Expr;
  /** The shifts panic for some amounts, and a rotation does not. */
  readonly mayPanic: boolean;
}

/** The ways to write two opposite shifts of one value as a rotation, the best first. */
function rotationsOf(site: Site, type: IntType, operator: string, shifts: readonly [Shift, Shift]): Rotation[] {
  const halves = shifts.map((shift) => ({ ...shift, ...amountOf(site, type, shift.amount) }));
  const [a, b] = halves as [Shift & Amount, Shift & Amount];
  if (!halves.every(({ base }) => isPure(site, base))) return [];
  // A `usize` has at least 16 bits.
  const width = BigInt(type.name === 'usize' ? 16 : type.bits);
  const isInRange = (value: bigint | undefined): value is bigint => value !== undefined && value > 0n && value < width;
  if (a.isNegated !== b.isNegated && isSame(site, a.base, b.base)) {
    const { direction, base: by } = a.isNegated ? b : a;
    const isSafe = halves.every(({ wraps, isReduced, mayPanic }) => (wraps || isReduced) && !mayPanic);
    const isKnown =
      isInRange(fixedValue(site, by)) &&
      halves.every(({ amount }) => isInRange(fixedValue(site, amount)) || type.name === 'usize');
    // With an amount of 0 both halves are the whole value, which only `|` leaves as it is.
    return isKnown || operator === '|' ? [{ direction, by, mayPanic: !isKnown && !isSafe }] : [];
  }
  const [first, second] = halves.map(({ amount }) => fixedValue(site, amount));
  if (type.name === 'usize' || !isInRange(first) || !isInRange(second) || first + second !== width) return [];
  const isLiteral = ({ amount }: Shift): number => Number(unwrapParens(amount).kind === 'literal');
  const order = isLiteral(a) - isLiteral(b) || Number(first - second);
  return (order > 0 ? [b, a] : [a, b]).map(({ direction, amount }) => ({
    direction,
    by: unwrapParens(amount),
    mayPanic: false,
  }));
}

function isSame({ target }: Site, a: Expr, b: Expr): boolean {
  const { text } = target.analysis.file;
  return codeOf(text, a) === codeOf(text, b);
}

/** The spellings of an amount as a `u32`, the barest first. */
function asU32(site: Site, by: Expr): string[] {
  const text = site.textOf(by);
  if (by.kind === 'literal' && by.literal.form === 'int')
    return [text.slice(0, text.length - by.literal.suffix.length).replace(/_+$/, '')];
  const operand = by.kind === 'unary' || by.kind === 'cast' ? text : asReceiver(site, by);
  return isReference(site.typeOf(by)) ? [`*${operand}`, `*${operand} as u32`] : [text, `${operand} as u32`];
}

export const rotate: Rewrite = {
  name: 'Use `rotate_left` or `rotate_right`',
  offered:
    'On two opposite shifts of one unsigned value, joined with `|`, `^` or `+`, whose amounts add up to its width: constants, `32 - n`, `u32::BITS - n`, masked amounts, `wrapping_shl` and `wrapping_shr`. A `usize` needs `usize::BITS`. An amount that is not a constant needs `|`, and if the shifts could panic for it the title says that the behaviour changes.',
  example: {
    before: 'let x = 0x8000_0001u32;\nlet turned = (x << 7) $0| (x >> 25);',
    after: 'let x = 0x8000_0001u32;\nlet turned = x.rotate_left(7);',
  },
  find(site) {
    const { expr, target, typeOf } = site;
    if (expr.kind !== 'binary' || !/^[|^+]$/.test(expr.operator)) return [];
    // In `a ^ b ^ c` the last two are not a node of their own.
    const chain = expr.left.kind === 'binary' && expr.left.operator === expr.operator ? expr.left : undefined;
    const left = chain?.right ?? expr.left;
    const [a, b] = [shiftOf(site, left), shiftOf(site, expr.right)];
    if (!a || !b || a.direction === b.direction || !isSame(site, a.value, b.value) || !isPure(site, a.value)) return [];
    const type = intType(nameOf(typeOf(expr)));
    const isPlain = [left, chain?.left ?? left].every((operand) => nameOf(typeOf(operand)) === type?.name);
    if (!type || type.signed || !isPlain || (isConstContext(site) && !supports(site.toolchain, 32))) return [];
    const actions = rotationsOf(site, type, expr.operator, [a, b]).flatMap(({ direction, by, mayPanic }): Action[] => {
      const calls = asU32(site, by).map((amount) => `${asReceiver(site, a.value)}.rotate_${direction}(${amount})`);
      const whole = chain ? target : withParens(target);
      const drafts = chain
        ? calls.map((call) => ({ preview: call, edits: [editOf(site, left.start, expr.end, call)] }))
        : draftsFor(whole, calls);
      const title = `Use \`rotate_${direction}\`${mayPanic ? ' (changes behaviour: no amount panics)' : ''}`;
      return actionFor({ target: whole, kind: 'rewrite', drafts }, () => title)
        .filter(({ leavesUnused }) => !leavesUnused)
        .map((action) => ({ ...action, changesMeaning: mayPanic }));
    });
    // One that keeps every name in use has nothing to remove.
    return actions.sort((first, second) => first.edits.length - second.edits.length).slice(0, 1);
  },
};
