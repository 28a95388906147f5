import { query } from '../query';
import { readAll } from '../request';
import { both, either, type Truth } from './cfg';
import type { Config } from './config';
import { buildScriptOf, crateName, type CrateTarget } from './crates';
import type { Declaration } from './declarations';
import { type Enabled, enabledIn, type FeatureScope, type Plan } from './features';
import { isUnavailable } from './files';
import type { Manifest, Package } from './manifest';
import { Compiler, plainOption, WELL_KNOWN } from './options';
import { Profile } from './profile';
import type { Missing, Resolver } from './resolver';
import { type CompileTarget, isTargetKey } from './targets';
import { stringAt, type TomlFile } from './toml';
import { isWorkspace, type ManifestFiles } from './workspace';

/** The packages of one build. */
export interface Graph {
  /** What a name in the extern prelude of one crate of a package means. Nothing if no dependency has it. */
  dependency(from: Package, crate: CrateTarget, externName: string): Package | Missing | undefined;
  /**
   * A cfg option, as `cargo build` sets it for a package. With `built`, a crate of the root package,
   * as Cargo sets it on the way to that crate: a test has dev-dependencies, and a build script runs on the host.
   */
  option(of: Package, key: string, built?: CrateTarget): Truth;
}

/** What every build of a project shares. */
export interface Setting {
  readonly manifests: ManifestFiles;
  readonly root: Manifest;
  readonly workspace: TomlFile;
  readonly config: Config;
  readonly resolver: Resolver;
}

const SYSROOT = ['std', 'core', 'alloc'];

function usesDev(crate: CrateTarget | undefined): boolean {
  return crate?.kind === 'test' || crate?.kind === 'example' || crate?.kind === 'bench';
}

function usesFirstResolver({ manifests, workspace }: Setting): boolean {
  const written =
    stringAt(workspace.table, 'workspace', 'resolver') ?? stringAt(workspace.table, 'package', 'resolver');
  return written ? written === '1' : Number(stringAt(manifests.field(workspace, 'edition')) ?? 2015) < 2021;
}

function scriptMaySet(script: string, feature: string): boolean {
  const isComposed = script.includes('rustc-cfg={') && /"feature ?=/.test(script);
  const named = [...script.matchAll(/rustc-cfg=feature(?: ?= ?\\?"([\w+.-]+)\\?")?/g)];
  return isComposed || named.some(([, name = feature]) => name === feature);
}

export class BuildGraph implements Graph {
  private readonly plan: Plan;
  private readonly profile: Profile;
  private readonly forTarget: Compiler;
  private readonly forHost: Compiler;

  constructor(
    private readonly setting: Setting,
    requested: readonly string[],
    private readonly target: CompileTarget | undefined,
    private readonly host: CompileTarget | undefined,
  ) {
    const { config, workspace, resolver, root } = setting;
    this.profile = new Profile([...config.layers, workspace]);
    this.forTarget = new Compiler(target, config);
    // Once a target is named, Cargo keeps its flags from what runs on the host.
    this.forHost = host === target && config.target === undefined ? this.forTarget : new Compiler(host);
    const holds: Plan['holds'] = (platform, isHost) => (isHost ? this.forHost : this.forTarget).holds(platform);
    this.plan = { resolver, root, requested, unifiesAll: usesFirstResolver(setting), holds };
  }

  /** From the nearest build that has the package: the one asked for, that of the tests, or one with more turned on. */
  private readonly enabledOf = query((manifest: Manifest) =>
    query((isHost: boolean, hasDev: boolean): Enabled => {
      const builds = [{ hasDev }, { hasDev: true }, { hasDev: true, hasInactive: true }];
      const scopes = builds.flatMap((build): FeatureScope[] =>
        [isHost, !isHost].map((each) => ({ ...build, isHost: each })),
      );
      for (const scope of scopes) {
        const enabled = enabledIn(this.plan, manifest, scope);
        if (enabled) return enabled;
      }
      return (value) => (value.startsWith('dep:') || manifest.features.has(value)) && 'maybe';
    }),
  );

  private isHost(manifest: Manifest, built: CrateTarget | undefined): boolean {
    return built?.kind === 'build' || ((built ?? manifest.library)?.isProcMacro ?? false);
  }

  private enabled(manifest: Manifest, value: string, built?: CrateTarget): Truth {
    const { root } = this.setting;
    // A build script is given its package's features.
    const isHost = manifest === root ? this.isHost(root, undefined) : this.isHost(root, built);
    return this.enabledOf(manifest)(isHost, usesDev(built))(value);
  }

  private readonly buildScriptOf = query((manifest: Manifest) => buildScriptOf(this.setting.manifests.files, manifest));

  private scriptSets(manifest: Manifest, feature: string): Truth {
    const script = this.buildScriptOf(manifest);
    const text = script ? this.setting.manifests.files.text(script.root) : '';
    return (typeof text !== 'string' || scriptMaySet(text, feature)) && 'maybe';
  }

  private isMember(manifest: Manifest): boolean {
    const { root, workspace, manifests } = this.setting;
    return (
      manifest === root || (!manifest.source && isWorkspace(workspace) && manifests.workspaceOf(manifest) === workspace)
    );
  }

  option(of: Package, key: string, built?: CrateTarget): Truth {
    const manifest = of as Manifest;
    const own = manifest === this.setting.root ? built : undefined;
    const isHost = this.isHost(manifest, own) || (built !== undefined && this.isHost(manifest, built));
    const isTest = built?.kind === 'test' || built?.kind === 'bench';
    return (isHost ? this.forHost : this.forTarget).option(key, () => {
      if (key.startsWith('panic=') && this.profile.aborts && !isHost && !isTest) return key === 'panic=abort';
      if (isTargetKey(key)) return plainOption(isHost ? this.host : this.target, [], key);
      if (key === 'debug_assertions') return this.profile.hasDebugAssertions(of, isHost, () => this.isMember(manifest));
      if (key === 'proc_macro') return (own ?? of.library)?.isProcMacro ?? false;
      if (key === 'test') return own !== undefined && isTest;
      if (WELL_KNOWN.test(key)) return false;
      if (!key.startsWith('feature=')) return this.buildScriptOf(manifest) !== undefined && 'maybe';
      const feature = key.slice('feature='.length);
      const truth = !feature.startsWith('dep:') && this.enabled(manifest, feature, built);
      return truth === true || either(truth, this.scriptSets(manifest, feature));
    });
  }

  dependency(from: Package, crate: CrateTarget, externName: string): Package | Missing | undefined {
    const manifest = from as Manifest;
    if (crate.kind !== 'lib' && crate.kind !== 'build' && from.library?.name === externName) return from;
    const declared = manifest.declarations.filter(({ kind }) => (kind === 'build') === (crate.kind === 'build'));
    const isSpelled = ({ key }: Declaration): boolean => crateName(key) === externName;
    const meanings = (declarations: readonly Declaration[]): { found: Manifest | Missing; rank: number }[] =>
      readAll(declarations, (each) => {
        const found = this.setting.resolver.resolve(manifest, each);
        const isNamed = isUnavailable(found) || each.isRenamed ? isSpelled(each) : found.library?.name === externName;
        return isNamed && (isUnavailable(found) || found.library)
          ? [{ found, rank: this.rank(manifest, crate, each) }]
          : [];
      }).flat();
    const spelled = meanings(declared.filter(isSpelled));
    // Only its manifest tells that a library is not named after its package.
    const isSettled = SYSROOT.includes(externName) || spelled.some(({ rank }) => rank === 0);
    const all = [
      ...spelled,
      ...(isSettled ? [] : meanings(declared.filter((each) => !isSpelled(each) && !each.isRenamed))),
    ];
    const best = Math.min(...all.map(({ rank }) => rank));
    const [first, ...others] = all.filter(({ rank }) => rank === best).map(({ found }) => found);
    if (!first || isUnavailable(first) || others.every((other) => other === first)) return first;
    return { reason: `\`${externName}\` is one of several packages, depending on the build`, name: first.name };
  }

  /** Which of the declarations of a name is meant: the lowest. Zero is one that is surely in use. */
  private rank(from: Manifest, crate: CrateTarget, { kind, key, platform, isOptional }: Declaration): number {
    const isOn = !isOptional || this.enabled(from, `dep:${key}`, from === this.setting.root ? crate : undefined);
    const truth = both(this.plan.holds(platform, this.isHost(from, crate)), isOn);
    if (truth === false) return 4;
    return (kind === 'dev' && !usesDev(crate) ? 2 : 0) + (truth === true ? 0 : 1);
  }
}
