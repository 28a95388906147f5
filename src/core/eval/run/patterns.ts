import type { Expr, NodeOf, Pattern } from '../../syntax/ast';
import { isRest, positions } from '../infer/pattern';
import type { Run } from '../machine/machine';
import { holds, Ref, sliceOf, type Value, type Variant } from '../machine/values';
import { pathValue } from './calls';
import type { Frame } from './frame';
import { run } from './interpret';
import { stripped, taken } from './places';

function* matchesAll(frame: Frame, items: readonly Pattern[], value: Value): Run<boolean> {
  const slice = sliceOf(value);
  const indexes = positions(items, slice.length, isRest);
  if (!indexes) return false;
  for (const [at, item] of items.entries()) {
    const part = isRest(item)
      ? Ref.window(slice.part(at, slice.length - items.length + at + 1))
      : slice.place(indexes[at] as number);
    if (!(yield* matches(frame, item, part))) return false;
  }
  return true;
}

function* bind(frame: Frame, pattern: NodeOf<'binding'>, ref: Ref): Run<boolean> {
  const bound = frame.body.bindings.get(pattern);
  if (!bound) return frame.machine.compare(ref.value, yield* pathValue(frame, pattern)) === 0;
  if (pattern.inner && !(yield* matches(frame, pattern.inner, ref))) return false;
  const { local, borrow } = bound;
  frame.locals.set(local, Ref.to(borrow === 'mutable' ? ref : taken(frame, ref.value, local.type)));
  return true;
}

/** Matches the value in a place, and binds the pattern's names in the frame. */
export function* matches(frame: Frame, pattern: Pattern, start: Ref): Run<boolean> {
  frame.enter(pattern);
  const ref = stripped(frame, pattern, start);
  const test = function* (operator: string, bound: Expr | undefined): Run<boolean> {
    return !bound || holds(operator, frame.machine.compare(ref.value, yield* run(frame, bound)));
  };
  switch (pattern.kind) {
    case 'binding':
      return yield* bind(frame, pattern, ref);
    case 'macroPattern':
      return yield* matches(frame, frame.body.patterns.get(pattern) as Pattern, ref);
    case 'valuePattern':
      return yield* test('==', pattern.value);
    case 'rangePattern':
      return (yield* test('>=', pattern.from)) && (yield* test(pattern.inclusive ? '<=' : '<', pattern.to));
    case 'referencePattern':
      return yield* matches(frame, pattern.inner, pattern.mutable ? (ref.value as Ref) : ref);
    case 'orPattern':
      for (const option of pattern.options) if (yield* matches(frame, option, ref)) return true;
      return false;
    case 'slicePattern':
      return yield* matchesAll(frame, pattern.items, ref.value);
    case 'tuplePattern':
    case 'structPattern': {
      const meaning = frame.body.meanings.get(pattern);
      const variant = ref.value as Variant;
      if (meaning?.kind === 'constructor' && meaning.shape.index !== variant.shape.index) return false;
      if (pattern.kind === 'tuplePattern')
        return yield* matchesAll(frame, pattern.items, meaning ? variant.fields : ref.value);
      for (const { name, pattern: inner } of pattern.fields) {
        if (!(yield* matches(frame, inner, new Ref(variant.fields, variant.shape.fieldNames.indexOf(name)))))
          return false;
      }
      return true;
    }
    default:
      return true;
  }
}

/** Binds a value that nothing else holds, so a plain name can take it without a copy. */
export function* bindOwned(frame: Frame, pattern: Pattern, value: Value): Run<boolean> {
  const bound = pattern.kind === 'binding' && !pattern.inner ? frame.body.bindings.get(pattern) : undefined;
  if (bound?.borrow !== 'none' || frame.body.problems.has(pattern))
    return yield* matches(frame, pattern, Ref.to(value));
  frame.locals.set(bound.local, Ref.to(value));
  return true;
}
