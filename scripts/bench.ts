// Measures Bitwright and rust-analyzer on real crates in one run. docs/measurements.md explains the figures.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { runInHost } from '../test/harness/editor/host-run';
import { writeFiles } from '../test/harness/surveys/crate-project';
import { inScratchFolder } from '../test/harness/toolchain';
import { type Figures, type Job, quantile } from './bench/measure';
import { CASES, jobFor, spotIn } from './bench/projects';
import { copyLibrary, measureRustAnalyzer, rustAnalyzerVersion } from './bench/rust-analyzer';

const { values } = parseArgs({ options: { runs: { type: 'string', default: '3' } } });

async function medianOf(measure: () => unknown): Promise<Figures> {
  const runs: Figures[] = [];
  while (runs.length < Number(values.runs)) runs.push((await measure()) as Figures);
  const middle = (name: string): number =>
    quantile(
      runs.map((run) => run[name] ?? NaN),
      0.5,
    );
  return Object.fromEntries(Object.keys(runs[0] ?? {}).map((name) => [name, Number(middle(name).toPrecision(3))]));
}

function inCore(scratch: string, job: Job & { readonly edits?: number }): Promise<Figures> {
  const file = join(scratch, 'job.json');
  writeFileSync(file, JSON.stringify(job));
  const args = ['--expose-gc', 'out/scripts/bench/core-process.js', file];
  return medianOf(() => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
}

/** No real crate has one file in two sizes, so these are made. */
function editedFile(scratch: string, lines: number): Job {
  const folder = join(scratch, `lines-${lines}`);
  const constants = Array.from(
    { length: lines },
    (_, index) => `pub const C${index + 1}: u32 = (u32::MAX >> C0) - ${index};\n`,
  );
  const text = `${constants.join('')}pub const C0: u32 = 24;\n`;
  writeFiles(folder, {
    'Cargo.toml': { package: { name: 'constants', version: '0.1.0', edition: '2024' } },
    'src/lib.rs': text,
  });
  return { folder, first: spotIn(join(folder, 'src/lib.rs'), text, text.indexOf('C1')), value: '255', others: [] };
}

async function main(scratch: string): Promise<void> {
  console.log(
    `${rustAnalyzerVersion()}, Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? ''}. Medians of ${values.runs} runs; ms and MB.`,
  );
  const compile =
    "import('./scripts/bundle.mjs').then((tools) => tools.compile(['scripts/bench/core-process.ts', 'scripts/bench/in-host.ts'], { sourcemap: false, minify: true }))";
  execFileSync(process.execPath, ['-e', compile]);
  const library = copyLibrary(scratch);
  for (const each of CASES) {
    const job = await jobFor(scratch, each);
    // Once before it is timed, so that the build scripts have been run.
    await measureRustAnalyzer({ ...job, others: [] }, library);
    const theirs = await medianOf(() => measureRustAnalyzer(job, library));
    const ours = await medianOf(() =>
      runInHost('node', 'out/scripts/bench/in-host.js', job, {
        manifest: { activationEvents: [] },
        folder: job.folder,
      }),
    );
    const ratios = ['first', 'memory'].flatMap((name) =>
      theirs[name] && ours[name] ? [[name, Number((theirs[name] / ours[name]).toPrecision(3))]] : [],
    );
    console.log(each.name);
    console.table({
      'rust-analyzer': theirs,
      'in VS Code': ours,
      'ratio of those': Object.fromEntries(ratios) as Figures,
      'core alone': await inCore(scratch, job),
    });
  }
  console.log('10,000 edits, each followed by a hover');
  console.table({
    '200 lines': await inCore(scratch, { ...editedFile(scratch, 200), edits: 10_000 }),
    '20,000 lines': await inCore(scratch, { ...editedFile(scratch, 20_000), edits: 10_000 }),
  });
}

void inScratchFolder(main);
