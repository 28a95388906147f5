import { LimitError, LIMITS } from '../../numbers/limits';
import { readBy } from '../../project/cfg';
import { nested, readBuild, tracked } from '../../query';
import {
  type Expr,
  lastSegment,
  type NodeOf,
  type Path,
  plainName,
  type Segment,
  type TypeNode,
} from '../../syntax/ast';
import { rewriting } from '../names/attributes';
import { resolvePath } from '../names/links';
import { macroMeaning } from '../names/macros';
import { resolveName } from '../names/resolve';
import type { Resolved } from '../names/resolved';
import type { Decl, Scope } from '../names/scope';
import { declaredIn } from '../names/collector';
import { pathOfBuiltIn, stdDecl } from '../names/std-items';
import { C_TYPES, isVector, PRIMITIVES, stdName } from '../names/std-paths';
import { ITERATOR_TYPES } from '../types/iterator-types';
import { STD_TYPES } from '../types/known-items';
import type { Doubt } from '../types/problem';
import { argsOf, con, configuredIf, fresh, isA, NEVER, reference, type Type, UNIT, USIZE } from '../types/type';
import { dynType, implType, parameterType, projected } from './abstract-types';
import { lowerTrait, type TraitRef, traitWithType } from './bounds';

/** Types by the name of their parameter. */
export type Substitution = ReadonlyMap<string, Type>;

export interface Lowering {
  /** What the parameters in scope stand for. The rest stand for themselves. */
  readonly generics?: Substitution;
  /** Takes what must hold for a type to be known. Without it, what cannot be settled at once is unseen. */
  readonly require?: (goal: TraitRef) => void;
  /** The code whose bounds hold for those types, where that is not the code being lowered. */
  readonly viewer?: Scope;
  /** In a function's own result, `impl Trait` is whatever the body gives. */
  readonly isDefining?: boolean;
  /** The aliases being expanded, and a count that all their expansions share. */
  readonly expanding?: readonly Decl[];
  readonly work?: { count: number };
}

export function unseenType(doubt: Doubt | string): Type {
  return fresh('any', typeof doubt === 'string' ? { reason: doubt } : doubt);
}

/** In `Foo<N>`, only name lookup can tell a type from a constant. */
function namesConstant(path: Path, scope: Scope): boolean {
  const { target } = resolvePath(scope, path, 'value');
  return (
    target.kind === 'item' &&
    target.decl.entry.kind === 'const' &&
    resolvePath(scope, path, 'type').target.kind === 'doubt'
  );
}

/** The const parameter that an expression is the name of. */
export function constParameter(expr: Expr, scope: Scope, lowering: Lowering = {}): Type | undefined {
  if (expr.kind === 'block' && expr.tail && expr.statements.length === 0)
    return constParameter(expr.tail, scope, lowering);
  const name = plainName(expr);
  const isParameter = name !== undefined && resolveName(scope, name, 'value', expr.start).kind === 'generic';
  return isParameter ? (lowering.generics?.get(name) ?? parameterType(name)) : undefined;
}

export function lowerLength(expr: Expr, scope: Scope, lowering: Lowering = {}): Type {
  if (plainName(expr) === '_') return fresh();
  return constParameter(expr, scope, lowering) ?? scope.analysis.queries.constantType(expr, scope, () => USIZE);
}

/** A generic argument. `declared` is its type if it is a constant; without that, unseen code decides. */
export function lowerArgument(node: TypeNode, scope: Scope, declared?: () => Type, lowering: Lowering = {}): Type {
  const isConstant =
    node.kind === 'constArgument' || (node.kind === 'path' && !node.base && namesConstant(node, scope));
  if (!isConstant) return lowerType(node, scope, lowering);
  const parameter = node.kind === 'constArgument' && constParameter(node.value, scope, lowering);
  if (parameter) return parameter;
  const type = declared ?? (() => unseenType('the type of a const argument is declared elsewhere'));
  return scope.analysis.queries.constantType(node.kind === 'constArgument' ? node.value : node, scope, type);
}

/** The arguments on a segment, for the parameters of what it names. */
export function lowerArguments(
  segment: Pick<Segment, 'generics'> | undefined,
  scope: Scope,
  owner?: Decl,
  lowering: Lowering = {},
): Type[] {
  return (segment?.generics ?? []).map((node, index) => {
    const type = owner?.generics[index]?.type;
    return lowerArgument(node, scope, type && (() => lowerType(type, owner.inner)), lowering);
  });
}

/** One of the evaluator's own iterator or range types, by its path. */
function builtInNamed(path: string): string | undefined {
  const names = [path.replace('::', ':'), stdName(path)];
  return names.find((name) => (ITERATOR_TYPES.has(name) || isA(name, 'range')) && pathOfBuiltIn(name) === path);
}

function lowerStd(path: string, given: readonly Type[] | undefined, scope: Scope, lowering: Lowering): Type {
  if (PRIMITIVES.has(path)) return con(path);
  const name = stdName(path);
  const arity = isVector(path) ? 0 : STD_TYPES.get(path);
  if (arity !== undefined && (!given?.length || given.length === arity)) {
    return con(name, ...Array.from({ length: arity }, (_, index) => given?.[index] ?? fresh()));
  }
  const decl = stdDecl(scope, path);
  if (decl) {
    const type = lowerDecl(decl, given, scope, lowering);
    const builtIn = builtInNamed(path);
    return builtIn ? con(builtIn, ...argsOf(type)) : type;
  }
  let alias = path.startsWith('ffi::') ? C_TYPES.get(name) : undefined;
  if (!alias) return unseenType({ reason: `the type \`${name}\` is not supported`, code: 'foreign' });
  const { pointerWidth, cTypes } = scope.analysis.platform;
  const exact = cTypes?.[name];
  // Those with no `?` are the same on all but the smallest targets.

  if (exact) return configuredIf(alias !== exact, con(exact));
  if (pointerWidth === 16 && (name === 'c_int' || name === 'c_uint')) alias = `?${alias.charAt(0)}16`;
  if (!alias.startsWith('?')) return con(alias);
  const guess = con(alias.slice(1).replace('64', pointerWidth === 64 ? '64' : '32'));
  return { ...fresh('int', { reason: `\`${name}\` depends on the platform` }), guess };
}

/** An argument for each parameter. With none given they are to be inferred; otherwise the defaults fill up. */
export function withDefaults(
  decl: Decl,
  given: readonly Type[] | undefined,
  lowering: Lowering,
  outer: Substitution = new Map(),
): Map<string, Type> {
  const generics = new Map(outer);
  for (const [index, { name, fallback, type }] of decl.generics.entries()) {
    const byDefault = (): Type =>
      fallback
        ? lowerArgument(fallback, decl.inner, type && (() => lowerType(type, decl.inner)), {
            ...deeper(decl, lowering),
            generics,
          })
        : unseenType(`the type parameter \`${name}\` is not given`);
    generics.set(name, given ? (given[index] ?? byDefault()) : fresh());
  }
  return generics;
}

function lowerDecl(decl: Decl, given: readonly Type[] | undefined, viewer: Scope, lowering: Lowering): Type {
  const { item, entry } = decl;
  const doubt = rewriting(decl, viewer);
  if (doubt) return unseenType({ ...doubt, code: item.kind === 'dataItem' ? 'foreign' : undefined });
  const generics = withDefaults(decl, given, lowering);
  const args = [...generics.values()];
  if (item.kind === 'dataItem') {
    const isConfigured = readBy(decl.syntax.decided, decl.assumptions);
    // Naming one variant does not depend on which others there are.
    readBuild(entry.kind !== 'enum' && isConfigured);
    return { ...con(`user:${entry.name}`, ...args), decl, isConfigured };
  }
  if (item.kind !== 'aliasItem' || !item.type)
    return unseenType(decl.fault ?? `\`${entry.name}\` is not a type that can be read`);

  return expand(decl, item.type, { ...lowering, generics });
}

/** Counts a step into a declaration, so that one that is defined by itself ends. */
export function deeper(decl: Decl, lowering: Lowering): Lowering {
  const { expanding = [], work = { count: 0 } } = lowering;
  if (++work.count > LIMITS.typeSize.value) throw new LimitError('typeSize');
  return { ...lowering, isDefining: false, expanding: [...expanding, decl], work };
}

function expand(decl: Decl, node: TypeNode, lowering: Lowering): Type {
  const isCircular = lowering.expanding?.includes(decl);
  return isCircular
    ? unseenType(`\`${decl.entry.name || 'Self'}\` is defined by itself`)
    : nested(() => lowerType(node, decl.inner, deeper(decl, lowering)));
}

/** The type that a resolved name stands for, with the arguments on `segment`. In an expression, `isInferred`, they may be left out. */
export function lowerResolved(
  target: Resolved,
  segment: Segment | undefined,
  scope: Scope,
  lowering: Lowering = {},
  isInferred = false,
): Type {
  const owner =
    target.kind === 'std' && segment?.generics.length && !STD_TYPES.has(target.path)
      ? stdDecl(scope, target.path)
      : undefined;
  const written = lowerArguments(segment, scope, 'decl' in target ? target.decl : owner, lowering);
  const given = isInferred && written.length === 0 ? undefined : written;
  switch (target.kind) {
    case 'std':
      return lowerStd(target.path, given, scope, lowering);
    case 'item':
    case 'variant':
      return lowerDecl(target.decl, given, scope, lowering);
    case 'generic':
      return lowering.generics?.get(target.name) ?? parameterType(target.name);
    case 'self': {
      const { item, generics } = target.decl;
      if (item.kind === 'implItem')
        return item.type
          ? expand(target.decl, item.type, lowering)
          : (lowering.generics?.get('Self') ?? parameterType('Self'));
      return lowerDecl(
        target.decl,
        generics.map(({ name }) => lowering.generics?.get(name) ?? parameterType(name)),
        scope,
        lowering,
      );
    }
    case 'doubt':
      return unseenType(target.doubt);
    default:
      return unseenType(`\`${segment?.name ?? ''}\` is not a type`);
  }
}

function lowerPath(path: Path, scope: Scope, lowering: Lowering): Type {
  const segment = lastSegment(path);
  if (path.base) {
    const self = lowerType(path.base, scope, lowering);
    const trait = path.segments.length === 1 && path.trait && lowerTrait(path.trait, self, scope, lowering);
    return trait ? projected(trait, segment, scope, lowering) : unseenType(`\`${segment.name}\` is an associated type`);
  }
  const { target, rest } = resolvePath(scope, path, 'type');

  // A module is no type, so its name is left to the primitive.
  if (target.kind === 'module' && PRIMITIVES.has(plainName(path) ?? '')) return con(segment.name);
  // Without its arguments, `Result` is someone's alias that a glob brought in.
  if (target.kind === 'std' && STD_TYPES.get(target.path) && !rest && segment.generics.length === 0)
    return unseenType(`\`${segment.name}\` is not defined in this file`);
  if (!rest) return lowerResolved(target, segment, scope, lowering);
  const [member, twin] =
    target.kind === 'self' && target.decl.entry.kind === 'impl'
      ? declaredIn(target.decl.inner, rest.name).filter(({ entry }) => entry.kind === 'type')
      : [];
  if (member?.item.kind === 'aliasItem' && member.item.type && !twin && member.generics.length === 0)
    return expand(member, member.item.type, lowering);
  const self = lowerResolved(target, undefined, scope, lowering);
  const trait =
    target.kind === 'generic' || target.kind === 'self'
      ? traitWithType(target, self, rest.name, scope, lowering)
      : undefined;
  return trait ? projected(trait, rest, scope, lowering) : unseenType(`\`${rest.name}\` is an associated type`);
}

function lowerMacro({ call }: NodeOf<'macroType'>, scope: Scope, lowering: Lowering): Type {
  const meaning = macroMeaning(scope, call);
  const root = meaning.kind === 'expanded' ? meaning.code?.root : undefined;
  if (meaning.kind === 'expanded' && root?.kind === 'path' && root.base)
    return lowerType(root.base, meaning.scope, lowering);
  return unseenType(meaning.kind === 'unread' ? meaning.doubt : `the macro \`${call.name}!\` is not evaluated`);
}

/** Turns written syntax into a type. Whatever cannot be seen becomes a variable that is in doubt. */
export function lowerType(node: TypeNode, scope: Scope, lowering: Lowering = {}): Type {
  const lower = (inner: TypeNode): Type => lowerType(inner, scope, lowering);
  switch (node.kind) {
    case 'path':
    case 'macroType': {
      const [type, isConfigured] = tracked(() =>
        node.kind === 'path' ? lowerPath(node, scope, lowering) : lowerMacro(node, scope, lowering),
      );
      return configuredIf(isConfigured, type);
    }
    case 'referenceType':
      return reference(lower(node.target), node.mutable);
    case 'pointerType':
      return con(node.mutable ? '*mut' : '*const', lower(node.target));
    case 'arrayType':
      return node.length
        ? con('array', lower(node.item), lowerLength(node.length, scope, lowering))
        : con('slice', lower(node.item));
    case 'tupleType':
      return con('tuple', ...node.items.map(lower));
    case 'functionType':
      return { ...con('fn', ...node.params.map(lower), node.returns ? lower(node.returns) : UNIT), isFnPointer: true };
    case 'constArgument':
      return lowerArgument(node, scope, undefined, lowering);
    case 'dynType':
      return dynType(node, scope, lowering);
    case 'implType':
      return implType(node, scope, lowering);
    case 'neverType':
      return NEVER;
    case 'inferredType':
      return fresh();
    case 'opaque':
      return unseenType(node.reason);
  }
}
