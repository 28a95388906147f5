import { type Body, type Decl, fresh, type Type } from '../../eval';
import type { Toolchain } from '../../project/toolchain';
import { type Expr, type Node, type NodeOf, plainName, unwrapParens } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { isRefusal, type Plan, shortened } from '../edits/plan';
import { constantInteger } from '../edits/verify';
import type { Target } from '../target/target';

export interface Action {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly kind: 'quickfix' | 'rewrite';
  /** Another value or behaviour is its point. Every other action keeps both. */
  readonly changesMeaning?: boolean;
}

/** One expression at or around the cursor. */
export interface Site {
  readonly expr: Expr;
  readonly target: Target;
  readonly body: Body;
  readonly toolchain: Toolchain;
  readonly textOf: (span: Span) => string;
  readonly typeOf: (node: Node) => Type;
}

export interface Rewrite {
  readonly name: string;
  /** When it is offered, for the manual. */
  readonly offered: string;
  /** A test and the manual's entry at once. `$0` is the cursor. */
  readonly example: { readonly before: string; readonly after: string };
  /** Leaves early when it does not apply. */
  readonly find: (site: Site) => Action[];
}

export function typeLookup(body: Body): Site['typeOf'] {
  return (node) => body.types.get(node) ?? fresh();
}

/** The expression, if it is a call of this std method. */
export function stdCall({ body }: Site, expr: Expr, ...names: string[]): NodeOf<'method'> | undefined {
  const call = unwrapParens(expr);
  return call.kind === 'method' && names.includes(call.name.text) && body.meanings.get(call)?.kind === 'builtin'
    ? call
    : undefined;
}

/** Evaluating it twice, or at another moment, makes no difference. */
export function isPure({ body }: Site, expr: Expr): boolean {
  const isEffect = (node: Node): boolean =>
    !['path', 'segment', 'name', 'literal', 'field', 'index', 'paren', 'unary', 'binary', 'cast'].includes(node.kind) ||
    body.problems.has(node);
  return findAll(expr, isEffect).length === 0;
}

/** An expression as a const generic argument, with its value; only if rustc can evaluate it there. */
export function constArgument(site: Site, expr: Expr): { text: string; value: bigint } | undefined {
  const { body, textOf } = site;
  const inner = unwrapParens(expr);
  const value = constantInteger(body, inner);
  const isRunTime = (node: Node): boolean => {
    const meaning = body.meanings.get(node);
    if (meaning?.kind === 'constant') return meaning.decl.entry.kind === 'static' || isGenericOwner(meaning.decl);
    return meaning !== undefined && !(meaning.kind === 'builtin' && /^(size_of|[A-Z_]+)$/.test(meaning.row.name));
  };
  if (value === undefined || findAll(inner, isRunTime).length > 0) return undefined;
  const isSimple = inner.kind === 'literal' || plainName(inner) !== undefined;
  return { value, text: isSimple ? textOf(inner) : `{ ${textOf(inner)} }` };
}

function isGenericOwner({ container }: Decl): boolean {
  return container?.item.kind === 'implItem' && container.item.isGeneric;
}

/** Iterators, closures and most float methods cannot run in a constant or a `const fn`. */
export function isConstContext({ body, target }: Site): boolean {
  const item = target.decl?.item;
  const isConstFunction = item?.kind === 'fnItem' && item.isConst;
  return (
    body.isConst ||
    isConstFunction ||
    target.parents.some((parent) => parent.kind === 'block' && parent.flavor === 'const')
  );
}

export function actionFor(plan: Plan, title: (preview: string) => string): Action[] {
  return isRefusal(plan) || plan.edits.length === 0
    ? []
    : [{ title: title(shortened(plan.preview, 60)), edits: plan.edits, kind: 'rewrite' }];
}
