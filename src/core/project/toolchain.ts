import { parse, TomlError } from 'smol-toml';
import { readAttributes } from '../syntax/attributes';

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

function at(value: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (table, key) => (typeof table === 'object' && table !== null ? (table as Record<string, unknown>)[key] : undefined),
    value,
  );
}

/** Reads a file by its `/`-separated path; nothing if it is not there. */
export type Reader = (path: string) => Promise<string | undefined>;

interface Manifest {
  readonly folder: string;
  /** Absent when the file is not valid TOML. */
  readonly table?: unknown;
}

async function* manifestsAbove(start: string, read: Reader): AsyncGenerator<Manifest> {
  for (const parts = start.split('/'); parts.length > 0; parts.pop()) {
    const folder = parts.join('/');
    const text = await read(`${folder}/Cargo.toml`);
    if (text === undefined) continue;
    try {
      yield { folder, table: parse(text.replace(/^\ufeff/, '')) };
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      yield { folder };
    }
  }
}

function joined(folder: string, relative: string): string {
  const parts = relative.startsWith('/') ? [''] : folder.split('/');
  for (const part of relative.split(/[\\/]/)) {
    if (part === '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

async function workspaceOf({ folder, table }: Manifest, read: Reader): Promise<unknown> {
  const pointer = at(table, 'package', 'workspace');
  for await (const manifest of manifestsAbove(typeof pointer === 'string' ? joined(folder, pointer) : folder, read)) {
    if (at(manifest.table, 'workspace')) return at(manifest.table, 'workspace', 'package');
  }
  return undefined;
}

/** Looks in `folder` and upwards. A missing or broken manifest means current stable. */
export async function findToolchain(folder: string, read: Reader): Promise<Toolchain> {
  for await (const manifest of manifestsAbove(folder, read)) {
    const own = at(manifest.table, 'package') ?? at(manifest.table, 'workspace', 'package');
    if (!own) break;
    const setting = async (key: string): Promise<unknown> =>
      at(own, key, 'workspace') === true ? at(await workspaceOf(manifest, read), key) : at(own, key);
    const [version, edition = '2015'] = await Promise.all([setting('rust-version'), setting('edition')]);
    const minor = typeof version === 'string' ? /^\s*1\.(\d+)(\.\d+)?\s*$/.exec(version)?.[1] : undefined;
    const library = at(manifest.table, 'lib', 'path');
    const root = await read(joined(manifest.folder, typeof library === 'string' ? library : 'src/lib.rs'));
    const lacksStd = declaresNoStd(root ?? '') && `${folder}/`.startsWith(`${manifest.folder}/src/`);
    return { minor: minor === undefined ? undefined : Number(minor), edition: Number(edition) || undefined, lacksStd };
  }
  return {};
}
