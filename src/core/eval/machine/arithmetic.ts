import {
  ExactNan,
  type Float,
  type FloatFormat,
  fromBits,
  narrow,
  roundToFormat,
  signMask,
  toNumber,
} from '../../numbers/float';
import { type IntType, saturate, wrap } from '../../numbers/integer';
import { whole } from '../../numbers/rational';
import { prune, type Type } from '../types/type';
import { BadGuess, type Machine, Panic } from './machine';
import { loaded, type Value } from './values';

export function requireDivisor(divisor: bigint, isRemainder: boolean): void {
  if (divisor !== 0n) return;
  throw new Panic(
    isRemainder ? 'attempt to calculate the remainder with a divisor of zero' : 'attempt to divide by zero',
    'zero',
  );
}

/** Division panics on `MIN / -1` in every build. */
export function requireDivisible(a: bigint, b: bigint, type: IntType, isRemainder: boolean): void {
  requireDivisor(b, isRemainder);
  if (a === type.min && b === -1n)
    throw new Panic(`attempt to ${isRemainder ? 'calculate the remainder' : 'divide'} with overflow`, 'overflow');
}

export function shifted(value: bigint, amount: bigint, type: IntType, isLeft: boolean): bigint {
  const masked = amount & BigInt(type.bits - 1);
  return isLeft ? wrap(value << masked, type) : value >> masked;
}

function integerOperation(machine: Machine, operator: string, a: bigint, b: bigint, type: IntType): bigint {
  switch (operator) {
    case '+':
      return machine.checked('add', a + b, type);
    case '-':
      return machine.checked('subtract', a - b, type);
    case '*':
      return machine.checked('multiply', a * b, type);
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '/':
    case '%':
      requireDivisible(a, b, type, operator === '%');
      return operator === '/' ? a / b : a % b;
    default: {
      const result = shifted(a, b, type, operator === '<<');
      return b >= 0n && b < BigInt(type.bits)
        ? result
        : machine.overflow(`shift ${operator === '<<' ? 'left' : 'right'}`, result);
    }
  }
}

const FLOAT_OPERATORS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  '%': (a: number, b: number) => a % b,
};

/** A double has more than twice the precision of an `f32`, so rounding its result again gives the same as rounding once. */
export function floatOperation(operator: string, left: Float, right: Float, format: FloatFormat): number {
  return narrow(FLOAT_OPERATORS[operator as keyof typeof FLOAT_OPERATORS](toNumber(left), toNumber(right)), format);
}

function logicalOperation(operator: string, a: boolean, b: boolean): boolean {
  if (operator === '&') return a && b;
  return operator === '|' ? a || b : a !== b;
}

/** Any binary operator but a comparison, on operands whose left one has this type. */
export function operate(machine: Machine, operator: string, a: Value, b: Value, type: Type): Value {
  if (typeof a === 'boolean') return logicalOperation(operator, a, b as boolean);
  if (typeof a === 'string') return a + machine.text(loaded(b) as string);
  if (typeof a !== 'bigint')
    return floatOperation(operator, a as Float, b as Float, machine.float(type) as FloatFormat);
  const result = integerOperation(machine, operator, a, b as bigint, machine.int(type) as IntType);
  const known = prune(type);
  const isGuessed = known.kind === 'var' && !known.guess && !machine.options.trustsGuess;
  if (operator === '<<' && isGuessed && result !== a << (b as bigint)) throw new BadGuess();
  return result;
}

export function negateFloat(value: Float, format: FloatFormat): Float {
  return value instanceof ExactNan ? fromBits(value.bits ^ signMask(format), format) : -value;
}

/** `as`, and the lossless conversions, between numbers, `bool` and `char`. */
export function convertScalar(machine: Machine, value: Value, from: Type, to: Type): Value {
  const source = machine.resolve(from).name;
  if (source === machine.resolve(to).name) return value;
  const int = machine.int(to);
  const format = machine.float(to);
  if (machine.float(from)) {
    const float = toNumber(value as Float);
    if (!int) return narrow(float, format as FloatFormat);
    if (Number.isNaN(float)) return 0n;
    if (Number.isFinite(float)) return saturate(BigInt(Math.trunc(float)), int);
    return float > 0 ? int.max : int.min;
  }
  const integer = BigInt(value as bigint | number | boolean);
  if (!int) return format ? roundToFormat(whole(integer), format) : Number(integer);
  const result = wrap(integer, int);
  const target = prune(to);
  if (target.kind === 'var' && !target.guess && !machine.options.trustsGuess && result !== integer)
    throw new BadGuess();
  return result;
}
