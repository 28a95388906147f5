export interface Span {
  readonly start: number;
  readonly end: number;
  /** The macro expansion whose text the offsets are in. Absent for a document's own text. */
  readonly expansion?: { readonly call: Span };
}

/** What a span is part of in another text: itself, or the macro call that it came from. */
export function seenFrom(span: Span, expansion: Span['expansion']): Span | undefined {
  let seen: Span | undefined = span;
  while (seen && seen.expansion !== expansion) seen = seen.expansion?.call;
  return seen;
}

export function inDocument(span: Span): Span {
  return span.expansion ? inDocument(span.expansion.call) : span;
}

/** A macro call contains all that it expands to. */
export function contains(outer: Span, inner: Span): boolean {
  const seen = seenFrom(inner, outer.expansion);
  return seen !== undefined && outer.start <= seen.start && seen.end <= outer.end;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end && a.expansion === b.expansion;
}

/** The index of the first of these ordered spans that ends after the offset. */
export function firstEndingAfter(spans: readonly Span[], offset: number): number {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((spans[middle] as Span).end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
