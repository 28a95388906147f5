import type { Expr, NodeOf } from '../../syntax/ast';
import { stdRef } from '../items/bounds';
import { fieldType, hasCfgField, shapesOf, variantNodes } from '../items/data-types';
import { isImplemented } from '../items/solve';
import { declOf } from '../names/scope';
import {
  argOf,
  argsOf,
  fresh,
  isDeclared,
  isNumeric,
  isOneOf,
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
import { coerce, derefStep, derefSteps, isUnsized, OVERLOADED_DEREF } from './coerce';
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
    return nameOf(cx.body.types.get(place.operand) ?? fresh()) === '&' && !cx.body.problems.has(place)
      ? behindShared
      : undefined;
  }
  if (place.kind === 'field' || place.kind === 'index') {
    const base = cx.body.types.get(place.base) ?? fresh();
    // Through an unseen type or a user's `DerefMut`, anything may be mutable.
    if (isOpen(peelReferences(base)) || cx.body.problems.has(place) || cx.body.derefs.has(place)) return undefined;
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
  const first = peelReferences(cx.known(base));
  let target = first;
  for (target of derefSteps(first, cx.scope))
    if (isDeclared(target) ? isImplemented(stdRef('ops::Index', target, [index]), cx.scope) : !isReference(target))
      break;
  if (target !== first) cx.unevaluated(expr, OVERLOADED_DEREF);
  const output = fresh();
  cx.require(expr, 'Index', target, index, output);
  return output;
}

/** A field's type. `false`: there may be one, or there may not. */
function ownField(cx: Context, expr: NodeOf<'field'>, base: Type): Type | false | undefined {
  const [{ scope }, name] = [cx, expr.name.text];
  if (nameOf(base) === 'tuple') return argsOf(base)[Number(name)];
  if (isOneOf(base, 'Range', 'RangeFrom', 'RangeTo'))
    return (
      (name === 'start' ? nameOf(base) !== 'RangeTo' : name === 'end' && nameOf(base) !== 'RangeFrom') && argOf(base)
    );
  const shape = declOf(base)?.entry.kind === 'enum' ? undefined : shapesOf(base)?.[0];
  const index = shape?.fieldNames.indexOf(name) ?? -1;
  const field = shape?.decl && variantNodes(shape.decl)[0]?.fields[index];
  if (!shape?.decl || !field) return undefined;
  if (hasCfgField(shape) && (shape.style === 'tuple' || shape.fieldNames.lastIndexOf(name) !== index)) return false;
  // A field that is private, or absent in this build, gives way to that of a `Deref` target.
  const isInside = scope.declaring.chain().includes(shape.decl.scope.module);
  const mayGiveWay = field.cfg !== undefined || !(field.visibility === 'public' || isInside);
  if (!mayGiveWay || !derefStep(base, scope)) return fieldType(base, shape, index, cx.lowering(expr));
  return field.visibility === 'private' && !field.cfg ? undefined : false;
}

function inferAwait(cx: Context, expr: NodeOf<'field'>, future: Type): Type {
  const output = fresh();
  cx.unevaluated(expr, '`await` is not run');
  cx.pursue(expr, stdRef('future::Future', future, [], { Output: output }));
  return output;
}

export function inferField(cx: Context, expr: NodeOf<'field'>): Type {
  const written = cx.known(infer(cx, expr.base));
  const base = peelReferences(written);
  const name = expr.name.text;
  if (name === 'await') return inferAwait(cx, expr, written);
  if (isNumeric(base)) return cx.invalid(expr, `a number has no field \`${name}\``);
  const passed: Type[] = [];
  let last = written;
  for (last of derefSteps(written, cx.scope)) {
    const type = ownField(cx, expr, last);
    if (type && declOf(last)?.entry.kind === 'union') cx.unevaluated(expr, 'the fields of a union are not read');
    if (type && passed.some(isDeclared)) cx.body.derefs.set(expr, passed);
    if (type) return type;
    passed.push(last);
    if (type === false) break;
  }
  if (nameOf(base) === 'tuple' && /^\d+$/.test(name))
    return cx.invalid(expr, `no field \`${name}\` on \`${typeText(base)}\``);
  const reason = `the field \`${name}\` is not known`;
  // It may be the start of a method call.
  if (!isOpen(last) && passed.every((type) => ownField(cx, expr, type) !== false)) cx.body.faults.set(expr, { reason });
  return cx.unknown(expr, unseen(last) ?? { code: isOpen(last) ? undefined : 'mismatch', reason }, base);
}

export function inferStruct(cx: Context, expr: NodeOf<'struct'>, expected: Type | undefined): Type {
  const found = resolveConstructor(cx, expr.path, 'type');
  const values = [...expr.fields.map((each) => each.value), ...(expr.base ? [expr.base] : [])];
  if ('reason' in found) return inferLoosely(cx, expr, found, values);
  const { type, shape } = found;
  if (expected && declOf(expected) === declOf(type) && !isUnsized(expected)) unify(expected, type);
  cx.body.meanings.set(expr, { kind: 'constructor', shape });
  for (const { name, value } of expr.fields) {
    const index = shape.fieldNames.indexOf(name);
    const declared =
      index === shape.fieldNames.lastIndexOf(name) ? fieldType(type, shape, index, cx.lowering(expr)) : undefined;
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
