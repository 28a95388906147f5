// A type can be written (`text`) and have a value made (`make`) in a scope, and knows which std `traits` it has.
import { attempt, int } from './compose';
import { pick, pickKind } from './paths';

const ALL_TRAITS = new Set(['Debug', 'Clone', 'Copy', 'PartialEq', 'Eq', 'PartialOrd', 'Ord', 'Default']);

export const INTEGERS = ['u8', 'u16', 'u32', 'u64', 'usize', 'i8', 'i32', 'i64'].map((name) => {
  const type = {
    name,
    isInt: true,
    traits: ALL_TRAITS,
    make: (scope) => int(scope, type),
    text(scope) {
      const alias = scope.program.aliased.has(type) && scope.random.chance(0.7);
      const aliases = alias ? [() => pick(scope, ({ aliased }) => aliased === type).path] : [];
      return attempt(scope, aliases, () => scope.std(`primitive::${name}`));
    },
  };
  return type;
});

export const integer = (name) => INTEGERS.find((type) => type.name === name);

export function literal({ random }, type) {
  return `${random.below(random.pick([4, 10, 100]))}${type.name}`;
}

export const BOOL = { traits: ALL_TRAITS, text: () => 'bool', make: ({ random }) => `${random.chance(0.5)}` };

function around(inner, text, make) {
  return {
    traits: inner.traits,
    text: (scope) => text(inner.text(scope), scope),
    make: (scope) => make(() => inner.make(scope), scope),
  };
}

const WRAPPERS = [
  [(inner) => `[${inner}; 2]`, (make) => `[${make()}, ${make()}]`],
  [(inner) => `(${inner}, bool)`, (make) => `(${make()}, true)`],
  [
    (inner, scope) => `${scope.std('option::Option')}<${inner}>`,
    (make, scope) => `${scope.std('option::Option::Some')}(${make()})`,
  ],
];

/** An integer, a type of the program, or something that holds one. */
export function anyType(scope) {
  const { random } = scope;
  const own = random.chance(0.6) ? [() => pickKind(scope, 'type').entity] : [];
  const type = attempt(scope, own, () => random.pick(INTEGERS));
  return random.chance(0.15) ? around(type, ...random.pick(WRAPPERS)) : type;
}
