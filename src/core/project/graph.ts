import { query } from '../query';
import { readAll } from '../request';
import { BuildScript } from './build-script';
import { both, either, type Truth } from './cfg';
import type { Config } from './config';
import { buildScriptOf, crateName, type CrateTarget } from './crates';
import type { Declaration } from './declarations';
import { type Environment, variableOf } from './environment';
import { type Enabled, enabledIn, type FeatureScope, type Plan } from './features';
import { type Files, isUnavailable, type Unavailable } from './files';
import { LastBuild } from './last-build';
import type { Manifest, Package } from './manifest';
import { Compiler, plainOption, WELL_KNOWN } from './options';
import { Profile, type ProfileName } from './profile';
import type { Missing, Resolver } from './resolver';
import { PROFILE_VARIABLES } from './script-inputs';
import type { Layout } from './script-runs';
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
   * Without `last`, what a build script may set is undecided.
   */
  option(of: Package, key: string, built?: CrateTarget, last?: LastBuild): Truth;
  /** What `env!` gives in a crate of a package. */
  variable(
    of: Package,
    crate: CrateTarget,
    last: LastBuild | undefined,
    name: string,
    isPath: boolean,
  ): string | Unavailable;
  /** What the script of a package wrote, as some files have it. Nothing if it has no script, or that is what is built. */
  lastBuild(of: Package, built: CrateTarget, files: Files, isBuildable: boolean): LastBuild | undefined;
}

/** What every build of a project shares. */
export interface Setting {
  readonly manifests: ManifestFiles;
  readonly root: Manifest;
  readonly workspace: TomlFile;
  readonly config: Config;
  readonly resolver: Resolver;
  readonly cargoHome: string | undefined;
  readonly environment: Environment;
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

function profileFor(built: CrateTarget | undefined): ProfileName {
  return built?.kind === 'test' || built?.kind === 'bench' ? built.kind : 'dev';
}

const scriptOf = query(({ manifests: { files }, resolver }: Setting, manifest: Manifest): BuildScript | undefined => {
  const crate = buildScriptOf(files, manifest);
  return crate && new BuildScript(files, resolver, manifest, crate);
});

/** A script can set any option. Of features and rustc's own names, it is taken to set only those that it shows it does. */
function scriptSets(script: BuildScript, last: LastBuild | undefined, key: string): Truth {
  const isUsual = !key.startsWith('feature=') && !WELL_KNOWN.test(key);
  const isPossible = isUsual || script.namesOption(key) || last?.hasPrinted(({ options }) => options.has(key));
  return isPossible ? (last?.option(key) ?? 'maybe') : false;
}

export class BuildGraph implements Graph {
  private readonly plan: Plan;
  private readonly forTarget: Compiler;
  private readonly forHost: Compiler;

  constructor(
    private readonly setting: Setting,
    requested: readonly string[],
    private readonly target: CompileTarget | undefined,
    private readonly host: CompileTarget | undefined,
    isCross: boolean,
  ) {
    const { config, resolver, root } = setting;
    this.forTarget = new Compiler(target, config);
    // Once a target is named, Cargo keeps its flags from what runs on the host.
    this.forHost = host === target && !isCross && !config.target ? this.forTarget : new Compiler(host);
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

  private readonly profile = query(
    (name: ProfileName) => new Profile([...this.setting.config.layers, this.setting.workspace], name),
  );

  /** The script whose output a package's crates are compiled with. */
  private scriptFor(manifest: Manifest, built: CrateTarget | undefined): BuildScript | undefined {
    return manifest === this.setting.root && built?.kind === 'build' ? undefined : scriptOf(this.setting, manifest);
  }

  private runsOnHost(manifest: Manifest, built: CrateTarget | undefined): boolean {
    return (
      this.isHost(manifest, manifest === this.setting.root ? built : undefined) ||
      (built !== undefined && this.isHost(manifest, built))
    );
  }

  private layoutsOf(script: BuildScript, built: CrateTarget, isHost: boolean): Layout[] | Unavailable {
    const { manifest } = script;
    const target = isHost ? this.host : this.target;
    const refused = (cause: string): Unavailable => ({
      reason: `no build of \`${manifest.name}\` can be read, as ${cause}`,
    });
    if (!target) return refused('the target is not known');
    const links = stringAt(manifest.table, 'package', 'links');
    if (links && this.setting.config.value('target', target.name, links))
      return refused("Cargo's configuration overrides its script");
    const readsProfile = (): boolean => script.reads(PROFILE_VARIABLES);
    if (built.kind !== 'bench' && !this.profile('test').isSameAs(this.profile('dev')) && readsProfile())
      return refused('its script reads the profile, and nothing tells its output for `dev` from that for `test`');
    const profiles =
      built.kind === 'bench'
        ? ['release', ...(readsProfile() || script.reads(/^PROFILE$/) ? [] : ['debug'])]
        : ['debug'];
    const prefixes = [...(isHost ? [] : [`${target.name}/`]), ...(target === this.host ? [''] : [])];
    return profiles.flatMap((host) => prefixes.map((prefix) => ({ host, target: prefix + host })));
  }

  lastBuild(of: Package, built: CrateTarget, files: Files, isBuildable: boolean): LastBuild | undefined {
    const manifest = of as Manifest;
    const script = this.scriptFor(manifest, built);
    if (!script) return undefined;
    const isHost = this.runsOnHost(manifest, built);
    return new LastBuild(files, this.setting, script, {
      layouts: () =>
        isBuildable
          ? this.layoutsOf(script, built, isHost)
          : { reason: 'no build script has run under the conditions around this code' },
      hasFeature: (name) => this.enabled(manifest, name, built),
      hasFlags: (flags) => (isHost ? this.forHost : this.forTarget).agreesWith(flags),
      linked: query(() =>
        this.linkedTo(manifest, built).flatMap((each) => this.lastBuild(each, built, files, isBuildable) ?? []),
      ),
    });
  }

  private linkedTo(manifest: Manifest, built: CrateTarget): Manifest[] {
    const declared = manifest.declarations.filter(
      (each) => each.kind === 'normal' && this.rank(manifest, built, each) === 0,
    );
    return readAll(declared, (each) => this.setting.resolver.resolve(manifest, each)).filter(
      (found): found is Manifest => !isUnavailable(found) && stringAt(found.table, 'package', 'links') !== undefined,
    );
  }

  variable(
    of: Package,
    crate: CrateTarget,
    last: LastBuild | undefined,
    name: string,
    isPath: boolean,
  ): string | Unavailable {
    return variableOf(this.setting, of as Manifest, crate, last, name, isPath);
  }

  private isMember(manifest: Manifest): boolean {
    const { root, workspace, manifests } = this.setting;
    return (
      manifest === root || (!manifest.source && isWorkspace(workspace) && manifests.workspaceOf(manifest) === workspace)
    );
  }

  option(of: Package, key: string, built?: CrateTarget, last?: LastBuild): Truth {
    const manifest = of as Manifest;
    const own = manifest === this.setting.root ? built : undefined;
    const isHost = this.runsOnHost(manifest, built);
    const profile = this.profile(profileFor(built));
    const isTest = profileFor(built) !== 'dev';
    return (isHost ? this.forHost : this.forTarget).option(key, () => {
      if (key.startsWith('panic=') && profile.aborts && !isHost && !isTest) return key === 'panic=abort';
      if (isTargetKey(key)) return plainOption(isHost ? this.host : this.target, [], key);
      if (key === 'debug_assertions') return profile.hasDebugAssertions(of, isHost, () => this.isMember(manifest));
      if (key === 'proc_macro') return (own ?? of.library)?.isProcMacro ?? false;
      const [, feature] = /^feature=(?!dep:)(.*)/s.exec(key) ?? [];
      const truth =
        feature === undefined ? key === 'test' && own !== undefined && isTest : this.enabled(manifest, feature, built);
      const script = truth === true ? undefined : this.scriptFor(manifest, built);
      return script ? either(truth, scriptSets(script, last, key)) : truth;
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
