import { memoized } from '../../memo';
import { type Assumptions, either, type Truth } from '../../project/cfg';
import { lastSegment, type TypeNode } from '../../syntax/ast';
import { type Imported, importsOf } from './imports';
import { partsOfScope, unreadIn } from './macros';
import { Resolver, resolveWithin } from './resolve';
import { isSame, type Resolved } from './resolved';
import { Decl, type Scope } from './scope';
import { preludePath, STD_CRATES, stdName } from './std-paths';

/** A trait is its declaration or its path in std. One that cannot be seen has only the name that it was written with. */
export type Trait = Decl | { readonly std: string } | { readonly unseen: string; readonly mayBeAny: boolean };

export function traitAt(scope: Scope, node: TypeNode): Trait {
  if (node.kind !== 'path') return { unseen: '', mayBeAny: true };
  const { target, rest } = resolveWithin(scope, node, 'type');
  if (target.kind === 'item' && target.decl.entry.kind === 'trait' && !rest) return target.decl;
  if (target.kind === 'std' && !rest) return { std: target.path };
  // An import may have renamed it.
  const { name } = lastSegment(node);
  const [imported] = node.segments.length === 1 ? importsOf(scope.module, name) : [];
  return {
    unseen: imported ? lastSegment(imported.path).name : name,
    mayBeAny: target.kind !== 'doubt' || target.isSettled === true,
  };
}

/** Nothing for an inherent impl. */
export const traitOf = memoized((impl: Decl): Trait | undefined => {
  const { item } = impl;
  if (item.kind !== 'implItem') return { unseen: '', mayBeAny: true };
  return item.trait && traitAt(impl.inner, item.trait);
});

export function traitName(trait: Trait): string {
  if (trait instanceof Decl) return trait.entry.name;
  return 'std' in trait ? stdName(trait.std) : trait.unseen;
}

export function isSameTrait(a: Trait | undefined, b: Trait): Truth {
  if (!a || a === b) return a === b;
  if ('std' in a && 'std' in b) return a.std === b.std;
  const unseen = [a, b].filter((trait) => 'unseen' in trait);
  return unseen.length > 0 && (traitName(a) === traitName(b) || unseen.some((trait) => trait.mayBeAny)) && 'maybe';
}

/** The named imports that a scope has, or may get through its globs. Any may be a trait under another name. */
const importsReaching = memoized((start: Scope): Imported[] => {
  const resolver = new Resolver(start.assumptions);
  const scopes = new Set([start]);
  for (const scope of scopes) {
    for (const glob of importsOf(scope, '*')) {
      const target = resolver.globTarget(glob);
      if (target?.kind === 'module') scopes.add(target.scope);
    }
  }
  return [...scopes].flatMap((scope) => importsOf(scope)).filter(({ name }) => name !== '*');
});

function isBroughtIn(scope: Scope, trait: Decl | { readonly std: string }, assumptions: Assumptions): Truth {
  const own = traitName(trait);
  const wanted: Resolved = trait instanceof Decl ? { kind: 'item', decl: trait } : { kind: 'std', path: trait.std };
  const under = (name: string, original: string): Truth => {
    const found = new Resolver(assumptions).member(scope, name, 'type');
    if (found?.kind === 'doubt')
      return (original === own || (found.candidates?.some((each) => isSame(each, wanted)) ?? false)) && 'maybe';
    return found !== undefined && isSame(found, wanted) && (!found.isConditional || 'maybe');
  };
  const direct = under(own, own);
  return (
    direct === true ||
    either(direct, ...importsReaching(scope).map(({ name, path }) => under(name, lastSegment(path).name)))
  );
}

const answers = memoized((_: Scope) => new Map<Decl | string, Truth>());

/** Whether a trait's methods can be called here. */
export function isInScope(trait: Trait, start: Scope): Truth {
  if ('unseen' in trait) return 'maybe';
  const { declaring, analysis, assumptions } = start;
  const key = trait instanceof Decl ? trait : trait.std;
  if (preludePath(traitName(trait), 'type', analysis.edition) === key) return true;
  let truth = answers(declaring).get(key);
  if (truth === undefined) {
    const chain = declaring.chain();
    const isIn = (scope: Scope): Truth => {
      if (scope.kind === 'module' || scope.kind === 'block') return isBroughtIn(scope, trait, assumptions);
      return scope.owner?.entry.kind === 'impl' && isSameTrait(traitOf(scope.owner), trait);
    };
    answers(declaring).set(key, (truth = either(...chain.slice(0, chain.indexOf(declaring.module) + 1).map(isIn))));
  }
  // Unread code around it, or the caller of a macro, may import more.
  return truth || (start.chain().some(({ parts }) => parts.veil) && 'maybe');
}

/** No trait from elsewhere can add methods here, so a missing method is rustc's error and not our gap. */
export function seesAllTraits(start: Scope): boolean {
  const isPlain = (scope: Scope): boolean =>
    unreadIn(scope).length === 0 &&
    partsOfScope(scope).every((part) => part.ofKind('trait').length === 0) &&
    importsOf(scope).every(({ path }) => STD_CRATES.has(path.segments[0]?.name ?? ''));
  return start.declaring.chain().every(isPlain);
}
