import { either, type Truth } from '../../project/cfg';
import { Impls } from '../items/impls';
import { type Candidate, inherentCandidates, traitCandidates } from '../items/members';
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

/** What a name may mean on a type: first its inherent members, then those of traits. */
export function tiersOf(
  scope: Scope,
  self: Type,
  name: string,
  only?: Trait,
): [inherent: Choice[], ofTraits: Choice[]] {
  const impls = new Impls(scope, self);
  const isUsers = declOf(peelReferences(self)) !== undefined;
  const rows = only ? [] : methodRows(name).filter((row) => row.owner.accepts(self));
  const traitRows = rows.filter(({ owner: { trait } }) => trait && isInScope({ std: trait }, scope));
  const withSelf = (candidate: Candidate): Choice => ({ ...candidate, self });
  // Where a file writes no member of this name, std's tables are the whole story for std's types.
  if (!isUsers && !impls.mayDeclare(name))
    return [
      rows.filter((row) => !row.owner.trait).map((row) => rowChoice(row, self)),
      traitRows.map((row) => rowChoice(row, self)),
    ];
  const inherent = only ? [] : inherentCandidates(impls, name).map(withSelf);
  const ofTraits = traitCandidates(impls, name, only).map(withSelf);
  if (isUsers) {
    // An inherent method in another file would come before a std trait's.
    const rowFor = ({ std }: Choice): Row | undefined =>
      std && (name === 'clone' || !impls.isPartial) ? traitRows[0] : undefined;
    return [inherent, ofTraits.map((choice) => ({ ...choice, row: rowFor(choice), std: undefined }))];
  }
  const inherentRows = rows.filter((row) => !row.owner.trait).map((row) => rowChoice(row, self));
  const rivals: Choice[] = isIndexed(self) || only ? inherent : [{ truth: true, receiver: 'unknown', std: '', self }];
  return [
    inherentRows.length > 0 ? inherentRows : rivals,
    [...traitRows.map((row) => rowChoice(row, self)), ...ofTraits],
  ];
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
