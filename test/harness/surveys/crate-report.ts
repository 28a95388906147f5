import { VERDICTS } from './crate-verdict';

const CLASSES = ['numeric', 'flags', 'other', 'no Debug'];

export const percent = (share) => `${(100 * share).toFixed(1)}%`;
export const countOf = (results, verdict) => results.filter((result) => result.verdict === verdict).length;
const clipped = (text) => (text.length > 300 ? `${text.slice(0, 300)}…` : text);

/** A row for each class that has results. */
function printTable(results, rowOf) {
  const classes = CLASSES.map((name) => [name, results.filter((result) => result.class === name)]);
  const rows = classes.filter(([, some]) => some.length > 0).map(([name, some]) => [name, rowOf(some)]);
  console.table(Object.fromEntries(rows));
}

function columns(cellOf) {
  return Object.fromEntries(VERDICTS.map((verdict) => [verdict, cellOf(verdict)]));
}

function counts(results) {
  const cellOf = (verdict) => `${countOf(results, verdict)} (${percent(countOf(results, verdict) / results.length)})`;
  return { constants: results.length, ...columns(cellOf) };
}

export function groupedBy(results, keyOf) {
  const groups = new Map();
  for (const result of results)
    (groups.get(keyOf(result)) ?? groups.set(keyOf(result), []).get(keyOf(result))).push(result);
  return [...groups];
}

function meanShares(results) {
  const crates = groupedBy(results, ({ crate }) => crate).map(([, some]) => some);
  const sum = (verdict) => crates.reduce((total, some) => total + countOf(some, verdict) / some.length, 0);
  return { crates: crates.length, ...columns((verdict) => percent(sum(verdict) / crates.length)) };
}

function placeOf(crate, { file, line, name }) {
  return `${crate}/${file}:${line} ${name}`;
}

function messageOf({ ours }) {
  return ours.message ?? `a value with the caveats: ${ours.caveats?.join(', ') ?? 'none'}`;
}

export function printProbes(crate, { constants, dropped }, show) {
  console.log(`\n${crate}: ${constants.length} constants, ${dropped.length} probes dropped`);
  if (show) for (const probe of dropped) console.log(`dropped: ${placeOf(crate, probe)}: ${probe.reason}`);
}

export function printCrate(results, show, title) {
  if (results.length === 0) return;
  console.log(title);
  for (const result of results) {
    const { crate, verdict, theirs, ours } = result;
    const start = `${verdict}: ${placeOf(crate, theirs)}`;
    if (verdict === 'wrong')
      console.log(
        `${start} is ${theirs.type} ${clipped(theirs.text ?? '(no Debug)')}; ours: ${clipped(JSON.stringify(ours))}`,
      );
    else if (show && verdict !== 'right') console.log(`${start} (${result.class}): ${messageOf(result)}`);
  }
  printTable(results, counts);
  const slowest = results.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));
  console.log(`slowest: ${Math.round(slowest.milliseconds)} ms, ${placeOf(slowest.crate, slowest.theirs)}`);
}

export function printTotals(results, show, title) {
  console.log(`\n${title}`);
  if (show) {
    console.log('\nMisses by message, with the quoted names left out');
    const misses = results.filter(({ verdict }) => verdict !== 'right');
    const groups = groupedBy(misses, (miss) => `${miss.verdict}: ${messageOf(miss).replace(/`[^`]*`/g, '`…`')}`);
    for (const [message, some] of groups.sort(([, a], [, b]) => b.length - a.length)) {
      const crates = new Set(some.map(({ crate }) => crate)).size;
      console.log(`${String(some.length).padStart(6)} in ${String(crates).padStart(2)} crates  ${message}`);
    }
  }
  console.log('\nAll constants');
  printTable(results, counts);
  console.log('Mean share per crate');
  printTable(results, meanShares);
}
