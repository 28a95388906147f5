// What a package's build script wrote when Cargo last ran it for one build. Nothing is read until it is asked for.
import { query, readBuild } from '../query';
import { readAll } from '../request';
import type { BuildScript } from './build-script';
import type { Truth } from './cfg';
import { fileName, type Files, isUnavailable, joinPath, type Unavailable } from './files';
import type { Setting } from './graph';
import { changeAfter } from './script-inputs';
import { type Layout, type Output, outputOf, type Run, runsIn } from './script-runs';
import { stringAt } from './toml';
import { isWithin, isWorkspace } from './workspace';

/** The build that a run must have been for. */
export interface Unit {
  /** Where its runs may be, within a build folder. */
  readonly layouts: () => readonly Layout[] | Unavailable;
  readonly hasFeature: (name: string) => Truth;
  readonly hasFlags: (flags: readonly string[]) => boolean;
  /** The scripts that may hand it `DEP_` variables: those of its dependencies with `links`. */
  readonly linked: () => readonly LastBuild[];
}

/** How each reason begins that a build would take away. */
export const UNBUILT = 'the build script of';

/** Cargo's, and the one that rust-analyzer may keep within it. */
function buildFolders({ config, environment, root, workspace, cargoHome }: Setting): string[] {
  const filled = (written: string): string =>
    written.replaceAll('{workspace-root}', workspace.folder).replaceAll('{cargo-cache-home}', cargoHome ?? '$&');
  const chosen = (key: string, variable: string | undefined): string | undefined =>
    variable ? joinPath(root.folder, filled(variable)) : config.path(['build', key], filled);
  const folder =
    chosen('build-dir', environment.CARGO_BUILD_BUILD_DIR) ??
    chosen('target-dir', environment.CARGO_TARGET_DIR || environment.CARGO_BUILD_TARGET_DIR) ??
    `${workspace.folder}/target`;
  return [folder, `${folder}/rust-analyzer`];
}

export class LastBuild {
  constructor(
    private readonly files: Files,
    private readonly setting: Setting,
    readonly script: BuildScript,
    private readonly unit: Unit,
  ) {}

  /** In a workspace, a build of all its members may turn on other features. */
  private get build(): string {
    const { root, workspace } = this.setting;
    return `build with \`cargo check${isWorkspace(workspace) ? ` -p ${root.name}` : ''}\``;
  }

  private refused(cause: string, cure = this.build): Unavailable {
    return { reason: `${UNBUILT} \`${this.script.manifest.name}\` ${cause}: ${cure}`, isOutdated: true };
  }

  private disagreement(subject: string): Unavailable {
    return this.refused(`has several outputs, which disagree on ${subject}`, 'run `cargo clean`, and build again');
  }

  /** The latest first. */
  private readonly runs = query((): readonly Run[] | Unavailable => {
    const { files, setting, script, unit } = this;
    const layouts = unit.layouts();
    if (isUnavailable(layouts)) return layouts;
    const places = buildFolders(setting).flatMap((folder) =>
      layouts.map(({ host, target }) => ({ host: `${folder}/${host}`, target: `${folder}/${target}` })),
    );
    const fits = ({ features, rustflags }: Run): boolean =>
      unit.hasFlags(rustflags) &&
      [...features, ...script.manifest.features.keys()].every(
        (name) => unit.hasFeature(name) !== !features.includes(name),
      );
    return readAll(places, (layout) => runsIn(files, layout, script, setting.workspace.folder))
      .flat()
      .filter(fits)
      .sort((a, b) => b.startedAt - a.startedAt);
  });

  private readonly outputOf = query((run: Run) => outputOf(this.files, run));

  /** Cargo runs a script again after one that hands it variables. */
  private linkedChange({ needs, startedAt }: Run): string | undefined {
    const other = (this.script.reads(/DEP_/) ? this.unit.linked() : []).find((each) => {
      const runs = each.freshRuns();
      return isUnavailable(runs) || !runs.some((run) => needs.includes(run.hash ?? '') && run.startedAt <= startedAt);
    });
    return other && `that of \`${other.script.manifest.name}\` has changed since it ran`;
  }

  /** Those that are up to date. There is at least one. */
  private readonly freshRuns = query((): readonly Run[] | Unavailable => {
    const runs = this.runs();
    if (isUnavailable(runs)) return runs;
    if (!runs[0])
      return {
        ...this.refused('does not compile, or has not run for this target and these features'),
        isOutdated: false,
      };
    if (!runs[0].hash) return this.refused('failed in its last run, or is still running');
    const ended = runs.filter(({ hash }) => hash);
    const changes = readAll(
      ended,
      (run) => changeAfter(this.files, this.setting, this.script, run) ?? this.linkedChange(run),
    );
    const [fresh, change = ''] = [ended.filter((_, index) => !changes[index]), changes[0]];
    // Cargo may find nothing to do after a change to a manifest, and then leaves no sign that it has looked.
    const clean = change.includes('Cargo.toml')
      ? `, if need be after \`cargo clean -p ${this.script.manifest.name}\``
      : '';
    return fresh.length > 0 ? fresh : this.refused(`is out of date, as ${change}`, `save, and ${this.build}${clean}`);
  });

  private readonly outputs = query((): readonly Output[] | Unavailable => {
    const runs = this.freshRuns();
    if (isUnavailable(runs)) return runs;
    const outputs = readAll(runs, this.outputOf).filter((each) => each !== undefined);
    return outputs.length === runs.length ? outputs : this.refused('has an output that cannot be read');
  });

  /** Why an option may be undecided. */
  get fault(): string | undefined {
    const outputs = this.outputs();
    if (isUnavailable(outputs)) return outputs.reason;
    const disputed = outputs
      .flatMap(({ options }) => [...options])
      .find((key) => outputs.some(({ options }) => !options.has(key)));
    return disputed && this.disagreement(`\`${disputed}\``).reason;
  }

  /** What every output says. */
  private agreed<Value>(subject: string, read: (output: Output, first: Output) => Value): Value | Unavailable {
    const outputs = this.outputs();
    if (isUnavailable(outputs)) return outputs;
    const values = readAll(outputs, (output) => read(output, outputs[0] as Output));
    return new Set(values).size > 1 ? this.disagreement(subject) : (values[0] as Value);
  }

  /** Whether a script that does not spell something out has printed it all the same, however long ago. */
  hasPrinted(test: (output: Output) => boolean): boolean {
    const runs = this.script.isOpen() ? this.runs() : [];
    return !isUnavailable(runs) && readAll(runs, this.outputOf).some((output) => output && test(output));
  }

  option(key: string): Truth {
    const truth = this.agreed(`\`${key}\``, ({ options }) => options.has(key));
    if (isUnavailable(truth)) return 'maybe';
    readBuild('last-build');
    return truth;
  }

  /** `OUT_DIR`, or what `rustc-env` set. As a path it leads into one output, which then stands for all. */
  variable(name: string, isPath: boolean): string | Unavailable | undefined {
    const value = this.agreed(`\`${name}\``, ({ variables, spelled }, first) =>
      isPath ? variables.get(name)?.replaceAll(spelled, () => first.folder) : variables.get(name),
    );
    readBuild(!isUnavailable(value) && 'last-build');
    return value;
  }

  /** Why a file cannot stand for its twins in the other outputs, if it is generated and cannot. */
  disputeOver(path: string): Unavailable | undefined {
    const outputs = /\/build\/[^/]+\/out\//.test(path) ? this.outputs() : [];
    const home = isUnavailable(outputs) ? undefined : outputs.find(({ folder }) => isWithin(path, folder));
    if (!home) return undefined;
    const text = this.agreed(`\`${fileName(path)}\``, ({ folder, spelled }) =>
      stringAt(this.files.text(folder + path.slice(home.folder.length)))?.replaceAll(spelled, ''),
    );
    return isUnavailable(text) ? text : undefined;
  }
}
