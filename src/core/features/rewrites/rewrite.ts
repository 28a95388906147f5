import {
  argOf,
  type Body,
  type Decl,
  declOf,
  fresh,
  nameOf,
  partsOf,
  resolveName,
  type Scope,
  type Type,
  typeText,
} from '../../eval';
import type { Toolchain } from '../../project/toolchain';
import { type Expr, macroCallOf, type Node, type NodeOf, type Path, plainName, unwrapParens } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import { codeTokens, hasTokens } from '../../syntax/lexer';
import type { Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { admit } from '../edits/gate';
import { leftoversOf } from '../edits/leftovers';
import { constantInteger } from '../edits/lints';
import type { Occurrence } from '../selection/passage';
import { isRefusal, type Plan, type Proposal, shortened } from '../edits/plan';
import { draftsFor, keepingComments } from '../edits/replace';
import type { Target } from '../selection/target';

export interface Action {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly kind: 'quickfix' | 'rewrite' | 'source';
  /** Another value or behaviour is its point. Every other action keeps both. */
  readonly changesMeaning?: boolean;
  /** It takes away the last use of a name that it cannot remove. */
  readonly leavesUnused?: boolean;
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

/** An expression without the parentheses and braces around it. */
export function bare(expr: Expr): Expr {
  const inner = unwrapParens(expr);
  const isPlain = inner.kind === 'block' && inner.flavor === 'plain' && !inner.label && inner.statements.length === 0;
  return isPlain && inner.tail ? bare(inner.tail) : inner;
}

/** An expression as it must be written before a dot. */
export function asReceiver({ textOf }: Site, expr: Expr): string {
  return /^(path|literal|field|index|call|method)$/.test(expr.kind) ? textOf(expr) : `(${textOf(expr)})`;
}

/** Replaces the text between two offsets, keeping any comment in it. */
export function editOf({ target }: Site, start: number, end: number, text: string): Edit {
  return keepingComments(target.analysis.file.text, { start, end, text });
}

/** Not every function is an `Fn`. */
function isPlainFunction({ entry, scope }: Decl): boolean {
  const head = codeTokens(scope.file.text, { start: entry.start, end: entry.brace < 0 ? entry.end : entry.brace });
  return scope.kind !== 'inline' && !hasTokens(head, 'unsafe', 'extern', 'target_feature');
}

/** What can stand for a closure that only passes `argument`, its parameter, to a function. Clippy asks for that. */
export function calleeFor(site: Site, closure: NodeOf<'closure'>, call: Expr, argument: Node): string | undefined {
  const { body, textOf, typeOf } = site;
  if (closure.returns || call.kind !== 'call' || call.args.length !== 1 || call.args[0] !== argument) return undefined;
  const [meaning, type] = [body.meanings.get(call.callee), typeOf(call.callee)];
  // A call may coerce its argument. For a type that is known by its bounds, the gate tells.
  const isBounded = partsOf(type).some((part, index) => index === 0 && part.kind === 'con' && part.abstract);
  if (!isBounded && (nameOf(type) !== 'fn' || typeText(argOf(type)) !== typeText(typeOf(argument)))) return undefined;
  if (meaning?.kind === 'local') {
    const { binding, source } = meaning.local;
    const isFn = !binding.mutable && (isBounded || source?.value?.kind === 'closure');
    return isFn ? (closure.isMove ? '' : '&') + textOf(call.callee) : undefined;
  }
  const isPlain = meaning?.kind === 'function' ? isPlainFunction(meaning.decl) : meaning?.kind !== 'constant';
  return meaning && isPlain ? textOf(call.callee) : undefined;
}

/** Evaluating it twice, or at another moment, makes no difference. */
export function isPure({ body }: Site, expr: Expr): boolean {
  const isEffect = (node: Node): boolean =>
    !['path', 'segment', 'name', 'literal', 'field', 'index', 'paren', 'unary', 'binary', 'cast'].includes(node.kind) ||
    body.problems.has(node) ||
    body.assumedGoals.has(node) ||
    body.derefs.has(node);
  return findAll(expr, isEffect).length === 0;
}

/** Whether a name brings in a parameter or a lifetime, which only a const argument that is the parameter itself may. */
function isGeneric(scope: Scope, { segments: [first], start }: Path): boolean {
  const found = first && resolveName(scope, first.name, 'type', start);
  if (found?.kind !== 'self') return found?.kind === 'generic';
  const { entry, scope: outer } = found.decl;
  const header = codeTokens(outer.file.text, { start: entry.head, end: entry.brace });
  return entry.kind !== 'impl' || hasTokens(header, 'impl <', '&', '&&', '$lifetime');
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
      body.assumedGoals.has(node) ||
      body.derefs.has(node) ||
      /^(block|inferredType)$/.test(node.kind)
    );
  };
  const hasLifetime = codeTokens(textOf(inner)).some(({ kind, text }) => kind === 'lifetime' && text !== "'static");
  if (value === undefined || hasLifetime || findAll(inner, isIllegal).length > 0) return undefined;
  const name = plainName(inner);
  // A bare name is read as a type, if there is one.
  const type = name === undefined ? undefined : resolveName(body.scopeAt(inner), name, 'type', inner.start);
  const isSimple = inner.kind === 'literal' || (type?.kind === 'doubt' && type.isAbsent === true);
  return { value, text: isSimple ? textOf(inner) : `{ ${textOf(inner)} }` };
}

/** The action for a plan, if it passes the gate. What it leaves unused goes too; with `keepsDefinitions`, only imports. */
export function actionFor(plan: Plan, title: (preview: string) => string, keepsDefinitions = false): Action[] {
  if (isRefusal(plan)) return [];
  const planned = admit([plan]);
  if (isRefusal(planned) || planned.edits.length === 0) return [];
  const { removals, leavesUnused } = leftoversOf([plan.target], planned.edits, keepsDefinitions);
  const preview = shortened(planned.changes[0]?.preview ?? '', 60);
  return [{ title: title(preview), edits: [...planned.edits, ...removals], kind: 'rewrite', leavesUnused }];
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
