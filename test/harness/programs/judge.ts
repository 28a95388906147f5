import { ITERATOR_TYPES } from '../../../src/core/eval/types/iterator-types';
import { verdict } from '../verdict';
import { asWritten, withDerivedDebug } from './render';
import { askTogether } from './rustc';

/** Our outcome for each mark. */
export function askCore(core, { source, edition }) {
  const { text, selections } = asWritten(source);
  return selections.map(({ start, end }) => {
    try {
      return core.evaluateAt(text, start, end, { edition });
    } catch (error) {
      return { kind: 'threw', message: error.stack };
    }
  });
}

/** `…` stands for a part of a panic's message that we do not format. */
function fitsWildcards(ours, theirs) {
  const parts = ours.replace(/ on line \d+$/, '').split('…');
  const pattern = parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('.*');
  return parts.length > 1 && new RegExp(`^${pattern}$`, 's').test(theirs);
}

/** The verdict on one mark of a program that compiles. `theirs` is missing if the run never came to the mark. */
export function markVerdict(ours, theirs) {
  if (ours.kind === 'threw' || ours.kind === 'invalid') return 'wrong';
  if (!theirs) return 'unreached';
  if (ours.caveats?.includes('assumed-type') && ours.kind === 'value' && ours.type !== theirs.type) return 'assumed';
  if (ours.kind === 'panic' && theirs.kind === 'panic' && fitsWildcards(ours.message, theirs.message)) return 'agrees';
  // A rare program, as one with `struct S<S>`, takes no derived `Debug`. Its fields go unchecked, so they are no answer.
  if (theirs.isUnderivable && ours.caveats?.includes('structural') && ours.type === theirs.type) return 'unknown';
  // An iterator is shown by its items, where the program prints its insides.
  const name = ours.type?.replace(/<.*/, '') ?? '';
  const isIterator =
    !name.startsWith('Range') && [...ITERATOR_TYPES.keys()].some((each) => each.replace(/.*:/, '') === name);
  if (isIterator && ours.type === theirs.type && ours.text !== theirs.text && !ours.text.startsWith(name))
    return 'unknown';
  return verdict(ours, theirs);
}

/** A program has the worst verdict of the marks that it reached. */
function programVerdict(ours, { rejection, marks }) {
  if (rejection) return ours.some(({ kind }) => kind === 'threw') ? 'wrong' : 'rejected';
  const verdicts = ours.map((outcome, mark) => markVerdict(outcome, marks[mark]));
  const reached = verdicts.filter((each) => each !== 'unreached');
  if (reached.includes('wrong')) return 'wrong';
  return reached.find((each) => each !== 'agrees') ?? reached[0] ?? 'unreached';
}

/** A type's own `Debug` says nothing of its fields, so rustc is asked again where we show them. */
async function addDerivedTexts(results) {
  const shown = results.filter(
    ({ ours, theirs }) => theirs.marks && ours.some(({ caveats }) => caveats?.includes('structural')),
  );
  if (shown.length === 0) return;
  const answers = await askTogether(
    shown.map(({ program }) => ({ ...program, source: withDerivedDebug(program.source) })),
  );
  shown.forEach(({ theirs }, index) =>
    theirs.marks.forEach((mark, at) =>
      Object.assign(mark, { derivedText: answers[index].marks?.[at]?.text, isUnderivable: !answers[index].marks }),
    ),
  );
}

/** Judges programs of one edition. */
export async function comparePrograms(core, programs) {
  const answers = await askTogether(programs);
  const results = programs.map((program, index) => ({ program, ours: askCore(core, program), theirs: answers[index] }));
  await addDerivedTexts(results);
  return results.map((each) => ({ ...each, verdict: programVerdict(each.ours, each.theirs) }));
}

export function explainProgram({ program, ours, theirs }) {
  const marks = ours.map((outcome, mark) => {
    const answer = theirs.rejection ?? theirs.marks[mark];
    const judged = theirs.rejection ? 'rejected' : markVerdict(outcome, answer);
    return `  mark ${mark + 1}: ${judged}\n    ours:  ${JSON.stringify(outcome)}\n    rustc: ${JSON.stringify(answer)}`;
  });
  return [`edition ${program.edition}`, program.source.replace(/[¤‹›]/g, ''), ...marks].join('\n');
}
