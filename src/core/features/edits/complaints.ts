import {
  type Body,
  FORMAT_MACROS,
  fresh,
  hasVariables,
  isA,
  usesOfLocals,
  isFloat,
  isNumeric,
  nameOf,
  peelReferences,
  stdPathOf,
  toolchainAt,
  trustedBounds,
  type Type,
  typeText,
} from '../../eval';
import type { Truth } from '../../project/cfg';
import { supports } from '../../project/toolchain';
import { lastSegment, type Node, type NodeOf } from '../../syntax/ast';
import { inDocument, type Span } from '../../syntax/span';
import { constantInteger, foreseenPanic, needsOldSize } from './lints';
import { isConstContext, type Occurrence } from '../selection/passage';

// What rustc would say of a body that has new code in it.

export interface Complaint {
  readonly node: Node;
  readonly message: string;
  /** Asked only of new ones, since it takes work. */
  readonly holds?: () => Truth;
  readonly length?: bigint;
}

/** By the version from which they may be called in a constant. One that is not listed is taken to be no `const fn`. */
export const CONST_CALLS: Readonly<Record<number, string>> = {
  32: 'size_of align_of int::count_ones int::count_zeros int::leading_zeros int::trailing_zeros int::rotate_left int::rotate_right int::swap_bytes int::wrapping_add int::wrapping_sub int::wrapping_mul int::is_power_of_two',
  44: 'len int::reverse_bits int::abs int::to_be_bytes int::to_le_bytes int::from_be_bytes int::from_le_bytes',
  52: 'int::pow int::next_power_of_two int::leading_ones int::trailing_ones int::saturating_add int::saturating_sub int::saturating_mul int::checked_add int::checked_sub int::checked_mul int::checked_div int::div_euclid int::rem_euclid int::unsigned_abs',
  67: 'int::ilog int::ilog2 int::ilog10 int::abs_diff',
  73: 'int::div_ceil int::next_multiple_of',
  77: 'split_first_chunk split_last_chunk',
  84: 'int::isqrt',
  83: 'Option::unwrap Option::copied float::to_bits float::from_bits',
  85: 'float::abs float::min float::max float::recip float::to_degrees float::to_radians',
  88: 'as_chunks as_rchunks',
  90: 'float::floor float::ceil float::round float::trunc',
};

const CONST_SINCE = new Map(
  Object.entries(CONST_CALLS).flatMap(([minor, names]) => names.split(' ').map((name) => [name, Number(minor)])),
);

function ownerName(type: Type): string {
  if (isFloat(type)) return 'float';
  return isNumeric(type) ? 'int' : nameOf(type);
}

function calledName(call: NodeOf<'call' | 'method'>): string {
  if (call.kind === 'method') return call.name.text;
  return call.callee.kind === 'path' ? lastSegment(call.callee).name : 'a closure';
}

function runTimeIn(body: Body): Complaint[] {
  const toolchain = toolchainAt(body.scope);
  const runTime = (node: Node): string | false => {
    if (node.kind === 'for' || node.kind === 'try') return `\`${node.kind === 'for' ? 'for' : '?'}\``;
    if ((node.kind === 'array' || node.kind === 'repeat') && node.call) return '`vec!`';
    if (node.kind === 'index') return node.index.kind === 'range' && 'slicing';
    const meaning = body.meanings.get(node.kind === 'call' ? node.callee : node);
    if (node.kind === 'macro') return FORMAT_MACROS.has(body.messages.get(node)?.macro ?? '') && 'printing';
    if ((node.kind !== 'call' && node.kind !== 'method') || meaning?.kind === 'constructor') return false;
    const item = meaning?.kind === 'function' && !stdPathOf(meaning.decl) ? meaning.decl.item : undefined;
    const name = calledName(node);
    const owner = ownerName(peelReferences(body.types.get(node.kind === 'method' ? node.receiver : node) ?? fresh()));
    const since = isA(owner, 'heap') ? undefined : (CONST_SINCE.get(name) ?? CONST_SINCE.get(`${owner}::${name}`));
    return (
      !(item?.kind === 'fnItem' ? item.isConst : since !== undefined && supports(toolchain, since)) && `\`${name}\``
    );
  };
  return [...body.types.keys()].flatMap((node) => {
    const what = runTime(node);
    return what ? { node, message: `${what} cannot be used in a constant or \`const fn\`` } : [];
  });
}

export function complaintsOf(body: Body, isConst: boolean): Complaint[] {
  const problems = [...body.problems].flatMap(([node, { kind, code, message }]) =>
    (kind === 'invalid' ? code !== 'ambiguous' : code === 'mismatch')
      ? { node, message: message.replace('no coercion is known for these ', '') }
      : [],
  );
  const formats = [...body.messages].flatMap(([node, { isMalformed }]) =>
    isMalformed ? { node, message: 'the format string has no place for it' } : [],
  );
  const loops = [...body.types.keys()].flatMap((node) => {
    const source = node.kind === 'for' ? (body.types.get(node.source) ?? fresh()) : fresh();
    return isA(source, 'fallible') ? { node, message: `the loop would be over one \`${typeText(source)}\`` } : [];
  });
  const uses = [...body.types.keys()].flatMap((node): Complaint[] => {
    const index = node.kind === 'index' && foreseenPanic(body, node) ? constantInteger(body, node.index) : undefined;
    if (index !== undefined) return [{ node, message: `the index ${index} is out of bounds`, length: index + 1n }];
    const isTransmute = node.kind === 'path' && needsOldSize(body, node);
    return isTransmute
      ? [{ node, message: `\`transmute\` would be \`${typeText(body.types.get(node) ?? fresh())}\`` }]
      : [];
  });
  return [...(isConst ? runTimeIn(body) : []), ...problems, ...formats, ...loops, ...uses, ...trustedBounds(body)];
}

const CORE_FLOAT_METHODS =
  /^(is_\w+|(to|from)_\w+|classify|abs|signum|copysign|recip|min|max|clamp|midpoint|total_cmp|next_\w+)$/;

/** `core` has no heap, and few of the functions on floats. */
export function needsStd(body: Body, node: Node): boolean {
  const meaning = body.meanings.get(node);
  const isFloatMethod =
    node.kind === 'method' &&
    meaning?.kind === 'builtin' &&
    meaning.row.owner.isNumeric &&
    isFloat(body.types.get(node.receiver) ?? fresh());
  return isFloatMethod ? !CORE_FLOAT_METHODS.test(node.name.text) : isA(body.types.get(node) ?? fresh(), 'heap');
}

export function isConstAt(occurrence: Occurrence): boolean {
  return isConstContext(occurrence) && !occurrence.parents.some(({ kind }) => kind === 'closure');
}

/** A local from before some new code must keep its type, or other code could compute something else. */
export function retypingFault(before: Body, after: Body, at: Span, mayIfUnused = false): string | undefined {
  const later = [...after.bindings.values()];
  const [retyped] = [...before.bindings.values()].filter(({ local }, index) => {
    const { binding, type } = local;
    const other = later[index]?.local;
    return (
      inDocument(binding).end < inDocument(at).start &&
      other?.binding.name.text === binding.name.text &&
      !hasVariables(type) &&
      typeText(other.type) !== typeText(type) &&
      (!mayIfUnused || usesOfLocals(before).has(local))
    );
  });
  return retyped && `it would change the type of \`${retyped.local.binding.name.text}\``;
}
