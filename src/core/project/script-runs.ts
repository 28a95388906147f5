// The runs of a build script that Cargo's build folder holds. Cargo calls the layout internal, so what does not look
// exactly as expected is passed over. A script has two units, each with a folder `<package>-<hash>` under both `build`
// and `.fingerprint`: one compiles it for the host, and one runs it for the target.
import { readAll } from '../request';
import type { BuildScript } from './build-script';
import type { CrateTarget } from './crates';
import { fileName, type Files, folderOf, joinPath } from './files';
import { optionKey } from './options';
import { at, listAt, parseJson, stringAt, stringsAt } from './toml';

/** The folders of one profile, such as `target/debug`. They are the same one unless a target was named. */
export interface Layout {
  readonly host: string;
  readonly target: string;
}

type Variable = readonly [name: string, value: string | undefined];

export interface Run {
  /** The folder of its unit under `build`. */
  readonly folder: string;
  readonly features: readonly string[];
  readonly rustflags: readonly string[];
  /** The files of the script and its local helpers, and when it was last compiled from them. */
  readonly sources: readonly string[];
  readonly compiledAt: number;
  readonly startedAt: number;
  readonly endedAt: number;
  /** What `env!` gave the script. */
  readonly compiledWith: readonly Variable[];
  /** The hashes of the units that it was made from. */
  readonly needs: readonly string[];
  /** What it declared as its inputs. Absent if it declared none. */
  readonly inputs?: { readonly paths: readonly string[]; readonly variables: readonly Variable[] };
  /** Absent while it runs, and after it has failed. */
  readonly hash?: string;
}

/** What a run printed. */
export interface Output {
  /** `OUT_DIR` as the core spells it, and as the script saw it. */
  readonly folder: string;
  readonly spelled: string;
  readonly options: ReadonlySet<string>;
  readonly variables: ReadonlyMap<string, string>;
}

interface Fingerprint {
  readonly unit: string;
  readonly record: unknown;
  readonly hash?: string;
  /** The hashes of the units that it was made from. */
  readonly needs: readonly string[];
}

function unitsIn(files: Files, folder: string, name: string): string[] {
  return (files.list(folder) ?? []).filter(
    (each) => each.startsWith(name) && /^-[\da-f]{16}$/.test(each.slice(name.length)),
  );
}

/** A unit's own hash is written as little-endian bytes, and those of others in decimal, too long for a `number`. */
function fingerprintAt(files: Files, path: string): Fingerprint[] {
  const text = stringAt(files.text(`${path}.json`));
  if (text === undefined) return [];
  const record = parseJson(text.replace(/(?<=(?:true|false),)\d+(?=\])/g, '"$&"'));
  const bytes = /^[\da-f]{16}$/.exec(stringAt(files.text(path)) ?? '')?.[0].match(/../g);
  const hash = bytes ? String(BigInt(`0x${bytes.reverse().join('')}`)) : undefined;
  const needs = listAt(record, 'deps').flatMap((each) => stringsAt(each).slice(1));
  return [{ unit: fileName(folderOf(path)), record, hash, needs }];
}

function invokedAt(files: Files, profile: string, unit: string): number {
  return files.modified(`${profile}/.fingerprint/${unit}/invoked.timestamp`)?.time ?? 0;
}

function depInfoOf(files: Files, folder: string, unit: string, crate: CrateTarget): string {
  return stringAt(files.text(`${folder}/${crate.name}${unit.slice(unit.lastIndexOf('-'))}.d`)) ?? '';
}

/** The files that rustc read for a unit. None if it is of another package, which nothing else tells. */
function sourcesIn(depInfo: string, crate: CrateTarget, workspace: string): string[] {
  const [, list = ''] = /: (.*)/.exec(depInfo) ?? [];
  const paths = list.split(/(?<!\\) /).map((path) => joinPath(workspace, path.replaceAll('\\ ', ' ')));
  return paths[0] === crate.root ? paths : [];
}

function helperSources(files: Files, { host }: Layout, script: BuildScript, workspace: string): string[] {
  return readAll(script.helpers(), ({ name, source, library }) => {
    if (source || !library) return [];
    return readAll(unitsIn(files, `${host}/.fingerprint`, name), (unit) => {
      const isLibrary = files.list(`${host}/.fingerprint/${unit}`)?.includes(`lib-${library.name}`);
      return isLibrary ? sourcesIn(depInfoOf(files, `${host}/deps`, unit, library), library, workspace) : [];
    }).flat();
  }).flat();
}

function inputsOf({ record }: Fingerprint, folder: string): Run['inputs'] {
  const local = listAt(record, 'local');
  if (local.some((each) => at(each, 'Precalculated') !== undefined)) return undefined;
  const variables = local.flatMap((each) => at(each, 'RerunIfEnvChanged') ?? []);
  return {
    paths: local.flatMap((each) => stringsAt(each, 'RerunIfChanged', 'paths')).map((path) => joinPath(folder, path)),
    variables: variables.map((each) => [stringAt(each, 'var') ?? '', stringAt(each, 'val')]),
  };
}

/** The runs of one script, for any features. `workspace` is the folder that Cargo runs rustc in. */
export function runsIn(files: Files, layout: Layout, script: BuildScript, workspace: string): Run[] {
  const { manifest, crate } = script;
  const name = `build-script-build-script-${fileName(crate.root).replace(/\.[^.]*$/, '')}`;
  const fingerprints = (profile: string, file: string): Fingerprint[] =>
    readAll(unitsIn(files, `${profile}/build`, manifest.name), (unit) =>
      fingerprintAt(files, `${profile}/.fingerprint/${unit}/${file}`),
    ).flat();
  const runs = fingerprints(layout.target, `run-${name}`);
  const compiled = readAll(runs.length > 0 ? fingerprints(layout.host, name) : [], ({ unit, record, hash }) => {
    const depInfo = depInfoOf(files, `${layout.host}/build/${unit}`, unit, crate);
    const sources = sourcesIn(depInfo, crate, workspace);
    const compiledWith = [...depInfo.matchAll(/^# env-dep:([^=\n]+)(?:=(.*))?$/gm)].map(
      ([, variable = '', value]): Variable => [
        variable,
        value?.replace(/\\(.)/g, (_, next: string) => ({ n: '\n', r: '\r' })[next] ?? next),
      ],
    );
    const features = parseJson(stringAt(record, 'features') ?? '');
    if (hash === undefined || sources.length === 0 || !Array.isArray(features)) return [];
    return [
      { hash, sources, compiledWith, features: stringsAt(features), compiledAt: invokedAt(files, layout.host, unit) },
    ];
  }).flat();
  const helpers = compiled.length > 0 ? helperSources(files, layout, script, workspace) : [];
  return readAll(runs, (run) =>
    compiled
      .filter(({ hash }) => run.needs.includes(hash))
      .map((each) => ({
        ...each,
        sources: [...each.sources, ...helpers],
        folder: `${layout.target}/build/${run.unit}`,
        rustflags: stringsAt(run.record, 'rustflags'),
        startedAt: files.modified(`${layout.target}/build/${run.unit}/invoked.timestamp`)?.time ?? 0,
        endedAt: files.modified(`${layout.target}/build/${run.unit}/root-output`)?.time ?? 0,
        needs: run.needs,
        inputs: inputsOf(run, manifest.folder),
        hash: run.hash,
      })),
  ).flat();
}

/** When Cargo last compiled a crate of the package with a run's output, and so found it up to date. */
export function lastUseOf(files: Files, { folder, hash = '', startedAt }: Run, name: string): number {
  const profile = folderOf(folderOf(folder));
  const times = readAll(unitsIn(files, `${profile}/.fingerprint`, name), (unit) => {
    const records = (files.list(`${profile}/.fingerprint/${unit}`) ?? []).filter((each) => each.endsWith('.json'));
    const found = records.flatMap((each) =>
      fingerprintAt(files, `${profile}/.fingerprint/${unit}/${each.slice(0, -5)}`),
    );
    return found.some(({ needs }) => needs.includes(hash)) ? invokedAt(files, profile, unit) : 0;
  });
  return Math.max(startedAt, ...times);
}

export function outputOf(files: Files, { folder }: Run): Output | undefined {
  const [text, spelled] = readAll(['output', 'root-output'], (name) => stringAt(files.text(`${folder}/${name}`)));
  if (text === undefined || !spelled) return undefined;
  const lines = text.split('\n').map((line) => line.trim());
  const values = (directive: string): string[] =>
    lines.flatMap((line) => new RegExp(`^cargo::?${directive}=(.*)`, 's').exec(line)?.[1] ?? []);
  const variables = values('rustc-env').map((pair): [string, string] => {
    const [name = '', ...value] = pair.split('=');
    return [name, value.join('=')];
  });
  return {
    folder: `${folder}/out`,
    spelled,
    options: new Set(values('rustc-cfg').flatMap((each) => optionKey(each) ?? [])),
    variables: new Map([['OUT_DIR', spelled], ...variables]),
  };
}
