import { readBy, truthOf } from '../../project/cfg';
import { query, readBuild } from '../../query';
import type { FieldStyle, VariantNode } from '../../syntax/ast';
import { type Decl, declOf } from '../names/scope';
import { argOf, argsOf, nameOf, type Type } from '../types/type';
import { type Lowering, lowerType } from './lower-type';

/** One variant of an enum, or a struct. */
export interface Shape {
  readonly name: string;
  readonly index: number;
  readonly style: FieldStyle;
  readonly fieldNames: readonly string[];
  readonly decl?: Decl;
  /** Of a std enum: which type argument the one field has. */
  readonly payload?: number;
}

function stdEnum(...variants: string[]): Shape[] {
  return variants.map((text, index) => {
    const [name = '', payload] = text.split(/[()]/);
    return payload
      ? { name, index, style: 'tuple', fieldNames: ['0'], payload: Number(payload) }
      : { name, index, style: 'unit', fieldNames: [] };
  });
}

const STD_ENUMS = new Map([
  ['Option', stdEnum('None', 'Some(0)')],
  ['Result', stdEnum('Ok(0)', 'Err(1)')],
  ['Ordering', stdEnum('Less', 'Equal', 'Greater')],
  ['FpCategory', stdEnum('Nan', 'Infinite', 'Zero', 'Subnormal', 'Normal')],
]);

export function stdShape(type: string, variant: string): Shape | undefined {
  return STD_ENUMS.get(type)?.find((shape) => shape.name === variant);
}

export function variantNodes(decl: Decl): readonly VariantNode[] {
  return decl.item.kind === 'dataItem' ? decl.item.variants : [];
}

export const shapesOfDecl = query((decl: Decl): Shape[] =>
  variantNodes(decl).map(({ name, style, fields }, index) => ({
    name: name.text,
    index,
    style,
    fieldNames: fields.map((each) => each.name),
    decl,
  })),
);

export function shapesOf(type: Type): readonly Shape[] | undefined {
  const decl = declOf(type);
  return decl ? shapesOfDecl(decl) : STD_ENUMS.get(nameOf(type));
}

export function hasCfgField(shape: Shape): boolean {
  return (shape.decl && variantNodes(shape.decl)[shape.index]?.fields.some((each) => each.cfg)) ?? false;
}

export function fieldType(type: Type, shape: Shape, index: number, lowering?: Lowering): Type | undefined {
  const { decl } = shape;
  if (!decl) return shape.payload === undefined ? undefined : argOf(type, shape.payload);
  const node = variantNodes(decl)[shape.index]?.fields[index];
  const generics = new Map(argsOf(type).map((arg, position) => [decl.generics[position]?.name ?? '', arg]));
  return node && lowerType(node.type, decl.inner, { ...lowering, generics });
}

export function fieldTypes(type: Type, shape: Shape, lowering?: Lowering): Type[] {
  return shape.fieldNames.flatMap((_, index) => fieldType(type, shape, index, lowering) ?? []);
}

export function isFieldlessEnum(type: Type): boolean {
  const isEnum = declOf(type)?.entry.kind === 'enum' || nameOf(type) === 'Ordering';
  return isEnum && (shapesOf(type)?.every((shape) => shape.fieldNames.length === 0) ?? false);
}

/** The variant that is marked `#[default]`. */
export const defaultVariant = query((decl: Decl): Shape | undefined => {
  const marks = variantNodes(decl).map(
    ({ defaultWhen }) => defaultWhen !== undefined && truthOf(defaultWhen, decl.assumptions),
  );
  // Another build may have other variants.
  readBuild(readBy(decl.syntax.decided, decl.assumptions));
  return marks.filter(Boolean).length === 1 ? shapesOfDecl(decl)[marks.indexOf(true)] : undefined;
});
