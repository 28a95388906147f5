import { query } from '../query';
import { readAll } from '../request';
import type { Config } from './config';
import { gitAddress } from './declarations';
import { fileName, isUnavailable, type Unavailable } from './files';
import { CRATES_IO, type Locked, sourceKey } from './lock';
import { type Manifest, readManifest } from './manifest';
import { stringAt } from './toml';
import { fitsRequirement, lowestFirst } from './versions';
import type { ManifestFiles } from './workspace';

/** Links can make a tree endless. */
const MOST_FOLDERS = 2000;
const DEEPEST_PACKAGE = 6;

/** The folders in Cargo's cache for crates.io. The hashes tell it from other registries on GitHub. */
const CRATES_IO_CACHE = /^(index\.crates\.io-|github\.com-(1ecc6299db9ec823|25cdd57fae9f0462)$)/;

function withoutHash(folder: string): string {
  return folder.replace(/-[0-9a-f]+$/, '').toLowerCase();
}

/** Where on disk the packages of a registry or repository are. */
export class Sources {
  constructor(
    private readonly manifests: ManifestFiles,
    private readonly config: Config,
    private readonly cargoHome: string | undefined,
  ) {}

  /** The same object each time. */
  readonly packageIn = query((folder: string, source: string | undefined) =>
    readManifest(this.manifests, folder, source),
  );

  /** From a registry's name or any address. */
  keyOf(name = 'crates-io'): string {
    return name === 'crates-io'
      ? CRATES_IO
      : sourceKey(stringAt(this.config.value('registries', name, 'index')) ?? name);
  }

  private addressOf(name: string): string {
    const written = this.config.value('source', name);
    return this.keyOf(stringAt(this.config.value('source', name, 'registry')) ?? gitAddress(written) ?? name);
  }

  /** The name in `[source]` that a chain of `replace-with` ends at. */
  private readonly replacementOf = query((source: string): string | undefined => {
    const next = (name: string): string | undefined => stringAt(this.config.value('source', name, 'replace-with'));
    const chain = new Set(this.config.keys('source').filter((name) => next(name) && this.addressOf(name) === source));
    for (const name of chain) chain.add(next(name) ?? name);
    return [...chain].at(-1);
  });

  directoryOf(source: string): string | undefined {
    const name = this.replacementOf(source);
    return name === undefined ? undefined : this.config.path(['source', name, 'directory']);
  }

  private list(folder: string): readonly string[] {
    return this.manifests.files.list(folder) ?? [];
  }

  /** The highest version that fits, among vendored packages. */
  inDirectory(
    directory: string,
    source: string,
    name: string,
    requirement?: string,
  ): Manifest | Unavailable | undefined {
    const folders = this.list(directory).filter(
      (each) => each.startsWith(name) && each.replace(/-\d+\.\d+.*/, '') === name,
    );
    const found = readAll(folders, (each) => this.packageIn(`${directory}/${each}`, source));
    const sound = found.filter((each): each is Manifest => !isUnavailable(each));
    const best = lowestFirst(
      sound.filter((each) => each.name === name && fitsRequirement(each.version, requirement)),
    ).at(-1);
    // A broken one may be a higher version.
    return best && requirement === `=${best.version}` ? best : (found.find(isUnavailable) ?? best);
  }

  /** Searches a tree level by level, as a package may be anywhere in its repository. Gives those on the first that has any. */
  readonly foldersOf = query((top: string, name: string, version: string | undefined): string[] => {
    let level = [top];
    for (let depth = 0; depth <= DEEPEST_PACKAGE && level.length <= MOST_FOLDERS; depth++) {
      const listed = readAll(level, (folder) => ({ folder, names: this.list(folder) }));
      const holders = listed.filter(({ names }) => names.includes('Cargo.toml'));
      const found = readAll(holders, ({ folder }) => {
        const file = this.manifests.in(folder);
        if (!file || isUnavailable(file) || this.manifests.field(file, 'name') !== name) return [];
        return version === undefined || (this.manifests.field(file, 'version') ?? '0.0.0') === version ? [folder] : [];
      }).flat();
      if (found.length > 0) return found;
      level = listed.flatMap(({ folder, names }) =>
        names.filter((each) => !/^\.|\.[a-z]+$|^target$/.test(each)).map((each) => `${folder}/${each}`),
      );
    }
    return [];
  });

  private checkout({ name, version, revision = '' }: Locked, source: string): string | Unavailable | undefined {
    const base = `${this.cargoHome}/git/checkouts`;
    const repository = fileName(source.split('?')[0] ?? '');
    const clones = this.list(base).filter((each) => withoutHash(each) === repository);
    const [top] = readAll(clones, (clone) =>
      this.list(`${base}/${clone}`)
        .filter((each) => revision.startsWith(each))
        .map((each) => `${base}/${clone}/${each}`),
    ).flat();
    const [folder, twin] = top ? this.foldersOf(top, name, version) : [];
    // Cargo takes whichever the file system lists first.
    return twin ? { reason: `its repository has version ${version} twice` } : folder;
  }

  private unpacked({ name, version }: Locked, source: string): string | undefined {
    const base = `${this.cargoHome}/registry/src`;
    const mirror = this.replacementOf(source);
    const addresses = mirror === undefined ? [source] : [this.addressOf(mirror), source];
    const isCacheOf = (address: string, folder: string): boolean => {
      if (address === CRATES_IO || CRATES_IO_CACHE.test(folder))
        return address === CRATES_IO && CRATES_IO_CACHE.test(folder);
      return withoutHash(folder) === (/:\/\/(?:[^/@]*@)?([^/:]*)/.exec(address)?.[1] ?? '');
    };
    const folders = this.list(base)
      .filter((each) => addresses.some((address) => isCacheOf(address, each)))
      .map((each) => `${base}/${each}/${name}-${version}`);
    const files = readAll(folders, this.manifests.in);
    return folders.find((_, index) => files[index]);
  }

  /** What Cargo has downloaded. */
  inCache(locked: Locked, source: string): Manifest | Unavailable | undefined {
    if (this.cargoHome === undefined) return undefined;
    const folder = locked.revision ? this.checkout(locked, source) : this.unpacked(locked, source);
    return folder === undefined || isUnavailable(folder) ? folder : this.packageIn(folder, source);
  }
}
