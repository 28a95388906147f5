import {
  type Body,
  descendantsOf,
  doubtIn,
  fresh,
  locate,
  nameOf,
  stdPathOf,
  toolchainAt,
  trustedBounds,
  type Type,
  typeText,
} from '../../eval';
import { memoized } from '../../memo';
import { supports } from '../../project/toolchain';
import type { Expr, Node } from '../../syntax/ast';
import { contains, type Span } from '../../syntax/span';
import { type Occurrence, passageAt } from '../edits/passage';
import { isConstContext } from '../edits/safe-values';
import { borrowFault } from './borrows';
import type { Change } from './change';
import { siteOf } from './site';
import type { Slot } from './slot';

// The gate for idioms: infers the edited copy, and looks for what rustc would say of it and did not say before.

/** An idiom, written into a copy of the document. */
export interface Draft {
  readonly change: Change;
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
}

interface Complaint {
  readonly node: Node;
  readonly message: string;
  /** Asked only of new ones, since it takes work. */
  readonly isFalse?: () => boolean;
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
    return /^(Option|Result)$/.test(nameOf(source))
      ? { node, message: `the loop would be over one \`${typeText(source)}\`` }
      : [];
  });
  const bounds = trustedBounds(body).map(({ node, message, holds }) => ({ node, message, isFalse: () => !holds() }));
  return [...(isConst ? runTimeIn(body) : []), ...problems, ...formats, ...loops, ...bounds];
}

function isConstAt(occurrence: Occurrence): boolean {
  return isConstContext(occurrence) && !occurrence.parents.some(({ kind }) => kind === 'closure');
}

/** What was wrong with the code already. A value that only a cursor adds, as in `f(|)`, may itself be one too many. */
const knownAt = memoized((slot: Slot): ReadonlySet<string> => {
  const occurrence = siteOf(slot).occurrence as Occurrence;
  const { body, parents } = occurrence;
  const user = slot.receiver ? undefined : parents.at(-1);
  const isAdded = ({ node }: Complaint): boolean => node === user && body.problems.get(node)?.code !== 'mismatch';
  return new Set(complaintsOf(body, isConstAt(occurrence)).flatMap((each) => (isAdded(each) ? [] : each.message)));
});

/** A block has the type that is expected of it, whatever it ends with. */
function ownType(body: Body, written: Expr): Type | undefined {
  const expr = body.bare(written);
  return expr.kind === 'block' && expr.tail ? ownType(body, expr.tail) : body.types.get(expr);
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
  const isUnit = type !== undefined && typeText(type) === '()';
  const isOpen = (node: Node): boolean => body.problems.get(node)?.code === 'ambiguous';
  const fault =
    complaintsOf(body, isConstAt(before)).find(({ message, isFalse }) => !known.has(message) && (isFalse?.() ?? true))
      ?.message ??
    (nodes.some(isOpen) && !doubtIn(...nodes.flatMap((node) => body.types.get(node) ?? []))
      ? 'nothing decides its type'
      : undefined) ??
    (isUnit && !siteOf(slot).expected && slot.kind === 'value' ? 'it gives no value' : undefined) ??
    borrowFault(body, nodes);
  const user = before.parents.at(-1);
  const isUnread = doubtIn(type ?? fresh()) !== undefined && user?.kind !== 'statement';
  return { fault, type, isUnchecked: isUnread };
}
