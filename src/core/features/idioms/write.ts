import {
  argOf,
  fresh,
  hasTrait,
  isFallback,
  lengthOf,
  lowerType,
  nameOf,
  partsOf,
  peelReferences,
  type Type,
  typeText,
} from '../../eval';
import { intType } from '../../numbers/integer';
import { plainName } from '../../syntax/ast';
import { type Edit, indentAt, movingBy, replacing } from '../../syntax/edit';
import { firstTokens } from '../../syntax/lexer';
import { sameSpan } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { allowingDeadCode, indentUnit, itemEdit, itemPlace, placed } from '../edits/helper';
import type { Refusal } from '../edits/plan';
import { keepingComments } from '../edits/replace';
import type { Adapter } from './adapt';
import type { Change } from './change';
import { withoutPrinting } from './fit';
import { type Idiom, type IdiomForm, wholeSnippet } from './idiom';
import { withFreeItems, withFreeLocals } from './naming';
import { elementOf, type Handover, optionFor, type Receiver, typeOf } from './receiver';
import { labelFor, type Site, siteOf } from './site';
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

/** A value, and how it is handed to an idiom. */
export interface Subject {
  readonly receiver: Receiver;
  readonly handover: Handover;
}

/** One way to use an idiom. Without a subject it keeps its sample. */
export interface Variant {
  /** One of the form's uses. */
  readonly template: string;
  readonly subject?: Subject;
  readonly operand?: Subject;
  readonly length?: string;
}

/** The first choice goes by what is given. Any goes by the expected type, then by the user's words, and then by `hint`. */
function chooser(
  words: readonly string[],
  expected?: Type,
  given?: string,
  hint?: Type,
): Parameters<typeof choosing>[1] {
  let first = given;
  const named = (options: readonly string[], type: Type | undefined): string | undefined =>
    (type ? partsOf(type) : [])
      .map((part) => nameOf(part) && !isFallback(part) && optionFor(options, part))
      .find(Boolean) || undefined;
  return (options) => {
    const own = first && options.includes(first) ? first : undefined;
    first = undefined;
    return (
      own ?? named(options, expected) ?? options.findLast((option) => words.includes(option)) ?? named(options, hint)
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

/** The length of the first array in a type, or else its first const argument. */
export function lengthIn(type: Type | undefined): Type | undefined {
  const parts = type ? partsOf(type) : [];
  const lengths = parts.flatMap((part) => (nameOf(part) === 'array' ? argOf(part, 1) : []));
  return lengths.find(nameOf) ?? parts.find((part) => lengthOf(part) !== undefined);
}

/** The length that follows from the arrays that are given. `word` is the chosen integer type. */
function givenLength({ length }: Idiom, { subject, operand }: Variant, word = ''): number | undefined {
  const [count, more = 0] = [subject, operand].map((each) => {
    const type = peelReferences((each && typeOf(each.receiver)) ?? fresh());
    return nameOf(type) === 'array' ? lengthOf(argOf(type, 1)) : undefined;
  });
  const size = (intType(word.replace('f', 'u'))?.bits ?? 8) / 8;
  return count === undefined || !length?.from
    ? undefined
    : { same: count + more, bytes: count / size, words: count * size }[length.from];
}

/** Gives a tab stop another default. */
function withDefault(snippet: string, stop: number | undefined, text: string | undefined): string {
  return text === undefined ? snippet : snippet.replace(new RegExp(`(?<=\\$\\{${stop}:)[^}]*`), () => text);
}

const TIGHT = /^(path|literal|paren|tuple|array|repeat|field|index|call|method|try|macro|matches)$/;

function isSliceReference(receiver: Receiver): boolean {
  const type = typeOf(receiver) ?? fresh();
  return nameOf(type) === '&' && nameOf(argOf(type)) === 'slice';
}

/** Puts a receiver where a snippet has the selection. A local that the user did not name is a tab stop. */
function around(snippet: string, isItem: boolean, { receiver, handover }: Subject, isOffered: boolean): string {
  const { text, kind } = receiver;
  const { 0: selection, 1: stop, index } = SELECTION.exec(snippet) as RegExpExecArray;
  const [before, after] = [snippet.slice(0, index), snippet.slice(index + selection.length)];
  // A method borrows its receiver by itself.
  const isPassed = isItem || (before.endsWith('(') && /^[,)]/.test(after));
  let [opening, closing] = [before + (isPassed ? handover.before : ''), handover.after + after];
  // Clippy objects to slicing a slice, and to collecting what is a sequence already.
  if (isSliceReference(receiver) && before.endsWith('&') && after.startsWith('[..]'))
    [opening, closing] = [before.slice(0, -1), after.slice('[..]'.length)];
  const [collecting] = /^\.collect::<[\w:]*Vec<_>>\(\)/.exec(after) ?? [];
  if (collecting && handover.toVec !== undefined) closing = handover.toVec + after.slice(collecting.length);
  const isArgument = opening.endsWith('(') && /^[,)]/.test(closing);
  const bare = isArgument && kind === 'paren' ? text.slice(1, -1) : text;
  const own = escaped(isArgument || !kind || TIGHT.test(kind) ? bare : `(${text})`);
  return opening + (isOffered && stop ? `\${${stop}:${own}}` : own) + closing;
}

export function useOf(slot: Slot, { idiom, form, words }: Wish, variant: Variant): Use | Refusal {
  const { spot, change, hole } = slot;
  const { template, subject, operand } = variant;
  const site = siteOf(slot);
  const isItem = idiom.kind === 'item';
  const choose = chooser(
    words,
    site.expected,
    subject?.handover.choice ?? operand?.handover.choice,
    subject && elementOf(subject.receiver, spot.scope),
  );
  const named = isItem ? withFreeItems({ ...form, body: choosing(form.body, choose) }, spot, true) : undefined;
  const chosen = withFreeLocals(choosing(template, choose), spot).replace('NAME', named?.name ?? '');
  const [wanted, given] = [lengthIn(site.expected), givenLength(idiom, variant, choicesIn(chosen)[0]?.[0])];
  const count = wanted && lengthOf(wanted);
  if (idiom.length?.from !== 'same' && given !== undefined && given !== (count ?? given))
    return { refusal: `It would always fail: the array that is given makes ${given} items, and ${count} are wanted.` };
  const length =
    variant.length ??
    (wanted && (nameOfLength(site, wanted) ?? typeText(wanted))) ??
    (Number.isInteger(given) ? String(given) : undefined);
  const second = operand && escaped(operand.handover.before + operand.receiver.text + operand.handover.after);
  const filled = withDefault(withDefault(chosen, idiom.length?.stop, length), idiom.operand?.stop, second);
  const type = subject && typeOf(subject.receiver);
  const prints = !type || hasTrait('Debug', peelReferences(type), spot.scope) !== false;
  const indented = (prints ? filled : withoutPrinting(filled))
    .replaceAll('\t', indentUnit(change.text))
    .replaceAll('\n', `\n${indentAt(change.text, hole.start)}`);
  const items = named ? atDefaults(wholeSnippet(named)) : '';
  const snippet = subject ? around(indented, isItem, subject, !slot.receiver) : indented;
  return {
    snippet:
      operand && isSliceReference(operand.receiver) ? snippet.replace(/&(\$\{\d:\w+\})\[\.\.\](?=\])/, '$1') : snippet,
    edits: [
      ...(items ? [itemEdit(spot.scope, spot.offset, items)] : []),
      ...(subject?.handover.edit ? [subject.handover.edit] : []),
    ],
  };
}

/** How an idiom is set into its slot. `bound` gives it a `let`, and `unfinished` a `todo!()` for the block's value. */
export interface Setting extends Adapter {
  readonly statement?: 'plain' | 'bound';
  readonly isUnfinished?: boolean;
}

/** Whether an expression that begins with a prefix or a block needs brackets in a slot. */
function needsParens({ spot: { chain }, hole }: Slot, snippet: string, before: string): boolean {
  const user = chain.findLast((node) => node.start < hole.start || node.end > hole.end);
  if (/^[*&]/.test(before)) return user?.start === hole.start && /^(method|field|index|try)$/.test(user.kind);
  return (
    snippet.startsWith('{') &&
    ((user?.kind === 'let' && user.otherwise !== undefined) ||
      (user?.start === hole.start && user.kind !== 'statement'))
  );
}

/** Clippy wants `f` for `|x| f(x)`. */
function withoutClosure({ change, spot: { chain }, hole }: Slot, code: string): Edit | undefined {
  const closure = chain.findLast((node) => node.kind === 'closure');
  const [param, more] = closure && sameSpan(closure.body, hole) && !closure.returns ? closure.params : [];
  const [, name, argument] = /^(\w+)\((\w+)\)$/.exec(code) ?? [];
  return closure && param && !more && name && argument === change.text.slice(param.start, param.end)
    ? replacing(closure, name)
    : undefined;
}

export function drafted(
  slot: Slot,
  idiom: Idiom,
  use: Use,
  { before, after, statement, isUnfinished }: Setting,
): Draft {
  const { change, hole, spot } = slot;
  const site = siteOf(slot);
  const isLoop = idiom.kind === 'statement';
  const [opening = '', closing = ''] =
    !isLoop && site.suffixes.length === 0 && needsParens(slot, use.snippet, before) ? '()' : '';
  const own = site.receiver?.text ?? '';
  const comments = keepingComments(change.text, replacing(hole, own)).text.slice(0, own ? -own.length : 0);
  const name = statement === 'bound' ? withFreeLocals('let ${7:_result} = ', spot) : '';
  const lead = `${escaped(comments)}${name}${labelFor(slot)}${opening}${before}`;
  const next = firstTokens(change.text, { start: hole.end, end: change.text.length }, 1)[0];
  const end = (statement || isLoop) && next?.text === ';' ? next.end : hole.end;
  const todo = isUnfinished ? `\n${indentAt(change.text, hole.start)}todo!()` : '';
  const whole = expanded(`${lead}${use.snippet}${after}${closing}${statement ? ';' : ''}$0${todo}`);
  const start = movingBy(use.edits)(hole.start);
  const from = start + atDefaults(lead).length;
  const tidy = withoutClosure(slot, whole.text);
  return {
    change: change.with([...use.edits, { start: hole.start, end, ...whole }]),
    tidied: tidy && change.with([...use.edits, tidy]),
    span: { start, end: start + whole.text.length },
    value: isLoop ? undefined : { start: from, end: from + atDefaults(use.snippet).length },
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
