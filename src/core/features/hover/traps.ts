import { analyseFile, evaluate, type Evaluation, nameOf } from '../../eval';
import { type FloatFormat, floatFormat } from '../../numbers/float';
import { debugFloat, exactDecimal, parseDecimal } from '../../numbers/float-text';
import { fits, intType, narrowestHolding } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { directionOf, type Rational } from '../../numbers/rational';
import type { Expr, Node, NodeOf } from '../../syntax/ast';
import type { FloatLiteral, IntLiteral } from '../../syntax/literal';
import { SourceFile } from '../../syntax/source-file';
import type { Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { quote, shortened } from '../edits/plan';
import { definedValue } from '../selection/for-command';
import { isTarget, standaloneTarget, type Target } from '../selection/target';
import { literalOf } from '../selection/written-number';
import { groupingWarning, isAsserted } from '../trace/warnings';
import { code } from '../trace/wording';

function integerTrap(target: Target, literal: IntLiteral, isNegated: boolean): string | undefined {
  const value = isNegated ? -literal.value : literal.value;
  const type = intType(nameOf(target.subject.type), target.analysis.platform);
  if (type && !fits(value, type)) {
    const wider = narrowestHolding(value, type.signed);
    return `${quote(target)} does not fit \`${type.name}\`, which holds ${type.min} to ${type.max}${wider ? `; \`${wider.name}\` would hold it` : ''}.`;
  }
  const floatSuffix = literal.radix === 16 && literal.suffix === '' ? /f(32|64)$/.exec(literal.digits)?.[0] : undefined;
  if (floatSuffix) return `${quote(target)} is an integer: \`${floatSuffix}\` is three hex digits here, not a suffix.`;
  const octal = literal.radix === 10 ? /^0_*0*([1-7][0-7]+)$/.exec(literal.digits.replace(/_+$/, ''))?.[1] : undefined;
  const sign = isNegated ? '-' : '';
  return (
    octal &&
    `${quote(target)} is decimal. Octal is written \`${sign}0o${octal}\`, which is ${sign}${parseInt(octal, 8)}.`
  );
}

/** Nearly every decimal is a little off, and spare digits do no harm. It is a trap to end on another whole number. */
function floatTrap(target: Target, literal: FloatLiteral, stored: number, format: FloatFormat): string | undefined {
  const magnitude = Math.abs(stored);
  const equals = (text: string): boolean => directionOf(literal.value, parseDecimal(text) as Rational) === 'exact';
  if (!Number.isInteger(stored) || (/e/i.test(literal.digits) && stored !== 0)) return undefined;
  if (equals(exactDecimal(magnitude)) || equals(debugFloat(magnitude, format))) return undefined;
  return `${quote(target)} is not stored as written: the nearest \`${format.name}\` is ${exactDecimal(stored, 40)}.`;
}

function decimalIn(expr: Expr): bigint | undefined {
  return expr.kind === 'literal' && expr.literal.form === 'int' && expr.literal.radix === 10
    ? expr.literal.value
    : undefined;
}

/** The operands that touch the operator: `10` and `6` in `48 * 10 ^ 6 - 1`. */
function beside(expr: Expr, side: 'left' | 'right'): Expr {
  if (expr.kind === 'binary' && /^[-+*/]$/.test(expr.operator)) return beside(expr[side], side);
  return expr.kind === 'unary' && expr.operator === '-' ? expr.operand : expr;
}

/** In code, only a power of 2 or 10 is evident. With `isTyped`, any `^` between decimals is in doubt. */
export function isMeantAsPower(node: Node, isTyped = false): node is NodeOf<'binary'> {
  if (node.kind !== 'binary' || node.operator !== '^') return false;
  const [left, right] = [beside(node.left, 'right'), beside(node.right, 'left')];
  const [base, exponent] = [decimalIn(left), decimalIn(right)];
  const isUsual = base === 2n || base === 10n;
  if (!isTyped) return isUsual && exponent !== undefined && exponent > 2n && exponent <= 128n;
  const isOtherRadix = [left, right].some((side) => side.kind === 'literal' && decimalIn(side) === undefined);
  return !isOtherRadix && (isUsual || (exponent !== undefined && exponent > 1n && exponent <= 64n));
}

function powerTrap(node: NodeOf<'binary'>, textOf: (span: Span) => string): string {
  const [base, exponent] = [beside(node.left, 'right'), beside(node.right, 'left')].map(textOf) as [string, string];
  const power = base === '2' ? `1 << ${exponent}` : `${base}_u64.pow(${exponent})`;
  const spelled =
    /^\d+$/.test(base) && /^\w+$/.test(exponent)
      ? ` ${base} to the power of ${shortened(exponent)} is ${code(power)}.`
      : '';
  return `\`^\` is XOR, not a power.${spelled}`;
}

/** It is a trap only where the method tells the two groupings apart. */
function signTrap(node: Node, textOf: (span: Span) => string): string | undefined {
  const call = node.kind === 'unary' && node.operator === '-' ? node.operand : undefined;
  if (call?.kind !== 'method' || call.receiver.kind !== 'literal') return undefined;
  const [own, moved] = [
    textOf(node),
    `(-${textOf(call.receiver)})${textOf({ start: call.receiver.end, end: call.end })}`,
  ];
  const [first, second] = [own, moved].map((text) => {
    const found = standaloneTarget(analyseFile(new SourceFile(text)));
    const result = isTarget(found) ? evaluate(found.subject, STEP_BUDGETS.hover) : found;
    return result.kind === 'value' && result.text !== 'NaN' ? result.text : undefined;
  });
  // Mathematics reads a power the same way.
  return first && second && first !== second && !call.name.text.startsWith('pow')
    ? `The minus comes last: this groups as ${code(`-(${textOf(call)})`)}, which is ${first}. ${code(moved)} is ${second}.`
    : undefined;
}

/** For a target that is or holds an operator that does not do what it looks like, or is the operand of one. */
export function operatorTrap(target: Target, isTyped = false): string | undefined {
  const { expr, parents, analysis } = definedValue(target);
  const textOf = (span: Span): string => analysis.file.text.slice(span.start, span.end);
  const inner = expr && (isTyped || /^(binary|unary|paren|cast)$/.test(expr.kind)) ? findAll(expr, () => true) : [];
  const nodes = [...inner, ...parents.slice(-1).filter((parent) => parent.kind === 'unary' && expr?.kind === 'method')];
  const power = nodes.find((node) => isMeantAsPower(node, isTyped));
  return power && (isTyped || !isAsserted(target))
    ? powerTrap(power, textOf)
    : (nodes.map((node) => signTrap(node, textOf)).find(Boolean) ?? groupingWarning(target));
}

/** One line on a literal that is not what it looks like. */
export function literalTrap(target: Target, result: Evaluation): string | undefined {
  const written = literalOf(target);
  if (written?.literal.form === 'int') return integerTrap(target, written.literal, written.isNegated);
  const format = result.kind === 'value' && !result.assumption && floatFormat(result.type.name);
  return written?.literal.form === 'float' && format
    ? floatTrap(target, written.literal, result.value as number, format)
    : undefined;
}

export function trapOf(target: Target, result: Evaluation): string | undefined {
  return literalTrap(target, result) ?? operatorTrap(target);
}
