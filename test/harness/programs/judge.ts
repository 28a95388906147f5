import { ITERATOR_TYPES } from '../../../src/core/eval/types/iterator-types';
import { verdict } from '../verdict';
import { asWritten } from './render';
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

/** Judges programs of one edition. */
export async function comparePrograms(core, programs) {
  const answers = await askTogether(programs);
  return programs.map((program, index) => {
    const ours = askCore(core, program);
    return { program, ours, theirs: answers[index], verdict: programVerdict(ours, answers[index]) };
  });
}

export function explainProgram({ program, ours, theirs }) {
  const marks = ours.map((outcome, mark) => {
    const answer = theirs.rejection ?? theirs.marks[mark];
    const judged = theirs.rejection ? 'rejected' : markVerdict(outcome, answer);
    return `  mark ${mark + 1}: ${judged}\n    ours:  ${JSON.stringify(outcome)}\n    rustc: ${JSON.stringify(answer)}`;
  });
  return [`edition ${program.edition}`, program.source.replace(/[¤‹›]/g, ''), ...marks].join('\n');
}
