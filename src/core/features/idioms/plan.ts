import { doubtIn, hasTrait, isOpen, isReference, nameOf, partsOf, type Type, typeText, UNIT } from '../../eval';
import { isRefusal, type Refusal, shortened } from '../edits/plan';
import { adaptersFor } from './adapt';
import type { Change } from './change';
import { fittedText } from './fit';
import type { Idiom } from './idiom';
import { described, elementOf, type Handover, handoversFor, type Receiver, takesType, typeOf } from './receiver';
import { needsValue, siteOf } from './site';
import type { Slot } from './slot';
import { choicesIn, SELECTION } from './snippet';
import { type Draft, type Verdict, verdictOn } from './trial';
import { drafted, lengthIn, type Setting, type Subject, useOf, type Variant, type Wish } from './write';

// Finds a way to write an idiom in a slot that passes the trial.

export interface Planned {
  readonly change: Change;
  /** Why it is not certain to build, or is not all that was asked for. */
  readonly warning?: string;
  /** It only adds items. */
  readonly isDefinition?: boolean;
}

/** The settings to try for one use, each chosen by the verdict on the one before. The last is taken if it passes. */
type Settings = Generator<Setting, void, Verdict>;

const MOST_TRIALS = 24;
const MOST_SUBJECTS = 4;
const MOST_ADAPTERS = 3;

function choicesOf({ form }: Wish): string[] {
  return choicesIn(form.body + form.uses.join())[0] ?? [];
}

/** What an idiom may be applied to in a slot, the likeliest first. Locals are taken only where they surely fit. */
function subjectsFor(slot: Slot, wish: Wish): Subject[] {
  const { receiver: own, locals, expected } = siteOf(slot);
  const { scope } = slot.spot;
  const pattern = wish.idiom.receiver ?? (own && wish.idiom.kind !== 'item' ? 'T' : undefined);
  if (!pattern) return [];
  const wanted = expected && needsValue(slot) ? partsOf(expected) : [];
  return (own ? [own] : locals).flatMap((receiver) => {
    // Asked late, since a type of the crate's own needs all its impls read.
    const wantsValues = (): boolean =>
      !wanted.some(isReference) && wanted.some((part) => typeText(part) === typeText(elementOf(receiver, scope)));
    const rank = ({ copies, choice }: Handover): number =>
      Number(copies === true && wantsValues()) + Number(wanted.some((part) => nameOf(part) === choice));
    return handoversFor(pattern, choicesOf(wish), receiver, scope)
      .filter(({ truth }) => own || truth === true)
      .sort((a, b) => rank(b) - rank(a))
      .map((handover) => ({ receiver, handover }));
  });
}

export function surelyFits(slot: Slot, wish: Wish): boolean {
  return subjectsFor(slot, wish).some(({ handover }) => handover.truth === true);
}

/** The latest other local that could be an idiom's second value, in each way that it can be given. */
function operandsFor(slot: Slot, wish: Wish, { receiver: first }: Subject): Subject[] {
  const { pattern } = wish.idiom.operand ?? {};
  const { scope } = slot.spot;
  const isAlike = (receiver: Receiver): boolean =>
    pattern === 'Choice' || typeText(elementOf(receiver, scope)) === typeText(elementOf(first, scope));
  const locals = pattern ? siteOf(slot).locals.filter((receiver) => receiver !== first && isAlike(receiver)) : [];
  const all = locals.map((receiver) =>
    handoversFor(pattern ?? '', choicesOf(wish), receiver, scope).flatMap((handover) =>
      handover.truth === true ? { receiver, handover } : [],
    ),
  );
  return all.find((ways) => ways.length > 0) ?? [];
}

/** Why an idiom cannot go into a slot, as far as that shows without a trial. */
export function objectionTo(slot: Slot, wish: Wish): Refusal | undefined {
  const { idiom } = wish;
  const receiver = slot.receiver && siteOf(slot).receiver;
  if (idiom.kind === 'statement' && slot.kind === 'value')
    return { refusal: 'This idiom is a loop, and a value is wanted here. Put it on a line of its own.' };
  if (!receiver || subjectsFor(slot, wish).length > 0) return undefined;
  const [quoted, type] = [`\`${shortened(receiver.text)}\``, typeOf(receiver)];
  if (!idiom.receiver) return { refusal: `This idiom is a definition, and does nothing with ${quoted}.` };
  const isKept = type !== undefined && takesType(idiom.receiver, choicesOf(wish), type, slot.spot.scope);
  if (isKept) return { refusal: `This idiom would change or move ${quoted}, which cannot be done here.` };
  const takes = described(idiom.receiver, choicesOf(wish));
  return { refusal: `${quoted} is \`${shortened(type ? typeText(type) : '_', 60)}\`, and this idiom takes ${takes}.` };
}

/** Whether a statement that dropped it would draw a warning, or hide a failure. */
function mustBeUsed(type: Type, idiom: Idiom, slot: Slot): boolean {
  const isIdle = nameOf(type) === 'Option' && !idiom.receiver?.startsWith('&mut');
  return (
    idiom.kind !== 'item' ||
    isIdle ||
    nameOf(type) === 'Result' ||
    hasTrait('Iterator', type, slot.spot.scope) !== false
  );
}

function* settingsFor(slot: Slot, idiom: Idiom, isSure: boolean): Settings {
  const bare = { before: '', after: '' };
  const isValue = needsValue(slot);
  if (idiom.kind === 'statement') return void (yield { ...bare, isUnfinished: isValue && slot.kind === 'statement' });
  // What is not understood stays as the user wrote it.
  if (!isValue && !isSure) {
    const { type = UNIT, fault } = yield bare;
    if (!fault && (isOpen(type) || typeText(type) === '()')) return;
  }
  if (!isValue) {
    // A statement that is being written keeps its result, since that is the point of it.
    const first = slot.isEnded ? 'plain' : 'bound';
    const { type, fault } = yield { ...bare, statement: first };
    const isBound = type && typeText(type) !== '()' && (!slot.isEnded || mustBeUsed(type, idiom, slot));
    if (!fault && type && isBound !== (first === 'bound')) yield { ...bare, statement: isBound ? 'bound' : 'plain' };
    return;
  }
  const { type, fault } = yield bare;
  if (!fault || !type) return;
  for (const { before, after } of adaptersFor(type, idiom, siteOf(slot), slot.spot.scope).slice(0, MOST_ADAPTERS))
    if (!(yield { before: fittedText(before, slot.spot), after: fittedText(after, slot.spot) }).fault) return;
}

function* unfinished(): Settings {
  const setting = { before: '', after: '', isUnfinished: true };
  const { type } = yield { ...setting, statement: 'bound' };
  if (type && typeText(type) === '()') yield { ...setting, statement: 'plain' };
}

function* variantsOf(slot: Slot, wish: Wish, subjects: readonly (Subject | undefined)[]): Generator<Variant> {
  const templates = wish.form.uses.filter((each) => !slot.receiver || SELECTION.test(each));
  // Two locals of one kind go in the order of their declarations.
  const [first, second] = [wish.idiom.receiver, wish.idiom.operand?.pattern].map((each) => each?.replace(/[<[].*/, ''));
  const isPair = !slot.receiver && first === second;
  for (const subject of subjects)
    for (const operand of subject ? operandsFor(slot, wish, subject) : [])
      yield {
        template: templates[0] ?? '',
        ...(isPair ? { subject: operand, operand: subject } : { subject, operand }),
      };
  for (const template of templates) for (const subject of subjects) yield { template, subject };
}

function isSure({ subject }: Variant): boolean {
  const type = subject && typeOf(subject.receiver);
  return !subject || (subject.handover.truth === true && type !== undefined && !doubtIn(type));
}

type Tried = Verdict & Draft;

function passed(all: readonly Tried[]): Tried | undefined {
  return all.at(-1)?.fault ? undefined : all.at(-1);
}

/** Tries variants in turn, and keeps the reason that says most about why none passed. */
class Search {
  refusal = 'Nothing here is what this idiom takes.';
  private rank = 0;
  private trials = 0;

  constructor(
    private readonly slot: Slot,
    private readonly wish: Wish,
  ) {}

  private note(refusal: string, rank: number): void {
    if (rank > this.rank) [this.refusal, this.rank] = [refusal, rank];
  }

  private tried(variant: Variant, settings: Settings): Tried[] {
    const { slot, wish } = this;
    const use = useOf(slot, wish, variant);
    const all: Tried[] = [];
    if (isRefusal(use)) {
      this.note(use.refusal, 2);
      return all;
    }
    for (let step = settings.next(); !step.done; step = settings.next(all.at(-1) as Verdict)) {
      const draft = drafted(slot, wish.idiom, use, step.value);
      const verdict = verdictOn(slot, draft);
      all.push({ ...verdict, ...draft });
      if (verdict.fault) this.note(`It would not build here: ${verdict.fault}.`, verdict.isTyped ? 2 : 1);
      this.trials++;
    }
    return all;
  }

  /** Where the default length does not do, the code that follows may tell one: by an index, or by inference from a `_`. */
  private passing(variant: Variant, settingsOf: () => Settings): Tried | undefined {
    const first = this.tried(variant, settingsOf());
    if (passed(first) || !this.wish.idiom.length || lengthIn(siteOf(this.slot).expected)) return passed(first);
    const indexed = first.find(({ length }) => length)?.length;
    const inferred = indexed
      ? undefined
      : lengthIn(passed(this.tried({ ...variant, length: '_' }, settingsOf()))?.type);
    const length = indexed?.toString() ?? (inferred && typeText(inferred));
    return length ? passed(this.tried({ ...variant, length }, settingsOf())) : undefined;
  }

  first(subjects: readonly (Subject | undefined)[], settingsOf: (variant: Variant) => Settings): Planned | undefined {
    this.trials = 0;
    for (const variant of variantsOf(this.slot, this.wish, subjects)) {
      if (this.trials >= MOST_TRIALS) break;
      const found = this.passing(variant, () => settingsOf(variant));
      // Another default is no use if it leaves a type open, as `into()` may.
      const isOther = variant.template !== this.wish.form.uses[0] && isSure(variant);
      if (!found || (isOther && found.type && partsOf(found.type).some(isOpen))) continue;
      const doubted = isSure(variant)
        ? found.isUnchecked && 'The code around it is not understood'
        : `It is not known whether \`${shortened(variant.subject?.receiver.text ?? '')}\` fits`;
      return {
        change: found.tidied ?? found.change,
        warning: doubted ? `${doubted}, so this may not build.` : undefined,
      };
    }
    return undefined;
  }
}

/** An idiom applied to the slot's receiver, to a local, or with `takesSample` to its own sample. */
export function applied(slot: Slot, wish: Wish, takesSample: boolean): Planned | Refusal {
  const objection = objectionTo(slot, wish);
  if (objection) return objection;
  const { idiom } = wish;
  const search = new Search(slot, wish);
  // On a blank line at the end of a function, an idiom may be only a step towards the value.
  const mayPrecede = slot.kind === 'statement' && !slot.receiver && idiom.kind !== 'statement' && needsValue(slot);
  for (const subjects of [
    subjectsFor(slot, wish).slice(0, MOST_SUBJECTS),
    takesSample && !slot.receiver ? [undefined] : [],
  ]) {
    const planned =
      search.first(subjects, (variant) => settingsFor(slot, idiom, isSure(variant))) ??
      (mayPrecede ? search.first(subjects, unfinished) : undefined);
    if (planned) return planned;
  }
  return { refusal: search.refusal };
}
