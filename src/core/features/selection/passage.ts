import {
  type Analysis,
  type Body,
  type Crossing,
  type Decl,
  type Landing,
  landingsOf,
  locate,
  parentsIn,
  stdMacroOf,
} from '../../eval';
import { query } from '../../query';
import { type Expr, isExpr, macroCallOf, type Node } from '../../syntax/ast';
import { firstEndingAfter, sameSpan, type Span } from '../../syntax/span';
import type { Target } from './target';

/** An expression where rustc meets it: where it is written, or in what a macro makes of it. */
export interface Occurrence {
  readonly body: Body;
  readonly expr: Expr;
  /** Outermost first. */
  readonly parents: readonly Node[];
  readonly decl?: Decl;
}

/** The way of some written tokens through the macros around them. */
export interface Passage {
  readonly crossings: readonly Crossing[];
  readonly occurrences: readonly Occurrence[];
  /** Where they end up as something other than an expression of understood code. */
  readonly strays: readonly Landing[];
  /** They are a whole expression wherever they go. */
  readonly isUnderstood: boolean;
}

/** Whether a macro takes its arguments for what they mean. */
function keepsMeaning(body: Body, node: Node): boolean {
  if (body.expansions.has(node) || body.patterns.has(node)) return true;
  const name = stdMacroOf(body.scopeAt(node), node);
  const message = body.messages.get(node);
  return (
    name !== undefined &&
    (node.kind !== 'macro' || name === 'dbg' || (message !== undefined && message.literal === undefined))
  );
}

function occurrenceAt({ location: { chain, body, decl }, span }: Landing): Occurrence | undefined {
  const expr = chain.findLast(
    (node): node is Expr => isExpr(node) && sameSpan(node, span) && body?.types.has(node) === true,
  );
  if (!body || body.failure || !expr || expr.kind === 'opaque') return undefined;
  const parents = chain.slice(0, chain.indexOf(expr));
  // A chain begins anew in each expansion.
  for (let outer = span.expansion && parentsIn(body).get(chain[0] as Node); outer; outer = parentsIn(body).get(outer))
    parents.unshift(outer);
  return parents.every((node) => !macroCallOf(node) || keepsMeaning(body, node))
    ? { body, expr, parents, decl }
    : undefined;
}

export function passageAt(analysis: Analysis, written: Span): Passage {
  const span = { start: written.start, end: written.end };
  const crossings: Crossing[] = [];
  const location = locate(analysis, span);
  const landings = landingsOf(location, span, crossings) ?? [{ location, span }];
  const found = landings.map(occurrenceAt);
  const strays = landings.filter((_, index) => !found[index]);
  return {
    crossings,
    occurrences: found.filter((each) => each !== undefined),
    strays,
    isUnderstood: landings.length > 0 && strays.length === 0 && crossings.every(({ isWhole }) => isWhole),
  };
}

export const passageOf = query((target: Target): Passage => passageAt(target.analysis, target));

/** Text that no compiler reads: prose, or a number that stands among no item in a scratch file. */
export function isLoose({ placement, decl, analysis: { file }, start }: Target): boolean {
  if (placement !== 'unread' || decl) return placement === 'prose';
  const entry = file.entries[firstEndingAfter(file.entries, start)];
  return entry?.kind === 'statement' && start >= entry.head;
}

export function isConstContext({ body, decl, parents }: Occurrence): boolean {
  const isConstFunction = decl?.item.kind === 'fnItem' && decl.item.isConst;
  return (
    body.isConst || isConstFunction || parents.some((parent) => parent.kind === 'block' && parent.flavor === 'const')
  );
}
