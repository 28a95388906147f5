import type { Assumptions } from '../../project/cfg';
import { folderOf, type Unavailable } from '../../project/files';
import type { Library } from '../../project/libraries';
import type { Platform } from '../../project/platform';
import type { Toolchain } from '../../project/toolchain';
import type { Expr } from '../../syntax/ast';
import type { Predicate } from '../../syntax/attributes';
import type { Edition } from '../../syntax/edition';
import type { SourceFile } from '../../syntax/source-file';
import type { Type } from '../types/type';
import { Analysis } from './analysis';
import type { Resolved } from './resolved';
import type { Decl, Scope } from './scope';

/** What the lower layers must ask of the higher ones. Types hold constants, and constants have types. */
export interface Queries {
  /** The value of an array length or const argument, as a type. `declared` gives the type that it must have. */
  readonly constantType: (expr: Expr, scope: Scope, declared: () => Type) => Type;
  /** The named flags of a `bitflags!` type, if their values are known. */
  readonly flagsOf: (decl: Decl) => readonly Flag[] | undefined;
  readonly definitionAt: (analysis: Analysis, offset: number) => Resolved | undefined;
}

export interface Flag {
  readonly name: string;
  readonly bits: bigint;
}

/** Where another file defines the name at an offset. */
export interface Definition {
  /** A function, since files can lead to each other. */
  readonly analysis: () => Analysis;
  readonly offset: number;
}

/** A crate with one file as it would be after an edit, or with links out of it. */
export interface Fork {
  readonly path?: string;
  readonly file: SourceFile;
  readonly links: ReadonlyMap<number, Definition>;
}

/** A dependency that is declared and cannot be had. */
export interface Absent extends Unavailable {
  readonly name: string;
  /** The locked version, or else the requirement. */
  readonly version?: string;
  readonly isLocked?: boolean;
}

export interface CrateParts {
  readonly queries: Queries;
  readonly platform: Platform;
  readonly edition: Edition;
  /** That is only a guess, because of the `fault`. */
  readonly isEditionUnknown?: boolean;
  readonly assumptions: Assumptions;
  /** The target and features, in words. */
  readonly build?: string;
  /** The file that it starts from. */
  readonly first: { readonly file: SourceFile; readonly path?: string };
  /** Whether that file is the root. If not, it is all that can be seen of the crate. */
  readonly isRoot: boolean;
  /** The document is not Rust, though it may quote some. */
  readonly isProse?: boolean;
  /** Why no more of the crate can be seen. */
  readonly trouble?: string;
  /** Why its manifest or Cargo's configuration cannot be read. */
  readonly fault?: string;
  /** Why the options that its build script may set are undecided, if they are. */
  readonly scriptFault?: () => string | undefined;
  /** What `env!` gives. `isPath` if that is only to lead to a file. */
  readonly variable?: (name: string, isPath: boolean) => string | Unavailable;
  /** Set where it holds the signatures of one item of std. */
  readonly stdPath?: string;
  readonly package?: { readonly name: string; readonly version: string; readonly isProcMacro: boolean };
  /** Absent where no other file can be read. */
  readonly source?: (path: string) => SourceFile | Unavailable | undefined;
  readonly dependency?: (name: string) => Crate | Absent | undefined;
  /** Whether another crate is also made of a file. */
  readonly isShared?: (path: string) => boolean;
  readonly libraries?: () => readonly Library[];
  /** What the files around it ask for. */
  readonly toolchain?: () => Toolchain;
  readonly fork?: Fork;
  /** The same crate in a build where these conditions hold, or in this build and forked. */
  readonly variant?: (change: { readonly conditions: readonly Predicate[] } | { readonly fork: Fork }) => Crate;
}

/** One crate in one build, with everything worked out about it so far. It is thrown away when a file that it read changes. */
export class Crate {
  readonly first: Analysis;
  fileCount = 0;

  constructor(readonly parts: CrateParts) {
    const { file, path } = parts.first;
    this.first = new Analysis(this, file, { path, folder: path === undefined ? undefined : { path: folderOf(path) } });
  }

  /** What `crate::` means, if that is in sight. A file with a `main` is a root whatever its name. */
  get root(): Scope | undefined {
    const { root } = this.first;
    return this.parts.isRoot || root.named('main').some((decl) => decl.entry.kind === 'fn') ? root : undefined;
  }
}
