import { type Evaluated, type Evaluation, typeText } from '../../eval';
import type { Edit } from '../../syntax/edit';
import { failureMessage } from '../messages';
import type { Target } from '../selection/target';
import type { Comparison } from './comparison';

export interface Refusal {
  readonly refusal: string;
}

/** One way to write an edit. */
export interface Draft {
  /** Within the target. Empty when the text is already as asked. */
  readonly edits: readonly Edit[];
  /** The new text of the target, for titles and previews. */
  readonly preview: string;
  /** Something to tell the user, such as which way a float went. */
  readonly note?: string;
  /** The type that the result must have, if it is to be another than the target's. */
  readonly type?: string;
  /** What the result must print as. */
  readonly text?: string;
  /** A function that it calls, and the edit that adds it if the module lacks it. */
  readonly helper?: { readonly name: string; readonly edit?: Edit };
}

/**
 * - `respelling`: the same literal in other digits.
 * - `rewrite`: other code, with the same build and behaviour.
 * - `change`: another number, of the user's own choosing. Its own item stays valid.
 * - `insertion`: a value of the user's own, in place of a stand-in that has any type. Its own item stays valid.
 */
export type EditKind = 'respelling' | 'rewrite' | 'change' | 'insertion';

/** An edit that has yet to pass the gate. */
export interface Proposal {
  readonly target: Target;
  readonly kind: EditKind;
  /** The barest first. */
  readonly drafts: readonly Draft[];
  /** For a rewrite that means to change types around it: whether it has changed no others. */
  readonly accepts?: (comparison: Comparison) => boolean;
}

export type Plan = Proposal | Refusal;

export function isRefusal(result: object): result is Refusal {
  return 'refusal' in result;
}

/** A target with its evaluation, which the caller makes so that it can choose the budget. */
export interface Operand {
  readonly target: Target;
  readonly result: Evaluation;
}

export type Planner = (operand: Operand) => Plan;

const LONGEST_QUOTE = 40;

export function shortened(text: string, most = LONGEST_QUOTE): string {
  const line = text.slice(0, most * 8).replace(/\s+/g, ' ');
  return line.length > most ? [...line].slice(0, most - 1).join('') + '…' : line;
}

export function quote(target: Target): string {
  return `\`${shortened(target.analysis.file.slice(target))}\``;
}

export function valueOf({ target, result }: Operand): Evaluated | Refusal {
  return result.kind === 'value'
    ? result
    : { refusal: `${quote(target)} has no value: ${failureMessage(result, target)}.` };
}

export function wrongKind(target: Target, { type, assumption }: Evaluated, wanted: string): Refusal {
  return { refusal: `${quote(target)} is ${assumption ? '' : `a \`${typeText(type)}\`, `}not ${wanted}.` };
}

export function unchanged(target: Target, note?: string, preview = target.analysis.file.slice(target)): Proposal {
  return { target, kind: 'respelling', drafts: [{ edits: [], preview, note }] };
}
