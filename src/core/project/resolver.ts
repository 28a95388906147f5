import { query } from '../query';
import type { Config } from './config';
import { type Wanted, wantedBy } from './declarations';
import { type Files, isUnavailable, joinPath, type Unavailable } from './files';
import { Lock, type Locked, sourceKey } from './lock';
import type { Manifest } from './manifest';
import type { Sources } from './sources';
import { entriesAt, stringsAt, type TomlFile } from './toml';
import { fitsRequirement, lowestFirst } from './versions';

/** A dependency that cannot be read, with what is known of it. */
export interface Missing extends Unavailable {
  readonly name: string;
  /** The locked version, or else the requirement. */
  readonly version?: string;
  readonly isLocked?: boolean;
}

function missing({ name, requirement }: Wanted, cause: string, locked?: string): Missing {
  return {
    reason: `the package \`${name}\` cannot be read: ${cause}`,
    name,
    version: locked ?? requirement,
    isLocked: locked !== undefined,
  };
}

/** Finds the package that Cargo takes for a dependency. */
export class Resolver {
  private readonly lock = query(() => new Lock(this.files, this.workspace.folder));
  private readonly patches: readonly (Wanted & { readonly patched: string })[];

  constructor(
    private readonly files: Files,
    private readonly workspace: TomlFile,
    private readonly config: Config,
    private readonly sources: Sources,
  ) {
    const written = [...config.layers, workspace].flatMap(({ folder, table }) =>
      entriesAt(table, 'patch').flatMap(([source, patches]) =>
        entriesAt(patches).map(([key, each]) => ({
          ...wantedBy(key, each, folder),
          key,
          patched: sources.keyOf(source),
        })),
      ),
    );
    this.patches = written.filter(
      (patch) => written.find(({ key, patched }) => key === patch.key && patched === patch.patched) === patch,
    );
  }

  /** A path within a repository leads to another package of that repository. */
  private sourceOf({ git, folder, registry }: Wanted, from?: Manifest): string | undefined {
    if (git !== undefined) return sourceKey(git);
    return folder === undefined ? this.sources.keyOf(registry) : from?.source;
  }

  /** Of several locked versions that fit, Cargo takes the lowest. */
  private fitting(entries: readonly Locked[], wanted: Wanted, source: string): Locked | undefined {
    const { name, requirement } = wanted;
    return lowestFirst(
      entries.filter(
        (each) => each.name === name && this.lock().isFrom(each, source) && fitsRequirement(each.version, requirement),
      ),
    )[0];
  }

  private lockedFor(from: Manifest | undefined, wanted: Wanted, source: string): Locked | undefined {
    const own = from && this.lock().find(from);
    return own && this.fitting(this.lock().dependenciesOf(own), wanted, source);
  }

  /** Cargo keeps to a locked version that fits, even for a dependency that is newer than the lock. */
  private preferredFor(from: Manifest | undefined, wanted: Wanted, source: string): Locked | undefined {
    return this.lockedFor(from, wanted, source) ?? this.fitting(this.lock().named(wanted.name), wanted, source);
  }

  private unpatched(wanted: Wanted, from?: Manifest): Manifest | Missing {
    const { name, requirement, folder, fault } = wanted;
    const checked = (found: Manifest | Unavailable, version?: string): Manifest | Missing => {
      if (isUnavailable(found)) return missing(wanted, found.reason, version);
      if (found.name === name && fitsRequirement(found.version, requirement)) return found;
      return missing(wanted, `${found.folder} holds ${found.name} ${found.version} instead`, version);
    };
    if (fault) return checked(fault);
    const source = this.sourceOf(wanted, from);
    const directory = source && this.sources.directoryOf(source);
    if (source === undefined || (folder !== undefined && !directory))
      return checked(this.sources.packageIn(folder ?? '', source));
    const locked = this.preferredFor(from, wanted, source);
    const absent = { reason: 'it is not on disk' };
    if (directory) {
      const found = this.sources.inDirectory(directory, source, name, locked ? `=${locked.version}` : requirement);
      return checked(found ?? absent, locked?.version);
    }
    if (locked) return checked(this.sources.inCache(locked, source) ?? absent, locked.version);
    return checked(this.lock().fault ?? { reason: 'Cargo.lock has no version of it that fits' });
  }

  private patchesFor({ name }: Wanted, source: string): Wanted[] {
    return this.patches.filter((patch) => patch.name === name && patch.patched === source.split('?')[0]);
  }

  private patched(wanted: Wanted, from: Manifest): Manifest | Missing | undefined {
    const source = this.sourceOf(wanted, from);
    if (source === undefined) return undefined;
    const found = this.patchesFor(wanted, source).map((patch) => this.unpatched(patch));
    const sound = found.filter((each): each is Manifest => !isUnavailable(each));
    const patch = lowestFirst(sound.filter(({ version }) => fitsRequirement(version, wanted.requirement))).at(-1);
    if (!patch) return found.find((each) => isUnavailable(each));
    // A patch of another version than the locked one goes unused until `cargo update`.
    const locked = this.lock().find(patch)
      ? this.lockedFor(from, wanted, source)
      : this.preferredFor(from, wanted, source);
    return locked && locked.version !== patch.version ? undefined : patch;
  }

  private readonly overrides = query(() =>
    this.config.layers.flatMap(({ folder, table }) => stringsAt(table, 'paths').map((path) => joinPath(folder, path))),
  );

  /** The older ways to override a package are noticed, but not followed. */
  private overridden(wanted: Wanted): Missing | undefined {
    const isReplaced = entriesAt(this.workspace.table, 'replace').some(
      ([spec]) => /([\w-]+)[:@][^:@]*$/.exec(spec)?.[1] === wanted.name,
    );
    if (isReplaced && wanted.folder === undefined) return missing(wanted, '`[replace]` overrides it');
    const hasPath = this.overrides().some((top) => this.sources.foldersOf(top, wanted.name, undefined).length > 0);
    return hasPath ? missing(wanted, "`paths` in Cargo's configuration overrides it") : undefined;
  }

  private readonly resolvedFrom = query((from: Manifest) =>
    query((wanted: Wanted) => this.overridden(wanted) ?? this.patched(wanted, from) ?? this.unpatched(wanted, from)),
  );

  resolve(from: Manifest, wanted: Wanted): Manifest | Missing {
    return this.resolvedFrom(from)(wanted);
  }

  /**
   * Whether a dependency may be `goal` or lead to it, without reading its manifest.
   * The lock is not trusted about packages known by path, since they may have been edited.
   */
  mayLeadTo(from: Manifest, wanted: Wanted, goal: Manifest, trustsLock: boolean): boolean {
    const source = this.sourceOf(wanted, from);
    if (source === undefined || this.patchesFor(wanted, source).length > 0) return true;
    const locked = trustsLock && this.preferredFor(from, wanted, source);
    if (!locked) return goal.source !== undefined || this.patches.length > 0;
    const isPatched = (name: string): boolean => this.patches.some((patch) => patch.name === name);
    const entry = this.lock().find(goal);
    return this.lock()
      .reachOf(locked)
      .some((each) => each === entry || (!entry && each.name === goal.name) || isPatched(each.name));
  }
}
