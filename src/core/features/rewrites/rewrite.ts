import { type Body, declOf, fresh, partsOf, resolveName, type Scope, type Type } from '../../eval';
import type { Toolchain } from '../../project/toolchain';
import { type Expr, macroCallOf, type Node, type NodeOf, type Path, plainName, unwrapParens } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { admit } from '../edits/gate';
import { constantInteger } from '../edits/lints';
import type { Occurrence } from '../edits/passage';
import { isRefusal, type Plan, type Proposal, shortened } from '../edits/plan';
import { draftsFor } from '../edits/replace';
import type { Target } from '../target/target';

export interface Action {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly kind: 'quickfix' | 'rewrite' | 'source';
  /** Another value or behaviour is its point. Every other action keeps both. */
  readonly changesMeaning?: boolean;
}

/** One expression at or around the cursor. */
export interface Site extends Occurrence {
  readonly target: Target;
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

/** A type that another build may not share counts as unknown, since a rewrite may have to name it. */
export function typeLookup(body: Body): Site['typeOf'] {
  return (node) => {
    const type = body.types.get(node);
    return type && !partsOf(type).some((part) => part.kind === 'con' && part.isConfigured && !declOf(part))
      ? type
      : fresh();
  };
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
    body.problems.has(node) ||
    body.premises.has(node) ||
    body.derefs.has(node);
  return findAll(expr, isEffect).length === 0;
}

/** Whether a name brings in a parameter or a lifetime, which only a const argument that is the parameter itself may. */
function isGeneric(scope: Scope, { segments: [first], start }: Path): boolean {
  const found = first && resolveName(scope, first.name, 'type', start);
  if (found?.kind !== 'self') return found?.kind === 'generic';
  const { entry, scope: outer } = found.decl;
  return entry.kind !== 'impl' || /^impl\s*<|[&']/.test(outer.file.text.slice(entry.head, entry.brace));
}

/** An expression as a const generic argument, if rustc can evaluate it there. A const parameter has no `value`. */
export function constArgument(site: Site, expr: Expr): { text: string; value?: bigint } | undefined {
  const { body, textOf } = site;
  const inner = unwrapParens(expr);
  if (body.meanings.get(inner)?.kind === 'parameter') return { text: textOf(inner) };
  const value = constantInteger(body, inner);
  const isIllegal = (node: Node): boolean => {
    const meaning = body.meanings.get(node);
    if (node.kind === 'path' && isGeneric(body.scopeAt(inner), node)) return true;
    if (meaning?.kind === 'constant') return meaning.decl.entry.kind === 'static';
    if (meaning) return !(meaning.kind === 'builtin' && /^(size_of|[A-Z_]+)$/.test(meaning.row.name));
    return (
      macroCallOf(node) !== undefined ||
      body.premises.has(node) ||
      body.derefs.has(node) ||
      /^(block|inferredType)$/.test(node.kind)
    );
  };
  if (value === undefined || /'(?!static\b)\w+\b(?!')/.test(textOf(inner)) || findAll(inner, isIllegal).length > 0)
    return undefined;
  const isSimple = inner.kind === 'literal' || plainName(inner) !== undefined;
  return { value, text: isSimple ? textOf(inner) : `{ ${textOf(inner)} }` };
}

/** The action for a plan, if it passes the gate. */
export function actionFor(plan: Plan, title: (preview: string) => string): Action[] {
  const planned = isRefusal(plan) ? plan : admit([plan]);
  if (isRefusal(planned) || planned.edits.length === 0) return [];
  return [{ title: title(shortened(planned.changes[0]?.preview ?? '', 60)), edits: planned.edits, kind: 'rewrite' }];
}

/** The action for some edits within a site's expression, if they pass the gate. */
export function rewriteFor(
  { target }: Site,
  title: string,
  edits: readonly Edit[],
  accepts?: Proposal['accepts'],
): Action[] {
  return actionFor({ target, kind: 'rewrite', drafts: [{ edits, preview: '' }], accepts }, () => title);
}

/** The action that puts the first of some spellings that fits in a target's place. */
export function replacementFor(
  target: Target,
  spellings: readonly string[],
  title: (preview: string) => string,
  text?: string,
): Action[] {
  return actionFor({ target, kind: 'rewrite', drafts: draftsFor(target, spellings, { text }) }, title);
}
