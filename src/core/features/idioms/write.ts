import { argOf, hasTrait, lengthOf, lowerType, nameOf, partsOf, peelReferences, type Type, typeText } from '../../eval';
import { intType } from '../../numbers/integer';
import { plainName } from '../../syntax/ast';
import { type Edit, indentAt, movingBy, replacing } from '../../syntax/edit';
import { firstTokens } from '../../syntax/lexer';
import { sameSpan } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { allowingDeadCode, indentUnit, itemEdit, itemPlace, placed } from '../edits/helper';
import { keepingComments } from '../edits/replace';
import type { Adapter } from './adapt';
import type { Change } from './change';
import { withoutPrinting } from './fit';
import { type Idiom, type IdiomForm, wholeSnippet } from './idiom';
import { withFreeItems, withFreeLocals } from './naming';
import { type Handover, optionFor, type Receiver } from './receiver';
import { type Site, siteOf } from './site';
import type { Slot } from './slot';
import { atDefaults, choicesIn, choosing, escaped, expanded, SELECTION } from './snippet';
import type { Draft } from './trial';

// Writes an idiom out for a slot: its choices, its length, its receiver, and the statement around it.

/** An idiom in the form for a crate, with the words that the user asked for it by. */
export interface Wish {
  readonly idiom: Idiom;
  readonly form: IdiomForm;
  readonly words: readonly string[];
}

/** An idiom applied to something. */
export interface Use {
  /** In snippet syntax. */
  readonly snippet: string;
  /** What it needs elsewhere. */
  readonly edits: readonly Edit[];
}

/** A choice goes by the receiver, then by the expected type, and then by the user's words. */
function chooser(words: readonly string[], expected?: Type, given?: string): Parameters<typeof choosing>[1] {
  let first = given;
  const numbers = expected ? partsOf(expected).filter(nameOf) : [];
  return (options) => {
    const own = first;
    first = undefined;
    return (
      own ??
      numbers.map((part) => optionFor(options, part)).find(Boolean) ??
      options.findLast((option) => words.includes(option))
    );
  };
}

/** The constant that an annotation has for a length, so that the two stay equal. */
function nameOfLength({ occurrence }: Site, length: Type): string | undefined {
  const { body, parents, decl } = occurrence ?? {};
  const annotation =
    parents?.findLast((node) => node.kind === 'let')?.type ??
    (decl?.item.kind === 'fnItem' ? decl.item.returns : undefined);
  const arrays = annotation ? findAll(annotation, (node) => node.kind === 'arrayType') : [];
  const same = arrays.find(
    (node) => body && typeText(argOf(lowerType(node, body.scopeAt(node)), 1)) === typeText(length),
  );
  return same?.length && plainName(same.length);
}

function lengthFor(
  { length }: Idiom,
  site: Site,
  given: Type | undefined,
  word: string | undefined,
): string | undefined {
  const wanted =
    site.expected && partsOf(site.expected).find((part) => nameOf(part) === 'array' && nameOf(argOf(part, 1)));
  if (wanted) return nameOfLength(site, argOf(wanted, 1)) ?? typeText(argOf(wanted, 1));
  const count =
    given && nameOf(peelReferences(given)) === 'array' ? lengthOf(argOf(peelReferences(given), 1)) : undefined;
  const size = (intType(word?.replace('f', 'u') ?? '')?.bits ?? 8) / 8;
  const own =
    count === undefined || !length?.from
      ? undefined
      : { same: count, bytes: count / size, words: count * size }[length.from];
  return Number.isInteger(own) ? String(own) : undefined;
}

const TIGHT = /^(path|literal|paren|tuple|array|repeat|field|index|call|method|try|macro|matches)$/;

/** Puts a receiver where a snippet has the selection. A local that the user did not name is a tab stop. */
function around(
  snippet: string,
  isItem: boolean,
  { text, kind, typed }: Receiver,
  handover: Handover,
  isOffered: boolean,
): string {
  const { 0: selection, 1: stop, index } = SELECTION.exec(snippet) as RegExpExecArray;
  const [before, after] = [snippet.slice(0, index), snippet.slice(index + selection.length)];
  // A method borrows its receiver by itself.
  const isPassed = isItem || (before.endsWith('(') && /^[,)]/.test(after));
  let [opening, closing] = [before + (isPassed ? handover.before : ''), handover.after + after];
  // Clippy objects to slicing a slice, and to collecting what is a sequence already.
  const type = typed?.body.types.get(typed.expr);
  if (
    type &&
    nameOf(type) === '&' &&
    nameOf(argOf(type)) === 'slice' &&
    before.endsWith('&') &&
    after.startsWith('[..]')
  )
    [opening, closing] = [before.slice(0, -1), after.slice('[..]'.length)];
  const [collecting] = /^\.collect::<[\w:]*Vec<_>>\(\)/.exec(after) ?? [];
  if (collecting && handover.toVec !== undefined) closing = handover.toVec + after.slice(collecting.length);
  const isArgument = opening.endsWith('(') && /^[,)]/.test(closing);
  const bare = isArgument && kind === 'paren' ? text.slice(1, -1) : text;
  const own = escaped(isArgument || !kind || TIGHT.test(kind) ? bare : `(${text})`);
  return opening + (isOffered && stop ? `\${${stop}:${own}}` : own) + closing;
}

/** Without a receiver it keeps its sample. `template` is one of the form's uses. */
export function useOf(
  slot: Slot,
  { idiom, form, words }: Wish,
  template: string,
  receiver?: Receiver,
  handover?: Handover,
): Use {
  const { spot, change, hole } = slot;
  const site = siteOf(slot);
  const isItem = idiom.kind === 'item';
  const choose = chooser(words, site.expected, handover?.choice);
  const named = isItem ? withFreeItems({ ...form, body: choosing(form.body, choose) }, spot, true) : undefined;
  const chosen = withFreeLocals(choosing(template, choose), spot).replace('NAME', named?.name ?? '');
  const type = receiver?.typed?.body.types.get(receiver.typed.expr);
  const length = idiom.length && lengthFor(idiom, site, type, choicesIn(chosen)[0]?.[0]);
  const sized = length ? chosen.replace(new RegExp(`(?<=\\$\\{${idiom.length?.stop}:)\\d+`), () => length) : chosen;
  const prints = !type || hasTrait('Debug', peelReferences(type), spot.scope) !== false;
  const indented = (prints ? sized : withoutPrinting(sized))
    .replaceAll('\t', indentUnit(change.text))
    .replaceAll('\n', `\n${indentAt(change.text, hole.start)}`);
  const items = named ? atDefaults(wholeSnippet(named)) : '';
  return {
    snippet: receiver && handover ? around(indented, isItem, receiver, handover, !slot.receiver) : indented,
    edits: [...(items ? [itemEdit(spot.scope, spot.offset, items)] : []), ...(handover?.edit ? [handover.edit] : [])],
  };
}

/** How an idiom is set into its slot. `bound` gives it a `let`, and `unfinished` a `todo!()` for the block's value. */
export interface Setting extends Adapter {
  readonly statement?: 'plain' | 'bound';
  readonly isUnfinished?: boolean;
}

/** Whether an expression that begins with a prefix or a block needs brackets in a slot. */
function needsParens({ spot: { chain }, hole }: Slot, { suffixes }: Site, snippet: string, before: string): boolean {
  const last = suffixes.at(-1) ?? hole;
  const user = chain.findLast((node) => node.start < last.start || node.end > last.end);
  if (/^[*&]/.test(before)) return user?.start === hole.start && /^(method|field|index|try)$/.test(user.kind);
  return (
    snippet.startsWith('{') &&
    ((user?.kind === 'let' && user.otherwise !== undefined) ||
      (user?.start === hole.start && user.kind !== 'statement'))
  );
}

export function drafted(
  slot: Slot,
  idiom: Idiom,
  use: Use,
  { before, after, statement, isUnfinished }: Setting,
): Draft {
  const { change, hole, spot, receiver } = slot;
  const site = siteOf(slot);
  const isLoop = idiom.kind === 'statement';
  const field = spot.chain.findLast((node) => node.kind === 'fieldValue' && node.isShorthand && sameSpan(node, hole));
  const isBracketed = !isLoop && site.suffixes.length === 0 && needsParens(slot, site, use.snippet, before);
  const own = receiver ? change.text.slice(receiver.start, receiver.end) : '';
  const comments = keepingComments(change.text, replacing(hole, own)).text.slice(0, own ? -own.length : 0);
  const name = statement === 'bound' ? withFreeLocals('let ${7:_result} = ', spot) : '';
  const lead = expanded(`${escaped(comments)}${name}${field ? `${own}: ` : ''}${isBracketed ? '(' : ''}${before}`).text;
  const next = firstTokens(change.text, { start: hole.end, end: change.text.length }, 1)[0];
  const end = (statement || isLoop) && next?.text === ';' ? next.end : hole.end;
  const rest = `${isBracketed ? ')' : ''}${statement && !isLoop ? ';' : ''}`;
  const todo = isUnfinished ? `\n${indentAt(change.text, hole.start)}todo!()` : '';
  const whole = expanded(
    `${escaped(comments)}${name}${field ? `${own}: ` : ''}${isBracketed ? '(' : ''}${before}${use.snippet}${after}${rest}$0${todo}`,
  );
  const start = movingBy(use.edits)(hole.start);
  const value = { start: start + lead.length, end: start + lead.length + atDefaults(use.snippet).length };
  return {
    change: change.with([...use.edits, { start: hole.start, end, ...whole }]),
    span: { start, end: start + whole.text.length },
    value: isLoop ? undefined : value,
  };
}

/** An idiom's items with nothing that calls them, at the nearest place for items. A slot in a block has them itself. */
export function defined(change: Change, offset: number, { form, words }: Wish, slot?: Slot): Change {
  const place = itemPlace(change.analysis.root, offset);
  const spot = slot?.spot ?? { scope: place.scope, offset: place.offset, chain: [] };
  const named = withFreeItems({ ...form, body: choosing(form.body, chooser(words)) }, spot, false);
  const snippet = `${allowingDeadCode(wholeSnippet(named))}$0`;
  if (!slot) {
    const edit = placed(place, snippet);
    return change.with([{ ...edit, ...expanded(edit.text) }]);
  }
  const { text } = slot.change;
  const indented = snippet
    .replaceAll('\t', indentUnit(text))
    .replace(/\n(?!\n)/g, `\n${indentAt(text, slot.hole.start)}`);
  const end = slot.hole.end + Number(text[slot.hole.end] === ';');
  return slot.change.with([{ start: slot.hole.start, end, ...expanded(indented) }]);
}
