import { either, type Truth } from '../../project/cfg';
import { Impls } from '../items/impls';
import { type Candidate, inherentCandidates, mayDeclare, traitCandidates } from '../items/members';
import { type Row, signatureOf } from '../machine/row';
import { methodRows } from '../methods/table';
import { declOf, type Scope } from '../names/scope';
import { isInScope, type Trait } from '../names/traits';
import { isNumeric, isReference, isSequence, nameOf, peelReferences, type Type } from '../types/type';

/** A candidate for one `Self`, which may be a row of the tables. */
export interface Choice extends Candidate {
  readonly self: Type;
  readonly row?: Row;
}

/** Rust's own types whose inherent members are all in the index of std, or that have none. */
function isIndexed(type: Type): boolean {
  return (
    isNumeric(type) ||
    isReference(type) ||
    isSequence(type) ||
    ['bool', 'char', 'str', 'String', 'Option', 'Result', 'tuple'].includes(nameOf(type))
  );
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

export function inherentChoices(scope: Scope, self: Type, name: string): Choice[] {
  const rows = methodRows(name).filter((row) => !row.owner.trait && row.owner.accepts(self));
  if (rows.length > 0)
    return rows.map((row) => ({ ...rowChoice(row, self), truth: !isContested(row, scope, self, name) || 'maybe' }));
  if (!declOf(self) && !isIndexed(self)) return [{ truth: true, receiver: 'unknown', std: '', self }];
  return inherentCandidates(new Impls(scope, self), name).map((candidate) => ({ ...candidate, self }));
}

/** What the traits in scope, or the one that a path names, give a type under a name. */
export function traitChoices(scope: Scope, self: Type, name: string, only?: Trait): Choice[] {
  const impls = new Impls(scope, self);
  const isUsers = declOf(peelReferences(self)) !== undefined;
  const rows = only
    ? []
    : methodRows(name).filter(
        ({ owner }) => owner.trait && owner.accepts(self) && isInScope({ std: owner.trait }, scope),
      );
  const candidates = isUsers || only || mayDeclare(impls, name) ? traitCandidates(impls, name, only) : [];
  if (!isUsers)
    return [...rows.map((row) => rowChoice(row, self)), ...candidates.map((candidate) => ({ ...candidate, self }))];
  // An inherent method in a file that cannot be seen would come before a std trait's.
  const rowFor = ({ std }: Candidate): Row | undefined =>
    std && (name === 'clone' || !impls.isPartial) ? rows[0] : undefined;
  return candidates.map((candidate) => ({ ...candidate, self, row: rowFor(candidate), std: undefined }));
}

/** What a path's last name may mean on a type: first its inherent members, then those of traits. */
export function* memberTiers(scope: Scope, self: Type, name: string, only?: Trait): Generator<Choice[]> {
  if (!only) yield inherentChoices(scope, self, name);
  yield traitChoices(scope, self, name, only);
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
    const live = tier.filter(({ truth }) => truth !== false);
    const own = live.filter(({ std, row }) => std === undefined && (row !== undefined || rival !== true));
    const certain = own.filter(({ truth }) => truth === true);
    const [first, second] = certain.length > 0 ? certain : own;
    if (traitRow && own.some(({ row }) => !row)) return false;
    if (first && !traitRow) {
      if (possible || (second && !(first.row && second.row)) || (rival && !first.row)) return false;
      // Whether std's type has the trait is only checked later, and without it a user's trait would be meant.
      if (first.row?.owner.trait && !declOf(peelReferences(first.self))) traitRow = first;
      else if (first.truth === true) return first;
      else possible = first;
    }
    const rivals = live.filter(({ std }) => std !== undefined);
    if (possible && rivals.length > 0) return false;
    rival = either(rival, ...rivals.map(({ truth }) => truth));
  }
  return traitRow ?? possible;
}
