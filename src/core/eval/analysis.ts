import type { PointerWidth } from '../numbers/integer';
import { applyEdits, type Edit, movedOffset } from '../syntax/edit';
import type { SourceFile } from '../syntax/source-file';
import { definitionAt } from './locate';
import type { Resolved } from './names/resolved';
import { Scope } from './names/scope';

export interface Settings {
  readonly pointerWidth?: PointerWidth;
  /** Whether `crate::` means this file. A text without a file name is taken to be a whole crate. */
  readonly isCrateRoot?: boolean;
  /** The document is not Rust, though it may quote some. */
  readonly isProse?: boolean;
}

/** A file with everything worked out about it so far. It is thrown away when the text changes. */
export class Analysis {
  readonly pointerWidth: PointerWidth;
  private rootScope: Scope | undefined;
  private readonly links = new Map<number, { analysis: Analysis; offset: number }>();

  constructor(
    readonly file: SourceFile,
    readonly settings: Settings = {},
  ) {
    this.pointerWidth = settings.pointerWidth ?? 64;
  }

  get root(): Scope {
    this.rootScope ??= new Scope(this, undefined, 'module', undefined, this.file.entries);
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
    const next = new Analysis(this.file.edited(applyEdits(this.file.text, edits)), this.settings);
    for (const [offset, link] of this.links) {
      if (!edits.some((edit) => edit.start <= offset && offset < edit.end))
        next.links.set(movedOffset(offset, edits), link);
    }
    return next;
  }

  linked(offset: number): Resolved | undefined {
    const link = this.links.get(offset);
    return link && definitionAt(link.analysis, link.offset);
  }
}
