import { type Assumptions, both, type Truth } from '../../project/cfg';
import { isUnavailable } from '../../project/files';
import { query, untracked } from '../../query';
import { readAll } from '../../request';
import type { Mark } from '../../syntax/token-tree';
import { moduleScope } from './modules';
import { resolveName } from './resolve';
import { cfgDoubt, doubtful, type Resolved } from './resolved';
import type { Decl, Scope } from './scope';
import { hasAttribute, macrosOf, partsOfScope } from './collector';

/** Whether a definition is sure to reach a place: it is compiled, and so is each `#[macro_use]` on the way out. */
function reaches(definition: Decl, place: Scope, assumptions: Assumptions): Truth {
  const around = place.owners();
  const left = definition.scope.owners().filter((owner) => owner.entry.kind === 'mod' && !around.includes(owner));
  return both(definition.exists(assumptions), ...left.map((module) => hasAttribute(module, 'macro_use')));
}

/** The `macro_rules!` of a name that stands last above an offset. */
export function textualMacro(start: Scope, name: string, at: number, assumptions: Assumptions): Resolved | undefined {
  const candidates: Resolved[] = [];
  let isHidden = false;
  let offset = at;
  for (const scope of start.declaring.chain()) {
    const macros = macrosOf(scope, offset);
    const offsetHere = offset;
    offset = scope.owner?.entry.start ?? offset;
    if (macros.all.length === 0) continue;
    const lastUnseen = macros.named(undefined).findLast(({ from }) => from <= offsetHere)?.from ?? -1;
    for (const { from, decl } of macros.named(name).toReversed()) {
      const truth = decl !== undefined && from <= offsetHere && reaches(decl, start, assumptions);
      if (!decl || !truth) continue;
      const found = { kind: 'item', decl } as const;
      if (isHidden || from < lastUnseen)
        return { ...doubtful(`a \`#[macro_use]\` module may define \`${name}!\` again`, true), candidates: [found] };
      if (truth === true) return candidates.length === 0 ? found : cfgDoubt(name, ...candidates, found);
      candidates.push(found);
    }
    isHidden ||= lastUnseen >= 0;
  }
  return candidates.length > 0 ? cfgDoubt(name, ...candidates) : undefined;
}

/**
 * The `#[macro_export]` macros of one name, which a crate's root has wherever they are written. The crate itself
 * cannot name those that its macros make. `isQuick` keeps to the modules that pass their macros up.
 */
export const exportedMacros = query((root: Scope, name: string, isOwn: boolean, isQuick: boolean): Decl[] => {
  const { assumptions } = root;
  const below = (scope: Scope, isThorough: boolean): Decl[] => {
    const parts = isOwn ? [scope] : partsOfScope(scope, 'macro_export', 'mod');
    const own = parts
      .flatMap((part) => part.named(name))
      .filter(
        (decl) => decl.entry.kind === 'macro_rules' && hasAttribute(decl, 'macro_export') && decl.exists(assumptions),
      );
    if (own.length > 0) return own;
    const isEntered = (decl: Decl): Truth =>
      decl.isPresent(assumptions) && (isThorough || decl.entry.brace >= 0 || hasAttribute(decl, 'macro_use'));
    const modules = untracked(() =>
      readAll(parts.flatMap((part) => part.ofKind('mod')).filter(isEntered), moduleScope),
    );
    return modules.flatMap((module) => (isUnavailable(module) ? [] : below(module, isThorough)));
  };
  const near = below(root, false);
  return near.length > 0 || isQuick ? near : below(root, true);
});

/** The macro that wrote a token. For `$crate` in a macro that another defined, the first that did. */
export function authorOf(scope: Scope, mark: Mark | undefined): Decl | undefined {
  const author =
    mark && scope.declaring.chain().find(({ parts }) => parts.definition?.entry === mark.definition)?.parts.definition;
  return author && (authorOf(author.scope, mark.earlier) ?? author);
}

export function definitionsIn(target: Resolved): Decl[] {
  if (target.kind === 'doubt') return target.candidates?.flatMap(definitionsIn) ?? [];
  return target.kind === 'item' && target.decl.entry.kind === 'macro_rules' ? [target.decl] : [];
}

/** The definitions in sight that a macro's name may mean. */
export function macroDefinitions(scope: Scope, name: string, at: number): Decl[] {
  return definitionsIn(resolveName(scope.declaring, name, 'macro', at));
}
