import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCore } from '../../../src/core';
import { untilRead } from '../../../src/core/query';
import { evaluateFound } from '../../../src/core/features/selection/evaluate';
import { limited, rangeTarget } from '../../../src/core/features/selection/target';
import { STEP_BUDGETS } from '../../../src/core/numbers/limits';
import { loadHost } from '../core';
import { Random } from '../random';
import { layOutUntouched } from './crate-project';
import { countOf, groupedBy, percent } from './crate-report';
import { askRustcAboutLiterals } from './literal-answers';
import { askCore, forEachCrate } from './real-crates';

/** Few, so that tables do not swamp the count. */
const PICKS_PER_FILE = 12;
const VERDICTS = ['right', 'unknown', 'wrong'];

function picked(literals) {
  const [random, left] = [new Random(literals.length), [...literals]];
  const picks = random.times(Math.min(PICKS_PER_FILE, left.length), () => left.splice(random.below(left.length), 1)[0]);
  return picks.sort((a, b) => a.start - b.start);
}

function verdictOnLiteral(ours, type) {
  if (ours.kind === 'unknown' || ours.caveats?.includes('assumed-type')) return 'unknown';
  return ours.kind === 'value' && ours.type === type ? 'right' : 'wrong';
}

/** The library does not say why it assumed a type. */
async function assumptionAt(host, file, { start, end }) {
  const { workspace, path } = await host.workspaceFor(file);
  return untilRead(() => {
    const found = limited(() => rangeTarget(workspace.open(path, { host: host.target }), { start, end }));
    return evaluateFound(found, '', STEP_BUDGETS.library).assumption?.reason;
  });
}

async function reasonFor(host, path, literal, ours) {
  if (ours.caveats?.includes('assumed-type')) return `assumed ${ours.type}: ${await assumptionAt(host, path, literal)}`;
  return ours.kind === 'value' ? `we say ${ours.type}` : `${ours.kind}: ${ours.message.replace(/\s*\n\s*/g, ' ')}`;
}

function placeOf(path, { start, type }) {
  const text = readFileSync(path, 'utf8');
  const before = text.slice(0, start).split('\n');
  const line = text.split('\n')[before.length - 1].trim().slice(0, 140);
  return `${before.length}:${before.at(-1).length + 1}\t${type}\t${line}`;
}

function printTotals(results) {
  const rows = groupedBy(results, ({ row }) => row).sort(([a], [b]) => a.localeCompare(b));
  const rowOf = (some) => {
    const crates = groupedBy(some, ({ crate }) => crate);
    const shares = crates.map(([, own]) => countOf(own, 'right') / own.length);
    const cellOf = (verdict) => `${countOf(some, verdict)} (${percent(countOf(some, verdict) / some.length)})`;
    return {
      literals: some.length,
      ...Object.fromEntries(VERDICTS.map((verdict) => [verdict, cellOf(verdict)])),
      crates: crates.length,
      'right, mean per crate': percent(shares.reduce((a, b) => a + b) / crates.length),
    };
  };
  console.table(Object.fromEntries(rows.map(([name, some]) => [name, rowOf(some)])));
}

/** Compares the types of a sample of each crate's literals with rustc's. False if one is wrong or a crate does not build. */
export async function surveyLiterals(names, { registry, show, rustcOnly }) {
  const host = loadHost();
  const core = await createCore(host);
  const results = [];
  const failed = await forEachCrate(names, registry, async (crate, folder, folders) => {
    const { files, lock } = await askRustcAboutLiterals(folder, folders);
    const picks = files.flatMap(({ file, literals }) => picked(literals).map((literal) => ({ file, ...literal })));
    if (rustcOnly) return console.log(`${crate}: ${picks.length} literals`);
    const copy = layOutUntouched(folders.scratch, folder, lock);
    for (const literal of picks) {
      const path = join(copy, literal.file);
      const ours = await askCore(core, path, literal);
      const verdict = verdictOnLiteral(ours, literal.type);
      results.push({ crate, verdict, row: literal.isInMacro ? 'in macro_rules' : 'in code' });
      if (verdict === 'right' || (verdict === 'unknown' && !show)) continue;
      const label = `${verdict}${literal.isInMacro ? ' in macro_rules' : ''}`;
      const reason = await reasonFor(host, path, literal, ours);
      console.log(`${label}: ${crate}/${literal.file}:${placeOf(path, literal)}\t${reason}`);
    }
    const own = results.filter((result) => result.crate === crate);
    console.log(`${crate}: ${VERDICTS.map((verdict) => `${countOf(own, verdict)} ${verdict}`).join(', ')}`);
  });
  if (!rustcOnly) printTotals(results);
  if (failed.length > 0) console.log(`Not surveyed: ${failed.join(', ')}`);
  return failed.length === 0 && countOf(results, 'wrong') === 0;
}
