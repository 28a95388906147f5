// The scratch projects: one that cargo builds with probes, and one with the untouched sources for us to read.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse, stringify } from 'smol-toml';
import { PROBE_LIBRARY } from './instrument';

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : stringify(content));
  }
}

/** A manifest that gives the crate the same features as a root and as a dependency. */
export function readManifest(folder) {
  const manifest = parse(readFileSync(join(folder, 'Cargo.toml'), 'utf8'));
  for (const table of [manifest, ...Object.values(manifest.target ?? {})]) delete table['dev-dependencies'];
  return { ...manifest, package: { ...manifest.package, resolver: '2' } };
}

export function useRegistry(scratch, directory, settings = {}) {
  const source = { 'crates-io': { 'replace-with': 'packaged' }, packaged: { directory } };
  writeFiles(scratch, { '.cargo/config.toml': { source, ...settings } });
}

function copyCrate(from, to, files) {
  cpSync(from, to, { recursive: true, dereference: true });
  writeFiles(to, files);
}

const packageNamed = (name) => ({ name, version: '0.0.0', edition: '2021' });

/** An empty program that depends on a crate, so that the crate's optional dependencies are not needed. */
export function layOutProgram(folder, manifest, path) {
  writeFiles(folder, {
    'Cargo.toml': {
      package: packageNamed('survey_program'),
      dependencies: { subject: { package: manifest.package.name, path } },
      profile: { dev: { debug: false, incremental: false } },
    },
    'src/main.rs': 'extern crate subject;\nfn main() {}\n',
  });
  return folder;
}

/** Returns the folders of the empty program and of the copy that it depends on. */
export function layOutBuild(scratch, folder, manifest) {
  const copy = join(scratch, 'probed');
  // A build script may include a file of the library.
  const tables = ['dependencies', 'build-dependencies'].map((table) => [
    table,
    { ...manifest[table], survey_probe: { path: '../probe' } },
  ]);
  copyCrate(folder, copy, { 'Cargo.toml': { ...manifest, ...Object.fromEntries(tables) } });
  writeFiles(scratch, {
    'probe/Cargo.toml': { package: packageNamed('survey_probe') },
    'probe/src/lib.rs': PROBE_LIBRARY,
  });
  return { program: layOutProgram(join(scratch, 'program'), manifest, '../probed'), copy };
}

/** The program's lock file, less what the survey added. */
export function lockOfCrate(program) {
  const lock = parse(readFileSync(join(program, 'Cargo.lock'), 'utf8'));
  const isOriginal = (name) => !/^survey_(probe|program)$/.test(name);
  const packages = lock.package
    .filter(({ name }) => isOriginal(name))
    .map((each) => ({ ...each, dependencies: each.dependencies?.filter(isOriginal) }));
  return stringify({ ...lock, package: packages });
}

export function layOutUntouched(scratch, folder, lock) {
  const copy = join(scratch, 'untouched');
  copyCrate(folder, copy, { 'Cargo.toml': readManifest(folder), 'Cargo.lock': lock });
  return copy;
}
