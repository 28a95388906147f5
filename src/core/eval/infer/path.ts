import { readBuild } from '../../query';
import { lastSegment, type Node, type Path, plainName, type Segment, type TypeNode } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import { parameterType } from '../items/abstract-types';
import { genericOwners, lowerTrait, requirementsOf } from '../items/bounds';
import { fieldTypes, hasCfgField, type Shape, shapesOf } from '../items/data-types';
import { Impls } from '../items/impls';
import { lowerResolved, lowerType, withDefaults } from '../items/lower-type';
import { inherentCandidates, obstacleTo, valuesIn } from '../items/members';
import { associatedRow, rowAtPath } from '../methods/table';
import { rewriting } from '../names/attributes';
import { resolveElsewhere, resolvePath } from '../names/links';
import { resolveName } from '../names/resolve';
import { cfgDoubt, type Resolved, variantNamed } from '../names/resolved';
import { declOf, type Local, type Scope } from '../names/scope';
import { stdDecl, traitDecl } from '../names/std-items';
import { isStdType, type Namespace, stdSource } from '../names/std-paths';
import type { Trait } from '../names/traits';
import { STD_TYPES } from '../types/known-items';
import type { Doubt } from '../types/problem';
import { argsOf, castDoubt, con, fresh, isA, isOpen, partsOf, type Type, unseen } from '../types/type';
import { typeText } from '../types/type-text';
import type { Context } from './context';
import { instantiate } from './instantiate';
import { useItem } from './items';
import { chooseAmong, isContested, memberTiers } from './lookup';

/** A path to a value, or a type with the name of one of its members. `via` is the trait that the path names. */
type Lookup = { readonly target: Resolved } | { readonly owner: Type; readonly member: Segment; readonly via?: Via };

interface Via {
  readonly trait: Trait;
  readonly args?: readonly Type[];
}

/** Where a path has no arguments for its trait, they are inferred. */
function viaTrait(cx: Context, node: Node, path: TypeNode, self: Type): Via {
  const { trait, args } = lowerTrait(path, self, cx.scope, cx.lowering(node));
  return { trait, args: path.kind === 'path' && lastSegment(path).generics.length === 0 ? undefined : args };
}

function lookUp(cx: Context, path: Path, namespace: Namespace): Lookup {
  const member = lastSegment(path);
  const lowering = cx.lowering(path);
  const prefix = { ...path, segments: path.segments.slice(0, -1) };
  if (path.base && path.segments.length > 1) return { owner: lowerType(prefix, cx.scope, lowering), member };
  if (path.base) {
    const owner = lowerType(path.base, cx.scope, lowering);
    return { owner, member, via: path.trait && viaTrait(cx, path, path.trait, owner) };
  }
  const { target, rest } = resolvePath(cx.scope, path, namespace);
  const isProjected =
    target.kind === 'doubt' &&
    path.segments.length === 3 &&
    ['generic', 'self'].includes(resolveName(cx.scope, path.segments[0]?.name ?? '', 'type', path.start).kind);
  if (isProjected) return { owner: lowerType(prefix, cx.scope, lowering), member };
  const std = target.kind === 'std' && (rest ? `${target.path}::${rest.name}` : target.path);
  if (
    std &&
    rowAtPath(std) &&
    !prefix.segments.some(({ generics }) => generics.length > 0 && traitDecl(cx.scope, { std: target.path }))
  )
    return { target: { kind: 'std', path: std } };
  const named =
    target.kind === 'std'
      ? traitDecl(cx.scope, { std: target.path })
      : 'decl' in target && target.kind === 'item' && target.decl;
  if (rest && named && named.entry.kind === 'trait') {
    const owner = fresh();
    return { owner, member, via: viaTrait(cx, path, prefix, owner) };
  }
  if (rest) return { owner: lowerResolved(target, path.segments.at(-2), cx.scope, lowering, true), member };
  const cut = target.kind === 'std' ? target.path.lastIndexOf('::') : -1;
  if (target.kind !== 'std' || cut < 0 || stdSource(target.path) || !isStdType(target.path.slice(0, cut)))
    return { target };
  // An imported member, such as `Some` or `use std::u8::MAX`.
  const owner = { ...target, path: target.path.slice(0, cut) };
  const isVariant = isA(owner.path, 'fallible');
  return {
    owner: lowerResolved(owner, isVariant ? member : undefined, cx.scope, lowering, true),
    member: { ...member, name: target.path.slice(cut + 2), generics: isVariant ? [] : member.generics },
  };
}

export interface Constructor {
  readonly type: Type;
  readonly shape: Shape;
}

function constructorOf(cx: Context, path: Path, found: Lookup): Constructor | undefined {
  const constructor = shapeAt(cx, path, found);
  const decl = constructor?.shape.decl;
  if (!decl || decl.generics.length === 0) return constructor;
  cx.hasSolved = true;
  for (const bound of requirementsOf(decl, cx.lowering(path, withDefaults(decl, argsOf(constructor.type), {}))))
    cx.pursue(path, bound);
  return constructor;
}

function shapeAt(cx: Context, path: Path, found: Lookup): Constructor | undefined {
  if ('owner' in found) {
    const decl = declOf(found.owner);
    if (found.via) return undefined;
    if (decl && variantNamed(decl, found.member.name)?.kind !== 'variant') return undefined;
    const shape = shapesOf(found.owner)?.find((each) => each.name === found.member.name);
    return shape && { type: found.owner, shape };
  }
  const { target } = found;
  const isData =
    (target.kind === 'std' && !STD_TYPES.has(target.path) && stdSource(target.path)?.startsWith('pub struct')) ||
    target.kind === 'variant' ||
    target.kind === 'self' ||
    (target.kind === 'item' && ['struct', 'union', 'type'].includes(target.decl.entry.kind));
  if (!isData) return undefined;
  const type = lowerResolved(
    target,
    path.segments.findLast((segment) => segment.generics.length > 0),
    cx.scope,
    cx.lowering(path),
    true,
  );
  if (target.kind !== 'variant' && declOf(type)?.entry.kind === 'enum') return undefined;
  const shape = declOf(type) && shapesOf(type)?.[target.kind === 'variant' ? target.index : 0];
  return shape && { type, shape };
}

function doubtOf(target: Resolved, viewer: Scope): Doubt | undefined {
  if (target.kind === 'doubt') return target.doubt;
  return 'decl' in target ? (rewriting(target.decl, viewer) ?? target.decl.fault) : undefined;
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
  readBuild(cx.configuredWords.get(local.binding.name.text) ?? false);
  for (const closure of cx.closures) if (!contains(closure.span, local.binding)) closure.captured.add(local);
  return local.type;
}

function useMember(cx: Context, node: Node, path: Path, owner: Type, member: Segment, via?: Via): Type {
  const only = via?.trait;
  const use = { node, segment: member, self: owner, traitArgs: via?.args };
  const trait = only && traitDecl(cx.scope, only);
  const [declared, twin] = trait
    ? valuesIn(trait, member.name).filter((decl) => decl.isPresent(cx.scope.assumptions))
    : [];
  if (declared && !twin) return useItem(cx, declared, use);
  // Nothing can come before std's own inherent members, and most paths are one of those.
  const row = only ? undefined : associatedRow(owner, member.name);
  if (row && !isContested(row, cx.scope, owner, member.name)) return instantiate(cx, node, row, owner, member.generics);
  const choice = isOpen(cx.known(owner))
    ? undefined
    : chooseAmong((readsStd) => memberTiers(cx.scope, owner, member.name, only, readsStd));
  if (choice && choice.row) return instantiate(cx, node, choice.row, owner, member.generics);
  if (choice && choice.decl) return useItem(cx, choice.decl, use);
  const obstacle = obstacleTo(cx.scope, owner, member.name);
  if (obstacle) return cx.unknown(node, obstacle, owner);
  if (choice === false)
    return cx.unknown(node, { code: 'mismatch', reason: `\`${member.name}\` has more than one definition` }, owner);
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

/** Whether it is spelled as a local is and defined nowhere, as a name is that is half typed. */
function mayMeanLocal({ scope }: Context, path: Path): boolean {
  const name = plainName(path);
  const found = name && name === name.toLowerCase() ? resolveName(scope, name, 'value', path.start) : undefined;
  return found?.kind === 'doubt' && found.isAbsent === true;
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
      return useItem(cx, target.decl, { node, segment: lastSegment(path) });
    case 'generic': {
      const owner = genericOwners(cx.scope).find(({ generics: own }) => own.some((each) => each.name === target.name));
      const written = owner?.generics.find((each) => each.name === target.name)?.type;
      if (!owner || !written) return cx.unknown(node, { reason: `\`${name}\` is generic` });
      cx.body.meanings.set(node, { kind: 'parameter', type: parameterType(target.name) });
      return lowerType(written, owner.inner);
    }
    case 'std': {
      const row = rowAtPath(target.path);
      if (row) return instantiate(cx, node, row, undefined, generics);
      const decl = stdDecl(cx.scope, target.path);
      return decl
        ? useItem(cx, decl, { node, segment: lastSegment(path) })
        : cx.unknown(node, { reason: `\`${target.path}\` is not supported` });
    }
    case 'doubt':
      if (mayMeanLocal(cx, path)) cx.body.faults.set(node, target.doubt);
      return cx.unknown(node, target.doubt, ...(target.local ? [target.local.type] : []));
    default: {
      const doubt = target.kind === 'self' ? unseen(lowerResolved(target, undefined, cx.scope)) : undefined;
      return cx.unknown(node, doubt ?? { reason: `\`${name}\` is not a value` });
    }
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
      ? useMember(cx, node, path, found.owner, found.member, found.via)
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
  return shape.style === 'unit' ? type : con('fn', ...fieldTypes(type, shape, cx.lowering(node)), type);
}
