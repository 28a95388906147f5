import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, run } from './toolchain';

/** What rustc and clippy say of each of some modules, with warnings denied. */
export function askClippy(modules, edition) {
  return inScratchFolder(async (folder) => {
    const said = modules.map(() => []);
    modules.forEach((text, index) => writeFileSync(join(folder, `m${index}.rs`), text));
    const flags = [`--edition=${edition}`, '--crate-type=lib', '--emit=metadata', '--error-format=short', '-Dwarnings'];
    // An error keeps the later lints from running, so the modules without one are asked again.
    for (;;) {
      const left = said.flatMap((lines, index) => (lines.length > 0 ? [] : `pub mod m${index};\n`));
      writeFileSync(join(folder, 'lib.rs'), left.join(''));
      const { ok, stderr } = await run('clippy-driver', [...flags, 'lib.rs'], { cwd: folder });
      if (ok) return said;
      const found = [...stderr.matchAll(/^m(\d+)\.rs:\S* (.*)/gm)];
      if (found.length === 0) throw new Error(stderr);
      for (const [, index, message] of found) said[index].push(message);
    }
  });
}
