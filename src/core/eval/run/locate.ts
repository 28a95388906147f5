import { LimitError, LIMITS } from '../../numbers/limits';
import { truthOf } from '../../project/cfg';
import { untracked } from '../../query';
import { type Expr, macroCallOf, type Node } from '../../syntax/ast';
import type { Predicate } from '../../syntax/attributes';
import { codeTokens } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import { isContainer } from '../../syntax/source-file';
import { contains, firstEndingAfter, sameSpan, type Span } from '../../syntax/span';
import { chainTo } from '../../syntax/walk';
import { bodyOf, existingBody, bodyAt } from '../infer/bodies';
import type { Body } from '../infer/body';
import { infer } from '../infer/expression';
import { variantNodes } from '../items/data-types';
import { lowerType } from '../items/lower-type';
import type { Analysis } from '../names/analysis';
import { macroMeaning } from '../names/macros';
import { cfgDoubt, type Resolved, resolvedDecl, variantNamed } from '../names/resolved';
import type { Decl, Scope } from '../names/scope';
import { declaredIn } from '../names/collector';
import { fresh } from '../types/type';
import { discriminantBody } from './constants';

/** What surrounds a span. */
export interface Location {
  /** The innermost scope that is known to be around it. */
  readonly scope: Scope;
  /** The innermost item. */
  readonly decl?: Decl;
  /** The nodes around it within that item, outermost first. Empty where nothing was parsed. */
  readonly chain: readonly Node[];
  /** The body that the innermost node belongs to. */
  readonly body?: Body;
}

const TYPE_KINDS = new Set(['referenceType', 'pointerType', 'arrayType', 'tupleType', 'functionType', 'constArgument']);

/** Follows a chain of nodes from body to body, and into an item that is nested in a block. */
function descend(decl: Decl | undefined, chain: readonly Node[], outer: Scope, span: Span, start?: Body): Location {
  let body = start;
  for (const node of chain) {
    const scope = body?.scopeAt(node) ?? outer;
    if (node.kind === 'item') return locateIn(scope, span);
    // What is in a macro's arguments is found again in its expansion.
    if (body?.expansions.has(node) && chain.at(-1)?.kind === 'item') break;
    // Lowering a type registers the bodies of its array lengths.
    const isType =
      TYPE_KINDS.has(node.kind) ||
      (node.kind === 'path' && !body?.types.has(node) && node.segments.some(({ generics }) => generics.length > 0));
    if (isType) lowerType(node as Parameters<typeof lowerType>[0], scope);
    if (node.kind === 'variant' && decl) discriminantBody(decl, variantNodes(decl).indexOf(node));
    body = existingBody(node as Expr, outer) ?? body;
  }
  return { scope: body?.scopeAt(span) ?? outer, decl, chain, body };
}

/** Statements outside any function, as in a scratch file or a notebook cell. */
export function scriptBody(analysis: Analysis): Body {
  const script = analysis.file.script();
  return bodyAt(script, analysis.root.around(script), false, (cx) => {
    cx.returnType = fresh('any', { reason: 'the enclosing function is not in sight' });
    return infer(cx, script);
  });
}

function locateIn(scope: Scope, span: Span): Location {
  const { file, entries } = scope.declaring;
  const entry = entries[firstEndingAfter(entries, span.start)];
  if (!entry || !contains(entry, span) || span.start < entry.head) return { scope, chain: [] };
  const decl = scope.declare(entry);
  if (isContainer(entry) && span.start > entry.brace) return locateIn(decl.inner, span);
  if (entry.kind === 'statement' || entry.kind === 'macro') {
    const isScript =
      !scope.parent && !scope.crate.parts.package && scope.ofKind('statement').length > 0 && file.canBeScript;
    return isScript
      ? descend(undefined, chainTo(scriptBody(scope.analysis).root, span), scope, span)
      : { scope, decl, chain: [] };
  }
  if (entry.kind === 'macro_rules' || entry.kind === 'attribute' || entry.kind === 'mod' || entry.kind === 'extern')
    return { scope, decl, chain: [] };
  const chain = chainTo(decl.item, span);
  // An item within a function needs nothing that is inferred there.
  const isNested = chain.some(({ kind }) => kind === 'item') && !chain.some(macroCallOf);
  if (isNested)
    return locateIn(
      chain.reduce((outer, node) => (node.kind === 'block' && outer.itemsOf(node)) || outer, decl.inner),
      span,
    );
  const body = bodyOf(decl);
  const location = descend(decl, chain, decl.inner, span);
  // A parameter's pattern belongs to the function's body, though it stands outside it.
  return location.body || location.decl !== decl || decl.item.kind !== 'fnItem' ? location : { ...location, body };
}

export interface Landing {
  readonly location: Location;
  readonly span: Span;
}

/** One macro call that some tokens go through. */
export interface Crossing {
  readonly definition?: Decl;
  readonly rule: number;
  /** The macro keeps them together, and all their copies are compiled. */
  readonly isWhole: boolean;
}

/** Where some tokens end up when the call at a node, or else the item at the location, is expanded. */
export function landingsIn(
  location: Location,
  node: Node | undefined,
  tokensOf: (definition: Decl | undefined, scope: Scope) => readonly Span[],
  { areOwn = false, crossings = [] as Crossing[] } = {},
): Landing[] | undefined {
  const { body, decl } = location;
  const call = node ? macroCallOf(node) : decl?.entry;
  const scope = (node && body?.scopeAt(node)) ?? location.scope;
  const meaning = call?.kind === 'macro' ? macroMeaning(scope, call) : undefined;
  const expansion = meaning?.kind === 'expanded' ? meaning.scope.file.expansion : undefined;
  if (meaning?.kind !== 'expanded' || !expansion) return undefined;
  const [definition] = meaning.definitions;
  const tokens = tokensOf(definition, scope);
  const places = expansion.placesOf(tokens, areOwn);
  const compiled = places.flatMap((span): Landing[] => {
    const inner = meaning.code
      ? descend(decl, chainTo(meaning.code.root, span), meaning.scope, span, body)
      : locateIn(meaning.scope, span);
    const isLeftOut = !meaning.code && inner.decl && !untracked(() => inner.decl?.exists(scope.assumptions));
    return isLeftOut ? [] : [{ location: inner, span }];
  });
  const isWhole = expansion.copiesOf(tokens, areOwn).every((count) => count === compiled.length);
  if (crossings.push({ definition, rule: expansion.rule, isWhole }) > LIMITS.macroCopies.value)
    throw new LimitError('macroCopies');
  return compiled.flatMap((landing) => landingsOf(landing.location, landing.span, crossings) ?? landing);
}

export function tokensAt({ file }: Scope, span: Span): Span[] {
  return file.expansion?.tokensIn(span) ?? codeTokens(file.text, span);
}

/** Where the tokens of a span, in the arguments of macro calls, end up in their expansions. Nothing outside a call that expands. */
export function landingsOf(location: Location, span: Span, crossings: Crossing[] = []): Landing[] | undefined {
  const { chain, body, decl, scope } = location;
  const takesSpan = (call: Entry, at: Scope): boolean => at.file.macroGroupStart(call) < span.end;
  const node = chain.find((each) => {
    const [call, at] = [macroCallOf(each), body?.scopeAt(each) ?? scope];
    return call && !sameSpan(each, span) && takesSpan(call, at) && macroMeaning(at, call).kind === 'expanded';
  });
  if (!node && !(decl?.entry.kind === 'macro' && takesSpan(decl.entry, scope))) return undefined;
  return landingsIn(location, node, (_, at) => tokensAt(at, span), { crossings });
}

/** The conditions that hold around a span. Where a macro puts it in several places, those of one that is compiled, if any is. */
function conditionsAt(scope: Scope, span: Span): Predicate[] {
  const { entries } = scope;
  const entry = entries[firstEndingAfter(entries, span.start)];
  if (!entry || !contains(entry, span)) return [];
  const decl = scope.declare(entry);
  const own = decl.cfg ? [decl.cfg] : [];
  if (isContainer(entry)) return [...own, ...conditionsAt(decl.inner, span)];
  if (entry.kind !== 'macro')
    return [...own, ...(entry.kind === 'macro_rules' || entry.kind === 'statement' ? [] : decl.conditionsAt(span))];
  const meaning = macroMeaning(scope, entry);
  const tokens = tokensAt(scope, span).slice(0, 1);
  const ways =
    meaning.kind === 'expanded' && !meaning.code
      ? meaning.scope.file.expansion?.placesOf(tokens).map((place) => conditionsAt(meaning.scope, place))
      : undefined;
  return [
    ...own,
    ...(ways?.find((way) => way.every((condition) => truthOf(condition, scope.crate.parts.assumptions))) ??
      ways?.[0] ??
      []),
  ];
}

export function isCompiled({ root, crate }: Analysis, span: Span): boolean {
  return untracked(() => conditionsAt(root, span).every((condition) => truthOf(condition, crate.parts.assumptions)));
}

/** The file in a build that compiles a span of it. */
export function analysisAt(analysis: Analysis, span: Span): Analysis {
  return untracked(() => analysis.under(conditionsAt(analysis.root, span)));
}

export function locate(analysis: Analysis, span: Span): Location {
  return locateIn(analysisAt(analysis, span).root, span);
}

/** The item or variant that is defined at an offset, for a name that another file uses. */
export function definitionAt(analysis: Analysis, offset: number): Resolved | undefined {
  const { decl, chain, body } = locateIn(analysis.root, { start: offset, end: offset + 1 });
  if (!decl || (body && contains(body.root, { start: offset, end: offset }))) return undefined;
  const { name, kind } = decl.entry;
  if (!['const', 'static', 'fn', 'struct', 'enum', 'type'].includes(kind)) return undefined;
  if (declaredIn(decl.scope.home, name).some((other) => other !== decl && other.entry.kind === kind))
    return cfgDoubt(name);
  // The provider has chosen for a build of its own, and what it passed over may be in any file.
  if (decl.exists(analysis.crate.parts.assumptions) !== true) return cfgDoubt(name);
  const variant = chain.find((node) => node.kind === 'variant');
  return variant && kind === 'enum' ? variantNamed(decl, variant.name.text) : resolvedDecl(decl);
}
