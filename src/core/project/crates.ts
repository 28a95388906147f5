import { type Edition, isEdition } from '../syntax/edition';
import { fileName, type Files, folderOf, joinPath } from './files';
import { readAll } from '../request';
import { at, eitherSpelling, isTable, listAt, stringAt, stringsAt, type TomlFile } from './toml';
import { isWithin } from './workspace';

export interface CrateTarget {
  readonly kind: 'lib' | 'bin' | 'example' | 'test' | 'bench' | 'build';
  /** With underscores. */
  readonly name: string;
  /** Of a program or example: its name as written. */
  readonly programName?: string;
  /** The path of its first file. */
  readonly root: string;
  readonly edition: Edition;
  readonly isProcMacro: boolean;
  /** It is built only with these on. */
  readonly requiredFeatures?: readonly string[];
}

/** As much of a package as its crates are found from. */
export interface Owner extends TomlFile {
  readonly name: string;
  readonly edition: Edition;
  readonly library?: CrateTarget;
}

const FOLDERS = { bin: 'src/bin', example: 'examples', test: 'tests', bench: 'benches' };
const SWITCHES = { bin: 'autobins', example: 'autoexamples', test: 'autotests', bench: 'autobenches' };

export type ListedKind = keyof typeof FOLDERS;

export function crateName(name: string): string {
  return name.replaceAll('-', '_');
}

function exists(files: Files, path: string): boolean {
  return files.list(folderOf(path))?.includes(fileName(path)) ?? false;
}

function firstExisting(files: Files, { folder }: Owner, paths: readonly string[]): string | undefined {
  return paths.find((path) => exists(files, joinPath(folder, path)));
}

function crateAt(owner: Owner, kind: CrateTarget['kind'], name: string, path: string, written?: unknown): CrateTarget {
  const edition = Number(stringAt(written, 'edition'));
  const isProcMacro =
    eitherSpelling(written, 'proc-macro') === true ||
    stringsAt(eitherSpelling(written, 'crate-type')).includes('proc-macro');
  return {
    kind,
    name: crateName(name),
    programName: kind === 'bin' || (kind === 'example' && !eitherSpelling(written, 'crate-type')) ? name : undefined,
    root: joinPath(owner.folder, path),
    edition: isEdition(edition) ? edition : owner.edition,
    isProcMacro,
    requiredFeatures: kind === 'lib' ? undefined : stringsAt(written, 'required-features'),
  };
}

export function libraryOf(files: Files, owner: Owner): CrateTarget | undefined {
  const written = at(owner.table, 'lib');
  if (!isTable(written) && at(owner.table, 'package', 'autolib') === false) return undefined;
  const name = stringAt(written, 'name') ?? crateName(owner.name);
  const legacy = isTable(written) && owner.edition === 2015 ? [`src/${name}.rs`] : [];
  const path = stringAt(written, 'path') ?? firstExisting(files, owner, ['src/lib.rs', ...legacy]);
  return path === undefined ? undefined : crateAt(owner, 'lib', name, path, written);
}

export function buildScriptOf(files: Files, owner: Owner): CrateTarget | undefined {
  const written = at(owner.table, 'package', 'build') ?? exists(files, `${owner.folder}/build.rs`);
  if (written === false) return undefined;
  const path = stringAt(written) ?? 'build.rs';
  return crateAt(owner, 'build', `build_script_${fileName(joinPath('', path)).replace(/\.[^.]*$/, '')}`, path);
}

/** The names and paths of the crates that the layout of the folders implies. */
function inferred(files: Files, owner: Owner, kind: ListedKind): [string, string][] {
  const names = (files.list(`${owner.folder}/${FOLDERS[kind]}`) ?? []).filter((name) => !name.startsWith('.')).sort();
  const found = readAll(names, (name): [string, string][] => {
    const path = `${FOLDERS[kind]}/${name}`;
    if (name.endsWith('.rs')) return [[name.slice(0, -3), path]];
    return exists(files, `${owner.folder}/${path}/main.rs`) ? [[name, `${path}/main.rs`]] : [];
  }).flat();
  const hasMain = kind === 'bin' && exists(files, `${owner.folder}/src/main.rs`);
  return hasMain ? [[owner.name, 'src/main.rs'], ...found] : found;
}

/** Where the 2015 edition also looks for a crate that is listed without a path. */
function legacyPaths(owner: Owner, kind: ListedKind, name: string): string[] {
  if (owner.edition !== 2015) return [];
  if (kind === 'bin') return [...(owner.library ? [] : [`src/${name}.rs`]), 'src/main.rs', 'src/bin/main.rs'];
  return kind === 'bench' && name === 'bench' ? ['src/bench.rs'] : [];
}

export function cratesOfKind(files: Files, owner: Owner, kind: ListedKind): CrateTarget[] {
  const implied = inferred(files, owner, kind);
  const listed = listAt(owner.table, kind).flatMap((written) => {
    const name = stringAt(written, 'name');
    if (name === undefined) return [];
    const path =
      stringAt(written, 'path') ??
      implied.find(([other]) => other === name)?.[1] ??
      firstExisting(files, owner, legacyPaths(owner, kind, name));
    return path === undefined ? [] : [{ name, crate: crateAt(owner, kind, name, path, written) }];
  });
  const discovers =
    at(owner.table, 'package', SWITCHES[kind]) ?? (owner.edition !== 2015 || at(owner.table, kind) === undefined);
  const others = (discovers === false ? [] : implied)
    .map(([name, path]) => ({ name, crate: crateAt(owner, kind, name, path) }))
    .filter(({ name, crate }) => !listed.some((each) => each.name === name || each.crate.root === crate.root));
  return [...listed, ...others].map(({ crate }) => crate);
}

/** The kinds whose folders are worth listing to place a file. */
export function kindsNear({ folder, table }: Owner, path: string): ListedKind[] {
  return (Object.keys(FOLDERS) as ListedKind[]).filter(
    (kind) => kind === 'bin' || isWithin(path, `${folder}/${FOLDERS[kind]}`) || listAt(table, kind).length > 0,
  );
}

/** The closer a crate's root, the likelier. A library or program may also reach far away, through `#[path]`. */
export function likeliestFor(path: string, crates: readonly CrateTarget[]): CrateTarget[] {
  const closeness = ({ root }: CrateTarget): number => {
    if (root === path) return path.length;
    return isWithin(path, folderOf(root)) ? folderOf(root).length : -1;
  };
  return crates
    .filter((crate) => closeness(crate) >= 0 || crate.kind === 'lib' || crate.kind === 'bin')
    .sort((a, b) => closeness(b) - closeness(a));
}
