import type { Span } from './span';

export interface Edit extends Span {
  readonly text: string;
}

export function replacing({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

/** Where the character at an offset ends up, if it is outside the edits. */
export function movedOffset(offset: number, edits: readonly Edit[]): number {
  return edits.reduce(
    (moved, edit) => (edit.end <= offset ? moved + edit.text.length - (edit.end - edit.start) : moved),
    offset,
  );
}

/** The white space that begins the line of an offset. */
export function indentAt(text: string, offset: number): string {
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, Math.min(offset, lineStart + 200)))?.[0] ?? '';
}
