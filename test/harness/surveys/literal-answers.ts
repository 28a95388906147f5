// What rustc makes of a crate's literals.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { cachedAnswers } from './crate-answers';
import { layOutBuild, lockOfCrate, readManifest } from './crate-project';
import { readThir, typedLiterals } from './thir';

/** Change it with the way that the answers are read. */
const FORMAT = 'literals 1';

async function readTypes({ program, copy }, { package: { name, version }, lib }, target) {
  const env = {
    ...process.env,
    CARGO_TARGET_DIR: target,
    CARGO_ENCODED_RUSTFLAGS: '--cap-lints=allow',
    // For this crate alone, or build scripts would find a nightly compiler and choose other code.
    RUSTC_BOOTSTRAP: (lib?.name ?? name).replaceAll('-', '_'),
  };
  const command = `cargo rustc --offline --jobs=1 --profile=check --lib -p ${name}@${version} -- -Zunpretty=thir-flat`;
  const cargo = spawn('nice', command.split(' '), { cwd: program, env });
  const [spans, stderr, [status]] = await Promise.all([
    readThir(createInterface({ input: cargo.stdout })),
    text(cargo.stderr),
    once(cargo, 'close'),
  ]);
  if (status !== 0) throw new Error(`The build failed:\n${stderr}`);
  const files = [...spans]
    .map(([path, some]) => [relative(copy, resolve(copy, path)), some])
    .filter(([file]) => !file.startsWith('..'))
    .map(([file, some]) => ({ file, literals: typedLiterals(readFileSync(resolve(copy, file), 'utf8'), some) }));
  return { files: files.sort((a, b) => (a.file < b.file ? -1 : 1)), lock: lockOfCrate(program) };
}

/** The typed literals of each of the crate's own files, and the lock file. */
export function askRustcAboutLiterals(folder, { scratch, cache, target }) {
  const manifest = readManifest(folder);
  return cachedAnswers({ scratch, cache }, manifest, [FORMAT], () =>
    readTypes(layOutBuild(scratch, folder, manifest), manifest, target),
  );
}
