import { query } from '../../query';
import type { Expr, Node, NodeOf, Param } from '../../syntax/ast';
import { readLiteral } from '../../syntax/literal';
import { bodyOf } from '../infer/bodies';
import type { Body, Meaning } from '../infer/body';
import { stdRef } from '../items/bounds';
import { asTraitRef } from '../items/built-in-traits';
import { Call } from '../machine/builtin-call';
import { immediate } from '../machine/iter';
import { type Machine, type Run, Stop, unknown } from '../machine/machine';
import { signatureOf } from '../machine/row';
import { Callable, loaded, Ref, type Value } from '../machine/values';
import type { Local } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { lengthOf, nameOf, type Type, UNIT } from '../types/type';
import { typeText } from '../types/type-text';
import { constantValue } from './constants';
import { construct } from './construct';
import { uncovered } from './control';
import { callItem, callTrait, refusal, type Selected, selectMember, traitOfUse } from './dispatch';
import { Frame, Jump } from './frame';
import { instanceOf } from './instance';
import { run, runAll } from './interpret';
import { bindOwned } from './patterns';
import { localPlace, place, read, taken, throughDerefs, throughMutable } from './places';
import { callStd } from './std-calls';
import { registerIterator, unmetAt } from './user-impls';

function* enter(frame: Frame, params: readonly Param[], args: readonly Value[], body: Expr): Run {
  const { machine } = frame;
  const { site, siteScope } = machine;
  machine.charge(1);
  let result: Value;
  try {
    for (const [index, param] of params.entries())
      if (!(yield* bindOwned(frame, param.pattern, args[index] as Value))) throw uncovered();
    result = yield* run(frame, body);
  } catch (jump) {
    if (!(jump instanceof Jump)) throw jump;
    machine.charge(20);
    result = jump.value;
  }
  machine.site = site;
  machine.siteScope = siteScope;
  return result;
}

/** A function may hold code that cannot be evaluated, as long as the call does not reach it. */
const rejection = query((body: Body) => body.problemIn(body.root, true));

export function* callFunction(machine: Machine, { decl, generics }: Selected, args: Value[]): Run {
  const body = bodyOf(decl);
  if (!body || decl.item.kind !== 'fnItem') throw unknown(`\`${decl.entry.name}\` has no body here`);
  const problem = rejection(body);
  if (problem) throw new Stop(problem);
  if (decl.item.isAsync) throw unknown(`\`${decl.entry.name}\` is async`);
  if (generics.size > 0) machine.charge(5);
  return yield enter(
    new Frame(machine, body, new Map(), instanceOf(body, generics)),
    decl.item.params,
    args,
    body.root,
  );
}

/** The rows that do no more than call a trait's one method: the trait, and that method. */
const FORWARDING: Readonly<Record<string, readonly [trait: string, method: string]>> = {
  from: ['From', 'from'],
  into: ['From', 'from'],
  try_from: ['TryFrom', 'try_from'],
  try_into: ['TryFrom', 'try_from'],
  default: ['Default', 'default'],
  clone: ['Clone', 'clone'],
  parse: ['FromStr', 'from_str'],
};

function callableOf(frame: Frame, node: Node, meaning: Meaning): Callable {
  const { machine, instance } = frame;
  const [unmet, more] = frame.body.assumedGoals.size > 0 ? unmetAt(frame, node) : [];
  const [trait, forwarded] = (meaning.kind === 'builtin' && FORWARDING[meaning.row.name]) || [];
  if (meaning.kind === 'builtin' && meaning.row.owner.trait === 'iter::Iterator')
    registerIterator(frame, instance.of(meaning.types.get('Self') ?? UNIT));
  if (unmet && !more && unmet.name === trait && forwarded) {
    const ref = asTraitRef(unmet) ?? stdRef(`${forwarded}::${unmet.name}`, unmet.types[0] ?? UNIT);
    return new Callable((...args) => callTrait(frame, { ...ref, bindings: new Map() }, forwarded, args, node));
  }
  if (unmet) throw refusal(unmet);
  switch (meaning.kind) {
    case 'function':
      return new Callable((...args) =>
        callItem(frame, { decl: meaning.decl, generics: instance.all(meaning.generics) }, args, meaning),
      );
    case 'constructor':
      return new Callable(immediate((...args) => construct(frame, meaning.shape, args)));
    case 'builtin':
      return new Callable((...args) => new Call(machine, meaning.row, instance.all(meaning.types)).run(args));
    default:
      throw unknown('this is not a function');
  }
}

export function namedConstant(frame: Frame, meaning: Meaning & Selected): Run {
  const { machine, instance, body } = frame;
  const use = { decl: meaning.decl, generics: instance.all(meaning.generics) };
  const ref = traitOfUse(use.decl, use.generics);
  const selected = ref ? instance.once(meaning, () => selectMember(ref, use.decl, use.generics, body.scope)) : use;
  return selected && !stdPathOf(selected.decl)
    ? constantValue(machine, selected.decl, selected.generics)
    : callStd(frame, use, ref, [], false);
}

/** A const argument is held as a type that is named after its value. */
function parameterValue({ instance }: Frame, type: Type): Value {
  const text = nameOf(instance.of(type)).slice(1);
  if (lengthOf(instance.of(type)) === undefined) throw unknown(`\`${typeText(type)}\` is generic`);
  if (/^-?\d+$/.test(text)) return BigInt(text);
  const literal = readLiteral(text);
  return literal.form === 'char' ? literal.value : text === 'true';
}

/** The value of a name that is not a local, in an expression or a pattern. */
export function* pathValue(frame: Frame, node: Node): Run {
  const meaning = frame.body.meanings.get(node);
  if (!meaning) throw unknown('this name is not known');
  if (meaning.kind === 'constant') return yield namedConstant(frame, meaning);
  if (meaning.kind === 'parameter') {
    frame.machine.resolve(frame.instance.of(meaning.type));
    return parameterValue(frame, meaning.type);
  }
  const callable = callableOf(frame, node, meaning);
  const isValue =
    meaning.kind === 'constructor'
      ? meaning.shape.style === 'unit'
      : meaning.kind === 'builtin' && !signatureOf(meaning.row).params;
  return isValue ? yield* callable.call() : callable;
}

export function runPath(frame: Frame, expr: NodeOf<'path'>): Run {
  const kind = frame.body.meanings.get(expr)?.kind;
  return kind === 'local' || kind === 'constant' ? read(frame, expr) : pathValue(frame, expr);
}

export function* runCall(frame: Frame, expr: NodeOf<'call'>): Run {
  const callee = loaded(yield* place(frame, expr.callee, false)) as Callable;
  const args = yield* runAll(frame, expr.args);
  frame.at(expr);
  return yield* callee.call(...args);
}

function* receiverOf(frame: Frame, expr: NodeOf<'method'>): Run {
  const receiver = frame.body.receivers.get(expr);
  if (!receiver) throw unknown(`the method \`${expr.name.text}\` is not known`);
  const { borrow, isDereferenced, mutableDerefs, type } = receiver;
  if (borrow === 'none' && !isDereferenced) return yield* run(frame, expr.receiver);
  const start = yield* place(frame, expr.receiver, borrow === 'mutable');
  const ref = (yield* throughDerefs(frame, expr, start, borrow === 'mutable')) ?? throughMutable(start, mutableDerefs);
  if (borrow === 'none') return taken(frame, ref.value, frame.instance.of(type));
  return borrow === 'mutable' ? ref : ref.value;
}

export function* runMethod(frame: Frame, expr: NodeOf<'method'>): Run {
  const args = [yield* receiverOf(frame, expr), ...(yield* runAll(frame, expr.args))];
  frame.at(expr.name);
  return yield* callableOf(frame, expr, frame.body.meanings.get(expr) as Meaning).call(...args);
}

function closureOver(frame: Frame, expr: NodeOf<'closure'>, cells: ReadonlyMap<Local, Ref>): Callable {
  const { machine, body } = frame;
  // A `move` closure owns what it captured, so a copy of it has state of its own.
  const captured = expr.isMove
    ? new Map(
        [...cells].map(([local, cell]) => [local, Ref.to(taken(frame, cell.value, frame.instance.of(local.type)))]),
      )
    : cells;
  const call = (...args: Value[]): Run =>
    enter(new Frame(machine, body, new Map(captured), frame.instance), expr.params, args, expr.body);
  const hasState = expr.isMove && [...cells.keys()].some((local) => local.binding.mutable);
  return new Callable(call, hasState ? () => closureOver(frame, expr, captured) : undefined);
}

export function* runClosure(frame: Frame, expr: NodeOf<'closure'>): Run {
  const cells = new Map<Local, Ref>();
  for (const local of frame.body.captures.get(expr) ?? []) cells.set(local, yield* localPlace(frame, local));
  return closureOver(frame, expr, cells);
}
