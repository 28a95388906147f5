// Whether a run of a build script is out of date. It follows Cargo's rules, so that a build always brings the answer back.
import { readAll } from '../request';
import type { BuildScript } from './build-script';
import { configuredVariable } from './environment';
import { fileName, type Files, folderOf, joinPath } from './files';
import type { Setting } from './graph';
import { lastUseOf, type Run } from './script-runs';
import { stringAt } from './toml';
import { foldersUp, isWithin } from './workspace';

const MOST_INPUTS = 5000;

/** Those that a profile's settings decide. */
export const PROFILE_VARIABLES = /^(OPT_LEVEL|DEBUG|CARGO_CFG_DEBUG_ASSERTIONS)$/;

/** The first of some paths, or of what `within` finds in the folders among them, that has changed since a time. */
function changeSince(
  files: Files,
  time: number,
  paths: readonly string[],
  within: (folder: string) => readonly string[] = () => [],
  countsFolders = true,
): string | undefined {
  for (let [level, count] = [paths, 0]; level.length > 0;) {
    if ((count += level.length) > MOST_INPUTS) return `it has more than ${MOST_INPUTS} inputs to check`;
    const found = readAll(level, (path) => {
      const own = files.modified(path);
      // A file that has gone shows in the time of its folder.
      const { time: changedAt } = own ??
        readAll(foldersUp(folderOf(path)), (each) => files.modified(each)).find(Boolean) ?? { time: Infinity };
      return { path, isFolder: own?.isFolder, isNewer: changedAt > time && (countsFolders || own?.isFolder === false) };
    });
    const newer = found.find(({ isNewer }) => isNewer);
    if (newer) return `\`${fileName(newer.path)}\` has changed since it ran`;
    level = readAll(found, ({ path, isFolder }) => (isFolder ? within(path) : [])).flat();
  }
  return undefined;
}

function pathsIn(files: Files, folder: string): string[] {
  return (files.list(folder) ?? []).map((name) => `${folder}/${name}`);
}

/**
 * A script that declares no inputs has its whole package for one. But then no value would outlast a keystroke, so Rust
 * files count only if a string of the script leads to them. The same goes for hidden ones, which editors write, and
 * for those that `.gitignore` names in full.
 */
function packageFilesIn(files: Files, script: BuildScript, folder: string, sparesNone: boolean): string[] {
  const home = script.manifest.folder;
  const paths = pathsIn(files, folder);
  if (folder !== home && paths.some((path) => /\/(Cargo\.toml|CACHEDIR\.TAG|\.rustc_info\.json)$/.test(path)))
    return [];
  const { strings, isWhole } = script.own();
  const ignored = stringAt(files.text(`${home}/.gitignore`))
    ?.split(/\r?\n/)
    .map((line) => joinPath(home, `./${line}`));
  const leadsTo = (path: string, text: string): boolean => {
    if (/^(\*?\.)?rs$|^\.$/.test(text)) return path.endsWith('.rs');
    const [stem = '', rest] = text.replace(/^(\{\w*\})?\//, '').split(/[{*]/);
    const named = joinPath(home, stem);
    return (
      named !== home && (isWithin(named, path) || (rest === undefined ? isWithin(path, named) : path.startsWith(named)))
    );
  };
  return paths.filter((path) => {
    if (path === `${home}/target` || path === `${home}/Cargo.lock`) return false;
    const isSpared = /\.rs$|\/\.[^/]*$/.test(path) || ignored?.includes(path);
    return (
      !isSpared || strings.some((text) => leadsTo(path, text)) || ((sparesNone || !isWhole) && path.endsWith('.rs'))
    );
  });
}

/** Cargo watches no file outside the package. The script would see a change to one after the next edit within. */
function changeInPackage(files: Files, script: BuildScript, { endedAt }: Run): string | undefined {
  const { folder, source } = script.manifest;
  if (source) return undefined;
  const named = script.own().strings.filter((text) => text.startsWith('../'));
  const outside = changeSince(
    files,
    endedAt,
    named.map((text) => joinPath(folder, text)),
    undefined,
    false,
  );
  // What the script itself writes into its package is older than its end.
  const within = changeSince(files, endedAt, [folder], (each) => packageFilesIn(files, script, each, !!outside), false);
  return within && (outside ?? within);
}

/** A new version or profile gets a folder of its own, and nothing in the old one says which it was for. */
function manifestsSeenBy(script: BuildScript, { workspace }: Setting): string[] {
  const { folder, source, version } = script.manifest;
  if (source) return folder.endsWith(version) ? [] : [`${folder}/.cargo-checksum.json`];
  if (script.reads(/CARGO_PKG_/) || script.reads(PROFILE_VARIABLES))
    return [`${folder}/Cargo.toml`, `${workspace.folder}/Cargo.toml`];
  return script.hasHelpers ? [`${folder}/Cargo.toml`] : [];
}

/** The environment of a build is not known, so only what `[env]` has to do with can be compared. */
function changedVariable(files: Files, { config, environment }: Setting, run: Run): string | undefined {
  const [name] =
    [...(run.inputs?.variables ?? []), ...run.compiledWith.filter(([each]) => !each.startsWith('CARGO'))].find(
      ([each, seen]) => {
        const configured = configuredVariable(config, environment, each);
        if (configured !== undefined) return configured !== seen;
        return (
          seen !== undefined &&
          seen !== environment[each] &&
          changeSince(
            files,
            run.startedAt,
            config.layers.map(({ path }) => path),
          )
        );
      },
    ) ?? [];
  return name && `the variable \`${name}\` has changed since it ran`;
}

/** Why a run is out of date, if it is. */
export function changeAfter(files: Files, setting: Setting, script: BuildScript, run: Run): string | undefined {
  const { startedAt, compiledAt, inputs } = run;
  const { manifest } = script;
  if (!compiledAt || compiledAt > startedAt) return 'it has not run since it was compiled';
  // Cargo takes what it has downloaded to stay as it is.
  const isMutable = (path: string): boolean =>
    !['registry', 'git'].some((cache) => isWithin(path, `${setting.cargoHome}/${cache}`));
  const declared = inputs?.paths.filter((path) => isMutable(path) && !isWithin(path, run.folder));
  const manifests = manifestsSeenBy(script, setting).filter(isMutable);
  return (
    changeSince(files, compiledAt, run.sources.filter(isMutable)) ??
    (declared
      ? changeSince(files, startedAt, declared, (folder) => pathsIn(files, folder))
      : changeInPackage(files, script, run)) ??
    changedVariable(files, setting, run) ??
    (changeSince(files, startedAt, manifests) && changeSince(files, lastUseOf(files, run, manifest.name), manifests))
  );
}
