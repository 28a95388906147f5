import { readBuild } from '../../query';
import type { Node } from '../../syntax/ast';
import type { Span } from '../../syntax/span';
import type { Body } from '../infer/body';
import { type Machine, Stop, unknown } from '../machine/machine';
import type { Ref, Value } from '../machine/values';
import type { Local } from '../names/scope';
import type { Type } from '../types/type';
import { instanceOf } from './instance';
import { requireMet } from './user-impls';

/** The nodes that call an impl themselves, where the rules do not apply. */
const CALLING = new Set(['binary', 'unary', 'assign', 'index', 'try', 'for', 'method', 'path']);

/** One running function, closure or constant. */
export class Frame {
  /** The code that it starts at, if that is in the middle of the body. */
  origin: Node | undefined;
  /** Statements that a replay leaves out. */
  skipped: ReadonlySet<Node> | undefined;

  constructor(
    readonly machine: Machine,
    readonly body: Body,
    readonly locals = new Map<Local, Ref>(),
    readonly instance = instanceOf(body),
  ) {
    machine.reach(body.depth);
  }

  typeOf(node: Node): Type {
    const type = this.body.types.get(node);
    if (!type) throw unknown(this.body.failure?.message ?? 'this is not an expression');
    return this.instance.of(type);
  }

  /** Takes a step into a node, which fails if inference could not make sense of it. */
  enter(node: Node): void {
    this.machine.charge(1);
    readBuild(this.body.configured.get(node) ?? false);
    const problem = this.body.problems.size > 0 && this.body.problems.get(node);
    if (problem) throw new Stop(problem);
    if (this.body.assumedGoals.size > 0 && !CALLING.has(node.kind)) requireMet(this, node);
  }

  /** Marks the node that a panic from here on is blamed on. */
  at(node: Node): Machine {
    this.machine.site = node;
    this.machine.siteScope = this.body.scope;
    return this.machine;
  }
}

export function requireSound(body: Body, span: Span): void {
  const problem = body.problemIn(span);
  if (problem) throw new Stop(problem);
}

/** `break`, `continue` or `return` on its way out. It is no `Error`, so throwing it captures no stack. */
export class Jump {
  constructor(
    readonly keyword: 'break' | 'continue' | 'return',
    /** The loop or block that it is for. */
    readonly target: Node | undefined,
    readonly value: Value,
  ) {}
}
