import { floatFormat } from '../../numbers/float';
import { fieldTypes, hasCfgField, isFieldlessEnum, shapesOf } from '../items/data-types';
import { reprOf } from '../items/impls';
import type { Call } from '../machine/builtin-call';
import { unknown } from '../machine/machine';
import { moduleOwner, type Row, rows } from '../machine/row';
import { byteLength } from '../machine/text';
import { type Ref, sliceOf, unit, type Value } from '../machine/values';
import { type Decl, declOf } from '../names/scope';
import { argOf, con, isNumeric, isReference, lengthOf, nameOf, prune, reference, type Type } from '../types/type';
import { typeText } from '../types/type-text';
import { defaultOf } from './std-traits';

interface Layout {
  readonly size: number;
  readonly align: number;
}

function roundUp(size: number, align: number): number {
  return Math.ceil(size / align) * align;
}

/** C keeps the fields in order. Rust reorders them so that only the end is padded. */
function record(fields: readonly Layout[], keepsOrder: boolean): Layout {
  const align = Math.max(1, ...fields.map((each) => each.align));
  return {
    size: roundUp(
      fields.reduce((size, each) => (keepsOrder ? roundUp(size, each.align) : size) + each.size, 0),
      align,
    ),
    align,
  };
}

function dataLayout(call: Call, type: Type, decl: Decl, depth: number): Layout | undefined {
  const repr = reprOf(decl);
  const [shape] = shapesOf(type) ?? [];
  // An attribute macro may rewrite the fields.
  const hasMacro =
    /#\[(?!(derive|repr|doc|allow|expect|warn|deny|cfg|cfg_attr|non_exhaustive|must_use|deprecated|stable|unstable|serde)\b)/.test(
      decl.attributes,
    );
  if (!repr || !shape || hasMacro || hasCfgField(shape)) return undefined;
  const modifier = (name: string): number | undefined => {
    const found = repr.find((each) => each.startsWith(name));
    return found === undefined ? undefined : Number(/\d+/.exec(found)?.[0] ?? 1);
  };
  let layout: Layout;
  if (decl.entry.kind === 'enum') {
    const tag = repr.find((each) => isNumeric(con(each)));
    if (!tag || !isFieldlessEnum(type)) return undefined;
    layout = layoutOf(call, con(tag), depth);
  } else {
    const fields = fieldTypes(type, shape)
      .map((field) => layoutOf(call, field, depth))
      .map(({ size, align }) => ({ size, align: Math.min(align, modifier('packed') ?? align) }));
    const largest = {
      size: Math.max(0, ...fields.map((each) => each.size)),
      align: Math.max(1, ...fields.map((each) => each.align)),
    };
    layout = record(decl.entry.kind === 'union' ? [largest] : fields, repr.includes('C'));
  }
  return record([layout, { size: 0, align: modifier('align') ?? 1 }], false);
}

const DEEPEST_LAYOUT = 32;

function layoutOf(call: Call, type: Type, outerDepth = 0): Layout {
  const { machine } = call;
  const pruned = prune(type);
  const known = pruned.kind === 'var' && pruned.pointee ? reference(pruned.pointee) : machine.resolve(type);
  const depth = outerDepth + 1;
  const word = machine.options.platform.pointerWidth / 8;
  machine.charge(5);
  const bits = (machine.int(known) ?? floatFormat(known.name))?.bits ?? { bool: 8, char: 32 }[known.name];
  // Narrow targets disagree on how wide numbers are aligned.
  if (bits && depth > 1 && bits / 8 > word && word < 8) call.approximate(bits);
  if (bits) return { size: bits / 8, align: bits / 8 };
  const first = known.args.length > 0 ? machine.resolve(argOf(known)) : known;
  const isThin = isReference(known) && !/^(str|slice)$/.test(first.name) && !first.decl;
  if (isThin || (isReference(known) && !first.decl)) return { size: word * (isThin ? 1 : 2), align: word };
  if (known.name === 'Vec' || known.name === 'String') return { size: word * 3, align: word };
  let layout: Layout | undefined;
  if (depth > DEEPEST_LAYOUT) layout = undefined;
  else if (known.decl) layout = dataLayout(call, known, declOf(known) as Decl, depth);
  else if (known.name === 'tuple')
    layout = record(
      known.args.map((part) => layoutOf(call, part, depth)),
      false,
    );
  else if (known.name === 'Option' && (isReference(first) || /^(bool|char)$/.test(first.name)))
    layout = layoutOf(call, first, depth);
  else if (known.name === 'Option' && isNumeric(first))
    layout = record([{ size: 1, align: 1 }, layoutOf(call, first, depth)], true);
  else if (known.name === 'array') {
    const { size, align } = layoutOf(call, first, depth);
    layout = { size: size * (lengthOf(machine.resolve(argOf(known, 1))) ?? 0), align };
  }
  if (!layout || !Number.isSafeInteger(layout.size)) throw unknown(`the layout of \`${typeText(known)}\` is not known`);
  return layout;
}

function exchange(place: Ref, value: Value, call: Call): Value {
  // The old value may be a window on an array that the write goes through.
  const old = nameOf(call.parameter('T')) === 'array' ? call.clone(place.value) : place.value;
  place.value = value;
  return old;
}

export function memoryRows(): Row[] {
  return rows(moduleOwner('mem'), {
    'size_of<T>() -> usize': (call) => BigInt(layoutOf(call, call.parameter('T')).size),
    'align_of<T>() -> usize': (call) => BigInt(layoutOf(call, call.parameter('T'), 1).align),
    'size_of_val<T>(&T) -> usize': (call, value: Value) => {
      const type = call.type('T');
      if (type.name === 'str') return BigInt(byteLength(value as string));
      return BigInt(
        type.name === 'slice' ? sliceOf(value).length * layoutOf(call, argOf(type)).size : layoutOf(call, type).size,
      );
    },
    'swap<T>(&mut T, &mut T)': (call, a: Ref, b: Ref) => {
      b.value = exchange(a, b.value, call);
      return unit;
    },
    'replace<T>(&mut T, T) -> T': (call, place: Ref, value: Value) => exchange(place, value, call),
    'take<T>(&mut T) -> T where T: Default': (call, place: Ref) =>
      exchange(place, defaultOf(call.machine, call.parameter('T')), call),
  });
}
