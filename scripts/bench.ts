// Measures Bitwright and rust-analyzer on real crates in one run. docs/measurements.md explains the figures.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { runInHost } from '../test/harness/editor/host-run';
import { writeFiles } from '../test/harness/surveys/crate-project';
import { inScratchFolder } from '../test/harness/toolchain';
import { type EditorJob, type Figures, type Job, quantile, type Spot } from './bench/measure';
import { CASES, jobFor, spotIn, spotsIn, SPREADS } from './bench/projects';
import { quickPart } from './bench/quick';
import { copyLibrary, measureRustAnalyzer, rustAnalyzerVersion } from './bench/rust-analyzer';

const { values } = parseArgs({ options: { runs: { type: 'string', default: '5' }, quick: { type: 'boolean' } } });

const SPREAD_RUNS = 3;

async function medianOf(count: number, measure: () => unknown): Promise<Figures> {
  const runs: Figures[] = [];
  while (runs.length < count) runs.push((await measure()) as Figures);
  const middle = (name: string): number =>
    quantile(
      runs.map((run) => run[name] ?? NaN),
      0.5,
    );
  return Object.fromEntries(Object.keys(runs[0] ?? {}).map((name) => [name, Number(middle(name).toPrecision(3))]));
}

function inCore(scratch: string, job: Job & { readonly edits?: number }, runs = 1): Promise<Figures> {
  const file = join(scratch, 'job.json');
  writeFileSync(file, JSON.stringify(job));
  const args = ['out/scripts/bench/core-process.js', file];
  return medianOf(runs, () => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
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

/** Ten packages of 500 modules, with a hover in each module. */
function manyFiles(scratch: string): Job {
  const folder = join(scratch, 'many');
  const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
  const statements = range(30).map((index) => `    let a${index} = (x >> ${index}) + crate::BASE;\n`);
  const text = `pub fn f(x: u32) -> u32 {\n${statements.join('')}    255\n}\n`;
  const paths = range(10).flatMap((member) => {
    const modules = range(500).map((index) => `m${index}`);
    writeFiles(join(folder, `p${member}`), {
      'Cargo.toml': { package: { name: `p${member}`, version: '0.1.0', edition: '2024' } },
      'src/lib.rs': `const BASE: u32 = 1;\n${modules.map((name) => `pub mod ${name};\n`).join('')}`,
      ...Object.fromEntries(modules.map((name) => [`src/${name}.rs`, text])),
    });
    return modules.map((name) => join(folder, `p${member}/src/${name}.rs`));
  });
  const others = paths.map((path) => spotIn(path, text, text.indexOf('255')));
  return { folder, first: others[0] as Spot, value: '255', others };
}

function inEditor(job: EditorJob, dataFolder: string): Promise<unknown> {
  return runInHost('node', 'out/scripts/bench/in-host.js', job, {
    manifest: { activationEvents: [] },
    folder: job.folder,
    dataFolder,
  });
}

function compared(name: string, theirs: Figures, ours: Figures, more: Record<string, Figures>): void {
  const ratios = ['first', 'memory'].flatMap((key) =>
    theirs[key] && ours[key] ? [[key, Number((theirs[key] / ours[key]).toPrecision(3))]] : [],
  );
  console.log(name);
  console.table({
    'rust-analyzer': theirs,
    'in VS Code': ours,
    'ratio of those': Object.fromEntries(ratios) as Figures,
    ...more,
  });
}

async function main(scratch: string): Promise<void> {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? ''}. In ms and MB.`);
  const entries = JSON.stringify(
    ['core-process', 'in-host', 'sweep-process'].map((name) => `scripts/bench/${name}.ts`),
  );
  const compile = `import('./scripts/bundle.mjs').then((tools) => tools.compile(${entries}, { sourcemap: false, minify: true }))`;
  execFileSync(process.execPath, ['-e', compile]);
  await quickPart(scratch);
  if (values.quick) return;
  console.log(rustAnalyzerVersion());
  const library = copyLibrary(scratch);
  const runs = Number(values.runs);
  const profileOf = (index: number): string => join(scratch, `profile-${index}`);

  const jobs: Job[] = [];
  for (const [index, each] of CASES.entries()) {
    const job = await jobFor(scratch, each);
    jobs.push(job);
    // Each starts once before it is timed: rust-analyzer runs the build scripts, and Bitwright keeps its compiled code.
    await measureRustAnalyzer(job, library);
    const installed = await medianOf(1, () => inEditor({ ...job, lingers: true }, profileOf(index)));
    compared(
      `${each.name}: medians of ${runs} starts`,
      await medianOf(runs, () => measureRustAnalyzer(job, library)),
      await medianOf(runs, () => inEditor(job, profileOf(index))),
      {
        'half a second after activation': await medianOf(runs, () =>
          inEditor({ ...job, waits: 500 }, profileOf(index)),
        ),
        'the first start there': installed,
        'core alone': await inCore(scratch, job, runs),
      },
    );
  }
  for (const { name, first, within } of SPREADS) {
    const { folder, ...start } = jobs[first] as Job;
    const job = { ...start, folder, others: spotsIn(folder, within) };
    compared(
      `${name}: 1,000 hovers, with the medians of ${SPREAD_RUNS} runs in VS Code`,
      await medianOf(1, () => measureRustAnalyzer(job, library)),
      await medianOf(SPREAD_RUNS, () => inEditor(job, profileOf(first))),
      {
        ...(within === '.rs' && {
          'once more, with a rest': await medianOf(1, () => inEditor({ ...job, rests: true }, profileOf(first))),
        }),
        'core alone': await inCore(scratch, job),
      },
    );
  }

  console.log('The core alone: 10,000 edits, each followed by a hover, and a hover in each of 5,000 files');
  console.table({
    '200 lines': await inCore(scratch, { ...editedFile(scratch, 200), edits: 10_000 }),
    '20,000 lines': await inCore(scratch, { ...editedFile(scratch, 20_000), edits: 10_000 }),
    '5,000 files': await inCore(scratch, manyFiles(scratch)),
  });
}

void inScratchFolder(main);
