import { type Files, folderOf, isUnavailable, joinPath, type Unavailable } from './files';
import { readAll } from '../request';
import { at, entriesAt, listAt, readToml, stringAt, stringsAt, type TomlFile } from './toml';
import { foldersUp } from './workspace';

interface Layer extends TomlFile {
  readonly path: string;
}

/** A file and those that it includes, the one that wins first. `seen` ends a circle. */
function layersAt(files: Files, path: string, seen: Set<string>): (Layer | Unavailable)[] {
  const file = seen.has(path) ? undefined : readToml(files, path);
  seen.add(path);
  if (!file || isUnavailable(file)) return file ? [file] : [];
  const included = listAt(file.table, 'include').flatMap((item) => stringAt(item) ?? stringAt(item, 'path') ?? []);
  return [
    { path, folder: folderOf(file.folder), table: file.table },
    ...included.reverse().flatMap((other) => layersAt(files, joinPath(file.folder, other), seen)),
  ];
}

/** Cargo's configuration files, the one that wins first. */
export class Config {
  private constructor(readonly layers: readonly Layer[]) {}

  static around(files: Files, folder: string, cargoHome: string | undefined): Config | Unavailable {
    const homes = [...foldersUp(folder).map((each) => `${each}/.cargo`), ...(cargoHome ? [cargoHome] : [])];
    const seen = new Set<string>();
    const layers = readAll(homes, (home) => {
      const paths = [`${home}/config`, `${home}/config.toml`];
      const texts = readAll(paths, (path) => files.text(path));
      return paths.find((_, index) => texts[index] !== undefined) ?? [];
    })
      .flat()
      .flatMap((path) => layersAt(files, path, seen));
    return layers.find(isUnavailable) ?? new Config(layers as Layer[]);
  }

  value(...keys: string[]): unknown {
    return this.layers.map(({ table }) => at(table, ...keys)).find((value) => value !== undefined);
  }

  /** `filled` puts in what a template stands for. */
  path(keys: readonly string[], filled = (written: string): string => written): string | undefined {
    const layer = this.layers.find(({ table }) => stringAt(table, ...keys) !== undefined);
    return layer && joinPath(layer.folder, filled(stringAt(layer.table, ...keys) ?? ''));
  }

  keys(...keys: string[]): string[] {
    return [...new Set(this.layers.flatMap(({ table }) => entriesAt(table, ...keys).map(([key]) => key)))];
  }

  /** Lists are joined, with the one that wins last. A string is split at its spaces, and replaces the others. */
  words(...keys: string[]): string[] {
    const text = stringAt(this.value(...keys));
    if (text !== undefined) return text.match(/\S+/g) ?? [];
    return this.layers.toReversed().flatMap(({ table }) => stringsAt(table, ...keys));
  }

  /** `build.target`, or the first of its list, and the folder that it is relative to if it is a file. */
  get target(): { readonly name: string; readonly folder: string } | undefined {
    const layer = this.layers.find(({ table }) => at(table, 'build', 'target') !== undefined);
    const written = at(layer?.table, 'build', 'target');
    const name = stringAt(written) ?? stringsAt(written)[0];
    return layer && name !== undefined ? { name, folder: layer.folder } : undefined;
  }
}
