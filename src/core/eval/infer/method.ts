import type { NodeOf } from '../../syntax/ast';
import { associated, traitDeclares, traitNameOf } from '../items/impls';
import { type Row, signatureOf } from '../machine/row';
import { methodRows } from '../methods/table';
import { type Decl, declOf } from '../names/scope';
import type { Doubt } from '../types/problem';
import {
  argOf,
  argsOf,
  castDoubt,
  doubtIn,
  isNumeric,
  isOpen,
  nameOf,
  peelReferences,
  prune,
  reference,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { requireMutable } from './access';
import type { Borrow, Receiver } from './body';
import { checkArguments, inferLoosely, requireConstFunction } from './call';
import { derefStep } from './coerce';
import type { Context } from './context';
import { infer } from './expression';
import { instantiate } from './instantiate';
import { functionType } from './path';

interface Pick extends Receiver {
  readonly callee: Row | Decl;
  readonly self: Type;
  readonly isBehindShared: boolean;
}

/** The `Self` for which a receiver of this type fits a method that takes `self` in this way. */
function selfFor(type: Type, receiver: string | undefined): Type | undefined {
  if (receiver === 'self') return nameOf(type) === 'slice' || nameOf(type) === 'str' ? undefined : type;
  return receiver === (nameOf(type) === '&' ? '&self' : nameOf(type) === '&mut' ? '&mut self' : '')
    ? argOf(type)
    : undefined;
}

function receiverOf(decl: Decl): string | undefined {
  const param = decl.item.kind === 'fnItem' ? decl.item.params[0] : undefined;
  if (param?.pattern.kind !== 'binding' || param.pattern.name.text !== 'self' || param.type?.start !== param.end)
    return undefined;
  return param.type.kind === 'referenceType' ? (param.type.mutable ? '&mut self' : '&self') : 'self';
}

function userMethod(cx: Context, receiver: Type, name: string): Decl | undefined {
  const owner = peelReferences(receiver);
  const [decl, twin] = declOf(owner) ? associated(cx.scope, owner, name) : [];
  if (!decl?.container || twin) return undefined;
  // A trait's method may lose to a std trait's of the same name, or to an impl for `&T`.
  const hasRival = (): boolean =>
    methodRows(name).some((row) => row.owner.trait) || associated(cx.scope, reference(owner), name).length > 0;
  return traitNameOf(decl.container) && hasRival() ? undefined : decl;
}

/** rustc's search: at each auto-deref step, by value, then by `&`, then by `&mut`; inherent methods first. */
function probe(cx: Context, receiver: Type, name: string): Pick | undefined {
  const rows = methodRows(name);
  const own = userMethod(cx, receiver, name);
  let mutableDerefs = 0;
  let isBehindShared = false;
  for (let type: Type | undefined = receiver; type && !isOpen(type); type = derefStep(type)) {
    for (const borrow of ['none', 'shared', 'mutable'] satisfies Borrow[]) {
      const adjusted = borrow === 'none' ? type : reference(type, borrow === 'mutable');
      const common = { mutableDerefs, isBehindShared, borrow, type, isDereferenced: type !== receiver };
      const ownSelf = own && selfFor(adjusted, receiverOf(own));
      if (own && ownSelf && declOf(ownSelf)) return { ...common, callee: own, self: ownSelf };
      for (const row of rows) {
        const self = selfFor(adjusted, signatureOf(row).receiver);
        if (self && row.owner.accepts(self)) return { ...common, callee: row, self };
      }
    }
    if (nameOf(type) === '&mut') mutableDerefs++;
    if (nameOf(type) === '&') isBehindShared = true;
  }
  return undefined;
}

function explainMissing(cx: Context, expr: NodeOf<'method'>, receiver: Type): Doubt {
  const name = expr.name.text;
  const target = peelReferences(receiver);
  const doubt = unseen(target) ?? (prune(target).kind === 'var' ? doubtIn(target) : undefined);
  if (doubt) return doubt;
  const isNumberMethod = isNumeric(target) && methodRows(name).some((row) => row.owner.isNumeric);
  if (isNumberMethod && cx.seesAllTraits) {
    const message = nameOf(target)
      ? `no method \`${name}\` on \`${typeText(target)}\``
      : `cannot call \`${name}\` on the ambiguous type \`${typeText(target)}\`; add a suffix`;
    cx.invalid(expr, message);
  }
  return { reason: `the method \`${name}\` of \`${typeText(target)}\` is not supported` };
}

export function inferMethod(cx: Context, expr: NodeOf<'method'>): Type {
  const name = expr.name.text;
  const receiver = prune(cx.known(infer(cx, expr.receiver)));
  const pick = isOpen(peelReferences(receiver)) ? undefined : probe(cx, receiver, name);
  const giveUp = (doubt: Doubt): Type => {
    castDoubt(receiver, doubt);
    return inferLoosely(cx, expr, doubt, expr.args);
  };
  if (!pick) return giveUp(explainMissing(cx, expr, receiver));
  const { callee, self } = pick;
  const isRow = 'owner' in callee;
  if (isRow && (callee.owner.trait || pick.isDereferenced || pick.borrow !== 'none') && traitDeclares(cx.scope, name)) {
    return giveUp({ reason: `a trait of this file also has a method \`${name}\`` });
  }
  // On a user's type, an inherent method in another file would come before a std trait's.
  if (isRow && declOf(peelReferences(self)) && name !== 'clone')
    return giveUp({ reason: `the method \`${name}\` is not defined in this file` });
  const type = isRow ? instantiate(cx, expr, callee, self, expr.generics) : functionType(cx, expr, callee);
  const doubt = unseen(type);
  if (doubt) return giveUp(doubt);
  if (!isRow) unify(peelReferences(argOf(type)), self);
  cx.body.receivers.set(expr, pick);
  if (pick.borrow === 'mutable' && pick.isBehindShared)
    cx.invalid(expr, 'cannot change this value: it is behind a `&` reference');
  else if (pick.borrow === 'mutable' && pick.mutableDerefs === 0) requireMutable(cx, expr.receiver, expr);
  checkArguments(cx, expr, argsOf(type).slice(1, -1), expr.args);
  requireConstFunction(cx, expr, expr);
  return argOf(type, -1);
}
