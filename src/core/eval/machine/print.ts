import { type Float, floatFormat } from '../../numbers/float';
import { intType } from '../../numbers/integer';
import { LimitError, LIMITS } from '../../numbers/limits';
import { nested } from '../../query';
import type { Format } from '../../syntax/format-string';
import { fieldTypes } from '../items/data-types';
import { derives } from '../items/impls';
import { isBefore } from '../names/flags-releases';
import { isFlags, isNative, releasesAround } from '../names/native-macros';
import type { Decl } from '../names/scope';
import { argOf, argsOf, isA, isReference, nameOf, type Type } from '../types/type';
import { agreed, bitsIn, bitsType, flagsText } from './flags';
import { formatFloat, formatInteger, formatText } from './format';
import { Iter } from './iter';
import { type Machine, Stop, unknown } from './machine';
import { stdText } from './std-text';
import { quoted } from './text';
import { Callable, loaded, RangeValue, sliceOf, type Value, Variant } from './values';

const DEBUG: Format = { trait: '?' };

/** Writes a value as a placeholder does. Containers pass the format down to what they hold. */
class Printer {
  private length = 0;

  constructor(
    private readonly machine: Machine,
    private readonly format: Format,
  ) {}

  print(value: Value, type: Type): string {
    const text = nested(() => this.write(loaded(value), type));
    this.length += typeof loaded(value) === 'object' ? 2 : text.length + 2;
    if (this.length > LIMITS.resultLength.value) throw new LimitError('resultLength');
    return text;
  }

  /** `{:#?}` puts each part on a line of its own. */
  private list(open: string, parts: readonly string[], close: string): string {
    if (!this.format.isAlternate || parts.length === 0) return open + parts.join(', ') + close;
    const lines = parts.map((part) => `    ${part.replaceAll('\n', '\n    ')},\n`);
    return `${open.trimEnd()}\n${lines.join('')}${close.replace(/^[ ,]/, '')}`;
  }

  /** Flags, durations and std's errors are known only as `{:?}` prints them. */
  private requirePlain(): void {
    const { trait, isAlternate, hasPlus, width, precision } = this.format;
    if (trait !== '?' || isAlternate || hasPlus || width !== undefined || precision !== undefined)
      throw unknown('this format of the value is not known');
  }

  private flags(decl: Decl, bits: bigint, type: Type): string {
    const { machine, format } = this;
    if (!format.trait.endsWith('?')) return formatInteger(machine, bits, type, format);
    const releases = releasesAround(decl.scope);
    // The second version has a `Debug` only where it is derived.
    const hasDebug = derives(decl, 'Debug') === true || releases.possible.every((each) => isBefore(each, '2.0.0'));
    const flags = hasDebug ? decl.scope.analysis.queries.flagsOf(decl) : undefined;
    const int = intType(nameOf(type), decl.scope.analysis.platform);
    machine.isStructural ||= !flags || !int;
    if (!flags || !int) return `${decl.entry.name} { bits: ${bits} }`;
    this.requirePlain();
    return agreed(releases, (release) => flagsText(release, decl.entry.name, bits, flags, int));
  }

  private variant(value: Variant, type: Type): string {
    const { shape, fields } = value;
    const { decl } = shape;
    if (decl && isFlags(decl)) return this.flags(decl, bitsIn(value), bitsType(type));
    if (decl && isNative(decl)) throw unknown(`what \`${shape.name}\` of bitflags holds cannot be shown`);
    if (!decl && /\W/.test(shape.name)) this.requirePlain();
    this.machine.isStructural ||=
      decl !== undefined && !isA(decl.stdPath, 'derivesDebug') && derives(decl, 'Debug') !== true;
    const parts = fieldTypes(type, shape).map((fieldType, index) => this.print(fields[index] as Value, fieldType));
    if (parts.length === 0) return shape.name;
    if (shape.style === 'tuple') return this.list(`${shape.name}(`, parts, ')');
    return this.list(
      `${shape.name} { `,
      parts.map((part, index) => `${shape.fieldNames[index] ?? ''}: ${part}`),
      ' }',
    );
  }

  private write(value: Value, type: Type): string {
    if (isReference(type)) return this.write(value, argOf(type));
    const { machine, format } = this;
    const text = (plain: string, quote: '"' | "'"): string =>
      format.trait ? quoted(plain, quote) : formatText(plain, format);
    if (typeof value === 'bigint') return formatInteger(machine, value, type, format);
    if (typeof value === 'boolean') return formatText(String(value), format);
    if (typeof value === 'string') return nameOf(type) === 'Arguments' ? value : text(value, '"');
    if (value instanceof Callable) throw unknown('a function has no value to show');
    if (value instanceof Iter) throw unknown('an iterator inside another value cannot be shown; collect it');
    if (value instanceof Variant) {
      const path = value.shape.decl?.stdPath;
      if (isA(path, 'smartPointer') || (isA(path, 'numberWrapper') && argsOf(type).length > 0))
        return this.write(loaded(value.payload), argOf(type));
      const own = stdText(value, type);
      if (own !== undefined) this.requirePlain();
      return own ?? this.variant(value, value.shape.decl ? this.machine.resolve(type) : type);
    }
    if (value instanceof RangeValue) {
      const end = (bound: Value | undefined): string => (bound === undefined ? '' : this.print(bound, argOf(type)));
      return `${end(value.from)}..${value.inclusive ? '=' : ''}${end(value.to)}${value.isExhausted ? ' (exhausted)' : ''}`;
    }
    const float = floatFormat(machine.resolve(type).name);
    if (float) return formatFloat(value as Float, float, format);
    if (typeof value === 'number') return text(String.fromCodePoint(value), "'");
    const isTuple = nameOf(type) === 'tuple';
    const parts = sliceOf(value)
      .toArray()
      .map((item, index) => this.print(item, isTuple ? (argsOf(type)[index] as Type) : argOf(type)));
    if (!isTuple) return this.list('[', parts, ']');
    return parts.length === 0 ? formatText('()', format) : this.list('(', parts, parts.length === 1 ? ',)' : ')');
  }
}

export function debugText(machine: Machine, value: Value, type: Type): string {
  return new Printer(machine, DEBUG).print(value, type);
}

/** For text that can have no caveat: nothing unless it is just what Rust prints. */
export function exactDebugText(machine: Machine, value: Value, type: Type, format = DEBUG): string | undefined {
  const { isStructural } = machine;
  machine.isStructural = false;
  try {
    const text = new Printer(machine, format).print(value, type);
    return machine.isStructural ? undefined : text;
  } catch (error) {
    if (error instanceof Stop) return undefined;
    throw error;
  } finally {
    machine.isStructural = isStructural;
  }
}
