import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { loadCore } from '../harness/core';
import { askCore, comparePrograms, explainProgram, markVerdict } from '../harness/programs/judge';
import { askTogether } from '../harness/programs/rustc';

/** Each program begins with a comment: what is expected of its marks, and its topic. */
const PROGRAMS = readFileSync('test/cases/ordinary-programs.rs.txt', 'utf8')
  .split('\n\n')
  .map((source) => {
    const [, expected, topic] = /^\/\/ (\w+): (.*)/.exec(source);
    return { expected, topic, source, edition: 2024 };
  });

const [REJECTED, BUILDING] = [true, false].map((isInvalid) =>
  PROGRAMS.filter(({ expected }) => (expected === 'invalid') === isInvalid),
);

describe('ordinary values and coercions', () => {
  let core, results, rejections;
  before(async () => {
    core = await loadCore();
    [results, rejections] = await Promise.all([comparePrograms(core, BUILDING), askTogether(REJECTED)]);
  });

  for (const [index, { expected, topic }] of BUILDING.entries()) {
    it(`${expected}: ${topic}`, () => {
      const { ours, theirs } = results[index];
      const isExpected = (outcome, mark) =>
        markVerdict(outcome, theirs.marks?.[mark]) === expected && !outcome.caveats?.includes('assumed-type');
      assert.ok(theirs.marks && ours.every(isExpected), explainProgram(results[index]));
    });
  }

  for (const [index, program] of REJECTED.entries()) {
    it(`invalid: ${program.topic}`, () => {
      assert.ok(rejections[index].rejection);
      assert.equal(askCore(core, program)[0].kind, 'invalid');
    });
  }
});
