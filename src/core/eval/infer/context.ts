import { append } from '../../collections';
import { readBy } from '../../project/cfg';
import { type BuildRead, tracked } from '../../query';
import type { Expr, Node, NodeOf } from '../../syntax/ast';
import type { Conditional } from '../../syntax/configure';
import { wordsIn } from '../../syntax/lexer';
import type { SourceFile } from '../../syntax/source-file';
import type { Span } from '../../syntax/span';
import type { Mark } from '../../syntax/token-tree';
import { chainTo } from '../../syntax/walk';
import type { Lowering, Substitution } from '../items/lower-type';
import { obstacleTo } from '../items/members';
import { advance, type Goal, goalTypes, type Solver } from '../items/solve';
import { localsNamed } from '../names/locals';
import type { Local, Scope } from '../names/scope';
import { MacroTotal } from '../names/macros';
import { traitName } from '../names/traits';
import { type Doubt, type Problem, problemOf } from '../types/problem';
import {
  castDoubt,
  doubtIn,
  fresh,
  isA,
  isDeclared,
  isOpen,
  isPointer,
  partsOf,
  type Type,
  unify,
} from '../types/type';
import { typeText } from '../types/type-text';
import type { Body } from './body';
import type { Branches } from './control';

interface Obligation {
  readonly node: Node;
  readonly scope: Scope;
  readonly goal: Goal;
  readonly types: readonly Type[];
  /** rustc may have settled it, so what it leaves open takes no default. */
  isUnsure?: boolean;
}

export interface JumpTarget {
  readonly node: NodeOf<'block' | 'loop' | 'for'>;
  readonly mark?: Mark;
  readonly values: Branches;
  isLeft: boolean;
}

const DEEPEST_GOAL = 200;

/** The state of inferring one body. Like rustc, it goes in source order and defers what it cannot yet decide. */
export class Context {
  readonly macros = new MacroTotal();
  /** How many expressions are around the one that is being inferred. */
  depth = 0;
  scope: Scope;
  returnType: Type | undefined;
  jumpTargets: JumpTarget[] = [];
  readonly closures: { readonly span: Span; readonly captured: Set<Local> }[] = [];
  /** Checks that need the final types. */
  readonly finalChecks: (() => void)[] = [];

  /** Operands of a minus that is not itself negated: there `128i8` is in range. */
  readonly negated = new Set<Expr>();
  /** The statement under `#[cfg]` that is being inferred. */
  isolated: Span | undefined;
  readonly insideMacros = new Set<Node>();
  /** The words in code that a `#[cfg]` kept or took out. A local of such a name may be another in another build. */
  readonly configuredWords = new Map<string, BuildRead>();

  /** The function has a syntax error, so it may have been misread. */
  isUnfinished = false;
  /** In such a function, the words in its strings of several lines. After a stray quote those are code. */
  quotedWords: ReadonlySet<string> | undefined;

  /** It has used a declared signature or impl, so a type that stays open may be our gap. */
  hasSolved = false;
  private goalDepth = 0;
  private readonly pending = new Set<Obligation>();
  private readonly woken = new Set<Obligation>();

  /** `literalType` lets a fragment keep the types that its literals have in the surrounding code. */
  constructor(
    readonly body: Body,
    readonly literalType?: (literal: Expr) => Type | undefined,
  ) {
    this.scope = body.scope;
  }

  /** Gives the way back out. */
  enter(span: Span, scope = this.scope.withLocals()): () => void {
    const outer = this.scope;
    this.scope = scope;
    this.body.scopes.add({ start: span.start, end: span.end, expansion: scope.file.expansion, scope });
    return () => void (this.scope = outer);
  }

  /** Takes note of what `#[cfg]` decided in some code. */
  configure(root: Node, decided: readonly Conditional[], { text }: SourceFile): void {
    for (const part of decided) {
      const read = readBy([part], this.scope.assumptions);
      if (!read) continue;
      this.body.configure(chainTo(root, part).at(-1) ?? root, read);
      for (const word of wordsIn(text, part)) this.configuredWords.set(word, read);
    }
  }

  /** Rejects a node. The types involved are then no longer trusted, and neither is the one returned. */
  invalid(node: Node, message: string, ...involved: readonly Type[]): Type {
    if (this.insideMacros.has(node))
      return this.unknown(node, { reason: 'the macro decides what this means' }, ...involved);
    // A part of a macro's body, or of broken code, is read without the rest.
    if (this.body.scope.declaring.parts.shadowing)
      return this.unknown(
        node,
        { reason: `the code around it cannot be read, and without that: ${message}` },
        ...involved,
      );
    return this.malformed(node, message, ...involved);
  }

  /** Rejects a node even inside a macro. */
  malformed(node: Node, message: string, ...involved: readonly Type[]): Type {
    if (this.body.problems.get(node)?.kind !== 'invalid') this.body.problems.set(node, { kind: 'invalid', message });
    this.body.faults.set(node, { reason: `this code has an error (${message})` });
    return this.distrust({ reason: message }, involved);
  }

  /** Rejects a node whose type nothing decides. */
  ambiguous(node: Node, ...involved: readonly Type[]): void {
    const earlier = this.body.problems.get(node);
    this.invalid(node, 'type annotations needed', ...involved);
    const problem = this.body.problems.get(node) as Problem;
    if (problem !== earlier) this.body.problems.set(node, { ...problem, code: 'ambiguous' });
  }

  unknown(node: Node, doubt: Doubt, ...involved: readonly Type[]): Type {
    if (!this.body.problems.has(node)) this.body.problems.set(node, problemOf(doubt));
    return this.distrust(doubt, involved);
  }

  private distrust(doubt: Doubt, involved: readonly Type[]): Type {
    for (const type of involved) castDoubt(type, doubt);
    return fresh('any', doubt);
  }

  /** Marks a node whose type is known, and whose value is not. */
  unevaluated(node: Node, reason: string): void {
    this.unknown(node, { reason });
  }

  /** A type error, unless unseen or unfinished code, or a user's trait impl, could make it right. */
  reject(node: Node, message: string, ...involved: readonly Type[]): Type {
    const doubt = doubtIn(...involved);
    const hasUserType = involved.some((type) => partsOf(type).some((part) => isDeclared(part) || isPointer(part)));
    if (doubt) return this.unknown(node, doubt, ...involved);
    if (this.isUnfinished || hasUserType) {
      const plain = message.startsWith('mismatched') ? `no coercion is known for these ${message}` : message;
      const reason = this.isUnfinished ? `${message}, in a function with a syntax error` : plain;
      return this.unknown(node, { code: 'mismatch', reason }, ...involved);
    }
    return this.invalid(node, message, ...involved);
  }

  equate(node: Node, expected: Type, found: Type): void {
    if (unify(expected, found)) return;
    const message = `mismatched types: expected \`${typeText(expected)}\`, found \`${typeText(found)}\``;
    if (!doubtIn(expected, found)) this.body.faults.set(node, { reason: `this code may have an error (${message})` });
    this.reject(node, message, expected, found);
  }

  /** Unread code may constrain any local that it mentions. */
  distrustMentioned(words: ReadonlySet<string>, doubt: Doubt): void {
    for (const local of localsNamed(this.scope, words)) castDoubt(local.type, doubt);
  }

  /** The types that a `return` or `break` among these words could decide. */
  exitTypes(words: ReadonlySet<string>): Type[] {
    const returned = words.has('return') && this.returnType ? [this.returnType] : [];
    return words.has('break') ? [...returned, ...this.jumpTargets.map(({ values }) => values.type)] : returned;
  }

  require(node: Node, trait: string, ...types: Type[]): void {
    this.pursue(node, { name: trait, types });
  }

  pursue(node: Node, goal: Goal, scope = this.scope): void {
    if (scope.crate.parts.fork && 'trait' in goal) append(this.body.goals, node, goal);
    if (++this.goalDepth > DEEPEST_GOAL) this.unknown(node, { reason: 'these bounds have no end' }, ...goalTypes(goal));
    else this.tryOrDefer({ node, scope, goal, types: goalTypes(goal) });
    this.goalDepth--;
  }

  /** How the types that are written at a node are lowered. */
  lowering(node: Node, generics?: Substitution): Lowering {
    return { generics, require: (goal) => this.pursue(node, goal) };
  }

  private tryOrDefer(obligation: Obligation): void {
    if (this.attempt(obligation)) return;
    this.pending.add(obligation);
    const wake = (): unknown => this.woken.add(obligation);
    for (const part of obligation.types.flatMap(partsOf)) if (part.kind === 'var') (part.watchers ??= []).push(wake);
  }

  private attempt(obligation: Obligation): boolean {
    const { node, scope, goal, types } = obligation;
    const solver: Solver = {
      scope,
      require: (inner) => this.pursue(node, inner, scope),
      assume: (assumed) => append(this.body.assumedGoals, node, assumed),
    };
    const [verdict, isConfigured] = tracked(() => advance(goal, solver));
    this.body.configure(node, isConfigured);
    this.hasSolved ||= !('name' in goal) || this.body.assumedGoals.size > 0;
    obligation.isUnsure = verdict === 'unsure';
    if (verdict === 'later' || verdict === 'unsure') return false;
    if (verdict === true) return true;
    const trait = 'name' in goal ? goal.name : traitName(goal.trait);
    const [subject = '', ...others] = types.map(typeText);
    if (trait === 'Step' && isA(types[0], 'neverStep')) {
      this.invalid(node, `a range of \`${subject}\` is no iterator`, ...types);
    } else if (verdict === 'unknown') {
      const reason = `\`${trait}\` on \`${subject}\` is not supported`;
      const obstacle = types[0] && obstacleTo(scope, types[0], trait);
      this.unknown(node, doubtIn(...types) ?? obstacle ?? { code: 'mismatch', reason }, ...types);
    } else if (/^\W/.test(trait)) {
      this.reject(node, `cannot apply \`${trait}\` to \`${subject}\` and \`${others[0] ?? ''}\``, ...types);
    } else {
      const known = others.filter((text) => text !== '_');
      this.reject(
        node,
        `\`${subject}\` does not implement \`${trait}${known.length > 0 ? `<${known.join(', ')}>` : ''}\``,
        ...types,
      );
    }
    return true;
  }

  /** Retries each deferred obligation whose types have changed since, until none has. */
  settle(): void {
    for (const obligation of this.woken) {
      this.woken.delete(obligation);
      if (this.pending.delete(obligation)) this.tryOrDefer(obligation);
    }
  }

  /** Settles only when the type is needed and not yet known. */
  known(type: Type): Type {
    if (partsOf(type).some((part) => part.kind === 'var')) this.settle();
    return type;
  }

  /** Spreads doubt along the deferred obligations, before any default is applied. */
  spreadDoubt(): void {
    for (let waiting = [...this.pending], before = -1; waiting.length !== before;) {
      before = waiting.length;
      waiting = waiting.filter(({ types, isUnsure }) => {
        const doubt =
          doubtIn(...types) ?? (isUnsure ? { reason: 'it is not certain which impl decides the type' } : undefined);
        if (doubt) this.distrust(doubt, types);
        return !doubt;
      });
    }
  }

  abandonPending(): void {
    for (const { node, types } of this.pending) {
      const doubt = doubtIn(...types);
      if (!doubt && !this.hasSolved && this.body.problems.size === 0 && types.some(isOpen))
        this.ambiguous(node, ...types);
      else this.unknown(node, doubt ?? { code: 'ambiguous', reason: 'the type cannot be inferred' }, ...types);
    }
    this.pending.clear();
  }
}
