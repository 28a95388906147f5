import { paramTypesOf, returnTypeOf } from '../infer/bodies';
import { stdRef, type TraitRef } from '../items/bounds';
import { asBuiltIn, OPERATOR_NAMES } from '../items/built-in-traits';
import { couldBe } from '../items/impls';
import { lowerType } from '../items/lower-type';
import { obstacleTo } from '../items/members';
import { type BuiltInGoal, holdsBuiltIn, isImplemented } from '../items/solve';
import { operate } from '../machine/arithmetic';
import { Call } from '../machine/builtin-call';
import { requireRunTime, type Run, unknown } from '../machine/machine';
import { type Row, signatureOf } from '../machine/row';
import { contents, holds, loaded, ok, signOf, unit, type Value } from '../machine/values';
import { COMPARISON_METHODS } from '../methods/std-traits';
import { stdValue } from '../methods/std-values';
import { methodRows } from '../methods/table';
import { declOf } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { fillTemplate } from '../types/signature';
import {
  argOf,
  con,
  hasVariables,
  isA,
  isDeclared,
  isReference,
  peelReferences,
  type Type,
  unify,
  UNIT,
} from '../types/type';
import { typeText } from '../types/type-text';
import { derivedClone, derivedDefault, derivedEquality } from './derived';
import { callTrait, type Selected } from './dispatch';
import type { Frame } from './frame';

/** Runs a row for a type, if the rules meet all its bounds. */
function callRow({ machine }: Frame, row: Row, self: Type, type: Type, args: Value[]): Run | undefined {
  const signature = signatureOf(row);
  const types = new Map([['Self', self]]);
  const goals: BuiltInGoal[] = [];
  const fill = (pattern: Type): Type =>
    fillTemplate(pattern, types, (name, ...parts) => goals.push({ name, types: parts }));
  const own = [...(signature.params ?? []), signature.returns].map(fill);
  for (const bound of signature.bounds) goals.push({ name: bound.name, types: bound.args.map(fill) });
  const fits = own.every((part, index) => unify(part, argOf(type, index - own.length)));
  return fits && goals.every(holdsBuiltIn) ? new Call(machine, row, types).run(args) : undefined;
}

/** What std's traits do with the methods that an impl must have. */
function* byDefault(frame: Frame, ref: TraitRef, name: string, args: Value[]): Run<Value | undefined> {
  const [a = unit, b = unit] = args;
  const path = 'std' in ref.trait ? ref.trait.std : '';
  const operator = (COMPARISON_METHODS as Record<string, string>)[name];
  if (path === 'cmp::PartialEq') return !(yield* callTrait(frame, ref, 'eq', args));
  if (path === 'cmp::PartialOrd' && operator) {
    const order = contents(yield* callTrait(frame, ref, 'partial_cmp', args));
    return holds(operator, order === undefined ? NaN : signOf(order));
  }
  if (path !== 'cmp::Ord' || (name !== 'max' && name !== 'min')) return undefined;
  const isLess = yield* callTrait(frame, stdRef('cmp::PartialOrd', ref.self, [ref.self]), 'lt', [b, a]);
  return isLess === (name === 'max') ? a : b;
}

/** What std implements for every type that has something else. */
function* byBlanket(
  frame: Frame,
  { trait, self, args: [other = UNIT] }: TraitRef,
  name: string,
  args: Value[],
): Run<Value | undefined> {
  const [first] = args;
  const converts = /^(try_)?into$/.exec(name);
  if (converts)
    return yield* callTrait(
      frame,
      stdRef(converts[1] ? 'convert::TryFrom' : 'convert::From', other, [self]),
      `${converts[1] ?? ''}from`,
      args,
    );
  if (name === 'from' && couldBe(self, other) === true) return first;
  if (name === 'try_from' && isImplemented(stdRef('convert::From', self, [other]), frame.body.scope) === true)
    return ok(yield* callTrait(frame, stdRef('convert::From', self, [other]), 'from', args));
  if (
    name === 'into_iter' &&
    isDeclared(peelReferences(self)) &&
    isImplemented(stdRef('iter::Iterator', self), frame.body.scope) === true
  )
    return first;
  if (name === 'to_owned' && declOf(self)) return yield* callTrait(frame, stdRef('clone::Clone', self), 'clone', args);
  if (name === 'default') return yield* derivedDefault(frame, self);
  if (name === 'clone' && first !== undefined && !isReference(self)) return yield* derivedClone(frame, self, first);
  if (/^(eq|ne)$/.test(name) && !isReference(self) && couldBe(self, other) === true) {
    const isEqual = yield* derivedEquality(frame, self, args);
    return isEqual === undefined ? undefined : isEqual === (name === 'eq');
  }
  // Comparing references compares what they lead to.
  const isThrough = 'std' in trait && isA(trait.std, 'partial') && isReference(self) && isReference(other);
  return isThrough
    ? yield* callTrait(
        frame,
        { trait, self: argOf(self), args: [argOf(other)], bindings: new Map() },
        name,
        args.map(loaded),
      )
    : undefined;
}

function builtInOperator({ machine }: Frame, ref: TraitRef, [a = unit, b = unit]: Value[]): Value | undefined {
  const [goal] = asBuiltIn(ref) ?? [];
  const [, , result = UNIT] = goal?.types ?? [];
  if (!goal || !(goal.name in OPERATOR_NAMES) || !holdsBuiltIn(goal)) return undefined;
  return operate(machine, goal.name, a, b, result);
}

/** Runs a function of std that has only a signature. With `isLeftOut`, a user's impl leaves it at its default. */
export function* callStd(
  frame: Frame,
  { decl, generics }: Selected,
  ref: TraitRef | undefined,
  args: Value[],
  isLeftOut: boolean,
): Run {
  const { item, entry, inner } = decl;
  const { name } = entry;
  const lowering = { generics };
  const type =
    item.kind === 'fnItem'
      ? con('fn', ...paramTypesOf(decl, item, lowering), returnTypeOf(decl, item, lowering))
      : con('fn', item.kind === 'constItem' ? lowerType(item.type, inner, lowering) : UNIT);
  frame.machine.charge(20);
  let result = isLeftOut ? undefined : yield* stdValue(frame.machine, decl, type, args);
  if (ref && isLeftOut) result ??= yield* byDefault(frame, ref, name, args);
  else if (ref && result === undefined && !hasVariables(ref.self, ...ref.args)) {
    const row =
      stdPathOf(decl) &&
      methodRows(name).find(({ owner }) => owner.trait === stdPathOf(decl) && owner.accepts(ref.self));
    const run = row && callRow(frame, row, ref.self, type, args);
    result = run ? yield* run : (builtInOperator(frame, ref, args) ?? (yield* byBlanket(frame, ref, name, args)));
  }
  if (result !== undefined && item.kind === 'fnItem' && !item.isConst && !ref)
    requireRunTime(frame.machine, `call \`${name}\`, which is not a \`const fn\``);
  if (result !== undefined) return result;
  const owner = ref ? typeText(ref.self) : (stdPathOf(decl) ?? '');
  const obstacle = ref && obstacleTo(frame.body.scope, ref.self, name);
  throw unknown(obstacle?.reason ?? `\`${decl.container ? `${owner}::${name}` : owner}\` is not supported`);
}
