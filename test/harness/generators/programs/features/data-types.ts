import { absent, attribute, idleAttribute, present } from '../cfg';
import { attempt, define, hinted } from '../compose';
import { TYPES, VARIANTS } from '../names';
import { pathTo, pick } from '../paths';
import { need } from '../scope';
import { anyType, integer, INTEGERS } from '../types';
import { chooseTraits } from './std-traits';

/** The fields of a struct or a variant: how they are declared, filled in and ignored by a pattern. */
function shape(scope, count, prefix) {
  const { random } = scope;
  const isNamed = count > 0 && random.chance(0.4);
  const fields = random.times(count, (index) => ({ name: isNamed ? 'ab'[index] : `${index}`, type: anyType(scope) }));
  const label = ({ name }) => (isNamed ? `${name}: ` : '');
  const wrap = (inside) => (isNamed ? ` { ${inside} }` : `(${inside})`);
  const list = (write, separator) => (count > 0 ? wrap(fields.map(write).join(separator)) : '');
  const ghost = () => absent(scope, `${label({ name: 'c' })}u64,`);
  return {
    fields,
    isNamed,
    pattern: count > 0 ? wrap('..') : '',
    declaration: () =>
      list((field) => ghost() + present(scope, `${prefix}${label(field)}${field.type.text(scope)},`), ' '),
    values: (user) => list((field) => label(field) + field.type.make(user), ', '),
  };
}

function defineType(scope, type, fields, write) {
  Object.assign(type, { kind: 'type', text: (user) => pathTo(user, type) });
  const { derived, written } = chooseTraits(scope, type, fields);
  const derive = derived.length > 0 ? attribute(scope, `derive(${derived.join(', ')})`) : '';
  define(scope, TYPES, type, (name) => [...write(name), idleAttribute(scope, 'derive(Debug, Clone)') + derive]);
  for (const add of written) attempt(scope, [add], () => type.traits.clear());
  return type;
}

export function defineStruct(scope) {
  const { fields, isNamed, declaration, values } = shape(scope, scope.random.pick([0, 1, 1, 1, 2]), 'pub ');
  const type = { fields, make: (user) => pathTo(user, type) + values(user) };
  return defineType(scope, type, fields, (name) => [`struct ${name}${declaration()}${isNamed ? '' : ';'}`]);
}

function defineEnum(scope) {
  const { random } = scope;
  const isPlain = random.chance(0.6);
  const members = scope.child('block');
  const type = { members, isPlain, fields: [] };
  const variants = [...new Set(random.times(3, () => random.pick(VARIANTS)))].map((name) => {
    const variant = { kind: 'variant', name, owner: type, ...shape(scope, isPlain ? 0 : random.below(2), '') };
    return members.declare(name, variant, scope.program.root);
  });
  type.make = (user) => {
    const variant = random.pick(variants);
    return pathTo(user, variant) + variant.values(user);
  };
  const repr = random.chance(0.4) && random.pick(INTEGERS);
  const discriminant = (index) => {
    if (!(isPlain || repr) || random.chance(0.5)) return '';
    // Falling, and far enough apart that the implicit ones between them are free.
    const base = 96 - 32 * index;
    return random.chance(0.7)
      ? ` = ${base}`
      : ` = ${base} | (${hinted(scope.constant(), repr || integer('i64'))}) as ${repr.name ?? 'isize'} & 15`;
  };
  const write = (variant, index) =>
    absent(scope, `Gone${index},`) + present(scope, `${variant.name}${variant.declaration()}${discriminant(index)},`);
  defineType(
    scope,
    type,
    variants.flatMap(({ fields }) => fields),
    (name) => [`enum ${name} { ${variants.map(write).join(' ')} }`, repr && attribute(scope, `repr(${repr.name})`)],
  );
}

export const typeWith = (scope, test) => pick(scope, (entity) => entity.kind === 'type' && test(entity)).entity;

function field(scope, test) {
  const type = typeWith(scope, ({ fields }) => fields.some(test));
  return `(${type.make(scope)}).${need(type.fields.find(test)).name}`;
}

export const dataTypes = {
  items: [defineStruct, defineStruct, defineEnum],
  constInts: [
    (scope) => field(scope, ({ type }) => type.isInt),
    (scope) =>
      `(${typeWith(scope, ({ isPlain }) => isPlain).make(scope)} as ${scope.random.pick(INTEGERS).text(scope)})`,
  ],
  values: [(scope) => typeWith(scope, ({ traits }) => traits.has('Debug')).make(scope)],
};
