import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { codeActions } from '../../src/core/features/code-actions';
import { convertRadix } from '../../src/core/features/edits/convert-radix';
import { editBit } from '../../src/core/features/edits/edit-bits';
import { replaceWithValue } from '../../src/core/features/edits/replace-with-value';
import { roundFloat } from '../../src/core/features/edits/round-float';
import { applyEdits } from '../../src/core/syntax/edit';
import { analyse, loadCore } from '../harness/core';
import { planAt } from '../harness/editing';
import { EDITIONS, generatePrograms } from '../harness/generators/programs';
import { inserted } from '../harness/idiom-routes';
import { unmark } from '../harness/marks';
import { compareProgramEdits, explainEdit } from '../harness/programs/edits';
import { askAlone } from '../harness/programs/rustc';

before(loadCore);

const CASES = readFileSync('test/cases/broken-edits.jsonl', 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const COMMANDS = {
  replaceWithValue: () => [replaceWithValue, 'computation'],
  convertRadix: ({ radix }) => [(operand) => convertRadix(operand, radix)],
  editBit: (args) => [(operand) => editBit(operand, args)],
  roundFloat: (args) => [(operand) => roundFloat(operand, args)],
};

/** The case's command, or every action that is offered in its place. */
function editsFor(analysis, selections, { command, args }) {
  if (!command) return codeActions(analysis, selections[0]);
  if (command === 'insertIdiom') {
    const text = inserted(analysis, selections, args.id);
    // A loop's default prints.
    return text.startsWith('refused')
      ? []
      : [{ edits: [{ start: 0, end: analysis.file.text.length, text }], changesMeaning: text.includes('for ') }];
  }
  const { edits } = planAt(analysis, selections, ...COMMANDS[command](args));
  // To round a whole number changes no value.
  const isWhole = /^\d+\.0\b/.test(analysis.file.text.slice(selections[0].start));
  return edits ? [{ edits, changesMeaning: command === 'editBit' || (command === 'roundFloat' && !isWhole) }] : [];
}

describe('edits that invite a broken build', () => {
  for (const [index, each] of CASES.entries()) {
    it(`line ${index + 1}, ${each.fault}: ${each.isOffered ? '' : 'refused, or '}it builds and means the same`, async () => {
      const { source, edition = 2021, isOffered } = each;
      const { text, selections } = unmark(source);
      const offered = editsFor(analyse(text, { edition }), selections, each);
      assert.ok(offered.length > 0 || !isOffered, 'Nothing is offered.');
      const ask = (program) => askAlone({ source: program, edition, isStrict: true });
      const before = await ask(text);
      assert.equal(before.rejection, undefined);
      for (const { edits, changesMeaning } of offered) {
        const edited = applyEdits(text, edits);
        const after = await ask(edited);
        assert.equal(after.rejection?.message, undefined, edited);
        if (!changesMeaning) assert.equal(after.stdout, before.stdout, edited);
      }
    });
  }
});

const LEAST_OFFERED = { 2015: 407, 2018: 810, 2021: 347, 2024: 371 };

describe('every offered edit of a generated program', () => {
  for (const edition of EDITIONS) {
    it(`builds and means the same in edition ${edition}`, async () => {
      const results = await compareProgramEdits(generatePrograms(edition, 8, edition));
      assert.ok(results.length >= LEAST_OFFERED[edition], `Only ${results.length} edits were offered.`);
      assert.deepEqual(results.filter(({ verdict }) => verdict === 'wrong').map(explainEdit), []);
    });
  }
});
