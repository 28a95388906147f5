import {
  argOf,
  Body,
  descendantsOf,
  doubtIn,
  FORMAT_MACROS,
  fresh,
  hasVariables,
  isIterator,
  isReference,
  isUnreadCode,
  itemOf,
  nameOf,
  parentsIn,
  partsOf,
  peelReferences,
  stdMacroOf,
  type Type,
  typeText,
  UNIT,
  usesIn,
} from '../../eval';
import type { Node, NodeOf, TypeNode } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { contains } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import type { Comparison } from '../edits/comparison';
import { foreseenPanic } from '../edits/lints';
import { comparisonAfter } from '../edits/trial';
import { expressionTarget, type Target } from '../selection/target';
import { callsBehind, conversionOf, dropping, exitOwner } from './conversions';
import { type Action, rewriteFor, type Site } from './rewrite';

// A call that gave slices now gives arrays. This follows them through the function.

/** Std's methods that take a slice, to which an array's reference coerces. */
const TAKING_SLICES = /^((copy|clone|extend)_from_slice|starts_with|ends_with)$/;

/** Whether a node is an iterator that still gives what it gave. */
function keepsItems(comparison: Comparison, node: Node): boolean {
  const itemText = (body: Body, at: Node | undefined): string | undefined => {
    const type = at && body.types.get(at);
    const item = type && isIterator(type) ? itemOf(type, body.scope) : undefined;
    return item && !hasVariables(item) ? typeText(item) : undefined;
  };
  const old = itemText(comparison.before, node);
  return old !== undefined && old === itemText(comparison.after, comparison.counterpart(node));
}

/** Whether the code that uses a node means the same now that the node holds arrays in place of slices. */
function toleratesArrays(comparison: Comparison, retyped: ReadonlySet<Node>, node: Node): boolean {
  const { before, after } = comparison;
  if (node.kind === 'binding') {
    const local = before.bindings.get(node)?.local;
    return (
      local !== undefined &&
      !descendantsOf(before, before.root).some(
        (other) => isUnreadCode(before, other) && usesIn(before).of(other).mentioned.has(local),
      )
    );
  }
  const parent = parentsIn(before).get(node);
  const counterpart = parent && comparison.counterpart(parent);
  if (
    !parent ||
    (before.problems.has(parent) && parent.kind !== 'macro' && parent.kind !== 'call' && parent.kind !== 'method')
  )
    return false;
  const [old, next] = [before.meanings.get(parent), counterpart && after.meanings.get(counterpart)];
  // A reference to an array becomes a slice, and a reference to that reference does not.
  const coerces = !isReference(argOf(before.types.get(node) ?? UNIT));
  if (parent.kind === 'method' && parent.name.text === 'extend' && node !== parent.receiver)
    return keepsItems(comparison, node);
  switch (parent.kind) {
    case 'method':
      if (node !== parent.receiver && old?.kind === 'function' && next?.kind === 'function')
        return coerces && typeText(old.type) === typeText(next.type);
      if (old?.kind !== 'builtin' || next?.kind !== 'builtin' || old.row !== next.row || before.problems.has(parent))
        return false;
      // A conversion or comparison goes by the exact type.
      if (![undefined, 'iter::Iterator', 'iter::IntoIterator'].includes(old.row.owner.trait)) return false;
      return (
        node === parent.receiver ||
        node.kind === 'closure' ||
        parent.name.text === 'zip' ||
        (coerces && TAKING_SLICES.test(parent.name.text))
      );
    case 'call':
      return (
        coerces &&
        before.meanings.get(parent.callee)?.kind === 'function' &&
        !retyped.has(parent.callee) &&
        !doubtIn(before.types.get(parent.callee) ?? fresh())
      );
    case 'index':
      return counterpart !== undefined && !foreseenPanic(after, counterpart);
    case 'macro':
      if (before.expansions.has(parent)) return retyped.has(parent);
      return (
        FORMAT_MACROS.has(stdMacroOf(before.scopeAt(parent), parent) ?? '') &&
        !partsOf(before.types.get(node) ?? fresh()).some(isIterator)
      );
    case 'let':
    case 'letCondition':
      return (
        !('type' in parent && parent.type) &&
        findAll(parent.pattern, ({ kind }) => /^(slice|value)Pattern$|opaque/.test(kind)).length === 0
      );
    case 'statement':
      return parent.hasSemicolon;
    case 'for':
    case 'field':
    case 'param':
      return true;
    case 'paren':
    case 'tuple':
    case 'tuplePattern':
    case 'closure':
    case 'block':
    case 'reference':
    case 'try':
      return retyped.has(parent) || parent.kind === 'tuplePattern';
    default:
      return false;
  }
}

export interface Switch {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** The array's length, as it is written in a type. */
  readonly length: string;
  /** The same as an expression. */
  readonly size: string;
  /** The call that gave slices. */
  readonly call: NodeOf<'method'>;
  /** The nodes that the edits themselves give arrays, whose uses must be checked too. */
  readonly sources: readonly Node[];
  /** Nodes that the edits change, and whose users need no check. */
  readonly settled?: readonly Node[];
  /** It is worth it only if a conversion goes. */
  readonly needsConversion?: boolean;
}

/** Each slice in a written type that is an array in an inferred one. */
function slicesTurned(written: TypeNode, type: Type): TypeNode[] {
  if (written.kind === 'referenceType') return slicesTurned(written.target, argOf(type));
  if (written.kind === 'tupleType')
    return written.items.flatMap((item, index) => slicesTurned(item, argOf(type, index)));
  return isSlice(written) && nameOf(type) === 'array' ? [written] : [];
}

function isSlice(node: Node): boolean {
  return node.kind === 'arrayType' && !node.length;
}

/** Gives the length to closure parameters such as `c: &[u8]`. Inference without their slices tells which need it. */
function lengthsInParams(site: Site, target: Target, { call, edits, size }: Switch): Edit[] {
  const slicesIn = ({ params }: NodeOf<'closure'>): Node[] =>
    params.flatMap(({ type }) => (type ? findAll(type, isSlice) : []));
  const closures = findAll(site.body.root, (node) => node.kind === 'closure').filter(
    (closure) => slicesIn(closure).length > 0 && callsBehind(site, closure, [call.name.text]).includes(call),
  );
  const blanks = closures.flatMap(slicesIn).map((slice) => replacing(slice, '_'));
  const isFlat = blanks.every((blank, index) => blank.start >= (blanks[index - 1]?.end ?? 0));
  const comparison = blanks.length > 0 && isFlat && comparisonAfter(target, [...edits, ...blanks]);
  if (!comparison) return [];
  return closures.flatMap((closure) => {
    const type = comparison.after.types.get(comparison.counterpart(closure) ?? closure) ?? UNIT;
    return closure.params
      .flatMap((param, index) => (param.type ? slicesTurned(param.type, argOf(type, index)) : []))
      .map(({ end }) => replacing({ start: end - 1, end }, `; ${size}]`));
  });
}

/** Whether the closure or `async` block around a `?` still has a known type without it. */
function keepsResult(comparison: Comparison, exit: Node): boolean {
  const owner = exitOwner(comparison.before, exit);
  if (!owner) return true;
  const counterpart = owner.kind === 'closure' && comparison.counterpart(owner);
  const type = counterpart && comparison.after.types.get(counterpart);
  return type ? !hasVariables(argOf(type, -1)) : false;
}

/** The action for some edits, with each conversion to an array that they make needless, if every other use means the same. */
export function switchToArrays(site: Site, change: Switch): Action[] {
  const { title, length, sources, needsConversion, call } = change;
  const { body, decl } = site;
  const target = expressionTarget(body, body.root, 'tree', [], decl);
  const edits = [...change.edits, ...lengthsInParams(site, target, change)];
  const changed = new Set([...sources, ...(comparisonAfter(target, edits)?.retyped ?? [])]);
  const conversions = [...changed].flatMap((slice) => {
    const conversion = isReference(site.typeOf(slice)) ? conversionOf(site, slice) : undefined;
    return conversion && typeText(argOf(peelReferences(conversion.type), 1)) === length ? conversion : [];
  });
  if (needsConversion && conversions.length === 0) return [];
  const drops = conversions.map((conversion) => dropping(site, conversion, call));
  const wide = drops.flatMap((drop) => drop.edits);
  const all = [
    ...edits
      .filter((edit) => !wide.some((other) => contains(other, edit)))
      .map((edit) =>
        edit.start === call.name.start && drops.some(({ takesSlice }) => takesSlice)
          ? { ...edit, text: edit.text.replace(/\.iter\(\)$/, '') }
          : edit,
      ),
    ...wide,
  ].filter((edit) => edit.text || edit.start < edit.end);
  const returns = decl?.item.kind === 'fnItem' ? decl.item.returns : undefined;
  const isHiddenResult = (comparison: Comparison, node: Node): boolean =>
    returns?.kind === 'implType' &&
    body.root.kind === 'block' &&
    node === body.root.tail &&
    keepsItems(comparison, node);
  const settled = new Set([...(change.settled ?? []), ...drops.flatMap((drop) => drop.settled)]);
  const actions = rewriteFor({ ...site, target }, title, all, (comparison) => {
    const retyped = new Set([...sources, ...comparison.retyped]);
    return (
      // An array that a slice converts to is `Copy`.
      !comparison.newProblem('unknown', drops.some(({ copies }) => copies) ? ['Clone', 'Copy'] : []) &&
      conversions.every(({ whole }) => whole.kind !== 'try' || keepsResult(comparison, whole)) &&
      [...retyped].every(
        (node) => settled.has(node) || isHiddenResult(comparison, node) || toleratesArrays(comparison, retyped, node),
      )
    );
  });
  // The code that handled a failure may have been all that used a variable or an error.
  return actions.filter(({ leavesUnused }) => !leavesUnused || !conversions.some(({ hasHandler }) => hasHandler));
}
