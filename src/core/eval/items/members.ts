import { both, either, type Truth } from '../../project/cfg';
import { lastSegment, type SelfParam } from '../../syntax/ast';
import { rewriting } from '../names/attributes';
import { isVisible } from '../names/imports';
import { Decl, declOf } from '../names/scope';
import { declaredIn, unreadIn } from '../names/splices';
import { requiredMember, type StdMember, stdMembers, stdName } from '../names/std-paths';
import { isInScope, isSameTrait, type Trait, traitOf, traitsAround } from '../names/traits';
import { mentions, reachOf } from '../names/unread';
import {
  argOf,
  argsOf,
  isFloat,
  isInteger,
  isReference,
  nameOf,
  partsOf,
  peelReferences,
  type Type,
} from '../types/type';
import { derives, Impls } from './impls';

/** One thing that a method's or constant's name could mean. */
export interface Candidate {
  readonly truth: Truth;
  /** How it takes `self`. `typed` and `unknown` fit any receiver, though never for sure. */
  readonly receiver?: SelfParam | 'unknown';
  /** Absent if it cannot be told which declaration, or there is none to evaluate. */
  readonly decl?: Decl;
  /** Set where std supplies it: the path of its trait, or `''` for an inherent one. */
  readonly std?: string;
}

const UNREAD: Candidate = { truth: 'maybe', receiver: 'unknown' };

function receiverOf({ item }: Decl): Candidate['receiver'] {
  if (item.kind === 'opaque') return 'unknown';
  return item.kind === 'fnItem' ? item.receiver : undefined;
}

function valuesIn(container: Decl, name: string): Decl[] {
  return declaredIn(container.inner, name).filter((decl) => decl.entry.kind === 'fn' || decl.entry.kind === 'const');
}

/** What only some builds have may well be written again, for the others, in a file that is out of sight. */
function isSoleSource(impls: Impls, decl: Decl): boolean {
  return decl.exists(impls.scope.assumptions) === true || !impls.isPartial;
}

function stdTypeName(type: Type): string {
  if (isInteger(type)) return nameOf(type) && (nameOf(type).startsWith('i') ? 'i8' : 'u8');
  return isFloat(type) ? nameOf(type) && 'f64' : nameOf(type);
}

export function inherentCandidates(impls: Impls, name: string): Candidate[] {
  const { type } = impls;
  const owner = declOf(type);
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
    written.length === 0 && far.unread.some((code) => mentions(code, owner.entry.name) && reachOf(code).bare.has(name));
  return isHidden ? [UNREAD] : written;
}

function writtenInherent(impls: Impls, name: string): Candidate[] {
  const { scope } = impls;
  return impls.withMember('impl', name).flatMap((impl): Candidate[] => {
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
    return applies && members.length === 0 && unreadIn(impl.inner).length > 0 ? [UNREAD] : own;
  });
}

/** An impl's own member, or the trait's default where the impl is sure to have none. */
function provided(impls: Impls, impl: Decl, name: string, fallback: Decl | undefined): Decl | undefined {
  const { assumptions } = impls.scope;
  const members = valuesIn(impl, name).filter(
    (decl) => decl.isPresent(assumptions) && decl.isPresent(impl.assumptions),
  );
  const certain = members.find(
    (decl) => either(decl.isPresent(assumptions), decl.isPresent(impl.assumptions)) === true,
  );
  const item = fallback?.item;
  const hasDefault =
    !item || (item.kind === 'fnItem' ? item.body : item.kind !== 'constItem' || item.value) !== undefined;
  if (certain || unreadIn(impl.inner).length > 0) return certain;
  if (members.length === 0) return rewriting(impl, impls.scope) ? undefined : fallback;
  return members.length === 1 && !hasDefault ? members[0] : undefined;
}

function takesArguments(trait: Trait, found: readonly { impl: Decl }[]): boolean {
  const hasArguments = ({ item }: Decl): boolean =>
    item.kind !== 'implItem' || item.trait?.kind !== 'path' || lastSegment(item.trait).generics.length > 0;
  return (trait instanceof Decl && trait.generics.length > 0) || found.some(({ impl }) => hasArguments(impl));
}

/** Reads whole crates only if the files at hand do not settle which impl of a trait the type has. */
function reaching(near: Impls, trait: Trait, required: string | undefined, isSupplied = false): Impls {
  const impls = near.about(trait);
  const found = impls.ofTrait(trait, required);
  return (isSupplied || found.some(({ truth }) => truth === true)) && !takesArguments(trait, found) ? impls : impls.far;
}

/** The one impl to use. A trait with parameters can have several for a type, and only its arguments tell which. */
function chosenImpl(
  impls: Impls,
  trait: Trait,
  found: readonly { impl: Decl; truth: Truth }[],
  isHidden: boolean,
): Decl | undefined {
  const certain = takesArguments(trait, found) ? undefined : found.find(({ truth }) => truth === true);
  const [only, another] = found;
  // An unsuffixed number's type would be decided by which impls there are.
  const isOpenEnded = !declOf(peelReferences(impls.type)) && partsOf(impls.type).some((part) => part.kind === 'var');
  return (
    certain?.impl ??
    (only && !another && !isHidden && !isOpenEnded && isSoleSource(impls, only.impl) ? only.impl : undefined)
  );
}

function ofUserTrait(near: Impls, trait: Decl, name: string): Candidate[] {
  const impls = reaching(near, trait, undefined);
  const found = impls.ofTrait(trait);
  const isHidden = impls.mayBeHidden(trait);
  const truth = either(...found.map((each) => each.truth), isHidden && 'maybe');
  const members = truth ? valuesIn(trait, name).filter((decl) => decl.isPresent(impls.scope.assumptions)) : [];
  const impl = chosenImpl(impls, trait, found, isHidden);
  if (truth && members.length === 0 && unreadIn(trait.inner).length > 0) return [UNREAD];
  return members.map((member) => ({
    truth: both(truth, member.isPresent(impls.scope.assumptions)),
    receiver: receiverOf(member),
    decl: impl && provided(impls, impl, name, member),
  }));
}

/** The traits that std implements for every type, and those that it implements for every type that has another. */
const BLANKETS: ReadonlyMap<string, string> = new Map([
  ...[
    'convert::Into',
    'convert::TryInto',
    'convert::From',
    'convert::TryFrom',
    'borrow::Borrow',
    'borrow::BorrowMut',
    'any::Any',
  ].map((path) => [path, ''] as const),
  ['borrow::ToOwned', 'clone::Clone'],
  ['string::ToString', 'fmt::Display'],
  ['iter::IntoIterator', 'iter::Iterator'],
  ['future::IntoFuture', 'future::Future'],
]);

/** Whether std gives a user's type, or a reference to one, a trait without an impl being written. */
function suppliedByStd(impls: Impls, path: string): Truth {
  const { scope, type } = impls;
  const has = (subject: Type, trait: string): Truth => {
    const inner = new Impls(scope, subject);
    const supplied = suppliedByStd(inner, trait);
    return supplied === true || either(supplied, inner.far.hasOwn(trait));
  };
  const needed = BLANKETS.get(path);
  if (needed !== undefined) return needed === '' || has(type, needed);
  if (isReference(type)) return path === 'clone::Clone' ? nameOf(type) === '&' : both(has(argOf(type), path), 'maybe');
  return both(derives(declOf(type), stdName(path)), argsOf(type).length === 0 || 'maybe');
}

function ofStdTrait(near: Impls, { owner: path, receiver }: StdMember, name: string): Candidate[] {
  if (!declOf(peelReferences(near.type))) return [{ truth: 'maybe', receiver, std: path }];
  const trait = { std: path };
  const supplied = suppliedByStd(near, path);
  const impls = reaching(near, trait, requiredMember(path), supplied === true && !BLANKETS.has(path));
  const found = impls.ofTrait(trait, requiredMember(path));
  const isHidden = supplied !== true && impls.mayBeHidden(trait);
  const truth = either(...found.map((each) => each.truth), supplied, isHidden && 'maybe');
  if (found.length === 0) return [{ truth, receiver, std: supplied && !isHidden ? path : undefined }];
  // `From<T> for T` only ever takes the type itself, which no written impl can.
  const isConversion = path === 'convert::From' || path === 'convert::TryFrom';
  // Each `From` brings a `TryFrom` with it.
  const hasRival =
    path === 'convert::TryFrom' &&
    reaching(near, { std: 'convert::From' }, 'from').ofTrait({ std: 'convert::From' }, 'from').length > 0;
  const impl =
    hasRival || (supplied && !isConversion) ? undefined : chosenImpl(impls, trait, found, impls.mayBeHidden(trait));
  return [{ truth, receiver, decl: impl && provided(impls, impl, name, undefined) }];
}

/** Of a trait that cannot be seen, only the members that an impl writes out are known. */
function ofUnseenTraits(impls: Impls, name: string, only: Trait | undefined): Candidate[] {
  return impls.withMember('impl', name).flatMap((impl) => {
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
    .filter((trait) => valuesIn(trait, name).length > 0 || unreadIn(trait.inner).length > 0);
}

/** Whether any impl, trait or unread code in sight could give one of std's types a member of this name. */
export function mayDeclare(impls: Impls, name: string): boolean {
  return traitsWith(impls, name).length > 0 || impls.withMember('impl', name).length > 0 || impls.unread.length > 0;
}

/** The members of the traits in scope that the type implements, or those of the one trait that a path names. */
export function traitCandidates(impls: Impls, name: string, only?: Trait): Candidate[] {
  if (only && 'unseen' in only && only.mayBeAny) return [UNREAD];
  const from = (trait: Trait, candidates: () => Candidate[]): Candidate[] => {
    const counts = only ? isSameTrait(trait, only) === true : isInScope(trait, impls.scope);
    return counts ? candidates().map((each) => ({ ...each, truth: both(counts, each.truth) })) : [];
  };
  const declaresTrait = (code: Decl): boolean => mentions(code, 'trait') && reachOf(code).bare.has(name);
  return [
    ...traitsWith(impls, name, only).flatMap((trait) => from(trait, () => ofUserTrait(impls, trait, name))),
    ...stdMembers('traits', name).flatMap((member) =>
      from({ std: member.owner }, () => ofStdTrait(impls, member, name)),
    ),
    ...ofUnseenTraits(impls, name, only),
    ...(!only && impls.unread.some(declaresTrait) ? [UNREAD] : []),
  ];
}
