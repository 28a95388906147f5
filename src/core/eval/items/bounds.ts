import { nested, query, Variable } from '../../query';
import { lastSegment, plainName, type TypeNode } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { resolveName } from '../names/resolve';
import type { Resolved } from '../names/resolved';
import type { Decl, Scope } from '../names/scope';
import { declaredIn } from '../names/collector';
import { traitDecl, traitDeclaredBy } from '../names/std-items';
import { stdSource } from '../names/std-paths';
import { isSameTrait, type Trait, traitAt } from '../names/traits';
import { con, isAbstract, nameOf, prune, type Type, UNIT } from '../types/type';
import { type Abstract, parameterType } from './abstract-types';
import { couldBe } from './impls';
import { deeper, lowerArguments, type Lowering, lowerType, type Substitution, withDefaults } from './lower-type';

/** `self: Trait<args, Name = type>`. `Fn(A) -> B` has its parameters as `args`, and an `Output`. */
export interface TraitRef {
  readonly trait: Trait;
  readonly self: Type;
  readonly args: readonly Type[];
  readonly bindings: Substitution;
}

export const FN: Trait = { std: 'ops::Fn' };

export function stdRef(
  std: string,
  self: Type,
  args: readonly Type[] = [],
  bindings: Record<string, Type> = {},
): TraitRef {
  return { trait: { std }, self, args, bindings: new Map(Object.entries(bindings)) };
}

export function typesOf({ self, args, bindings }: TraitRef): Type[] {
  return [self, ...args, ...bindings.values()];
}

/** What a trait's own code means by `Self` and by its parameters. */
export function substitutionOf({ self, args }: TraitRef, decl: Decl): Map<string, Type> {
  return withDefaults(decl, args, {}, new Map([['Self', self]]));
}

export function lowerTrait(node: TypeNode, self: Type, scope: Scope, lowering: Lowering = {}): TraitRef {
  const lower = (part: TypeNode): Type => lowerType(part, scope, lowering);
  if (node.kind === 'functionType')
    return {
      trait: FN,
      self,
      args: node.params.map(lower),
      bindings: new Map([['Output', node.returns ? lower(node.returns) : UNIT]]),
    };
  const trait = traitAt(scope, node);
  const segment = node.kind === 'path' ? lastSegment(node) : undefined;
  // The page of a trait with no arguments need not be read for it.
  const decl =
    'std' in trait && !/^pub trait \w+</.test(stdSource(trait.std) ?? '') ? undefined : traitDecl(scope, trait);
  const given = lowerArguments(segment, scope, decl, lowering);
  const args = decl ? [...withDefaults(decl, given, lowering, new Map([['Self', self]])).values()].slice(1) : given;
  return { trait, self, args, bindings: new Map(segment?.bindings?.map(({ name, type }) => [name, lower(type)])) };
}

/** All that an item asks of its parameters. */
export function requirementsOf(decl: Decl, lowering: Lowering): TraitRef[] {
  return decl.bounds.flatMap(({ subject, traits }) => {
    const self = lowerType(subject, decl.inner, lowering);
    return traits.map((node) => lowerTrait(node, self, decl.inner, lowering));
  });
}

function superNodes(trait: Decl | undefined): TypeNode[] {
  return trait?.bounds.flatMap(({ subject, traits }) => (plainName(subject) === 'Self' ? traits : [])) ?? [];
}

const MOST_SUPERTRAITS = 200;

/** The traits whose supertraits are being lowered. */
const ELABORATING = new Variable<readonly Decl[]>();

/** Whether it has an associated type in it, such as `Self::Scalar`, which takes the bounds of `Self` to lower. */
const namesProjection = query(
  (node: TypeNode): boolean =>
    findAll(
      node,
      (part) =>
        part.kind === 'path' && (!!part.base || (part.segments.length > 1 && part.segments[0]?.name === 'Self')),
    ).length > 0,
);

/** Some bounds and all that they imply. A binding may be for any of those, so each keeps it. */
export function withSupertraits(refs: readonly TraitRef[], scope: Scope): TraitRef[] {
  const all = [...refs];
  const open = ELABORATING.get() ?? [];
  for (const ref of all) {
    const decl = ref.trait === FN ? undefined : traitDecl(scope, ref.trait);
    if (!decl || all.length >= MOST_SUPERTRAITS) continue;
    for (const node of superNodes(decl)) {
      // To find such a type, the supertraits that name none are enough.
      if (open.includes(decl) && namesProjection(node)) continue;
      const implied = ELABORATING.with([...open, decl], () =>
        lowerTrait(node, ref.self, decl.inner, { generics: substitutionOf(ref, decl), viewer: scope }),
      );
      const isKnown =
        implied.args.length + implied.bindings.size + ref.bindings.size === 0 &&
        all.some((each) => isSameTrait(each.trait, implied.trait) === true);
      if (!isKnown) all.push({ ...implied, bindings: new Map([...ref.bindings, ...implied.bindings]) });
    }
  }
  return all;
}

export function associatedType(viewer: Scope, trait: Trait, name: string): Decl | undefined {
  const decl = traitDecl(viewer, trait);
  return decl && declaredIn(decl.inner, name).find(({ entry }) => entry.kind === 'type');
}

/** Whether a trait or one of its supertraits has an associated type. Nothing is lowered to find out. */
function leadsToType(viewer: Scope, trait: Trait, name: string, met = new Set<Decl>()): boolean {
  const decl = traitDecl(viewer, trait);
  if (!decl || met.has(decl)) return false;
  met.add(decl);
  return (
    associatedType(viewer, trait, name) !== undefined ||
    superNodes(decl).some((node) => nested(() => leadsToType(viewer, traitAt(decl.inner, node), name, met)))
  );
}

/** Of a trait and its supertraits, the one that declares an associated type. */
export function declarerOf(ref: TraitRef, name: string, scope: Scope): TraitRef | undefined {
  const declares = ({ trait }: TraitRef): boolean => associatedType(scope, trait, name) !== undefined;
  return declares(ref) ? ref : withSupertraits([ref], scope).find(declares);
}

/** The items around a scope whose parameters are in sight, innermost first. */
export function genericOwners(scope: Scope): Decl[] {
  const [inner] = scope.owners().filter(({ entry }) => entry.kind !== 'macro');
  return inner ? [inner, ...(inner.container ? [inner.container] : [])] : [];
}

/** The trait that a trait or impl gives its `Self`. */
export function ownTrait(owner: Decl, self: Type, lowering: Lowering): TraitRef | undefined {
  const { item, entry, generics, inner } = owner;
  if (item.kind !== 'implItem') return undefined;
  if (entry.kind === 'impl') return item.trait && lowerTrait(item.trait, self, inner, lowering);
  const args = generics.map(({ name }) => lowering.generics?.get(name) ?? parameterType(name));
  return { trait: traitDeclaredBy(owner), self, args, bindings: new Map() };
}

/** The bound that gives a meaning to the `Item` of `T::Item` or `Self::Item`. */
export function traitWithType(
  target: Resolved,
  self: Type,
  name: string,
  scope: Scope,
  lowering: Lowering,
): TraitRef | undefined {
  const written = target.kind === 'generic' ? target.name : 'Self';
  for (const owner of genericOwners(scope)) {
    const inner = deeper(owner, lowering);
    // Its arguments may name this very type.
    if ((inner.expanding?.filter((each) => each === owner).length ?? 0) > 2) return undefined;
    const node = owner.bounds
      .flatMap(({ subject, traits }) => (plainName(subject) === written ? traits : []))
      .find((each) =>
        each.kind === 'functionType' ? name === 'Output' : leadsToType(scope, traitAt(owner.inner, each), name),
      );
    const isOwn = target.kind === 'self' && target.decl === owner && (!node || owner.entry.kind === 'trait');
    const ref = isOwn ? ownTrait(owner, self, inner) : node && lowerTrait(node, self, owner.inner, inner);
    const found = ref && (ref.trait === FN ? ref : declarerOf(ref, name, scope));
    if (found) return found;
  }
  return undefined;
}

/** One written bound and what it implies. While it is being lowered, it says nothing. */
const assumed = query(
  (owner: Decl, subject: TypeNode, node: TypeNode): readonly TraitRef[] =>
    withSupertraits([lowerTrait(node, lowerType(subject, owner.inner), owner.inner)], owner.inner),
  { keys: (owner, _, node) => [owner, node], cycle: () => [] },
);

/** What the code in a scope may take for granted of a type. */
export function boundsOn(type: Type, scope: Scope): TraitRef[] {
  const self = prune(type);
  if (self.kind === 'var') return [];
  const own = (self.abstract as Abstract | undefined)?.bounds(self, scope) ?? [];
  const owners = genericOwners(scope);
  const trait = self.name === 'parameter:Self' ? owners.find(({ entry }) => entry.kind === 'trait') : undefined;
  const ofSelf = trait && ownTrait(trait, self, {});
  const written = owners.flatMap((owner) =>
    owner.bounds.flatMap(({ subject, traits }) => {
      const name = plainName(subject);
      const isOther =
        owners.some(({ generics }) => generics.some((each) => each.name === name)) && self.name !== `parameter:${name}`;
      return isOther
        ? []
        : traits.flatMap((node) => assumed(owner, subject, node)).filter((ref) => couldBe(ref.self, self) === true);
    }),
  );
  return [...withSupertraits([...own, ...(ofSelf ? [ofSelf] : [])], scope), ...written];
}

/** The signature with which a value of a type can be called, as a `fn` type. */
export function signatureFor(type: Type, scope: Scope): Type | undefined {
  if (!isAbstract(type)) return nameOf(type) === 'fn' ? type : undefined;
  const bound = boundsOn(type, scope).find(({ trait }) => trait === FN);
  return bound && con('fn', ...bound.args, bound.bindings.get('Output') ?? UNIT);
}

/** The types, other than parameters and their associated types, that the `where` clauses in sight speak of. */
export function concreteSubjects(scope: Scope): Type[] {
  return genericOwners(scope).flatMap(concreteSubjectsOf);
}

const concreteSubjectsOf = query(
  ({ bounds, inner }: Decl): Type[] => {
    const isOfParameter = (node: TypeNode): boolean =>
      node.kind === 'path' &&
      (node.base !== undefined ||
        ['generic', 'self'].includes(resolveName(inner, node.segments[0]?.name ?? '', 'type', node.start).kind));
    return bounds.flatMap(({ subject }) => (isOfParameter(subject) ? [] : lowerType(subject, inner)));
  },
  { cycle: () => [] },
);
