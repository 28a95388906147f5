import { type Edit, indentAt } from '../edit';
import type { Entry } from '../outline';
import { isContainer, type SourceFile } from '../source-file';
import { overlaps, type Span } from '../span';
import { statement } from './blocks';
import type { Config } from './config';
import { Reader } from './read';
import { respacing } from './respace';
import { contextOf } from './rewrite';
import { Shape } from './shape';
import { GivingUp, soleExpression, type Statement } from './tree';

// Lays out statements as stable rustfmt does: find those that some spans touch, rewrite each as text, and compare the spacing.

const LONGEST_LAID_OUT = 100_000;

/** The functions and constants at some spans that rustfmt is not told to skip. */
function itemsAt(file: SourceFile, spans: readonly Span[], owner?: Entry): Entry[] {
  if (file.attributes(owner).some(({ path }) => path.startsWith('rustfmt'))) return [];
  if (owner && !isContainer(owner))
    return /^(fn|const|static)$/.test(owner.kind) && !owner.unclosed && owner.end - owner.start <= LONGEST_LAID_OUT
      ? [owner]
      : [];
  const entries = owner ? file.members(owner) : file.entries;
  return entries
    .filter((entry) => spans.some((span) => overlaps(entry, span)))
    .flatMap((entry) => itemsAt(file, spans, entry));
}

/** The column of a statement that starts its line, and is indented as the settings say. */
function columnOf(source: string, { start }: Span, { hard_tabs, tab_spaces }: Config): number | undefined {
  const indent = indentAt(source, start);
  const column = indent.length * (hard_tabs ? tab_spaces : 1);
  const startsLine = start === indent.length || source[start - indent.length - 1] === '\n';
  return startsLine && !indent.includes(hard_tabs ? ' ' : '\t') && column % tab_spaces === 0 ? column : undefined;
}

/** The innermost statements at a span, or those around them whose layout depends on theirs. */
function unitsAt(
  outer: Statement,
  span: Span,
  isUsable: (each: Statement) => boolean,
): { units: Statement[]; spreads: boolean } {
  const block = outer.blocks.find(({ start, end }) => start < span.start && span.end < end);
  const found =
    block?.statements.filter((each) => overlaps(each, span)).map((each) => unitsAt(each, span, isUsable)) ?? [];
  const spreads =
    !block || (!block.isFixed && soleExpression(block) !== undefined && found.some((each) => each.spreads));
  return { units: spreads && isUsable(outer) ? [outer] : found.flatMap(({ units }) => units), spreads };
}

/** The edits of each statement that is laid out for some spans. It has none if it is clean, or if rustfmt would give up. */
export function layouts(file: SourceFile, written: readonly Span[], config: Config): (Span & { edits: Edit[] })[] {
  const source = file.text;
  // Where text was only taken out, what follows counts.
  const spans = written.map(({ start, end }) => ({ start, end: Math.max(end, start + 1) }));
  const isUsable = (each: Statement): boolean =>
    each.node !== undefined && columnOf(source, each, config) !== undefined;
  return itemsAt(file, spans).flatMap((entry) => {
    const own = spans.filter((span) => overlaps(entry, span));
    const context = contextOf(source, config, (part) => own.some((span) => overlaps(part, span)));
    const item = unlessGivenUp(() => new Reader(source, { start: entry.head, end: entry.end }).statement());
    const units = item ? own.flatMap((span) => (overlaps(item, span) ? unitsAt(item, span, isUsable).units : [])) : [];
    let reached = 0;
    return units
      .sort((a, b) => a.start - b.start)
      .filter(({ end }) => end > reached && (reached = end))
      .map((unit) => {
        const text = unlessGivenUp(() => statement(unit, new Shape(context, columnOf(source, unit, config) ?? 0)));
        return { start: unit.start, end: unit.end, edits: text === undefined ? [] : respacing(source, unit, text) };
      });
  });
}

function unlessGivenUp<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GivingUp) return undefined;
    throw error;
  }
}
