import {
  argOf,
  Body,
  type Decl,
  derives,
  descendantsOf,
  evaluate,
  expressionSubject,
  fresh,
  lengthOf,
  type Local,
  lowerType,
  nameOf,
  type Panicked,
  parentsIn,
  peelReferences,
  type Type,
  UNIT,
  usesIn,
  usesOfLocals,
  variantNodes,
  variantSubject,
} from '../../eval';
import { intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { query } from '../../query';
import { type Expr, isExpr, lastSegment, type Node } from '../../syntax/ast';
import type { Occurrence } from '../selection/passage';

// What rustc rejects in an item beyond its types.

const MOST_VARIANTS = 500;

export function constantInteger(body: Body, expr: Expr): bigint | undefined {
  if (usesIn(body).of(expr).written.size > 0) return undefined;
  const result = evaluate(expressionSubject(body, expr), STEP_BUDGETS.hover);
  return result.kind === 'value' && !result.assumption && !result.isApproximate && typeof result.value === 'bigint'
    ? result.value
    : undefined;
}

/** A panic that rustc's lints see from one constant operand, whatever the other is. */
export function foreseenPanic(body: Body, node: Node): string | undefined {
  if (node.kind === 'index') {
    const base = peelReferences(body.types.get(node.base) ?? fresh());
    const length = nameOf(base) === 'array' ? lengthOf(argOf(base, 1)) : undefined;
    return length !== undefined && (constantInteger(body, node.index) ?? -1n) >= length
      ? 'index out of bounds'
      : undefined;
  }
  if (node.kind !== 'binary' && node.kind !== 'assign') return undefined;
  const left = body.types.get(node.left);
  const right = /^(<<|>>|\/|%)$/.test(node.operator) ? constantInteger(body, node.right) : undefined;
  if (right === undefined || !left) return undefined;
  if (node.operator.length === 1) return right === 0n ? 'attempt to divide by zero' : undefined;
  return right < 0n || right >= (intType(nameOf(left), body.scope.analysis.platform)?.bits ?? Infinity)
    ? 'attempt to shift with overflow'
    : undefined;
}

/** What the lints follow a known number through. */
const PROPAGATING = /^(binary|unary|cast|paren|index|assign|tuple|array|field|fieldValue|struct|block|let)$/;

function localsSetBy(body: Body, node: Node): Iterable<Local> {
  if (node.kind === 'assign') return usesIn(body).of(node).written;
  const names = node.kind === 'let' ? descendantsOf(body, node.pattern) : [];
  return names.flatMap((each) => (each.kind === 'binding' && body.bindings.get(each)?.local) || []);
}

function panicOf(body: Body, expr: Expr): Panicked | undefined {
  const result = evaluate(expressionSubject(body, expr), STEP_BUDGETS.hover);
  return result.kind === 'panic' ? result : undefined;
}

/** The lints know of overflow, of a zero divisor and of an array's bounds. */
function lintAt(body: Body, node: Node): string | undefined {
  if (!isExpr(node) || !/^(binary|unary|index|assign)$/.test(node.kind) || !body.types.has(node)) return undefined;
  const panic = panicOf(body, node);
  const isLinted = panic && (panic.code !== 'other' || /^(index out of|attempt to)/.test(panic.message));
  return isLinted ? panic.message : foreseenPanic(body, node);
}

/** A panic that rustc would foresee in the code that these expressions' values reach, even where that never runs. */
export function panicReachedBy(body: Body, sources: readonly Node[]): string | undefined {
  const reached = new Set(sources);
  for (const node of reached) {
    const message = lintAt(body, node);
    if (message) return message;
    const parent = parentsIn(body).get(node);
    if (parent && (PROPAGATING.test(parent.kind) || body.expansions.has(parent))) reached.add(parent);
    for (const local of localsSetBy(body, node))
      for (const use of usesOfLocals(body).get(local) ?? []) reached.add(use);
  }
  return undefined;
}

function hasLongArray(type: Type): boolean {
  return nameOf(type) === 'array' && ((lengthOf(argOf(type, 1)) ?? 0) > 32 || hasLongArray(argOf(type)));
}

function structRejection(decl: Decl): string | undefined {
  const fields = derives(decl, 'Default') ? (variantNodes(decl)[0]?.fields ?? []) : [];
  const isLong = fields.some(({ type }) => hasLongArray(lowerType(type, decl.inner)));
  return isLong ? 'an array of more than 32 items has no `Default`' : undefined;
}

function enumRejection(decl: Decl): string | undefined {
  const seen = new Set<string>();
  for (const [index, variant] of variantNodes(decl).slice(0, MOST_VARIANTS).entries()) {
    const result = evaluate(variantSubject(decl, index), STEP_BUDGETS.hover);
    if (result.kind === 'invalid' || result.kind === 'panic') return result.message;
    if (result.kind !== 'value' || variant.cfg) continue;
    if (seen.has(result.text)) return `two variants would have the discriminant ${result.text}`;
    seen.add(result.text);
  }
  return undefined;
}

function patternRejection({ body, expr, parents }: Occurrence): string | undefined {
  const isPattern = parents.some(({ kind }) => kind === 'valuePattern' || kind === 'rangePattern');
  const own = isPattern && evaluate(expressionSubject(body, expr), STEP_BUDGETS.hover);
  if (own && own.kind === 'value' && own.text === 'NaN') return 'NaN cannot be a pattern';
  const range = parents.findLast((node) => node.kind === 'rangePattern');
  if (!range?.from || !range.to) return undefined;
  const [low, high] = [range.from, range.to].map((end) => {
    const result = evaluate(expressionSubject(body, end), STEP_BUDGETS.hover);
    return result.kind === 'value' ? (result.value as bigint | number) : undefined;
  });
  if (low === undefined || high === undefined) return 'the other end of this range pattern is not known';
  return low < high || (low === high && range.inclusive) ? undefined : 'this range pattern is empty';
}

const itemRejection = query((owner: Decl | Body): string | undefined => {
  if (owner instanceof Body) return owner.isConst ? panicOf(owner, owner.root)?.message : undefined;
  if (owner.entry.kind === 'struct') return structRejection(owner);
  return owner.entry.kind === 'enum' ? enumRejection(owner) : undefined;
});

/** Why rustc would reject the pattern, constant, struct or enum that an expression is in. */
export function rejectionAround(occurrence: Occurrence): string | undefined {
  const { body, decl, parents } = occurrence;
  const inline = parents.findLast((node): node is Expr => node.kind === 'block' && node.flavor === 'const');
  return (
    patternRejection(occurrence) ??
    (inline && panicOf(body, inline)?.message) ??
    itemRejection(body) ??
    (decl && itemRejection(decl))
  );
}

/** Whether a call whose type has changed may have needed the old one: `transmute`, or `Default` of a long array. */
export function needsOldSize(body: Body, node: Node | undefined): boolean {
  if (node?.kind !== 'call' || node.callee.kind !== 'path')
    return node?.kind === 'path' && lastSegment(node).name === 'transmute';
  return lastSegment(node.callee).name === 'default' && hasLongArray(body.types.get(node) ?? UNIT);
}
