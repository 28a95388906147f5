import type { Node } from '../../syntax/ast';
import { implArguments, parametersOf } from '../items/abstract-types';
import { ownTrait, substitutionOf, type TraitRef } from '../items/bounds';
import { asTraitRef } from '../items/built-in-traits';
import { Impls } from '../items/impls';
import type { Substitution } from '../items/lower-type';
import { provided, valuesIn } from '../items/members';
import { applyImpl, type BuiltInGoal, implsOf, solveAll } from '../items/solve';
import { immediate } from '../machine/iter';
import { type Run, type Stop, unknown } from '../machine/machine';
import type { Value } from '../machine/values';
import { COMPARISON_METHODS } from '../methods/std-traits';
import { rewriting } from '../names/attributes';
import { isNative } from '../names/native-macros';
import type { Decl, Scope } from '../names/scope';
import { stdPathOf, traitDecl } from '../names/std-items';
import { stdName } from '../names/std-paths';
import { traitName } from '../names/traits';
import { fresh, isA, isAbstract, partsOf, type Type, UNIT } from '../types/type';
import { typeText } from '../types/type-text';
import { callFunction } from './calls';
import { callIntrinsic } from './flags';
import type { Frame } from './frame';
import { callStd } from './std-calls';

/** An item that has code, and what its parameters stand for. */
export interface Selected {
  readonly decl: Decl;
  readonly generics: Substitution;
}

/** The impl's member, or the trait's default, that a type has. Nothing if no impl is written for it. */
export function selectMember(ref: TraitRef, member: Decl, given: Substitution, scope: Scope): Selected | undefined {
  const { name } = member.entry;
  const uncertain = unknown(`it is not certain which \`${name}\` \`${typeText(ref.self)}\` has`);
  const parts = [ref.self, ...ref.args].flatMap(partsOf);
  if (parts.some(isAbstract)) throw unknown(`\`${typeText(ref.self)}\` is generic`);
  const { found, isHidden } = implsOf(ref, scope);
  const [only, another] = found;
  if (!only || (stdPathOf(only.impl) && found.every(({ impl }) => stdPathOf(impl)))) return undefined;
  const isSole =
    only.truth === true ||
    (!isHidden &&
      (only.impl.exists(scope.assumptions) === true || !new Impls(scope, ref.self).about(ref.trait).isPartial));
  // A type that is only assumed must not be settled by the choice.
  if (another || !isSole || parts.some((part) => part.kind === 'var')) throw uncertain;
  const decl = provided(scope, only.impl, name, member);
  let own: Substitution | undefined;
  solveAll(scope, (solver) => (own = applyImpl(only.impl, ref, solver)) !== undefined);
  const rewritten = decl && (rewriting(decl, scope) ?? decl.fault);
  if (!decl || !own || rewritten) throw rewritten ? unknown(rewritten.reason) : uncertain;
  if (decl === member) return { decl, generics: given };
  const names = (each: Decl): string[] =>
    parametersOf(each).slice(parametersOf(each).length - each.generics.length - implArguments(each).size);
  const passed = names(decl).map((each, index): [string, Type] => [
    each,
    given.get(names(member)[index] ?? '') ?? fresh(),
  ]);
  return { decl, generics: new Map([...own, ...passed]) };
}

/** The trait that a member is declared in, with the types of one use. */
export function traitOfUse({ container }: Decl, generics: Substitution): TraitRef | undefined {
  return container?.entry.kind === 'trait'
    ? ownTrait(container, generics.get('Self') ?? fresh(), { generics })
    : undefined;
}

function unsupported({ trait, self }: TraitRef): Stop {
  return unknown(`\`${traitName(trait)}\` on \`${typeText(self)}\` is not supported`);
}

/** Calls a method of one of std's traits, whatever gives it. `owner` keeps what is found for the next time. */
export function callTrait(frame: Frame, ref: TraitRef, name: string, args: Value[], owner: object = {}): Run {
  const { scope } = frame.body;
  const trait = traitDecl(scope, ref.trait);
  const [member] = trait ? valuesIn(trait, name) : [];
  if (!trait || !member) throw unsupported(ref);
  return callItem(frame, { decl: member, generics: substitutionOf(ref, trait) }, args, owner);
}

export function callItem(frame: Frame, use: Selected, args: Value[], owner: object): Run {
  const { decl, generics } = use;
  if (decl.entry.brace < 0 && isNative(decl)) return immediate(callIntrinsic)(frame, decl, args);
  const ref = traitOfUse(decl, generics);
  const selected = ref ? frame.instance.once(owner, () => selectMember(ref, decl, generics, frame.body.scope)) : use;
  if (selected && !stdPathOf(selected.decl)) return callFunction(frame.machine, selected, args);
  return callStd(frame, use, ref, args, ref !== undefined && selected !== undefined);
}

/** Runs the method of an operator's impl, for a goal that the rules do not meet. */
export function callOperator(frame: Frame, node: Node, goal: BuiltInGoal, args: Value[]): Run {
  let ref = asTraitRef(goal);
  if (!ref) throw refusal(goal);
  const path = 'std' in ref.trait ? ref.trait.std : '';
  const compares = Object.entries(COMPARISON_METHODS).find(([, operator]) => operator === goal.name)?.[0];
  if (!compares && !isA(path, 'operator') && path !== 'ops::Index') throw unsupported(ref);
  ref = { ...ref, bindings: new Map() };
  frame.at(node);
  return callTrait(
    frame,
    ref,
    compares ??
      stdName(path)
        .replace(/Assign$/, '_assign')
        .toLowerCase(),
    args,
    node,
  );
}

export function refusal({ name, types: [self = UNIT] }: BuiltInGoal): Stop {
  return unknown(`\`${name}\` on \`${typeText(self)}\` is not supported`);
}
