import { type Assumptions, both, either, type Truth } from '../../project/cfg';
import { query, untracked } from '../../query';
import { readAll } from '../../request';
import { lastSegment, type Path, type TypeNode } from '../../syntax/ast';
import { importsOf, isVisible } from './imports';
import { globSource, Resolver, resolveWithin } from './resolve';
import { isSame, type Resolved } from './resolved';
import { Decl, moduleDoubt, type Scope } from './scope';
import { partsOfScope, unreadIn } from './collector';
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
    mayBeAny: target.kind !== 'doubt' || target.candidates !== undefined,
  };
}

/** Nothing for an inherent impl. */
export const traitOf = query((impl: Decl): Trait | undefined => {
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

/** A scope, and the modules that its globs lead to. */
const scopesReaching = query((start: Scope): Scope[] => {
  const scopes = new Set([start]);
  for (const scope of scopes) {
    for (const glob of importsOf(scope, '*')) {
      const target = untracked(() => (glob.decl.isPresent(start.assumptions) ? globSource(glob) : undefined));
      if (target?.kind === 'module') scopes.add(target.scope);
    }
  }
  return [...scopes];
});

/** A dependency's `c_int` or `O_RDONLY`. To be sure would mean reading that crate for every method call. */
function isPlainlyNoTrait({ crate }: Scope, path: Path): boolean {
  const isOfLibrary = crate.parts.libraries?.().some(({ externName }) => externName === path.segments[0]?.name);
  return isOfLibrary === true && /^[a-z]|^[A-Z\d]+_[A-Z\d_]+$/.test(lastSegment(path).name);
}

/** The traits that a scope declares or imports, and those that its globs may bring, by the names that they have there. */
const traitsReaching = query((start: Scope): { name: string; trait: Trait }[] =>
  untracked(() =>
    scopesReaching(start).flatMap((scope) => {
      const declared = partsOfScope(scope, 'trait')
        .flatMap((part) => part.ofKind('trait'))
        .map((trait) => ({ name: trait.entry.name, trait }));
      const imports = importsOf(scope).filter(
        ({ name, decl, path }) =>
          name !== '*' &&
          !isPlainlyNoTrait(scope, path) &&
          decl.isPresent(start.assumptions) &&
          (scope === start || isVisible(decl, start)),
      );
      const imported = readAll(imports, ({ name, path, decl }) => {
        const { target } = new Resolver(decl.assumptions).path(decl.scope, path, 'type', true);
        return [target, ...(target.kind === 'doubt' ? (target.candidates ?? []) : [])].flatMap(
          (each): { name: string; trait: Trait }[] => {
            if (each.kind === 'item') return each.decl.entry.kind === 'trait' ? [{ name, trait: each.decl }] : [];
            if (each.kind === 'std') return [{ name, trait: { std: each.path } }];
            return each.kind === 'doubt' ? [{ name, trait: { unseen: lastSegment(path).name, mayBeAny: false } }] : [];
          },
        );
      });
      return [...declared, ...imported.flat()];
    }),
  ),
);

function scopesToModule({ declaring }: Scope): Scope[] {
  const chain = declaring.chain();
  return chain.slice(0, chain.indexOf(declaring.module) + 1);
}

/** The declared traits that may be in scope. */
export function traitsAround(start: Scope): Decl[] {
  const traits = scopesToModule(start).flatMap((scope) => {
    if (scope.kind === 'module' || scope.kind === 'block') return traitsReaching(scope).map(({ trait }) => trait);
    return (scope.owner?.entry.kind === 'impl' && untracked(() => traitOf(scope.owner as Decl))) || [];
  });
  return [...new Set(traits.filter((trait) => trait instanceof Decl))];
}

function isBroughtIn(scope: Scope, trait: Decl | { readonly std: string }, assumptions: Assumptions): Truth {
  const own = traitName(trait);
  const wanted: Resolved = trait instanceof Decl ? { kind: 'item', decl: trait } : { kind: 'std', path: trait.std };
  const under = (name: string): Truth => {
    const found = new Resolver(assumptions).member(scope, name, 'type');
    if (found?.kind === 'doubt') return 'maybe';
    return found !== undefined && isSame(found, wanted) && (!found.isConditional || 'maybe');
  };
  const direct = under(own);
  return (
    direct === true ||
    either(direct, ...traitsReaching(scope).map(({ name, trait: other }) => isSameTrait(other, trait) && under(name)))
  );
}

const isImported = query(
  (trait: Decl | { readonly std: string }, start: Scope): Truth => {
    const isIn = (scope: Scope): Truth => {
      if (scope.kind === 'module' || scope.kind === 'block') return isBroughtIn(scope, trait, start.assumptions);
      return scope.owner?.entry.kind === 'impl' && isSameTrait(traitOf(scope.owner), trait);
    };
    return untracked(() => either(...scopesToModule(start).map(isIn)));
  },
  { keys: (trait, { declaring }) => [declaring, 'std' in trait ? trait.std : trait] },
);

/** Whether a trait's methods can be called here. */
export function isInScope(trait: Trait, start: Scope): Truth {
  if ('unseen' in trait) return 'maybe';
  if ('std' in trait && preludePath(traitName(trait), 'type', start.crate.parts.edition) === trait.std) return true;
  const truth = isImported(trait, start);
  // Unread code around it, or the caller of a macro, may import more.
  return truth
    ? both(truth, !(trait instanceof Decl && moduleDoubt(start)) || 'maybe')
    : start.chain().some(({ parts }) => parts.shadowing) && 'maybe';
}

/** No trait from elsewhere can add methods here, so a missing method is rustc's error and not our gap. */
export function seesAllTraits(start: Scope): boolean {
  const isPlain = (scope: Scope): boolean =>
    unreadIn(scope, 'trait', 'use').length === 0 &&
    partsOfScope(scope, 'trait').every((part) => part.ofKind('trait').length === 0) &&
    importsOf(scope).every(({ path }) => STD_CRATES.has(path.segments[0]?.name ?? ''));
  return scopesToModule(start).every(isPlain);
}
