/** A manifest. `rest` continues `[package]`, and `name@version` gives the version. */
export function manifest(id, rest = '', edition = 2021) {
  const [name, version = '1.0.0'] = id.split('@');
  return `[package]\nname = "${name}"\nversion = "${version}"\n${edition ? `edition = "${edition}"\n` : ''}${rest}\n`;
}

/** The files of a library. */
export function library(folder, id, rest, edition) {
  return { [`${folder}/Cargo.toml`]: manifest(id, rest, edition), [`${folder}/src/lib.rs`]: '' };
}

export function vendored(folder, id, rest) {
  return { ...library(folder, id, rest), [`${folder}/.cargo-checksum.json`]: '{"files":{}}' };
}

export const VENDORING = '[source.crates-io]\nreplace-with = "here"\n[source.here]\ndirectory = "vendor"\n';

export const emptyFiles = (paths) => Object.fromEntries(paths.split(/\s+/).map((path) => [path, '']));
