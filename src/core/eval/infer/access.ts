import type { Expr, NodeOf } from '../../syntax/ast';
import { fieldType, hasCfgField, shapesOf, variantNodes } from '../items/data-types';
import { Impls } from '../items/impls';
import { declOf } from '../names/scope';
import {
  argOf,
  argsOf,
  fresh,
  isNumeric,
  isOpen,
  isReference,
  nameOf,
  peelReferences,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { inferLoosely } from './call';
import { coerce } from './coerce';
import type { Context } from './context';
import { infer } from './expression';
import { resolveConstructor } from './path';

/** Whether any reference on the way to a type is shared; nothing if there is no reference. */
function isBehindShared(type: Type): boolean | undefined {
  return isReference(type) ? nameOf(type) === '&' || (isBehindShared(argOf(type)) ?? false) : undefined;
}

function whyImmutable(cx: Context, expr: Expr): string | undefined {
  const place = cx.body.bare(expr);
  const behindShared = 'it is behind a `&` reference';
  if (place.kind === 'unary' && place.operator === '*') {
    return nameOf(cx.body.types.get(place.operand) ?? fresh()) === '&' ? behindShared : undefined;
  }
  if (place.kind === 'field' || place.kind === 'index') {
    const base = cx.body.types.get(place.base) ?? fresh();
    // Through an unseen type or a user's `DerefMut`, anything may be mutable.
    if (isOpen(peelReferences(base)) || cx.body.problems.has(place)) return undefined;
    const isShared = isBehindShared(base);
    if (isShared === undefined) return whyImmutable(cx, place.base);
    return isShared ? behindShared : undefined;
  }
  const meaning = cx.body.meanings.get(place);
  if (meaning?.kind === 'constant' && meaning.decl.entry.kind === 'static') return 'it is an immutable static';
  if (meaning?.kind !== 'local') return undefined;
  const { binding, source } = meaning.local;
  return binding.mutable || (source && !source.value) ? undefined : `\`${binding.name.text}\` is not declared \`mut\``;
}

export function requireMutable(cx: Context, place: Expr, user: Expr): void {
  const reason = whyImmutable(cx, place);
  if (reason) cx.invalid(user, `cannot change this value: ${reason}`);
}

export function inferIndex(cx: Context, expr: NodeOf<'index'>): Type {
  const base = infer(cx, expr.base);
  const index = infer(cx, expr.index);
  const target = peelReferences(cx.known(base));
  const output = fresh();
  cx.require(expr, 'Index', target, index, output);
  return output;
}

export function inferField(cx: Context, expr: NodeOf<'field'>): Type {
  const base = peelReferences(cx.known(infer(cx, expr.base)));
  const name = expr.name.text;
  if (nameOf(base) === 'tuple' && /^\d+$/.test(name)) {
    return argsOf(base)[Number(name)] ?? cx.invalid(expr, `no field \`${name}\` on \`${typeText(base)}\``);
  }
  if (isNumeric(base)) return cx.invalid(expr, `a number has no field \`${name}\``);
  if (
    /^Range(From|To)?$/.test(nameOf(base)) &&
    (name === 'start' ? nameOf(base) !== 'RangeTo' : name === 'end' && nameOf(base) !== 'RangeFrom')
  )
    return argOf(base);
  const shape = declOf(base)?.entry.kind === 'struct' ? shapesOf(base)?.[0] : undefined;
  const index = shape?.fieldNames.indexOf(name) ?? -1;
  const isAmbiguous =
    shape && hasCfgField(shape) && (shape.style === 'tuple' || shape.fieldNames.lastIndexOf(name) !== index);
  // A field that is private, or absent in this build, gives way to that of a `Deref` target.
  const field = shape?.decl && variantNodes(shape.decl)[0]?.fields[index];
  const mayGiveWay =
    shape?.decl &&
    field &&
    (field.cfg !== undefined ||
      !(field.visibility === 'public' || cx.scope.declaring.chain().includes(shape.decl.scope.module)));
  const type =
    shape && !isAmbiguous && !(mayGiveWay && new Impls(cx.scope, base).far.hasOwn('ops::Deref'))
      ? fieldType(base, shape, index)
      : undefined;
  return type ?? cx.unknown(expr, unseen(base) ?? { reason: `the field \`${name}\` is not known` }, base);
}

export function inferStruct(cx: Context, expr: NodeOf<'struct'>, expected: Type | undefined): Type {
  const found = resolveConstructor(cx, expr.path, 'type');
  const values = [...expr.fields.map((each) => each.value), ...(expr.base ? [expr.base] : [])];
  if ('reason' in found) return inferLoosely(cx, expr, found, values);
  const { type, shape } = found;
  if (expected && declOf(expected) === declOf(type)) unify(expected, type);
  cx.body.meanings.set(expr, { kind: 'constructor', shape });
  for (const { name, value } of expr.fields) {
    const index = shape.fieldNames.indexOf(name);
    const declared = index === shape.fieldNames.lastIndexOf(name) ? fieldType(type, shape, index) : undefined;
    if (declared) coerce(cx, value, declared);
    else inferLoosely(cx, expr, { reason: `the field \`${name}\` is not known` }, [value]);
  }
  if (expr.base) coerce(cx, expr.base, type);
  if (hasCfgField(shape) || shape.decl?.entry.kind === 'union')
    cx.unknown(expr, { reason: `the fields of \`${shape.name}\` are not fixed` });
  else if (!expr.base && expr.fields.length !== shape.fieldNames.length)
    cx.invalid(expr, `\`${shape.name}\` needs each of its fields once`);
  return type;
}
