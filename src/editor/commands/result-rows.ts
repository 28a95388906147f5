import type { Evaluated } from '../../core/eval';
import { shortened } from '../../core/features/edits/plan';
import { remarksOf } from '../../core/features/hover/remarks';
import { caveatNotes } from '../../core/features/messages';
import { type Form, formsOf } from '../../core/features/result-forms';
import type { Target } from '../../core/features/target/target';
import { dependsOnType } from '../../core/features/untyped';
import { copy, inert } from '../messages';
import { type Choice, heading, noteRow, problemRow } from './live-pick';

export type Deed = () => Promise<unknown>;

/** A row for each form, which copies it, and one for each note. */
export function formRows(forms: readonly Form[], notes: readonly string[]): Choice<Deed>[] {
  return [
    heading('Copy'),
    ...forms.map(({ text, description }): Choice<Deed> => {
      const label = inert(shortened(text, 200));
      // A long label would push its description out of sight.
      return { label, [label.length > 50 ? 'detail' : 'description']: description, value: () => copy(text) };
    }),
    ...notes.map((note) => noteRow<Deed>(note)),
  ];
}

export function copyRows(target: Target, result: Evaluated): Choice<Deed>[] {
  const forms = formsOf(target, result);
  return forms.length > 0
    ? formRows(forms, [...remarksOf(target, result), ...caveatNotes(result, target.analysis)])
    : [problemRow(dependsOnType(result))];
}
