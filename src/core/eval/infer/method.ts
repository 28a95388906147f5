import { both, type Truth } from '../../project/cfg';
import { query } from '../../query';
import type { Name, NodeOf, SelfParam } from '../../syntax/ast';
import { lowerType } from '../items/lower-type';
import { obstacleTo } from '../items/members';
import { methodRows } from '../methods/table';
import { authorOf } from '../names/macro-scope';
import { declOf } from '../names/scope';
import { seesAllTraits } from '../names/traits';
import type { Doubt } from '../types/problem';
import {
  argOf,
  argsOf,
  castDoubt,
  doubtIn,
  isA,
  isDeclared,
  isNumeric,
  isOpen,
  isReference,
  nameOf,
  peelReferences,
  prune,
  reference,
  type Type,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { requireMutable } from './access';
import type { Borrow, Receiver } from './body';
import { checkArguments, expectResult, inferLoosely, requireConstFunction } from './call';
import { derefSteps } from './coerce';
import type { Context } from './context';
import { infer } from './expression';
import { instantiate } from './instantiate';
import { useItem } from './items';
import { type Choice, chooseAmong, inherentChoices, traitChoices } from './lookup';

interface Pick extends Receiver, Choice {
  readonly isBehindShared: boolean;
  /** The types that are dereferenced on the way. */
  readonly passed: readonly Type[];
}

const BY_REFERENCE: Readonly<Record<string, SelfParam>> = { '&': '&self', '&mut': '&mut self' };

/** Whether a method such as `fn poll(self: Pin<&mut Self>)` takes this very type. */
function takesExactly({ decl, self }: Choice, type: Type): Truth {
  const written = decl?.item.kind === 'fnItem' ? decl.item.params[0]?.type : undefined;
  if (!decl || !written) return 'maybe';
  const wanted = lowerType(written, decl.inner);
  const fits = (own: Type, given: Type): Truth => {
    if (!isReference(own) && !isA(own, 'receiver')) return unseen(own) ? 'maybe' : prune(given) === prune(self);
    return nameOf(own) === nameOf(given) && declOf(own) === declOf(given) && fits(argOf(own), argOf(given));
  };
  return fits(wanted, type);
}

/** A type and what it holds, any of which may be the `Self` of a method that takes it. */
function heldTypes(type: Type): Type[] {
  const isHolder = isReference(type) || isA(type, 'receiver');
  return isOpen(type) ? [] : [type, ...(isHolder ? heldTypes(argOf(type)) : [])];
}

/** The methods whose `self` parameter has exactly this type. */
function methodsTaking(type: Type, choices: (self: Type) => Choice[], skips?: string): Choice[] {
  const ways: [SelfParam | undefined, Type][] = [
    [isA(type, 'unsized') ? undefined : 'self', type],
    [BY_REFERENCE[nameOf(type)], argOf(type)],
  ];
  const plain = ways.flatMap(([way, self]) =>
    (way && !isOpen(self) ? choices(self) : []).flatMap((choice): Choice[] => {
      if (choice.receiver === 'unknown') return [{ ...choice, truth: both(choice.truth, 'maybe'), decl: undefined }];
      return choice.receiver === way && !(skips && way === 'self' && (choice.row?.owner.trait ?? choice.std) === skips)
        ? [choice]
        : [];
    }),
  );
  const typed = heldTypes(type)
    .flatMap(choices)
    .filter(({ receiver }) => receiver === 'typed')
    .map((choice): Choice => {
      const fits = takesExactly(choice, type);
      return { ...choice, truth: both(choice.truth, fits), decl: fits === true ? choice.decl : undefined };
    });
  return [...plain, ...typed];
}

/** rustc's order: at each auto-deref step, by value, then by `&`, then by `&mut`; each time, inherent methods first. */
function* probe({ scope }: Context, receiver: Type, { text: name, start }: Name, readsStd: boolean): Generator<Pick[]> {
  const { analysis } = authorOf(scope, scope.file.expansion?.markAt(start))?.scope ?? scope;
  const tiers = [inherentChoices, traitChoices].map((choices) =>
    query((self: Type) => choices(scope, self, name, readsStd)),
  );
  let mutableDerefs = 0;
  let isBehindShared = false;
  let passed: readonly Type[] = [];
  for (const type of derefSteps(receiver, scope)) {
    if (isOpen(type)) {
      // What it leads to is not known, and may have any method.
      if (type !== receiver)
        yield [
          {
            truth: 'maybe',
            self: type,
            type,
            mutableDerefs,
            isBehindShared,
            passed,
            borrow: 'none',
            isDereferenced: true,
          },
        ];
      return;
    }
    for (const borrow of ['none', 'shared', 'mutable'] satisfies Borrow[]) {
      const common = { mutableDerefs, isBehindShared, passed, borrow, type, isDereferenced: type !== receiver };
      // Before 2021, `array.into_iter()` borrows the array.
      const isByValue = name === 'into_iter' && borrow === 'none' && nameOf(type) === 'array';
      const skips = isByValue && analysis.edition < 2021 ? 'iter::IntoIterator' : undefined;
      const adjusted = borrow === 'none' ? type : reference(type, borrow === 'mutable');
      for (const tier of tiers) yield methodsTaking(adjusted, tier, skips).map((choice) => ({ ...choice, ...common }));
    }
    passed = [...passed, type];
    if (nameOf(type) === '&mut') mutableDerefs++;
    if (nameOf(type) === '&') isBehindShared = true;
  }
}

function explainMissing(cx: Context, expr: NodeOf<'method'>, receiver: Type): Doubt {
  const name = expr.name.text;
  const target = peelReferences(receiver);
  const doubt = unseen(target) ?? (prune(target).kind === 'var' ? doubtIn(target) : undefined);
  if (doubt) return doubt;
  const isNumberMethod = isNumeric(target) && methodRows(name).some((row) => row.owner.isNumeric);
  if (isNumberMethod && seesAllTraits(cx.scope)) {
    const message = nameOf(target)
      ? `no method \`${name}\` on \`${typeText(target)}\``
      : `cannot call \`${name}\` on the ambiguous type \`${typeText(target)}\`; add a suffix`;
    cx.invalid(expr, message);
  }
  return { code: 'mismatch', reason: `the method \`${name}\` of \`${typeText(target)}\` is not supported` };
}

export function inferMethod(cx: Context, expr: NodeOf<'method'>, expected: Type | undefined): Type {
  const name = expr.name.text;
  const receiver = prune(cx.known(infer(cx, expr.receiver)));
  const pick = isOpen(peelReferences(receiver))
    ? undefined
    : chooseAmong((readsStd) => probe(cx, receiver, expr.name, readsStd));
  const giveUp = (doubt: Doubt): Type => {
    castDoubt(receiver, doubt);
    return inferLoosely(cx, expr, doubt, expr.args);
  };
  const obstacle = pick || isOpen(peelReferences(receiver)) ? undefined : obstacleTo(cx.scope, receiver, name);
  if (obstacle) return giveUp(obstacle);
  if (pick === undefined) return giveUp(explainMissing(cx, expr, receiver));
  if (!pick) return giveUp({ reason: `more than one method \`${name}\` may be meant` });
  const { row, decl, self } = pick;

  const type = row
    ? instantiate(cx, expr, row, self, expr.generics)
    : decl && useItem(cx, decl, { node: expr, segment: expr, self });
  if (!type) return giveUp({ reason: `the method \`${name}\` of \`${typeText(self)}\` is not evaluated` });
  const doubt = unseen(type);
  if (doubt) return giveUp(doubt);
  const params = argsOf(type).slice(1, -1);
  expectResult(argOf(type, -1), params, expected);
  const isOverloaded = pick.passed.some(isDeclared);
  if (isOverloaded) cx.body.derefs.set(expr, pick.passed);
  if (pick.receiver === 'typed') cx.unevaluated(expr, `\`${name}\` gives its \`self\` a type`);
  cx.body.receivers.set(expr, pick);
  if (pick.borrow === 'mutable' && pick.isBehindShared && !isOverloaded)
    cx.invalid(expr, 'cannot change this value: it is behind a `&` reference');
  else if (pick.borrow === 'mutable' && pick.mutableDerefs === 0 && !isOverloaded)
    requireMutable(cx, expr.receiver, expr);
  checkArguments(cx, expr, params, expr.args);
  requireConstFunction(cx, expr, expr);
  return argOf(type, -1);
}
