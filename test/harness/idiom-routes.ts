// An idiom's way into a text, by typing or by the command, with every tab stop left at its default.
import { completionsFor } from '../../src/core/features/idioms/completions';
import { planInsertion } from '../../src/core/features/idioms/insert';
import { atDefaults } from '../../src/core/features/idioms/snippet';
import { receiverOf, typingAt } from '../../src/core/features/idioms/typing';
import { applyEdits } from '../../src/core/syntax/edit';
import { readIdiomSources } from './idiom-sources';

export const IDIOMS = readIdiomSources().map(({ idiom }) => idiom);

const expanded = (snippet) => atDefaults(snippet).replaceAll('\t', '    ');

/** Each completion at an offset, with the text that accepting it gives. */
export function completionsAt(analysis, offset) {
  const typing = typingAt(analysis, offset, IDIOMS);
  return (typing ? completionsFor(typing, receiverOf(typing, true), IDIOMS) : []).map((completion) => ({
    ...completion,
    id: completion.idiom.id,
    after: applyEdits(analysis.file.text, [
      ...completion.edits,
      { ...typing.word, text: expanded(completion.snippet) },
    ]),
  }));
}

/** The text after Insert Idiom, or `refused: ` and the reason. */
export function inserted(analysis, selections, id) {
  const plan = planInsertion(
    analysis,
    selections,
    IDIOMS.find((idiom) => idiom.id === id),
  );
  if (plan.refusal) return `refused: ${plan.refusal}`;
  return applyEdits(analysis.file.text, [
    ...plan.edits,
    ...plan.snippets.map((edit) => ({ ...edit, text: expanded(edit.text) })),
  ]);
}
