import { readAttributes } from '../syntax/attributes';
import { type Files, isUnavailable, joinPath } from './files';
import { at, stringAt } from './toml';
import { ManifestFiles, nearestManifest } from './workspace';

/** What a crate's manifest says about the Rust that it must build with. */
export interface Toolchain {
  /** The `88` of `1.88`. Absent means current stable. */
  readonly minor?: number;
  readonly edition?: number;
  /** The crate is `no_std`, so it has no `Vec` or float rounding. */
  readonly lacksStd?: boolean;
}

export function supports({ minor }: Toolchain, needed: number): boolean {
  return minor === undefined || minor >= needed;
}

/** Before 2021 the prelude lacks `TryFrom`, and `array.into_iter()` borrows. */
export function isOldEdition({ edition = 2024 }: Toolchain): boolean {
  return edition < 2021;
}

/** In some build, at least. */
export function declaresNoStd(source: string): boolean {
  return readAttributes(source, { start: 0, end: source.length }, true).some(({ path }) => path === 'no_std');
}

/** Looks in `folder` and upwards. A missing or broken manifest means current stable. */
export function toolchainIn(files: Files, folder: string): Toolchain {
  const manifests = new ManifestFiles(files);
  const home = nearestManifest(files, folder);
  const file = home === undefined ? undefined : manifests.in(home);
  if (!file || isUnavailable(file)) return {};
  const shared = at(file.table, 'workspace', 'package');
  const isPackage = at(file.table, 'package') !== undefined;
  if (!isPackage && !shared) return {};
  const setting = (key: string): unknown => (isPackage ? manifests.field(file, key) : at(shared, key));
  const minor = /^\s*1\.(\d+)(\.\d+)?\s*$/.exec(stringAt(setting('rust-version')) ?? '')?.[1];
  const root = files.text(joinPath(file.folder, stringAt(file.table, 'lib', 'path') ?? 'src/lib.rs'));
  return {
    minor: minor === undefined ? undefined : Number(minor),
    edition: Number(stringAt(setting('edition') ?? '2015')) || undefined,
    lacksStd: declaresNoStd(stringAt(root) ?? '') && `${folder}/`.startsWith(`${file.folder}/src/`),
  };
}
