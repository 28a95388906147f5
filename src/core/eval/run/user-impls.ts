import type { Node } from '../../syntax/ast';
import { stdRef } from '../items/bounds';
import { couldBe } from '../items/impls';
import { type BuiltInGoal, implsOf, isImplemented } from '../items/solve';
import { hasStructural } from '../items/traits';
import { drive, unknown } from '../machine/machine';
import { contents, holds, signOf, type Value, type Variant } from '../machine/values';
import { COMPARISON_METHODS } from '../methods/std-traits';
import { declOf } from '../names/scope';
import { partsOfScope, unreadIn } from '../names/collector';
import { stdPathOf } from '../names/std-items';
import { argsOf, hasVariables, isA, isOneOf, peelReferences, type Type, UNIT } from '../types/type';
import { typeText } from '../types/type-text';
import { callTrait, refusal } from './dispatch';
import type { Frame } from './frame';

// Lets the rows of the method tables call a user's impls.

/** Lets the tables run a user's iterator, unless its impl has more of its own than `next`. */
export function registerIterator(frame: Frame, type: Type): boolean {
  const self = peelReferences(type);
  const decl = declOf(self);
  const ref = stdRef('iter::Iterator', self);
  const { scope } = frame.body;
  const [only, another] = decl && !hasVariables(self) ? implsOf(ref, scope).found : [];
  const isPlain =
    only &&
    unreadIn(only.impl.inner).length === 0 &&
    partsOfScope(only.impl.inner).every((part) =>
      part.ofKind('fn').every(({ entry }) => /^(next|size_hint)$/.test(entry.name)),
    );
  const registered = decl && frame.machine.iterators.get(decl);
  if (!decl || !isPlain || another || stdPathOf(decl) || (registered && couldBe(registered.type, self) !== true))
    return false;
  const owner = {};
  if (!registered)
    frame.machine.iterators.set(decl, { type: self, next: (place) => callTrait(frame, ref, 'next', [place], owner) });
  return true;
}

/** What a node needs that neither the rules nor a user's `next` can give. */
export function unmetAt(frame: Frame, node: Node): BuiltInGoal[] {
  const isRegistered = ({ name, types: [self = UNIT, iterator = UNIT] }: BuiltInGoal): boolean =>
    (name === 'Iterator' || (name === 'IntoIterator' && couldBe(self, iterator) === true)) &&
    registerIterator(frame, self);
  return frame.instance.unmet(node).filter((goal) => !isRegistered(goal) && !registerOrder(frame, goal));
}

export function requireMet(frame: Frame, node: Node): void {
  const [unmet] = unmetAt(frame, node);
  if (unmet) throw refusal(unmet);
}

/** Which of its methods std calls is not promised, so they must all agree. */
function lawfulOrder(frame: Frame, type: Type, a: Variant, b: Variant): number {
  const has = (path: string): boolean =>
    isImplemented(stdRef(path, type, path === 'cmp::Ord' ? [] : [type]), frame.body.scope) !== false;
  const ask = (path: string, name: string, ...args: Value[]): Value =>
    drive(callTrait(frame, stdRef(path, type, path === 'cmp::Ord' ? [] : [type]), name, args));
  const partialOrder = (...args: Value[]): number => {
    const order = contents(ask('cmp::PartialOrd', 'partial_cmp', ...args));
    return order === undefined ? NaN : signOf(order);
  };
  const isOrdered = has('cmp::PartialOrd');
  const equality = ask('cmp::PartialEq', 'eq', a, b) ? 0 : NaN;
  const order = isOrdered ? partialOrder(a, b) : equality;
  const agrees = ([name, operator]: [string, string]): boolean => {
    const path = /^(eq|ne)$/.test(name) ? 'cmp::PartialEq' : 'cmp::PartialOrd';
    return (
      (path === 'cmp::PartialOrd' && !isOrdered) ||
      [ask(path, name, a, b) === holds(operator, order), ask(path, name, b, a) === holds(operator, -order)].every(
        Boolean,
      )
    );
  };
  if (
    !Object.entries(COMPARISON_METHODS).every(agrees) ||
    (has('cmp::Ord') && signOf(ask('cmp::Ord', 'cmp', a, b)) !== order)
  )
    throw unknown(`the comparisons of \`${typeText(type)}\` disagree with each other`);
  return order;
}

function registerType(frame: Frame, trait: string, type: Type): boolean {
  const decl = declOf(type);
  if (hasStructural(trait, type) === true) return true;
  if (!decl)
    return (
      isOneOf(type, '&', 'tuple', 'array', 'slice', 'Vec', 'Option', 'Result') &&
      argsOf(type).every((arg) => registerType(frame, trait, arg))
    );
  const registered = frame.machine.orders.get(decl);
  if (registered || stdPathOf(decl) || hasVariables(type))
    return registered !== undefined && couldBe(registered.type, type) === true;
  // `max` and its kin may be written out too.
  const overrides = implsOf(stdRef('cmp::Ord', type), frame.body.scope).found.some(
    ({ impl }) => impl.inner.entries.length > 1,
  );
  // A derive among the impls comes back here with the same two values.
  const active = new Set<Variant>();
  const compare = (a: Variant, b: Variant): number | undefined => {
    if (active.has(a) && active.has(b)) return undefined;
    active.add(a).add(b);
    const order = lawfulOrder(frame, type, a, b);
    active.delete(a);
    active.delete(b);
    return order;
  };
  if (!overrides) frame.machine.orders.set(decl, { type, compare });
  return !overrides;
}

function registerOrder(frame: Frame, { name, types: [self = UNIT, other = self] }: BuiltInGoal): boolean {
  const trait = { '==': 'PartialEq', '!=': 'PartialEq', Equate: 'PartialEq', Compare: 'PartialOrd' }[name] ?? name;
  return isA(trait, 'comparison') && couldBe(self, other) === true && registerType(frame, trait, self);
}
