import { quietly } from '../../memo';
import { finish, inSteps, mayPause, Needed, readAll, type Steps } from '../../questions';
import type { Expr, NodeOf, Path } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { type Lowering, lowerResolved, lowerType } from '../items/lower-type';
import { resolveWithin } from '../names/resolve';
import type { Decl, Scope } from '../names/scope';
import { limitProblem, type Problem } from '../types/problem';
import { con, isOpen, NEVER, partsOf, reference, type Type, unify, UNIT } from '../types/type';
import { Body } from './body';
import { coerceInSteps } from './coerce';
import { Context } from './context';
import { inferInSteps } from './expression';
import { bindPattern } from './pattern';

function applyDefaults(cx: Context): void {
  for (const type of cx.body.types.values()) {
    for (const part of partsOf(type)) {
      if (part.kind === 'var' && !part.doubt && part.sort !== 'any')
        unify(part, { ...con(part.sort === 'int' ? 'i32' : 'f64'), isFallback: true });
    }
  }
}

function* conclude(cx: Context): Steps {
  cx.settle();
  yield;
  cx.spreadDoubt();
  applyDefaults(cx);
  cx.settle();
  for (const check of cx.finalChecks) {
    yield;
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

type Work = (cx: Context) => Steps<Type>;

function* inferBody(body: Body, work: Work, literalType?: Context['literalType']): Steps<Body> {
  const cx = new Context(body, literalType);
  try {
    yield* work(cx);
    yield* conclude(cx);
  } catch (error) {
    body.failure = limitProblem(error);
  }
  body.seal();
  return body;
}

/** Bodies by their root. Syntax is shared between analyses of one text, so each analysis has its own. */
const registries = new WeakMap<object, Map<Expr, Body>>();

function registry(scope: Scope): Map<Expr, Body> {
  const bodies = registries.get(scope.analysis) ?? new Map<Expr, Body>();
  registries.set(scope.analysis, bodies);
  return bodies;
}

export function existingBody(root: Expr, scope: Scope): Body | undefined {
  return registry(scope).get(root);
}

const interrupted = new WeakSet<Expr>();

/** Inference starts again for each file that it lacks, so the files behind all of a body's paths are asked for at once. */
function readAhead(root: Expr, scope: Scope): void {
  const paths = findAll(root, (node) => node.kind === 'path' && !node.base && node.segments.length > 1) as Path[];
  try {
    quietly(() => readAll(paths, (path) => resolveWithin(scope, path, 'value')));
  } catch (error) {
    // Inference meets the same limit, and reports it.
    limitProblem(error);
  }
}

const CYCLE: Problem = { kind: 'unknown', message: 'this constant is defined by itself' };

/** Between steps the body is not registered, since other questions may be asked then, and may infer it first. */
function* register(body: Body, work: Work): Steps<Body> {
  const { root, scope } = body;
  const [bodies, steps] = [registry(scope), inferBody(body, work)];
  // Whoever comes back to this body while it is being inferred has gone round in a circle.
  body.failure = CYCLE;
  for (let isFirst = true; ; isFirst = false) {
    const known = bodies.get(root);
    if (known) return known;
    bodies.set(root, body);
    try {
      if (isFirst && interrupted.has(root)) readAhead(root, scope);
      if (steps.next().done) break;
    } catch (error) {
      // It needs a file or a pause, and will be asked for again.
      if (!(error instanceof Needed && error.isPause)) interrupted.add(root);
      throw error;
    } finally {
      bodies.delete(root);
    }
    yield;
  }
  if (body.failure === CYCLE) body.failure = undefined;
  bodies.set(root, body);
  return body;
}

export function registeredBody(root: Expr, scope: Scope, isConst: boolean, work: Work): Body {
  const known = existingBody(root, scope);
  if (known) return known;
  mayPause(root);
  return inSteps(registry(scope), root, () => register(new Body(root, scope, isConst), work));
}

export function constantBody(root: Expr, scope: Scope, type: () => Type): Body {
  return registeredBody(root, scope, true, (cx) => {
    const decided = (scope.kind === 'item' && scope.owner?.syntax.decided) || [];
    cx.configure(
      root,
      decided.filter((part) => contains(root, part)),
      scope.file,
    );
    return coerceInSteps(cx, root, type());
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

export function bodyOf(decl: Decl): Body | undefined {
  const { item } = decl;
  if (item.kind === 'constItem' && item.value)
    return constantBody(item.value, decl.inner, () => lowerType(item.type, decl.inner));
  if (item.kind !== 'fnItem' || !item.body) return undefined;
  const root = item.body;
  return registeredBody(root, decl.inner, false, (cx) => {
    const scope = decl.inner.withLocals({
      veil:
        item.unread &&
        ((name) => (item.unread?.words.has(name) ? `code with a syntax error may rebind \`${name}\`` : undefined)),
    });
    cx.configure(root, decl.syntax.decided, scope.file);
    cx.enter(item, scope);
    const types = paramTypesOf(decl, item);
    item.params.forEach((param, index) => bindPattern(cx, param.pattern, types[index] as Type, { from: root.start }));
    cx.returnType = returnTypeOf(decl, item, { ...cx.lowering(root), isDefining: true });
    return coerceInSteps(cx, root, cx.returnType);
  });
}

/** An expression with no expected type, as in `let v = …;`. */
export function freeBody(root: Expr, scope: Scope, literalType?: Context['literalType']): Body {
  const body = new Body(root, scope.around(root), false);
  return quietly(() => finish(inferBody(body, (cx) => inferInSteps(cx, root), literalType)));
}
