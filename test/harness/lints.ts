// What clippy and rustfmt say of many programs, in one run each.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './surveys/crate-project';
import { inScratchFolder, run } from './toolchain';

function writeModules(folder, programs) {
  const names = programs.map((_, index) => `m${index}.rs`);
  writeFiles(folder, Object.fromEntries(names.map((name, index) => [name, programs[index]])));
  return names;
}

export function formatted(programs, edition) {
  return inScratchFolder(async (folder) => {
    const names = writeModules(folder, programs);
    if (names.length > 0) await run('rustfmt', [`--edition=${edition}`, ...names], { cwd: folder });
    return names.map((name) => readFileSync(join(folder, name), 'utf8'));
  });
}

/** Errors keep the later passes from running, so the modules that have some are left out of the next round. */
async function messagesOn(compiler: string[], programs, { root = '', edition = 2024 } = {}) {
  return inScratchFolder(async (folder) => {
    writeModules(folder, programs);
    const found = programs.map(() => []);
    for (let hasErrors = true; hasErrors;) {
      const modules = programs.map((_, index) => (found[index].length > 0 ? '' : `pub mod m${index};`));
      writeFiles(folder, { 'lib.rs': [root, ...modules].join('\n') });
      const flags = [...compiler.slice(1), `--edition=${edition}`, '--crate-type=lib', '--error-format=short'];
      const { ok, stderr } = await run(compiler[0], [...flags, 'lib.rs'], { cwd: folder });
      const lines = [...stderr.matchAll(/^m(\d+)\.rs:.*/gm)];
      if (!ok && lines.length === 0) throw new Error(stderr);
      for (const [line, index] of lines) found[index].push(line);
      hasErrors = !ok;
    }
    return found;
  });
}

/** For each program, as a module, the errors of a whole build. Some lints do not run in a check. */
export function errorsIn(programs) {
  return messagesOn(['rustc', '-Awarnings'], programs);
}

/** For each program, as a module: rustc's errors and warnings, clippy's, and how rustfmt would change it. */
export async function complaintsAbout(programs, { root = '', edition = 2024 } = {}) {
  const found = await messagesOn(['clippy-driver', '--emit=metadata'], programs, { root, edition });
  (await formatted(programs, edition)).forEach((text, index) => {
    const lines = text.split('\n');
    const at = programs[index].split('\n').findIndex((line, number) => line !== lines[number]);
    if (at >= 0) found[index].push(`rustfmt: ${lines.slice(at, at + 3).join('\n')}`);
  });
  return found;
}
