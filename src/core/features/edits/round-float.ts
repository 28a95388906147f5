import { childrenOf, descendantsOf, doubtIn, type Evaluated, fresh, nameOf, parentsIn, usesIn } from '../../eval';
import {
  exactValue,
  F32,
  type Float,
  type FloatFormat,
  floatFormat,
  isNegative,
  roundToFormat,
  roundToWhole,
  toNumber,
} from '../../numbers/float';
import { debugFloat, exactDecimal, parseDecimal } from '../../numbers/float-text';
import { abs, fits, intType, isIntName, narrowestHolding } from '../../numbers/integer';
import {
  type Direction,
  directionOf,
  fixedPoint,
  negate,
  type Rational,
  ROUNDING_MODES,
  type RoundingMode,
  roundToInteger,
  scale,
  whole,
} from '../../numbers/rational';
import { platformOf } from '../../project/platform';
import { contains } from '../../syntax/span';
import { inFloatStyle, suffixOf } from '../../syntax/spelling';
import type { Target } from '../selection/target';
import { literalOf, withoutSignParens, writtenFloat } from '../selection/written-number';
import { isUntypedFloat, readingsOf } from '../untyped';
import { isLoose, type Occurrence, passageOf } from '../selection/passage';
import {
  type Draft,
  isRefusal,
  type Operand,
  type Plan,
  type Proposal,
  quote,
  type Refusal,
  unchanged,
  wrongKind,
} from './plan';
import { draftsFor } from './replace';
import { safeValue } from './safe-values';

export interface RoundFloat {
  /** `f32`, `whole`, an integer type, or a number of decimals. */
  readonly to: string | number;
  readonly mode: RoundingMode;
  /** Decimals are cut from the float's exact value, or from the number as it is written or printed. */
  readonly from?: 'stored' | 'written';
}

/** No float has more decimals than the smallest `f64`. */
export const MOST_DECIMALS = 1074;

export interface Rounded {
  readonly direction: Direction;
  /** The result in the float's own type, signed and without a suffix. */
  readonly text: string;
  /** The result in the type that was asked for, where that is another one. */
  readonly converted?: { readonly type: string; readonly text: string };
}

/** A float as a person reads it: its literal, or else the digits that it prints as. */
function writtenValue(target: Target, value: number, format: FloatFormat): Rational {
  const printed = parseDecimal(debugFloat(Math.abs(value), format)) as Rational;
  return writtenFloat(target) ?? (value < 0 ? negate(printed) : printed);
}

function toDecimals(
  exact: Rational,
  value: number,
  format: FloatFormat,
  decimals: number,
  mode: RoundingMode,
): Rounded {
  const units = roundToInteger(scale(exact, 10n, decimals), mode);
  const direction = directionOf(exact, scale(whole(units), 10n, -decimals));
  if (Math.abs(value) >= 1e16) return { direction, text: debugFloat(value, format) };
  return {
    direction,
    text: (isNegative(value) ? '-' : '') + fixedPoint(abs(units), decimals) + (decimals === 0 ? '.0' : ''),
  };
}

/** A string is the reason why it cannot be done. */
function rounded(target: Target, value: number, format: FloatFormat, { to, mode, from }: RoundFloat): Rounded | string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'is NaN' : 'is infinite';
  if (typeof to === 'number')
    return toDecimals(
      from === 'written' ? writtenValue(target, value, format) : exactValue(value),
      value,
      format,
      to,
      mode,
    );
  const result = to === 'f32' && value !== 0 ? roundToFormat(exactValue(value), F32, mode) : roundToWhole(value, mode);
  if (!Number.isFinite(result) || (to === 'f32' && Math.abs(value) >= 2 ** 128)) return 'is out of range for `f32`';
  const common = { direction: directionOf(exactValue(value), exactValue(result)), text: debugFloat(result, format) };
  if (to === 'f32')
    return format === F32 ? common : { ...common, converted: { type: to, text: debugFloat(result, F32) } };
  const int = intType(to, target.analysis.platform);
  if (!int) return common;
  const integer = BigInt(result);
  if (fits(integer, int)) return { ...common, converted: { type: to, text: String(integer) } };
  const wider = narrowestHolding(integer, int.signed);
  return `rounds to ${common.text}, which is out of range for \`${to}\`${wider ? `; \`${wider.name}\` would hold it` : ''}`;
}

export function roundingRefusal({ to, mode, from = 'stored' }: RoundFloat): Refusal | undefined {
  if (from !== 'stored' && from !== 'written')
    return { refusal: `\`from\` is 'stored' or 'written', not ${JSON.stringify(from)}.` };
  const isTarget =
    typeof to === 'number'
      ? Number.isInteger(to) && to >= 0 && to <= MOST_DECIMALS
      : to === 'f32' || to === 'whole' || isIntName(to);
  if (!isTarget)
    return {
      refusal: `Round to 'f32', 'whole', an integer type or 0 to ${MOST_DECIMALS} decimals, not ${JSON.stringify(to) ?? 'nothing'}.`,
    };
  return ROUNDING_MODES.includes(mode)
    ? undefined
    : { refusal: `The mode is one of ${ROUNDING_MODES.join(', ')}, not ${JSON.stringify(mode) ?? 'nothing'}.` };
}

/** Whether code does the same with a number of another type as with the float of that value. */
function takesAnyType({ body, expr, parents }: Occurrence, value: number, followsLet = true): boolean {
  const parent = parents.findLast((node) => node.kind !== 'paren');
  if (parent?.kind === 'statement') return true;
  if (parent?.kind === 'cast') {
    // A float saturates where an integer wraps, so only the narrowest `usize` is sure.
    const name = nameOf(body.types.get(parent) ?? fresh());
    const int = intType(name, platformOf(16));
    return int ? value >= int.min && value <= int.max : floatFormat(name) !== undefined;
  }
  if (parent?.kind === 'macro') {
    const parts = body.messages.get(parent)?.parts.filter((part) => typeof part !== 'string') ?? [];
    const own = parts.filter((part) => !part.expr || contains(part.expr, expr));
    return (
      own.length > 0 &&
      own.every(({ format }) => format && /^\??$/.test(format.trait) && format.precision === undefined)
    );
  }
  if (parent?.kind !== 'let' || parent.type || !followsLet) return false;
  const local = parent.pattern.kind === 'binding' && body.bindings.get(parent.pattern)?.local;
  if (!local) return parent.pattern.kind === 'wildcard';
  const mentions = descendantsOf(body, body.root).filter(
    (node) =>
      usesIn(body).of(node).mentioned.has(local) &&
      !childrenOf(body, node).some((child) => usesIn(body).of(child).mentioned.has(local)),
  );
  return mentions.every((use) => {
    const user = parentsIn(body).get(use);
    return (
      use.kind === 'path' &&
      user !== undefined &&
      user.kind !== 'paren' &&
      takesAnyType({ body, expr: use, parents: [user] }, value, false)
    );
  });
}

function mayChangeType(target: Target, value: number): boolean {
  const parent = target.parents.at(-1);
  if (isLoose(target)) return parent?.kind !== 'let' || !parent.type;
  return passageOf(target).occurrences.every((each) => takesAnyType(each, value));
}

export interface Stored {
  readonly result: Evaluated;
  readonly value: number;
  readonly format: FloatFormat;
}

export function storedFloat(operand: Operand): Stored | Refusal {
  const { target } = operand;
  const result = safeValue(operand, 'change');
  if (isRefusal(result)) return result;
  const format = floatFormat(result.type.name);
  return format ? { result, format, value: toNumber(result.value as Float) } : wrongKind(target, result, 'a float');
}

function styled(target: Target, text: string): string {
  const literal = literalOf(target)?.literal;
  return literal?.form === 'float' ? text.replace(/[^-].*/, (digits) => inFloatStyle(literal, digits)) : text;
}

/** Writes float text in the target's own type and style. */
export function writeFloat(target: Target, format: FloatFormat, text: string): Proposal {
  const literal = literalOf(target)?.literal;
  const digits = styled(target, text);
  const own = digits + (literal?.form === 'float' ? suffixOf(literal) : '');
  const isTyped = !doubtIn(target.subject.type) && (literal?.form !== 'float' || literal.suffix === '');
  const needsSuffix = isTyped && !literal && isLoose(target) && format === F32;
  const spellings = [...(needsSuffix ? [] : [own]), ...(isTyped ? [digits + format.name] : [])];
  const replaced = withoutSignParens(target, text);
  return { target: replaced, kind: 'change', drafts: draftsFor(replaced, spellings) };
}

const HOW = { exact: 'is exact as', up: 'went up to', down: 'went down to' };

function fate(outcome: Rounded | string): string {
  return typeof outcome === 'string' ? outcome : `${HOW[outcome.direction]} \`${outcome.text.slice(0, 60)}\``;
}

/** Where the stored value rounds otherwise than the written one would, that value is the reason. */
function story(target: Target, { value, format }: Stored, request: RoundFloat, outcome: Rounded): string {
  if (typeof request.to !== 'number') return fate(outcome);
  const [own, written] = [request.from, 'written' as const].map(
    (from) => rounded(target, value, format, { ...request, from }) as Rounded,
  ) as [Rounded, Rounded];
  if (own.text !== written.text) return `is stored as ${exactDecimal(value, 20)}, which ${fate(outcome)}`;
  return written.direction === 'exact'
    ? `needs no rounding, and is \`${outcome.text}\``
    : fate({ ...outcome, direction: written.direction });
}

export function roundFloat(operand: Operand, request: RoundFloat): Plan {
  const { target } = operand;
  const stored = roundingRefusal(request) ?? storedFloat(operand);
  if (isRefusal(stored)) return stored;
  const { value, format, result } = stored;
  const outcome = rounded(target, value, format, request);
  const widths = (isUntypedFloat(target) ? readingsOf(target, result) : []).map(({ type, value: own }) => ({
    name: type.name,
    outcome: rounded(target, toNumber(own as Float), floatFormat(type.name) ?? format, request),
  }));
  const inEachWidth = widths.map(({ name, outcome }) => `as an \`${name}\` it ${fate(outcome)}`).join(', and ');
  const ofBoth = inEachWidth && `The type of ${quote(target)} is not known: ${inEachWidth}.`;
  if (typeof outcome === 'string') return { refusal: ofBoth || `${quote(target)} ${outcome}.` };
  const { direction, text, converted } = outcome;
  const mayConvert = converted !== undefined && mayChangeType(target, Number(text));
  const differs = widths.some(({ outcome }) => typeof outcome === 'string' || Number(outcome.text) !== Number(text));
  if (differs && target.decl && !mayConvert && request.to !== 'f32')
    return {
      refusal: `${quote(target)} rounds differently by its type, which is not known: ${inEachWidth}. Add a suffix.`,
    };
  const noted = (drafts: readonly Draft[], kept = ''): Draft[] =>
    drafts.map((draft) => ({
      ...draft,
      note:
        (differs || typeof request.to !== 'number' ? ofBoth : '') ||
        `${quote(target)} ${story(target, stored, request, { direction, text: draft.preview })}.${kept}`,
    }));
  const literal = literalOf(target)?.literal;
  const separator = literal?.form === 'float' ? suffixOf(literal).replace(literal.suffix, '') : '';
  const retyped = mayConvert
    ? draftsFor(target, [styled(target, converted.text) + separator + converted.type], { type: converted.type })
    : [];
  // `2.500` is exact with one decimal, and still has two too many.
  const decimalsIn = (digits: string): number => /\.([\d_]*)/.exec(digits)?.[1]?.replaceAll('_', '').length ?? 0;
  const hasSpare =
    typeof request.to === 'number' &&
    literal?.form === 'float' &&
    !/e/i.test(literal.digits) &&
    decimalsIn(literal.digits) > decimalsIn(text);
  const own = direction === 'exact' && literal && !hasSpare ? unchanged(target) : writeFloat(target, format, text);
  const kept = converted ? ` It stays an \`${format.name}\`, as the code around it needs.` : '';
  return { target, kind: 'change', drafts: [...noted(retyped), ...noted(own.drafts, kept)] };
}
