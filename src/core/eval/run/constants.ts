import { fits, type IntType } from '../../numbers/integer';
import { readBy } from '../../project/cfg';
import { query, readBuild, untracked } from '../../query';
import { contains, type Span } from '../../syntax/span';
import { bodyOf, constantBody } from '../infer/bodies';
import { type Body, homes } from '../infer/body';
import { type Shape, variantNodes } from '../items/data-types';
import { repeatedDiscriminant } from '../items/discriminants';
import type { Substitution } from '../items/lower-type';
import { discriminantType } from '../items/repr';
import { BadGuess, drive, Machine, type MachineOptions, Panic, type Run, Stop, unknown } from '../machine/machine';
import { holdsAtomic, isPlain, membersOf, Ref, type Value } from '../machine/values';
import { rewriting } from '../names/attributes';
import type { Decl, Local } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { CYCLE } from '../types/problem';
import { nameOf, partsOf } from '../types/type';
import { bindLet } from './control';
import { Frame, requireSound } from './frame';
import { type Instance, instanceOf } from './instance';
import { run } from './interpret';
import { replay } from './replay';
import { usesIn } from './uses';

/** Runs a constant as a part of the evaluation that needs it. */
function* inline(machine: Machine, decl: Decl, instance: Instance): Run {
  const { body } = instance;
  const known = machine.generics.get(instance);
  if (known !== undefined) return known;
  if (machine.constants.has(instance)) throw new Stop(CYCLE);
  requireSound(body, body.root);
  machine.constants.set(instance, decl);
  const value = yield* machine.whileCompiling(run(new Frame(machine, body, new Map(), instance), body.root));
  machine.constants.delete(instance);
  if (isPlain(value)) machine.generics.set(instance, value);
  return value;
}

/** A constant's own evaluation. It has neither a value nor an error if the value is tied to its machine. */
interface ConstEval extends Pick<Machine, 'assumption' | 'isApproximate' | 'isSized'> {
  readonly value?: Value;
  readonly error?: Error;
  /** The innermost constant that the error came from. */
  readonly culprit?: Decl;
}

/** Each constant has steps of its own, so it costs its users the same whether or not it has been evaluated before. */
const constEval = query(
  (body: Body, decl: Decl, options: MachineOptions): ConstEval => {
    const machine = new Machine({ ...options, isRelease: false });
    let outcome: Partial<ConstEval>;
    try {
      const value = drive(inline(machine, decl, instanceOf(body)));
      outcome = isPlain(value) ? { value } : {};
    } catch (error) {
      if (!(error instanceof Stop || error instanceof Panic || error instanceof BadGuess)) throw error;
      outcome = { error, culprit: [...machine.constants.values()].at(-1) };
    }
    const { assumption, isApproximate, isSized } = machine;
    return { ...outcome, assumption, isApproximate, isSized };
  },
  {
    keys: (body, _, { platform, steps, assumedInt, assumedFloat, trustsGuess }) => [
      platform,
      `${steps} ${assumedInt} ${assumedFloat} ${trustsGuess}`,
      body,
    ],
    cycle: () => ({ error: new Stop(CYCLE), assumption: undefined, isApproximate: false, isSized: false }),
  },
);

function* valueOf(machine: Machine, decl: Decl, body: Body, generics?: Substitution): Run {
  const instance = instanceOf(body, generics);
  // There is no end to the instances of a generic one, so they share their user's steps.
  if (instance.generics.size > 0) return yield* inline(machine, decl, instance);
  const { options } = machine;
  const own = constEval(body, decl, { ...options, platform: body.scope.analysis.platform });
  const {
    value,
    error,
    culprit = decl,
    assumption,
    isApproximate,
    isSized,
  } = own.isSized ? constEval(body, decl, options) : own;
  machine.assumption = assumption ?? machine.assumption;
  machine.isApproximate ||= isApproximate;
  machine.isSized ||= isSized;
  if (!error) return value ?? (yield* inline(machine, decl, instance));
  machine.constants.set(instance, culprit);
  const isCycle = error instanceof Stop && error.problem.code === 'cycle';
  throw isCycle
    ? new Stop({ ...CYCLE, message: `\`${decl.entry.name}\` is defined by itself, or by a constant that is` })
    : error;
}

/** Any code may have changed an atomic that has a name. */
function requireUnshared(isAtomic: boolean, name: string): void {
  if (isAtomic) throw unknown(`\`${name}\` holds an atomic, which may have changed`);
}

const isAtomicStatic = query((_: Decl, value: Value) => holdsAtomic(value), { keys: (decl) => [decl] });

export function* constantValue(machine: Machine, decl: Decl, generics?: Substitution): Run {
  const body = bodyOf(decl);
  if (!body) throw unknown(`\`${decl.entry.name}\` gets its value elsewhere`);
  const value = yield* valueOf(machine, decl, body, generics);
  requireUnshared(decl.entry.kind === 'static' && isAtomicStatic(decl, value), decl.entry.name);
  return value;
}

/** rustc checks the items in a block, and evaluates its constants, whether or not anything uses them. */
export function checkNestedItems(machine: Machine, body: Body, span: Span): void {
  for (const { scope } of body.scopes.near(span).filter((each) => contains(span, each))) {
    const items = scope.parts.items?.ofKind('const', 'static', 'fn') ?? [];
    for (const decl of items.filter(
      (each) => untracked(() => each.isPresent(body.scope.assumptions)) === true && !rewriting(each, scope),
    )) {
      const inner = bodyOf(decl);
      const problem = inner?.problemIn(inner.root);
      if (problem?.kind === 'invalid') throw new Stop(problem);
      if (inner?.isConst && !problem) untracked(() => drive(valueOf(machine, decl, inner)));
    }
  }
}

export function discriminantBody(decl: Decl, index: number): Body | undefined {
  const written = variantNodes(decl)[index]?.discriminant;
  return written && constantBody(written, decl.inner, () => discriminantType(decl));
}

export function* discriminantOf(machine: Machine, { decl, index, name }: Shape): Run<bigint> {
  if (!decl || stdPathOf(decl)) throw unknown(`the discriminant of \`${name}\` is not known`);
  const rewritten = rewriting(decl, decl.scope);
  if (rewritten) throw unknown(rewritten.reason);
  const repeated = untracked(() => repeatedDiscriminant(decl));
  if (repeated !== undefined)
    throw new Stop({
      kind: 'invalid',
      message: `two variants of \`${decl.entry.name}\` have the discriminant ${repeated}`,
    });
  const variants = variantNodes(decl);
  let anchor = index;
  for (; anchor >= 0; anchor--) {
    const variant = variants[anchor];
    if (anchor < index && variant?.cfg)
      throw unknown(`\`${name}\` counts on from \`${variant.name.text}\`, which is under \`#[cfg]\``);
    if (variant?.discriminant) break;
  }
  const [from, to] = [variants[anchor]?.end ?? 0, variants[index]?.start ?? 0];
  const passed = decl.syntax.decided.filter((each) => each.start >= from && each.end <= to);
  readBuild(readBy(passed, decl.assumptions));
  const body = discriminantBody(decl, anchor);
  const value = body ? ((yield valueOf(machine, decl, body)) as bigint) + BigInt(index - anchor) : BigInt(index);
  const type = discriminantType(decl);
  if (fits(value, machine.int(type) as IntType)) return value;
  throw nameOf(type)
    ? new Stop({ kind: 'invalid', message: `the discriminant of \`${name}\` overflows \`${nameOf(type)}\`` })
    : new BadGuess();
}

function holdsMutable(value: Value): boolean {
  return value instanceof Ref || (membersOf(value)?.some(holdsMutable) ?? false);
}

/** The value that a local is bound to, if it keeps that value. */
export function* outerLocal(machine: Machine, local: Local): Run {
  const known = machine.outerLocals.get(local);
  if (known !== undefined) return known;
  const { binding, source, type } = local;
  const body = homes.get(local) as Body;
  const name = binding.name.text;
  if (binding.mutable || partsOf(type).some((part) => nameOf(part) === '&mut')) throw unknown(`\`${name}\` is mutable`);
  if (!source?.value) throw unknown(`\`${name}\` is only known at run time`);
  if (local.doubt) throw unknown(local.doubt);
  const problem = body.problemIn({ ...source, end: source.value.end });
  if (problem) throw new Stop({ ...problem, message: `\`${name}\` has no known value: ${problem.message}` });
  const frame = new Frame(machine, body);
  frame.origin = source.value;
  if (!(yield* bindLet(frame, source))) throw unknown(`the pattern that binds \`${name}\` does not match`);
  const value = frame.locals.get(local)?.value as Value;
  if (holdsMutable(value)) throw unknown(`\`${name}\` holds a \`&mut\``);
  if (isPlain(value)) machine.outerLocals.set(local, value);
  return value;
}

/** Gives a frame a local that is bound outside the code that it runs. */
export function* bindOuter(frame: Frame, local: Local): Run<void> {
  const { machine, origin, locals } = frame;
  const name = local.binding.name.text;
  if (!usesIn(homes.get(local) as Body).canChange(local))
    locals.set(local, Ref.to(machine.copy(yield outerLocal(machine, local))));
  else if (origin) yield replay(frame, origin, local);
  else throw unknown(`\`${name}\` is only known at run time`);
  requireUnshared(holdsAtomic(locals.get(local) as Ref), name);
}
