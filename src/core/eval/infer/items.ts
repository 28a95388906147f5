import type { Node, NodeOf, Segment } from '../../syntax/ast';
import { futureType, implArguments, parametersOf } from '../items/abstract-types';
import { lowerTrait, ownTrait, requirementsOf, type TraitRef } from '../items/bounds';
import { lowerArguments, type Lowering, lowerResolved, lowerType, type Substitution } from '../items/lower-type';
import { rewriting } from '../names/attributes';
import { isNative } from '../names/native-macros';
import type { Decl } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { castDoubt, con, doubtIn, fresh, prune, type Type, unseen } from '../types/type';
import { bodyOf, paramTypesOf, returnTypeOf } from './bodies';
import type { Context } from './context';

/** What a path or a method call says of the parameters of the item that it names. */
export interface Use {
  readonly node: Node;
  /** The arguments of the item's own parameters, as written. */
  readonly segment: Pick<Segment, 'generics'>;
  /** Of a member: the type that it is taken from. */
  readonly self?: Type;
  /** The arguments of a member's trait, where the path gives them. */
  readonly traitArgs?: readonly Type[];
}

/** Gives each parameter of an item a type, and requires its bounds. */
function instantiateItem(
  cx: Context,
  decl: Decl,
  { node, segment, self = fresh(), traitArgs }: Use,
): Lowering & { generics: Substitution } {
  const generics = new Map(parametersOf(decl).map((name): [string, Type] => [name, fresh()]));
  const lowering = { ...cx.lowering(node), generics };
  const { container } = decl;
  const give = ({ generics: params }: Decl, args: readonly Type[] = []): void =>
    params.forEach(({ name }, index) => args[index] && generics.set(name, args[index]));
  cx.hasSolved ||= generics.size > 0;
  give(decl, lowerArguments(segment, cx.scope, decl));
  if (container?.entry.kind === 'trait') {
    generics.set('Self', self);
    give(container, traitArgs);
    cx.pursue(node, ownTrait(container, self, lowering) as TraitRef);
  } else if (container) {
    cx.equate(node, lowerResolved({ kind: 'self', decl: container }, undefined, decl.inner, lowering), self);
  }
  const implicit = [...implArguments(decl)].flatMap(([name, { traits }]) =>
    traits.map((trait) => lowerTrait(trait, generics.get(name) as Type, decl.inner, lowering)),
  );
  const owners = container?.entry.kind === 'impl' ? [container, decl] : [decl];
  for (const bound of [...owners.flatMap((owner) => requirementsOf(owner, lowering)), ...implicit])
    cx.pursue(node, bound);
  return lowering;
}

/** The declared type. Where that is unseen, the constant's own value shows at least that it is a number. */
function typeOfConstant(decl: Decl, declared: Type): Type {
  const doubt = unseen(declared);
  if (!doubt) return declared;
  const body = bodyOf(decl);
  const own = prune((body && !body.failure && body.types.get(body.root)) || declared);
  if (own.kind === 'var') return { ...fresh(own.sort, doubt), guess: own.guess };
  return own.args.length === 0 ? own : declared;
}

function whyNoValue(cx: Context, decl: Decl, hasBody: boolean): string | undefined {
  const isElsewhere = !hasBody && decl.container?.entry.kind !== 'trait' && !stdPathOf(decl) && !isNative(decl);
  return isElsewhere ? `\`${decl.entry.name}\` gets its value elsewhere` : rewriting(decl, cx.scope)?.reason;
}

function functionType(cx: Context, decl: Decl, item: NodeOf<'fnItem'>, use: Use): Type {
  const { name } = decl.entry;
  const { node } = use;
  if (item.unread || item.params.some((param) => param.pattern.kind === 'opaque' && param.type?.kind === 'opaque'))
    return cx.unknown(node, { reason: `the signature of \`${name}\` cannot be read` });
  const lowering = instantiateItem(cx, decl, use);
  const trouble = item.isAsync ? `\`${name}\` is async` : whyNoValue(cx, decl, item.body !== undefined);
  if (trouble) cx.unevaluated(node, trouble);
  const params = paramTypesOf(decl, item, lowering);
  const result = returnTypeOf(decl, item, lowering);
  const type = con('fn', ...params, item.isAsync ? futureType(result) : result);
  // What cannot be read of a signature may tie its parameters together.
  const doubt = lowering.generics.size > 0 && doubtIn(type);
  if (doubt && !doubtIn(...lowering.generics.values()))
    for (const each of lowering.generics.values()) castDoubt(each, doubt);
  cx.body.meanings.set(node, { kind: 'function', decl, generics: lowering.generics, type });
  return type;
}

/** The type of a function, constant or static at one use. */
export function useItem(cx: Context, decl: Decl, use: Use): Type {
  const { item, entry } = decl;
  const { node } = use;
  if (item.kind === 'fnItem') return functionType(cx, decl, item, use);
  if (item.kind !== 'constItem') return cx.unknown(node, decl.fault ?? { reason: `\`${entry.name}\` is not a value` });
  const lowering = instantiateItem(cx, decl, use);
  const type = typeOfConstant(decl, lowerType(item.type, decl.inner, lowering));
  const trouble = item.mutable
    ? `\`${entry.name}\` is a \`static mut\``
    : whyNoValue(cx, decl, item.value !== undefined);
  if (trouble) cx.unevaluated(node, trouble);
  else cx.body.meanings.set(node, { kind: 'constant', decl, generics: lowering.generics, type });
  return type;
}
