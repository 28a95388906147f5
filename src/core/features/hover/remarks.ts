import { type Body, bodyOf, type Decl, type Evaluated, evaluate, expressionSubject, flagBits } from '../../eval';
import { countOnes } from '../../numbers/bits';
import { exactValue, floatFormat } from '../../numbers/float';
import { exactDecimal } from '../../numbers/float-text';
import { abs, bitLength, fits, intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { forReading, showInRadix } from '../../numbers/radix';
import { fixedPoint, roundToInteger, scale } from '../../numbers/rational';
import type { Expr, NodeOf } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { definedValue } from '../selection/for-command';
import type { Target } from '../selection/target';
import { literalIn } from '../selection/written-number';
import { operandRadix } from '../selection/written-radix';
import { isAsserted } from '../trace/warnings';
import { bitList, code, listed } from '../trace/wording';

// What happened to a constant on its way to its value.

export const WARNING = '⚠ ';

const MOST_REMARKS = 2;
const MOST_STEPS = 40;

function valueIn(body: Body, expr: Expr): Evaluated | undefined {
  const result = evaluate(expressionSubject(body, expr), STEP_BUDGETS.hover);
  return result.kind === 'value' && !result.assumption ? result : undefined;
}

/** Two decimals, or as many as it takes to show that it is not whole. */
function quotientText(dividend: bigint, divisor: bigint): string {
  const exact = { numerator: divisor < 0n ? -dividend : dividend, denominator: abs(divisor) };
  for (let decimals = 2; ; decimals++) {
    const units = roundToInteger(scale(exact, 10n, decimals), 'nearest-even');
    if (units % 10n ** BigInt(decimals) !== 0n && abs(units) >= 10n)
      return fixedPoint(units, decimals).replace(/0+$/, '');
  }
}

function division(body: Body, expr: Expr, operands: readonly Expr[], subject: string): string | undefined {
  const [dividend, divisor, result] = [...operands, expr].map((each) => valueIn(body, each)?.value);
  if (typeof dividend !== 'bigint' || typeof divisor !== 'bigint' || typeof result !== 'bigint') return undefined;
  const remainder = dividend % divisor;
  if (remainder === 0n) return undefined;
  const exact = quotientText(dividend, divisor);
  if (expr.kind === 'binary' && expr.operator === '%') return `The quotient is ${exact}.`;
  const isTruncated = result === dividend / divisor;
  const isBelow = divisor > 0n ? result * divisor < dividend : result * divisor > dividend;
  const above = isTruncated ? 'toward zero' : 'up';
  const rest = isTruncated ? `, with a remainder of ${forReading(remainder)}` : '';
  return `${subject} is ${forReading(result)}, rounded ${isBelow ? 'down' : above} from ${exact}${rest}.`;
}

function toFloat(from: Evaluated, to: Evaluated, result: number): string | undefined {
  const { name } = to.type;
  if (!Number.isFinite(result))
    return Number.isFinite(Number(from.value))
      ? `${from.text} is too large for \`${name}\`, and becomes ${to.text}.`
      : undefined;
  if (typeof from.value === 'number')
    return from.value === result
      ? undefined
      : `${from.text} rounds ${result > from.value ? 'up' : 'down'} as an \`${name}\`.`;
  const error = typeof from.value === 'bigint' ? roundToInteger(exactValue(result), 'down') - from.value : 0n;
  if (error === 0n) return undefined;
  const by = `${error > 0n ? 'up' : 'down'} by ${forReading(abs(error))}`;
  return `${forReading(from.value as bigint)} rounds ${by} as an \`${name}\`, to ${exactDecimal(result, 40)}.`;
}

/** A decimal quantity is meant to fit. Bits are meant to be taken apart, and so is a number whose high part is taken too. */
function isQuantity(body: Body, operand: Expr): boolean {
  const inner = body.bare(operand);
  const isArithmetic = inner.kind === 'binary' ? /^[-+*/]$/.test(inner.operator) : inner.kind === 'path';
  if (!isArithmetic || operandRadix(inner, body) !== 10 || body.meanings.get(inner)?.kind === 'builtin') return false;
  const { file } = body.scopeAt(operand);
  const own = file.slice(operand);
  return ![' >>', '>>', ' / 256'].some((taking) => file.text.includes(own + taking));
}

function shift(body: Body, expr: NodeOf<'binary'>): string | undefined {
  const [left, count, result] = [expr.left, expr.right, expr].map((each) => valueIn(body, each));
  const int = result && intType(result.type.name, body.scope.analysis.platform);
  const [from, by, to] = [left?.value, count?.value, result?.value];
  // All ones are shifted to make a mask.
  if (!int || typeof from !== 'bigint' || typeof by !== 'bigint' || from <= 0n || from === int.max || from << by === to)
    return undefined;
  const dropped = ((from << by) >> BigInt(int.bits)) << BigInt(int.bits);
  if (!dropped) return `The shift reaches the sign bit of \`${int.name}\`.`;
  const isSure = to === 0n && literalIn(expr.left) && literalIn(expr.right);
  return `${isSure ? WARNING : ''}The shift drops ${bitList(dropped)}, which \`${int.name}\` lacks.`;
}

function cast(body: Body, expr: NodeOf<'cast'>): string | undefined {
  const [from, to] = [valueIn(body, expr.operand), valueIn(body, expr)];
  if (!from || !to) return undefined;
  if (floatFormat(to.type.name)) return typeof to.value === 'number' ? toFloat(from, to, to.value) : undefined;
  const { platform } = body.scope.analysis;
  const int = intType(to.type.name, platform);
  if (!int || typeof to.value !== 'bigint') return undefined;
  if (floatFormat(from.type.name)) {
    const { value, text } = from;
    if (typeof value !== 'number' || Number.isNaN(value)) return 'The cast turns NaN into 0.';
    if (!Number.isFinite(value) || !fits(BigInt(Math.trunc(value)), int))
      return `${WARNING}${text} does not fit \`${int.name}\`, so the cast saturates to ${forReading(to.value)}.`;
    return Number.isInteger(value) ? undefined : `The cast truncates ${text} to ${forReading(to.value)}.`;
  }
  const value = from.discriminant?.value ?? (typeof from.value === 'number' ? BigInt(from.value) : from.value);
  if (typeof value !== 'bigint' || value === to.value) return undefined;
  const radix = operandRadix(expr.operand, body);
  const [before, after] = [value, to.value].map((each) =>
    radix === 10 || each < 0n ? forReading(each) : showInRadix(each, radix),
  );
  const dropped = value > 0n && bitLength(value) > int.bits ? (value >> BigInt(int.bits)) << BigInt(int.bits) : 0n;
  const width = intType((from.discriminant ?? from).type.name, platform)?.bits ?? 32;
  const turns = `The cast turns ${before} into ${after}`;
  if (width === int.bits) return `${turns}: the same bits are read with another sign.`;
  if (width < int.bits) return `${turns}: the sign fills bits ${width}–${int.bits - 1}.`;
  const rest = value < 0n ? 'drops the high bits' : `takes bit ${int.bits - 1} for the sign`;
  const drops = dropped ? `drops ${bitList(dropped)}` : rest;
  return value > 0n && isQuantity(body, expr.operand)
    ? `${WARNING}${before} does not fit \`${int.name}\`, and becomes ${after}: the cast ${drops}.`
    : `${turns}: it ${drops}.`;
}

/** The arithmetic that a value comes from, outermost first. */
function stepsOf(body: Body, root: Expr): Expr[] {
  const steps = [body.bare(root)];
  for (const step of steps) {
    if (steps.length > MOST_STEPS) break;
    if (step.kind === 'binary' && /^[-+*/]$/.test(step.operator))
      steps.push(body.bare(step.left), body.bare(step.right));
    if (step.kind === 'cast' || step.kind === 'unary') steps.push(body.bare(step.operand));
  }
  return steps;
}

function remarksOn(body: Body, root: Expr): string[] {
  return stepsOf(body, root).flatMap((step, index) => {
    const subject = index === 0 ? 'It' : code(body.scopeAt(step).file.slice(step));
    if (step.kind === 'cast') return cast(body, step) ?? [];
    if (step.kind === 'binary' && step.operator === '<<') return shift(body, step) ?? [];
    if (step.kind === 'binary' && (step.operator === '/' || (step.operator === '%' && index === 0)))
      return division(body, step, [step.left, step.right], subject) ?? [];
    const isDividing =
      step.kind === 'method' &&
      /^div_(ceil|euclid)$/.test(step.name.text) &&
      body.meanings.get(step)?.kind === 'builtin';
    return (isDividing && division(body, step, [step.receiver, ...step.args], subject)) || [];
  });
}

/** For the definition of a flag: the other flags that have its bits, unless it is made from them by name. */
function flagRemarks({ subject }: Target, { discriminant }: Evaluated): string[] {
  const isWrittenOut = (flag: Decl): boolean => {
    const written = flagBits(flag);
    return written !== undefined && findAll(written, ({ kind }) => kind === 'path').length === 0;
  };
  const decl = subject.body?.scope.owner;
  const { flags = [], value = 0n } = discriminant ?? {};
  if (!decl || !isWrittenOut(decl) || value <= 0n) return [];
  const { name } = decl.entry;
  const sharing = flags.filter(
    (flag) => flag.name !== name && flag.bits & value && decl.scope.named(flag.name).some(isWrittenOut),
  );
  const twins = sharing.filter(({ bits }) => bits === value);
  const names = listed((twins.length > 0 ? twins : sharing).map((flag) => code(flag.name)));
  if (twins.length > 0)
    return [`${countOnes(value) === 1 ? WARNING : ''}${code(name)} has the same ${bitList(value)} as ${names}.`];
  const shared = sharing.reduce((all, { bits }) => all | (bits & value), 0n);
  return shared > 0n ? [`${code(name)} shares ${bitList(shared)} with ${names}.`] : [];
}

/** Sentences. One that begins with `WARNING` is about a likely mistake. */
export function remarksOf(given: Target, result: Evaluated): string[] {
  const target = definedValue(given);
  const { body, expr } = target.subject;
  if (result.discriminant) return given.placement === 'name' ? flagRemarks(given, result) : [];
  if (!body || !expr || literalIn(expr) || (typeof result.value !== 'bigint' && typeof result.value !== 'number'))
    return [];
  const meaning = body.meanings.get(body.bare(expr));
  const defined = meaning?.kind === 'constant' && meaning.generics.size === 0 ? bodyOf(meaning.decl) : undefined;
  const remarks = new Set(defined ? remarksOn(defined, defined.root) : remarksOn(body, expr));
  // A warning belongs to the definition of a constant, and an assertion knows what it tests.
  const isCalm = defined !== undefined || isAsserted(target);
  return [...remarks].slice(0, MOST_REMARKS).map((each) => (isCalm ? each.replace(WARNING, '') : each));
}
