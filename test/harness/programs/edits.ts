// Every edit that keeps the meaning, wherever it is offered in a program, against rustc.
import { isDeepStrictEqual } from 'node:util';
import { codeActions } from '../../../src/core/features/code-actions';
import { replaceWithValue } from '../../../src/core/features/edits/replace-with-value';
import { limited } from '../../../src/core/features/selection/target';
import { applyEdits } from '../../../src/core/syntax/edit';
import { codeTokens } from '../../../src/core/syntax/lexer';
import { analyse } from '../core';
import { planAt } from '../editing';
import { asWritten } from './render';
import { askTogether } from './rustc';

const MARKERS = /[«»‹›¤]|\$0/;

/** The distinct edits of the lightbulb and of Replace With Value, with a cursor at each token in turn. */
export function offeredEdits(analysis, tokens) {
  const found = new Map();
  for (const { start } of tokens) {
    const cursor = { start, end: start };
    const actions = limited(() => codeActions(analysis, cursor));
    const replaced = limited(() => planAt(analysis, [cursor], replaceWithValue, 'computation'));
    for (const each of [...(Array.isArray(actions) ? actions : []), { ...replaced, title: 'Replace With Value' }])
      if (each.edits?.length > 0 && !found.has(JSON.stringify(each.edits))) found.set(JSON.stringify(each.edits), each);
  }
  return [...found.values()];
}

/** The edits in the text with its marks. Nothing if one would take a mark away. */
function amongMarks(source, edits) {
  const offsets = [...source.matchAll(/\$0|[^]/g)].filter(([text]) => !MARKERS.test(text)).map(({ index }) => index);
  const moved = edits.map(({ start, end, text }) => ({
    text,
    start: offsets[start],
    end: end > start ? offsets[end - 1] + 1 : offsets[start],
  }));
  return moved.some(({ start, end }) => MARKERS.test(source.slice(start, end))) ? undefined : applyEdits(source, moved);
}

/** Results have a `verdict`, as those of `comparePrograms` do. Programs that rustc rejects unedited give none. */
export async function compareProgramEdits(written) {
  const programs = written.map((program) => ({ ...program, isStrict: true }));
  const originals = await askTogether(programs);
  const pairs = programs.flatMap((program, index) => {
    if (originals[index].rejection) return [];
    const { text } = asWritten(program.source);
    return offeredEdits(analyse(text, { edition: program.edition }), codeTokens(text)).flatMap(
      ({ title, edits, changesMeaning }) => {
        const source = !changesMeaning && amongMarks(program.source, edits);
        return source ? { title, program, edited: { ...program, source }, before: originals[index] } : [];
      },
    );
  });
  const answers = pairs.length > 0 ? await askTogether(pairs.map(({ edited }) => edited)) : [];
  return pairs.map((pair, index) => ({
    ...pair,
    after: answers[index],
    verdict: isDeepStrictEqual(outcomesOf(pair.before), outcomesOf(answers[index])) ? 'agrees' : 'wrong',
  }));
}

/** A failed assertion quotes its condition, however that is spelled. */
function outcomesOf({ marks }) {
  return marks?.map((mark) => (mark.message?.startsWith('assertion failed:') ? mark.kind : mark));
}

export function explainEdit({ title, program, edited, before, after }) {
  const lines = edited.source.split('\n').filter((line) => !program.source.includes(line));
  return [
    `${title}, edition ${program.edition}`,
    program.source,
    ...lines.map((line) => `  now: ${line}`),
    `  before: ${JSON.stringify(before)}`,
    `  after: ${JSON.stringify(after)}`,
  ].join('\n');
}
