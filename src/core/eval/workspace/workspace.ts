import type { PointerWidth } from '../../numbers/integer';
import { type Build, buildKey } from '../../project/build';
import type { Disk } from '../../project/disk';
import { FileStore, Reader } from '../../project/file-store';
import { fileName, folderOf, isUnavailable, type Unavailable } from '../../project/files';
import { Project } from '../../project/project';
import { targetNamed, targetNames } from '../../project/targets';
import { rustfmtIn, toolchainIn } from '../../project/toolchain';
import { query } from '../../query';
import { type Edition, isEdition } from '../../syntax/edition';
import type { SourceFile } from '../../syntax/source-file';
import type { Analysis } from '../names/analysis';
import { ProjectCrates } from './project-crates';
import { analyseFile } from './variants';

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

/** `configured` is the target that Cargo's configuration names. */
export function buildOf({ target, host, features, pointerWidth }: Choices, configured?: string): Build {
  const name = target ?? configured ?? host;
  const known = targetNamed(name);
  return { target: known, features, pointerWidth: pointerWidth ?? (known ? undefined : likelyWidth(name)) };
}

/** A target of the user's own is named after its processor, as a rule. */
function likelyWidth(name: string): PointerWidth | undefined {
  const [processor] = fileName(name).split(/[-.]/);
  return targetNamed(targetNames().find((each) => each.startsWith(`${processor ?? ''}-`)) ?? '')?.platform.pointerWidth;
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
      const project = Project.around(reader, path, this.cargoHome);
      if (isUnavailable(project))
        this.store.disk.report?.(`The project of \`${manifest}\` cannot be read: ${project.reason}`);
      return project && (isUnavailable(project) ? project : new ProjectCrates(project, this.store, reader));
    }).value;
  }

  /** The target that Cargo's configuration names for a file. */
  configuredTarget(path: string): string | undefined {
    const crates = this.projectAround(path);
    return crates instanceof ProjectCrates ? crates.project.configuredTarget : undefined;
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
    const build = buildOf(choices, crates?.project.configuredTarget);
    const placed = crates?.place(path, build, targetNamed(choices.host));
    if (placed) return placed;
    const trouble = isUnavailable(found) ? found.reason : undefined;
    const key = [path, buildKey(build), choices.edition, trouble, crates !== undefined];
    return this.store.owner(key, (reader) => {
      // Reading it again ties the result to this version of it.
      reader.source(path);
      const surroundings = crates?.surroundings(path, build, reader) ?? { trouble };
      if (crates) this.store.disk.report?.(`\`${path}\` is read on its own: ${surroundings.trouble ?? ''}`);
      const toolchain = query(() => ({
        ...toolchainIn(reader, folderOf(path)),
        rustfmt: rustfmtIn(reader, folderOf(path)),
      }));
      const edition = surroundings.edition ?? toolchain().edition;
      return analyseFile(file, {
        ...surroundings,
        edition: isEdition(edition) ? edition : choices.edition,
        build,
        path,
        source: reader.source,
        toolchain,
        isRoot: !crates && looksLikeRoot(path),
      });
    }).value;
  }
}
