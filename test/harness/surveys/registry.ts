import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function toInstall(names) {
  const packages = names.map((name) => `librust-${name.replaceAll('_', '-')}-dev`);
  return `On Debian: apt-get install --no-install-recommends ${packages.join(' ')}`;
}

/** The folder that Debian's crates install into. */
export function packagedRegistry(names) {
  try {
    const files = execFileSync('dpkg', ['-L', 'librust-libc-dev'], { encoding: 'utf8', stdio: 'pipe' });
    return dirname(/^(.*)\/Cargo\.toml$/m.exec(files)[1]);
  } catch (cause) {
    const advice = toInstall([...new Set(['libc', ...names])]);
    throw new Error(`No packaged crates were found. Pass --registry DIR, or install them. ${advice}`, { cause });
  }
}

/** A name without a version means the newest one. */
export function crateFolders(registry, names) {
  const folders = readdirSync(registry).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const namesOf = (folder) => [folder, folder.replace(/-\d+\.\d+\.\d+.*/, ''), folder.replace(/\.\d+$/, '')];
  const folderOf = (name) => folders.findLast((each) => namesOf(each).includes(name));
  const missing = names.filter((name) => !folderOf(name));
  if (missing.length > 0) throw new Error(`${registry} lacks ${missing.join(', ')}. ${toInstall(missing)}`);
  return names.map((name) => join(registry, folderOf(name)));
}

/** The folder of every crate that a program can link to. */
export function librariesIn(registry) {
  return readdirSync(registry).filter(
    (name) => !/^proc[-_]macro = true/m.test(readFileSync(join(registry, name, 'Cargo.toml'), 'utf8')),
  );
}
