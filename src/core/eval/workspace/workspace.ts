import type { PointerWidth } from '../../numbers/integer';
import type { Build } from '../../project/build';
import type { Config } from '../../project/config';
import { readTarget } from '../../project/custom-target';
import type { Disk } from '../../project/disk';
import type { Environment } from '../../project/environment';
import { FileStore, Reader } from '../../project/file-store';
import { fileName, type Files, folderOf, isUnavailable, joinPath, type Unavailable } from '../../project/files';
import { Project } from '../../project/project';
import { salvagedConfig, salvagedEdition } from '../../project/salvage';
import { targetNamed, targetNames } from '../../project/targets';
import { rustfmtIn, toolchainIn } from '../../project/toolchain';
import { foldersUp } from '../../project/workspace';
import { query } from '../../query';
import { readAll } from '../../request';
import { type Edition, isEdition } from '../../syntax/edition';
import type { SourceFile } from '../../syntax/source-file';
import type { Analysis } from '../names/analysis';
import { buildFor, ProjectCrates } from './project-crates';
import { analyseFile, type Loose } from './variants';

/** What the user has chosen. What is absent comes from the project. */
export interface Choices {
  readonly target?: string;
  /** The target of the machine that this runs on. */
  readonly host: string;
  readonly features?: readonly string[];
  readonly pointerWidth?: PointerWidth;
  /** For a file outside Cargo. */
  readonly edition?: Edition;
}

/** Cargo's name for the machine that it runs on. */
const HOST = 'host-tuple';

/** `configured` is the target that Cargo's configuration names. */
export function buildOf({ target, host, features, pointerWidth }: Choices, configured?: string): Build {
  const name = target ?? configured ?? host;
  const known = targetNamed(name === HOST ? host : name);
  const build = { target: known, host: targetNamed(host), features, pointerWidth };
  return known
    ? build
    : { ...build, fault: `the target \`${name}\` is not known`, pointerWidth: pointerWidth ?? likelyWidth(name) };
}

function targetIn(config: Config | undefined): string | undefined {
  const name = config?.target?.name;
  return name === HOST ? undefined : name;
}

/** The same within Cargo, where a target may be a file. One that the user names is looked for in `folders`. */
function cargoBuildOf(choices: Choices, files: Files, config: Config, folders: readonly string[]): Build {
  const name = choices.target ?? targetIn(config) ?? choices.host;
  const build = buildOf(choices, name);
  if (build.target) return build;
  const isFile = name.endsWith('.json');
  const homes = isFile && !choices.target && config.target ? [config.target.folder] : folders;
  const found = readAll(homes, (home) => readTarget(files, joinPath(home, isFile ? name : `${name}.json`))).find(
    Boolean,
  );
  if (!found && !isFile) return build;
  const target = found ?? { reason: `the target's file \`${name}\` is missing` };
  const { pointerWidth } = choices;
  return isUnavailable(target)
    ? { ...build, pointerWidth, fault: target.reason }
    : { ...build, pointerWidth, target, fault: undefined };
}

/** A target of the user's own is named after its processor, as a rule. */
function likelyWidth(name: string): PointerWidth | undefined {
  const [processor] = fileName(name).split(/[-.]/);
  return targetNamed(targetNames().find((each) => each.startsWith(`${processor ?? ''}-`)) ?? '')?.platform.pointerWidth;
}

function packageFolder(files: Files, path: string): string {
  return folderOf(Project.manifestFor(files, path) ?? path);
}

/** Whether a file outside Cargo is the root of its crate, going by the usual names. */
function looksLikeRoot(path: string): boolean {
  return /\/(lib|main)\.rs$|(?<!\/src\/.*)\/(build|(tests|examples|benches)\/[^/]+)\.rs$|\/bin\/[^/]+\.rs$/.test(path);
}

/** The files of one file system, and the crates that they make up. Its methods may throw `Needed`. */
export class Workspace {
  readonly store: FileStore;

  constructor(
    disk: Disk,
    private readonly cargoHome: string | undefined,
    private readonly environment?: Environment,
  ) {
    this.store = new FileStore(disk);
  }

  /** For a result that is not kept. */
  private glance<Result>(work: (reader: Reader) => Result): Result {
    const reader = new Reader(this.store);
    reader.expire();
    return work(reader);
  }

  private projectAround(path: string): ProjectCrates | Unavailable | undefined {
    const manifest = this.glance((files) => Project.manifestFor(files, path));
    if (manifest === undefined) return undefined;
    return this.store.owner([manifest], (reader) => {
      const project = Project.around(reader, path, this.cargoHome, this.environment);
      if (isUnavailable(project))
        this.store.disk.report?.(`The project of \`${manifest}\` cannot be read: ${project.reason}`);
      return project && (isUnavailable(project) ? project : new ProjectCrates(project, this.store, reader));
    }).value;
  }

  /** The target that Cargo's configuration names for a file. */
  configuredTarget(path: string): string | undefined {
    const crates = this.projectAround(path);
    if (!isUnavailable(crates)) return targetIn(crates?.project.config);
    return this.glance((files) => targetIn(salvagedConfig(files, packageFolder(files, path), this.cargoHome)));
  }

  /** How a file is read while its project cannot be. */
  private salvage(files: Files, path: string, choices: Choices, { reason }: Unavailable): Loose {
    const folder = packageFolder(files, path);
    const [config, edition] = [salvagedConfig(files, folder, this.cargoHome), salvagedEdition(files, folder)];
    const chosen = choices.target ? buildOf(choices) : { pointerWidth: choices.pointerWidth, fault: reason };
    const build = config ? cargoBuildOf(choices, files, config, foldersUp(folder)) : chosen;
    return { trouble: reason, fault: reason, build, edition, isEditionUnknown: edition === undefined };
  }

  /** How another revision of a file is read: for the project's target and edition, but without today's other files. */
  revision(path: string, choices: Choices): Loose {
    const found = this.projectAround(path);
    if (isUnavailable(found)) return this.glance((files) => this.salvage(files, path, choices, found));
    const [target] = found?.project.cratesFor(path) ?? [];
    const build = found ? buildFor(target, this.buildIn(found, choices)) : buildOf(choices);
    return { build, edition: target?.edition };
  }

  private buildIn({ manifests, project }: ProjectCrates, choices: Choices): Build {
    return cargoBuildOf(choices, manifests, project.config, foldersUp(project.root.folder));
  }

  source(path: string): SourceFile | Unavailable {
    return this.glance((files) => files.source(path)) ?? { reason: `\`${path}\` is missing` };
  }

  /** A file within its crate, or on its own if it has none. */
  open(path: string, choices: Choices): Analysis | Unavailable {
    const file = this.source(path);
    if (isUnavailable(file)) return file;
    const found = this.projectAround(path);
    const crates = found instanceof ProjectCrates ? found : undefined;
    const build = crates ? this.buildIn(crates, choices) : buildOf(choices);
    const placed = crates?.place(path, build);
    if (placed) return placed;
    const key = [path, choices, isUnavailable(found) && found.reason, crates !== undefined];
    return this.store.owner(key, (reader) => {
      // Reading it again ties the result to this version of it.
      reader.source(path);
      const surroundings = isUnavailable(found)
        ? this.salvage(reader, path, choices, found)
        : (crates?.surroundings(path, build, reader) ?? {});
      if (crates) this.store.disk.report?.(`\`${path}\` is read on its own: ${surroundings.trouble ?? ''}`);
      const toolchain = query(() => ({
        ...toolchainIn(reader, folderOf(path)),
        rustfmt: rustfmtIn(reader, folderOf(path)),
      }));
      const edition = surroundings.edition ?? toolchain().edition;
      return analyseFile(file, {
        build,
        ...surroundings,
        edition: isEdition(edition) ? edition : choices.edition,
        path,
        source: reader.source,
        toolchain,
        isRoot: !crates && looksLikeRoot(path),
      });
    }).value;
  }
}
