import {
  type Body,
  descendantsOf,
  doubtIn,
  fresh,
  hasVariables,
  isFallback,
  locate,
  nameOf,
  stdPathOf,
  toolchainAt,
  trustedBounds,
  type Type,
  typeText,
  unseen,
} from '../../eval';
import { memoized } from '../../memo';
import type { Truth } from '../../project/cfg';
import { supports } from '../../project/toolchain';
import type { Expr, Node } from '../../syntax/ast';
import { contains, inDocument, type Span } from '../../syntax/span';
import { constantInteger, foreseenPanic, needsOldSize } from '../edits/lints';
import { type Occurrence, passageAt } from '../edits/passage';
import { isConstContext } from '../edits/safe-values';
import { isFallible } from './adapt';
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

interface Complaint {
  readonly node: Node;
  readonly message: string;
  /** Asked only of new ones, since it takes work. */
  readonly holds?: () => Truth;
  readonly length?: bigint;
}

/** The version from which each method that an idiom calls may be in a constant. */
const CONST_SINCE: Readonly<Record<string, number>> = {
  as_chunks: 88,
  as_rchunks: 88,
  split_first_chunk: 77,
  split_last_chunk: 77,
  'Option::unwrap': 83,
  'Option::copied': 83,
};

function runTimeIn(body: Body): Complaint[] {
  const toolchain = toolchainAt(body.scope);
  const runTime = (node: Node): string | false => {
    if (node.kind === 'for' || node.kind === 'try') return `\`${node.kind === 'for' ? 'for' : '?'}\``;
    if (node.kind === 'index') return node.index.kind === 'range' && 'slicing';
    const meaning = body.meanings.get(node.kind === 'call' ? node.callee : node);
    if (node.kind === 'macro') return /print|format|write/.test(body.messages.get(node)?.macro ?? '') && 'printing';
    if ((node.kind !== 'call' && node.kind !== 'method') || meaning?.kind === 'constructor') return false;
    const item = meaning?.kind === 'function' && !stdPathOf(meaning.decl) ? meaning.decl.item : undefined;
    const name =
      node.kind === 'method' ? node.name.text : body.scopeAt(node).file.slice(node.callee).replace(/::<.*/, '');
    const owner = node.kind === 'method' ? nameOf(body.types.get(node.receiver) ?? fresh()) : '';
    const since = owner === 'Vec' ? undefined : (CONST_SINCE[name] ?? CONST_SINCE[`${owner}::${name}`]);
    return (
      !(item?.kind === 'fnItem' ? item.isConst : since !== undefined && supports(toolchain, since)) && `\`${name}\``
    );
  };
  return [...body.types.keys()].flatMap((node) => {
    const what = runTime(node);
    return what ? { node, message: `${what} cannot be used in a constant or \`const fn\`` } : [];
  });
}

function complaintsOf(body: Body, isConst: boolean): Complaint[] {
  const problems = [...body.problems].flatMap(([node, { kind, code, message }]) =>
    (kind === 'invalid' ? code !== 'ambiguous' : code === 'mismatch')
      ? { node, message: message.replace('no coercion is known for these ', '') }
      : [],
  );
  const formats = [...body.messages].flatMap(([node, { isMalformed }]) =>
    isMalformed ? { node, message: 'the format string has no place for it' } : [],
  );
  const loops = [...body.types.keys()].flatMap((node) => {
    const source = node.kind === 'for' ? (body.types.get(node.source) ?? fresh()) : fresh();
    return isFallible(source) ? { node, message: `the loop would be over one \`${typeText(source)}\`` } : [];
  });
  const uses = [...body.types.keys()].flatMap((node): Complaint[] => {
    const index = node.kind === 'index' && foreseenPanic(body, node) ? constantInteger(body, node.index) : undefined;
    if (index !== undefined) return [{ node, message: `the index ${index} is out of bounds`, length: index + 1n }];
    const isTransmute = node.kind === 'path' && needsOldSize(body, node);
    return isTransmute
      ? [{ node, message: `\`transmute\` would be \`${typeText(body.types.get(node) ?? fresh())}\`` }]
      : [];
  });
  return [...(isConst ? runTimeIn(body) : []), ...problems, ...formats, ...loops, ...uses, ...trustedBounds(body)];
}

function isConstAt(occurrence: Occurrence): boolean {
  return isConstContext(occurrence) && !occurrence.parents.some(({ kind }) => kind === 'closure');
}

/** What was wrong with the code already. A value that only a cursor adds, as in `f(|)`, may itself be one too many. */
const knownAt = memoized((slot: Slot): ReadonlySet<string> => {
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

/** A local that the user did not choose must keep its type, or other code could compute something else. */
function retypingFault({ body: before, expr }: Occurrence, after: Body): string | undefined {
  const later = [...after.bindings.values()];
  const [retyped] = [...before.bindings.values()].filter(({ local: { binding, type } }, index) => {
    const other = later[index]?.local;
    const isEarlier = inDocument(binding).end < inDocument(expr).start;
    return (
      isEarlier &&
      other?.binding.name.text === binding.name.text &&
      !hasVariables(type) &&
      typeText(other.type) !== typeText(type)
    );
  });
  return retyped && `it would change the type of \`${retyped.local.binding.name.text}\``;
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
  const fault = mistyped ?? (slot.receiver ? undefined : retypingFault(before, body)) ?? borrowFault(body, nodes);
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
