import { firstEndingAfter, type Span } from './span';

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

/** Tells where the character at an offset ends up, if it is outside the edits. */
export function movingBy(edits: readonly Edit[]): (offset: number) => number {
  const sorted = edits.toSorted((a, b) => a.end - b.end);
  const shifts = [0];
  for (const { start, end, text } of sorted) shifts.push((shifts.at(-1) ?? 0) + text.length - (end - start));
  return (offset) => offset + (shifts[firstEndingAfter(sorted, offset)] ?? 0);
}

/** The white space that begins the line of an offset. */
export function indentAt(text: string, offset: number): string {
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, Math.min(offset, lineStart + 200)))?.[0] ?? '';
}
