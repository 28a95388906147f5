import { either, type Truth } from '../../project/cfg';
import { Impls } from '../items/impls';
import { type Candidate, inherentCandidates, mayDeclare, traitCandidates } from '../items/members';
import { type Row, signatureOf } from '../machine/row';
import { methodRows } from '../methods/table';
import { declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { isInScope, type Trait } from '../names/traits';
import { isA, isDeclared, isNumeric, isReference, peelReferences, prune, type Type } from '../types/type';

/** A candidate for one `Self`, which may be a row of the tables. */
export interface Choice extends Candidate {
  readonly self: Type;
  readonly row?: Row;
}

/** Rust's own types whose inherent members are all in the index of std, or that have none. */
function isIndexed(type: Type): boolean {
  return isNumeric(type) || isReference(type) || isA(type, 'builtInData') || isA(type, 'text');
}

function rowChoice(row: Row, self: Type): Choice {
  return { truth: true, receiver: signatureOf(row).receiver, row, self };
}

/** `Option::flatten` is only there for some `Option`s, and `from_iter` only with its trait. Otherwise a user's member of that name is meant. */
export function isContested(row: Row, scope: Scope, self: Type, name: string): boolean {
  const isPartial =
    name === 'from_iter' || signatureOf(row).bounds.some((bound) => bound.name === '=' || bound.name === 'Reference');
  return isPartial && new Impls(scope, self).withMember('trait', name).length > 0;
}

/** The tables run an iterator's adapters, for any type that has a `next`. */
function choiceOf(candidate: Candidate, self: Type, name: string): Choice {
  const isAdapter =
    name !== 'next' && candidate.decl?.container?.entry.kind === 'trait' && isA(stdPathOf(candidate.decl), 'iterator');
  return {
    ...candidate,
    self,
    row: isAdapter ? methodRows(name).find(({ owner }) => owner.trait === 'iter::Iterator') : undefined,
  };
}

export function inherentChoices(scope: Scope, self: Type, name: string, readsStd: boolean): Choice[] {
  const rows = methodRows(name).filter((row) => !row.owner.trait && row.owner.accepts(self));
  if (rows.length > 0)
    return rows.map((row) => ({ ...rowChoice(row, self), truth: !isContested(row, scope, self, name) || 'maybe' }));
  if (!isDeclared(self) && !isIndexed(self) && !readsStd) return [{ truth: true, receiver: 'unknown', std: '', self }];
  return inherentCandidates(new Impls(scope, self), name, readsStd).map((candidate) => choiceOf(candidate, self, name));
}

/** What the traits in scope, or the one that a path names, give a type under a name. */
export function traitChoices(scope: Scope, self: Type, name: string, readsStd: boolean, only?: Trait): Choice[] {
  const impls = new Impls(scope, self);
  const isUsers = isDeclared(peelReferences(self));
  const rows =
    only || isUsers || readsStd
      ? []
      : methodRows(name).filter(
          ({ owner }) => owner.trait && owner.accepts(self) && isInScope({ std: owner.trait }, scope),
        );
  const candidates =
    isUsers || only || readsStd || mayDeclare(impls, name) ? traitCandidates(impls, name, only, readsStd) : [];
  // An inherent method in a file that cannot be seen would come before a std trait's.
  const mayBeHidden = ({ decl }: Candidate): boolean =>
    isUsers &&
    name !== 'clone' &&
    stdPathOf(decl) !== undefined &&
    !stdPathOf(declOf(peelReferences(self))) &&
    impls.isPartial &&
    impls.withMember('impl', name).length === 0;
  return [
    ...rows.map((row) => rowChoice(row, self)),
    ...candidates.map((each) => choiceOf(mayBeHidden(each) ? { ...each, decl: undefined } : each, self, name)),
  ];
}

/** What a path's last name may mean on a type: first its inherent members, then those of traits. */
export function* memberTiers(
  scope: Scope,
  self: Type,
  name: string,
  only?: Trait,
  readsStd = false,
): Generator<Choice[]> {
  if (!only) yield inherentChoices(scope, self, name, readsStd);
  yield traitChoices(scope, self, name, readsStd, only);
}

/**
 * The first choice that applies. One that only may apply is taken if nothing else could be meant, since the
 * code does not compile without it. `false`: something is meant, but what cannot be told.
 */
export function choose<Chosen extends Choice>(tiers: Iterable<readonly Chosen[]>): Chosen | false | undefined {
  let possible: Chosen | undefined;
  // Std has many members with no row. A row further on does the same as they do, and a user's member does not.
  let rival: Truth = false;
  let traitRow: Chosen | undefined;
  for (const tier of tiers) {
    // Behind a reference, the same member of the same type is met once more.
    const isMetAgain = ({ decl, self }: Chosen): boolean =>
      decl !== undefined && decl === possible?.decl && prune(self) === prune(possible.self);
    const live = tier.filter((choice) => choice.truth !== false && !isMetAgain(choice));
    const own = live.filter(({ std, row }) => std === undefined && (row !== undefined || rival !== true));
    const certain = own.filter(({ truth }) => truth === true);
    const [first, ...others] = certain.length > 0 ? certain : own;
    // The same member of a trait may come both from a bound and from the scope.
    const second = others.find((other) => !other.decl || other.decl !== first?.decl);
    if (traitRow && own.some(({ row }) => !row)) return false;
    if (first && !traitRow) {
      if (possible || (second && !(first.row && second.row)) || (rival && !first.row)) return false;
      // Whether std's type has the trait is only checked later, and without it a user's trait would be meant.
      if (first.row?.owner.trait && !isDeclared(peelReferences(first.self))) traitRow = first;
      else if (first.truth === true) return first;
      else possible = first;
    }
    const rivals = live.filter(({ std }) => std !== undefined);
    if (possible && rivals.length > 0) return false;
    rival = either(rival, ...rivals.map(({ truth }) => truth));
  }
  return traitRow ?? possible;
}

/** Std's signatures are read only for a name that nothing else explains. */
export function chooseAmong<Chosen extends Choice>(
  tiers: (readsStd: boolean) => Iterable<readonly Chosen[]>,
): Chosen | false | undefined {
  return choose(tiers(false)) ?? choose(tiers(true));
}
