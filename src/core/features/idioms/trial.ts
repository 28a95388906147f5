import { type Body, descendantsOf, doubtIn, fresh, isFallback, locate, type Type, typeText, unseen } from '../../eval';
import { query } from '../../query';
import type { Expr, Node } from '../../syntax/ast';
import { contains, type Span } from '../../syntax/span';
import { type Complaint, complaintsOf, isConstAt, retypingFault } from '../edits/complaints';
import { type Occurrence, passageAt } from '../selection/passage';
import { borrowFault } from './borrows';
import type { Change } from './change';
import { siteOf } from './site';
import type { Slot } from './slot';

// The gate for idioms: infers the edited copy, and looks for what rustc would say of it and did not say before.

/** An idiom, written into a copy of the document. */
export interface Draft {
  readonly change: Change;
  /** The same without a closure that the idiom makes needless, which changes no type. */
  readonly tidied?: Change;
  /** All that it has in the slot, in the new text. */
  readonly span: Span;
  /** The idiom's own expression. A loop has none. */
  readonly value?: Span;
}

export interface Verdict {
  readonly fault?: string;
  /** The type of the idiom's own expression. */
  readonly type?: Type;
  /** Code that is not understood may yet disagree with it. */
  readonly isUnchecked?: boolean;
  /** The types fit, whatever else is wrong. */
  readonly isTyped?: boolean;
  /** The length that an index past the end of an array asks for. */
  readonly length?: bigint;
}

/** What was wrong with the code already. A value that only a cursor adds, as in `f(|)`, may itself be one too many. */
const knownAt = query((slot: Slot): ReadonlySet<string> => {
  const occurrence = siteOf(slot).occurrence as Occurrence;
  const { body, parents } = occurrence;
  const user = slot.receiver ? undefined : parents.at(-1);
  const isAdded = ({ node }: Complaint): boolean =>
    (node === user && body.problems.get(node)?.code !== 'mismatch') || isFallback(body.types.get(node) ?? fresh());
  return new Set(complaintsOf(body, isConstAt(occurrence)).flatMap((each) => (isAdded(each) ? [] : each.message)));
});

/** A block has the type that is expected of it, whatever it ends with. */
function ownType(body: Body, written: Expr): Type | undefined {
  const expr = body.bare(written);
  return expr.kind === 'block' && expr.tail ? ownType(body, expr.tail) : body.types.get(expr);
}

function valueFault(slot: Slot, body: Body, nodes: readonly Node[], type: Type | undefined): string | undefined {
  if (type && typeText(type) === '()' && !siteOf(slot).expected && slot.kind === 'value') return 'it gives no value';
  const isAmbiguous = nodes.some((node) => body.problems.get(node)?.code === 'ambiguous');
  return isAmbiguous && !doubtIn(...nodes.flatMap((node) => body.types.get(node) ?? []))
    ? 'nothing decides its type'
    : undefined;
}

/** Whether the value goes to code that cannot be seen. A doubt that only the stand-in's open type caused does not count. */
function goesUnseen({ body: before, expr }: Occurrence, after: Body): boolean {
  const reason = unseen(before.types.get(expr) ?? fresh())?.reason;
  const isIn = ({ problems }: Body): boolean => [...problems.values()].some(({ message }) => message === reason);
  return reason !== undefined && (isIn(after) || !isIn(before));
}

export function verdictOn(slot: Slot, { change: { analysis }, span, value }: Draft): Verdict {
  const before = siteOf(slot).occurrence;
  if (!before) return { isUnchecked: true };
  const [occurrence] = value ? passageAt(analysis, value).occurrences : [];
  const body = value ? occurrence?.body : locate(analysis, { start: span.start, end: span.start + 1 }).body;
  if (!body || body.failure) return { fault: body?.failure?.message ?? 'it is not a whole expression there' };
  const isNew = (node: Node): boolean =>
    contains(span, node) || (occurrence !== undefined && contains(occurrence.expr, node));
  const nodes = descendantsOf(body, body.root).filter(isNew);
  const type = occurrence && ownType(body, occurrence.expr);
  const known = knownAt(slot);
  const complaints = complaintsOf(body, isConstAt(before))
    .filter(({ message }) => !known.has(message))
    .map((each) => ({ ...each, truth: each.holds?.() ?? false }));
  const lengths = complaints.flatMap(({ length }) => length ?? []).sort((a, b) => Number(b - a));
  const mistyped = complaints.find(({ truth }) => !truth)?.message ?? valueFault(slot, body, nodes, type);
  const fault =
    mistyped ?? (slot.receiver ? undefined : retypingFault(before.body, body, before.expr)) ?? borrowFault(body, nodes);
  const isUnread = doubtIn(type ?? fresh()) !== undefined && before.parents.at(-1)?.kind !== 'statement';
  const isTrusted = complaints.some(({ node, truth }) => truth === 'maybe' && !isNew(node) && node.kind !== 'try');
  return {
    fault,
    type,
    isTyped: !mistyped,
    length: lengths[0],
    isUnchecked: isUnread || isTrusted || goesUnseen(before, body),
  };
}
