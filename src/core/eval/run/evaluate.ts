// From an inferred expression to what is shown of it. One attempt runs it and prints the value. More follow where a
// guessed type was too narrow, to compare another pointer width, or to see what a release build makes of an overflow.
import { STEP_BUDGETS } from '../../numbers/limits';
import type { Platform } from '../../project/platform';
import { targetNamed } from '../../project/targets';
import { type BuildRead, hasReadBuild, query, untracked } from '../../query';
import { type Expr, type Node, unwrapParens } from '../../syntax/ast';
import { contains, inDocument } from '../../syntax/span';
import { chainTo } from '../../syntax/walk';
import { constantBody } from '../infer/bodies';
import type { Body } from '../infer/body';
import { isFieldlessEnum } from '../items/data-types';
import { discriminantType } from '../items/repr';
import { judge } from '../items/traits';
import { isIterator } from '../items/traits-iteration';
import { bitsIn, bitsType } from '../machine/flags';
import { type Iter, iterate } from '../machine/iter';
import {
  BadGuess,
  drive,
  Machine,
  type MachineOptions,
  Panic,
  type PanicCode,
  type Run,
  Stop,
} from '../machine/machine';
import { debugText } from '../machine/print';
import { loaded, type Value, Variant } from '../machine/values';
import { rewriting } from '../names/attributes';
import type { Flag } from '../names/crate';
import { isFlags } from '../names/native-macros';
import { declOf, type Scope } from '../names/scope';
import { CYCLE, type Doubt, limitProblem, type Problem } from '../types/problem';
import { type Con, con, fresh, isA, isInteger, nameOf, partsOf, type Type } from '../types/type';
import { checkNestedItems, discriminantOf } from './constants';
import { Frame, Jump, requireSound } from './frame';
import { inspect, runUncoerced } from './interpret';
import { isPlace } from './places';

/** Something that can be evaluated. */
export interface Subject {
  readonly platform: Platform;
  readonly type: Type;
  readonly body?: Body;
  readonly expr?: Expr;
  /** rustc evaluates it while compiling, so a panic is a compile error. */
  readonly isConst: boolean;
  readonly run: (machine: Machine) => Run;
}

/** The first items of an iterator. */
export interface Items {
  readonly texts: readonly string[];
  readonly hasMore: boolean;
  readonly remainder?: string;
}

export interface Caveats {
  readonly assumption?: Doubt;
  readonly isApproximate: boolean;
  /** Another target or other features may give something else. */
  readonly isConfigured: BuildRead;
  /** A target of another pointer width gives something else. */
  readonly isWidthBound?: boolean;
}

export interface Evaluated extends Caveats {
  readonly kind: 'value';
  readonly value: Value;
  /** Any assumption is filled in. */
  readonly type: Con;
  readonly text: string;
  readonly items?: Items;
  /** The number behind a variant, or behind a set of flags. */
  readonly discriminant?: { readonly value: bigint; readonly type: Con; readonly flags?: readonly Flag[] };
  /** It is shown by its fields, and its own `Debug` may print otherwise. */
  readonly isStructural: boolean;
  /** As in `Machine`. */
  readonly isSized: boolean;
  readonly hasCapacity: boolean;
}

export interface Panicked extends Caveats {
  readonly kind: 'panic';
  readonly message: string;
  /** Counted from 1; given when the panic is raised outside the expression itself. */
  readonly line?: number;
  /** The operation that raises it. */
  readonly site?: Node;
  readonly code: PanicCode;
  readonly isConst: boolean;
  /** What a release build gives, where that is a value. */
  readonly release?: string;
}

export type Evaluation = Evaluated | Panicked | Problem;

/** A closure is run later, and an attribute such as `#[ctor]` moves a static's value to run time. */
function isRunByRustc({ root, isConst, scope }: Body, expr: Expr): boolean {
  const innermost = chainTo(root, expr).findLast(
    (node) =>
      node.kind === 'closure' || (node.kind === 'block' && (node.flavor === 'const' || node.flavor === 'async')),
  );
  if (innermost) return innermost.kind === 'block' && innermost.flavor === 'const';
  return isConst && expr.expansion === root.expansion && !(scope.owner && rewriting(scope.owner, scope));
}

export function expressionSubject(body: Body, expr: Expr): Subject {
  return {
    platform: body.scope.analysis.platform,
    type: body.types.get(expr) ?? fresh(),
    body,
    expr,
    isConst: body.isConst,
    *run(machine) {
      requireSound(body, expr);
      checkNestedItems(machine, body, expr);
      const frame = new Frame(machine, body);
      frame.origin = expr;
      // A place is only looked at here; the code around it may well borrow it.
      const work = (isPlace(body, expr) ? inspect : runUncoerced)(frame, expr);
      return yield* isRunByRustc(body, expr) ? machine.whileCompiling(work) : work;
    },
  };
}

function settled(machine: Machine, type: Type): Con {
  partsOf(type);
  const known = machine.resolve(type);
  return { ...known, args: known.args.map((arg) => settled(machine, arg)) };
}

const SHOWN_ITEMS = 32;

function* firstItems(machine: Machine, iterator: Iter, type: Type): Run<Items> {
  const itemType = fresh();
  const require = (trait: string, ...types: Type[]): void => void judge(trait, types, require);
  require('Iterator', type, itemType);
  const texts: string[] = [];
  const { remainder } = iterator.parts;
  const shownRemainder = remainder && debugText(machine, remainder, itemType);
  for (let item; (item = yield* iterator.next()) !== undefined;) {
    if (texts.length === SHOWN_ITEMS) return { texts, hasMore: true, remainder: shownRemainder };
    texts.push(debugText(machine, item, itemType));
  }
  return { texts, hasMore: false, remainder: shownRemainder };
}

function* describe(machine: Machine, subject: Subject): Run<Evaluated> {
  const value = yield* subject.run(machine);
  const type = settled(machine, subject.type);
  const inner = loaded(value);
  // A range prints as itself.
  const items =
    isIterator(type) && !isA(type, 'range') ? yield* firstItems(machine, iterate(machine, inner), type) : undefined;
  const decl = declOf(type);
  const isNumbered = decl && inner instanceof Variant && isFieldlessEnum(type) && !inner.shape.decl?.generics.length;
  const discriminant = isNumbered ? tryDiscriminant(machine, inner) : bitsOfFlags(machine, inner, type);
  const text = items ? [...items.texts, ...(items.hasMore ? ['…'] : [])].join(' ') : debugText(machine, value, type);
  return {
    kind: 'value',
    value: inner,
    type,
    text,
    items,
    discriminant,
    assumption: machine.assumption,
    isApproximate: machine.isApproximate,
    isConfigured: hasReadBuild(),
    isStructural: machine.isStructural,
    isSized: machine.isSized,
    hasCapacity: machine.hasCapacity,
  };
}

function bitsOfFlags(machine: Machine, value: Value, type: Type): Evaluated['discriminant'] {
  const decl = value instanceof Variant && value.shape.decl;
  if (!decl || !isFlags(decl)) return undefined;
  const bits = bitsType(type);
  return nameOf(bits)
    ? {
        value: bitsIn(value),
        type: machine.resolve(bits),
        flags: untracked(() => decl.scope.analysis.queries.flagsOf(decl)) ?? [],
      }
    : undefined;
}

/** A variant has a name to show even when its number is not known. */
function tryDiscriminant(machine: Machine, { shape }: Variant): Evaluated['discriminant'] {
  if (!shape.decl) return undefined;
  const side = new Machine(machine.options);
  try {
    const value = drive(discriminantOf(side, shape));
    return side.assumption ? undefined : { value, type: side.resolve(discriminantType(shape.decl)) };
  } catch (error) {
    if (error instanceof Stop || error instanceof Panic || error instanceof BadGuess) return undefined;
    throw error;
  }
}

function explainPanic(machine: Machine, subject: Subject, panic: Panic): Evaluation | undefined {
  const { assumption, isApproximate, siteScope } = machine;
  const site = machine.site && inDocument(machine.site);
  if (machine.unspecified > 0)
    return { kind: 'unknown', message: 'std does not say whether the item that panics is computed' };
  if (assumption && panic.code !== 'zero') return undefined;
  const constant = [...machine.constants.values()].at(-1);
  if (constant) return { kind: 'invalid', message: `\`${constant.entry.name}\` does not compile: ${panic.message}` };
  const own = subject.expr && inDocument(subject.expr);
  const { file } = siteScope?.analysis ?? {};
  const isElsewhere = site && file === subject.body?.scope.analysis.file && !(own && contains(own, site));
  const line = isElsewhere ? file?.lineOf(site.start) : undefined;
  return {
    kind: 'panic',
    message: panic.message,
    line,
    site: machine.site,
    code: panic.code,
    isConst: subject.isConst,
    assumption,
    isApproximate,
    isConfigured: hasReadBuild(),
  };
}

/** One run under one set of options. Nothing means that the assumed type was too narrow to tell. */
export function attempt(
  subject: Subject,
  options: MachineOptions,
  machine = new Machine(options),
): Evaluation | undefined {
  return untracked(() => {
    try {
      return drive(describe(machine, subject));
    } catch (error) {
      if (error instanceof BadGuess) return undefined;
      if (error instanceof Stop) return error.problem;
      if (error instanceof Panic) return explainPanic(machine, subject, error);
      if (error instanceof Jump) return { kind: 'unknown', message: `\`${error.keyword}\` leaves the expression` };
      return limitProblem(error);
    }
  });
}

const WIDE = 'x86_64-unknown-linux-gnu';
/** They align 8 and 16 bytes differently. */
const NARROW = ['i686-unknown-linux-gnu', 'armv7-unknown-linux-gnueabihf'] as const;

const resized = query((platform: Platform, target: string): Platform => {
  const { pointerWidth, alignments } = targetNamed(target)?.platform ?? platform;
  return { ...platform, pointerWidth, alignments };
});

function onTarget(subject: Subject, options: MachineOptions, name: string): Evaluation | undefined {
  return attempt(subject, { ...options, platform: resized(options.platform, name) });
}

/** Finds out by running it again. Without a real target the width is the user's own choice, and needs no mention. */
function differsByWidth(subject: Subject, options: MachineOptions, { text }: Evaluated): boolean {
  const name = options.platform.pointerWidth === 64 ? NARROW[0] : WIDE;
  const other = options.platform.cTypes && onTarget(subject, { ...options, steps: STEP_BUDGETS.hover }, name);
  return other !== undefined && other.kind !== 'unknown' && (other.kind !== 'value' || other.text !== text);
}

/** Whether a value is shown to be the same on 32-bit and 64-bit targets. */
export function holdsAtEveryWidth(subject: Subject, { isSized, text, assumption, type }: Evaluated): boolean {
  const assumedInt = assumption && isInteger(type) ? type.name : 'i32';
  const holdsOn = (name: string): boolean => {
    const other = onTarget(subject, { platform: subject.platform, steps: STEP_BUDGETS.library, assumedInt }, name);
    return other?.kind === 'value' && other.text === text;
  };
  return !isSized || [WIDE, ...NARROW].every(holdsOn);
}

export function dependsOnBuild({ isConfigured, isWidthBound = false }: Caveats): BuildRead {
  return isConfigured || isWidthBound;
}

/** Tried in turn where unseen code decides an integer's type. */
const GUESSES = ['i32', 'u32', 'i64', 'u64', 'i128', 'u128'];

export function evaluate(subject: Subject, steps: number = STEP_BUDGETS.library): Evaluation {
  let doubt: Doubt | undefined;
  for (const assumedInt of GUESSES) {
    const options = { platform: subject.platform, steps, assumedInt };
    const machine = new Machine(options);
    const result = attempt(subject, options, machine);
    doubt ??= machine.assumption;
    if (!result) continue;
    if (result.kind === 'value' && machine.isSized && !result.isConfigured)
      return { ...result, isWidthBound: differsByWidth(subject, options, result) };
    if (result.kind !== 'panic' || result.code !== 'overflow' || result.isConst) return result;
    const release = attempt(subject, { ...options, isRelease: true });
    return { ...result, release: release?.kind === 'value' ? release.text : undefined };
  }
  return {
    kind: 'unknown',
    message: `the value depends on a type that is not known: ${doubt?.reason ?? 'it cannot be inferred'}`,
    missing: doubt?.missing,
  };
}

const IN_CYCLE: Doubt = { reason: CYCLE.message, code: 'cycle' };

const valueAsType = query(
  (body: Body): Con | Doubt => {
    const result = evaluate(expressionSubject(body, body.root), STEP_BUDGETS.hover);
    const isSure =
      result.kind === 'value' &&
      typeof result.value !== 'object' &&
      !result.isApproximate &&
      (!result.assumption || unwrapParens(body.root).kind === 'literal');
    // Which constant of a circle is named would depend on where it was entered.
    if (result.kind === 'unknown' && result.code === 'cycle') return IN_CYCLE;
    if (isSure) return { ...con(`#${result.text}`), isConfigured: dependsOnBuild(result) };
    return {
      reason: 'message' in result ? result.message : 'this length is not known for sure',
      missing: 'missing' in result ? result.missing : undefined,
    };
  },
  { cycle: () => IN_CYCLE },
);

export function constantType(expr: Expr, scope: Scope, declared: () => Type): Type {
  const known = valueAsType(constantBody(expr, scope, declared));
  return 'kind' in known ? known : fresh('any', known);
}
