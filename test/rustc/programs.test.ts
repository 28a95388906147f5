import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { EDITIONS, generatePrograms } from '../harness/generators/programs';
import { comparePrograms, explainProgram } from '../harness/programs/judge';
import { askAlone, askTogether } from '../harness/programs/rustc';

/** Of each edition's 150 programs, how many compile and how many are answered. Raise these as more are. */
const LEAST = { 2015: [148, 119], 2018: [149, 122], 2021: [148, 130], 2024: [147, 122] };

describe('generated programs', () => {
  it("have a structural text judged by rustc's derived `Debug`", async () => {
    const source = `struct S { a: u8 }
      impl std::fmt::Debug for S { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.pad("hi") } }
      fn main() { «S { a: 1 + 1 }»; }`;
    const core = await loadCore();
    const mistaken = { evaluateAt: (...args) => ({ ...core.evaluateAt(...args), text: 'S { a: 3 }' }) };
    const judged = async (each) => (await comparePrograms(each, [{ source, edition: 2021 }]))[0].verdict;
    assert.deepEqual([await judged(core), await judged(mistaken)], ['agrees', 'wrong']);
  });

  for (const edition of EDITIONS) {
    it(`of edition ${edition} get what rustc computes, or unknown`, async () => {
      const results = await comparePrograms(await loadCore(), generatePrograms(edition, 150, edition));
      const those = (wanted) => results.filter(({ verdict }) => verdict === wanted);
      const [leastCompiled, leastAnswered] = LEAST[edition];
      const compiled = results.length - those('rejected').length;
      assert.ok(compiled >= leastCompiled, `only ${compiled} compile`);
      assert.equal(those('wrong').length, 0, those('wrong').map(explainProgram).join('\n\n'));
      const answered = those('agrees').length;
      assert.ok(answered >= leastAnswered, `only ${answered} of ${compiled} are answered`);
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
