import { build, quietly } from '../../memo';
import { fits, type IntType } from '../../numbers/integer';
import { mayDiffer } from '../../project/cfg';
import { contains, type Span } from '../../syntax/span';
import { bodyOf, constantBody } from '../infer/bodies';
import { type Body, homes } from '../infer/body';
import { type Shape, variantNodes } from '../items/data-types';
import type { Substitution } from '../items/lower-type';
import { discriminantType } from '../items/repr';
import { BadGuess, type Machine, type Run, Stop, unknown } from '../machine/machine';
import { isPlain, membersOf, Ref, type Value } from '../machine/values';
import { rewriting } from '../names/attributes';
import type { Decl, Local } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import type { Doubt } from '../types/problem';
import { nameOf, partsOf } from '../types/type';
import { bindLet } from './control';
import { Frame, requireSound } from './frame';
import { type Instance, instanceOf } from './instance';
import { run } from './interpret';
import { replay } from './replay';
import { usesIn } from './uses';

const cache = new WeakMap<
  Instance,
  { readonly value: Value; readonly isApproximate: boolean; readonly isConfigured: boolean; readonly isSized: boolean }
>();

/** Evaluates a constant's body once per version of the file, unless a guess went into it. */
function* cached(machine: Machine, decl: Decl, body: Body, instance = instanceOf(body)): Run {
  const known = cache.get(instance);
  const isOwnPlatform = machine.options.platform === body.scope.analysis.platform;
  if (known && (isOwnPlatform || !known.isSized)) {
    machine.isSized ||= known.isSized;
    machine.isApproximate ||= known.isApproximate;
    build.isConsulted ||= known.isConfigured;
    return known.value;
  }
  if (machine.constants.has(instance)) throw unknown(`\`${decl.entry.name}\` is defined by itself`);
  requireSound(body, body.root);
  const { assumption, isApproximate, isSized } = machine;
  machine.isSized = false;
  const { isConsulted } = build;
  build.isConsulted = false;
  machine.assumption = undefined;
  machine.isApproximate = false;
  machine.constants.set(instance, decl);
  try {
    const value = yield* run(new Frame(machine, body, new Map(), instance), body.root);
    if (isOwnPlatform && !machine.assumption && !machine.options.isRelease && isPlain(value))
      cache.set(instance, {
        value,
        isApproximate: machine.isApproximate,
        isConfigured: build.isConsulted,
        isSized: machine.isSized,
      });
    machine.constants.delete(instance);
    return value;
  } finally {
    (machine.assumption as Doubt | undefined) ??= assumption;
    machine.isApproximate ||= isApproximate;
    machine.isSized ||= isSized;
    build.isConsulted ||= isConsulted;
  }
}

export function constantValue(machine: Machine, decl: Decl, generics?: Substitution): Run {
  const body = bodyOf(decl);
  if (!body) throw unknown(`\`${decl.entry.name}\` gets its value elsewhere`);
  return cached(machine, decl, body, instanceOf(body, generics));
}

/** rustc checks the items in a block, and evaluates its constants, whether or not anything uses them. */
export function* checkNestedItems(machine: Machine, body: Body, span: Span): Run<void> {
  for (const { scope } of body.scopes.near(span).filter((each) => contains(span, each))) {
    const items = scope.parts.items?.ofKind('const', 'static', 'fn') ?? [];
    for (const decl of items.filter(
      (each) => quietly(() => each.isPresent(body.scope.assumptions)) === true && !rewriting(each, scope),
    )) {
      const nested = bodyOf(decl);
      const problem = nested?.problemIn(nested.root);
      if (problem?.kind === 'invalid') throw new Stop(problem);
      const { isConsulted } = build;
      if (nested?.isConst && !problem) yield constantValue(machine, decl);
      build.isConsulted = isConsulted;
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
  const variants = variantNodes(decl);
  let anchor = index;
  for (; anchor >= 0; anchor--) {
    const variant = variants[anchor];
    if (anchor < index && variant?.cfg)
      throw unknown(`\`${name}\` counts on from \`${variant.name.text}\`, which is under \`#[cfg]\``);
    if (variant?.discriminant) break;
  }
  const [from, to] = [variants[anchor]?.end ?? 0, variants[index]?.start ?? 0];
  build.isConsulted ||= decl.syntax.decided.some((each) => each.start >= from && each.end <= to && mayDiffer(each));
  const body = discriminantBody(decl, anchor);
  const value = body ? ((yield cached(machine, decl, body)) as bigint) + BigInt(index - anchor) : BigInt(index);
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
  if (!usesIn(homes.get(local) as Body).canChange(local))
    locals.set(local, Ref.to(machine.copy(yield outerLocal(machine, local))));
  else if (origin) yield replay(frame, origin, local);
  else throw unknown(`\`${local.binding.name.text}\` is only known at run time`);
}
