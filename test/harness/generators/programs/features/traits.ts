import { absent, present } from '../cfg';
import { attempt, define, emit, implement } from '../compose';
import { TRAITS } from '../names';
import { pathTo, pick, pickKind } from '../paths';
import { need } from '../scope';
import { integer, literal } from '../types';
import { chooseMembers, definition, ownField, signature } from './members';

const SIZED = ' where Self: Sized';
const [U8, I32] = [integer('u8'), integer('i32')];
const bytes = (scope) => `[${literal(scope, U8)}, 2]`;
const vector = (scope) => `${scope.std('vec!')}${bytes(scope)}`;

const STD_TARGETS = [
  U8,
  I32,
  { text: (scope) => `${scope.std('vec::Vec')}<${U8.text(scope)}>`, make: vector },
  { text: (scope) => `[${U8.text(scope)}; 2]`, make: bytes },
  {
    text: (scope) => `[${U8.text(scope)}]`,
    make: (scope) => `${scope.random.pick([bytes, vector])(scope)}[..]`,
    isUnsized: true,
  },
];

function defineTrait(scope) {
  const members = chooseMembers(scope).map((member) => ({ ...member, hasDefault: scope.random.chance(0.5) }));
  const constant = members.find(({ receiver }) => !receiver);
  const write = (member) =>
    member.hasDefault
      ? definition(scope, member, member.receiver && constant && 'Self::N', SIZED)
      : `${signature(scope, member, SIZED)};`;
  const trait = define(scope, TRAITS, { kind: 'trait', items: members }, (name) => {
    return `trait ${name} { ${members.map((member) => present(scope, write(member))).join(' ')} }`;
  });
  implementTrait(scope, trait);
}

function implementTrait(scope, trait = pickKind(scope, 'trait').entity) {
  const { random, program } = scope;
  // A type that has an impl already is the likeliest to get members of the same name.
  const rival = () => need(random.pick(program.impls)).type;
  const own = random.chance(0.75) ? [rival, () => pickKind(scope, 'type').entity] : [];
  const type = attempt(scope, own, () => random.pick(STD_TARGETS));
  const [isBlanket, reference] = [random.chance(0.12), random.pick(['', '', '', '', '&', '&mut '])];
  const overlaps = (other) => isBlanket || other.isBlanket || (other.type === type && other.reference === reference);
  need(!program.impls.some((other) => other.trait === trait && overlaps(other)));
  need(!type.isUnsized || reference || trait.items.every(({ receiver }) => receiver !== 'self'));
  implement(scope, (inner) => {
    const members = trait.items.map((member) => {
      const text = definition(inner, member, isBlanket ? undefined : ownField(type, member));
      return member.hasDefault && random.chance(0.5) ? absent(inner, text) : present(inner, text);
    });
    const [generics, target] = isBlanket ? ['<X>', 'X'] : ['', type.text(inner)];
    return `impl${generics} ${pathTo(inner, trait)} for ${reference}${target} { ${members.join(' ')} }`;
  });
  program.impls.push({ trait, type, reference, isBlanket, members: trait.items });
}

function importUnnamed(scope) {
  const { path, entity } = pick(scope, ({ kind }) => kind === 'trait', true);
  emit(scope, `use ${path} as _;`);
  scope.declare(scope.program.fresh('_'), { kind: 'hidden', unnamed: entity });
}

export const traits = { items: [defineTrait, defineTrait, implementTrait, implementTrait, importUnnamed] };
