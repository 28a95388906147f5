// How rustc lays out a struct or an enum, given the layouts of its fields.
import type { Repr } from './repr';

/** Bounds on how many bit patterns a type has to spare in one place, where an enum around it may keep its tag. */
interface Niches {
  readonly least: number;
  readonly most: number;
}

export interface Layout {
  readonly size: number;
  readonly align: number;
  /** Of each field, where Rust guarantees them. */
  readonly offsets?: readonly number[];
  readonly niches: Niches;
  /** It may have no values. An enum then leaves out the variant that holds it. */
  readonly mayBeEmpty?: boolean;
  /** It rests on an alignment that the platform leaves open. */
  readonly isDisputed: boolean;
}

export function niches(least: number, most = least): Niches {
  return { least, most };
}

function roomiest(parts: readonly Pick<Layout, 'niches'>[]): Niches {
  return parts.reduce(
    ({ least, most }, part) => niches(Math.max(least, part.niches.least), Math.max(most, part.niches.most)),
    niches(0),
  );
}

function roundUp(size: number, align: number): number {
  return Math.ceil(size / align) * align;
}

/** C keeps the fields in order. Rust reorders them so that only the end is padded. A union's all start at zero. */
export function record(
  fields: readonly Layout[],
  order: 'C' | 'Rust' | 'union',
  { packed = Infinity, align: least = 1 }: Partial<Repr> = {},
): Layout {
  let [end, align] = [0, least];
  const offsets = fields.map((field) => {
    const own = Math.min(field.align, packed);
    const offset = { C: roundUp(end, own), Rust: end, union: 0 }[order];
    [end, align] = [Math.max(end, offset + field.size), Math.max(align, own)];
    return offset;
  });
  return {
    size: roundUp(end, align),
    align,
    offsets: order === 'Rust' ? undefined : offsets,
    niches: roomiest(order === 'union' ? [] : fields),
    mayBeEmpty: fields.some((field) => field.mayBeEmpty),
    isDisputed: fields.some((field) => field.isDisputed),
  };
}

/** The integer that holds some discriminants. It has the `written` size, or else the first from `smallest` on that fits. */
export function tagOf(
  values: readonly bigint[] | undefined,
  written: number | undefined,
  smallest: number | undefined,
): Pick<Layout, 'size' | 'niches'> | undefined {
  if (!values) return written === undefined ? undefined : { size: written, niches: niches(0, Infinity) };
  const sorted = values.toSorted((a, b) => Number(a - b));
  const [low = 0n, high = low] = [sorted[0], sorted.at(-1)];
  const fits = (bits: number): boolean =>
    [low, high].every((end) => (low < 0n ? BigInt.asIntN(bits, end) : BigInt.asUintN(bits, end)) === end);
  const size = written ?? [1, 2, 4, 8].find((each) => each >= (smallest ?? Infinity) && fits(each * 8));
  if (size === undefined) return undefined;
  const patterns = 1n << BigInt(size * 8);
  // What lies outside the range of the values is free, and rustc may take a wider gap between them instead.
  return { size, niches: niches(Number(patterns - (high - low + 1n)), Number(patterns - BigInt(values.length))) };
}

function tagged(tag: Layout, variants: readonly (readonly Layout[])[], repr: Repr): Layout {
  const order = repr.isC || repr.integer ? 'C' : 'Rust';
  const overlaid = (head: readonly Layout[]): Layout =>
    record(
      variants.map((fields) => record([...head, ...fields], order)),
      'union',
    );
  const whole = record(repr.isC ? [tag, overlaid([])] : [overlaid([tag])], 'C', repr);
  // Rust widens a tag to fill the padding after it.
  const mayWiden = order === 'Rust' && variants.some((fields) => fields.some(({ align }) => align > tag.size));
  return { ...whole, offsets: undefined, niches: mayWiden ? niches(tag.niches.least, Infinity) : tag.niches };
}

/** Nothing where it depends on the place of a niche, or on more niches than are sure. */
export function enumLayout(tag: Layout, variants: readonly (readonly Layout[])[], repr: Repr): Layout | undefined {
  if (variants.some((fields) => fields.some(({ mayBeEmpty }) => mayBeEmpty))) return undefined;
  const withTag = tagged(tag, variants, repr);
  if (repr.isC || repr.integer) return withTag;
  const bare = variants.map((fields) => record(fields, 'Rust', repr));
  const [first = { ...record([], 'Rust', repr), mayBeEmpty: true }, second] = bare;
  if (!second) return first;
  // The other variants may be told apart by a niche of the largest, which is the last of its size.
  const host = bare.reduce((largest, each) => (each.size >= largest.size ? each : largest));
  const needed = bare.length - Number(host === first || host === bare.at(-1));
  const { size } = record(bare, 'union');
  if (host.niches.most < needed || bare.some((each) => each !== host && each.size === size)) return withTag;
  const isSure = host.niches.least >= needed && bare.every((each) => each === host || each.size === 0);
  const left = niches(isSure ? host.niches.least - needed : 0, host.niches.most - needed);
  // Of two layouts of one size, rustc takes the one with more niches left.
  if (size === withTag.size) return { ...withTag, niches: roomiest([withTag, { niches: left }]) };
  return isSure ? { ...withTag, size, niches: left } : undefined;
}
