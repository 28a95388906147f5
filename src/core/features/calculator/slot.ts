import {
  type Analysis,
  type Body,
  doubtIn,
  evaluate,
  isFallback,
  isNumeric,
  locate,
  nameOf,
  type Problem,
  typeText,
  UNIT,
} from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { macroCallOf } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import { firstEndingAfter, type Span } from '../../syntax/span';
import { complaintsOf } from '../edits/complaints';
import { type Occurrence, passageAt } from '../selection/passage';
import { endingsAt, isInText, tokenAfter, tokenBefore } from '../idioms/slot';
import { endsOperand } from '../selection/at-cursor';
import { commandTarget } from '../selection/for-command';
import { isTarget, type Target, trimmed } from '../selection/target';
import { literalOf } from '../selection/written-number';

// Finds what can be written at a cursor. An empty place does not parse, so a stand-in is written there first.

/** It names nothing, so it takes any type. It has two segments, so it binds nothing in a pattern. */
export const STAND_IN = 'bitwright::V';

export interface Slot {
  /** What an insertion replaces. */
  readonly span: Span;
  /** `text`: a comment, a string or prose. `unread`: a macro's tokens, or broken code. */
  readonly kind: 'value' | 'text' | 'unread' | 'none';
  /** For a value: the stand-in, with the space that it needs in front. */
  readonly space?: string;
  readonly standIn?: string;
  /** What half-typed code lacks, and the brackets between the cursor and where that goes. */
  readonly closers?: string;
  readonly ending?: string;
  /** The code lacks a value there, or has one that is to be replaced. */
  readonly isWanted?: boolean;
  /** Why there is no room for a value. */
  readonly reason?: string;
}

export function filled({ span, space = '', standIn = '', closers = '', ending = '' }: Slot, text = standIn): Edit {
  return { start: span.start, end: span.end + closers.length, text: space + text + closers + ending };
}

/** Where the stand-in, or another text, is once the slot is filled. */
export function filledSpan({ span, space = '', standIn = '' }: Slot, text = standIn): Span {
  return { start: span.start + space.length, end: span.start + space.length + text.length };
}

export function occurrenceIn(analysis: Analysis, slot: Slot, text?: string): Occurrence | undefined {
  const { occurrences, isUnderstood } = passageAt(analysis.edited([filled(slot, text)]), filledSpan(slot, text));
  return isUnderstood ? occurrences[0] : undefined;
}

/** Numbers are left out, since a list that is still too short has the same trouble as before. */
function newComplaint(before: Body, after: Body): string | undefined {
  const shapeOf = (message: string): string => message.replace(/\d+\b/g, '');
  const known = complaintsOf(before, false).map(({ message }) => shapeOf(message));
  return complaintsOf(after, false).find(({ message, holds }) => !known.includes(shapeOf(message)) && !holds?.())
    ?.message;
}

/** A cursor on a number stands for that number. */
function spanFor(analysis: Analysis, selection: Span): Span {
  if (selection.start < selection.end) return trimmed(analysis.file.text, selection) ?? selection;
  const found = commandTarget(analysis, selection, 'number');
  const isOnNumber =
    isTarget(found) &&
    /^(int|float)$/.test(literalOf(found)?.literal.form ?? '') &&
    found.start <= selection.start &&
    selection.start <= found.end;
  return isOnNumber ? { start: found.start, end: found.end } : selection;
}

/** After an operator, a comma or a bracket, and before a closing mark. */
function isEmptySlot(analysis: Analysis, offset: number): boolean {
  const { text } = analysis.file;
  const [last, next] = [tokenBefore(analysis, offset), tokenAfter(text, offset)];
  const isOpenEnded =
    !next || next.kind === 'close' || /^([,;]|=>)$/.test(next.text) || text.slice(offset, next.start).includes('\n');
  const isAfterOpening = last !== undefined && !endsOperand(last) && !/^[.?]$/.test(last.text);
  return isAfterOpening && isOpenEnded && !/^\w\w$/.test(text.slice(offset - 1, offset + 1));
}

/** Whether Evaluate has nothing to show for a cursor, which then asks for the calculator. `found` is what is there. */
export function hasNothingAt(analysis: Analysis, { start, end }: Span, found: Target | Problem | undefined): boolean {
  if (start < end || !found) return false;
  if (isTarget(found) ? found.expr?.kind === 'block' : found.code === 'nothing') return true;
  // The brackets of `answer()` lack nothing, where those of a list have room for more.
  const isList = isTarget(found) && /^(array|tuple|macro)$/.test(found.expr?.kind ?? '');
  const hasValue = (): boolean =>
    isTarget(found) && !isList && /^(value|panic)$/.test(evaluate(found.subject, STEP_BUDGETS.hover).kind);
  return isEmptySlot(analysis, start) && !hasValue();
}

/** The parser lets a last `;` be missing, and a block that gives `()` has no use for a value. */
function lacksSemicolon({ body, expr, parents }: Occurrence): boolean {
  const { file } = body.scope.analysis;
  const owner = parents.findLast(({ kind }) => kind === 'let' || kind === 'constItem');
  const isCut = owner && !owner.expansion && file.text[owner.end - 1] !== ';';
  return isCut || (parents.at(-1)?.kind === 'block' && typeText(body.types.get(expr) ?? UNIT) === '()');
}

/** The ways to finish half-typed code after an offset, the likeliest first. */
function finishesAt(text: string, offset: number): Pick<Slot, 'closers' | 'ending'>[] {
  const closers = /^[ )\]}]*[)\]}](?=[ \t]*(\r?\n|$))/.exec(text.slice(offset, offset + 100))?.[0];
  const endings = (from: number): string[] => [...endingsAt(text, from), ','];
  return [
    ...endings(offset).map((ending) => ({ ending })),
    ...(closers ? endings(offset + closers.length) : []).map((ending) => ({ closers, ending })),
  ];
}

function valueSlot(analysis: Analysis, span: Span): (Slot & { readonly occurrence: Occurrence }) | undefined {
  const { text } = analysis.file;
  const isEmpty = span.start === span.end;
  const space = isEmpty && /[\w=,]/.test(text.charAt(span.start - 1)) ? ' ' : '';
  let unfinished;
  // A literal is for where only that may stand, as in `$n:literal`.
  for (const standIn of [STAND_IN, '1']) {
    for (const finish of isEmpty ? finishesAt(text, span.end) : [{}]) {
      const slot: Slot = { span, kind: 'value', space, standIn, ...finish };
      const occurrence = occurrenceIn(analysis, slot);
      if (occurrence && !(isEmpty && lacksSemicolon(occurrence))) return { ...slot, occurrence };
      unfinished ??= occurrence && { ...slot, occurrence };
    }
  }
  return unfinished;
}

export function slotAt(analysis: Analysis, selection: Span): Slot {
  const { text, entries } = analysis.file;
  const span = spanFor(analysis, selection);
  const isEmpty = span.start === span.end;
  if (analysis.isProse || entries.length === 0 || isInText(analysis, span.start)) return { span, kind: 'text' };
  const none: Slot = { span, kind: 'none', reason: 'No value can stand at the cursor.' };
  const last = tokenBefore(analysis, span.start);
  const joinsWord = /\w/.test(text.charAt(span.end)) || (/\w/.test(text.charAt(span.start - 1)) && endsOperand(last));
  if (isEmpty && joinsWord) return none;
  const { body, chain, decl, scope } = locate(analysis, { start: span.start, end: Math.max(span.end, span.start + 1) });
  const isBroken = chain.some(({ kind }) => kind === 'opaque');
  const found = valueSlot(analysis, span);
  if (found) {
    const { occurrence, ...slot } = found;
    // Between items it would be taken for the start of a script.
    if (!occurrence.decl && scope.ofKind('statement').length === 0) return none;
    const isInList = isEmpty && /^[([,]$/.test(last?.text ?? '') && slot.standIn === STAND_IN;
    const isWhole = body && !isBroken && !body.problemIn(chain.at(-1) ?? span, true);
    const excess = isInList && isWhole && newComplaint(body, occurrence.body);
    const isWanted = occurrence.parents.at(-1)?.kind !== 'statement';
    return excess
      ? { ...none, isWanted, reason: `One more value would not compile here: ${excess}.` }
      : { ...slot, isWanted };
  }
  const entry = scope.entries[firstEndingAfter(scope.entries, span.start)];
  const isInTokens =
    chain.some((node) => macroCallOf(node) && body?.problems.has(node)) ||
    /^(macro|macro_rules)$/.test(decl?.entry.kind ?? '') ||
    (entry !== undefined && entry.start < span.start && span.start < entry.head);
  const isUnfinished = (isBroken || decl?.entry.kind === 'statement') && !endsOperand(last);
  return isInTokens || isUnfinished
    ? { span, kind: 'unread', isWanted: !isEmpty || isEmptySlot(analysis, span.start) }
    : none;
}

/** The numeric type that a literal would get there, if the code gives one, and whether unseen code may. */
export function expectedAt(analysis: Analysis, slot: Slot): { type?: string; isUnseen?: boolean } {
  const open = slot.kind === 'value' ? occurrenceIn(analysis, slot) : undefined;
  // The operand of a cast takes a hint from it, and needs none.
  if (!open || open.parents.findLast(({ kind }) => kind !== 'paren')?.kind === 'cast')
    return { isUnseen: slot.kind === 'unread' };
  for (const literal of [undefined, '1', '1.0']) {
    const found = literal ? occurrenceIn(analysis, slot, literal) : open;
    const type = found?.body.types.get(found.expr);
    if (!found || !type || !isNumeric(type) || newComplaint(open.body, found.body)) continue;
    if (nameOf(type) && !isFallback(type)) return { type: nameOf(type) };
    if (literal && doubtIn(type)) return { isUnseen: true };
  }
  return {};
}
