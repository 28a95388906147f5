import { memoized } from '../../memo';
import type { Expr, Node, NodeOf, Param } from '../../syntax/ast';
import { bodyOf } from '../infer/bodies';
import type { Body, Meaning } from '../infer/body';
import { Call } from '../machine/builtin-call';
import { immediate } from '../machine/iter';
import { type Machine, type Run, Stop, unknown } from '../machine/machine';
import { signatureOf } from '../machine/row';
import { Callable, loaded, Ref, type Value } from '../machine/values';
import type { Decl, Local } from '../names/scope';
import { constantValue } from './constants';
import { construct } from './construct';
import { uncovered } from './control';
import { Frame, Jump } from './frame';
import { run, runAll } from './interpret';
import { bindOwned } from './patterns';
import { localPlace, place, read, taken, throughMutable } from './places';

function* enter(frame: Frame, params: readonly Param[], args: readonly Value[], body: Expr): Run {
  const { machine } = frame;
  const { site, siteScope } = machine;
  if (machine.tick()) yield;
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
const rejection = memoized((body: Body) => body.problemIn(body.root, true));

function* callFunction(machine: Machine, decl: Decl, args: Value[]): Run {
  const body = bodyOf(decl);
  if (!body || decl.item.kind !== 'fnItem') throw unknown(`\`${decl.entry.name}\` has no body here`);
  const problem = rejection(body);
  if (problem) throw new Stop(problem);
  return yield enter(new Frame(machine, body), decl.item.params, args, body.root);
}

function callableOf(frame: Frame, meaning: Meaning): Callable {
  switch (meaning.kind) {
    case 'function':
      return new Callable((...args) => callFunction(frame.machine, meaning.decl, args));
    case 'constructor':
      return new Callable(immediate((...args) => construct(frame, meaning.shape, args)));
    case 'builtin':
      return new Callable((...args) => new Call(frame.machine, meaning.row, meaning.types).run(args));
    default:
      throw unknown('this is not a function');
  }
}

/** The value of a name that is not a local, in an expression or a pattern. */
export function* pathValue(frame: Frame, node: Node): Run {
  const meaning = frame.body.meanings.get(node);
  if (!meaning) throw unknown('this name is not known');
  if (meaning.kind === 'constant') return yield constantValue(frame.machine, meaning.decl);
  const callable = callableOf(frame, meaning);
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
  const ref = throughMutable(yield* place(frame, expr.receiver, borrow === 'mutable'), mutableDerefs);
  if (borrow === 'none') return taken(frame, ref.value, type);
  return borrow === 'mutable' ? ref : ref.value;
}

/** Calls the function that an overloaded operator stands for. */
export function callAt(frame: Frame, expr: Expr, args: Value[]): Run {
  frame.at(expr);
  return callableOf(frame, frame.body.meanings.get(expr) as Meaning).call(...args);
}

export function* runMethod(frame: Frame, expr: NodeOf<'method'>): Run {
  const args = [yield* receiverOf(frame, expr), ...(yield* runAll(frame, expr.args))];
  frame.at(expr.name);
  return yield* callableOf(frame, frame.body.meanings.get(expr) as Meaning).call(...args);
}

function closureOver(frame: Frame, expr: NodeOf<'closure'>, cells: ReadonlyMap<Local, Ref>): Callable {
  const { machine, body } = frame;
  // A `move` closure owns what it captured, so a copy of it has state of its own.
  const captured = expr.isMove
    ? new Map([...cells].map(([local, cell]) => [local, Ref.to(taken(frame, cell.value, local.type))]))
    : cells;
  const call = (...args: Value[]): Run =>
    enter(new Frame(machine, body, new Map(captured)), expr.params, args, expr.body);
  const hasState = expr.isMove && [...cells.keys()].some((local) => local.binding.mutable);
  return new Callable(call, hasState ? () => closureOver(frame, expr, captured) : undefined);
}

export function* runClosure(frame: Frame, expr: NodeOf<'closure'>): Run {
  const cells = new Map<Local, Ref>();
  for (const local of frame.body.captures.get(expr) ?? []) cells.set(local, yield* localPlace(frame, local));
  return closureOver(frame, expr, cells);
}
