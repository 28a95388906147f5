import { floatFormat } from '../../numbers/float';
import { INT_NAMES, intType } from '../../numbers/integer';
import type { Platform } from '../../project/platform';
import { type Decl, declOf } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { vectorSize } from '../names/std-paths';
import {
  argOf,
  type Con,
  con,
  isA,
  isNumeric,
  isPointer,
  isReference,
  lengthOf,
  prune,
  type Type,
} from '../types/type';
import { isDyn } from './abstract-types';
import { fieldTypes, hasCfgField, isFieldlessEnum, shapesOf } from './data-types';
import { type Repr, reprOf } from './repr';

export interface Layout {
  readonly size: number;
  readonly align: number;
  /** Of each field, where Rust guarantees them. */
  readonly offsets?: readonly number[];
  /** It rests on an alignment that the platform leaves open. */
  readonly isDisputed: boolean;
}

const DEEPEST_LAYOUT = 32;

function roundUp(size: number, align: number): number {
  return Math.ceil(size / align) * align;
}

/** C keeps the fields in order. Rust reorders them so that only the end is padded. A union's all start at zero. */
function record(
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
    isDisputed: fields.some((field) => field.isDisputed),
  };
}

class Measurer {
  constructor(
    private readonly platform: Platform,
    private readonly settle: (type: Type) => Con | undefined,
  ) {}

  private scalar(size: number): Layout {
    const align = this.platform.alignments[size];
    return { size, align: align ?? size, isDisputed: align === undefined };
  }

  private words(count: number): Layout {
    const word = this.platform.pointerWidth / 8;
    return { size: word * count, align: this.platform.alignments[word] ?? word, isDisputed: false };
  }

  private all(types: readonly Type[], depth: number): Layout[] | undefined {
    const layouts = types.map((type) => this.of(type, depth));
    return layouts.every((layout) => layout !== undefined) ? layouts : undefined;
  }

  /** A pointer carries a length if what it points to ends in a slice. */
  private pointerTo(target: Type, depth: number): Layout | undefined {
    const known = this.settle(target);
    if (!known || depth > DEEPEST_LAYOUT) return undefined;
    if (isA(known, 'unsized') || isDyn(known)) return this.words(2);
    const path = stdPathOf(declOf(known));
    if (known.abstract || isA(known, 'opaqueSlice')) return undefined;
    if (path)
      return known.args.every((arg) => this.pointerTo(arg, depth + 1)?.size === this.words(1).size)
        ? this.words(1)
        : undefined;
    const [shape] = declOf(known)?.entry.kind === 'struct' ? (shapesOf(known) ?? []) : [];
    if (shape && hasCfgField(shape)) return undefined;
    const tail = (known.name === 'tuple' ? known.args : shape && fieldTypes(known, shape))?.at(-1);
    return tail ? this.pointerTo(tail, depth + 1) : this.words(1);
  }

  /** Std's types whose layout it promises, or that a test compares with rustc's. */
  private ofStd(type: Con, path: string, depth: number): Layout | undefined {
    if (path === 'marker::PhantomData') return record([], 'Rust');
    if (path === 'alloc::Layout') return this.words(2);
    if (isA(path, 'nonNull')) return this.pointerTo(argOf(type), depth);
    const held = ['bool', ...INT_NAMES].find((name) => path.toLowerCase() === `sync::atomic::atomic${name}`);
    const size = held && (intType(held, this.platform)?.bits ?? 8) / 8;
    if (size) return { size, align: size, isDisputed: false };
    return isA(path, 'transparent') ? this.of(argOf(type), depth) : undefined;
  }

  private data(type: Con, decl: Decl, depth: number): Layout | undefined {
    const repr = reprOf(decl);
    const [shape] = shapesOf(type) ?? [];
    if (!repr || !shape || hasCfgField(shape)) return undefined;
    if (decl.entry.kind === 'enum') {
      const tag = repr.integer && isFieldlessEnum(type) ? this.of(con(repr.integer), depth) : undefined;
      return tag && record([tag], 'Rust', repr);
    }
    const fields = this.all(fieldTypes(type, shape), depth);
    const order = repr.isC ? 'C' : 'Rust';
    return fields && record(fields, decl.entry.kind === 'union' ? 'union' : order, repr);
  }

  private option(contents: Type, depth: number): Layout | undefined {
    const known = this.settle(contents);
    const hasNiche = isA(known, 'hasNiche');
    const layout = known && (hasNiche || isNumeric(known)) ? this.of(known, depth) : undefined;
    return layout && !hasNiche ? record([this.scalar(1), layout], 'Rust') : layout;
  }

  of(type: Type, outerDepth: number): Layout | undefined {
    const depth = outerDepth + 1;

    const known = depth > DEEPEST_LAYOUT ? undefined : this.settle(type);
    if (!known) return undefined;
    const bits =
      (intType(known.name, this.platform) ?? floatFormat(known.name))?.bits ?? { bool: 8, char: 32 }[known.name];
    const decl = declOf(known);
    if (bits) return this.scalar(bits / 8);
    if (decl)
      return stdPathOf(decl) ? this.ofStd(known, stdPathOf(decl) as string, depth) : this.data(known, decl, depth);
    const vector = vectorSize(known.name);
    if (vector) return { size: vector, align: vector, isDisputed: false };
    if (isReference(known) || isPointer(known)) return this.pointerTo(argOf(known), depth);
    if (isA(known, 'heap')) return this.words(3);
    if (known.name === 'Option') return this.option(argOf(known), depth);
    if (known.name === 'tuple') {
      const fields = this.all(known.args, depth);
      return fields && record(fields, 'Rust');
    }
    const item = known.name === 'array' ? this.of(argOf(known), depth) : undefined;
    const length = item && lengthOf(this.settle(argOf(known, 1)) ?? known);
    return item && length !== undefined
      ? { size: item.size * length, align: item.align, isDisputed: item.isDisputed }
      : undefined;
  }
}

function settledOnly(type: Type): Con | undefined {
  const known = prune(type);
  return known.kind === 'con' ? known : undefined;
}

/** The size, alignment and offsets of a type, if they are known. `settle` may fill in a type that inference left open. */
export function layoutOf(
  type: Type,
  platform: Platform,
  settle: (type: Type) => Con | undefined = settledOnly,
): Layout | undefined {
  const layout = new Measurer(platform, settle).of(type, 0);
  return layout && Number.isSafeInteger(layout.size) ? layout : undefined;
}
