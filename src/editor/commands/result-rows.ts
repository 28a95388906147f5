import type { Evaluated } from '../../core/eval';
import { shortened } from '../../core/features/edits/plan';
import { caveatNotes } from '../../core/features/hover/hover';
import { formsOf } from '../../core/features/result-forms';
import type { Platform } from '../../core/project/platform';
import { copy, inert } from '../messages';
import { type Choice, heading } from './live-pick';

export type Deed = () => Promise<unknown>;

/** A row for each form of a result, which copies it, and one for each caveat. */
export function copyRows(result: Evaluated, platform: Platform): Choice<Deed>[] {
  const forms = formsOf(result, platform).map(({ text, description }): Choice<Deed> => ({
    label: inert(shortened(text, 200)),
    description,
    value: () => copy(text),
  }));
  return [heading('Copy'), ...forms, ...caveatNotes(result).map((note) => ({ label: `$(info) ${inert(note)}` }))];
}
