import { type Build, buildKey, describeBuild, forcedFeatures, isBuildable, overridden } from '../../project/build';
import type { CrateTarget } from '../../project/crates';
import type { FileStore, Owned, Reader } from '../../project/file-store';
import { fileName, folderOf, isUnavailable, type Unavailable } from '../../project/files';
import type { Graph } from '../../project/graph';
import { librariesOf } from '../../project/libraries';
import type { Package } from '../../project/manifest';
import type { Project } from '../../project/project';
import { rustfmtIn, toolchainIn } from '../../project/toolchain';
import { query } from '../../query';
import { readAll } from '../../request';
import type { Analysis } from '../names/analysis';
import type { Crate, CrateParts } from '../names/crate';
import { fileIn } from '../names/modules';
import { crateFrom, type Loose, type Recipe } from './variants';

/** Build scripts and procedural macros run on the host. */
export function buildFor(crate: CrateTarget | undefined, build: Build): Build {
  const { features, host, target } = build;
  return crate?.kind === 'build' || crate?.isProcMacro
    ? { features, target: host, host, isCross: target !== host }
    : build;
}

/** The crates of one Cargo package and of its dependencies. Each lasts until a file that it read changes. */
export class ProjectCrates {
  /** `manifests` is what the project reads through. */
  constructor(
    readonly project: Project,
    private readonly store: FileStore,
    readonly manifests: Reader,
  ) {}

  private readonly graph = query(
    (build: Build): Graph =>
      this.project.graph(build.target, build.features, forcedFeatures(build), build.host, build.isCross),
    { keys: (build) => [buildKey(build)] },
  );

  /** `built` is the crate of the root package that the build leads to. */
  private kept(owner: Package, target: CrateTarget, built: CrateTarget, base: Build): Owned<Crate | Unavailable> {
    const key = [
      this.project.root.folder,
      target.root,
      target === built,
      built.kind,
      built.isProcMacro,
      buildKey(base),
    ];
    return this.store.owner(key, (reader) => {
      const file = reader.source(target.root) ?? { reason: `\`${target.root}\` is missing` };
      reader.dependOn(this.manifests);
      if (isUnavailable(file)) return file;
      const wayOf = (build: Build): CrateTarget => (build.forced?.get('test') ? { ...built, kind: 'test' } : built);
      // It reads through the crate's reader, so that a build does not expire the whole project.
      const lastBuild = query((build: Build) =>
        this.graph(build).lastBuild(owner, wayOf(build), reader, isBuildable(build)),
      );
      const recipe: Recipe = (build) => ({
        edition: target.edition,
        isRoot: true,
        first: { file, path: target.root },
        build: describeBuild(build, true),
        package: { name: owner.name, version: owner.version, isProcMacro: target.isProcMacro },
        source: (path) => lastBuild(build)?.disputeOver(path) ?? reader.source(path),
        variable: (name, isPath) => this.graph(build).variable(owner, target, lastBuild(build), name, isPath),
        scriptFault: () => lastBuild(build)?.fault,
        libraries: query(() => librariesOf(owner, target)),
        toolchain: query(() => ({
          minor: toolchainIn(reader, owner.folder).minor,
          rustfmt: rustfmtIn(reader, folderOf(target.root)),
        })),
        dependency: this.dependencies(owner, target, built, build, reader),
        isShared: (path) =>
          owner === this.project.root && target === built && this.isShared(path, target, base, reader),
        option: query((key: string) => {
          // Only the crate under test is compiled with `test`, though all are given the features of the dev-dependencies.
          if (key === 'test' && target !== built) return false;
          return (
            overridden(build, key, target === built) ??
            this.graph(build).option(owner, key, wayOf(build), lastBuild(build))
          );
        }),
      });
      return crateFrom(recipe, base);
    });
  }

  private dependencies(
    from: Package,
    target: CrateTarget,
    built: CrateTarget,
    build: Build,
    reader: Reader,
  ): NonNullable<CrateParts['dependency']> {
    return query((name: string) => {
      const found = this.graph(build).dependency(from, target, name);
      if (isUnavailable(found)) this.store.disk.report?.(`For \`${from.name}\`, ${found.reason}`);
      if (!found || isUnavailable(found)) return found;
      const kept = found.library && this.kept(found, found.library, built, build);
      if (!kept) return undefined;
      reader.dependOn(kept.reader);
      return isUnavailable(kept.value) ? { ...found, ...kept.value } : kept.value;
    });
  }

  /** Whether another crate of the package has a file as a module too. */
  private isShared(path: string, own: CrateTarget, build: Build, reader: Reader): boolean {
    const others = this.project.cratesFor(path).filter((target) => target !== own);
    return readAll(others, (target) => {
      const other = this.kept(this.project.root, target, target, build);
      reader.dependOn(other.reader);
      return !isUnavailable(other.value) && fileIn(other.value, path, false) !== undefined;
    }).includes(true);
  }

  /** A file within the first crate that has it as a module. */
  place(path: string, build: Build): Analysis | undefined {
    const { root } = this.project;
    const targets = this.project.cratesFor(path);
    for (const isThorough of [false, true]) {
      for (const target of targets) {
        const forced = new Map(target.requiredFeatures?.map((name) => [`feature=${name}`, true]));
        const { value: crate } = this.kept(root, target, target, { ...buildFor(target, build), forced });
        const analysis = isUnavailable(crate) ? undefined : fileIn(crate, path, isThorough);
        if (analysis) return analysis;
      }
    }
    return undefined;
  }

  /** What a file that no crate has would see, if it became a module. */
  surroundings(path: string, build: Build, reader: Reader): Loose {
    const { root } = this.project;
    const [target] = this.project.cratesFor(path);
    reader.dependOn(this.manifests);
    return {
      edition: target?.edition,
      dependency: target && this.dependencies(root, target, target, build, reader),
      trouble: `no crate of \`${root.name}\` has \`${fileName(path)}\` as a module`,
    };
  }
}
