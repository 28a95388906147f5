import { query } from '../query';
import { readAll } from '../request';
import { type Files, folderOf, isUnavailable, joinPath, type Unavailable } from './files';
import { at, isTable, readToml, stringAt, stringsAt, type TomlFile } from './toml';

/** The folder itself, then each one above it. */
export function foldersUp(folder: string): string[] {
  return folder === '' ? [''] : [folder, ...foldersUp(folderOf(folder))];
}

export function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(`${folder}/`);
}

/** The closest folder that has a `Cargo.toml`. */
export function nearestManifest(files: Files, folder: string): string | undefined {
  return foldersUp(folder).find((each) => files.text(`${each}/Cargo.toml`) !== undefined);
}

export function isWorkspace({ table }: TomlFile): boolean {
  return isTable(at(table, 'workspace'));
}

function excludes({ folder, table }: TomlFile, member: string): boolean {
  const lists = (key: string): boolean =>
    stringsAt(table, 'workspace', key).some((path) => isWithin(member, joinPath(folder, path)));
  return lists('exclude') && !lists('members');
}

/** Parsed `Cargo.toml` files, and the workspaces that they belong to. */
export class ManifestFiles {
  constructor(
    readonly files: Files,
    private readonly cargoHome?: string,
  ) {}

  readonly in = query((folder: string) => readToml(this.files, `${folder}/Cargo.toml`));

  /** The manifest of the workspace, or the package's own if it stands alone. */
  workspaceOf(member: TomlFile): TomlFile | Unavailable {
    const own = this.workspaceNamedBy(member, member);
    if (own) return own;
    const above = foldersUp(member.folder).slice(1);
    // Cargo does not look out of its home, nor out of a vendored package.
    const folders = above.slice(0, above.indexOf(this.cargoHome ?? '/') + 1 || undefined);
    for (const file of readAll(folders, this.in)) {
      const found = file && (isUnavailable(file) ? file : this.workspaceNamedBy(file, member));
      if (found) return this.files.text(`${member.folder}/.cargo-checksum.json`) === undefined ? found : member;
    }
    return member;
  }

  private workspaceNamedBy(file: TomlFile, member: TomlFile): TomlFile | Unavailable | undefined {
    if (isWorkspace(file)) return file !== member && excludes(file, member.folder) ? undefined : file;
    const pointer = stringAt(file.table, 'package', 'workspace');
    if (pointer === undefined) return undefined;
    const folder = joinPath(file.folder, pointer);
    return this.in(folder) ?? { reason: `the workspace's manifest ${folder}/Cargo.toml is missing` };
  }

  /** A field of `[package]`. `Unavailable` if it is to be inherited and cannot be. */
  field(file: TomlFile, key: string): unknown {
    const own = at(file.table, 'package', key) ?? at(file.table, 'project', key);
    if (at(own, 'workspace') !== true) return isTable(own) ? null : own;
    const workspace = this.workspaceOf(file);
    if (isUnavailable(workspace)) return workspace;
    const reason = `${file.folder}/Cargo.toml inherits \`${key}\`, which no workspace gives`;
    const shared = at(workspace.table, 'workspace', 'package', key);
    return shared === undefined || isTable(shared) ? { reason } : shared;
  }
}
