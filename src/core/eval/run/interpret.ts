import { type Float, type FloatFormat, roundToFormat } from '../../numbers/float';
import { fits, type IntType, wrap } from '../../numbers/integer';
import { COMPARISONS, type Expr, type NodeOf, unwrapParens } from '../../syntax/ast';
import { convertScalar, negateFloat, operate } from '../machine/arithmetic';
import { BadGuess, requireRunTime, type Run, Stop, unknown } from '../machine/machine';
import { holds, loaded, pointer, RangeValue, Ref, type Value, Variant } from '../machine/values';
import { cString } from '../methods/c-string';
import { declOf } from '../names/scope';
import { argOf, isPointer, isReference, lengthOf, nameOf, peelReferences, USIZE } from '../types/type';
import { runCall, runClosure, runMethod, runPath } from './calls';
import { discriminantOf } from './constants';
import { construct } from './construct';
import { runBlock, runFor, runIf, runJump, runLoop, runMatch, runTest, runTry } from './control';
import { callOperator } from './dispatch';
import type { Frame } from './frame';
import { runMacro } from './macros';
import { assign, isPlace, place, read, stripped } from './places';
import { unmetAt } from './user-impls';

function runLiteral(frame: Frame, expr: NodeOf<'literal'>, isNegated: boolean): Value {
  const { literal } = expr;
  const { machine } = frame;
  const type = frame.typeOf(expr);
  switch (literal.form) {
    case 'int': {
      const value = isNegated ? -literal.value : literal.value;
      const int = machine.int(type) as IntType;
      if (fits(value, int) || frame.body.wrapping.has(expr)) return wrap(value, int);
      throw nameOf(type)
        ? new Stop(
            !isNegated && fits(-value, int)
              ? { kind: 'unknown', message: `this is in range for \`${int.name}\` only with its minus` }
              : { kind: 'invalid', message: `literal out of range for \`${int.name}\`` },
          )
        : new BadGuess();
    }
    case 'float': {
      machine.charge(10);
      const value = roundToFormat(literal.value, machine.float(type) as FloatFormat);
      if (value === Infinity && !frame.body.wrapping.has(expr)) throw new BadGuess();
      return isNegated ? -value : value;
    }
    case 'byte':
      return BigInt(literal.value);
    case 'bytes':
      machine.charge(literal.value.length >> 3);
      return literal.value.map(BigInt);
    case 'cString':
      machine.charge(literal.value.length >> 3);
      return cString(type, literal.value.map(BigInt));
    case 'invalid':
    case 'unsupported':
      throw unknown(literal.message);
    default:
      return literal.value;
  }
}

function* runUnary(frame: Frame, expr: NodeOf<'unary'>): Run {
  const [unmet] = frame.instance.unmet(expr);
  if (unmet) return yield* callOperator(frame, expr, unmet, [yield* run(frame, expr.operand)]);
  const operand = unwrapParens(expr.operand);
  if (expr.operator === '-' && operand.kind === 'literal') {
    frame.enter(operand);
    return runLiteral(frame, operand, true);
  }
  const value = yield* run(frame, expr.operand);
  const machine = frame.at(expr);
  if (typeof value === 'boolean') return !value;
  const type = frame.typeOf(expr);
  if (typeof value !== 'bigint') return negateFloat(value as Float, machine.float(type) as FloatFormat);
  const int = machine.int(type) as IntType;
  if (expr.operator === '!') return wrap(~value, int);
  if (!int.signed) throw new BadGuess();
  return machine.checked('negate', -value, int);
}

function* runBinary(frame: Frame, expr: NodeOf<'binary'>): Run {
  const { operator, left, right } = expr;
  if (operator === '&&') return (yield* run(frame, left)) && (yield* run(frame, right));
  if (operator === '||') return (yield* run(frame, left)) || (yield* run(frame, right));
  const [unmet] = frame.instance.unmet(expr);
  if (COMPARISONS.has(operator)) {
    const sides = [yield* inspect(frame, left), yield* inspect(frame, right)] as const;
    if (frame.machine.isConst && isPointer(frame.typeOf(left))) requireRunTime(frame.machine, 'compare pointers');
    if (!unmet) return holds(operator, frame.machine.compare(...sides));
    const isNested = !declOf(peelReferences(frame.typeOf(left))) && !/^[=!]=$/.test(operator);
    if (isNested && unmetAt(frame, expr).length === 0) return holds(operator, frame.machine.compare(...sides));
    // What is unmet may lie deep inside the two, as in an `Option` of a user's type.
    const whole = { name: operator, types: [left, right].map((side) => frame.typeOf(side)) };
    return yield* callOperator(frame, expr, whole, sides.map(loaded));
  }
  const a = yield* run(frame, left);
  const b = yield* run(frame, right);
  return unmet
    ? yield* callOperator(frame, expr, unmet, [a, b])
    : operate(frame.at(expr), operator, a, b, frame.typeOf(expr));
}

function* runCast(frame: Frame, expr: NodeOf<'cast'>): Run {
  const value = yield* run(frame, expr.operand);
  const { machine } = frame;
  const [from, to] = [frame.typeOf(expr.operand), frame.typeOf(expr)];
  if (isPointer(to)) return isPointer(from) ? value : pointer(convertScalar(machine, value, from, USIZE) as bigint);
  const int = machine.int(to);
  if (isPointer(from)) requireRunTime(machine, 'cast a pointer to an integer');
  if (value instanceof Variant && isPointer(from)) return convertScalar(machine, value.payload, USIZE, to);
  if (value instanceof Variant && int)
    return wrap(declOf(from) ? yield* discriminantOf(machine, value.shape) : BigInt(value.shape.index - 1), int);
  const isScalar = int !== undefined || machine.float(to) !== undefined || nameOf(to) === 'char';
  return isScalar ? convertScalar(machine, value, from, to) : value;
}

function* runRepeat(frame: Frame, expr: NodeOf<'repeat'>): Run {
  const { machine } = frame;
  const item = yield* run(frame, expr.item);
  const length = expr.call
    ? ((yield* run(frame, expr.length)) as bigint)
    : lengthOf(machine.resolve(argOf(frame.typeOf(expr), 1)));
  if (length === undefined) throw unknown('the length of this array is generic');
  const isShared = isReference(frame.typeOf(expr.item));
  return Array.from({ length: machine.allocate(length) }, () =>
    typeof item !== 'object' || isShared ? item : machine.store(machine.copy(item)),
  );
}

function* runStruct(frame: Frame, expr: NodeOf<'struct'>): Run {
  const meaning = frame.body.meanings.get(expr);
  if (meaning?.kind !== 'constructor') throw unknown('this struct is not known');
  const given = new Map<string, Value>();
  for (const { name, value } of expr.fields) given.set(name, yield* run(frame, value));
  const base = expr.base && (frame.machine.copy(yield* inspect(frame, expr.base)) as Variant);
  return construct(
    frame,
    meaning.shape,
    meaning.shape.fieldNames.map((name, index) => given.get(name) ?? (base?.fields[index] as Value)),
  );
}

export function* runAll(frame: Frame, exprs: readonly Expr[]): Run<Value[]> {
  const values: Value[] = [];
  for (const expr of exprs) values.push(yield* run(frame, expr));
  return values;
}

/** A value that is only looked at, so that a variable is neither copied nor moved. */
export function* inspect(frame: Frame, expr: Expr): Run {
  return isPlace(frame.body, expr) ? (yield* place(frame, expr, false)).value : yield* run(frame, expr);
}

function* runReference(frame: Frame, expr: NodeOf<'reference'>): Run {
  return expr.mutable ? yield* place(frame, expr.operand, true) : yield* inspect(frame, expr.operand);
}

function* runRange(frame: Frame, expr: NodeOf<'range'>): Run {
  const from = expr.from && (yield* run(frame, expr.from));
  const to = expr.to && (yield* run(frame, expr.to));
  return new RangeValue(
    from,
    to,
    expr.inclusive,
    typeof from === 'bigint' ? frame.machine.int(argOf(frame.typeOf(expr))) : undefined,
  );
}

function start(frame: Frame, expr: Exclude<Expr, { kind: 'literal' }>): Run {
  const expansion = 'call' in expr && frame.body.expansions.get(expr);
  if (expansion) return run(frame, expansion);
  switch (expr.kind) {
    case 'path':
      return runPath(frame, expr);
    case 'paren':
      return run(frame, expr.inner);
    case 'unary':
      return expr.operator === '*' ? read(frame, expr) : runUnary(frame, expr);
    case 'index':
    case 'field':
      return read(frame, expr);
    case 'binary':
      return runBinary(frame, expr);
    case 'assign':
      return assign(frame, expr);
    case 'cast':
      return runCast(frame, expr);
    case 'reference':
      return runReference(frame, expr);
    case 'tuple':
    case 'array':
      return runAll(frame, expr.items);
    case 'repeat':
      return runRepeat(frame, expr);
    case 'range':
      return runRange(frame, expr);
    case 'struct':
      return runStruct(frame, expr);
    case 'call':
      return runCall(frame, expr);
    case 'method':
      return runMethod(frame, expr);
    case 'closure':
      return runClosure(frame, expr);
    case 'block':
      return runBlock(frame, expr);
    case 'if':
      return runIf(frame, expr);
    case 'letCondition':
    case 'matches':
      return runTest(frame, expr);
    case 'match':
      return runMatch(frame, expr);
    case 'loop':
      return runLoop(frame, expr);
    case 'for':
      return runFor(frame, expr);
    case 'jump':
      return runJump(frame, expr);
    case 'try':
      return runTry(frame, expr);
    case 'macro':
      return runMacro(frame, expr);
    case 'opaque':
      throw unknown(expr.reason);
  }
}

/** The value of an expression as written, before any coercion that its surroundings apply. */
export function* runUncoerced(frame: Frame, expr: Expr): Run {
  frame.enter(expr);
  return expr.kind === 'literal' ? runLiteral(frame, expr, false) : yield* start(frame, expr);
}

export function* run(frame: Frame, expr: Expr): Run {
  frame.enter(expr);
  const value = expr.kind === 'literal' ? runLiteral(frame, expr, false) : yield* start(frame, expr);
  return value instanceof Ref ? stripped(frame, expr, Ref.to(value)).value : value;
}
