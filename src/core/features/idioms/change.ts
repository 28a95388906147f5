import { type Analysis, toolchainAt } from '../../eval';
import { applyEdits, composed, type Edit, movingBy, writtenBy } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { formattingEdits } from '../edits/formatting';
import { type Expanded, type Mark, woven } from './snippet';

/** An edit whose text may have tab stops. */
export type MarkedEdit = Span & Pick<Expanded, 'text'> & Partial<Expanded>;

/** A document after some rounds of edits. */
export class Change {
  readonly text: string;
  private edited: Analysis | undefined;

  /** `edits` are those of the document itself, and `marks` are in the new text. */
  constructor(
    readonly origin: Analysis,
    readonly edits: readonly Edit[] = [],
    readonly marks: readonly Mark[] = [],
  ) {
    this.text = applyEdits(origin.file.text, edits);
  }

  /** The copy of the crate that has the new text. */
  get analysis(): Analysis {
    return (this.edited ??= this.edits.length > 0 ? this.origin.edited(this.edits) : this.origin);
  }

  /** `later` are in the new text. */
  with(later: readonly MarkedEdit[]): Change {
    const moved = movingBy(later);
    const isAppended = (edit: Edit, offset: number): boolean => edit.start === offset && edit.end === offset;
    const kept = this.marks.map((mark) => {
      const added = mark.isClosing ? later.find((edit) => isAppended(edit, mark.offset)) : undefined;
      return { ...mark, offset: moved(mark.offset) - (added?.text.length ?? 0) };
    });
    // The editor would give all stops of one number the first one's text, so each cursor has its own.
    const taken = Math.max(0, ...kept.map(({ syntax }) => Number(/\d+/.exec(syntax)?.[0] ?? 0)));
    const renumbered = (syntax: string): string => syntax.replace(/[1-9]/, (stop) => String(Number(stop) + taken));
    const added = writtenBy(later).flatMap(({ start, edit }) =>
      ((edit as MarkedEdit).marks ?? []).map((mark) => ({
        ...mark,
        offset: start + mark.offset,
        syntax: renumbered(mark.syntax),
      })),
    );
    const marks = [...kept, ...added].sort((a, b) => a.offset - b.offset);
    return new Change(this.origin, composed(this.edits, this.text, later), marks);
  }

  /** With what it has written laid out as rustfmt would. */
  formatted(): Change {
    const spans = writtenBy(this.edits).filter(({ start, end }) => start < end);
    const { file, root, isProse } = this.analysis;
    return isProse ? this : this.with(formattingEdits(file, spans, toolchainAt(root)));
  }

  /** A stretch of the new text, in snippet syntax. */
  snippetAt({ start, end }: Span): string {
    const marks = this.marks.filter(({ offset }) => start <= offset && offset <= end);
    return woven(this.text.slice(start, end), marks, start);
  }
}
