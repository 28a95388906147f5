import type { Analysis } from '../../eval';
import { type Edit, movingBy, replacing, writtenBy } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { isRefusal, type Refusal, shortened } from '../edits/plan';
import { Change } from './change';
import { fittedForm } from './fit';
import type { Idiom } from './idiom';
import { applied, objectionTo, type Planned } from './plan';
import { needsValue } from './site';
import {
  endingsAt,
  isAfterDot,
  type Slot,
  slotAfterDot,
  slotAtCursor,
  slotInNewFunction,
  slotNear,
  slotOfSelection,
  spotAt,
  STAND_IN,
} from './slot';
import { defined, type Wish } from './write';

// What every route to an idiom shares.

/** What is put into a document, as one undo step. */
export interface Insertion extends Omit<Planned, 'change'> {
  /** Their texts are in snippet syntax, and indented already. */
  readonly snippets: readonly Edit[];
  /** The lines that it writes, for showing. */
  readonly code: string;
}

/** A cursor or selection, and the slot for it. */
export interface Cursor extends Span {
  /** The document before any stand-in. */
  readonly change: Change;
  /** Absent for a selection that is no expression. */
  readonly slot?: Slot | Refusal;
  /** `dot` and `id`: by typing. `command`: by an id, for which an item that cannot be called is defined all the same. */
  readonly route: 'picker' | 'command' | 'dot' | 'id';
}

export function cursorAt(
  change: Change,
  span: Span,
  followsDot = span.start === span.end && isAfterDot(change.text, span.start),
): Cursor {
  const cursor = { start: span.start, end: span.end, change };
  const dotted = followsDot && !change.origin.isProse ? slotAfterDot(change, span) : undefined;
  if (dotted) return { ...cursor, slot: dotted, route: 'dot' };
  if (followsDot && span.start < span.end)
    return { ...cursor, slot: { refusal: 'No expression stands before the dot.' }, route: 'dot' };
  if (change.text.slice(span.start, span.end).trim())
    return { ...cursor, slot: slotOfSelection(change, span), route: 'command' };
  const slot: Slot = change.origin.isProse
    ? { change, spot: spotAt(change.analysis, span), hole: span, kind: 'unread' }
    : (slotAtCursor(change, span.end) ?? slotNear(change, span.end));
  return { ...cursor, slot, route: 'command' };
}

/** An idiom as the crate can have it at a cursor. */
export function wishAt(cursor: Cursor, idiom: Idiom, words: readonly string[] = []): Wish | Refusal {
  const { slot, change } = cursor;
  const form = fittedForm(idiom, slot && !isRefusal(slot) ? slot.spot : spotAt(change.analysis, cursor));
  return isRefusal(form) ? form : { idiom, form, words };
}

/** Why an idiom cannot be had at a cursor, as far as that shows without a trial. */
export function objectionAt({ slot, route, change, start, end }: Cursor, wish: Wish): Refusal | undefined {
  if (slot && isRefusal(slot)) return slot;
  if (wish.idiom.kind === 'item' && (route === 'command' || !slot || !wish.idiom.receiver) && route !== 'dot')
    return undefined;
  if (!slot)
    return { refusal: `\`${shortened(change.text.slice(start, end))}\` is not an expression. Select one, or nothing.` };
  return objectionTo(slot, wish);
}

export function planAt(cursor: Cursor, wish: Wish): Planned | Refusal {
  const objection = objectionAt(cursor, wish);
  if (objection) return objection;
  const { change, start, route } = cursor;
  const slot = cursor.slot as Slot | undefined;
  const { idiom, form } = wish;
  if (idiom.kind !== 'item') {
    const inner = slot?.kind === 'items' ? slotInNewFunction(slot) : slot;
    return inner
      ? applied(inner, wish, true)
      : { refusal: 'This idiom is code for a function. Put the cursor in one.' };
  }
  const isWanted = slot !== undefined && slot.kind !== 'unread' && !slot.receiver && needsValue(slot);
  const call = slot && slot.kind !== 'items' && form.uses.length > 0 ? applied(slot, wish, isWanted) : undefined;
  if (call && (!isRefusal(call) || (slot?.receiver && route !== 'command') || isWanted)) return call;
  if (isWanted && slot.kind === 'value') return { refusal: 'This idiom is a definition, and a value is wanted here.' };
  return {
    change: defined(change, start, wish, route === 'id' && slot?.kind === 'statement' ? slot : undefined),
    isDefinition: true,
    warning: call && slot?.receiver && `${call.refusal} So it was defined, and not called.`,
  };
}

/** The lines that a change has written in, without the indentation that they share. */
export function codeOf({ text, edits }: Change): string {
  const lines = new Map<number, string>();
  for (const { start, end } of writtenBy(edits).filter((span) => text.slice(span.start, span.end).trim())) {
    const own = text.slice(start, end);
    const from = text.lastIndexOf('\n', start + own.search(/\S/)) + 1;
    const to = text.indexOf('\n', start + own.trimEnd().length);
    const code = text.slice(from, to < 0 ? undefined : to).trimEnd();
    lines.set(from, code.replace(new RegExp(`^${/^[ \t]*/.exec(code)?.[0] ?? ''}`, 'gm'), ''));
  }
  // The use matters more than its helpers, which stand above it.
  return [...lines.values()].reverse().join('\n\n');
}

export function insertionOf({ change, ...rest }: Planned): Insertion {
  const last = change.formatted();
  const snippets = writtenBy(last.edits).map(({ edit, ...span }) => replacing(edit, last.snippetAt(span)));
  return { snippets, code: codeOf(change), ...rest };
}

/** An idiom at each cursor. They are taken in turn, so each sees what those before it wrote. One refusal refuses all. */
export function planInsertion(
  analysis: Analysis,
  selections: readonly Span[],
  idiom: Idiom,
  words: readonly string[] = [],
): Insertion | Refusal {
  const { text } = analysis.file;
  const ordered = selections.toSorted((a, b) => a.start - b.start);
  const isDot = ({ start, end }: Span): boolean => start === end && ordered.length > 1 && isAfterDot(text, start);
  // The code must parse at the other cursors too.
  const standIns = ordered.map((span) =>
    isDot(span) ? replacing(span, `${STAND_IN}()${endingsAt(text, span.start)[0] ?? ''}`) : undefined,
  );
  let planned: Planned = { change: new Change(analysis).with(standIns.flatMap((edit) => edit ?? [])) };
  for (const [index, selection] of ordered.entries()) {
    const { change, warning } = planned;
    const standIn = standIns[index];
    // Only the text after the cursor is sure to be as it was.
    const end = movingBy(change.edits)(selection.end);
    const cursor = cursorAt(
      change,
      { start: end - (standIn?.text.length ?? selection.end - selection.start), end },
      standIn ? true : undefined,
    );
    const wish = wishAt(cursor, idiom, words);
    const next = isRefusal(wish) ? wish : planAt(cursor, wish);
    if (isRefusal(next)) return next;
    // One definition will do for all cursors.
    if (!(planned.isDefinition && next.isDefinition))
      planned = { ...planned, ...next, warning: warning ?? next.warning };
  }
  return insertionOf(planned);
}
