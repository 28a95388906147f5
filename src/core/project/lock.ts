import valid from 'semver/functions/valid';
import { append } from '../collections';
import { query } from '../query';
import { type Files, isUnavailable, type Unavailable } from './files';
import { at, listAt, readToml, stringAt, stringsAt } from './toml';

export interface Identity {
  readonly name: string;
  readonly version: string;
  /** As `sourceKey` spells it. */
  readonly source?: string;
}

export interface Locked extends Identity {
  /** The commit, for a package from a repository. */
  readonly revision?: string;
  /** Each is `name`, `name version` or `name version (source)`. */
  readonly dependencies: readonly string[];
}

/** One spelling for the address of a registry or repository, whether a manifest or a lock file gives it. */
export function sourceKey(address: string): string {
  const [, url = '', query = ''] = /^(?:(?:registry|sparse|git)\+)?([^?#]*)([^#]*)/.exec(address) ?? [];
  const canonical = url.toLowerCase().replace(/(\.git)?\/?$/, '');
  return canonical.replace(/^https:\/\/index\.crates\.io$/, CRATES_IO) + query;
}

export const CRATES_IO = 'https://github.com/rust-lang/crates.io-index';

/** `Cargo.lock`, of any format. One that is missing or broken locks nothing. */
export class Lock {
  /** Why nothing is locked. */
  readonly fault?: Unavailable;
  private readonly format: unknown;
  private readonly byName = new Map<string, Locked[]>();

  constructor(files: Files, folder: string) {
    const file = readToml(files, `${folder}/Cargo.lock`) ?? { reason: 'there is no Cargo.lock' };
    if (isUnavailable(file)) this.fault = file;
    const table = isUnavailable(file) ? undefined : file.table;
    this.format = at(table, 'version');
    for (const entry of [at(table, 'root'), ...listAt(table, 'package')].flatMap((written) => this.entry(written)))
      append(this.byName, entry.name, entry);
  }

  private entry(written: unknown): Locked[] {
    const [name, version, address] = ['name', 'version', 'source'].map((key) => stringAt(written, key));
    if (!name || !version || !valid(version)) return [];
    const dependencies = stringsAt(written, 'dependencies');
    return [{ name, version, source: this.decoded(address), revision: address?.split('#')[1], dependencies }];
  }

  /** Format 4 escapes the name of a branch or tag. */
  private decoded(address: string | undefined): string | undefined {
    if (address === undefined) return undefined;
    const [url = '', query] = sourceKey(address).split('?');
    if (query === undefined || this.format !== 4n) return sourceKey(address);
    return `${url}?${[...new URLSearchParams(query)].map((pair) => pair.join('=')).join('&')}`;
  }

  /** Formats 1 and 2, which state no version, leave out the branch `master`. */
  isFrom(entry: Identity, source: string | undefined): boolean {
    return entry.source === source || (this.format === undefined && `${entry.source}?branch=master` === source);
  }

  named(name: string): readonly Locked[] {
    return this.byName.get(name) ?? [];
  }

  find({ name, version, source }: Identity): Locked | undefined {
    return this.named(name).find((entry) => entry.version === version && this.isFrom(entry, source));
  }

  readonly dependenciesOf = query((entry: Locked): readonly Locked[] =>
    entry.dependencies.flatMap((written) => {
      const [, name = '', version, address] = /^(\S+)(?: (\S+))?(?: \((.*)\))?$/.exec(written) ?? [];
      const found = this.named(name).filter((other) => version === undefined || other.version === version);
      return found.length > 1 ? found.filter((other) => other.source === this.decoded(address)) : found;
    }),
  );

  /** An entry and all that it depends on, however indirectly. */
  readonly reachOf = query((entry: Locked): readonly Locked[] => {
    const reached = new Set([entry]);
    for (const each of reached) for (const next of this.dependenciesOf(each)) reached.add(next);
    return [...reached];
  });
}
