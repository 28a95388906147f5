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

/** Entries, and how far each has yet to be moved. */
interface Pending {
  readonly entries: Entry[];
  readonly shifts: Int32Array;
}

const pendingOf = new WeakMap<readonly Entry[], Pending>();

/** An array that moves an entry when it is first looked at. */
function lazily(pending: Pending): readonly Entry[] {
  const { entries, shifts } = pending;
  const outline = new Proxy(entries, {
    get(_, key): unknown {
      const index = typeof key === 'string' ? Number(key) : -1;
      if (shifts[index]) [entries[index], shifts[index]] = [shifted(entries[index] as Entry, shifts[index]), 0];
      return Reflect.get(entries, key);
    },
  });
  pendingOf.set(outline, pending);
  return outline;
}

/** Puts new entries in the place of those from `from` to before `to`, and moves the later ones. */
function spliced(
  old: readonly Entry[],
  from: number,
  to: number,
  added: readonly Entry[],
  shift: number,
): readonly Entry[] {
  const before = pendingOf.get(old) ?? { entries: old, shifts: new Int32Array(old.length) };
  const entries = before.entries.slice(0, from).concat(added, before.entries.slice(to));
  const shifts = new Int32Array(entries.length);
  shifts.set(before.shifts.subarray(0, from));
  shifts.set(before.shifts.subarray(to), from + added.length);
  for (let index = from + added.length; index < shifts.length; index++)
    shifts[index] = (shifts[index] as number) + shift;
  const outline = lazily({ entries, shifts });
  const isSame = ({ kind, name }: Entry, index: number): boolean =>
    old[from + index]?.kind === kind && old[from + index]?.name === name;
  if (added.length === to - from && added.every(isSame)) shareIndex(old, outline);
  return outline;
}

/** Only the entries around the change are scanned again. */
export function rescanEntries(oldText: string, old: readonly Entry[], text: string): readonly Entry[] {
  const all = { start: 0, end: text.length };
  if (!pendingOf.has(old) && old.some((entry) => entry.unclosed)) return scanEntries(text, all);
  const shortest = Math.min(oldText.length, text.length);
  const prefix = sharedLength(shortest, (from, to) => oldText.slice(from, to) === text.slice(from, to));
  const suffix = sharedLength(
    shortest - prefix,
    (from, to) => oldText.slice(-to, oldText.length - from) === text.slice(-to, text.length - from),
  );
  // A quote can close a string that was left open anywhere above.
  if (!oldText.includes('"', prefix) && text.includes('"', prefix)) return scanEntries(text, all);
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
      return spliced(old, from, index, added, shift);
    if (from + added.push(entry) > LIMITS.itemCount.value) throw new LimitError('itemCount');
  }
  return spliced(old, from, old.length, added, shift);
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
