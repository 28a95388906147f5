import { type FloatFormat, floatFormat } from '../../numbers/float';
import { fits, type IntType, intType, wrap } from '../../numbers/integer';
import { LimitError, LIMITS, withCommas } from '../../numbers/limits';
import type { Platform } from '../../project/platform';
import { checkCancelled, currentRequest, nested, readBuild, takeStack } from '../../query';
import type { Node } from '../../syntax/ast';
import { isDyn } from '../items/abstract-types';
import type { Decl, Local, Scope } from '../names/scope';
import { type Doubt, type Problem, problemOf } from '../types/problem';
import { type Con, con, isA, prune, type Type } from '../types/type';
import { typeText } from '../types/type-text';
import { Callable, compare, membersOf, RangeValue, type Ref, type Value, Variant } from './values';

/** A computation. Yielding another calls it on the driver's own stack, so Rust recursion does not use up JavaScript's. */
export type Run<Result = Value> = Generator<Run, Result, Value>;

/** Ends an evaluation without a value. */
export class Stop extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** `zero`: a divisor of zero, which panics in every type and build. */
export type PanicCode = 'overflow' | 'zero' | 'other';

export class Panic extends Error {
  constructor(
    message: string,
    readonly code: PanicCode = 'other',
  ) {
    super(message);
  }
}

/** The type that was assumed does not hold the value; a wider one may. */
export class BadGuess extends Error {}

export function unknown(message: string): Stop {
  return new Stop({ kind: 'unknown', message });
}

export function endless(message: string): Stop {
  return new Stop({ kind: 'unknown', code: 'steps', message });
}

/** Rejects a deed that rustc does not do while it compiles. */
export function requireRunTime({ isConst }: Machine, deed: string): void {
  if (isConst) throw new Stop({ kind: 'invalid', message: `a constant cannot ${deed}` });
}

export interface MachineOptions {
  readonly platform: Platform;
  readonly steps: number;
  /** Wrap on overflow, as a release build does. */
  readonly isRelease?: boolean;
  /** The integer type to use where unseen code decides. */
  readonly assumedInt: string;
  readonly assumedFloat?: string;
  /** Take the assumed type at its word, and let bits fall off the top of it. */
  readonly trustsGuess?: boolean;
}

const STEPS_BETWEEN_REPORTS = 20_000;

/** The budget and the caveats of one evaluation. */
export class Machine {
  /** Why a type was assumed, once one has been. */
  assumption: Doubt | undefined;
  isApproximate = false;
  isStructural = false;
  /** It has asked for a capacity, which no value here keeps. */
  hasCapacity = false;
  /** It has worked with `usize` or with a layout. */
  isSized = false;
  /** What is running, rustc runs while it compiles. */
  isConst = false;
  /** Above zero while running code that std may or may not run. */
  unspecified = 0;
  /** Std may have taken a short cut, so what is left in the iterators that it borrowed is not known. */
  hasCutShort = false;
  /** The operation under way, for the line of a panic. */
  site: Node | undefined;
  siteScope: Scope | undefined;
  /** The constants being evaluated, outermost first. */
  readonly constants = new Map<object, Decl>();
  /** The values of the generic ones among those that are done. */
  readonly generics = new Map<object, Value>();
  /** How to take the next item of a user's iterator, by the declaration of its type. */
  readonly iterators = new Map<object, { readonly type: Type; readonly next: (place: Ref) => Run }>();
  /** How to compare two values of a user's type that has impls of its own. Nothing leaves it to their fields. */
  readonly orders = new Map<
    object,
    { readonly type: Type; readonly compare: (a: Variant, b: Variant) => number | undefined }
  >();
  readonly outerLocals = new Map<Local, Value>();
  steps = 0;
  private nextReport = STEPS_BETWEEN_REPORTS;
  private cells = 0;
  private depth = 0;

  constructor(readonly options: MachineOptions) {}

  readonly charge = (steps: number): void => {
    this.steps += steps;
    if (this.steps > this.options.steps)
      throw endless(`past the step limit of ${withCommas(this.options.steps)} steps`);
    if (this.steps < this.nextReport) return;
    this.nextReport = this.steps + STEPS_BETWEEN_REPORTS;
    checkCancelled();
    currentRequest().progress?.(this.steps / this.options.steps);
  };

  *whileCompiling(run: Run): Run {
    const { isConst } = this;
    this.isConst = true;
    const value = yield* run;
    this.isConst = isConst;
    return value;
  }

  /** Counts the stack that the deepest body so far can take. Calls take none. */
  reach(depth: number): void {
    if (depth > this.depth) takeStack(depth - this.depth);
    this.depth = Math.max(this.depth, depth);
  }

  /** Accounts for elements that are about to be stored. */
  allocate(count: number | bigint): number {
    this.cells += Number(count);
    if (this.cells > LIMITS.memory.value) throw new LimitError('memory');
    this.charge(Math.ceil(Number(count) / 8));
    return Number(count);
  }

  /** Accounts for a value that is put into a collection, with all that it holds. */
  store<Stored extends Value>(value: Stored): Stored {
    this.allocate(1);
    if (Array.isArray(value) || value instanceof Variant)
      nested(() => membersOf(value)?.forEach((member) => this.store(member)));
    return value;
  }

  text(text: string): string {
    this.allocate(text.length >> 3);
    return text;
  }

  private readonly ownOrder = (a: Variant, b: Variant): number | undefined =>
    a.shape.decl && this.orders.get(a.shape.decl)?.compare(a, b);

  compare(a: Value, b: Value): number {
    return compare(a, b, this.charge, this.orders.size > 0 ? this.ownOrder : undefined);
  }

  copy(value: Value): Value {
    if (typeof value !== 'object') return value;
    if (value instanceof Callable) return value.duplicate?.() ?? value;
    if (value instanceof RangeValue) {
      return Object.assign(new RangeValue(value.from, value.to, value.inclusive, value.type), {
        isExhausted: value.isExhausted,
      });
    }
    const members = membersOf(value);
    if (!members) return value;
    // Small copies are temporaries; `store` counts those that are kept.
    if (members.length > 32) this.allocate(members.length >> 2);
    else this.charge(members.length >> 1);
    const copied = nested(() => members.map((member) => this.copy(member)));
    return value instanceof Variant ? new Variant(value.shape, copied) : copied;
  }

  /** A type with its outermost part settled, by assumption if need be. */
  resolve(type: Type): Con {
    const known = prune(type);
    if (known.kind === 'con') {
      readBuild(known.isConfigured ?? false);
      if (known.abstract && !isDyn(known)) throw unknown(`\`${typeText(known)}\` is generic`);
      return known;
    }
    const doubt = known.doubt ?? { reason: 'the type cannot be inferred' };
    if (known.sort === 'any') throw new Stop(problemOf(doubt));
    if (!this.assumption?.missing) this.assumption = doubt;
    return known.guess ?? con(known.sort === 'int' ? this.options.assumedInt : (this.options.assumedFloat ?? 'f64'));
  }

  int(type: Type): IntType | undefined {
    const { name } = this.resolve(type);
    this.isSized ||= isA(name, 'pointerSized');
    return intType(name, this.options.platform);
  }

  float(type: Type): FloatFormat | undefined {
    return floatFormat(this.resolve(type).name);
  }

  /** `wrapped` in a release build; a panic in a debug build. */
  overflow(verb: string, wrapped: bigint): bigint {
    if (this.options.isRelease) return wrapped;
    throw new Panic(`attempt to ${verb} with overflow`, 'overflow');
  }

  checked(verb: string, exact: bigint, type: IntType): bigint {
    return fits(exact, type) ? exact : this.overflow(verb, wrap(exact, type));
  }
}

/** What the driver and the start of a computation take of the stack. */
const DRIVER_DEPTH = 4;

export function drive<Result>(root: Run<Result>): Result {
  const stack: Run<unknown>[] = [root];
  return nested(() => {
    let result: unknown;
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const step = top.next(result as Value);
      if (step.done) {
        result = step.value;
        stack.pop();
      } else if (stack.push(step.value) > LIMITS.callDepth.value) {
        throw new LimitError('callDepth');
      }
    }
    return result as Result;
  }, DRIVER_DEPTH);
}
