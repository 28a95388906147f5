import { type BuildRead, strongest } from '../../query';
import type { Binding, Expr, Node, Pattern } from '../../syntax/ast';
import type { Format } from '../../syntax/format-string';
import { contains, type Span } from '../../syntax/span';
import { SpanIndex } from '../../syntax/span-index';
import type { TraitRef } from '../items/bounds';
import type { Shape } from '../items/data-types';
import type { Substitution } from '../items/lower-type';
import type { BuiltInGoal } from '../items/solve';
import type { Row } from '../machine/row';
import type { Decl, Local, Scope } from '../names/scope';
import type { Doubt, Problem } from '../types/problem';
import type { Type } from '../types/type';

export type Meaning =
  | { readonly kind: 'local'; readonly local: Local }
  /** A trait's member is the trait's own declaration; which impl gives it is found when it is run. */
  | {
      readonly kind: 'constant' | 'function';
      readonly decl: Decl;
      readonly generics: Substitution;
      readonly type: Type;
    }
  | { readonly kind: 'parameter'; readonly type: Type }
  | { readonly kind: 'constructor'; readonly shape: Shape }
  | { readonly kind: 'builtin'; readonly row: Row; readonly types: ReadonlyMap<string, Type> };

/** A placeholder lacks what is not understood of it. A width or precision that is not understood is `Infinity`. */
export type MessagePart = string | { readonly expr?: Expr; readonly format?: Format<number | Expr> };

export type Borrow = 'none' | 'shared' | 'mutable';

/** How a method's receiver is reached from the expression before the dot. */
export interface Receiver {
  /** Shared references cost nothing at run time, so only `&mut` layers are counted. */
  readonly mutableDerefs: number;
  readonly isDereferenced: boolean;
  readonly borrow: Borrow;
  readonly type: Type;
}

function refuseChange(): never {
  throw new Error('A body was changed after its inference.');
}

const NO_ENTRIES = Object.assign(new Map(), { set: refuseChange });
const NO_MEMBERS = Object.assign(new Set(), { add: refuseChange });

/** What inference found in one function or constant expression. */
export class Body {
  /** How deep its expressions nest, through macros too. */
  depth = 0;
  readonly types = new Map<Node, Type>();
  readonly meanings = new Map<Node, Meaning>();
  readonly problems = new Map<Node, Problem>();
  /** Where the code is unfinished or wrong. What is yet to be typed there may give any number its type. */
  readonly faults = new Map<Node, Doubt>();
  /** What a node takes from impls and bounds. The evaluator's own code is right for it only where the rules give that too. */
  readonly assumedGoals = new Map<Node, BuiltInGoal[]>();
  /** The bounds that each node has to meet. They are kept only in an edited copy, where they are checked. */
  readonly goals = new Map<Node, TraitRef[]>();
  readonly receivers = new Map<Node, Receiver>();
  /** `&mut` layers that a coercion or a pattern strips from a value. */
  readonly mutableDerefs = new Map<Node, number>();
  /** The types that a `*`, field or method goes through, where one has an impl of `Deref`. */
  readonly derefs = new Map<Node, readonly Type[]>();
  readonly bindings = new Map<Binding, { readonly local: Local; readonly borrow: Borrow }>();
  readonly captures = new Map<Node, ReadonlySet<Local>>();
  readonly expansions = new Map<Node, Expr>();
  /** The loop or block that each `break` and `continue` is for. */
  readonly jumps = new Map<Node, Node>();
  /** What each of std's macros that make text says, as text and the arguments that go between. */
  readonly messages = new Map<Node, Message & { readonly macro: string; readonly isOff?: boolean }>();
  /** Out-of-range literals that an `allow` lets through. */
  readonly wrapping = new Set<Node>();
  /** The nodes that may mean something else in another build. */
  readonly configured = new Map<Node, BuildRead>();
  /** The way to the field of each `offset_of!`. */
  readonly offsets = new Map<Node, readonly FieldStep[]>();
  /** The value of each `cfg!`. */
  readonly conditions = new Map<Node, boolean>();
  /** What each macro call in a pattern stands for. */
  readonly patterns = new Map<Node, Pattern>();
  readonly scopes = new SpanIndex<Span & { readonly scope: Scope }>();
  private problemNodes: { readonly count: number; readonly index: SpanIndex<Node> } | undefined;
  /** Set when inference itself was cut short. */
  failure: Problem | undefined;

  constructor(
    readonly root: Expr,
    readonly scope: Scope,
    readonly isConst: boolean,
  ) {}

  configure(node: Node, read: BuildRead): void {
    if (read) this.configured.set(node, strongest([read, this.configured.get(node)]));
  }

  /** Most tables of most bodies stay empty, and those are shared once inference is over. */
  seal(): void {
    for (const [name, table] of Object.entries(this) as [string, unknown][])
      if ((table instanceof Map || table instanceof Set) && table.size === 0)
        Object.assign(this, { [name]: table instanceof Map ? NO_ENTRIES : NO_MEMBERS });
  }

  /** An expression without the parentheses and macro calls around it. */
  bare(expr: Expr): Expr {
    const inner = expr.kind === 'paren' ? expr.inner : 'call' in expr && this.expansions.get(expr);
    return inner ? this.bare(inner) : expr;
  }

  scopeAt(span: Span): Scope {
    return this.scopes.near(span).findLast((each) => contains(each, span))?.scope ?? this.scope;
  }

  /** The problem to report for a span: rustc's rejection before our own ignorance. */
  problemIn(span: Span, onlyInvalid = false): Problem | undefined {
    let unknown = this.failure;
    if (this.problemNodes?.count !== this.problems.size)
      this.problemNodes = { count: this.problems.size, index: new SpanIndex(this.problems.keys()) };
    for (const node of this.problemNodes.index.near(span)) {
      const problem = this.problems.get(node);
      if (!problem || !contains(span, node)) continue;
      if (problem.kind === 'invalid') return problem;
      if (!onlyInvalid) unknown ??= problem;
    }
    return unknown;
  }
}

/** The body that binds each local. An expression that is read afresh can use the locals of the one around it. */
export const homes = new WeakMap<Local, Body>();

export interface Message {
  readonly parts: readonly MessagePart[];
  /** What is evaluated for it, in order: the arguments after the format string, then the names that it captures. */
  readonly values: readonly Expr[];
  /** An argument is not used, or is out of place. */
  readonly isMalformed?: boolean;
  /** The string literal that a `concat!` or `stringify!` stands for. */
  readonly literal?: string;
}

export interface FieldStep {
  readonly type: Type;
  readonly index: number;
}
