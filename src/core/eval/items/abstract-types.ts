import { query } from '../../query';
import { lastSegment, type NodeOf, plainName, type Segment, type TypeNode } from '../../syntax/ast';
import type { Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { Decl, type Scope } from '../names/scope';
import { traitDeclaredBy } from '../names/std-items';
import { type Trait, traitName } from '../names/traits';
import {
  argOf,
  type Con,
  con,
  fresh,
  hasVariables,
  isA,
  isAbstract,
  nameOf,
  prune,
  type Type,
  UNIT,
} from '../types/type';
import { typeText } from '../types/type-text';
import { associatedType, FN, genericOwners, lowerTrait, stdRef, substitutionOf, type TraitRef } from './bounds';
import { type Lowering, lowerType, type Substitution, unseenType } from './lower-type';
import { solveNow } from './solve';

/** What is known of a type that stands for others. The type's arguments carry all that this depends on. */
export interface Abstract {
  readonly bounds: (self: Con, viewer: Scope) => readonly TraitRef[];
  /** Of `T::Item`: the trait that tells it, once `T` is known. */
  readonly projection?: (self: Con) => TraitRef;
}

function abstractType(name: string, abstract: Abstract, args: readonly Type[] = []): Con {
  return { ...con(name, ...args), abstract };
}

const PARAMETER: Abstract = { bounds: () => [] };

/** No two parameters in sight share a name. Their bounds are those of the scope. */
export function parameterType(name: string): Con {
  return abstractType(`parameter:${name}`, PARAMETER);
}

export function parameterName({ name }: Con): string | undefined {
  return name.startsWith('parameter:') ? name.slice('parameter:'.length) : undefined;
}

const FUTURE: Abstract = { bounds: (self) => [stdRef('future::Future', self, [], { Output: argOf(self) })] };

export function futureType(output: Type): Con {
  return abstractType('opaque:impl Future', FUTURE, [output]);
}

const projectionOf = query((member: Decl): Abstract => {
  const trait = member.container as Decl;
  const projection = ({ args: [self = UNIT, ...args] }: Con): TraitRef => ({
    trait: traitDeclaredBy(trait),
    self,
    args,
    bindings: new Map(),
  });
  const nodes = member.item.kind === 'aliasItem' ? member.item.traits : [];
  return {
    projection,
    bounds: (self, viewer) =>
      nodes.map((node) =>
        lowerTrait(node, self, member.inner, { generics: substitutionOf(projection(self), trait), viewer }),
      ),
  };
});

/** An associated type that no bound settles. */
export function projectionType({ trait, self, args }: TraitRef, name: string, scope: Scope): Type {
  const member = associatedType(scope, trait, name);
  return member
    ? abstractType(`projection:${name}`, projectionOf(member), [self, ...args])
    : unseenType(`\`${name}\` is an associated type`);
}

export function projected(
  ref: TraitRef,
  { name, generics }: Pick<Segment, 'name' | 'generics'>,
  scope: Scope,
  { require, viewer = scope }: Lowering = {},
): Type {
  const doubt = { reason: `the associated type \`${name}\` is not known` };
  if (generics.length > 0) return unseenType(doubt);
  const bound = ref.bindings.get(name);
  if (bound && (ref.trait === FN || isAbstract(ref.self))) return bound;
  const type = fresh();
  const goal = { ...ref, bindings: new Map([[name, type]]) };
  if (require) require(goal);
  else if (hasVariables(ref.self, ...ref.args) || !solveNow(goal, viewer) || hasVariables(type))
    return unseenType(doubt);
  return type;
}

/** The name that an `impl Trait` argument has as a parameter. */
function nameOfArgument({ start }: Span): string {
  return `impl Trait@${start}`;
}

/** `impl Iterator<Item = T>` is one of the evaluator's own types, so that it can be run. */
function plainItem({ traits: [only, more] }: NodeOf<'implType'>): TypeNode | undefined {
  const isIterator = only && !more && plainName(only) === 'Iterator';
  return isIterator && only.kind === 'path' ? lastSegment(only).bindings?.[0]?.type : undefined;
}

export const implArguments = query(({ item }: Decl): Map<string, NodeOf<'implType'>> => {
  const written =
    item.kind === 'fnItem'
      ? item.params.flatMap(({ type }) => (type ? findAll(type, (node) => node.kind === 'implType') : []))
      : [];
  return new Map(written.filter((node) => !plainItem(node)).map((node) => [nameOfArgument(node), node]));
});

/** The names of all the parameters that an item's code can see. */
export function parametersOf(decl: Decl): string[] {
  const owners = [...(decl.container ? [decl.container] : []), decl];
  const own = owners.flatMap((owner) => [
    ...(owner.entry.kind === 'trait' ? ['Self'] : []),
    ...owner.generics.map(({ name }) => name),
  ]);
  return [...own, ...implArguments(decl).keys()];
}

const opaqueOf = query((owner: Decl) =>
  query(({ traits }: NodeOf<'implType'>): Abstract => ({
    bounds(self, viewer) {
      const generics = new Map(self.args.map((arg, index) => [parametersOf(owner)[index] ?? '', arg]));
      return traits.map((node) => lowerTrait(node, self, owner.inner, { generics, viewer }));
    },
  })),
);

export function implType(node: NodeOf<'implType'>, scope: Scope, lowering: Lowering): Type {
  const item = plainItem(node);
  if (item) return con('impl:Iterator', lowerType(item, scope, lowering));
  const [owner] = genericOwners(scope);
  if (owner?.entry.kind !== 'fn') return unseenType('this `impl Trait` is not supported');
  const name = nameOfArgument(node);
  if (implArguments(owner).has(name))
    return lowering.generics?.get(name) ?? abstractType(`parameter:${name}`, opaqueOf(owner)(node));
  if (lowering.isDefining) {
    const hidden = fresh();
    for (const trait of node.traits) lowering.require?.(lowerTrait(trait, hidden, scope, lowering));
    return hidden;
  }
  const own = (parameter: string): Type => {
    const argument = implArguments(owner).get(parameter);
    return argument
      ? implType(argument, scope, lowering)
      : (lowering.generics?.get(parameter) ?? parameterType(parameter));
  };
  return abstractType('opaque:impl Trait', opaqueOf(owner)(node), parametersOf(owner).map(own));
}

const dynOf = query(
  (trait: Trait, argumentCount: number, names: readonly string[]): Abstract => ({
    bounds: (self) => [
      {
        trait,
        self,
        args: self.args.slice(0, argumentCount),
        bindings: new Map(names.map((name, index) => [name, argOf(self, argumentCount + index)])),
      },
    ],
  }),
  { keys: (trait, argumentCount, names) => ['std' in trait ? trait.std : trait, `${argumentCount} ${names.join()}`] },
);

export function isDyn(type: Type): boolean {
  return nameOf(type).startsWith('dyn:');
}

export function hasNoSize(type: Type): boolean {
  return isDyn(type) || isA(type, 'unsized') || isA(type, 'opaqueSlice');
}

/** Two objects of one trait with the same arguments are one type here, whatever `Send` or `Sync` they add. */
export function dynType({ traits }: NodeOf<'dynType'>, scope: Scope, lowering: Lowering): Type {
  const refs = traits.map((node) => lowerTrait(node, UNIT, scope, lowering));
  const principal = refs.find(({ trait }) => !('std' in trait && isA(trait.std, 'auto'))) ?? refs[0];
  if (!principal || 'unseen' in principal.trait)
    return unseenType({ reason: 'the trait of this object is not known', code: 'foreign' });
  const { trait, args, bindings } = principal;
  const names = [...bindings.keys()].sort();
  return abstractType(`dyn:dyn ${traitName(trait)}`, dynOf(trait, args.length, names), [
    ...args,
    ...names.map((name) => bindings.get(name) as Type),
  ]);
}

/** A type with its parameters filled in. */
export function substituted(type: Type, generics: Substitution, scope: Scope): Type {
  const known = prune(type);
  if (known.kind === 'var' || (known.args.length === 0 && !known.abstract)) return known;
  const name = parameterName(known);
  if (name !== undefined) return generics.get(name) ?? known;
  const filled = { ...known, args: known.args.map((arg) => substituted(arg, generics, scope)) };
  const ref = (known.abstract as Abstract | undefined)?.projection?.(filled);
  return ref && !isAbstract(ref.self) ? projected(ref, { name: typeText(known), generics: [] }, scope) : filled;
}
