import { type Body, childrenOf, typeText, UNIT } from '../../eval';
import { append } from '../../collections';
import { query } from '../../query';
import type { Node } from '../../syntax/ast';
import { type Edit, movingBy } from '../../syntax/edit';
import { contains, firstEndingAfter, type Span } from '../../syntax/span';
import { findAll, visit } from '../../syntax/walk';

/** The expressions that edits replace, and those that take their places. */
export interface Holes {
  readonly before: ReadonlySet<Node>;
  readonly after: ReadonlySet<Node>;
}

function bare(node: Node, holes: ReadonlySet<Node>): Node {
  return node.kind === 'paren' && !holes.has(node) ? bare(node.inner, holes) : node;
}

/** Of edits in document order, those that begin within a span. */
function editsIn(edits: readonly Edit[], { start, end }: Span): readonly Edit[] {
  return edits
    .slice(firstEndingAfter(edits, start - 1), firstEndingAfter(edits, end))
    .filter((edit) => edit.start >= start);
}

/** What tells one meaning of a name from another, across two versions of a text. */
function meaningText(body: Body, node: Node): string {
  const meaning = body.meanings.get(node);
  if (meaning?.kind === 'builtin') return meaning.row.name;
  return meaning && 'decl' in meaning ? `${meaning.kind} ${meaning.decl.entry.name}` : (meaning?.kind ?? '');
}

/** One body as it is, and as it would be after some edits. Macros are seen through. */
export class Comparison {
  /** The node that each untouched node becomes. */
  private readonly counterparts = new Map<Node, Node>();
  /** Nothing around the holes has been regrouped. */
  keepsShape = true;
  /** The untouched nodes whose type or meaning is no longer the same. */
  readonly retyped: Node[] = [];

  /** `edits` are those that led to `after`, in document order. */
  constructor(
    readonly before: Body,
    readonly after: Body,
    holes: Holes,
    private readonly edits: readonly Edit[],
  ) {
    this.pair(holes);
    const spelled = query(typeText);
    const text = (body: Body, node: Node): string => {
      const type = body.types.get(node);
      return `${type ? spelled(type) : ''} ${meaningText(body, node)}`;
    };
    for (const [node, counterpart] of this.counterparts) {
      if (text(this.before, node) !== text(this.after, counterpart)) this.retyped.push(node);
    }
  }

  private pair(holes: Holes): void {
    const { before, after } = this;
    const pairs: [Node, Node][] = [[before.root, after.root]];
    for (const pair of pairs) {
      const [old, next] = [bare(pair[0], holes.before), bare(pair[1], holes.after)];
      if (holes.before.has(old) && holes.after.has(next)) {
        pairs.push(...this.pairWithin(old, next));
        continue;
      }
      const [left, right] = [childrenOf(before, old), childrenOf(after, next)];
      this.keepsShape &&= old.kind === next.kind && left.length === right.length;
      if (!this.keepsShape) break;
      this.counterparts.set(pair[0], pair[1]).set(old, next);
      left.forEach((child, index) => pairs.push([child, right[index] as Node]));
    }
  }

  /** A rewrite may leave parts of its expression where they are. Gives those with no edit in them. */
  private pairWithin(old: Node, next: Node): [Node, Node][] {
    const own = old.expansion ? [] : editsIn(this.edits, old);
    if (own.every((edit) => contains(edit, old))) return [];
    const moved = movingBy(this.edits);
    const later = new Map(findAll(next, () => true).map((node) => [`${node.kind} ${node.start} ${node.end}`, node]));
    const untouched: [Node, Node][] = [];
    visit(old, (node) => {
      if (own.some((edit) => contains(edit, node))) return false;
      const counterpart = later.get(`${node.kind} ${moved(node.start)} ${moved(node.end)}`);
      const hasEdits = own.some((edit) => edit.start < node.end && node.start < edit.end) || node === old;
      if (counterpart && !hasEdits) untouched.push([node, counterpart]);
      else if (counterpart && node !== old) this.counterparts.set(node, counterpart);
      // What a macro makes of changed tokens is compared only where those are a hole of their own.
      this.keepsShape &&= !hasEdits || !this.before.expansions.has(node);
      return hasEdits || !counterpart;
    });
    return untouched;
  }

  counterpart(node: Node): Node | undefined {
    return this.counterparts.get(node);
  }

  /** A problem of this kind that the edits bring in. `granted` names the traits that a rewrite knows to hold. */
  newProblem(kind: 'invalid' | 'unknown', granted: readonly string[] = []): string | undefined {
    const messages = (body: Body): string[] => [
      ...[...body.problems.values()].filter((problem) => problem.kind === kind).map((problem) => problem.message),
      // An assumed goal is taken on trust, which code that is written for the user must not be.
      ...(kind === 'unknown' ? [...body.assumedGoals.values()].flat() : [])
        .filter(({ name }) => !granted.includes(name))
        .map(({ name, types }) => `\`${name}\` on \`${typeText(types[0] ?? UNIT)}\` is not certain`),
    ];
    // An array of another length has the same trouble as before.
    const shapeOf = (message: string): string => message.replace(/\b\d+/g, '');
    const known = new Map<string, string[]>();
    for (const message of messages(this.before)) append(known, shapeOf(message), message);
    return messages(this.after).find((message) => known.get(shapeOf(message))?.pop() === undefined);
  }

  /** How the edits affect what they leave alone, if they do. */
  get disturbance(): string | undefined {
    const [retyped] = this.retyped;
    if (!retyped) return this.newProblem('unknown');
    return `it would change the type of \`${this.before.scopeAt(retyped).file.slice(retyped).slice(0, 40)}\``;
  }
}
