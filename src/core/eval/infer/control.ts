import type { Block, Expr, Let, NodeOf, Statement } from '../../syntax/ast';
import { wordsIn } from '../../syntax/lexer';
import { findAll } from '../../syntax/walk';
import { lowerType } from '../items/lower-type';
import type { Unread } from '../names/scope';
import type { Doubt } from '../types/problem';
import { argOf, BOOL, con, fresh, isOpen, nameOf, NEVER, type Type, UNIT, unseen } from '../types/type';
import { typeText } from '../types/type-text';
import { coerce, fit } from './coerce';
import type { Context, JumpTarget } from './context';
import { requireExhaustive } from './exhaustive';
import { type Expectation, expectedType, infer } from './expression';
import { bindPattern } from './pattern';

/** Expressions that must end up with one type: arms, array items, the values of `break`. */
export class Branches {
  readonly type: Type;
  private reachesEnd = false;

  constructor(
    private readonly cx: Context,
    expectation: Expectation | undefined,
  ) {
    const expected = expectedType(expectation);
    // An unseen expectation is no coercion target: the branches may each be of their own type.
    this.type = expected && !isOpen(expected) ? expected : fresh('any', expected && unseen(expected));
  }

  add(expr: Expr): void {
    const found = infer(this.cx, expr, { type: this.type });
    if (isOpen(this.type) && nameOf(found).startsWith('&')) this.cx.equate(expr, this.type, found);
    else fit(this.cx, expr, found, this.type);
    this.reachesEnd ||= nameOf(found) !== '!';
  }

  get result(): Type {
    return this.reachesEnd ? this.type : NEVER;
  }
}

function inferLet(cx: Context, statement: Let): Type {
  const { pattern, value, otherwise } = statement;
  const declared = statement.type && lowerType(statement.type, cx.scope);
  const found = value && (declared ? coerce(cx, value, declared) : infer(cx, value));
  if (otherwise) infer(cx, otherwise);
  const type =
    declared ??
    (found && nameOf(found) !== '!' ? found : fresh('any', found && { reason: 'this code is never reached' }));
  bindPattern(cx, pattern, type, { from: statement.end, source: statement });
  if (!otherwise) requireExhaustive(cx, statement, [pattern], type);
  return found ?? UNIT;
}

function inferStatement(cx: Context, statement: Statement): Type {
  if (statement.kind === 'item') {
    // A macro that is defined here can use the locals above it.
    if (statement.entry.kind === 'macro_rules') {
      cx.distrustMentioned(wordsIn(cx.scope.analysis.file.text, statement), statement.start, {
        reason: `\`${statement.entry.name}!\` may decide the type`,
      });
    }
    return UNIT;
  }
  if (statement.hasCfg) {
    const doubt = { reason: 'a statement here is under `#[cfg]`' };
    // What it says about the types of earlier locals holds in some builds only.
    const outer = cx.isolated;
    cx.isolated = statement;
    if (statement.kind === 'let') inferLet(cx, statement);
    else infer(cx, statement.value);
    cx.isolated = outer;
    return cx.unknown(statement, doubt);
  }
  return statement.kind === 'let' ? inferLet(cx, statement) : infer(cx, statement.value);
}

function unreadIn(block: Block): Unread[] {
  const values = block.statements.flatMap((statement) => (statement.kind === 'statement' ? [statement.value] : []));
  return values.flatMap((value): Unread[] =>
    value.kind === 'macro'
      ? [{ ...value, macroName: value.name }]
      : value.kind === 'opaque'
        ? [{ ...value, macroName: '' }]
        : [],
  );
}

function inferStatements(cx: Context, block: Block, expectation: Expectation | undefined): Type {
  let diverges = false;
  let mayDiverge: Doubt | undefined;
  for (const statement of block.statements) {
    const type = inferStatement(cx, statement);
    diverges ||= nameOf(type) === '!';
    mayDiverge ??= unseen(type);
  }
  if (!block.tail) return diverges ? NEVER : mayDiverge ? fresh('any', mayDiverge) : UNIT;
  const found = infer(cx, block.tail, expectation);
  const expected = expectedType(expectation);
  if (!expected || isOpen(expected) || nameOf(found) === '!') return found;
  fit(cx, block.tail, found, expected);
  return expected;
}

function withTarget(cx: Context, target: JumpTarget, work: () => void): void {
  cx.jumpTargets.push(target);
  work();
  cx.jumpTargets.pop();
}

export function inferBlock(cx: Context, block: Block, expectation: Expectation | undefined): Type {
  const scope = cx.scope.block(
    block.statements.flatMap((statement) => (statement.kind === 'item' ? [statement.entry] : [])),
  );
  for (const unread of unreadIn(block)) scope.unread.push(unread);
  return cx.inScope(block, scope, () => {
    if (block.flavor === 'async') {
      const { returnType } = cx;
      const doubt = { reason: 'async blocks are not supported' };
      cx.returnType = fresh('any', doubt);
      const output = inferStatements(cx, block, undefined);
      cx.returnType = returnType;
      return cx.unknown(block, doubt, output);
    }
    if (!block.label) return inferStatements(cx, block, expectation);
    const { type } = new Branches(cx, expectation);
    withTarget(cx, { label: block.label, isLoop: false, type, isLeft: false }, () =>
      fit(cx, block, inferStatements(cx, block, { type }), type),
    );
    return type;
  });
}

export function inferIf(cx: Context, expr: NodeOf<'if'>, expectation: Expectation | undefined): Type {
  const branches = new Branches(cx, expr.otherwise ? expectation : { type: UNIT });
  cx.inScope({ start: expr.start, end: expr.then.end }, cx.scope.block(), () => {
    coerce(cx, expr.condition, BOOL);
    branches.add(expr.then);
  });
  if (!expr.otherwise) return UNIT;
  branches.add(expr.otherwise);
  return branches.result;
}

export function inferTest(cx: Context, expr: NodeOf<'letCondition' | 'matches'>): Type {
  if (expr.kind === 'letCondition') {
    bindPattern(cx, expr.pattern, infer(cx, expr.value), { from: expr.end });
    return BOOL;
  }
  const subject = infer(cx, expr.subject);
  cx.inScope({ start: expr.pattern.start, end: expr.end }, cx.scope.block(), () => {
    bindPattern(cx, expr.pattern, subject, { from: expr.pattern.end });
    if (expr.guard) coerce(cx, expr.guard, BOOL);
  });
  return BOOL;
}

export function inferMatch(cx: Context, expr: NodeOf<'match'>, expectation: Expectation | undefined): Type {
  const subject = infer(cx, expr.subject);
  const branches = new Branches(cx, expectation);
  // rustc checks every pattern before any arm's body.
  const scoped = expr.arms.map((arm) => {
    const scope = cx.scope.block();
    cx.inScope(arm, scope, () => bindPattern(cx, arm.pattern, subject, { from: arm.pattern.end }));
    return { arm, scope };
  });
  for (const { arm, scope } of scoped) {
    cx.inScope(arm, scope, () => {
      if (arm.guard) coerce(cx, arm.guard, BOOL);
      branches.add(arm.body);
    });
  }
  if (expr.hasCfg) cx.unknown(expr, { reason: 'an arm of this `match` is under `#[cfg]`' });
  else
    requireExhaustive(
      cx,
      expr,
      expr.arms.filter((arm) => !arm.guard).map((arm) => arm.pattern),
      subject,
    );
  return branches.result;
}

export function inferLoop(cx: Context, expr: NodeOf<'loop'>, expectation: Expectation | undefined): Type {
  const target = {
    label: expr.label,
    isLoop: true,
    type: expr.condition ? UNIT : new Branches(cx, expectation).type,
    isLeft: false,
  };
  cx.inScope(expr, cx.scope.block(), () =>
    withTarget(cx, target, () => {
      if (expr.condition) coerce(cx, expr.condition, BOOL);
      coerce(cx, expr.body, UNIT);
    }),
  );
  if (expr.condition || target.isLeft) return target.type;
  const exits = findAll(
    expr.body,
    (node) =>
      ['try', 'macro', 'opaque'].includes(node.kind) ||
      (node.kind === 'jump' && (node.keyword !== 'continue' || node.label !== undefined)),
  );
  if (exits.length === 0)
    cx.unknown(expr, { code: 'steps', reason: 'this `loop` has no way out, so it is past any step limit' });
  return exits.some((node) => node.kind === 'opaque')
    ? fresh('any', { reason: 'part of this `loop` cannot be read' })
    : NEVER;
}

export function inferFor(cx: Context, expr: NodeOf<'for'>): Type {
  const [iterator, item] = [fresh(), fresh()];
  cx.require(expr, 'IntoIterator', cx.known(infer(cx, expr.source)), iterator);
  cx.require(expr, 'Iterator', iterator, item);
  cx.inScope(expr, cx.scope.block(), () => {
    bindPattern(cx, expr.pattern, item, { from: expr.body.start });
    requireExhaustive(cx, expr, [expr.pattern], item);
    withTarget(cx, { label: expr.label, isLoop: true, type: UNIT, isLeft: false }, () => coerce(cx, expr.body, UNIT));
  });
  return UNIT;
}

export function inferJump(cx: Context, expr: NodeOf<'jump'>): Type {
  const target = cx.jumpTargets.findLast((each) => (expr.label ? each.label === expr.label : each.isLoop));
  if (target && expr.keyword === 'break') target.isLeft = true;
  const type =
    (expr.keyword === 'return' ? cx.returnType : target?.type) ??
    cx.unknown(expr, { reason: `\`${expr.keyword}\` leaves the expression` });
  if (expr.value) coerce(cx, expr.value, type);
  else if (expr.keyword !== 'continue') cx.equate(expr, type, UNIT);
  return NEVER;
}

export function inferTry(cx: Context, expr: NodeOf<'try'>): Type {
  const operand = cx.known(infer(cx, expr.operand));
  const name = nameOf(operand);
  if (name !== 'Option' && name !== 'Result') {
    if (cx.returnType)
      cx.unknown(expr, unseen(operand) ?? { reason: 'the operand of `?` is not known' }, cx.returnType);
    return cx.reject(expr, `\`?\` cannot be applied to \`${typeText(operand)}\``, operand);
  }
  const error = fresh();
  if (!cx.returnType)
    cx.unknown(expr, { reason: '`?` leaves the expression' }, ...(name === 'Result' ? [argOf(operand, 1)] : []));
  else if (unseen(cx.returnType))
    cx.unknown(expr, unseen(cx.returnType) as Doubt, ...(name === 'Result' ? [argOf(operand, 1)] : []));
  else {
    cx.equate(expr, cx.returnType, name === 'Option' ? con(name, fresh()) : con(name, fresh(), error));
    if (name === 'Result') cx.require(expr, 'SameError', error, argOf(operand, 1));
  }
  return argOf(operand);
}
