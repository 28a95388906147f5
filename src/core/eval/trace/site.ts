import { intType } from '../../numbers/integer';
import { LIMITS, STEP_BUDGETS } from '../../numbers/limits';
import { strongest, readBuild } from '../../query';
import type { Expr, Node, Param } from '../../syntax/ast';
import { bodyOf } from '../infer/bodies';
import { Body, type Meaning } from '../infer/body';
import { type Machine, Stop } from '../machine/machine';
import { isPlain, Ref, type Value } from '../machine/values';
import { flagsMacroAround, isNative } from '../names/native-macros';
import type { Local } from '../names/scope';
import { type Selected, selectMember, traitOfUse } from '../run/dispatch';
import { dependsOnBuild, evaluate, expressionSubject, type Subject } from '../run/evaluate';
import { Frame, requireSound } from '../run/frame';
import { instanceOf } from '../run/instance';
import { inspect } from '../run/interpret';
import { usesIn } from '../run/uses';
import { fresh, nameOf, peelReferences, type Type } from '../types/type';
import type { Named, Traced } from './traced';

export interface Scalar {
  readonly bits: number;
  readonly signed: boolean;
}

const OTHER_SCALARS: Readonly<Record<string, Scalar>> = {
  bool: { bits: 1, signed: false },
  char: { bits: 32, signed: false },
};

/** What is left to each evaluation once the budget is spent: enough for a literal or a constant's name. */
const SPARE_STEPS = 50;

/** A body that is being traced: the one that was asked about, or a function that it calls. */
export class Site {
  /** The locals that were bound within the trace. */
  readonly locals = new Map<Local, Traced>();
  /** Of a function's parameters, how the caller spells them. */
  readonly spellings = new Map<Local, Named>();
  /** Those locals whose whole value is known. */
  readonly values = new Map<Local, Value>();

  constructor(
    readonly body: Body,
    readonly instance = instanceOf(body),
    readonly depth = 0,
    /** The evaluations of the whole trace, which share one budget. */
    private readonly machines: Machine[] = [],
  ) {}

  typeOf(node: Node): Type {
    const type = peelReferences(this.instance.of(this.body.types.get(node) ?? fresh()));
    readBuild(strongest([this.body.configured.get(node), type.kind === 'con' && type.isConfigured]));
    return type;
  }

  scalarOf(node: Node): Scalar | undefined {
    const name = nameOf(this.typeOf(node));
    return intType(name, this.body.scope.analysis.platform) ?? OTHER_SCALARS[name];
  }

  textOf(node: Node): string {
    return this.body
      .scopeAt(node)
      .file.slice(node)
      .replace(/\s*\n\s*(\.?)/g, (_, dot: string) => dot || ' ');
  }

  /** The value of an expression, if it is known for sure. */
  constant(expr: Expr): Value | undefined {
    const { body, instance, values, machines } = this;
    const mentioned = [...usesIn(body).of(expr).mentioned];
    if (mentioned.some((local) => this.locals.has(local) && !values.has(local))) return undefined;
    const subject: Subject = {
      ...expressionSubject(body, expr),
      type: instance.of(body.types.get(expr) ?? fresh()),
      run(machine) {
        machine.charge(Math.min(machines.at(-1)?.steps ?? 0, STEP_BUDGETS.hover - SPARE_STEPS));
        machines.push(machine);
        requireSound(body, expr);
        const cells = [...values].map(([local, value]) => [local, Ref.to(machine.copy(value))] as const);
        return inspect(Object.assign(new Frame(machine, body, new Map(cells), instance), { origin: expr }), expr);
      },
    };
    const result = evaluate(subject, STEP_BUDGETS.hover);
    // A literal is the same number in each type that holds it.
    if (result.kind !== 'value' || result.isApproximate || (result.assumption && expr.kind !== 'literal'))
      return undefined;
    readBuild(dependsOnBuild(result));
    return isPlain(result.value) ? result.value : undefined;
  }

  /** The small function of the user's that a call runs, if it is certain which. */
  callee(meaning: Meaning | undefined): { site: Site; params: readonly Param[] } | undefined {
    if (meaning?.kind !== 'function' || this.depth >= LIMITS.traceDepth.value) return undefined;
    const use = { decl: meaning.decl, generics: this.instance.all(meaning.generics) };
    const ref = traitOfUse(use.decl, use.generics);
    let selected: Selected | undefined = use;
    try {
      if (ref) selected = selectMember(ref, use.decl, use.generics, this.body.scope);
    } catch (error) {
      if (error instanceof Stop) return undefined;
      throw error;
    }
    if (!selected) return undefined;
    const { decl, generics } = selected;
    const isSmall = decl.entry.end - decl.entry.brace <= LIMITS.traceFunction.value;
    // The fields of a flags type are not the user's to name.
    if (
      !isSmall ||
      decl.item.kind !== 'fnItem' ||
      decl.item.isAsync ||
      isNative(decl) ||
      flagsMacroAround(decl.container?.scope ?? decl.scope)
    )
      return undefined;
    const body = bodyOf(decl);
    if (!body || body.failure || body.problemIn(body.root, true)) return undefined;
    return {
      site: new Site(body, instanceOf(body, generics), this.depth + 1, this.machines),
      params: decl.item.params,
    };
  }
}
