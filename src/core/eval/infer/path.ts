import { build } from '../../memo';
import { lastSegment, type Node, type Path, type Segment } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import { fieldTypes, hasCfgField, type Shape, shapesOf } from '../items/data-types';
import { Impls } from '../items/impls';
import { lowerArguments, lowerResolved, lowerType } from '../items/lower-type';
import { inherentCandidates } from '../items/members';
import { associatedRow, rowAtPath } from '../methods/table';
import { rewriting } from '../names/attributes';
import { resolveElsewhere, resolvePath } from '../names/links';
import { cfgDoubt, type Resolved, variantNamed } from '../names/resolved';
import { type Decl, declOf, type Local, type Scope } from '../names/scope';
import { isStdType, type Namespace } from '../names/std-paths';
import { traitAt } from '../names/traits';
import type { Doubt } from '../types/problem';
import { castDoubt, con, fresh, isOpen, partsOf, prune, type Type, unseen } from '../types/type';
import { typeText } from '../types/type-text';
import { bodyOf, paramTypesOf, returnTypeOf } from './bodies';
import type { Context } from './context';
import { instantiate } from './instantiate';
import { choose, isContested, memberTiers } from './lookup';

/** A path to a value, or a type with the name of one of its members. */
type Lookup = { readonly target: Resolved } | { readonly owner: Type; readonly member: Segment };

function lookUp(cx: Context, path: Path, namespace: Namespace): Lookup {
  const member = lastSegment(path);
  if (path.base) {
    const owner =
      path.segments.length === 1
        ? lowerType(path.base, cx.scope)
        : fresh('any', { reason: 'associated types are not supported' });
    return { owner, member };
  }
  const { target, rest } = resolvePath(cx.scope, path, namespace);
  if (rest) return { owner: lowerResolved(target, path.segments.at(-2), cx.scope), member };
  const cut = target.kind === 'std' ? target.path.lastIndexOf('::') : -1;
  if (target.kind !== 'std' || cut < 0 || !isStdType(target.path.slice(0, cut))) return { target };
  // An imported member, such as `Some` or `use std::u8::MAX`.
  const owner = { ...target, path: target.path.slice(0, cut) };
  const isVariant = /Option|Result/.test(owner.path);
  return {
    owner: lowerResolved(owner, isVariant ? member : undefined, cx.scope),
    member: { ...member, name: target.path.slice(cut + 2), generics: isVariant ? [] : member.generics },
  };
}

export interface Constructor {
  readonly type: Type;
  readonly shape: Shape;
}

function constructorOf(cx: Context, path: Path, found: Lookup): Constructor | undefined {
  if ('owner' in found) {
    const decl = declOf(found.owner);
    if (path.trait) return undefined;
    if (decl && variantNamed(decl, found.member.name)?.kind !== 'variant') return undefined;
    const shape = shapesOf(found.owner)?.find((each) => each.name === found.member.name);
    return shape && { type: found.owner, shape };
  }
  const { target } = found;
  const isData =
    target.kind === 'variant' ||
    target.kind === 'self' ||
    (target.kind === 'item' && ['struct', 'union', 'type'].includes(target.decl.entry.kind));
  if (!isData) return undefined;
  const type = lowerResolved(
    target,
    path.segments.findLast((segment) => segment.generics.length > 0),
    cx.scope,
  );
  if (target.kind !== 'variant' && declOf(type)?.entry.kind === 'enum') return undefined;
  const shape = declOf(type) && shapesOf(type)?.[target.kind === 'variant' ? target.index : 0];
  return shape && { type, shape };
}

function doubtOf(target: Resolved, viewer: Scope): Doubt | undefined {
  if (target.kind === 'doubt') return target.doubt;
  return 'decl' in target ? rewriting(target.decl, viewer) : undefined;
}

export function resolveConstructor(cx: Context, path: Path, namespace: Namespace): Constructor | Doubt {
  const found = lookUp(cx, path, namespace);
  const doubt = 'target' in found ? doubtOf(found.target, cx.scope) : unseen(found.owner);
  return (
    constructorOf(cx, path, found) ??
    doubt ?? { reason: `\`${lastSegment(path).name}\` is not a known struct or variant` }
  );
}

export function useLocal(cx: Context, node: Node, local: Local): Type {
  if (cx.isolated && !contains(cx.isolated, local.binding) && partsOf(local.type).some((part) => part.kind === 'var')) {
    return cx.unknown(node, cfgDoubt(local.binding.name.text).doubt, local.type);
  }
  cx.body.meanings.set(node, { kind: 'local', local });
  build.isConsulted ||= cx.configuredWords.has(local.binding.name.text);
  for (const closure of cx.closures) if (!contains(closure.span, local.binding)) closure.captured.add(local);
  return local.type;
}

const DEEPEST_UNTYPED_CHAIN = 40;
let untypedChain = 0;

/** The declared type. Where that is unseen, the constant's own value shows at least that it is a number. */
function typeOfConstant(decl: Decl, declared: Type): Type {
  const doubt = unseen(declared);
  if (!doubt || untypedChain >= DEEPEST_UNTYPED_CHAIN) return declared;
  untypedChain++;
  try {
    const body = bodyOf(decl);
    const own = prune((body && !body.failure && body.types.get(body.root)) || declared);
    if (own.kind === 'var') return { ...fresh(own.sort, doubt), guess: own.guess };
    return own.args.length === 0 ? own : declared;
  } finally {
    untypedChain--;
  }
}

/** `isSelected`: a trait's member was reached through an impl that leaves it at its default. */
function whyNoValue(cx: Context, decl: Decl, hasBody: boolean, isSelected: boolean): Doubt | undefined {
  const isElsewhere = !hasBody || (decl.container?.entry.kind === 'trait' && !isSelected);
  return isElsewhere ? { reason: `\`${decl.entry.name}\` gets its value elsewhere` } : rewriting(decl, cx.scope);
}

export function functionType(cx: Context, node: Node, decl: Decl, isSelected: boolean): Type {
  const { item, entry, container } = decl;
  if (item.kind !== 'fnItem') return cx.unknown(node, { reason: `\`${entry.name}\` has a syntax error` });
  if (item.unread || item.params.some((param) => param.pattern.kind === 'opaque' && param.type?.kind === 'opaque')) {
    return cx.unknown(node, { reason: `the signature of \`${entry.name}\` cannot be read` });
  }
  cx.body.meanings.set(node, { kind: 'function', decl });
  const isGeneric =
    item.generics.length > 0 ||
    (container?.generics.length ?? 0) > 0 ||
    item.params.some((param) => param.type?.kind === 'opaque');
  const trouble =
    item.isAsync || isGeneric
      ? { reason: `\`${entry.name}\` is ${item.isAsync ? 'async' : 'generic'}` }
      : whyNoValue(cx, decl, item.body !== undefined, isSelected);
  const future = trouble && cx.unknown(node, trouble);
  return con('fn', ...paramTypesOf(decl, item), item.isAsync && future ? future : returnTypeOf(decl, item));
}

function useItem(cx: Context, node: Node, path: Path, decl: Decl, isSelected = false): Type {
  const { item, entry } = decl;
  lowerArguments(lastSegment(path), cx.scope, decl);
  if (entry.kind === 'fn') return functionType(cx, node, decl, isSelected);
  if (item.kind !== 'constItem')
    return cx.unknown(node, { reason: `\`${entry.name}\`: ${item.kind === 'opaque' ? item.reason : 'not a value'}` });
  const trouble = item.mutable
    ? { reason: `\`${entry.name}\` is a \`static mut\`` }
    : whyNoValue(cx, decl, item.value !== undefined, isSelected);
  if (trouble) cx.unknown(node, trouble);
  else cx.body.meanings.set(node, { kind: 'constant', decl });
  return typeOfConstant(decl, lowerType(item.type, decl.inner));
}

function useMember(cx: Context, node: Node, path: Path, owner: Type, member: Segment): Type {
  const only = path.trait && traitAt(cx.scope, path.trait);
  // Nothing can come before std's own inherent members, and most paths are one of those.
  const row = only ? undefined : associatedRow(owner, member.name);
  if (row && !isContested(row, cx.scope, owner, member.name)) return instantiate(cx, node, row, owner, member.generics);
  const choice = isOpen(owner) ? undefined : choose(memberTiers(cx.scope, owner, member.name, only));
  if (choice === false) return cx.unknown(node, { reason: `\`${member.name}\` has more than one definition` }, owner);
  if (choice?.row) return instantiate(cx, node, choice.row, owner, member.generics);
  if (choice?.decl) return useItem(cx, node, path, choice.decl, true);
  if (choice)
    return cx.unknown(
      node,
      { reason: `it is not certain which \`${member.name}\` \`${typeText(owner)}\` has, or that one is not evaluated` },
      owner,
    );
  const doubt = unseen(owner);
  if (doubt && !doubt.missing) return cx.unknown(node, doubt);
  const reason = doubt?.reason ?? `\`${typeText(owner)}::${member.name}\` is not defined in this file or not supported`;
  castDoubt(owner, { reason });
  return useTarget(cx, node, path, doubt ? { kind: 'doubt', doubt } : resolveElsewhere(cx.scope, path, { reason }));
}

function useTarget(cx: Context, node: Node, path: Path, target: Resolved): Type {
  const { name, generics } = lastSegment(path);
  const rewritten =
    'decl' in target && !['fn', 'const', 'static'].includes(target.decl.entry.kind) && doubtOf(target, cx.scope);
  if (rewritten) return cx.unknown(node, rewritten);
  switch (target.kind) {
    case 'local':
      return useLocal(cx, node, target.local);
    case 'item':
      return useItem(cx, node, path, target.decl);
    case 'std': {
      const row = rowAtPath(target.path);
      return row
        ? instantiate(cx, node, row, undefined, generics)
        : cx.unknown(node, { reason: `\`${target.path}\` is not supported` });
    }
    case 'doubt':
      return cx.unknown(node, target.doubt, ...(target.local ? [target.local.type] : []));
    default:
      return cx.unknown(node, { reason: `\`${name}\` is ${target.kind === 'generic' ? 'generic' : 'not a value'}` });
  }
}

/** `node` is what gets the meaning, where that is a pattern and not the path itself. */
export function inferPath(cx: Context, path: Path, node: Node = path): Type {
  const type = inferMeaning(cx, path, node);
  // Array lengths among the arguments are bodies of their own, which lowering registers.
  for (const segment of path.segments)
    for (const generic of segment.generics) if (generic.kind !== 'path') lowerType(generic, cx.scope);
  return type;
}

function inferMeaning(cx: Context, path: Path, node: Node): Type {
  const found = lookUp(cx, path, 'value');
  const constructor = constructorOf(cx, path, found);
  if (!constructor)
    return 'owner' in found
      ? useMember(cx, node, path, found.owner, found.member)
      : useTarget(cx, node, path, found.target);
  const { type, shape } = constructor;
  // In a build without the variant, a constant may have its name.
  const hasTwin =
    'target' in found &&
    found.target.isConditional &&
    inherentCandidates(new Impls(cx.scope, type), shape.name).length > 0;
  if (hasCfgField(shape) || hasTwin) return cx.unknown(node, cfgDoubt(shape.name).doubt);
  if (shape.style === 'named') return cx.invalid(node, `\`${shape.name}\` needs its fields in braces`);
  cx.body.meanings.set(node, { kind: 'constructor', shape });
  return shape.style === 'unit' ? type : con('fn', ...fieldTypes(type, shape), type);
}
