import { build, watched } from '../../memo';
import { LimitError, LIMITS } from '../../numbers/limits';
import { mayDiffer } from '../../project/cfg';
import { lastSegment, type NodeOf, type Path, plainName, type Segment, type TypeNode } from '../../syntax/ast';
import { rewriting } from '../names/attributes';
import { resolvePath } from '../names/links';
import { macroMeaning } from '../names/macros';
import type { Resolved } from '../names/resolved';
import type { Decl, Scope } from '../names/scope';
import { declaredIn } from '../names/splices';
import { C_TYPES, isVector, PRIMITIVES, STD_TYPES, stdName } from '../names/std-paths';
import type { Doubt } from '../types/problem';
import { con, configuredIf, fresh, NEVER, reference, type Type, UNIT, USIZE } from '../types/type';

export interface Lowering {
  /** What the type parameters in scope stand for. The rest are unseen. */
  readonly generics?: ReadonlyMap<string, Type>;
  /** The aliases being expanded, and a count that all their expansions share. */
  readonly expanding?: readonly Decl[];
  readonly work?: { count: number };
}

function unseenType(doubt: Doubt | string): Type {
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

/** A generic argument. `declared` is its type if it is a constant; without that, unseen code decides. */
export function lowerArgument(node: TypeNode, scope: Scope, declared?: () => Type, lowering: Lowering = {}): Type {
  const isConstant =
    node.kind === 'constArgument' || (node.kind === 'path' && !node.base && namesConstant(node, scope));
  if (!isConstant) return lowerType(node, scope, lowering);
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

function lowerStd(path: string, given: readonly Type[], scope: Scope): Type {
  if (PRIMITIVES.has(path)) return con(path);
  const name = stdName(path);
  const arity = isVector(path) ? 0 : STD_TYPES.get(path);
  if (arity !== undefined && (given.length === 0 || given.length === arity)) {
    return con(name, ...Array.from({ length: arity }, (_, index) => given[index] ?? fresh()));
  }
  let alias = path.startsWith('ffi::') ? C_TYPES.get(name) : undefined;
  if (!alias) return unseenType({ reason: `the type \`${name}\` is not supported`, code: 'foreign' });
  const { pointerWidth, cTypes } = scope.analysis.platform;
  const exact = cTypes?.[name];
  // Those with no `?` are the same on all but the smallest targets.

  if (exact) return configuredIf(alias !== exact, con(exact));
  if (pointerWidth === 16 && /^c_u?int$/.test(name)) alias = `?${alias.charAt(0)}16`;
  if (!alias.startsWith('?')) return con(alias);
  const guess = con(alias.slice(1).replace('64', pointerWidth === 64 ? '64' : '32'));
  return { ...fresh('int', { reason: `\`${name}\` depends on the platform` }), guess };
}

function lowerDecl(decl: Decl, given: readonly Type[], viewer: Scope, lowering: Lowering): Type {
  const { item, entry } = decl;
  const doubt = rewriting(decl, viewer);
  if (doubt) return unseenType({ ...doubt, code: item.kind === 'dataItem' ? 'foreign' : undefined });
  // A left-out argument may have a default, so it is not simply inferred.
  const args = decl.generics.map(
    ({ name }, index) => given[index] ?? unseenType(`the type parameter \`${name}\` is not given`),
  );
  if (item.kind === 'dataItem') {
    const isConfigured = decl.syntax.decided.some(mayDiffer);
    // Naming one variant does not depend on which others there are.
    build.isConsulted ||= isConfigured && entry.kind !== 'enum';
    return { ...con(`user:${entry.name}`, ...args), decl, isConfigured };
  }
  if (item.kind !== 'aliasItem') return unseenType(`\`${entry.name}\` is not a type that can be read`);
  const generics = new Map(args.map((arg, index) => [decl.generics[index]?.name ?? '', arg]));
  return expand(decl, item.type, { ...lowering, generics });
}

function expand(decl: Decl, node: TypeNode, lowering: Lowering): Type {
  const { expanding = [], work = { count: 0 } } = lowering;
  if (expanding.includes(decl)) return unseenType(`\`${decl.entry.name || 'Self'}\` is defined by itself`);
  if (++work.count > LIMITS.typeSize.value || expanding.length > LIMITS.nesting.value) throw new LimitError('typeSize');
  return lowerType(node, decl.inner, { ...lowering, expanding: [...expanding, decl], work });
}

/** The type that a resolved name stands for, with the arguments written on `segment`. */
export function lowerResolved(
  target: Resolved,
  segment: Segment | undefined,
  scope: Scope,
  lowering: Lowering = {},
): Type {
  const given = lowerArguments(segment, scope, 'decl' in target ? target.decl : undefined, lowering);
  switch (target.kind) {
    case 'std':
      return lowerStd(target.path, given, scope);
    case 'item':
    case 'variant':
      return lowerDecl(target.decl, given, scope, lowering);
    case 'generic':
      return lowering.generics?.get(target.name) ?? unseenType(`\`${target.name}\` is generic`);
    case 'self': {
      const { item, generics } = target.decl;
      if (item.kind === 'implItem')
        return item.type ? expand(target.decl, item.type, lowering) : unseenType('`Self` is generic');
      return lowerDecl(
        target.decl,
        generics.flatMap(({ name }) => lowering.generics?.get(name) ?? []),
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
  if (path.base) return unseenType(`\`${segment.name}\` is an associated type`);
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
  return member && !twin
    ? lowerDecl(member, [], scope, lowering)
    : unseenType(`\`${rest.name}\` is an associated type`);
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
      const [type, isConfigured] = watched(() =>
        node.kind === 'path' ? lowerPath(node, scope, lowering) : lowerMacro(node, scope, lowering),
      );
      return configuredIf(isConfigured, type);
    }
    case 'referenceType':
      return reference(lower(node.target), node.mutable);
    case 'pointerType':
      return {
        ...fresh('any', { reason: 'raw pointers are not supported', code: 'foreign' }),
        pointee: lower(node.target),
      };
    case 'arrayType': {
      if (!node.length) return con('slice', lower(node.item));
      const given = lowering.generics?.get(plainName(node.length) ?? '');
      return con(
        'array',
        lower(node.item),
        given ?? scope.analysis.queries.constantType(node.length, scope, () => USIZE),
      );
    }
    case 'tupleType':
      return con('tuple', ...node.items.map(lower));
    case 'functionType':
      return con('fn', ...node.params.map(lower), node.returns ? lower(node.returns) : UNIT);
    case 'constArgument':
      return lowerArgument(node, scope);
    case 'dynType':
      return unseenType({ reason: 'trait objects are not supported', code: 'foreign' });
    case 'iteratorType':
      return con('impl:Iterator', lower(node.item));
    case 'neverType':
      return NEVER;
    case 'inferredType':
      return fresh();
    case 'opaque':
      return unseenType(node.reason);
  }
}
