import {
  allowsLint,
  type Body,
  descendantsOf,
  evaluate,
  expressionSubject,
  type Local,
  nameOf,
  type Panicked,
  parentsIn,
  UNIT,
  usesIn,
  usesOfLocals,
} from '../eval';
import { STEP_BUDGETS } from '../numbers/limits';
import { both, type Truth } from '../project/cfg';
import { type Expr, isExpr, type Node } from '../syntax/ast';
import { contains } from '../syntax/span';
import { passageOf } from './selection/passage';
import type { Target } from './selection/target';

// Code that panics when it is evaluated on its own may never run, or may not compile at all.

/** Code that decides whether other code runs. `whole` holds both, and `outcome` is what a condition must come to. */
interface Guard {
  readonly test: Expr;
  readonly outcome?: boolean;
  readonly whole?: Expr;
  /** Nothing runs after it. */
  readonly isEnd?: boolean;
}

function diverges(body: Body, expr: Expr): boolean {
  const last = expr.kind === 'block' && (expr.tail ?? expr.statements.at(-1));
  if (last) return diverges(body, last.kind === 'statement' ? last.value : (last as Expr));
  return expr.kind === 'jump' || /^(panic|unreachable|todo|unimplemented)$/.test(body.messages.get(expr)?.macro ?? '');
}

function guardsAfter(body: Body, statement: Node): Guard[] {
  const value = (statement.kind === 'statement' || statement.kind === 'let') && statement.value;
  if (!value) return [];
  const test = body.bare(value);
  if (diverges(body, test)) return [{ test, isEnd: true }];
  if (test.kind === 'if' && diverges(body, test.then)) return [{ test: test.condition, outcome: false }];
  const macro = body.messages.get(test)?.macro;
  if (macro === 'assert' && test.kind === 'macro' && test.args?.[0]) return [{ test: test.args[0], outcome: true }];
  return usesIn(body).of(statement).mayLeave || macro?.includes('assert') ? [{ test }] : [];
}

function guardsOf(body: Body, parent: Node, child: Node): Guard[] {
  const unless = (test: Expr | undefined, outcome?: boolean): Guard[] =>
    test && test !== child ? [{ test, outcome, whole: isExpr(parent) ? parent : undefined }] : [];
  switch (parent.kind) {
    case 'if':
      return unless(parent.condition, child === parent.then);
    case 'binary':
      return /^(&&|\|\|)$/.test(parent.operator) ? unless(parent.left, parent.operator === '&&') : [];
    case 'loop':
      return unless(parent.condition, true);
    case 'arm':
      return unless(parent.guard, true);
    case 'match':
      return unless(parent.subject);
    case 'for':
      return unless(parent.source);
    case 'method':
      return child.kind === 'closure' ? unless(parent.receiver) : [];
    case 'let':
      return child === parent.otherwise ? unless(parent.value) : [];
    case 'block':
      return parent.statements.filter(({ end }) => end <= child.start).flatMap((each) => guardsAfter(body, each));
    default:
      return [];
  }
}

function namesIn(body: Body, root: Node): unknown[] {
  return descendantsOf(body, root).flatMap((node): unknown => {
    const meaning = body.meanings.get(node);
    if (meaning?.kind === 'local') return meaning.local;
    return meaning?.kind === 'constant' ? meaning.decl : [];
  });
}

function passes(body: Body, { test, outcome, whole, isEnd }: Guard, guarded: Node, panics: boolean): Truth {
  if (isEnd) return false;
  const valueOf = (expr: Expr): ReturnType<typeof evaluate> =>
    evaluate(expressionSubject(body, expr), STEP_BUDGETS.hover);
  const tested = valueOf(test);
  if (tested.kind === 'value' && outcome !== undefined) return tested.value === outcome;
  const around = panics && whole && valueOf(whole).kind;
  if (around === 'value' || around === 'panic') return around === 'panic';
  const names = namesIn(body, guarded);
  const isConfigured = descendantsOf(body, test).some((node) => node.kind === 'macro' && node.call.name === 'cfg');
  return (whole && tested.kind === 'value') || isConfigured || namesIn(body, test).some((name) => names.includes(name))
    ? 'maybe'
    : true;
}

function guardsAround(body: Body, own: Node): Guard[] {
  const guards: Guard[] = [];
  for (let node = own, parent; (parent = parentsIn(body).get(node)); node = parent)
    guards.push(...guardsOf(body, parent, node));
  return guards;
}

/** False if known values keep a target from running, and `maybe` if a test of its own operands may. */
export function isReached(target: Target, panics: boolean): Truth {
  const [occurrence] = target.expr ? passageOf(target).occurrences : [];
  const body = occurrence?.body ?? target.subject.body;
  const own = occurrence?.expr ?? target.expr ?? target.parents.findLast(({ kind }) => kind === 'let');
  return !body || !own || both(...guardsAround(body, own).map((guard) => passes(body, guard, own, panics)));
}

/** The lint skips what follows a jump, and the branches that values which it knows rule out. It does not look into `async` code. */
function isVisitedByLint(body: Body, site: Node): Truth {
  const { owner } = body.scope;
  let inner: Node | undefined = site;
  while (inner && inner.kind !== 'closure' && !(inner.kind === 'block' && inner.flavor === 'async'))
    inner = parentsIn(body).get(inner);
  if (inner ? inner.kind === 'block' : owner?.item.kind === 'fnItem' && owner.item.isAsync) return false;
  const truths = guardsAround(body, site).map((guard): Truth => {
    const { test, outcome, whole, isEnd } = guard;
    const isBranch = outcome !== undefined || whole?.kind === 'match';
    const truth = isEnd || isBranch ? passes(body, guard, site, true) : true;
    if (truth === true || isEnd) return truth;
    const isKnown = isPropagated(body, test);
    const hasParts = descendantsOf(body, test).some(
      (node) => node.kind === 'binary' && /^(&&|\|\|)$/.test(node.operator),
    );
    return isKnown === true ? truth : (isKnown === false && !hasParts) || 'maybe';
  });
  return both(...truths);
}

/** rustc's lint does not follow a local that is borrowed or captured anywhere. */
function isBorrowed(body: Body, local: Local): boolean {
  const isBorrowing = (use: Node): boolean => {
    const user = parentsIn(body).get(use);
    const receiver = user?.kind === 'method' && user.receiver === use && body.receivers.get(user);
    if (user?.kind === 'paren') return isBorrowing(user);
    return (
      user !== undefined &&
      (user.kind === 'reference' || body.messages.has(user) || (receiver ? receiver.borrow !== 'none' : false))
    );
  };
  return (
    [...body.captures.values()].some((locals) => locals.has(local)) ||
    (usesOfLocals(body).get(local) ?? []).some(isBorrowing)
  );
}

/** Whether the lint knows the value of an operand. */
function isPropagated(body: Body, written: Expr): Truth {
  const expr = body.bare(written);
  const meaning = body.meanings.get(expr);
  const all = (...parts: Expr[]): Truth => both(...parts.map((part) => isPropagated(body, part)));
  switch (expr.kind) {
    case 'literal':
      return true;
    case 'unary':
    case 'cast':
      return 'operator' in expr && expr.operator === '*' ? 'maybe' : all(expr.operand);
    case 'binary':
    case 'assign':
      return all(expr.left, expr.right);
    case 'call':
    case 'method':
      return false;
    case 'path': {
      if (meaning?.kind !== 'local') return meaning?.kind !== 'constant' || meaning.decl.entry.kind === 'const';
      const { source, binding } = meaning.local;
      if (!source || isBorrowed(body, meaning.local)) return false;
      if (!source.value) return 'maybe';
      return both(all(source.value), binding.mutable || source.pattern !== binding ? 'maybe' : true);
    }
    default:
      return 'maybe';
  }
}

/** Whether `arithmetic_overflow` or `unconditional_panic`, which are errors by default, see that an operation panics. */
export function isLintedAt(body: Body, site: Expr): Truth {
  const denied = (lint: string): Truth => {
    const isAllowed = allowsLint(body.scopeAt(site), lint);
    return both(isAllowed === 'maybe' ? isAllowed : !isAllowed, isVisitedByLint(body, site));
  };
  if (site.kind === 'index') {
    const isArray = nameOf(body.types.get(site.base) ?? UNIT) === 'array' && site.index.kind !== 'range';
    return isArray && both(isPropagated(body, site.index), denied('unconditional_panic'));
  }
  if (!('operator' in site)) return false;
  // A zero divisor or a long shift panics whatever the other operand is.
  const needed = site.kind !== 'unary' && /^(<<|>>|[/%])$/.test(site.operator) ? site.right : site;
  return both(
    isPropagated(body, needed),
    denied(/^[/%]$/.test(site.operator) ? 'unconditional_panic' : 'arithmetic_overflow'),
  );
}

export function isLinted({ subject: { body, expr } }: Target, { site, isConst, code }: Panicked): Truth {
  const isOwn = body && site && isExpr(site) && body.types.has(site) && (!expr || contains(expr, site));
  if (!isOwn || isConst) return false;
  // `MIN / -1` needs both operands.
  const isDivision = code === 'overflow' && 'operator' in site && /^[/%]$/.test(site.operator);
  return both(isLintedAt(body, site), !isDivision || isPropagated(body, site));
}
