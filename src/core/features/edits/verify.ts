import {
  argOf,
  type Body,
  evaluateNow,
  expressionSubject,
  fresh,
  lengthOf,
  locate,
  nameOf,
  peelReferences,
  typeText,
  UNIT,
  usesIn,
} from '../../eval';
import { intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { type Expr, isExpr, type Node } from '../../syntax/ast';
import { type Edit, movedOffset } from '../../syntax/edit';
import { contains, type Span } from '../../syntax/span';
import type { Target } from '../target/target';

function writtenNodes(body: Body): Node[] {
  return [...body.types.keys()].filter((node) => !node.expansion);
}

/** One body as it is, and as it would be after some edits. */
export class Comparison {
  /** The node that each untouched node becomes. */
  private readonly counterparts = new Map<Node, Node>();

  private constructor(
    readonly before: Body,
    readonly after: Body,
    readonly edits: readonly Edit[],
  ) {
    const later = new Map(writtenNodes(after).map((node) => [`${node.kind} ${node.start} ${node.end}`, node]));
    for (const node of writtenNodes(before)) {
      if (edits.some((edit) => contains(edit, node))) continue;
      const counterpart = later.get(`${node.kind} ${movedOffset(node.start, edits)} ${movedOffset(node.end, edits)}`);
      if (counterpart) this.counterparts.set(node, counterpart);
    }
  }

  static of(before: Body, edits: readonly Edit[]): Comparison | undefined {
    const analysis = before.scope.analysis.edited(edits);
    const [first] = edits.toSorted((a, b) => a.start - b.start);
    if (!first) return undefined;
    const { chain, body } = locate(analysis, { start: first.start, end: first.start + 1 });
    const rootStart = Math.min(before.root.start, first.start);
    const isSameBody = body && body.root.start >= rootStart && body.root.start <= before.root.start + first.text.length;
    return isSameBody && !body.failure && !chain.some((node) => node.kind === 'opaque')
      ? new Comparison(before, body, edits)
      : undefined;
  }

  counterpart(node: Node): Node | undefined {
    return this.counterparts.get(node);
  }

  /** The untouched nodes whose type is no longer the same. */
  retyped(): Node[] {
    const text = (body: Body, node: Node): string => {
      const type = body.types.get(node);
      return type ? typeText(type) : '';
    };
    return [...this.counterparts]
      .filter(([node, counterpart]) => text(this.before, node) !== text(this.after, counterpart))
      .map(([node]) => node);
  }

  /** A problem of this kind that the edits bring in. */
  newProblem(kind: 'invalid' | 'unknown'): string | undefined {
    const messages = (body: Body): string[] => [
      ...[...body.problems.values()].filter((problem) => problem.kind === kind).map((problem) => problem.message),
      // A premise is taken on trust, which code that is written for the user must not be.
      ...(kind === 'unknown' ? [...body.premises.values()].flat() : []).map(
        ({ name, types }) => `\`${name}\` on \`${typeText(types[0] ?? UNIT)}\` is not certain`,
      ),
    ];
    const known = messages(this.before);
    return messages(this.after).find((message) => {
      const index = known.indexOf(message);
      if (index >= 0) known.splice(index, 1);
      return index < 0;
    });
  }

  /** Every node around a span is still there, so precedence has not regrouped anything. */
  keepsShapeAround(span: Span): boolean {
    return writtenNodes(this.before).every((node) => contains(span, node) || this.counterparts.has(node));
  }

  /** Nothing that the edits leave alone is affected. */
  get isHarmless(): boolean {
    return this.retyped().length === 0 && !this.newProblem('invalid') && !this.newProblem('unknown');
  }
}

export function constantInteger(body: Body, expr: Expr): bigint | undefined {
  if (usesIn(body).of(expr).written.size > 0) return undefined;
  const result = evaluateNow(expressionSubject(body, expr), STEP_BUDGETS.hover);
  return result.kind === 'value' && !result.assumption && !result.isApproximate && typeof result.value === 'bigint'
    ? result.value
    : undefined;
}

/** A panic that rustc's lints see from one constant operand, whatever the other is. */
export function foreseenPanic(body: Body, node: Node): string | undefined {
  if (node.kind === 'index') {
    const base = peelReferences(body.types.get(node.base) ?? fresh());
    const length = nameOf(base) === 'array' ? lengthOf(argOf(base, 1)) : undefined;
    return length !== undefined && (constantInteger(body, node.index) ?? -1n) >= length
      ? 'index out of bounds'
      : undefined;
  }
  if (node.kind !== 'binary' && node.kind !== 'assign') return undefined;
  const left = body.types.get(node.left);
  const right = /^(<<|>>|\/|%)$/.test(node.operator) ? constantInteger(body, node.right) : undefined;
  if (right === undefined || !left) return undefined;
  if (node.operator.length === 1) return right === 0n ? 'attempt to divide by zero' : undefined;
  return right < 0n || right >= (intType(nameOf(left), body.scope.analysis.platform)?.bits ?? Infinity)
    ? 'attempt to shift with overflow'
    : undefined;
}

const FOLDED = new Set(['binary', 'unary', 'cast', 'paren', 'index', 'assign']);

/** The panic of an expression around a target that rustc finds while compiling. */
export function compileTimePanic({ parents, subject: { body } }: Target): string | undefined {
  for (const parent of parents.toReversed()) {
    if (!body || !isExpr(parent) || !body.types.has(parent) || (!body.isConst && !FOLDED.has(parent.kind))) break;
    const result = evaluateNow(expressionSubject(body, parent), STEP_BUDGETS.hover);
    const message = result.kind === 'panic' ? result.message : foreseenPanic(body, parent);
    if (message) return message;
  }
  return undefined;
}
