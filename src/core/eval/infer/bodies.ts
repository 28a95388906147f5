// The types of one function or constant. Its expressions are inferred in source order, and a trait goal that cannot be
// decided yet waits. Then doubt is spread, what is still open defaults to `i32` or `f64`, and the last checks run.
import { query, untracked } from '../../query';
import { Needed, readAll } from '../../request';
import type { Expr, Node, NodeOf, Path } from '../../syntax/ast';
import { indentAt } from '../../syntax/edit';
import { codeTokens } from '../../syntax/lexer';
import { contains, firstEndingAfter } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { type Lowering, lowerResolved, lowerType } from '../items/lower-type';
import { resolveWithin } from '../names/resolve';
import type { Decl, Scope } from '../names/scope';
import { CYCLE, limitProblem } from '../types/problem';
import { castDoubt, con, isOpen, NEVER, partsOf, reference, type Type, unify, UNIT } from '../types/type';
import { Body } from './body';
import { coerce } from './coerce';
import { Context } from './context';
import { infer } from './expression';
import { bindPattern } from './pattern';

function applyDefaults(cx: Context): void {
  for (const type of cx.body.types.values()) {
    for (const part of partsOf(type)) {
      if (part.kind === 'var' && !part.doubt && part.sort !== 'any')
        unify(part, { ...con(part.sort === 'int' ? 'i32' : 'f64'), isFallback: true });
    }
  }
}

/** The types that more code could still decide. That of a shift's amount, for one, stays within its expression. */
function reachableTypes({ types, bindings, root }: Body): Type[] {
  const values = [...types.keys()].flatMap((node): (Node | undefined)[] => {
    if (node.kind === 'match') return [node.subject];
    return node.kind === 'block'
      ? [node.tail, ...node.statements.map((each) => ('value' in each ? each.value : each))]
      : [];
  });
  const ofValues = [root, ...values].flatMap((node) => (node && types.get(node)) ?? []);
  return [...ofValues, ...[...bindings.values()].map(({ local }) => local.type)];
}

function conclude(cx: Context): void {
  cx.settle();
  const fault = [...cx.body.faults].find(([node]) => !cx.insideMacros.has(node))?.[1];
  if (fault) for (const type of reachableTypes(cx.body)) castDoubt(type, fault);
  cx.spreadDoubt();
  applyDefaults(cx);
  cx.settle();
  for (const check of cx.finalChecks) {
    check();
  }
  cx.settle();
  cx.abandonPending();
  if (cx.body.problems.size > 0 || cx.hasSolved) return;
  for (const [node, type] of cx.body.types) {
    const open = partsOf(type).find((part) => isOpen(part) && part.kind === 'var' && !part.doubt);
    if (open) cx.ambiguous(node, open);
  }
}

type Work = (cx: Context) => Type;

/** Inference starts again for each file that it lacks, so the files behind all of a body's paths are asked for at once. */
function readAhead({ root, scope }: Body, { reads }: Needed): never {
  const paths = findAll(root, (node) => node.kind === 'path' && !node.base && node.segments.length > 1) as Path[];
  try {
    readAll(paths, (path) => resolveWithin(scope, path, 'value'));
  } catch (error) {
    if (error instanceof Needed) throw new Needed([...reads, ...error.reads]);
    // Inference meets the same limit, and reports it.
    limitProblem(error);
  }
  throw new Needed(reads);
}

function inferBody(body: Body, work: Work, literalType?: Context['literalType']): Body {
  const cx = new Context(body, literalType);
  try {
    // Its nodes record the build one by one.
    untracked(() => {
      work(cx);
      conclude(cx);
    });
  } catch (error) {
    if (error instanceof Needed) readAhead(body, error);
    body.failure = limitProblem(error);
  }
  body.seal();
  return body;
}

/** Syntax is shared between analyses of one text, so each analysis has its own bodies. */
export const bodyAt = query(
  (root: Expr, scope: Scope, isConst: boolean, work: Work): Body => inferBody(new Body(root, scope, isConst), work),
  {
    keys: (root, scope) => [scope.analysis, root],
    cycle: (root, scope, isConst) => Object.assign(new Body(root, scope, isConst), { failure: CYCLE }),
  },
);

/** The body of an expression, if it has been inferred as one. */
export function existingBody(root: Expr, scope: Scope): Body | undefined {
  return bodyAt.peek(scope.analysis, root);
}

export function constantBody(root: Expr, scope: Scope, type: () => Type): Body {
  return bodyAt(root, scope, true, (cx) => {
    const decided = (scope.kind === 'item' && scope.owner?.syntax.decided) || [];
    cx.configure(
      root,
      decided.filter((part) => contains(root, part)),
      scope.file,
    );
    return coerce(cx, root, type());
  });
}

export function returnTypeOf(decl: Decl, item: NodeOf<'fnItem'>, lowering?: Lowering): Type {
  return item.returns ? lowerType(item.returns, decl.inner, lowering) : UNIT;
}

export function paramTypesOf(decl: Decl, { params, receiver }: NodeOf<'fnItem'>, lowering?: Lowering): Type[] {
  const { container } = decl;
  return params.map(({ type }) => {
    if (type || !container) return type ? lowerType(type, decl.inner, lowering) : NEVER;
    const self = lowerResolved({ kind: 'self', decl: container }, undefined, decl.inner, lowering);
    return receiver === 'self' ? self : reference(self, receiver === '&mut self');
  });
}

/** A stray `}` ends a function early, and leaves its last statements among the items. */
function isUnfinished({ entry, scope: { entries, file }, syntax }: Decl): boolean {
  const next = entries[firstEndingAfter(entries, entry.end)];
  const isStranded =
    next?.kind === 'statement' &&
    (file.text[next.head] === '}' || indentAt(file.text, next.head).length > indentAt(file.text, entry.head).length);
  return entry.unclosed || syntax.hasError === true || isStranded;
}

export function bodyOf(decl: Decl): Body | undefined {
  const { item } = decl;
  if (item.kind === 'constItem' && item.value)
    return constantBody(item.value, decl.inner, () => lowerType(item.type, decl.inner));
  if (item.kind !== 'fnItem' || !item.body) return undefined;
  const root = item.body;
  return bodyAt(root, decl.inner, false, (cx) => {
    const scope = decl.inner.withLocals({
      shadowing:
        item.unread &&
        ((name) => (item.unread?.words.has(name) ? `code with a syntax error may rebind \`${name}\`` : undefined)),
    });
    cx.configure(root, decl.syntax.decided, scope.file);
    cx.isUnfinished = isUnfinished(decl);
    if (cx.isUnfinished) {
      cx.body.faults.set(root, { reason: `\`${decl.entry.name}\` has a syntax error` });
      const { text } = scope.file;
      const strings = codeTokens(text, root).filter((token) => token.kind === 'string' && token.text.includes('\n'));
      cx.quotedWords = new Set(strings.flatMap((token) => token.text.split(/\W+/)));
    }
    cx.enter(item, scope);
    const types = paramTypesOf(decl, item);
    item.params.forEach((param, index) => bindPattern(cx, param.pattern, types[index] as Type, { from: root.start }));
    cx.returnType = returnTypeOf(decl, item, { ...cx.lowering(root), isDefining: true });
    return coerce(cx, root, cx.returnType);
  });
}

/** An expression with no expected type, as in `let v = …;`. */
export function freeBody(root: Expr, scope: Scope, literalType?: Context['literalType']): Body {
  // A query of its own, for the depth that one may take.
  return query(() => inferBody(new Body(root, scope.around(root), false), (cx) => infer(cx, root), literalType))();
}
