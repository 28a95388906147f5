import { LimitError, LIMITS } from '../numbers/limits';
import { shareIndex } from './entry-index';
import { type Entry, scanEntries, Scanner } from './outline';
import { firstEndingAfter } from './span';

// The outline of an edited text, at a cost that does not depend on how many items it has.

/** How many characters two texts share at one end. Whole blocks are compared natively first. */
function sharedLength(most: number, agrees: (from: number, to: number) => boolean): number {
  let shared = 0;
  for (let block = 65536; block >= 1; block /= 16) {
    while (shared + block <= most && agrees(shared, shared + block)) shared += block;
  }
  return shared;
}

/** Some neighbouring entries of an earlier scan, and how far they have moved since. */
interface Stretch {
  readonly entries: readonly Entry[];
  readonly from: number;
  readonly length: number;
  readonly shift: number;
}

/** An outline with fewer entries than this, or more stretches, is a plain array. */
const [FEWEST_LAZY, MOST_STRETCHES] = [100, 200];
const stretchesOf = new WeakMap<readonly Entry[], readonly Stretch[]>();

function joined(stretches: readonly Stretch[]): readonly Entry[] {
  const length = stretches.reduce((total, stretch) => total + stretch.length, 0);
  const made = new Map<number, Entry | undefined>();
  const entryAt = (position: number): Entry | undefined => {
    const [{ entries, from, shift } = { entries: [], from: 0, shift: 0 }] = cut(stretches, position, position + 1, 0);
    const entry = entries[from];
    if (!made.has(position)) made.set(position, entry && shift !== 0 ? shifted(entry, shift) : entry);
    return made.get(position);
  };
  if (length < FEWEST_LAZY || stretches.length > MOST_STRETCHES)
    return Array.from({ length }, (_, position) => entryAt(position) as Entry);
  const positionOf = (key: string | symbol): number => (typeof key === 'string' ? Number(key) : NaN);
  // It acts as an array, and moves an entry only when that is looked at.
  const outline = new Proxy<Entry[]>([], {
    has: (empty, key) => (positionOf(key) >= 0 && positionOf(key) < length) || key in empty,
    get(empty, key): unknown {
      if (key === 'length') return length;
      return positionOf(key) >= 0 ? (made.get(positionOf(key)) ?? entryAt(positionOf(key))) : Reflect.get(empty, key);
    },
  });
  stretchesOf.set(outline, stretches);
  return outline;
}

/** The positions from `start` to before `end`, moved a little further. */
function cut(stretches: readonly Stretch[], start: number, end: number, by: number): Stretch[] {
  let passed = 0;
  return stretches.flatMap(({ entries, from, length, shift }) => {
    const [low, high] = [Math.max(0, start - passed), Math.min(length, end - passed)];
    passed += length;
    return low < high ? { entries, from: from + low, length: high - low, shift: shift + by } : [];
  });
}

/** Puts new entries in the place of those from `from` to before `to`, and moves the later ones. */
function replaced(
  old: readonly Entry[],
  from: number,
  to: number,
  added: readonly Entry[],
  shift: number,
): readonly Entry[] {
  const whole = (entries: readonly Entry[]): Stretch => ({ entries, from: 0, length: entries.length, shift: 0 });
  const before = stretchesOf.get(old) ?? [whole(old)];
  const outline = joined([...cut(before, 0, from, 0), whole(added), ...cut(before, to, old.length, shift)]);
  const isSame = ({ kind, name }: Entry, index: number): boolean =>
    old[from + index]?.kind === kind && old[from + index]?.name === name;
  if (added.length === to - from && added.every(isSame)) shareIndex(old, outline);
  return outline;
}

/** Only the entries around the change are scanned again. */
export function rescanEntries(oldText: string, old: readonly Entry[], text: string): readonly Entry[] {
  const all = { start: 0, end: text.length };
  if (!stretchesOf.has(old) && old.some((entry) => entry.unclosed)) return scanEntries(text, all);
  const shortest = Math.min(oldText.length, text.length);
  const prefix = sharedLength(shortest, (from, to) => oldText.slice(from, to) === text.slice(from, to));
  const suffix = sharedLength(
    shortest - prefix,
    (from, to) => oldText.slice(-to, oldText.length - from) === text.slice(-to, text.length - from),
  );
  // A quote can close a string that was left open anywhere above.
  if (text.slice(prefix, text.length - suffix).includes('"') && !oldText.includes('"', prefix))
    return scanEntries(text, all);
  const shift = text.length - oldText.length;
  // Where an entry ends can depend on how the next one begins, so step back two.
  const from = Math.max(0, firstEndingAfter(old, prefix) - 2);
  const scanner = new Scanner(text, { start: old[from - 1]?.end ?? 0, end: text.length });
  const lineAfterChange = text.indexOf('\n', text.length - suffix);
  const added: Entry[] = [];
  for (let entry = scanner.next(); entry; entry = scanner.next()) {
    if (entry.unclosed) return scanEntries(text, all);
    const index = firstEndingAfter(old, entry.start - shift);
    if (lineAfterChange >= 0 && entry.start > lineAfterChange && old[index]?.start === entry.start - shift)
      return replaced(old, from, index, added, shift);
    if (from + added.push(entry) > LIMITS.itemCount.value) throw new LimitError('itemCount');
  }
  return replaced(old, from, old.length, added, shift);
}

function shifted(entry: Entry, by: number): Entry {
  return {
    ...entry,
    start: entry.start + by,
    end: entry.end + by,
    head: entry.head + by,
    brace: entry.brace < 0 ? -1 : entry.brace + by,
  };
}
