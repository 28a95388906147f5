// Puts the makers of a program's features together. Each takes a scope; see features/index.ts for their roles.
import { visibility } from './paths';
import { UNFIT } from './scope';
import { INTEGERS, literal } from './types';

const DEPTH = 4;

/** The result of the first of a few random makers that applies, or else of `otherwise`. */
export function attempt(scope, makers, otherwise, ...args) {
  const { program, random } = scope;
  for (let tries = 0; tries < 8 && makers.length > 0 && program.depth < DEPTH; tries++) {
    program.depth++;
    try {
      return random.pick(makers)(scope, ...args);
    } catch (error) {
      if (error !== UNFIT) throw error;
    } finally {
      program.depth--;
    }
  }
  return otherwise();
}

export const makersOf = (scope, ...roles) =>
  scope.program.features.flatMap((feature) => roles.flatMap((role) => feature[role] ?? []));

/** An integer of whatever type: shadowing may change which, and the program still compiles. */
export function anyInt(scope) {
  const makers = makersOf(scope, 'constInts', ...(scope.isConst ? [] : ['ints']));
  return attempt(scope, makers, () => literal(scope, scope.random.pick(INTEGERS)));
}

/** An integer of this type, fit to be an operand. */
export function int(scope, type = scope.random.pick(INTEGERS)) {
  const isLeaf = scope.random.chance(0.15 * scope.program.depth + 0.2);
  return isLeaf ? literal(scope, type) : `(${anyInt(scope)} as ${type.text(scope)})`;
}

/** An integer for a place that states its type. */
export function hinted(scope, type) {
  const { random } = scope;
  if (random.chance(0.5)) return int(scope, type);
  return random.pick([`${random.below(100)}`, `${random.below(10)}`, `1 << ${random.below(7)}`, '!0 >> 1']);
}

/** Anything that is `Debug`. */
export function shown(scope) {
  return attempt(scope, makersOf(scope, 'values', 'values', 'ints', 'constInts'), () => anyInt(scope));
}

/** Adds items to a scope, and statements too if it is a block. */
export function fill(scope, count) {
  const makers = makersOf(scope, 'items', ...(scope.kind === 'block' ? ['statements'] : []));
  scope.random.times(count, () => attempt(scope, makers, () => {}));
  return scope;
}

/** Adds an item, perhaps in disguise, and perhaps before its uses unless the order of macros matters to it. */
export function emit(scope, item) {
  const disguises = scope.random.chance(0.35) ? makersOf(scope, 'disguises') : [];
  const texts = attempt(scope, disguises, () => [item], item);
  if (!/\w!/.test(texts.join()) && scope.random.chance(0.3)) scope.lines.unshift(...texts);
  else scope.lines.push(...texts);
}

/** Declares an entity under one of the names. `write` gives the item, without its visibility, and its attributes. */
export function define(scope, names, entity, write) {
  const name = scope.claim(names);
  const { text, within } = visibility(scope);
  const [item, ...attributes] = [write(name)].flat();
  emit(scope, [...attributes, text + item].filter(Boolean).join(' '));
  return scope.declare(name, entity, within);
}

/** Adds an impl, which holds everywhere however deep it is hidden. `write` takes the scope that it stands in. */
export function implement(scope, write) {
  if (scope.random.chance(0.75)) return emit(scope, write(scope));
  const block = scope.child('item').child('block');
  emit(block, write(block));
  const inFunction = `fn ${scope.program.fresh('unused')}() ${block.braced()}`;
  scope.add(scope.random.pick([inFunction, `const _: () = ${block.braced()};`]));
}

/** A block in which `name` is a local integer. */
export function withLocal(scope, name) {
  const block = scope.child('block');
  block.declare(name, { kind: 'local' });
  return block;
}
