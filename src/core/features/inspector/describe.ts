import { type Evaluated, evaluate, expressionSubject, nameOf, peelReferences, typeText } from '../../eval';
import { binaryDigits } from '../../numbers/bits';
import {
  exactValue,
  F32,
  type Float,
  type FloatFormat,
  floatFormat,
  nextDown,
  nextUp,
  roundToFormat,
  toBits,
  toNumber,
} from '../../numbers/float';
import { debugFloat, exactDecimal } from '../../numbers/float-text';
import { bitLength, bitPattern, type IntType, intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { negate, type Rational, roughly, ROUNDING_MODES, roundToInteger, subtract } from '../../numbers/rational';
import { type Expr, unwrapParens } from '../../syntax/ast';
import { codeTokens } from '../../syntax/lexer';
import { placementRefusal } from '../edits/gate';
import { type Operand, quote, shortened } from '../edits/plan';
import { flagLabels, flagNames } from '../flag-names';
import { fieldTexts, hexBits } from '../hover/float';
import { trapOf } from '../hover/traps';
import { untypedCells } from '../hover/untyped';
import { caveatNotes, failureMessage } from '../messages';
import type { Target } from '../selection/target';
import { literalIn, literalOf, writtenFloat } from '../selection/written-number';
import { dependsOnType, isUntypedFloat, readingsOf, shownText } from '../untyped';
import type { FloatInspection, Inspection, StackRow } from './view-model';
import { traceInspection } from './wiring';

const WHAT_TO_DO = 'Put the cursor on a number, an operator or the name of a constant to see its bits.';

export const NOTHING_TO_INSPECT: Inspection = { kind: 'empty', message: WHAT_TO_DO };

export function readOnlyReason(target: Target): string | undefined {
  return literalOf(target) ? placementRefusal(target, 'change')?.refusal : 'A computed value is read-only.';
}

/** The operands that are as wide as the result, to be stacked above it. */
function operandRows({ expr, subject: { body }, analysis }: Target, type: IntType): StackRow[] {
  const inner = expr && unwrapParens(expr);
  const row = (operator: string, operand: Expr): StackRow[] => {
    const result = body && evaluate(expressionSubject(body, operand), STEP_BUDGETS.hover);
    if (result?.kind !== 'value' || typeof result.value !== 'bigint') return [];
    return [
      {
        operator,
        source: shortened(analysis.file.slice(operand)),
        bits: binaryDigits(bitPattern(result.value, type), type.bits),
      },
    ];
  };
  if (inner?.kind === 'unary' && inner.operator !== '*' && !literalIn(inner)) return row(inner.operator, inner.operand);
  if (inner?.kind !== 'binary') return [];
  return /^(<<|>>)$/.test(inner.operator)
    ? row('', inner.left)
    : [...row('', inner.left), ...row(inner.operator, inner.right)];
}

function writtenPosition(value: number, format: FloatFormat, written: Rational): { position: number; error: string } {
  const offset = subtract(written, exactValue(value));
  const [near, far] = [nextUp(value, format), nextDown(value, format)].sort((a, b) =>
    offset.numerator < 0n ? a - b : b - a,
  ) as [number, number];
  const gap = subtract(exactValue(Number.isFinite(near) ? near : far), exactValue(value));
  const share =
    Math.abs(Number((offset.numerator * gap.denominator * 1000n) / (offset.denominator * gap.numerator))) / 1000;
  return { position: offset.numerator < 0n ? -share : share, error: roughly(negate(offset)) };
}

function finiteDetails(target: Target, value: number, format: FloatFormat): FloatInspection['finite'] {
  const written = writtenFloat(target);
  const exact = exactValue(value);
  return {
    exact: exactDecimal(value),
    below: debugFloat(nextDown(value, format), format),
    above: debugFloat(nextUp(value, format), format),
    written: written && writtenPosition(value, format, written),
    roundings: ROUNDING_MODES.map((mode) => {
      const integer = String(roundToInteger(exact, mode));
      return {
        mode,
        single: debugFloat(value === 0 ? value : roundToFormat(exact, F32, mode), F32),
        integer: integer.length > 40 ? 'too large' : integer,
      };
    }),
  };
}

/** A negative number has no bits to show without a width. */
function significantBytes(value: bigint): string {
  return value < 0n ? '' : binaryDigits(value, 8 * Math.ceil((bitLength(value) || 1) / 8));
}

function describe(target: Target, result: Evaluated): Inspection {
  const readings = readingsOf(target, result);
  if (readings.length === 0) return { kind: 'empty', message: dependsOnType(result) };
  const isTyped = !result.assumption;
  const source = target.analysis.file.slice(target);
  const trap = trapOf(target, result);
  const name = nameOf(peelReferences(result.discriminant?.type ?? result.type));
  const common = {
    source: shortened(source, 80),
    type: isTyped ? name : undefined,
    readOnly: readOnlyReason(target),
    notes: [...(trap ? [trap] : []), ...caveatNotes(result, target.analysis)],
  };
  const format = floatFormat(name);
  const int = intType(name === 'char' ? 'u32' : name, target.analysis.platform);
  if (int) {
    const value = result.discriminant?.value ?? BigInt(result.value as bigint | number);
    const bits = isTyped ? binaryDigits(bitPattern(value, int), int.bits) : significantBytes(value);
    const flags = flagNames(result, target.analysis);
    const isName =
      codeTokens(source).every((token) => token.kind === 'word' || token.text === '::') &&
      typeof result.value === 'bigint';
    return {
      kind: 'integer',
      ...common,
      text: String(value),
      bits,
      isSigned: isTyped && int.signed,
      name: isName ? source : 'value',
      flags: flags === undefined ? undefined : { text: flags, labels: flagLabels(result, int) },
      operands: isTyped ? operandRows(target, int) : [],
    };
  }
  if (isUntypedFloat(target)) {
    const widths = readings.map((reading) => untypedCells(target, reading) ?? []);
    return { kind: 'untyped-float', ...common, text: shownText(target, result) ?? '', bits: '', widths };
  }
  if (!format && !isTyped) return { kind: 'empty', message: `${quote(target)} is not a number. ${WHAT_TO_DO}` };
  if (!format) return { kind: 'empty', message: `${quote(target)} is a \`${typeText(result.type)}\`. ${WHAT_TO_DO}` };
  const float = result.value as Float;
  if (Number.isNaN(float))
    return { kind: 'empty', message: `${quote(target)} is a computed NaN, whose bits depend on the platform.` };
  const value = toNumber(float);
  return {
    kind: 'float',
    ...common,
    text: debugFloat(value, format),
    bits: binaryDigits(toBits(float, format), format.bits),
    exponentBits: format.exponentBits,
    fields: fieldTexts(float, format),
    hex: hexBits(float, format),
    finite: Number.isFinite(value) ? finiteDetails(target, value, format) : undefined,
  };
}

export function inspectionOf({ target, result }: Operand): Inspection {
  const traced = (result.kind === 'unknown' || target.expr?.kind === 'assign') && traceInspection(target);
  if (traced) return traced;
  if (result.kind === 'value') return describe(target, result);
  return {
    kind: 'empty',
    message:
      trapOf(target, result) ?? `${quote(target)} has no value: ${failureMessage(result, target)}. ${WHAT_TO_DO}`,
  };
}
