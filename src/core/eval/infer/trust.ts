import { both, type Truth } from '../../project/cfg';
import type { Node } from '../../syntax/ast';
import { byRules, hasTrait, itemOf } from '../items/abilities';
import { isDyn } from '../items/abstract-types';
import { boundsOn, FN, stdRef } from '../items/bounds';
import { asBuiltIn, asTraitRef, needsImpls } from '../items/built-in-traits';
import { couldBe } from '../items/impls';
import { type Goal, goalTypes, isImplemented } from '../items/solve';
import { declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { traitName } from '../names/traits';
import { shortName, TRAIT_PATHS } from '../types/known-items';
import {
  argOf,
  fresh,
  hasVariables,
  isA,
  isDeclared,
  isNumeric,
  isOpen,
  nameOf,
  peelReferences,
  type Type,
  UNIT,
} from '../types/type';
import { typeText } from '../types/type-text';
import type { Body } from './body';
import { ASSERTIONS } from './macro';

// Inference takes a bound on trust where it decides no type, since the user's code is meant to compile.
// Code that is written for the user has to meet them.

export interface TrustedBound {
  readonly node: Node;
  /** Says that it is not met. */
  readonly message: string;
  readonly holds: () => Truth;
}

/** Whether `?` can turn one error into another. */
export function convertsError(from: Type, to: Type, scope: Scope): Truth {
  if (isOpen(from) || isOpen(to)) return 'maybe';
  if (typeText(from) === typeText(to)) return true;
  if (stdPathOf(declOf(to)) === 'boxed::Box' && isDyn(argOf(to)))
    return (
      boundsOn(argOf(to), scope).some(({ trait }) => traitName(trait) === 'Error') &&
      (isA(peelReferences(from), 'text') || hasTrait('Error', from, scope))
    );
  if (isDeclared(to)) return isImplemented(stdRef('convert::From', to, [from]), scope);
  return isDeclared(from)
    ? isImplemented(stdRef('convert::From', to, [from]), scope) === true
    : byRules('From', [to, from], scope) === true;
}

function holds(goal: Goal, scope: Scope): Truth {
  const [self = UNIT, other = self] = goalTypes(goal);
  const ref = 'name' in goal ? asTraitRef(goal) : goal;
  const path = ref && 'std' in ref.trait ? ref.trait.std : undefined;
  const name = path === undefined ? 'name' in goal && goal.name : shortName(path);
  if ('name' in goal && goal.name === 'SameError') return convertsError(other, self, scope);
  if (ref && name === 'From' && isNumeric(self) && isDeclared(other)) return isImplemented(ref, scope) === true;
  const isPlain = !ref || (ref.bindings.size === 0 && ref.args.every((arg) => typeText(arg) === typeText(self)));
  if (name && name in TRAIT_PATHS && isPlain) return hasTrait(name, self, scope);
  const item = isA(path, 'iterable') ? ref?.bindings.get('Item') : undefined;
  if (item && !couldBe(itemOf(self, scope), item)) return false;
  if (!ref || ref.trait === FN || isA(path, 'marker')) return true;
  // The rules find the associated types by themselves, and those must be the ones that are wanted.
  const bindings = new Map([...ref.bindings.keys()].map((key) => [key, fresh()]));
  const builtIn = asBuiltIn({ ...ref, bindings }) ?? [];
  if (!builtIn[0] || needsImpls(builtIn[0], ref)) return isImplemented(ref, scope);
  return both(
    ...builtIn.map((each) => byRules(each.name, each.types, scope)),
    ...[...bindings].map(([key, type]) => couldBe(type, ref.bindings.get(key) ?? type)),
  );
}

/** What printing, asserting and unwrapping ask of a value, which no signature in the tables says. */
function printedIn(body: Body): [Node, Goal][] {
  const printing = (node: Node, trait: string, type = body.types.get(node)): [Node, Goal][] =>
    type ? [[node, { name: trait, types: [type] }]] : [];
  const formatted = [...body.messages].flatMap(([node, { macro, parts }]) => [
    ...((ASSERTIONS.get(macro) && node.kind === 'macro' && node.args?.slice(0, 2)) || []).flatMap((operand) =>
      printing(operand, 'Debug'),
    ),
    ...parts.flatMap((part) => {
      if (typeof part === 'string' || !part.expr || !part.format || part.format.trait === 'p') return [];
      // Any other trait is for numbers, which all have `Display`.
      return printing(part.expr, part.format.trait.endsWith('?') ? 'Debug' : 'Display');
    }),
  ]);
  const unwrapped = [...body.receivers].flatMap(([node, { type }]) =>
    node.kind === 'method' && /^(unwrap|expect)$/.test(node.name.text) && nameOf(type) === 'Result'
      ? printing(node, 'Debug', argOf(type, 1))
      : [],
  );
  return [...formatted, ...unwrapped];
}

/** Only the bodies of an edited copy keep their goals. */
export function trustedBounds(body: Body): TrustedBound[] {
  const assumedGoals = [...body.assumedGoals].flatMap(([node, goals]) =>
    goals.map((goal): [Node, Goal] => [node, goal]),
  );
  const written = [...body.goals].flatMap(([node, goals]) => goals.map((goal): [Node, Goal] => [node, goal]));
  return [...written, ...assumedGoals, ...printedIn(body)].flatMap(([node, goal]) => {
    const types = goalTypes(goal);
    const [self, other] = types.map(typeText);
    const trait = 'name' in goal ? goal.name : traitName(goal.trait);
    const message =
      trait === 'SameError'
        ? `\`?\` cannot turn \`${other ?? ''}\` into \`${self ?? ''}\``
        : `\`${self ?? ''}\` does not implement \`${trait}\`${other === undefined ? '' : ` with \`${other}\``}`;
    return hasVariables(...types) ? [] : { node, message, holds: () => holds(goal, body.scopeAt(node)) };
  });
}
