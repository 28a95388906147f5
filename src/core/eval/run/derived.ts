import { stdRef } from '../items/bounds';
import { fieldTypes, hasCfgField, shapesOf } from '../items/data-types';
import { derives } from '../items/impls';
import { hasStructural } from '../items/traits';
import { type Run, unknown } from '../machine/machine';
import { sliceOf, unit, type Value, Variant } from '../machine/values';
import { declOf } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { argOf, isA, isSequence, nameOf, type Type } from '../types/type';
import { construct } from './construct';
import { callTrait } from './dispatch';
import type { Frame } from './frame';
import { taken } from './places';

// Traits that go field by field, where a field's own impl has to be run.

/** `#[derive(Default)]` on a struct. */
export function* derivedDefault(frame: Frame, self: Type): Run<Value | undefined> {
  const decl = declOf(self);
  const [shape] = (decl?.entry.kind === 'struct' && derives(decl, 'Default') === true && shapesOf(self)) || [];
  if (!shape || hasCfgField(shape)) return undefined;
  const fields: Value[] = [];
  for (const type of fieldTypes(self, shape))
    fields.push(yield callTrait(frame, stdRef('default::Default', type), 'default', []));
  return construct(frame, shape, fields);
}

/** The parts of a value with their types, if a trait is known to visit each in turn. */
function fieldsOf(trait: string, type: Type, value: Value): { type: Type; value: Value }[] | undefined {
  const decl = declOf(type);
  if (nameOf(type) === 'tuple')
    return (value as Value[]).map((each, index) => ({ type: argOf(type, index), value: each }));
  // An array of a `Copy` type may be copied, whatever its `Clone` does.
  if (
    isSequence(type) &&
    (trait !== 'Clone' || (derives(declOf(argOf(type)), 'Copy') === false && nameOf(type) === 'Vec'))
  )
    return sliceOf(value)
      .toArray()
      .map((each) => ({ type: argOf(type), value: each }));
  const isDerived = decl ? derives(decl, trait) === true && !stdPathOf(decl) : isA(type, 'fallible');
  if (!isDerived || !(value instanceof Variant) || hasCfgField(value.shape)) return undefined;
  return fieldTypes(type, value.shape).map((field, index) => ({ type: field, value: value.fields[index] as Value }));
}

export function* derivedClone(frame: Frame, self: Type, value: Value): Run<Value | undefined> {
  const fields = fieldsOf('Clone', self, value);
  if (!fields) return undefined;
  const clones: Value[] = [];
  for (const field of fields)
    clones.push(
      hasStructural('Clone', field.type) === true
        ? taken(frame, field.value, field.type)
        : yield callTrait(frame, stdRef('clone::Clone', field.type), 'clone', [field.value]),
    );
  return value instanceof Variant ? construct(frame, value.shape, clones) : clones;
}

export function* derivedEquality(frame: Frame, self: Type, args: Value[]): Run<boolean | undefined> {
  const [a = unit, b = unit] = args;
  const [left, right] = [fieldsOf('PartialEq', self, a), fieldsOf('PartialEq', self, b)];
  if (!left || !right) return undefined;
  if (left.length !== right.length || (a instanceof Variant && a.shape.index !== (b as Variant).shape.index))
    return false;
  let isEqual = true;
  // Neither the order of the fields is promised, nor whether `eq` or `ne` is asked.
  frame.machine.unspecified++;
  for (const [index, { type, value }] of left.entries()) {
    const sides: [Value, Value] = [value, right[index]?.value ?? unit];
    const ask = (name: string): Run => callTrait(frame, stdRef('cmp::PartialEq', type, [type]), name, sides);
    const isPlain = hasStructural('PartialEq', type) === true;
    const own = isPlain ? frame.machine.compare(...sides) === 0 : yield ask('eq');
    if (!isPlain && own === (yield ask('ne'))) throw unknown('`eq` and `ne` disagree');
    isEqual &&= own as boolean;
  }
  frame.machine.unspecified--;
  return isEqual;
}
