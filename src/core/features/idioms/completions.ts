import type { Analysis } from '../../eval';
import { type Edit, movingBy, replacing, writtenBy } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { isRefusal } from '../edits/plan';
import { Change } from './change';
import { type Idiom, wholeSnippet } from './idiom';
import { codeOf, type Cursor, objectionAt, planAt, wishAt } from './insert';
import { type Planned, surelyFits } from './plan';
import { isAfterDot, isInText, type Slot, slotAfterDot, slotAtCursor } from './slot';
import { atDefaults } from './snippet';

/** What is being typed at a cursor. */
export interface Typing {
  /** The part of an id that is typed so far. */
  readonly word: Span;
  /** It is a whole id, or a part of one with a hyphen or underscore. */
  readonly isNamed: boolean;
  readonly cursor: Cursor & { readonly slot: Slot };
}

export interface Completion extends Omit<Planned, 'change'> {
  readonly idiom: Idiom;
  /** Its id, with underscores where the user typed them. */
  readonly filter: string;
  /** What replaces `range`. Absent if it is refused, or if the command is to insert it. */
  readonly snippet?: string;
  /** The word, and what must change after it on its line. */
  readonly range: Span;
  readonly edits: readonly Edit[];
  /** What it writes, for showing. */
  readonly code: string;
  readonly refusal?: string;
}

/** A hyphen belongs to the word only where an id has it there; otherwise it is a minus. */
function wordBefore(text: string, offset: number, idioms: readonly Idiom[]): Span | undefined {
  const [whole = ''] = /[\w-]*$/.exec(text.slice(Math.max(0, offset - 60), offset)) ?? [];
  const parts = whole.split('-');
  const suffixes = parts.map((_, index) => parts.slice(index).join('-'));
  const begins = (word: string): boolean =>
    idioms.some(({ id }) => id.startsWith(word.replace(/[^-]*$/, '').replaceAll('_', '-')));
  const word = suffixes.find(begins) ?? '';
  return /^([a-z][a-z_-]*)?$/.test(word) ? { start: offset - word.length, end: offset } : undefined;
}

export function typingAt(analysis: Analysis, offset: number, idioms: readonly Idiom[]): Typing | undefined {
  const { text } = analysis.file;
  const word = wordBefore(text, offset, idioms);
  if (!word || analysis.isProse || isInText(analysis, offset)) return undefined;
  const whole = {
    start: word.start,
    end: offset + (/^\w*(-\w+)*/.exec(text.slice(offset, offset + 60))?.[0].length ?? 0),
  };
  const typed = analysis.file.slice(word);
  if (text[whole.end] === '(' || !idioms.some((idiom) => isListed(idiom, typed))) return undefined;
  const isDotted = isAfterDot(text, word.start);
  const change = new Change(analysis).with(whole.start < whole.end ? [replacing(whole, '')] : []);
  const at = { start: word.start, end: word.start };
  const slot = isDotted ? slotAfterDot(change, at) : slotAtCursor(change, word.start);
  const [first, second] = typed.split('-');
  const bindings =
    second !== undefined && !isDotted && slot?.spot.chain[0]
      ? findAll(slot.spot.chain[0], (node) => node.kind === 'binding')
      : [];
  // `min-max` may be a subtraction.
  if (
    bindings.some(({ name }) => name.text === first) &&
    bindings.some(({ name }) => name.text.startsWith(second ?? ''))
  )
    return undefined;
  return (
    slot && {
      word,
      isNamed: idioms.some((idiom) => isNamed(idiom, typed)),
      cursor: { ...at, change, slot, route: isDotted ? 'dot' : 'id' },
    }
  );
}

/** Whether the editor could match an id: it has the typed letters in order, from the start of one of its words. */
function isListed({ id }: Idiom, typed: string): boolean {
  return new RegExp(`\\b${[...typed.replace(/[_-]/g, '')].join('.*')}`).test(id);
}

function isNamed({ id }: Idiom, typed: string): boolean {
  const spelled = typed.replaceAll('_', '-');
  return spelled === id || (spelled.includes('-') && id.startsWith(spelled));
}

/** The editor takes one snippet, at the word and within its line, and plain edits elsewhere. */
function atWord(change: Change, word: Span): Pick<Completion, 'snippet' | 'range' | 'edits'> {
  const { text } = change.origin.file;
  const lineEnd = word.end + (/^[^\r\n]*/.exec(text.slice(word.end, word.end + 2000))?.[0].length ?? 0);
  const all = writtenBy(change.edits);
  const own = all.filter(({ edit }) => edit.end >= word.start && edit.start <= lineEnd);
  const [first, last] = [own[0], own.at(-1)];
  const edits = all.flatMap((each) => (own.includes(each) ? [] : each.edit));
  const moved = movingBy(edits);
  const [from, to] = [
    Math.min(first?.edit.start ?? word.start, word.start),
    Math.max(last?.edit.end ?? word.end, word.end),
  ];
  const span = { start: moved(from), end: (last?.end ?? moved(word.end)) + to - (last?.edit.end ?? to) };
  // What stays as it is before the word is left there.
  const firstMark = change.marks.find(({ offset }) => offset >= span.start)?.offset ?? span.end;
  let kept = 0;
  while (
    from + kept < word.start &&
    span.start + kept < Math.min(firstMark, span.end) &&
    text[from + kept] === change.text[span.start + kept]
  )
    kept++;
  const removed = [
    { start: from + kept, end: word.start, text: '' },
    { start: Math.min(to, lineEnd), end: to, text: '' },
  ];
  return {
    snippet: change.snippetAt({ start: span.start + kept, end: span.end }),
    range: { start: word.start, end: Math.min(to, lineEnd) },
    edits: [...edits, ...removed.filter(({ start, end }) => start < end)],
  };
}

/** Characters of the file, times the idioms that are tried in it for one list. */
const MOST_TRIED = 200_000;

/**
 * The idioms that may stand where the user types. A trial infers a copy of the crate, and the editor shows no list until it
 * has ours. So in a large file only those that are typed out are tried now, and the others when they are accepted.
 * `tries` may ask for fewer still, and `untyped` for no inference at all.
 */
export function completionsFor(
  typing: Typing,
  idioms: readonly Idiom[],
  tries: 'all' | 'named' | 'none' | 'untyped' = 'all',
): Completion[] {
  const { word, cursor } = typing;
  const { slot, route } = cursor;
  const { text } = cursor.change.origin.file;
  const typed = text.slice(word.start, word.end);
  const listed = idioms.filter((idiom) => isListed(idiom, typed) && (route !== 'dot' || idiom.receiver));
  const isSmall = listed.length * text.length <= MOST_TRIED;
  const completionOf = (idiom: Idiom): Completion[] => {
    const isBegun = typed !== '' && idiom.id.startsWith(typed.replaceAll('_', '-'));
    const isAsked = isNamed(idiom, typed);
    const filter = isBegun ? typed + idiom.id.slice(typed.length) : idiom.id;
    const common = {
      idiom,
      filter: typed.includes('_') ? filter.replaceAll('-', '_') : filter,
      range: word,
      edits: [],
      code: '',
    };
    const wish = wishAt(cursor, idiom);
    if (isRefusal(wish)) return isAsked || (route === 'id' && !idiom.library) ? [{ ...common, ...wish }] : [];
    const deferred = { ...common, code: atDefaults(wholeSnippet(wish.form)) };
    const guess = { ...deferred, warning: 'The type before the dot is not known.' };
    if (tries === 'untyped') return [guess];
    const isUsual = route === 'dot' || (idiom.kind === 'item' ? slot.kind !== 'value' : slot.kind !== 'items');
    const objection = objectionAt(cursor, wish);
    if (!isAsked && (objection || !isUsual)) return [];
    if (!objection && (tries === 'none' || !(isAsked || (isSmall && tries === 'all')))) {
      const isSure = !slot.receiver || surelyFits(slot, wish);
      return [isSure ? deferred : guess];
    }
    const planned = planAt(cursor, wish);
    if (isRefusal(planned)) return isBegun ? [{ ...common, ...planned }] : [];
    const { change, ...rest } = planned;
    return [{ ...common, ...rest, ...atWord(change.formatted(), word), code: codeOf(change) }];
  };
  return listed.flatMap(completionOf);
}
