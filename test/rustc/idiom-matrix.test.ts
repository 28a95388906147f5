// Every idiom, by every route, at each kind of place, through rustc, clippy and rustfmt.
import assert from 'node:assert/strict';
import { analyse, loadCore } from '../harness/core';
import { BARE_PLACES, PLACES } from '../harness/idiom-places';
import { completionsAt, IDIOMS, insertion } from '../harness/idiom-routes';
import { complaintsAbout } from '../harness/lints';
import { unmark } from '../harness/marks';

before(loadCore);

/** What each idiom gives at a place, by the command and by typing its id. */
function outcomesAt(marked, settings) {
  const { text, selections, start, end } = unmark(marked);
  const analysis = analyse(text, settings);
  // An id that is typed into a word is no request.
  const isTypable = start < end || !/\w/.test(text.charAt(start - 1) + text.charAt(start));
  return IDIOMS.filter(({ library }) => !library).flatMap((idiom) => {
    const word = start < end ? `.${idiom.id}` : idiom.id;
    const typed = analyse(text.slice(0, end) + word + text.slice(end), settings);
    return [
      insertion(analysis, selections, idiom.id),
      ...(isTypable ? completionsAt(typed, end + word.length, [idiom]) : []),
    ];
  });
}

for (const [title, places, root] of [
  ['idioms', PLACES, ''],
  ['idioms in `no_std`', BARE_PLACES, '#![no_std]'],
]) {
  describe(title, () => {
    const offers = new Map();
    const said = new Map();

    // One run of the tools judges all places.
    before(async () => {
      for (const [name, [, marked]] of Object.entries(places))
        offers.set(
          name,
          outcomesAt(marked, { lacksStd: root !== '' }).filter(({ refusal }) => !refusal),
        );
      const originals = Object.values(places).map(([, marked]) => unmark(marked).text);
      const programs = [...new Set([...originals, ...[...offers.values()].flat().map(({ after }) => after)])];
      (await complaintsAbout(programs, { root })).forEach((lines, index) => said.set(programs[index], lines));
    });

    for (const [name, [count, marked]] of Object.entries(places)) {
      it(`at ${name} build and are clean`, () => {
        // A definition leaves an unfinished function as it was.
        const wasClean = said.get(unmark(marked).text).length === 0;
        const judged = offers.get(name).filter(({ isDefinition }) => !isDefinition || wasClean);
        const faults = judged.flatMap(({ id, after, warning, isDefinition }) =>
          [...said.get(after), ...(warning && !isDefinition ? [warning] : [])].map((line) => `${id}: ${line}`),
        );
        assert.deepEqual(faults, []);
        assert.equal(judged.length, count);
      });
    }
  });
}
