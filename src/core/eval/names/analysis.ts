import { type Platform, platformOf } from '../../project/platform';
import type { Expr } from '../../syntax/ast';
import { applyEdits, type Edit, movedOffset } from '../../syntax/edit';
import { type Edition, LATEST_EDITION } from '../../syntax/edition';
import type { SourceFile } from '../../syntax/source-file';
import type { Type } from '../types/type';
import type { Resolved } from './resolved';
import { Scope } from './scope';

export interface Settings {
  readonly platform?: Platform;
  readonly edition?: Edition;
  /** Whether `crate::` means this file. A text without a file name is taken to be a whole crate. */
  readonly isCrateRoot?: boolean;
  /** The document is not Rust, though it may quote some. */
  readonly isProse?: boolean;
}

/** What the lower layers must ask of the higher ones. Types hold constants, and constants have types. */
export interface Queries {
  /** The value of an array length or const argument, as a type. `declared` gives the type that it must have. */
  readonly constantType: (expr: Expr, scope: Scope, declared: () => Type) => Type;
  readonly definitionAt: (analysis: Analysis, offset: number) => Resolved | undefined;
}

/** A file with everything worked out about it so far. It is thrown away when the text changes. */
export class Analysis {
  readonly platform: Platform;
  readonly edition: Edition;
  private rootScope: Scope | undefined;
  private readonly links = new Map<number, { analysis: Analysis; offset: number }>();

  constructor(
    readonly file: SourceFile,
    readonly settings: Settings,
    readonly queries: Queries,
  ) {
    this.platform = settings.platform ?? platformOf();
    this.edition = settings.edition ?? LATEST_EDITION;
  }

  get root(): Scope {
    this.rootScope ??= new Scope(this, undefined, 'module', { entries: this.file.entries });
    return this.rootScope;
  }

  get isProse(): boolean {
    return this.settings.isProse ?? false;
  }

  get isCrateRoot(): boolean {
    return this.settings.isCrateRoot !== false || this.root.named('main').some((decl) => decl.entry.kind === 'fn');
  }

  /** Records that the name at `offset` is defined in another file. Call it before asking anything. */
  link(offset: number, analysis: Analysis, definition: number): void {
    this.links.set(offset, { analysis, offset: definition });
  }

  /** The analysis of the text after some edits, which do not overlap. Links move with the text. */
  edited(edits: readonly Edit[]): Analysis {
    const next = new Analysis(this.file.edited(applyEdits(this.file.text, edits)), this.settings, this.queries);
    for (const [offset, link] of this.links) {
      if (!edits.some((edit) => edit.start <= offset && offset < edit.end))
        next.links.set(movedOffset(offset, edits), link);
    }
    return next;
  }

  linked(offset: number): Resolved | undefined {
    const link = this.links.get(offset);
    return link && this.queries.definitionAt(link.analysis, link.offset);
  }
}
