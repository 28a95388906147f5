import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { EDITIONS, generatePrograms } from '../harness/generators/programs';
import { comparePrograms, explainProgram } from '../harness/programs/judge';
import { askAlone, askTogether } from '../harness/programs/rustc';

const LEAST_COMPILED = 0.85;
const LEAST_ANSWERED = 0.6;

describe('generated programs', () => {
  for (const edition of EDITIONS) {
    it(`of edition ${edition} get what rustc computes, or unknown`, async () => {
      const results = await comparePrograms(await loadCore(), generatePrograms(edition, 150, edition));
      const those = (wanted) => results.filter(({ verdict }) => verdict === wanted);
      const compiled = results.length - those('rejected').length;
      assert.ok(compiled >= results.length * LEAST_COMPILED, `only ${compiled} compile`);
      assert.equal(those('wrong').length, 0, those('wrong').map(explainProgram).join('\n\n'));
      const answered = those('agrees').length;
      assert.ok(answered >= compiled * LEAST_ANSWERED, `only ${answered} of ${compiled} are answered`);
    });

    it(`of edition ${edition} mean the same in a batch as alone`, async () => {
      const programs = generatePrograms(edition, 100, edition);
      const together = await askTogether(programs);
      // One program for each thing that a batch has to rewrite or could confuse.
      const risks = [/^/, /crate::/, /\$crate/, /pub\(crate\)/, /¤/, /macro_export/, /macro_use/, /^#!/, / for [ui]\d/];
      const sample = new Set(risks.map((risk) => programs.findIndex(({ source }) => risk.test(source))));
      for (const index of [...sample].filter((each) => each >= 0)) {
        const { marks } = await askAlone(programs[index]);
        assert.deepEqual(together[index].marks, marks, programs[index].source);
      }
    });
  }
});
