// Runs in a fresh Node process for each measurement, and prints its result as JSON.
import { readFileSync } from 'node:fs';
import { type Measured, NAME_COLUMN, perLine } from './measure';

const [path = '', count] = process.argv.slice(2);
const text = readFileSync(path, 'utf8');
const starts = [0, ...[...text.matchAll(/\n/g)].map((newline) => newline.index + 1)];
const resident = (): number => process.memoryUsage.rss() / 1e6;

async function main(): Promise<void> {
  const before = resident();
  const [{ loadCore, analyse }, { hoverAt }] = await Promise.all([
    import('../../test/harness/core'),
    import('../../src/core/features/hover/hover'),
  ]);
  await loadCore();
  let analysis = analyse(text);
  const hover = (line: number): void => {
    if (!hoverAt(analysis, (starts[line] ?? 0) + NAME_COLUMN).hover) throw new Error(`No hover on line ${line + 1}.`);
  };
  hover(0);
  // This clock starts with the process, so Node's own start-up counts, as rust-analyzer's does.
  const [first, memoryAtFirst] = [performance.now(), resident() - before];
  const lines = Number(count);
  const fresh = await perLine(lines, hover);
  for (let pass = 0; pass < 5000 / lines; pass++) await perLine(lines, hover);
  const measured: Measured = {
    first,
    memoryAtFirst,
    fresh,
    warm: await perLine(5000, (line) => hover(line % lines)),
    memory: resident() - before,
  };
  const afterEdit = await perLine(100, (line) => {
    analysis = analysis.edited([{ start: 3, end: 4, text: line % 2 ? ' ' : '\t' }]);
    hover(line);
  });
  console.log(JSON.stringify({ ...measured, afterEdit }));
}

void main();
