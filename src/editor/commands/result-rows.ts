import type { Analysis, Evaluated } from '../../core/eval';
import { shortened } from '../../core/features/edits/plan';
import { caveatNotes } from '../../core/features/messages';
import { formsOf } from '../../core/features/result-forms';
import { copy, inert } from '../messages';
import { type Choice, heading } from './live-pick';

export type Deed = () => Promise<unknown>;

/** A row for each form of a result, which copies it, and one for each caveat. */
export function copyRows(result: Evaluated, analysis: Analysis): Choice<Deed>[] {
  const forms = formsOf(result, analysis.platform).map(({ text, description }): Choice<Deed> => ({
    label: inert(shortened(text, 200)),
    description,
    value: () => copy(text),
  }));
  return [
    heading('Copy'),
    ...forms,
    ...caveatNotes(result, analysis).map((note) => ({ label: `$(info) ${inert(note)}` })),
  ];
}
