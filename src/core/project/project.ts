import { query } from '../query';
import { readAll } from '../request';
import { Config } from './config';
import { buildScriptOf, cratesOfKind, type CrateTarget, kindsNear, likeliestFor, type ListedKind } from './crates';
import { hasPackage } from './declarations';
import type { Environment } from './environment';
import { type Files, folderOf, isUnavailable, type Unavailable } from './files';
import { BuildGraph, type Graph, type Setting } from './graph';
import type { Package } from './manifest';
import { Resolver } from './resolver';
import { Sources } from './sources';
import type { CompileTarget } from './targets';
import { readToml, stringAt } from './toml';
import { isWorkspace, ManifestFiles, nearestManifest } from './workspace';

export type { CrateTarget, Graph, Package };
export { plainOption } from './options';

/** A package as Cargo sees it when run in its folder. */
export class Project {
  readonly root: Package;
  readonly config: Config;

  private constructor(private readonly setting: Setting) {
    this.root = setting.root;
    this.config = setting.config;
  }

  /** The path of the `Cargo.toml` of the package whose folder holds a file. */
  static manifestFor(files: Files, path: string): string | undefined {
    const folder = nearestManifest(files, folderOf(path));
    if (folder === undefined) return undefined;
    const manifest = `${folder}/Cargo.toml`;
    // Nearly every manifest is settled without being parsed.
    if (/^\[package\]/m.test(stringAt(files.text(manifest)) ?? '')) return manifest;
    const file = readToml(files, manifest);
    return file && !isUnavailable(file) && isWorkspace(file) && !hasPackage(file) ? undefined : manifest;
  }

  /** The package whose folder holds a file. Nothing outside Cargo, or under a virtual manifest only. */
  static around(
    files: Files,
    path: string,
    cargoHome: string | undefined,
    environment: Environment = {},
  ): Project | Unavailable | undefined {
    const manifest = Project.manifestFor(files, path);
    if (manifest === undefined) return undefined;
    const config = Config.around(files, folderOf(manifest), cargoHome);
    if (isUnavailable(config)) return config;
    const manifests = new ManifestFiles(files, cargoHome);
    const sources = new Sources(manifests, config, cargoHome);
    const root = sources.packageIn(folderOf(manifest), undefined);
    if (isUnavailable(root)) return root;
    const workspace = manifests.workspaceOf(root);
    if (isUnavailable(workspace)) return workspace;
    return new Project({
      manifests,
      root,
      workspace,
      config,
      resolver: new Resolver(files, workspace, config, sources),
      cargoHome,
      environment,
    });
  }

  private readonly cratesOf = query((kind: ListedKind | 'build'): CrateTarget | readonly CrateTarget[] => {
    const { manifests, root } = this.setting;
    return kind === 'build' ? (buildScriptOf(manifests.files, root) ?? []) : cratesOfKind(manifests.files, root, kind);
  });

  /** The root package's crates that may hold a file, likeliest first. */
  cratesFor(path: string): readonly CrateTarget[] {
    const others = readAll([...kindsNear(this.setting.root, path), 'build' as const], this.cratesOf);
    return likeliestFor(path, [this.root.library ?? [], ...others].flat());
  }

  /**
   * `features` are the root's, in place of its default ones; `extra` are added either way.
   * `host` is what build scripts and procedural macros are built for, and `isCross` is as in `Build`.
   */
  graph(
    target: CompileTarget | undefined,
    features: readonly string[] | undefined,
    extra: readonly string[] = [],
    host: CompileTarget | undefined = target,
    isCross = false,
  ): Graph {
    const { name, declarations } = this.setting.root;
    const own = declarations.some(({ key }) => key === name) ? undefined : `${name}/`;
    const requested = [...(features ?? ['default']), ...extra].map((feature) =>
      own && feature.startsWith(own) ? feature.slice(own.length) : feature,
    );
    return new BuildGraph(this.setting, requested, target, host, isCross);
  }
}
