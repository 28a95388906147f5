import {
  type Analysis,
  bindingSubject,
  type Body,
  bodyOf,
  type Decl,
  descendantsOf,
  expressionSubject,
  freeBody,
  fresh,
  limitProblem,
  locate,
  type Location,
  passedSubject,
  type Problem,
  resolveName,
  Scope,
  type Subject,
  type Type,
  typeInCalls,
  variantNodes,
  variantSubject,
  scopeInUnread,
} from '../../eval';
import { LimitError, LIMITS } from '../../numbers/limits';
import { type Expr, isExpr, type Node, plainName } from '../../syntax/ast';
import { SYNTAX_ERROR } from '../../syntax/build-common';
import { hasShapeOfExpression } from '../../syntax/fragments';
import { codeTokens, type Token } from '../../syntax/lexer';
import { contains, firstEndingAfter, sameSpan, type Span } from '../../syntax/span';
import { tokenTrees } from '../../syntax/token-tree';
import { chainTo } from '../../syntax/walk';

/**
 * How a target stands in its document.
 * - `tree`: an expression of understood code.
 * - `name`: a name where it is defined, or in a pattern.
 * - `unread`: tokens in a macro or in broken code.
 * - `slice`: reads as an expression, but is not one where it stands, like `1 + 2` in `1 + 2 * 3`.
 * - `prose`: in a comment, or in a document that is not Rust.
 * - `string`: inside a string literal.
 */
export type Placement = 'tree' | 'name' | 'unread' | 'slice' | 'prose' | 'string';

/** What a feature works on. */
export interface Target extends Span {
  readonly analysis: Analysis;
  readonly placement: Placement;
  readonly subject: Subject;
  readonly expr?: Expr;
  /** The nodes around `expr`, outermost first. */
  readonly parents: readonly Node[];
  readonly decl?: Decl;
}

export function isTarget(found: Target | Problem | undefined): found is Target {
  return found !== undefined && 'subject' in found;
}

/** Runs work that may hit a limit. */
export function limited<Result>(work: () => Result): Result | Problem {
  try {
    return work();
  } catch (error) {
    return limitProblem(error);
  }
}

export function expressionTarget(
  body: Body,
  expr: Expr,
  placement: Placement,
  parents: readonly Node[],
  decl?: Decl,
): Target {
  const { analysis } = body.scope;
  const passed = placement === 'unread' || !body.types.has(expr) ? passedSubject(analysis, expr) : undefined;
  return {
    start: expr.start,
    end: expr.end,
    analysis,
    placement,
    subject: passed ? { ...passed, body } : expressionSubject(body, expr),
    expr,
    parents,
    decl,
  };
}

/** The target for one node of a location's chain, if it is an inferred expression. */
export function nodeTarget(
  { chain, body, decl }: Location,
  node: Node,
  placement: Placement = 'tree',
): Target | undefined {
  if (!body || !isExpr(node)) return undefined;
  if (
    !body.types.has(node) &&
    !(body.failure && contains(body.root, node)) &&
    !passedSubject(body.scope.analysis, node)
  )
    return undefined;
  return expressionTarget(body, node, placement, chain.slice(0, chain.indexOf(node)), decl);
}

export function constantTarget(decl: Decl): Target | undefined {
  const body = decl.item.kind === 'constItem' ? bodyOf(decl) : undefined;
  return body && expressionTarget(body, body.root, 'tree', [decl.item], decl);
}

/** A name that is not an expression: where a constant, variant or local is defined, or a constant in a pattern. */
export function nameTarget({ chain, body, decl, scope }: Location): Target | undefined {
  const [owner, name] = chain.slice(-2);
  if (name?.kind !== 'name' || !owner) return undefined;
  const { analysis } = scope;
  const named = (subject: Subject | undefined): Target | undefined =>
    subject && { start: name.start, end: name.end, analysis, placement: 'name', subject, parents: chain, decl };
  if (owner.kind === 'constItem' && decl && !owner.mutable) return named(constantTarget(decl)?.subject);
  if (owner.kind === 'variant' && decl?.entry.kind === 'enum') {
    const isNumbered =
      variantNodes(decl).every((variant) => variant.fields.length === 0) || owner.discriminant !== undefined;
    return isNumbered ? named(variantSubject(decl, variantNodes(decl).indexOf(owner))) : undefined;
  }
  return owner.kind === 'binding' && body ? named(bindingSubject(body, owner)) : undefined;
}

function isSeparator(token: Token | undefined): boolean {
  return token?.text === ';' || token?.text === ',';
}

/** A selection without the space, comments and trailing separators around it. */
export function trimmed(text: string, span: Span): Span | undefined {
  const tokens = codeTokens(text, span);
  while (isSeparator(tokens.at(-1))) tokens.pop();
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last && { start: first.start, end: last.end };
}

const UNREAD_DOUBT = { reason: 'the code around it is a macro, or cannot be read' };

const UNFINISHED = 'the code around it is not finished';

/** After a stray quote, what looks like a string or comment is code. */
function mayBeCode({ body, scope }: Location, placement: Placement): boolean {
  if (scope.analysis.isProse || (placement !== 'string' && placement !== 'prose')) return false;
  return scope.file.isLeftOpen || (placement === 'string' && (!body || body.faults.size > 0));
}

/** How the unsuffixed literals of a fragment get their types. */
function literalTyping(placement: Placement, location: Location, span: Span): (literal: Expr) => Type | undefined {
  const { body, decl, scope } = location;
  return (expr) => {
    if (expr.kind !== 'literal') return undefined;
    const { literal } = expr;
    const sort = literal.form === 'int' ? 'int' : 'float';
    const mayBeInDefinition = decl?.entry.kind === 'macro_rules' || decl?.entry.kind === 'macro';
    if (placement === 'unread')
      return (mayBeInDefinition && typeInCalls(scope.analysis, expr)) || fresh(sort, UNREAD_DOUBT);
    if (placement === 'slice') {
      const original = body && chainTo(body.root, expr).at(-1);
      return (original?.kind === 'literal' && body?.types.get(original)) || fresh(sort, UNREAD_DOUBT);
    }
    if (mayBeCode(location, placement)) return fresh(sort, { reason: UNFINISHED });
    // A number in prose has no type, so it is not held to `i32`.
    const isWide =
      expr.end === span.end && expr.start <= span.start + 1 && literal.form === 'int' && literal.value >= 2n ** 31n;
    return isWide ? fresh('int', { reason: 'nothing here gives it a type' }) : undefined;
  };
}

/** Reads a span afresh: as an expression, a whole `let` or `const`, or statements that end in an expression. */
function readAfresh(
  location: Location,
  span: Span,
  placement: Placement,
  literalType?: (literal: Expr) => Type | undefined,
): Target | Problem {
  const { scope, decl } = location;
  const { file } = scope.analysis;
  const root = (file.read(span, 'expression') ?? file.read(span, 'statements'))?.root;
  if (!root && placement === 'unread' && hasShapeOfExpression(tokenTrees(file.text, span) ?? []))
    return { kind: 'unknown', message: SYNTAX_ERROR };
  if (!root) return { kind: 'invalid', message: 'this is not a Rust expression' };
  const body = freeBody(root, scope, literalType);
  const isWrapped = root.kind === 'block' && root.start < span.start;
  const last = isWrapped && !root.tail ? root.statements.at(-1) : undefined;
  if (last?.kind === 'let' && last.value) return expressionTarget(body, last.value, placement, [last], decl);
  const constant = last?.kind === 'item' ? constantTarget(body.scopeAt(last).declare(last.entry)) : undefined;
  if (constant) return { ...constant, placement, decl };
  if (isWrapped && !root.tail) return { kind: 'invalid', message: 'these statements do not end in an expression' };
  return { ...expressionTarget(body, root, placement, [], decl), start: span.start, end: span.end };
}

export function fragmentTarget(location: Location, span: Span, placement: Placement): Target | Problem {
  const { scope } = location;
  const own = mayBeCode(location, placement)
    ? scope.withLocals({
        shadowing: (_name, _namespace, _at, found) => (found.kind === 'std' ? undefined : UNFINISHED),
      })
    : scope;
  return readAfresh(
    { ...location, scope: placement === 'unread' ? scopeInUnread(location, span) : own },
    span,
    placement,
    literalTyping(placement, location, span),
  );
}

export function emptyLocation(analysis: Analysis): Location {
  return { scope: new Scope(analysis, undefined, 'module'), chain: [] };
}

const NOTHING: Problem = { kind: 'invalid', message: 'there is no expression to evaluate' };

/** In a file, inference may see through a type that is defined elsewhere. On its own, there is no elsewhere. */
function undefinedType({ subject: { body } }: Target): Problem | undefined {
  if (!body || body.failure || body.problems.size > 0) return undefined;
  for (const path of descendantsOf(body, body.root)) {
    const name = plainName(path);
    if (name === undefined || name === '_' || body.types.has(path)) continue;
    const isAbsent = (namespace: 'type' | 'value'): boolean => {
      const resolved = resolveName(body.scopeAt(path), name, namespace, path.start);
      return resolved.kind === 'doubt' && resolved.isAbsent === true;
    };
    if (isAbsent('type') && isAbsent('value'))
      return { kind: 'unknown', message: `the type \`${name}\` is not defined here, or is not supported` };
  }
  return undefined;
}

/** The whole of a text as one expression, with nothing around it. */
export function standaloneTarget(
  analysis: Analysis,
  literalType?: (literal: Expr) => Type | undefined,
): Target | Problem {
  const { text } = analysis.file;
  if (text.length > LIMITS.expressionLength.value) throw new LimitError('expressionLength');
  const span = trimmed(text, { start: 0, end: text.length });
  const target = span ? readAfresh(emptyLocation(analysis), span, 'prose', literalType) : NOTHING;
  return (isTarget(target) && undefinedType(target)) || target;
}

/** In a document that is not Rust, only an item or a `let` is taken for code. */
export function isCode({ scope, decl, chain }: Location): boolean {
  if (!scope.analysis.isProse) return true;
  return (
    chain.length > 0 &&
    !chain.some((node) => node.kind === 'opaque') &&
    (decl !== undefined || chain.some((node) => node.kind === 'let'))
  );
}

/** Why the code at a location was not read, where that is a limit. */
export function limitAt({ chain }: Location): Problem | undefined {
  const last = chain.at(-1);
  return last?.kind === 'opaque' && last.code === 'limit'
    ? { kind: 'unknown', code: 'limit', message: last.reason }
    : undefined;
}

export function isUnread({ chain, body }: Location): boolean {
  const last = chain.at(-1);
  return !last || ['opaque', 'macro', 'item'].includes(last.kind) || !body || (isExpr(last) && !body.types.has(last));
}

/** A whole `let` or `const` stands for its value. */
function statementTarget(location: Location, span: Span): Target | undefined {
  const { decl, chain, scope } = location;
  const isWhole = (whole: Span): boolean =>
    span.start === whole.start && codeTokens(scope.file.text, { start: span.end, end: whole.end }).every(isSeparator);
  const last = chain.at(-1);
  if (last?.kind === 'let' && last.value && isWhole(last))
    return nodeTarget({ ...location, chain: [...chain, last.value] }, last.value);
  return decl && last?.kind === 'constItem' && isWhole(last) ? constantTarget(decl) : undefined;
}

export function rangeTarget(analysis: Analysis, selection: Span): Target | Problem {
  const { file } = analysis;
  if (selection.end - selection.start > LIMITS.itemLength.value) throw new LimitError('expressionLength');
  const tokens = file.tokensAround(selection.start);
  const around = tokens[firstEndingAfter(tokens, selection.start)];
  const isInside = around !== undefined && contains(around, selection) && !sameSpan(around, selection);
  const span = isInside && around.kind === 'number' && !analysis.isProse ? around : trimmed(file.text, selection);
  if (!span) return NOTHING;
  const location = locate(analysis, span);
  if (!isCode(location)) return fragmentTarget(emptyLocation(analysis), span, 'prose');
  if (isInside && (around.kind === 'comment' || around.kind === 'string'))
    return fragmentTarget(location, span, around.kind === 'string' ? 'string' : 'prose');
  const edges = [span.start, span.end].map((offset) => tokens[firstEndingAfter(tokens, offset)]);
  if (
    edges.some((token, index) => token && token.kind !== 'punct' && token.start < (index === 0 ? span.start : span.end))
  ) {
    return { kind: 'unknown', message: 'the selection cuts through a name or a literal' };
  }
  if (around?.kind === 'tupleIndex' && sameSpan(around, span))
    return { kind: 'unknown', message: 'this is a tuple index, not a number' };

  const exact = location.chain.filter((node) => sameSpan(node, span));
  const last = exact.at(-1);
  const inTree = exact
    .flatMap((node) => (node.kind === 'opaque' && node.code !== 'invalid' ? [] : (nodeTarget(location, node) ?? [])))
    .at(-1);
  const found = inTree ?? (last && nameTarget(location)) ?? statementTarget(location, span);
  if (found) return found;
  if (last?.kind === 'name' || last?.kind === 'segment') {
    if (location.body?.failure) return location.body.failure;
    if (!isUnread(location) || !location.body)
      return { kind: 'unknown', message: `\`${file.slice(span)}\` is not a value here` };
  }
  const fault = location.decl?.entry.name === file.slice(span) ? location.decl.fault : undefined;
  if (fault) return { kind: 'unknown', message: fault.reason };
  const fragment = fragmentTarget(location, span, isUnread(location) ? 'unread' : 'slice');
  const limit = limitAt(location);
  return limit && !(isTarget(fragment) && fragment.expr?.kind === 'literal') ? limit : fragment;
}
