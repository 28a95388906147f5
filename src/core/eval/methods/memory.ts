import { layoutOf } from '../items/layout';
import type { Layout } from '../items/layout-rules';
import type { Call } from '../machine/builtin-call';
import { type Machine, unknown } from '../machine/machine';
import { moduleOwner, type Row, rows } from '../machine/row';
import { byteLength } from '../machine/text';
import { type Ref, sliceOf, unit, type Value } from '../machine/values';
import { argOf, isNumeric, nameOf, type Type } from '../types/type';
import { typeText } from '../types/type-text';
import { defaultOf } from './std-traits';

function measured(machine: Machine, type: Type): Layout {
  machine.isSized = true;
  const layout = layoutOf(type, machine.options.platform, (part) => {
    machine.charge(5);
    return machine.resolve(part);
  });
  if (!layout) throw unknown(`the layout of \`${typeText(type)}\` is not known`);
  return layout;
}

/** A size or alignment, with a caveat where targets of this width disagree on it. */
export function bytesOf(machine: Machine, type: Type, measure: 'size' | 'align'): bigint {
  const layout = measured(machine, type);
  machine.isApproximate ||= layout.isDisputed && !(measure === 'size' && isNumeric(type));
  return BigInt(layout[measure]);
}

/** Only where Rust guarantees the order of the fields. */
export function offsetOf(machine: Machine, type: Type, index: number): bigint {
  const { offsets, isDisputed } = measured(machine, type);
  const offset = offsets?.[index];
  if (offset === undefined) throw unknown(`the order of the fields of \`${typeText(type)}\` is not guaranteed`);
  machine.isApproximate ||= isDisputed;
  return BigInt(offset);
}

function exchange(place: Ref, value: Value, call: Call): Value {
  // The old value may be a window on an array that the write goes through.
  const old = nameOf(call.parameter('T')) === 'array' ? call.clone(place.value) : place.value;
  place.value = value;
  return old;
}

export function memoryRows(): Row[] {
  return rows(moduleOwner('mem'), {
    'size_of<T>() -> usize': (call) => bytesOf(call.machine, call.parameter('T'), 'size'),
    'align_of<T>() -> usize': (call) => bytesOf(call.machine, call.parameter('T'), 'align'),
    'size_of_val<T>(&T) -> usize': (call, value: Value) => {
      const type = call.type('T');
      if (type.name === 'str') return BigInt(byteLength(value as string));
      if (type.name !== 'slice') return bytesOf(call.machine, type, 'size');
      return bytesOf(call.machine, argOf(type), 'size') * BigInt(sliceOf(value).length);
    },
    'swap<T>(&mut T, &mut T)': (call, a: Ref, b: Ref) => {
      b.value = exchange(a, b.value, call);
      return unit;
    },
    'drop<T>(T)': () => unit,
    'replace<T>(&mut T, T) -> T': (call, place: Ref, value: Value) => exchange(place, value, call),
    'take<T>(&mut T) -> T where T: Default': (call, place: Ref) =>
      exchange(place, defaultOf(call.machine, call.parameter('T')), call),
  });
}
