import { type Evaluated, quoted } from '../../eval';
import { insertBit as inserted, removeBit } from '../../numbers/bits';
import {
  abs,
  bitLength,
  bitPattern,
  fits,
  INT_NAMES,
  type IntType,
  intType,
  narrowestHolding,
  wrap,
} from '../../numbers/integer';
import type { Node } from '../../syntax/ast';
import { replacing } from '../../syntax/edit';
import { isScalarValue, type Literal } from '../../syntax/literal';
import { byteLiteral, withMagnitude } from '../../syntax/spelling';
import { findAll } from '../../syntax/walk';
import type { Target } from '../selection/target';
import { literalOf, withoutSignParens } from '../selection/written-number';
import { isLoose } from '../selection/passage';
import {
  type Draft,
  isRefusal,
  type Operand,
  type Plan,
  quote,
  type Refusal,
  shortened,
  unchanged,
  wrongKind,
} from './plan';
import { draftsFor } from './replace';
import { radixOf, writeValue } from './replace-with-value';
import { safeValue } from './safe-values';

export interface InsertBit {
  readonly index: number;
  readonly bit: 0 | 1;
  readonly from: 'lsb' | 'msb';
}

export const BIT_OPERATIONS = ['set', 'clear', 'toggle', 'remove'] as const;

export interface EditBit {
  readonly index: number;
  readonly operation: (typeof BIT_OPERATIONS)[number];
}

export interface IntegerOperand {
  readonly target: Target;
  readonly result: Evaluated;
  readonly value: bigint;
  readonly type: IntType;
}

/** The integer whose bits are edited. A char literal counts as its `u32`. */
export function bitsOf(operand: Operand): IntegerOperand | Refusal {
  const { target } = operand;
  const result = safeValue(operand, 'change');
  if (isRefusal(result)) return result;
  const isChar = literalOf(target)?.literal.form === 'char';
  const type = intType(isChar ? 'u32' : result.type.name, target.analysis.platform);
  return type
    ? { target, result, value: BigInt(result.value as bigint | number), type }
    : wrongKind(target, result, 'an integer');
}

function widerType(value: bigint, type: IntType): string {
  const wider = narrowestHolding(value, type.signed);
  return wider ? `\`${wider.name}\` would hold it` : 'no integer type would hold it';
}

/** A refusal for want of room, which must not name a type that is only assumed. */
function noRoom({ target, result }: IntegerOperand, refusal: string): Refusal {
  if (!result.assumption) return { refusal };
  return {
    refusal: `The type of ${quote(target)} is not known (${result.assumption.reason}), and may have no room for that. Add a suffix.`,
  };
}

/** Where unseen code decides the type, the new value must fit every type that the old one did. */
function guessRefusal({ target, result, value }: IntegerOperand, next: bigint): Refusal | undefined {
  if (!result.assumption || isLoose(target)) return undefined;
  const types = INT_NAMES.flatMap((name) => intType(name, target.analysis.platform) ?? []);
  const tooNarrow = types.find((type) => fits(value, type) && !fits(next, type));
  return (
    tooNarrow && {
      refusal: `The type of ${quote(target)} is not known (${result.assumption.reason}), and ${next} would not fit if it is \`${tooNarrow.name}\`. Add a suffix.`,
    }
  );
}

function characterLiteral(form: Literal['form'], code: number): string {
  return form === 'byte' ? byteLiteral(code) : quoted(String.fromCodePoint(code), "'");
}

/** Says so where a number takes the place of a name, since the user may have meant its definition. */
function inPlaceOfNames(plan: Plan): Plan {
  if (isRefusal(plan)) return plan;
  const { target } = plan;
  const { expr, subject } = target;
  const isNamed = (node: Node): boolean => /^(constant|local)$/.test(subject.body?.meanings.get(node)?.kind ?? '');
  const [name] = expr ? findAll(expr, isNamed) : [];
  if (!name) return plan;
  const own = `\`${shortened(target.analysis.file.slice(name))}\``;
  const noted = (draft: Draft): Draft => ({
    ...draft,
    note: `This replaces ${quote(target)} with \`${draft.preview}\` here. To change ${own} everywhere, edit its definition.`,
  });
  return { ...plan, drafts: plan.drafts.map(noted) };
}

/** Writes another value of the same type, in the literal's own style. */
export function writeInteger(bits: IntegerOperand, next: bigint, mayShrink = false): Plan {
  const { target, result, value, type } = bits;
  if (!fits(next, type)) return noRoom(bits, `${next} does not fit \`${type.name}\`; ${widerType(next, type)}.`);
  if (next === value) return unchanged(target);
  const refusal = guessRefusal(bits, next);
  if (refusal) return refusal;
  const written = literalOf(target);
  if (!written) return inPlaceOfNames(writeValue(target, result, radixOf(target), next));
  const { literal } = written;
  if (literal.form === 'char' && !isScalarValue(Number(next)))
    return { refusal: `U+${next.toString(16).toUpperCase()} is not a \`char\`.` };
  const token =
    literal.form === 'int'
      ? withMagnitude(literal, abs(next), mayShrink)
      : characterLiteral(literal.form, Number(next));
  const preview = (next < 0n ? '-' : '') + token;
  if (written.isNegated === next < 0n)
    return { target, kind: 'change', drafts: [{ edits: [replacing(written, token)], preview }] };
  const replaced = withoutSignParens(target, preview);
  return { target: replaced, kind: 'change', drafts: draftsFor(replaced, [preview]) };
}

function indexRefusal(index: unknown, bits: IntegerOperand): Refusal | undefined {
  const { type } = bits;
  if (typeof index !== 'number' || !Number.isInteger(index) || index < 0)
    return { refusal: `A bit index is a whole number from 0 up, not ${JSON.stringify(index) ?? 'nothing'}.` };
  return index < type.bits
    ? undefined
    : noRoom(
        bits,
        `\`${type.name}\` has bits 0 to ${type.bits - 1}, so there is no bit ${index}; ${widerType(1n << BigInt(Math.min(index, 200)), type)}.`,
      );
}

export function insertBit(operand: Operand, { index, bit, from }: InsertBit): Plan {
  if (bit !== 0 && bit !== 1) return { refusal: `A bit is 0 or 1, not ${JSON.stringify(bit) ?? 'nothing'}.` };
  if (from !== 'lsb' && from !== 'msb')
    return { refusal: `\`from\` is 'lsb' or 'msb', not ${JSON.stringify(from) ?? 'nothing'}.` };
  const bits = bitsOf(operand);
  if (isRefusal(bits)) return bits;
  const { target, value, type } = bits;
  const length = bitLength(bitPattern(value, type));
  if (from === 'msb' && Number.isInteger(index) && index > length)
    return {
      refusal: `${quote(target)} has ${length} significant bit${length === 1 ? '' : 's'}, so the index is at most ${length}.`,
    };
  const refusal = from === 'msb' && index === length ? undefined : indexRefusal(index, bits);
  if (refusal) return refusal;
  const position = from === 'msb' ? length - index : index;
  const next = inserted(value, position, bit);
  if (position >= type.bits && value < 0n)
    return noRoom(
      bits,
      `${quote(target)} has its top bit set, so nothing fits in front of it in \`${type.name}\`; ${widerType(type.min * 2n, type)}.`,
    );
  if (fits(next, type)) return writeInteger(bits, next);
  const fate = value >= 0n && bitLength(next) === type.bits ? 'move into the sign bit' : 'fall off the top';
  return noRoom(bits, `A set bit of ${quote(target)} would ${fate} of \`${type.name}\`; ${widerType(next, type)}.`);
}

export function editBit(operand: Operand, { index, operation }: EditBit): Plan {
  if (!BIT_OPERATIONS.includes(operation))
    return {
      refusal: `The operation is one of ${BIT_OPERATIONS.join(', ')}, not ${JSON.stringify(operation) ?? 'nothing'}.`,
    };
  const bits = bitsOf(operand);
  if (isRefusal(bits)) return bits;
  const refusal = indexRefusal(index, bits);
  if (refusal) return refusal;
  const { value, type } = bits;
  const mask = 1n << BigInt(index);
  const next = { set: value | mask, clear: value & ~mask, toggle: value ^ mask, remove: removeBit(value, index) }[
    operation
  ];
  return writeInteger(bits, wrap(next, type), operation === 'remove');
}
