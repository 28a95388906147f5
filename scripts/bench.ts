// Measures Bitwright and rust-analyzer on one file in one run. docs/measurements.md explains the figures.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { loadCore } from '../test/harness/core';
import { runInHost } from '../test/harness/editor/host-run';
import { inScratchFolder } from '../test/harness/toolchain';
import { constantsFile } from './bench/fixture';
import { type Measured, median } from './bench/measure';
import { measureRustAnalyzer, rustAnalyzerVersion } from './bench/rust-analyzer';

const CONSTANTS = 1730;
const RUNS = 3;

type Figures = Measured & Record<string, number>;

async function medianOf(measure: () => unknown): Promise<Figures> {
  const runs: Figures[] = [];
  while (runs.length < RUNS) runs.push((await measure()) as Figures);
  const names = Object.keys(runs[0] ?? {});
  return Object.fromEntries(
    names.map((name) => [name, Number(median(runs.map((run) => run[name] ?? NaN)).toPrecision(3))]),
  ) as Figures;
}

async function main(folder: string): Promise<void> {
  console.log(
    `${rustAnalyzerVersion()}, Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? ''}. Medians of ${RUNS} runs; ms and MB.`,
  );
  const compile =
    "import('./scripts/bundle.mjs').then((tools) => tools.compile(['scripts/bench/core-process.ts', 'scripts/bench/in-host.ts'], { sourcemap: false, minify: true }))";
  execFileSync(process.execPath, ['-e', compile]);
  const all = constantsFile(await loadCore(), 20_000).split(/(?<=\n)/);
  const file = join(folder, 'src/lib.rs');
  const inCore = (lines: number, hovered: number): Promise<Figures> => {
    writeFileSync(file, all.slice(0, lines).join(''));
    return medianOf(() =>
      JSON.parse(
        execFileSync(process.execPath, ['out/scripts/bench/core-process.js', file, String(hovered)], {
          encoding: 'utf8',
        }),
      ),
    );
  };
  mkdirSync(join(folder, 'src'));
  writeFileSync(join(folder, 'Cargo.toml'), '[package]\nname = "constants"\nversion = "0.1.0"\nedition = "2024"\n');
  const [small, large, core] = [await inCore(200, 200), await inCore(20_000, 200), await inCore(CONSTANTS, CONSTANTS)];
  const theirs = await medianOf(() => measureRustAnalyzer(folder, CONSTANTS));
  const editor = await medianOf(() =>
    runInHost(
      'node',
      'out/scripts/bench/in-host.js',
      { text: all.slice(0, CONSTANTS).join(''), lines: CONSTANTS },
      { activationEvents: [] },
    ),
  );
  console.table({
    'rust-analyzer': theirs,
    'Bitwright in VS Code': editor,
    'Bitwright core': core,
    'core, 200 lines': small,
    'core, 20,000 lines': large,
  });
  const goal = (ratio: number, wanted: string): object => ({ ratio: Number(ratio.toPrecision(3)), wanted });
  console.table({
    'first hover sooner, in VS Code': goal(theirs.first / editor.first, '≥ 30'),
    'first hover sooner, process against process': goal(theirs.first / core.first, '≥ 30'),
    'warm hover faster, core': goal(theirs.warm / core.warm, '≥ 5'),
    'less memory after the first hover, in VS Code': goal(theirs.memoryAtFirst / editor.memoryAtFirst, '≥ 20'),
    'less memory after every hover, in VS Code': goal(theirs.memory / editor.memory, '≥ 20'),
    'less memory after every hover, core': goal(theirs.memory / core.memory, '≥ 20'),
    'warm hover, 20,000 lines against 200': goal(large.warm / small.warm, '≤ 1.5'),
    'new hover, 20,000 lines against 200': goal(large.fresh / small.fresh, '≤ 1.5'),
  });
}

void inScratchFolder(main);
