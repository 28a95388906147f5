import { type Float, floatFormat, toNumber } from '../../numbers/float';
import { debugFloat } from '../../numbers/float-text';
import { LimitError, LIMITS } from '../../numbers/limits';
import { fieldTypes } from '../items/data-types';
import { derives, Impls } from '../items/impls';
import { argOf, argsOf, isReference, nameOf, type Type } from '../types/type';
import { Iter } from './iter';
import { type Machine, unknown } from './machine';
import { quoted } from './text';
import { Callable, loaded, RangeValue, sliceOf, type Value, Variant } from './values';

/** Writes a value as `{:?}` does. */
class Printer {
  private length = 0;

  constructor(private readonly machine: Machine) {}

  print(value: Value, type: Type): string {
    const text = this.write(loaded(value), type);
    this.length += typeof loaded(value) === 'object' ? 2 : text.length + 2;
    if (this.length > LIMITS.resultLength.value) throw new LimitError('resultLength');
    return text;
  }

  private variant({ shape, fields }: Variant, type: Type): string {
    const { decl } = shape;
    const isOwn = decl && derives(decl, 'Debug') !== true && new Impls(decl.scope, type).hasOwn('fmt::Debug');
    if (isOwn)
      throw unknown(`\`${decl.entry.name}\` ${isOwn === true ? 'has' : 'may have'} a \`Debug\` impl of its own`);
    const parts = fieldTypes(type, shape).map((fieldType, index) => this.print(fields[index] as Value, fieldType));
    if (parts.length === 0) return shape.name;
    if (shape.style === 'tuple') return `${shape.name}(${parts.join(', ')})`;
    return `${shape.name} { ${parts.map((part, index) => `${shape.fieldNames[index] ?? ''}: ${part}`).join(', ')} }`;
  }

  private write(value: Value, type: Type): string {
    if (isReference(type)) return this.write(value, argOf(type));
    if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
    if (typeof value === 'string') return quoted(value, '"');
    if (value instanceof Callable) throw unknown('a function has no value to show');
    if (value instanceof Iter) throw unknown('an iterator inside another value cannot be shown; collect it');
    if (value instanceof Variant) return this.variant(value, value.shape.decl ? this.machine.resolve(type) : type);
    if (value instanceof RangeValue) {
      const end = (bound: Value | undefined): string => (bound === undefined ? '' : this.print(bound, argOf(type)));
      return `${end(value.from)}..${value.inclusive ? '=' : ''}${end(value.to)}${value.isExhausted ? ' (exhausted)' : ''}`;
    }
    const format = floatFormat(this.machine.resolve(type).name);
    if (format) return debugFloat(toNumber(value as Float), format);
    if (typeof value === 'number') return quoted(String.fromCodePoint(value), "'");
    const isTuple = nameOf(type) === 'tuple';
    const parts = sliceOf(value)
      .toArray()
      .map((item, index) => this.print(item, isTuple ? (argsOf(type)[index] as Type) : argOf(type)));
    return isTuple ? `(${parts.join(', ')}${parts.length === 1 ? ',' : ''})` : `[${parts.join(', ')}]`;
  }
}

export function debugText(machine: Machine, value: Value, type: Type): string {
  return new Printer(machine).print(value, type);
}
