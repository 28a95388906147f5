import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXECUTABLE, inScratchFolder, run } from '../toolchain';
import { asCrate, asModule, batchRoot, readProbes } from './render';

const FLAGS = ['-Awarnings', '--error-format=json', '-Cdebuginfo=0', '-Ccodegen-units=1', '-o', EXECUTABLE];
/** Overflow that rustc can foresee is a lint; allowing it lets the program show the panic instead. An edit must not trip it. */
const LENIENCE = ['-Aarithmetic_overflow', '-Aunconditional_panic'];

function linesOf(span) {
  return span ? [...(span.file_name === 'main.rs' ? [span.line_start] : []), ...linesOf(span.expansion?.span)] : [];
}

async function compile(folder, text, { edition = 2024, isStrict = false }) {
  writeFileSync(join(folder, 'main.rs'), text);
  const { ok, stderr } = await run(
    'rustc',
    [...FLAGS, ...(isStrict ? [] : LENIENCE), `--edition=${edition}`, 'main.rs'],
    { cwd: folder },
  );
  const faults = stderr
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line))
    .filter(({ level, spans }) => level === 'error' && spans.length > 0)
    .map(({ message, code, spans, children }) => ({
      rejection: { kind: 'invalid', message, code: code?.code },
      lines: [...spans, ...children.flatMap((child) => child.spans)].flatMap(linesOf),
    }));
  if (!ok && faults.length === 0) throw new Error(`rustc failed outside any program:\n${stderr}`);
  return { ok, faults };
}

const execute = (folder, ...args) => run(join(folder, EXECUTABLE), args, { timeout: 60_000 });

/** What a debug build makes of a program: `{ rejection }`, or an outcome for each of its `marks` and its `stdout`. */
export function askAlone(program) {
  return inScratchFolder(async (folder) => {
    const { faults } = await compile(folder, asCrate(program.source), program);
    if (faults.length > 0) return { rejection: faults[0].rejection };
    const { stdout, stderr } = await execute(folder);
    return { marks: readProbes(stderr, 1)[0], stdout };
  });
}

/** rustc reports one phase's errors at a time, so rejected programs are dropped until the rest compile. */
async function compileBatch(folder, programs) {
  const modules = programs.map(({ source }, index) => asModule(source, index));
  const rejections = [];
  for (;;) {
    const live = [...modules.keys()].filter((index) => !rejections[index]);
    const owners = live.flatMap((index) => modules[index].split('\n').map(() => index));
    const text = live.map((index) => `${modules[index]}\n`).join('') + batchRoot(live);
    const { ok, faults } = await compile(folder, text, programs[0]);
    for (const { rejection, lines } of faults) {
      const index = lines.map((line) => owners[line - 1]).find((owner) => owner !== undefined);
      if (index !== undefined) rejections[index] ??= rejection;
    }
    if (ok) return rejections;
    if (live.every((index) => !rejections[index]))
      throw new Error(`rustc failed outside any program: ${faults[0].rejection.message}`);
  }
}

/** As `askAlone` without `stdout`, for programs of one edition, which become the modules of one crate. */
export function askTogether(programs) {
  return inScratchFolder(async (folder) => {
    const rejections = await compileBatch(folder, programs);
    let reports = '';
    // A program that overflows its stack takes the process with it, so the run goes on from the next one.
    for (let first = 0; first < programs.length;) {
      const { ok, stdout, stderr } = await execute(folder, String(first));
      if (!ok && !stdout) throw new Error(`The batch did not start: ${stderr}`);
      reports += `${stderr}\x1e`;
      first = ok ? programs.length : parseInt(stdout.split('\x1e').at(-1)) + 1;
    }
    return readProbes(reports, programs.length).map((marks, index) =>
      rejections[index] ? { rejection: rejections[index] } : { marks },
    );
  });
}
