import { floatFormat } from '../../numbers/float';
import { INT_NAMES, intType } from '../../numbers/integer';
import type { Platform } from '../../project/platform';
import { type Decl, declOf } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { vectorSize } from '../names/std-paths';
import { argOf, type Con, con, isA, isPointer, isReference, lengthOf, prune, type Type } from '../types/type';
import { hasNoSize } from './abstract-types';
import { fieldTypes, hasCfgField, shapesOf } from './data-types';
import { discriminantsOf, hasCfgVariant } from './discriminants';
import { enumLayout, type Layout, niches, record, tagOf } from './layout-rules';
import { cEnumSize, PLAIN_REPR, reprOf } from './repr';

const DEEPEST_LAYOUT = 32;

class Measurer {
  constructor(
    private readonly platform: Platform,
    private readonly settle: (type: Type) => Con | undefined,
  ) {}

  /** `spare` counts the bit patterns that are no value of it. */
  private scalar(size: number, spare = 0): Layout {
    const align = this.platform.alignments[size];
    return { size, align: align ?? size, niches: niches(spare), isDisputed: align === undefined };
  }

  private words(count: number, spare = 0): Layout {
    const word = this.platform.pointerWidth / 8;
    return { ...this.scalar(word, spare), size: word * count, isDisputed: false };
  }

  private all(types: readonly Type[], depth: number): Layout[] | undefined {
    const layouts = types.map((type) => this.of(type, depth));
    return layouts.every((layout) => layout !== undefined) ? layouts : undefined;
  }

  /** A pointer carries a length if what it points to ends in a slice. */
  private wordsToReach(target: Type, depth: number): number | undefined {
    const known = this.settle(target);
    if (!known || depth > DEEPEST_LAYOUT) return undefined;
    if (hasNoSize(known)) return 2;
    if (known.abstract) return undefined;
    if (stdPathOf(declOf(known)))
      return known.args.every((arg) => this.wordsToReach(arg, depth + 1) === 1) ? 1 : undefined;
    const [shape] = declOf(known)?.entry.kind === 'struct' ? (shapesOf(known) ?? []) : [];
    if (shape && hasCfgField(shape)) return undefined;
    const tail = (known.name === 'tuple' ? known.args : shape && fieldTypes(known, shape))?.at(-1);
    return tail ? this.wordsToReach(tail, depth + 1) : 1;
  }

  private pointer(type: Con, depth: number): Layout | undefined {
    const count = this.wordsToReach(argOf(type), depth);
    if (count !== 2) return count === undefined ? undefined : this.words(1, isPointer(type) ? 0 : 1);
    // Beside a raw pointer may be a length, which takes any value, or a vtable, which is never null.
    return { ...this.words(2), niches: niches(isPointer(type) ? 0 : 1, 1) };
  }

  /** Std's types whose layout it promises, or that a test compares with rustc's. */
  private ofStd(type: Con, path: string, depth: number): Layout | undefined {
    if (path === 'marker::PhantomData') return record([], 'Rust');
    if (path === 'alloc::Layout') return { ...this.words(2), niches: niches(1, Infinity) };
    if (path === 'time::Duration') return record([this.scalar(8), this.scalar(4, 2 ** 32 - 1e9)], 'Rust');
    if (path === 'sync::atomic::AtomicPtr') return this.words(1);
    if (isA(path, 'nonNull')) return this.pointer(type, depth);
    const held = ['bool', ...INT_NAMES].find((name) => path.toLowerCase() === `sync::atomic::atomic${name}`);
    const size = held && (intType(held, this.platform)?.bits ?? 8) / 8;
    if (size) return { ...this.scalar(size), align: size, isDisputed: false };
    const inner = isA(path, 'transparent') ? this.of(argOf(type), depth) : undefined;
    if (inner && path === 'num::NonZero') return { ...inner, niches: niches(inner.niches.least + 1) };
    return inner && isA(path, 'hidesNiches') ? { ...inner, niches: niches(0) } : inner;
  }

  /** A struct, union or enum. Std's plain enums have no declaration. */
  private data(type: Con, decl: Decl | undefined, depth: number): Layout | undefined {
    const [repr, shapes] = [decl ? reprOf(decl) : PLAIN_REPR, shapesOf(type)];
    if (!repr || !shapes || shapes.some(hasCfgField)) return undefined;
    const variants = shapes.map((shape) => this.all(fieldTypes(type, shape), depth));
    if (!variants.every((fields) => fields !== undefined)) return undefined;
    const [fields = []] = variants;
    if (decl?.entry.kind === 'union') return record(fields, 'union', repr);
    if (decl?.entry.kind === 'struct') return record(fields, repr.isC ? 'C' : 'Rust', repr);
    const isFixed = !decl || !hasCfgVariant(decl);
    if (!isFixed && !(repr.integer && variants.flat().length === 0)) return undefined;
    const written = repr.integer === undefined ? undefined : this.of(con(repr.integer), depth)?.size;
    const values = decl ? isFixed && discriminantsOf(decl) : shapes.map(({ index }) => BigInt(index));
    const tag = tagOf(values || undefined, written, decl && repr.isC && !written ? cEnumSize(decl) : 1);
    return tag && enumLayout({ ...this.scalar(tag.size), niches: tag.niches }, variants, repr);
  }

  of(type: Type, outerDepth: number): Layout | undefined {
    const depth = outerDepth + 1;
    const known = depth > DEEPEST_LAYOUT ? undefined : this.settle(type);
    if (!known) return undefined;
    const bits = (intType(known.name, this.platform) ?? floatFormat(known.name))?.bits;
    if (bits) return this.scalar(bits / 8);
    if (known.name === 'bool') return this.scalar(1, 2 ** 8 - 2);
    if (known.name === 'char') return this.scalar(4, 2 ** 32 - 0x110000);
    const decl = declOf(known);
    const path = stdPathOf(decl);
    if (path) return this.ofStd(known, path, depth);
    if (shapesOf(known)) return this.data(known, decl, depth);
    const vector = vectorSize(known.name);
    if (vector) return { ...this.scalar(vector), align: vector, isDisputed: false };
    if (isReference(known) || isPointer(known)) return this.pointer(known, depth);
    if (known.isFnPointer) return this.words(1, 1);
    // No capacity is above `isize::MAX`.
    if (isA(known, 'heap')) return this.words(3, 2 ** (this.platform.pointerWidth - 1));
    if (known.name === 'tuple') {
      const fields = this.all(known.args, depth);
      return fields && record(fields, 'Rust');
    }
    const item = known.name === 'array' ? this.of(argOf(known), depth) : undefined;
    const length = item && lengthOf(this.settle(argOf(known, 1)) ?? known);
    if (!item || length === undefined) return undefined;
    return { ...item, size: item.size * length, offsets: undefined, niches: length > 0 ? item.niches : niches(0) };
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
