import { append } from '../memo';
import { inDocument, type Span } from './span';

const STRETCH = 512;

/** Finds the few spans that are near another, so that asking about each part of a long function stays linear. */
export class SpanIndex<Item extends Span> {
  private readonly items: Item[] = [];
  private readonly byStretch = new Map<number, Item[]>();

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    const { start, end } = inDocument(item);
    this.items.push(item);
    for (let at = Math.floor(start / STRETCH); at * STRETCH <= end; at++) append(this.byStretch, at, item);
  }

  /** At least those that overlap a span, in the order in which they were added. */
  near(span: Span): readonly Item[] {
    const { start, end } = inDocument(span);
    const [first, last] = [Math.floor(start / STRETCH), Math.floor(end / STRETCH)];
    return first === last ? (this.byStretch.get(first) ?? []) : this.items;
  }
}
