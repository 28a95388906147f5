import { isUnavailable, joinPath, type Unavailable } from './files';
import { at, eitherSpelling, entriesAt, isTable, stringAt, stringsAt, type TomlFile } from './toml';

/** Which package a dependency or a patch asks for. */
export interface Wanted {
  readonly name: string;
  readonly requirement?: string;
  readonly folder?: string;
  /** The URL, followed by `?branch=…`, `?tag=…` or `?rev=…` as in a lock file. */
  readonly git?: string;
  /** A name from the configuration, or the URL of an index. */
  readonly registry?: string;
  readonly fault?: Unavailable;
}

/** One line of a table of dependencies. */
export interface Declaration extends Wanted {
  /** What the manifest and its features call it. */
  readonly key: string;
  readonly isRenamed: boolean;
  readonly kind: 'normal' | 'dev' | 'build';
  /** A target's name or `cfg(…)`. */
  readonly platform?: string;
  readonly isOptional: boolean;
  /** With `default`, unless that is turned off. */
  readonly features: readonly string[];
}

const TABLES = [
  ['normal', 'dependencies'],
  ['dev', 'dev-dependencies'],
  ['build', 'build-dependencies'],
] as const;

export function gitAddress(written: unknown): string | undefined {
  const url = stringAt(written, 'git');
  const key = ['branch', 'tag', 'rev'].find((each) => stringAt(written, each) !== undefined);
  return url !== undefined && key ? `${url}?${key}=${stringAt(written, key)}` : url;
}

export function wantedBy(key: string, written: unknown, base: string): Wanted {
  const path = stringAt(written, 'path');
  const places = {
    requirement: stringAt(written) ?? stringAt(written, 'version'),
    folder: path === undefined ? undefined : joinPath(base, path),
    git: gitAddress(written),
  };
  const isPlaced = Object.values(places).some((place) => place !== undefined);
  return {
    ...places,
    name: stringAt(written, 'package') ?? key,
    registry: stringAt(written, 'registry') ?? stringAt(written, 'registry-index'),
    fault: isPlaced ? undefined : { reason: 'it is declared with no version, path or repository' },
  };
}

export function declarationsIn(file: TomlFile, workspace: () => TomlFile | Unavailable): Declaration[] {
  const declared = (key: string, own: unknown): Omit<Declaration, 'kind'> => {
    const home = at(own, 'workspace') === true ? workspace() : file;
    const isInherited = at(own, 'workspace') === true && !isUnavailable(home);
    const written = isInherited ? at(home.table, 'workspace', 'dependencies', key) : own;
    // A member can turn the default features back on, but not off.
    const hasDefault =
      eitherSpelling(written, 'default-features') !== false || eitherSpelling(own, 'default-features') === true;
    return {
      ...(isUnavailable(home) ? { name: key, fault: home } : wantedBy(key, written, home.folder)),
      key,
      isRenamed: stringAt(written, 'package') !== undefined,
      isOptional: at(own, 'optional') === true,
      features: [...stringsAt(written, 'features'), ...stringsAt(own, 'features'), ...(hasDefault ? ['default'] : [])],
    };
  };
  return [[undefined, file.table] as const, ...entriesAt(file.table, 'target')].flatMap(([platform, table]) =>
    TABLES.flatMap(([kind, name]) =>
      entriesAt(eitherSpelling(table, name)).map(([key, own]) => ({ ...declared(key, own), kind, platform })),
    ),
  );
}

/** What each feature turns on. An optional dependency is a feature too, unless some feature says `dep:` of it. */
export function featuresIn({ table }: TomlFile, declarations: readonly Declaration[]): Map<string, string[]> {
  const written = entriesAt(table, 'features').map(([name, values]) => [name, stringsAt(values)] as const);
  const mentioned = new Set(written.flatMap(([, values]) => values));
  const implicit = declarations.filter(({ key, isOptional }) => isOptional && !mentioned.has(`dep:${key}`));
  return new Map([...implicit.map(({ key }): [string, string[]] => [key, [`dep:${key}`]]), ...written]);
}

export function hasPackage({ table }: TomlFile): boolean {
  return isTable(at(table, 'package') ?? at(table, 'project'));
}
