import { readAttributes } from '../syntax/attributes';
import { type Files, isUnavailable, joinPath, Needed } from './files';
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

/** Reads a file by its `/`-separated path; nothing if it is not there. */
export type Reader = (path: string) => Promise<string | undefined>;

export async function findToolchain(folder: string, read: Reader): Promise<Toolchain> {
  const texts = new Map<string, string | undefined>();
  const text = (path: string): string | undefined => {
    if (!texts.has(path)) throw new Needed([{ kind: 'text', path }]);
    return texts.get(path);
  };
  for (;;) {
    try {
      return toolchainIn({ text, list: () => undefined }, folder);
    } catch (error) {
      if (!(error instanceof Needed)) throw error;
      await Promise.all(error.requests.map(async ({ path }) => texts.set(path, await read(path))));
    }
  }
}
