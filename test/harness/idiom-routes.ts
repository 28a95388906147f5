// An idiom's way into a text, by typing or by the command, with every tab stop left at its default.
import { completionsFor, typingAt } from '../../src/core/features/idioms/completions';
import { planInsertion } from '../../src/core/features/idioms/insert';
import { atDefaults } from '../../src/core/features/idioms/snippet';
import { applyEdits } from '../../src/core/syntax/edit';
import { IDIOMS } from './idiom-sources';

export { IDIOMS };

/** The text after Insert Idiom, or `refused: ` and the reason. */
export function inserted(analysis, selections, id, words = []) {
  return insertion(analysis, selections, id, words).after;
}

export function insertion(analysis, selections, id, words = []) {
  const plan = planInsertion(
    analysis,
    selections,
    IDIOMS.find((idiom) => idiom.id === id),
    words,
  );
  const edits = plan.snippets?.map((edit) => ({ ...edit, text: atDefaults(edit.text) }));
  return { ...plan, id, after: edits ? applyEdits(analysis.file.text, edits) : `refused: ${plan.refusal}` };
}

/** Each completion at an offset, with the text that accepting it gives. One that is left to the command is followed there. */
export function completionsAt(analysis, offset, idioms = IDIOMS) {
  const typing = typingAt(analysis, offset, IDIOMS);
  return (typing ? completionsFor(typing, idioms) : []).map((completion) => {
    const { idiom, range, snippet, edits, refusal } = completion;
    const all = [...edits, { ...range, text: atDefaults(snippet ?? '') }];
    const cursor = { start: range.start, end: range.start };
    return snippet === undefined && !refusal
      ? { idiom, ...insertion(analysis.edited(all), [cursor], idiom.id) }
      : { ...completion, id: idiom.id, after: refusal ? `refused: ${refusal}` : applyEdits(analysis.file.text, all) };
  });
}
