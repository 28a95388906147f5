import { type Body, isOpen, lowerType, type Type, typeText, UNIT } from '../../eval';
import { query } from '../../query';
import { type Expr, isExpr, type Node } from '../../syntax/ast';
import { movingBy, replacing } from '../../syntax/edit';
import { wordsIn } from '../../syntax/lexer';
import { sameSpan } from '../../syntax/span';
import { chainTo, findAll } from '../../syntax/walk';
import { itemEdit } from '../edits/helper';
import { type Occurrence, passageAt } from '../selection/passage';
import { isMovedBefore } from './borrows';
import type { Receiver } from './receiver';
import { type Slot, STAND_IN } from './slot';

// What the code around a slot gives and wants. It is inferred with a call that takes anything and gives anything.

export interface Site {
  /** That call. Absent where the code is not understood. */
  readonly occurrence?: Occurrence;
  /** The `?`, `unwrap()` and their like that the user has after the slot, innermost first. */
  readonly suffixes: readonly Node[];
  /** What is wanted after those. */
  readonly expected?: Type;
  /** What a `?` here would return. */
  readonly returns?: Type;
  readonly receiver?: Receiver;
  /** The other locals in scope, the latest first. */
  readonly locals: readonly Receiver[];
}

const UNWRAPPING = /^(unwrap|expect|ok$|ok_or|map_err$|copied$|cloned$)/;
const MOST_LOCALS = 30;

function suffixesOf({ spot: { chain }, hole }: Slot): Node[] {
  const around = chain.filter((node) => node.start < hole.start || node.end > hole.end).reverse();
  const passesOn = (node: Node): boolean =>
    node.start === hole.start &&
    (node.kind === 'try' ||
      (node.kind === 'field' && /^\d/.test(node.name.text)) ||
      (node.kind === 'method' && UNWRAPPING.test(node.name.text)));
  const count = around.findIndex((node) => !passesOn(node));
  return around.slice(0, count);
}

/** A `move` closure or an `async` block that took an outer local would keep it from other code. */
function namesBefore({ spot: { chain }, hole }: Slot): string[] {
  const owner =
    chain.findLast(
      (node) => (node.kind === 'closure' && node.isMove) || (node.kind === 'block' && node.flavor === 'async'),
    ) ?? chain[0];
  const bindings = owner ? findAll(owner, (node) => node.kind === 'binding') : [];
  const names = bindings
    .filter(({ end }) => end <= hole.start)
    .sort((a, b) => b.start - a.start)
    .map(({ name }) => name.text);
  return [...new Set(names)].filter((name) => !/^[_A-Z]/.test(name)).slice(0, MOST_LOCALS);
}

/** An operand has no type of its own to go by, but the other one has. */
function expectedOf({ body, expr, parents }: Occurrence): Type | undefined {
  const user = parents.at(-1);
  const isPair = (user?.kind === 'binary' || user?.kind === 'assign') && !/^(<<|>>)$/.test(user.operator);
  const asserted = user?.kind === 'macro' && /assert_(eq|ne)$/.test(user.call.name) ? user.args?.slice(0, 2) : [];
  const operands = isPair ? [user.left, user.right] : asserted;
  const types = [expr, ...(operands?.includes(expr) ? operands : [])].flatMap((each) => body.types.get(each) ?? []);
  return types.find((type) => !isOpen(type));
}

function returnedAt({ decl, parents }: Occurrence): Type | undefined {
  const isOwn = !parents.some((node) => node.kind === 'closure' || (node.kind === 'block' && node.flavor === 'async'));
  if (!isOwn || decl?.item.kind !== 'fnItem') return undefined;
  return decl.item.returns ? lowerType(decl.item.returns, decl.inner) : UNIT;
}

function isUsable(body: Body, expr: Expr): boolean {
  const meaning = body.meanings.get(expr);
  return (
    meaning?.kind === 'local' &&
    (!meaning.local.source || meaning.local.source.value !== undefined) &&
    !isMovedBefore(body, expr)
  );
}

/** A field that was written short needs its name. */
export function labelFor({ spot: { chain }, hole }: Slot): string {
  const field = chain.findLast((node) => node.kind === 'fieldValue');
  return field?.isShorthand && sameSpan(field, hole) ? `${field.name}: ` : '';
}

export const siteOf = query((slot: Slot): Site => {
  const { change, spot, hole, receiver } = slot;
  const suffixes = suffixesOf(slot);
  const written =
    receiver &&
    spot.chain[0] &&
    chainTo(spot.chain[0], receiver).find((node) => isExpr(node) && sameSpan(node, receiver));
  const own = receiver && { text: change.text.slice(receiver.start, receiver.end), kind: written?.kind };
  const untyped = { suffixes, receiver: own, locals: [] };
  if (slot.kind === 'unread' || slot.kind === 'items') return untyped;
  const named = receiver ? wordsIn(change.text, receiver) : new Set<string>();
  const names = namesBefore(slot).filter((name) => !named.has(name));
  const label = labelFor(slot);
  const call = `${STAND_IN}((${[...names, ...(own ? [own.text] : [])].map((text) => `${text},`).join('')}))`;
  const declaration = itemEdit(spot.scope, spot.offset, `fn ${STAND_IN}<A, B>(_: A) -> B { loop {} }`);
  const analysis = change.with([
    declaration,
    replacing({ start: hole.start, end: (suffixes.at(-1) ?? hole).end }, label + call),
  ]).analysis;
  const start = movingBy([declaration])(hole.start) + label.length;
  const [occurrence] = passageAt(analysis, { start, end: start + call.length }).occurrences;
  const [given] = occurrence?.expr.kind === 'call' ? occurrence.expr.args : [];
  if (!occurrence || given?.kind !== 'tuple') return untyped;
  const { body } = occurrence;
  const typed = given.items.map((expr) => ({ body, expr, shift: start - hole.start - label.length }));
  return {
    occurrence,
    suffixes,
    expected: expectedOf(occurrence),
    returns: returnedAt(occurrence),
    receiver: own && { ...own, typed: typed.at(-1) },
    locals: names.flatMap((text, index) =>
      isUsable(body, given.items[index] as Expr) ? { text, kind: 'path', typed: typed[index] } : [],
    ),
  };
});

/** Whether the slot must give a value. */
export function needsValue(slot: Slot): boolean {
  const { expected, occurrence } = siteOf(slot);
  if (slot.kind !== 'statement') return slot.kind !== 'items';
  const [user, owner] = [occurrence?.parents.at(-1), occurrence?.parents.at(-2)];
  if (user?.kind !== 'block') return false;
  // The value of a block goes somewhere even while its type is open.
  return expected ? typeText(expected) !== '()' : owner !== undefined && owner.kind !== 'statement';
}
