import type { Entry } from './outline';

/** The positions of an outline's entries, by name and by kind. Every build of a file, and most edits, keep it. */
interface EntryIndex {
  name?: Positions;
  kind?: Positions;
}

/** Most names stand once, and need no list. */
type Positions = Map<string, number | number[]>;

const indexes = new WeakMap<readonly Entry[], EntryIndex>();

function indexOf(entries: readonly Entry[]): EntryIndex {
  if (!indexes.has(entries)) indexes.set(entries, {});
  return indexes.get(entries) as EntryIndex;
}

/** For an outline that has the same kinds and names as an earlier one. */
export function shareIndex(earlier: readonly Entry[], later: readonly Entry[]): void {
  indexes.set(later, indexOf(earlier));
}

/** Below this many, an index costs more than it saves. */
const FEW = 8;

/** A macro's call does not declare the name that it has. */
function keyOf(entry: Entry, key: keyof EntryIndex): string {
  return key === 'name' && entry.kind === 'macro' ? '!' : entry[key];
}

/** The entries whose name or kind is one of some, in order. */
export function entriesBy(entries: readonly Entry[], key: keyof EntryIndex, values: readonly string[]): Entry[] {
  if (entries.length < FEW) return entries.filter((entry) => values.includes(keyOf(entry, key)));
  const index = indexOf(entries);
  if (!index[key]) {
    const positions = (index[key] = new Map<string, number | number[]>());
    entries.forEach((entry, position) => {
      const own = keyOf(entry, key);
      const known = positions.get(own);
      if (Array.isArray(known)) known.push(position);
      else positions.set(own, known === undefined ? position : [known, position]);
    });
  }
  const found = values.flatMap((value) => index[key]?.get(value) ?? []);
  return found.sort((a, b) => a - b).map((position) => entries[position] as Entry);
}
