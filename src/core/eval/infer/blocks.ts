import type { Block, Let, Statement } from '../../syntax/ast';
import { futureType } from '../items/abstract-types';
import { lowerType } from '../items/lower-type';
import type { Doubt } from '../types/problem';
import { fresh, isOpen, nameOf, NEVER, type Type, UNIT, unseen } from '../types/type';
import { coerce, fit } from './coerce';
import type { Context } from './context';
import { Branches } from './control';
import { requireExhaustive } from './exhaustive';
import { type Expectation, expectedType, infer } from './expression';
import { withTarget } from './jumps';
import { bindPattern } from './pattern';

function inferLet(cx: Context, statement: Let): Type {
  const { pattern, value, otherwise } = statement;
  const declared = statement.type && lowerType(statement.type, cx.scope, cx.lowering(statement));
  const found = value && (declared ? coerce(cx, value, declared) : infer(cx, value));
  if (otherwise) infer(cx, otherwise);
  // A lone `let` makes a pattern of the call on the next line.
  if (!value && (pattern.kind === 'macroPattern' || (pattern.kind === 'tuplePattern' && pattern.path)))
    cx.body.faults.set(statement, { reason: 'a `let` here is not finished' });
  const type =
    declared ??
    (found && nameOf(found) !== '!' ? found : fresh('any', found && { reason: 'this code is never reached' }));
  bindPattern(cx, pattern, type, { from: statement.end, source: statement });
  if (!otherwise) requireExhaustive(cx, statement, [pattern], type);
  return found ?? UNIT;
}

function inferStatement(cx: Context, statement: Statement): Type {
  if (statement.kind === 'item') return UNIT;
  // What one under `#[cfg]` says about the types of earlier locals holds in some builds only.
  const outer = cx.isolated;
  if (statement.cfg) cx.isolated = statement;
  const type = statement.kind === 'let' ? inferLet(cx, statement) : infer(cx, statement.value);
  cx.isolated = outer;
  return statement.cfg ? cx.unknown(statement, { reason: 'a statement here is under `#[cfg]`' }) : type;
}

export function inferStatements(cx: Context, block: Block, expectation: Expectation | undefined): Type {
  let diverges = false;
  let mayDiverge: Doubt | undefined;
  for (const statement of block.statements) {
    const type = inferStatement(cx, statement);
    diverges ||= nameOf(type) === '!';
    mayDiverge ??= unseen(type);
  }
  if (!block.tail && diverges) return NEVER;
  if (!block.tail) return mayDiverge ? fresh('any', mayDiverge) : UNIT;
  const found = infer(cx, block.tail, expectation);
  const expected = expectedType(expectation);
  if (!expected || isOpen(expected) || nameOf(found) === '!') return found;
  fit(cx, block.tail, found, expected);
  return expected;
}

function inferAsync(cx: Context, block: Block): Type {
  const { returnType } = cx;
  const output = fresh();
  cx.returnType = output;
  fit(cx, block, inferStatements(cx, block, undefined), output);
  cx.returnType = returnType;
  cx.unevaluated(block, 'an async block is not run');
  return futureType(output);
}

function inferLabelled(cx: Context, block: Block, expectation: Expectation | undefined): Type {
  const values = new Branches(cx, expectation);
  const { isLeft, end } = withTarget(cx, block, values, () => {
    const found = inferStatements(cx, block, expectation);
    values.include(block.tail ?? block, found);
    return found;
  });
  // Code that is not understood may hold a `break`.
  return isLeft || nameOf(end) !== '!' || cx.body.problems.size > 0 ? values.type : NEVER;
}

export function inferBlock(cx: Context, block: Block, expectation: Expectation | undefined): Type {
  const leave = cx.enter(block, cx.scope.withLocals({ items: cx.scope.itemsOf(block) }));
  const inferInside = block.label ? inferLabelled : inferStatements;
  const type = block.flavor === 'async' ? inferAsync(cx, block) : inferInside(cx, block, expectation);
  leave();
  return type;
}
