import { append } from '../collections';
import { inDocument, type Span } from './span';

const STRETCH = 512;
/** Below this many, an index costs more than it saves. */
const FEW = 16;

/** Finds the few spans that are near another, so that asking about each part of a long function stays linear. */
export class SpanIndex<Item extends Span> {
  private readonly items: Item[] = [];
  private byStretch: Map<number, Item[]> | undefined;

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    if (this.items.push(item) < FEW) return;
    for (const each of this.byStretch ? [item] : this.items) {
      const { start, end } = inDocument(each);
      for (let at = Math.floor(start / STRETCH); at * STRETCH <= end; at++)
        append((this.byStretch ??= new Map<number, Item[]>()), at, each);
    }
  }

  /** At least those that overlap a span, in the order in which they were added. */
  near(span: Span): readonly Item[] {
    const { start, end } = inDocument(span);
    const [first, last] = [Math.floor(start / STRETCH), Math.floor(end / STRETCH)];
    return first === last && this.byStretch ? (this.byStretch.get(first) ?? []) : this.items;
  }
}
