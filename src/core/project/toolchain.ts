import { readAttributes } from '../syntax/attributes';
import type { RustfmtSettings } from '../syntax/rustfmt/config';
import { type Files, isUnavailable, joinPath } from './files';
import { readAll } from '../request';
import { at, entriesAt, readToml, stringAt } from './toml';
import { foldersUp, isWithin, ManifestFiles, nearestManifest } from './workspace';

/** What may be written at a place in a crate. */
export interface Toolchain {
  /** The `88` of `1.88`. Absent means current stable. */
  readonly minor?: number;
  readonly edition?: number;
  /** Some build of it is `no_std`, so it has no float rounding, and no `Vec` in its prelude. */
  readonly lacksStd?: boolean;
  /** Every build has `extern crate alloc`, those with `std` too. */
  readonly hasAlloc?: boolean;
  /** What the nearest `rustfmt.toml` says. Absent if there is none. */
  readonly rustfmt?: RustfmtSettings;
}

export function supports({ minor }: Toolchain, needed: number): boolean {
  return minor === undefined || minor >= needed;
}

/** Before 2021 the prelude lacks `TryFrom`, and `array.into_iter()` borrows. */
export function isOldEdition({ edition = 2024 }: Toolchain): boolean {
  return edition < 2021;
}

const FIRST_RELEASE = Date.UTC(2015, 4, 14);
const RELEASE_MILLISECONDS = 42 * 24 * 3600 * 1000;

/** The `70` of `1.70.0`. A dated channel counts as the stable release of that day. */
export function minorOf(version: string | undefined): number | undefined {
  const [, minor, date] = /^\s*(?:1\.(\d+)\b|(?:stable|beta|nightly)-(\d{4}-\d\d-\d\d))/.exec(version ?? '') ?? [];
  if (date) return Math.floor((Date.parse(date) - FIRST_RELEASE) / RELEASE_MILLISECONDS) || undefined;
  return minor === undefined ? undefined : Number(minor);
}

export function oldestOf(minors: readonly (number | undefined)[]): number | undefined {
  const known = minors.filter((minor) => minor !== undefined);
  return known.length > 0 ? Math.min(...known) : undefined;
}

function nearestFile(files: Files, folder: string, names: readonly string[]): string | undefined {
  const paths = foldersUp(folder).flatMap((each) => names.map((name) => `${each}/${name}`));
  return paths[readAll(paths, (path) => files.text(path)).findIndex((text) => text !== undefined)];
}

/** A setting in the nearest of some files. One that is not TOML may be the setting alone, as an old `rust-toolchain` is. */
function nearestSetting(files: Files, folder: string, names: readonly string[], ...keys: string[]): string | undefined {
  const path = nearestFile(files, folder, names);
  if (path === undefined) return undefined;
  const file = readToml(files, path);
  return isUnavailable(file) ? stringAt(files.text(path)) : stringAt(file?.table, ...keys);
}

/** The settings for a crate whose root is in a folder. With a broken file, rustfmt formats nothing. */
export function rustfmtIn(files: Files, folder: string): RustfmtSettings | undefined {
  const path = nearestFile(files, folder, ['.rustfmt.toml', 'rustfmt.toml']);
  if (path === undefined) return undefined;
  const file = readToml(files, path);
  if (isUnavailable(file)) return { disable_all_formatting: true };
  return Object.fromEntries(
    entriesAt(file?.table).map(([key, value]) => [key, typeof value === 'bigint' ? Number(value) : value]),
  );
}

/** Looks in `folder` and upwards. A missing or broken manifest means current stable. `lacksStd` is the library's. */
export function toolchainIn(files: Files, folder: string): Toolchain {
  const manifests = new ManifestFiles(files);
  const home = nearestManifest(files, folder);
  const pinned = [
    nearestSetting(files, home ?? folder, ['rust-toolchain', 'rust-toolchain.toml'], 'toolchain', 'channel'),
    nearestSetting(files, home ?? folder, ['.clippy.toml', 'clippy.toml'], 'msrv'),
  ].map(minorOf);
  const file = home === undefined ? undefined : manifests.in(home);
  if (!file || isUnavailable(file)) return { minor: oldestOf(pinned) };
  const shared = at(file.table, 'workspace', 'package');
  const isPackage = at(file.table, 'package') !== undefined;
  const setting = (key: string): unknown => (isPackage ? manifests.field(file, key) : at(shared, key));
  const root = stringAt(files.text(joinPath(file.folder, stringAt(file.table, 'lib', 'path') ?? 'src/lib.rs'))) ?? '';
  return {
    minor: oldestOf([minorOf(stringAt(setting('rust-version'))), ...pinned]),
    edition: isPackage || shared ? Number(stringAt(setting('edition') ?? '2015')) || undefined : undefined,
    lacksStd:
      isWithin(folder, `${file.folder}/src`) &&
      readAttributes(root, { start: 0, end: root.length }, true).some(({ path }) => path === 'no_std'),
  };
}
