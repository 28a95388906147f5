import type { Expr, Node, NodeOf } from '../../syntax/ast';
import { isDestructuring, isIgnoring, placed } from '../infer/assignment';
import type { Body } from '../infer/body';
import { stdRef } from '../items/bounds';
import { hasStructural } from '../items/traits';
import { isIterator } from '../items/traits-iteration';
import { operate } from '../machine/arithmetic';
import { requireBounds, requireIndex } from '../machine/bounds';
import { type Run, Stop, unknown } from '../machine/machine';
import { sliceText } from '../machine/text';
import { loaded, membersOf, RangeValue, Ref, sliceOf, unit, type Value, Variant } from '../machine/values';
import { declOf, type Local } from '../names/scope';
import { argOf, isA, isDeclared, isReference, nameOf, partsOf, type Type, UNIT } from '../types/type';
import { typeText } from '../types/type-text';
import { namedConstant } from './calls';
import { bindOuter } from './constants';
import { callOperator, callTrait } from './dispatch';
import type { Frame } from './frame';
import { inspect, run } from './interpret';

export function isPlace(body: Body, written: Expr): boolean {
  const expr = body.bare(written);
  return (
    expr.kind === 'path' ||
    expr.kind === 'field' ||
    expr.kind === 'index' ||
    (expr.kind === 'unary' && expr.operator === '*')
  );
}

export function throughMutable(start: Ref, layers: number): Ref {
  let ref = start;
  for (let left = layers; left > 0; left--) ref = ref.value as Ref;
  return ref;
}

/** Follows the `&mut` layers that inference strips at this node. */
export function stripped(frame: Frame, node: Node, ref: Ref): Ref {
  return throughMutable(ref, frame.body.mutableDerefs.get(node) ?? 0);
}

export function* localPlace(frame: Frame, local: Local): Run<Ref> {
  if (!frame.locals.has(local)) yield* bindOuter(frame, local);
  return frame.locals.get(local) as Ref;
}

/** Goes from a place through the impls of `Deref` that a node uses. Nothing if it uses none. */
export function* throughDerefs(frame: Frame, node: Node, start: Ref, forWrite: boolean): Run<Ref | undefined> {
  const steps = frame.body.derefs.get(node);
  let ref = start;
  for (const type of steps?.map((step) => frame.instance.of(step)) ?? []) {
    if (nameOf(type) === '&mut') ref = ref.value as Ref;
    else if (!isDeclared(type)) continue;
    else if (forWrite) ref = (yield* callTrait(frame, stdRef('ops::DerefMut', type), 'deref_mut', [ref])) as Ref;
    else ref = Ref.to(yield* callTrait(frame, stdRef('ops::Deref', type), 'deref', [ref.value]));
  }
  return steps && ref;
}

function mutableLayers(type: Type): number {
  return nameOf(type) === '&mut' ? 1 + mutableLayers(argOf(type)) : 0;
}

function* indexPlace(frame: Frame, expr: NodeOf<'index'>, forWrite: boolean): Run<Ref> {
  const base = yield* place(frame, expr.base, forWrite);
  const index = yield* run(frame, expr.index);
  const [unmet] = frame.instance.unmet(expr);
  if (unmet && !forWrite) return Ref.to(yield* callOperator(frame, expr, unmet, [loaded(base), index]));
  if (unmet)
    return (yield* callTrait(
      frame,
      stdRef('ops::IndexMut', unmet.types[0] ?? UNIT, unmet.types.slice(1, 2)),
      'index_mut',
      [throughMutable(base, mutableLayers(frame.typeOf(expr.base))), index],
    )) as Ref;
  const container = loaded(base);
  const machine = frame.at(expr);
  if (typeof container === 'string') {
    machine.charge(container.length >> 2);
    return Ref.to(sliceText(container, index as RangeValue));
  }
  const slice = sliceOf(container);
  return index instanceof RangeValue
    ? Ref.window(slice.part(...requireBounds(index, slice.length)))
    : slice.place(requireIndex(index as bigint, slice.length));
}

function* fieldPlace(frame: Frame, expr: NodeOf<'field'>, forWrite: boolean): Run<Ref> {
  const base = yield* place(frame, expr.base, forWrite);
  const owner = loaded((yield* throughDerefs(frame, expr, base, forWrite)) ?? base);
  const name = expr.name.text;
  if (owner instanceof Variant) return new Ref(owner.fields, owner.shape.fieldNames.indexOf(name));
  if (!(owner instanceof RangeValue)) return new Ref(owner as Value[], Number(name));
  if (forWrite) throw unknown('changing the end of a range is not supported');
  return Ref.to((name === 'start' ? owner.from : owner.to) as Value);
}

/** Where an expression's value lives. Anything that is not a place gets a temporary one. */
export function* place(frame: Frame, written: Expr, forWrite: boolean): Run<Ref> {
  const expr = frame.body.bare(written);
  const meaning = expr.kind === 'path' ? frame.body.meanings.get(expr) : undefined;
  if (!isPlace(frame.body, expr) || (expr.kind === 'path' && meaning?.kind !== 'local' && meaning?.kind !== 'constant'))
    return Ref.to(yield* run(frame, expr));
  frame.enter(expr);
  if (meaning?.kind === 'local') {
    const cell = yield* localPlace(frame, meaning.local);
    if (frame.machine.hasCutShort && partsOf(meaning.local.type).some(isIterator))
      throw unknown('std does not say how far it has taken this iterator');
    if (cell.isMoved)
      throw new Stop({
        kind: 'invalid',
        message: `\`${meaning.local.binding.name.text}\` is used while it has no value: it was moved, or never set`,
      });
    return cell;
  }
  if (meaning?.kind === 'constant') {
    const value = yield namedConstant(frame, meaning);
    // The constant's own type may have been assumed here rather than there.
    frame.machine.resolve(frame.typeOf(expr));
    return Ref.to(forWrite ? frame.machine.copy(value) : value);
  }
  if (expr.kind === 'index') return yield* indexPlace(frame, expr, forWrite);
  if (expr.kind === 'field') return yield* fieldPlace(frame, expr, forWrite);
  const { operand } = expr as NodeOf<'unary'>;
  if (frame.body.derefs.has(expr))
    return (yield* throughDerefs(frame, expr, yield* place(frame, operand, forWrite), forWrite)) as Ref;
  const target = yield* inspect(frame, operand);
  return nameOf(frame.typeOf(operand)) === '&mut' ? (target as Ref) : Ref.to(target);
}

function isBorrowed(frame: Frame, expr: Expr): boolean {
  const inner = frame.body.bare(expr);
  if (inner.kind === 'unary' && inner.operator === '*')
    return declOf(frame.typeOf(inner.operand))?.stdPath !== 'boxed::Box' || isBorrowed(frame, inner.operand);
  if (inner.kind !== 'field') return inner.kind === 'index';
  return isReference(frame.typeOf(inner.base)) || isBorrowed(frame, inner.base);
}

/** Takes the value out of a place that is borrowed or is part of something else. */
export function taken(frame: Frame, value: Value, type: Type): Value {
  return typeof value !== 'object' || isReference(type) ? value : frame.machine.copy(value);
}

/** Reads a place by value: a copy, or a move. */
export function* read(frame: Frame, expr: Expr): Run {
  const ref = yield* place(frame, expr, false);
  const { value } = ref;
  if (typeof value !== 'object' && typeof value !== 'string') return value;
  const type = frame.typeOf(expr);
  if (isReference(type) || hasStructural('Copy', type) !== false) return taken(frame, value, type);
  if (isBorrowed(frame, expr) && !isA(type, 'unsized')) {
    throw new Stop({
      kind: 'invalid',
      message: `cannot move a \`${typeText(type)}\` out of a reference or a collection`,
    });
  }
  if (frame.body.meanings.get(expr)?.kind !== 'local') return taken(frame, value, type);
  ref.isMoved = true;
  return value;
}

function* store(frame: Frame, written: Expr, value: Value): Run<void> {
  const target = frame.body.bare(written);
  if (isIgnoring(target)) return;
  const meaning = frame.body.meanings.get(target);
  if (isDestructuring(target)) {
    frame.enter(target);
    const parts = membersOf(value) ?? [];
    for (const [part, index] of placed(target, parts.length, value instanceof Variant ? value.shape.fieldNames : []) ??
      [])
      if (index >= 0) yield* store(frame, part, stripped(frame, part, Ref.to(parts[index] as Value)).value);
  } else {
    (yield* meaning?.kind === 'local' ? localPlace(frame, meaning.local) : place(frame, target, true)).value = value;
  }
}

export function* assign(frame: Frame, expr: NodeOf<'assign'>): Run {
  const { operator, left, right } = expr;
  if (frame.machine.unspecified > 0) throw unknown('std does not say whether this side effect happens');
  // In generic code the place comes first, even where it turns out to hold a number.
  const [unmet] = frame.instance.unmet(expr);
  const early = frame.body.assumedGoals.has(expr) ? yield* place(frame, left, true) : undefined;
  if (early && unmet) return yield* callOperator(frame, expr, unmet, [early, yield* run(frame, right)]);
  // A destructuring does not move what it ignores.
  const whole = frame.body.bare(left);
  const takesParts = (isIgnoring(whole) || isDestructuring(whole)) && isPlace(frame.body, right);
  const value = takesParts ? frame.machine.copy(yield* inspect(frame, right)) : yield* run(frame, right);
  if (operator !== '') {
    const target = early ?? (yield* place(frame, left, true));
    target.value = operate(frame.at(expr), operator, target.value, value, frame.typeOf(left));
  } else {
    yield* store(frame, left, value);
  }
  return unit;
}
