import { both, either, type Truth } from '../../project/cfg';
import type { SelfParam } from '../../syntax/ast';
import { rewriting } from '../names/attributes';
import { isVisible } from '../names/imports';
import { limitHitBy } from '../names/macros';
import { Decl, declOf, type Scope } from '../names/scope';
import { declaredIn, unreadIn } from '../names/collector';
import { homeOf, stdPathOf, traitDecl } from '../names/std-items';
import { stdMembers } from '../names/std-paths';
import { isInScope, isSameTrait, type Trait, traitOf, traitsAround } from '../names/traits';
import { mentions, reachOf } from '../names/unread';
import type { Doubt } from '../types/problem';
import { isA, isAbstract, isDeclared, isFloat, isInteger, nameOf, peelReferences, type Type } from '../types/type';
import { isDyn } from './abstract-types';
import { boundsOn } from './bounds';
import { Impls } from './impls';
import { isImplemented } from './solve';

/** One thing that a method's or constant's name could mean. */
export interface Candidate {
  readonly truth: Truth;
  /** How it takes `self`. `typed` and `unknown` fit any receiver, though never for sure. */
  readonly receiver?: SelfParam | 'unknown';
  /** An inherent member, or a trait's own declaration of one. Absent if it cannot be told. */
  readonly decl?: Decl;
  /** Set where std supplies it: the path of its trait, or `''` for an inherent one. */
  readonly std?: string;
}

const UNREAD: Candidate = { truth: 'maybe', receiver: 'unknown' };

function receiverOf({ item }: Decl): Candidate['receiver'] {
  if (item.kind === 'opaque') return 'unknown';
  return item.kind === 'fnItem' ? item.receiver : undefined;
}

export function valuesIn(container: Decl, name: string): Decl[] {
  return declaredIn(container.inner, name).filter((decl) => decl.entry.kind === 'fn' || decl.entry.kind === 'const');
}

/** The limit or syntax error that may keep a member or impl of this name out of sight. */
export function obstacleTo(scope: Scope, type: Type, name: string): Doubt | undefined {
  const impls = new Impls(scope, peelReferences(type));
  const containers = [...impls.ownWithMember(name), ...impls.withMember('trait', name)];
  const calls = [...impls.unread(name), ...containers.flatMap(({ inner }) => unreadIn(inner, name))];
  const members = containers.flatMap((container) => valuesIn(container, name));
  return [...members.map(({ fault }) => fault), ...calls.map(limitHitBy)].find(Boolean);
}

/** What only some builds have may well be written again, for the others, in a file that is out of sight. */
function isSoleSource(impls: Impls, decl: Decl): boolean {
  return decl.exists(impls.scope.assumptions) === true || !impls.isPartial;
}

function stdTypeName(type: Type): string {
  if (isInteger(type)) return nameOf(type) && (isA(type, 'signed') ? 'i8' : 'u8');
  return isFloat(type) ? nameOf(type) && 'f64' : nameOf(type);
}

/** With `readsStd`, one of Rust's own types has the members of std's signatures, and not just their names. */
export function inherentCandidates(impls: Impls, name: string, readsStd = false): Candidate[] {
  const { type, scope } = impls;
  const owner = declOf(type);
  if (isAbstract(type)) return ofBounds(impls, name);
  const home = readsStd && !owner && homeOf(scope, type);
  if (home) return writtenInherent(new Impls(home, type), name);
  if (!owner)
    return stdMembers('types', name).flatMap(({ owner: of, receiver }) =>
      of === stdTypeName(type) ? { truth: true, receiver, std: '' } : [],
    );
  const near = writtenInherent(impls, name);
  // A second one would be an error, so the rest of the crate need not be read.
  if (near.some(({ truth }) => truth === true)) return near;
  const { far } = impls;
  const written = writtenInherent(far, name);
  const isHidden =
    written.length === 0 &&
    far.unread(name).some((code) => mentions(code, owner.entry.name) && reachOf(code).bare.has(name));
  return isHidden ? [UNREAD] : written;
}

/** The members of a type's bounds come first, whether or not their traits are in scope. */
function ofBounds(impls: Impls, name: string): Candidate[] {
  const { type, scope } = impls;
  const traits = new Set(boundsOn(type, scope).flatMap(({ trait }) => traitDecl(scope, trait) ?? []));
  const members = [...traits]
    .flatMap((trait) => valuesIn(trait, name))
    .filter((decl) => decl.isPresent(scope.assumptions));
  const own = members.map((decl): Candidate => ({ truth: true, receiver: receiverOf(decl), decl }));
  return isDyn(type) ? [...own, ...writtenInherent(impls.far, name)] : own;
}

function writtenInherent(impls: Impls, name: string): Candidate[] {
  const { scope } = impls;
  return impls.ownWithMember(name).flatMap((impl): Candidate[] => {
    const applies = impls.applies(
      impl,
      () => impl.item.kind === 'opaque' || (impl.item.kind === 'implItem' && !impl.item.trait),
    );
    const members = applies ? valuesIn(impl, name) : [];
    const own = members.map((decl) => ({
      truth: both(applies, decl.isPresent(scope.assumptions), isVisible(decl, scope)),
      receiver: receiverOf(decl),
      decl: isSoleSource(impls, decl) ? decl : undefined,
    }));
    return applies && members.length === 0 && unreadIn(impl.inner, name).length > 0 ? [UNREAD] : own;
  });
}

/** An impl's own member, or the trait's default where the impl is sure to have none. */
export function provided(viewer: Scope, impl: Decl, name: string, fallback: Decl | undefined): Decl | undefined {
  const { assumptions } = viewer;
  const members = valuesIn(impl, name).filter(
    (decl) => decl.isPresent(assumptions) && decl.isPresent(impl.assumptions),
  );
  const certain = members.find(
    (decl) => either(decl.isPresent(assumptions), decl.isPresent(impl.assumptions)) === true,
  );
  const item = fallback?.item;
  const hasDefault =
    !item || (item.kind === 'fnItem' ? item.body : item.kind !== 'constItem' || item.value) !== undefined;
  if (certain || unreadIn(impl.inner, name).length > 0) return certain;
  if (members.length === 0) return rewriting(impl, viewer) ? undefined : fallback;
  return members.length === 1 && !hasDefault ? members[0] : undefined;
}

function ofTrait(impls: Impls, trait: Trait, name: string): Candidate[] {
  const { scope, type } = impls;
  const decl = traitDecl(scope, trait);
  const truth = isImplemented({ trait, self: type, args: [], bindings: new Map() }, scope);
  const members = truth && decl ? valuesIn(decl, name).filter((member) => member.isPresent(scope.assumptions)) : [];
  if (truth && members.length === 0 && (!decl || unreadIn(decl.inner, name).length > 0)) return [UNREAD];
  return members.map((member) => ({
    truth: both(truth, member.isPresent(scope.assumptions)),
    receiver: receiverOf(member),
    decl: member,
  }));
}

/** Of a trait that cannot be seen, only the members that an impl writes out are known. */
function ofUnseenTraits(impls: Impls, name: string, only: Trait | undefined): Candidate[] {
  return impls.ownWithMember(name).flatMap((impl) => {
    const applies = impls.applies(impl, () => {
      const trait = traitOf(impl);
      return trait !== undefined && 'unseen' in trait && (!only || isSameTrait(trait, only));
    });
    return (applies ? valuesIn(impl, name) : []).map((decl): Candidate => ({
      truth: both('maybe', decl.isPresent(impls.scope.assumptions)),
      receiver: receiverOf(decl),
      // Where the impl leaves it out, the trait may have a default.
      decl:
        impl.item.kind === 'implItem' && decl.isPresent(impl.assumptions) === true && isSoleSource(impls, decl)
          ? decl
          : undefined,
    }));
  });
}

/** The declared traits that have a member of this name and may be in scope. */
function traitsWith(impls: Impls, name: string, only?: Trait): Decl[] {
  const traits = only ? [only] : new Set([...traitsAround(impls.scope), ...impls.withMember('trait', name)]);
  return [...traits]
    .filter((trait) => trait instanceof Decl)
    .filter((trait) => !stdPathOf(trait))
    .filter((trait) => valuesIn(trait, name).length > 0 || unreadIn(trait.inner, name).length > 0);
}

/** Whether any impl, trait or unread code in sight could give one of std's types a member of this name. */
export function mayDeclare(impls: Impls, name: string): boolean {
  return (
    traitsWith(impls, name).length > 0 || impls.withMember('impl', name).length > 0 || impls.unread(name).length > 0
  );
}

/** The members of the traits in scope that the type implements, or those of the one trait that a path names. */
export function traitCandidates(impls: Impls, name: string, only?: Trait, readsStd = false): Candidate[] {
  if (only && 'unseen' in only && only.mayBeAny) return [UNREAD];
  const isListed = readsStd || isDeclared(peelReferences(impls.type));
  const from = (trait: Trait, candidates: () => Candidate[]): Candidate[] => {
    const counts = only ? isSameTrait(trait, only) === true : isInScope(trait, impls.scope);
    return counts ? candidates().map((each) => ({ ...each, truth: both(counts, each.truth) })) : [];
  };
  const declaresTrait = (code: Decl): boolean => mentions(code, 'trait') && reachOf(code).bare.has(name);
  return [
    ...traitsWith(impls, name, only).flatMap((trait) => from(trait, () => ofTrait(impls, trait, name))),
    ...stdMembers('traits', name).flatMap((member) =>
      from({ std: member.owner }, () =>
        isListed
          ? ofTrait(impls, { std: member.owner }, name)
          : [{ truth: 'maybe', receiver: member.receiver, std: member.owner }],
      ),
    ),
    ...ofUnseenTraits(impls, name, only),
    ...(!only && impls.unread(name).some(declaresTrait) ? [UNREAD] : []),
  ];
}
