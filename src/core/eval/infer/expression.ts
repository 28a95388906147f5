import { floatFormat, roundToFormat } from '../../numbers/float';
import { fits, intType } from '../../numbers/integer';
import { takeStack, tracked } from '../../query';
import { type Expr, macroCallOf, type NodeOf, unwrapParens } from '../../syntax/ast';
import { SYNTAX_ERROR } from '../../syntax/build-common';
import { lowerLength, lowerResolved } from '../items/lower-type';
import { allowsLint } from '../names/lints';
import type { Scope } from '../names/scope';
import {
  argOf,
  argsOf,
  BOOL,
  con,
  fresh,
  isFloat,
  isInteger,
  isOpen,
  isPointer,
  isReference,
  isSequence,
  lengthOf,
  lengthType,
  nameOf,
  partsOf,
  prune,
  reference,
  type Type,
  unseen,
  USIZE,
} from '../types/type';
import { inferField, inferIndex, inferStruct, requireMutable } from './access';
import { inferAssign } from './assignment';
import { inferBlock } from './blocks';
import { inferCall, inferClosure } from './call';
import { coerce, isPointerLike, isUnsized } from './coerce';
import type { Context } from './context';
import { Branches, inferIf, inferMatch, inferTest } from './control';
import { inferFor, inferJump, inferLoop, inferTry } from './jumps';
import { inferMacro } from './macro';
import { inferMethod } from './method';
import { inferBinary, inferCast, inferUnary } from './operator';
import { inferPath } from './path';

/** What the surroundings hope for. It guides inference; the caller still checks the result. */
export interface Expectation {
  readonly type: Type;
  /** The operand of `as` takes the target type only when it is a literal. */
  readonly isCastTarget?: boolean;
}

export function expectedType(expectation: Expectation | undefined): Type | undefined {
  return expectation && !expectation.isCastTarget ? prune(expectation.type) : undefined;
}

function numberType(cx: Context, expr: Expr, sort: 'int' | 'float', expectation: Expectation | undefined): Type {
  const given = cx.literalType?.(expr);
  if (given) return given;
  if (!expectation) return fresh(sort);
  const { type, isCastTarget } = expectation;
  if ((sort === 'int' ? isInteger : isFloat)(type) && (isCastTarget || nameOf(type))) return type;
  if (sort === 'int' && isCastTarget && nameOf(type) === 'char') return con('u8');
  if (sort === 'int' && isCastTarget && isPointer(type)) return USIZE;
  return fresh(sort, isCastTarget ? unseen(type) : undefined);
}

/** The `overflowing_literals` lint, which is an error by default. */
function checkRange(cx: Context, scope: Scope, expr: NodeOf<'literal'>, type: Type, isNegated: boolean): void {
  const { literal } = expr;
  const name = nameOf(type);
  const int = intType(name, cx.scope.analysis.platform);
  const format = floatFormat(name);
  const isOutside =
    literal.form === 'int'
      ? int && !fits(isNegated && int.signed ? -literal.value : literal.value, int)
      : literal.form === 'float' && format && roundToFormat(literal.value, format) === Infinity;
  if (!isOutside) return;
  const message = `literal out of range for \`${name}\``;
  const [isAllowed, isConfigured] = tracked(() => allowsLint(scope, 'overflowing_literals'));
  cx.body.configure(expr, isConfigured);
  if (isAllowed === true) cx.body.wrapping.add(expr);
  else if (isAllowed) cx.unknown(expr, { reason: `${message}, unless \`allow(overflowing_literals)\` covers it` });
  else cx.malformed(expr, message);
}

export function inferLiteral(cx: Context, expr: NodeOf<'literal'>, expectation: Expectation | undefined): Type {
  const { literal } = expr;
  switch (literal.form) {
    case 'int':
    case 'float': {
      const type = literal.suffix ? con(literal.suffix) : numberType(cx, expr, literal.form, expectation);
      const { scope } = cx;
      cx.finalChecks.push(() => checkRange(cx, scope, expr, type, cx.negated.has(expr)));
      return type;
    }
    case 'bool':
      return BOOL;
    case 'char':
      return con('char');
    case 'byte':
      return con('u8');
    case 'string':
      return reference(con('str'));
    case 'bytes':
      return reference(con('array', con('u8'), lengthType(literal.value.length)));
    case 'cString':
      if (cx.scope.analysis.edition < 2021 && !expr.expansion)
        return cx.malformed(expr, 'a C string needs edition 2021');
      return reference(lowerResolved({ kind: 'std', path: 'ffi::CStr' }, undefined, cx.scope));
    case 'invalid':
      return cx.malformed(expr, literal.message);
    case 'unsupported':
      return cx.unknown(expr, { reason: literal.message });
  }
}

function inferReference(cx: Context, expr: NodeOf<'reference'>, expected: Type | undefined): Type {
  const target = expected && isReference(expected) ? argOf(expected) : undefined;
  const { kind } = unwrapParens(expr.operand);
  // Deref coercion may bridge the two, so only an operand that builds its own value takes the hint.
  const isBuilt = ['array', 'repeat', 'tuple', 'closure'].includes(kind);
  const mayCoerceWithin =
    target &&
    ['call', 'block', 'if', 'match', 'struct'].includes(kind) &&
    !isUnsized(target) &&
    partsOf(target).some(isPointerLike);
  const takesHint = target && !unseen(target) && (isBuilt || mayCoerceWithin);
  const type = infer(cx, expr.operand, takesHint ? { type: target } : undefined);
  if (expr.isRaw) {
    cx.unevaluated(expr, 'the address of a value is not known');
    return con(expr.mutable ? '*mut' : '*const', type);
  }
  if (expr.mutable) requireMutable(cx, expr.operand, expr);
  return reference(type, expr.mutable);
}

function inferSequence(cx: Context, expr: NodeOf<'array' | 'repeat'>, expected: Type | undefined): Type {
  const items = new Branches(cx, expected && isSequence(expected) ? { type: argOf(expected) } : undefined);
  for (const item of expr.kind === 'array' ? expr.items : [expr.item]) items.add(item);
  if (expr.call) {
    if (expr.kind === 'repeat') {
      coerce(cx, expr.length, USIZE);
      cx.require(expr, 'Clone', items.type);
    }
    return con('Vec', items.type);
  }
  if (expr.kind === 'array') return con('array', items.type, lengthType(expr.items.length));
  const { scope } = cx;
  const length = lowerLength(expr.length, scope);
  const item = cx.body.bare(expr.item);
  const isConstant =
    cx.body.meanings.get(item)?.kind === 'constant' || (item.kind === 'block' && item.flavor === 'const');
  const check = (): void => {
    const doubt = unseen(length);
    if (doubt) cx.unevaluated(expr, doubt.reason);
    if (!isConstant && (lengthOf(length) ?? 0) > 1) cx.pursue(expr, { name: 'Copy', types: [items.type] }, scope);
  };
  // The code around it gives `[x; _]` its length.
  if (isOpen(length) && !unseen(length)) cx.finalChecks.push(check);
  else check();
  return con('array', items.type, length);
}

function inferTuple(cx: Context, expr: NodeOf<'tuple'>, expected: Type | undefined): Type {
  const hints = expected && nameOf(expected) === 'tuple' ? argsOf(expected) : [];
  const types = expr.items.map((item, index) => {
    const hint = hints[index];
    if (!hint || unseen(hint)) return infer(cx, item);
    coerce(cx, item, hint);
    return hint;
  });
  return con('tuple', ...types);
}

function inferRange(cx: Context, { from, to, inclusive }: NodeOf<'range'>): Type {
  if (!from && !to) return con('RangeFull');
  const bound = fresh();
  for (const end of [from, to]) if (end) coerce(cx, end, bound);
  return con(`Range${from ? '' : 'To'}${to ? '' : 'From'}${inclusive ? 'Inclusive' : ''}`, bound);
}

function dispatch(cx: Context, expr: Exclude<Expr, { kind: 'macro' }>, expectation: Expectation | undefined): Type {
  switch (expr.kind) {
    case 'literal':
      return inferLiteral(cx, expr, expectation);
    case 'path':
      return inferPath(cx, expr);
    case 'paren':
      return infer(cx, expr.inner, expectation);
    case 'unary':
      return inferUnary(cx, expr, expectation);
    case 'binary':
      return inferBinary(cx, expr);
    case 'assign':
      return inferAssign(cx, expr);
    case 'cast':
      return inferCast(cx, expr);
    case 'reference':
      return inferReference(cx, expr, expectedType(expectation));
    case 'tuple':
      return inferTuple(cx, expr, expectedType(expectation));
    case 'array':
    case 'repeat':
      return inferSequence(cx, expr, expectation?.type);
    case 'range':
      return inferRange(cx, expr);
    case 'index':
      return inferIndex(cx, expr);
    case 'field':
      return inferField(cx, expr);
    case 'struct':
      return inferStruct(cx, expr, expectedType(expectation));
    case 'call':
      return inferCall(cx, expr, expectedType(expectation));
    case 'method':
      return inferMethod(cx, expr, expectedType(expectation));
    case 'closure':
      return inferClosure(cx, expr, expectedType(expectation));
    case 'block':
      return inferBlock(cx, expr, expectation);
    case 'if':
      return inferIf(cx, expr, expectation);
    case 'letCondition':
    case 'matches':
      return inferTest(cx, expr);
    case 'match':
      return inferMatch(cx, expr, expectation);
    case 'loop':
      return inferLoop(cx, expr, expectation);
    case 'for':
      return inferFor(cx, expr);
    case 'jump':
      return inferJump(cx, expr);
    case 'try':
      return inferTry(cx, expr);
    case 'opaque':
      cx.distrustMentioned(expr.words, { reason: expr.reason });
      if (expr.reason === SYNTAX_ERROR) cx.body.faults.set(expr, { reason: expr.reason });
      // Unread code may also leave the function or a loop with a value.
      return expr.code === 'invalid' && !expr.expansion
        ? cx.invalid(expr, expr.reason)
        : cx.unknown(expr, { reason: expr.reason }, ...cx.exitTypes(expr.words));
  }
}

export function infer(cx: Context, expr: Expr, expectation?: Expectation): Type {
  const { body } = cx;
  body.depth = Math.max(body.depth, ++cx.depth);
  const [type, isConfigured] = tracked(() => {
    // These take twice the stack, as they take two levels of syntax.
    if (expr.kind === 'call' || expr.kind === 'method') takeStack(1);
    const call = macroCallOf(expr);
    return (
      (call && inferMacro(cx, expr, call, expectation)) ??
      dispatch(cx, expr as Exclude<Expr, { kind: 'macro' }>, expectation)
    );
  });
  cx.depth--;
  body.configure(expr, isConfigured);
  body.types.set(expr, type);
  return type;
}
