import { LimitError } from '../../numbers/limits';
import { type Truth, truthOf } from '../../project/cfg';
import type { Platform } from '../../project/platform';
import { currentRequest, query, untracked } from '../../query';
import type { Predicate } from '../../syntax/attributes';
import { applyEdits, type Edit, movingBy } from '../../syntax/edit';
import type { Edition } from '../../syntax/edition';
import type { SourceFile } from '../../syntax/source-file';
import type { Crate, Fork, Queries } from './crate';
import { fileIn } from './modules';
import type { Resolved } from './resolved';
import { type Decl, Scope } from './scope';

/** Where the files of a module's children are. As in rustc, `a.rs` has the name of its folder apart, since `#[path]` ignores that. */
export interface Folder {
  readonly path: string;
  readonly name?: string;
}

/** How a file comes to be part of its crate. */
interface Placing {
  readonly path?: string;
  readonly folder?: Folder;
  /** The `mod` or `include!` that brings it in. */
  readonly owner?: Decl;
  /** The condition of a `cfg_attr` that gives its path. */
  readonly guard?: Predicate;
  /** A build script wrote it, or the file that brings it in. */
  readonly isGenerated?: boolean;
}

/** Like a limit, it ends the work that meets it, and the answer is unknown. */
class UnknownEdition extends LimitError {
  constructor(fault = '') {
    super('nesting');
    this.message = `the edition is not known, since ${fault}`;
  }
}

/** A fork is as large as a crate, so the request owns it. */
const BY_EDITS = { keys: (owner: object, edits: readonly Edit[]) => [currentRequest(), owner, JSON.stringify(edits)] };

export const editedFile = query(
  (file: SourceFile, edits: readonly Edit[]) => file.edited(applyEdits(file.text, edits)),
  BY_EDITS,
);

const editedAnalysis = query((analysis: Analysis, edits: readonly Edit[]): Analysis => {
  const kept = [...analysis.links].filter(
    ([offset]) => !edits.some((edit) => edit.start <= offset && offset < edit.end),
  );
  const moved = movingBy(edits);
  const links = new Map(kept.map(([offset, link]) => [moved(offset), link]));
  return analysis.withLinks(links, editedFile(analysis.file, edits));
}, BY_EDITS);

/** One file within a crate. */
export class Analysis {
  private rootScope: Scope | undefined;

  constructor(
    readonly crate: Crate,
    readonly file: SourceFile,
    readonly placing: Placing,
  ) {}

  get platform(): Platform {
    return this.crate.parts.platform;
  }

  /** For what means something else in another edition. */
  get edition(): Edition {
    const { edition, isEditionUnknown, fault } = this.crate.parts;
    if (isEditionUnknown) throw new UnknownEdition(fault);
    return edition;
  }

  get queries(): Queries {
    return this.crate.parts.queries;
  }

  get isProse(): boolean {
    return this.crate.parts.isProse ?? false;
  }

  /** The scope of the file's items. */
  get root(): Scope {
    const {
      file,
      placing: { owner },
    } = this;
    this.rootScope ??= new Scope(this, owner?.scope, owner?.entry.kind === 'macro' ? 'inline' : 'module', {
      owner,
      file,
      entries: file.entries,
      isFile: true,
    });
    return this.rootScope;
  }

  get links(): Fork['links'] {
    const { fork } = this.crate.parts;
    return fork?.file === this.file ? fork.links : new Map();
  }

  private within(crate: Crate | undefined): Analysis {
    return (crate && crate !== this.crate && fileIn(crate, this.placing.path)) || this;
  }

  /** This file in a build where some conditions hold, and those that it is itself compiled under. */
  under(conditions: readonly Predicate[]): Analysis {
    const all = [...conditionsAround(this.root), ...conditions];
    const { assumptions, variant } = this.crate.parts;
    // A module's path is chosen once for the whole crate, so a guard that only may hold needs a build of its own.
    const guards = this.root.chain().flatMap(({ analysis }) => analysis.placing.guard ?? []);
    const holds = (condition: Predicate): Truth => untracked(() => truthOf(condition, assumptions));
    return all.every(holds) && guards.every((guard) => holds(guard) === true)
      ? this
      : this.within(variant?.({ conditions: all }));
  }

  /** A fresh analysis in which the names at some offsets are defined in other files. */
  withLinks(links: Fork['links'], file = this.file): Analysis {
    const fork = { path: this.placing.path, file, links };
    const { variant } = this.crate.parts;
    const found = variant && fileIn(variant({ fork }), fork.path);
    if (!found) throw new Error('A file is missing from a fork of its own crate.');
    return found;
  }

  /** The analysis of the text after some edits, which do not overlap. Links move with the text. */
  edited(edits: readonly Edit[]): Analysis {
    return editedAnalysis(this, edits);
  }

  linked(offset: number): Resolved | undefined {
    const link = this.links.get(offset);
    return link && this.queries.definitionAt(link.analysis(), link.offset);
  }
}

/** The conditions under which a scope is compiled, outermost first. */
export function conditionsAround(scope: Scope): Predicate[] {
  return scope.declaring
    .chain()
    .reverse()
    .flatMap((each) => each.conditions);
}
