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
  typeText,
  UNIT,
  usesIn,
} from '../../eval';
import type { Expr, Node, NodeOf } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { findAll } from '../../syntax/walk';
import type { Comparison } from '../edits/comparison';
import { foreseenPanic } from '../edits/lints';
import { passageAt } from '../edits/passage';
import { isOnlyRead } from '../edits/places';
import { keepingComments } from '../edits/replace';
import { comparisonAfter } from '../edits/trial';
import { expressionTarget } from '../target/target';
import { type Action, rewriteFor, type Site, stdCall } from './rewrite';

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
      return retyped.has(parent) || parent.kind === 'tuplePattern';
    default:
      return false;
  }
}

/** `slice.try_into().unwrap()` or `<[T; N]>::try_from(slice).unwrap()`, by its slice, if it gives an array. */
function conversionOf(site: Site, slice: Node): NodeOf<'method'> | undefined {
  const parents = parentsIn(site.body);
  const call = parents.get(slice);
  const meaning = call && site.body.meanings.get(call.kind === 'call' ? call.callee : call);
  const unwrap =
    meaning?.kind === 'builtin' && /^try_(into|from)$/.test(meaning.row.name) ? parents.get(call as Node) : undefined;
  const found =
    unwrap?.kind === 'method' && unwrap.receiver === call ? stdCall(site, unwrap, 'unwrap', 'expect') : undefined;
  const isPlain = found && !found.expansion && found.args.every((arg) => arg.kind === 'literal');
  if (!isPlain || nameOf(peelReferences(site.typeOf(found))) !== 'array') return undefined;
  // Without the conversion a borrow would be of the original, and not of a copy.
  const use = passageAt(site.target.analysis, found).occurrences[0];
  return isReference(site.typeOf(found)) || (use && isOnlyRead(use)) ? found : undefined;
}

/** Leaves the slice where it is, and takes away what is around it. */
function dropping(site: Site, slice: Node, conversion: Expr): Edit[] {
  const { text } = site.target.analysis.file;
  const parent = parentsIn(site.body).get(conversion);
  const [given, wanted] = [nameOf(site.typeOf(slice)), nameOf(site.typeOf(conversion))];
  const sign = wanted === 'array' ? '*' : (given !== wanted && '&*') || '';
  const isReceiver = sign !== '' && parent?.start === conversion.start && /^(method|field|index)$/.test(parent.kind);
  return [
    keepingComments(text, replacing({ start: conversion.start, end: slice.start }, isReceiver ? `(${sign}` : sign)),
    keepingComments(text, replacing({ start: slice.end, end: conversion.end }, isReceiver ? ')' : '')),
  ];
}

export interface Switch {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** The array's length, as it is written in a type. */
  readonly length: string;
  /** The nodes that the edits themselves give arrays, whose uses must be checked too. */
  readonly sources: readonly Node[];
  /** It is worth it only if a conversion goes. */
  readonly needsConversion?: boolean;
}

/** The action for some edits, with each conversion to an array that they make needless, if every other use means the same. */
export function switchToArrays(site: Site, { title, edits, length, sources, needsConversion }: Switch): Action[] {
  const { body, decl } = site;
  const target = expressionTarget(body, body.root, 'tree', [], decl);
  const changed = [...sources, ...(comparisonAfter(target, edits)?.retyped ?? [])];
  const conversions = changed.flatMap((slice) => {
    const conversion = isReference(site.typeOf(slice)) ? conversionOf(site, slice) : undefined;
    return conversion && typeText(argOf(peelReferences(site.typeOf(conversion)), 1)) === length
      ? [{ slice, conversion }]
      : [];
  });
  if (needsConversion && conversions.length === 0) return [];
  const all = [...edits, ...conversions.flatMap(({ slice, conversion }) => dropping(site, slice, conversion))].filter(
    (edit) => edit.text || edit.start < edit.end,
  );
  const returns = decl?.item.kind === 'fnItem' ? decl.item.returns : undefined;
  const isHiddenResult = (comparison: Comparison, node: Node): boolean =>
    returns?.kind === 'implType' &&
    body.root.kind === 'block' &&
    node === body.root.tail &&
    keepsItems(comparison, node);
  const converted = new Set(conversions.map(({ slice }) => slice));
  return rewriteFor({ ...site, target }, title, all, (comparison) => {
    const retyped = new Set([...sources, ...comparison.retyped]);
    return (
      !comparison.newProblem('unknown') &&
      [...retyped].every(
        (node) => converted.has(node) || isHiddenResult(comparison, node) || toleratesArrays(comparison, retyped, node),
      )
    );
  });
}
