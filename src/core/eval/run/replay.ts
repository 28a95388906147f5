import { readBuild } from '../../query';
import type { Node } from '../../syntax/ast';
import { plainName } from '../../syntax/ast';
import { contains, inDocument } from '../../syntax/span';
import type { Body } from '../infer/body';
import { type Run, Stop, unknown } from '../machine/machine';
import { Ref, unit } from '../machine/values';
import type { Local } from '../names/scope';
import { childrenOf } from './code-tree';
import { bindLet, runTest } from './control';
import { Frame } from './frame';
import { historyOf, type Step } from './history';
import { inspect, run } from './interpret';
import { mayBorrow, usesIn } from './uses';

/** The locals that a step binds for the code after it. */
function boundBy(body: Body, step: Step): Local[] {
  const pattern = step.kind === 'let' ? step.node.pattern : step.kind === 'test' && (step.pattern ?? step.node);
  return pattern ? [...usesIn(body).of(pattern).bound] : [];
}

function writtenBy(body: Body, { node }: Step): Local[] {
  return [...usesIn(body).of(node).written].filter(usesIn(body).canChange);
}

function overwrittenBy(body: Body, node: Node): Local | undefined {
  if (node.kind !== 'assign' || node.operator) return undefined;
  const meaning = body.meanings.get(node.left);
  const local = meaning?.kind === 'local' ? meaning.local : undefined;
  return local && !mayBorrow(local.type) && !usesIn(body).of(node.right).mentioned.has(local) ? local : undefined;
}

/** For each local, those through which it may be changed. A step may leave a borrow of all that it changes in any of them. */
function aliasesIn(body: Body, steps: readonly Step[]): (local: Local) => ReadonlySet<Local> {
  const groups = new Map<Local, Set<Local>>();
  const groupOf = (local: Local): Set<Local> => groups.get(local) ?? new Set([local]);
  for (const step of steps) {
    const touched = [...writtenBy(body, step), ...boundBy(body, step).filter(({ type }) => mayBorrow(type))];
    if (!touched.some(({ type }) => mayBorrow(type))) continue;
    const group = new Set(touched.flatMap((local) => [...groupOf(local)]));
    for (const local of group) groups.set(local, group);
  }
  return groupOf;
}

/** The part of a history that a local's value depends on. */
class Slice {
  readonly steps: Step[] = [];
  readonly skipped = new Set<Node>();
  /** The steps that give a local a new value whole, so that what it held before does not matter. */
  readonly overwrites = new Map<Step, Local>();
  readonly aliasesOf: (local: Local) => ReadonlySet<Local>;
  private readonly needed = new Set<Local>();

  constructor(
    private readonly body: Body,
    history: readonly Step[],
    local: Local,
  ) {
    const uses = usesIn(body);
    const lent = new Set(history.flatMap(({ node }) => [...uses.of(node).lent]));
    this.aliasesOf = aliasesIn(body, history);
    this.need(local);
    for (const step of history.toReversed()) {
      const { node } = step;
      const bound = boundBy(body, step);
      const changed = writtenBy(body, step).find((each) => this.needed.has(each));
      if (changed && step.kind === 'blur') throw unknown(`\`${changed.binding.name.text}\` may change ${step.where}`);
      // A `let` that needs nothing that changes is evaluated on demand, as ever.
      const isWanted = (each: Local): boolean =>
        this.needed.has(each) && (uses.canChange(each) || [...uses.of(node).mentioned].some(uses.canChange));
      if (!changed && !bound.some(isWanted)) continue;
      this.steps.push(step);
      for (const each of bound) this.needed.delete(each);
      this.needAllIn(node);
      const target = overwrittenBy(body, node);
      if (!target || lent.has(target)) continue;
      this.overwrites.set(step, target);
      this.needed.delete(target);
    }
    this.steps.reverse();
  }

  private need(local: Local): void {
    for (const alias of this.aliasesOf(local)) this.needed.add(alias);
  }

  private needAllIn(node: Node): void {
    const uses = usesIn(this.body);
    if (uses.isIdle(node)) this.skipped.add(node);
    else if (node.kind === 'path' || node.kind === 'closure')
      for (const local of uses.of(node).mentioned) this.need(local);
    else for (const child of childrenOf(this.body, node)) this.needAllIn(child);
  }
}

/** Takes a step again, and tells whether it leads on to the code after it. */
function* retake(frame: Frame, step: Step): Run<boolean> {
  const rejection = frame.body.problemIn(step.node, true);
  if (rejection) throw new Stop(rejection);
  if (step.kind === 'let') {
    frame.enter(step.node);
    return yield* bindLet(frame, step.node);
  }
  if (step.kind === 'run') yield* inspect(frame, step.node);
  if (step.kind !== 'test') return true;
  const { node, pattern, outcome } = step;
  const { start, end } = node;
  return (
    outcome ===
    (yield* pattern ? runTest(frame, { kind: 'letCondition', start, end, pattern, value: node }) : run(frame, node))
  );
}

/** A name on the way that means nothing yet, and may be a local's own half typed. */
function halfTyped(body: Body, history: readonly Step[], { binding: { name } }: Local): string | undefined {
  const isPassed = (fault: Node): boolean => history.some(({ node }) => contains(node, fault));
  return [...body.faults.keys()]
    .filter(isPassed)
    .flatMap((node) => (node.kind === 'opaque' ? [...node.words] : (plainName(node) ?? [])))
    .find((word) => word !== name.text && name.text.startsWith(word));
}

/** Gives a frame a local that can change, and its aliases, as they are where the frame starts. */
export function* replay(frame: Frame, origin: Node, local: Local): Run {
  const { machine, body } = frame;
  const name = `\`${local.binding.name.text}\``;
  const history = body.bindings.has(local.binding) && historyOf(body, origin);
  if (!history || local.doubt) throw unknown(local.doubt ?? `${name} is only known at run time`);
  machine.charge(history.length >> 2);
  const stray = halfTyped(body, history, local);
  if (stray) throw unknown(`${name} has no known value: \`${stray}\` may be meant for it`);
  // Code that a `#[cfg]` took out may change it in another build.
  for (const [node, read] of body.configured) if (inDocument(node).start < inDocument(origin).start) readBuild(read);
  const slice = new Slice(body, history, local);
  const past = new Frame(machine, body);
  past.skipped = slice.skipped;
  try {
    for (const step of slice.steps) {
      const target = slice.overwrites.get(step);
      if (target && !past.locals.has(target)) past.locals.set(target, Ref.to(unit));
      if (!(yield* retake(past, step))) throw unknown('this code is never reached');
    }
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    throw new Stop({ ...error.problem, message: `${name} has no known value: ${error.message}` });
  }
  const cell = past.locals.get(local);
  if (!cell || cell.isMoved) throw unknown(`${name} ${cell ? 'has no value here' : 'is only known at run time'}`);
  for (const [each, place] of past.locals)
    if (slice.aliasesOf(local).has(each) && !frame.locals.has(each)) frame.locals.set(each, place);
  return cell.value;
}
