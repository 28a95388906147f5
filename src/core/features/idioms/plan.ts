import { doubtIn, hasTrait, isOpen, isReference, nameOf, partsOf, type Type, typeText, UNIT } from '../../eval';
import { type Refusal, shortened } from '../edits/plan';
import { adaptersFor } from './adapt';
import type { Change } from './change';
import type { Idiom } from './idiom';
import { described, type Handover, handoversFor, type Receiver, takesType } from './receiver';
import { needsValue, siteOf } from './site';
import type { Slot } from './slot';
import { choicesIn, SELECTION } from './snippet';
import { type Draft, type Verdict, verdictOn } from './trial';
import { drafted, type Setting, useOf, type Wish } from './write';

// Finds a way to write an idiom in a slot that passes the trial.

export interface Planned {
  readonly change: Change;
  /** Why it is not certain to build, or is not all that was asked for. */
  readonly warning?: string;
  /** It only adds items. */
  readonly isDefinition?: boolean;
}

interface Subject {
  readonly receiver?: Receiver;
  readonly handover?: Handover;
}

/** The settings to try for one use, each chosen by the verdict on the one before. The last is taken if it passes. */
type Settings = Generator<Setting, void, Verdict>;

const MOST_TRIALS = 16;
const MOST_SUBJECTS = 4;
const MOST_ADAPTERS = 3;

function choicesOf({ form }: Wish): string[] {
  return choicesIn(form.body + form.uses.join())[0] ?? [];
}

/** What an idiom may be applied to in a slot, the likeliest first. Locals are taken only where they surely fit. */
export function subjectsFor(slot: Slot, wish: Wish): Subject[] {
  const { receivers, expected } = siteOf(slot);
  const pattern = wish.idiom.receiver ?? (slot.receiver && wish.idiom.kind !== 'item' ? 'T' : undefined);
  const wantsValues = expected !== undefined && needsValue(slot) && !partsOf(expected).some(isReference);
  return (pattern ? receivers : []).flatMap((receiver) =>
    handoversFor(pattern ?? '', choicesOf(wish), receiver, slot.spot.scope)
      .filter(({ truth }) => slot.receiver || truth === true)
      .sort((a, b) => (wantsValues ? Number(b.copies ?? false) - Number(a.copies ?? false) : 0))
      .map((handover) => ({ receiver, handover })),
  );
}

function typeOf({ typed }: Receiver): Type | undefined {
  return typed?.body.types.get(typed.expr);
}

/** Why an idiom cannot go into a slot, as far as that shows without a trial. */
export function objectionTo(slot: Slot, wish: Wish): Refusal | undefined {
  const { idiom } = wish;
  const [receiver] = slot.receiver ? siteOf(slot).receivers : [];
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

/** Whether rustc or clippy would warn if a statement dropped it. */
function mustBeUsed(type: Type, idiom: Idiom, slot: Slot): boolean {
  return idiom.kind !== 'item' || nameOf(type) === 'Result' || hasTrait('Iterator', type, slot.spot.scope) !== false;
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
  for (const adapter of adaptersFor(type, idiom, siteOf(slot), slot.spot.scope).slice(0, MOST_ADAPTERS))
    if (!(yield adapter).fault) return;
}

function* unfinished(): Settings {
  const setting = { before: '', after: '', isUnfinished: true };
  const { type } = yield { ...setting, statement: 'bound' };
  if (type && typeText(type) === '()') yield { ...setting, statement: 'plain' };
}

/** An idiom applied to the slot's receiver, to a local, or with `takesSample` to its own sample. */
export function applied(slot: Slot, wish: Wish, takesSample: boolean): Planned | Refusal {
  const objection = objectionTo(slot, wish);
  if (objection) return objection;
  const { idiom, form } = wish;
  const own = subjectsFor(slot, wish).slice(0, MOST_SUBJECTS);
  const samples: Subject[] = takesSample && !slot.receiver ? [{}] : [];
  let fault: string | undefined;
  const attempt = (subjects: readonly Subject[], settingsOf: (isSure: boolean) => Settings): Planned | undefined => {
    let left = MOST_TRIALS;
    for (const template of form.uses.filter((each) => !slot.receiver || SELECTION.test(each))) {
      for (const { receiver, handover } of subjects) {
        if (left <= 0) return undefined;
        const type = receiver && typeOf(receiver);
        const isSure = !receiver || (handover?.truth === true && type !== undefined && !doubtIn(type));
        const [use, settings] = [useOf(slot, wish, template, receiver, handover), settingsOf(isSure)];
        let last: (Verdict & Draft) | undefined;
        for (let step = settings.next(); !step.done; step = settings.next(last), left--) {
          const draft = drafted(slot, idiom, use, step.value);
          last = { ...verdictOn(slot, draft), ...draft };
          fault ??= last.fault;
        }
        if (!last || last.fault) continue;
        const doubted = isSure
          ? 'The code around it is not understood'
          : `It is not known whether \`${shortened(receiver.text)}\` fits`;
        return {
          change: last.change,
          warning: !isSure || last.isUnchecked ? `${doubted}, so this may not build.` : undefined,
        };
      }
    }
    return undefined;
  };
  const fitted = (isSure: boolean): Settings => settingsFor(slot, idiom, isSure);
  // On a blank line at the end of a function, an idiom may be only a step towards the value.
  const mayPrecede = slot.kind === 'statement' && !slot.receiver && idiom.kind !== 'statement' && needsValue(slot);
  for (const subjects of [own, samples]) {
    const planned = attempt(subjects, fitted) ?? (mayPrecede ? attempt(subjects, unfinished) : undefined);
    if (planned) return planned;
  }
  return { refusal: fault ? `It would not build here: ${fault}.` : 'Nothing here is what this idiom takes.' };
}
