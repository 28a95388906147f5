// Checks generated expressions and programs against rustc: `npm run fuzz -- --count 1000000 --seed 1`.
import { parseArgs } from 'node:util';
import { loadCore } from '../test/harness/core';
import { compareWithRustc, explain, generate } from '../test/harness/differential';
import { compareEdits } from '../test/harness/edited';
import { EDITIONS, generatePrograms } from '../test/harness/generators/programs';
import { compareProgramEdits, explainEdit } from '../test/harness/programs/edits';
import { comparePrograms, explainProgram } from '../test/harness/programs/judge';
import { compareTraces } from '../test/harness/traces';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '20000' },
    seed: { type: 'string', default: '1' },
    family: { type: 'string', multiple: true },
    jobs: { type: 'string', default: '2' },
    'show-unknown': { type: 'boolean', default: false },
  },
});

/** Pipelines take rustc far longer to compile, so they get a smaller share. */
const BATCHES = {
  typed: 2000,
  faulty: 1000,
  methods: 1800,
  pipelines: 200,
  edits: 500,
  traces: 200,
  programs: 200,
  'program-edits': 15,
};
const NAMES = Object.keys(BATCHES);

function compare(core, family, seed, size, round) {
  if (family === 'edits') return compareEdits(seed, size);
  if (family === 'traces') return compareTraces(core, seed, size);
  const programs = () => generatePrograms(seed, size, EDITIONS[round % EDITIONS.length]);
  if (family === 'programs') return comparePrograms(core, programs());
  if (family === 'program-edits') return compareProgramEdits(programs());
  return compareWithRustc(core, generate(family, seed, size));
}

async function main() {
  const count = Number(positionals[0] ?? values.count);
  const families = values.family ?? NAMES;
  if (!Number.isInteger(count) || !families.every((family) => family in BATCHES)) {
    throw new Error(
      `Usage: npm run fuzz -- [--count N] [--seed N] [--jobs N] [--show-unknown] [--family ${NAMES.join('|')}]`,
    );
  }
  const core = await loadCore();
  const tally = Object.fromEntries(families.map((family) => [family, { agrees: 0, wrong: 0 }]));
  let [started, batch] = [0, 0];
  const work = async () => {
    while (started < count) {
      const family = families[batch % families.length];
      const size = Math.min(BATCHES[family], count - started);
      started += size;
      const round = Math.floor(batch / families.length);
      const seed = Number(values.seed) * 1_000_003 + batch++ * 7919;
      for (const result of await compare(core, family, seed, size, round)) {
        const { verdict } = result;
        tally[family][verdict] = (tally[family][verdict] ?? 0) + 1;
        if (verdict === 'rejected') started--;
        else if (verdict === 'wrong' || (values['show-unknown'] && verdict !== 'agrees'))
          console.log(
            `${verdict}: ${result.explanation ?? ({ programs: explainProgram, 'program-edits': explainEdit }[family] ?? explain)(result)}`,
          );
      }
    }
  };
  await Promise.all(Array.from({ length: Number(values.jobs) }, work));
  console.table(tally);
  process.exitCode = Object.values(tally).some(({ wrong }) => wrong > 0) ? 1 : 0;
}

void main();
