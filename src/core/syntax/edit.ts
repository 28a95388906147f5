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

/** Where the text of each edit is afterwards, in document order. */
export function writtenBy(edits: readonly Edit[]): (Span & { readonly edit: Edit })[] {
  let shift = 0;
  return edits
    .toSorted((a, b) => a.start - b.start)
    .map((edit) => {
      const start = edit.start + shift;
      shift += edit.text.length - (edit.end - edit.start);
      return { start, end: start + edit.text.length, edit };
    });
}

/** Edits, and later ones in the text that they make, as edits of the first text. Those that meet are merged. */
export function composed(edits: readonly Edit[], edited: string, later: readonly Edit[]): Edit[] {
  const parts = [
    ...writtenBy(edits).map(({ start, end, edit }) => ({
      start,
      end,
      growth: end - start - (edit.end - edit.start),
      own: [],
    })),
    ...later.map((edit) => ({ start: edit.start, end: edit.end, growth: 0, own: [edit] })),
  ].sort((a, b) => a.start - b.start);
  const groups: { start: number; end: number; growth: number; own: Edit[] }[] = [];
  for (const part of parts) {
    const last = groups.at(-1);
    if (!last || part.start > last.end) groups.push(part);
    else
      [last.end, last.growth, last.own] = [
        Math.max(last.end, part.end),
        last.growth + part.growth,
        [...last.own, ...part.own],
      ];
  }
  let shift = 0;
  return groups.map(({ start, end, growth, own }) => {
    const within = own.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
    return { start: start - shift, end: end - (shift += growth), text: applyEdits(edited.slice(start, end), within) };
  });
}
