import { append } from '../../collections';
import { query } from '../../query';
import type { Import } from '../../syntax/ast';
import { spanOf } from '../../syntax/build-common';
import type { Decl, Scope } from './scope';
import { partsOfScope } from './collector';
import type { Namespace } from './std-paths';

export interface Imported extends Import {
  readonly decl: Decl;
}

let unnamed = 0;

const ownImports = query((scope: Scope): Imported[] =>
  scope.ofKind('use').flatMap((decl) => {
    // A half-typed import may name anything.
    const unread: Import = {
      name: '*',
      isSelf: false,
      path: { kind: 'path', ...spanOf(decl.entry), isGlobal: true, segments: [] },
    };
    // Each `as _` gets a name of its own that no code can write, so that globs pass it on like any other.
    return (decl.item.kind === 'useItem' ? decl.item.imports : [unread]).map((each) => ({
      ...each,
      name: each.name === '_' ? `_ ${unnamed++}` : each.name,
      decl,
    }));
  }),
);

const NO_IMPORTS = new Map<string, Imported[]>();

const importsByName = query((part: Scope): ReadonlyMap<string, Imported[]> => {
  if (part.ofKind('use').length === 0) return NO_IMPORTS;
  const byName = new Map<string, Imported[]>();
  for (const each of ownImports(part)) append(byName, each.name, each);
  return byName;
});

/** Those that are written in one scope or expansion. */
export function ownImportsOf(part: Scope, name: string): readonly Imported[] {
  return importsByName(part).get(name) ?? [];
}

/** A scope's imports of one name, or its globs for `*`, or all. Those in its macros' expansions count too. */
export function importsOf(scope: Scope, name?: string, namespace?: Namespace): readonly Imported[] {
  if (name === undefined) return partsOfScope(scope, 'use').flatMap(ownImports);
  // Most calls that have a macro's name or a `*` import nothing. Any other name shares its calls with `declaredIn`.
  const topic = namespace === 'macro' || name === '*' ? `use ${name}` : name;
  return partsOfScope(scope, name.startsWith('_ ') ? 'use' : topic).flatMap((part) => ownImportsOf(part, name));
}

/** The innermost module that holds both. What it can see, each of them can. */
export function commonModule(first: Scope, second: Scope): Scope {
  const around = first.module.chain();
  return second.module.chain().find((scope) => scope.kind === 'module' && around.includes(scope)) ?? second.module;
}

export function isVisible({ entry, scope }: Decl, viewer: Scope): boolean {
  const [first, ...rest] = entry.visibility;
  if (first === undefined) return true;
  // A file that a definition provider found is read on its own, though it may be of the same crate.
  if (viewer.crate !== scope.crate) return !scope.crate.parts.package;
  const modules = scope.module.chain().filter((each) => each.kind === 'module');
  // The path can only lead to a module around the item, so its length tells which.
  const isRelative = first === 'self' || first === 'super';
  if (!isRelative && !scope.crate.root) return true;
  let outwards = isRelative ? 0 : modules.length - 1;
  for (const name of first === 'self' || first === 'crate' ? rest : entry.visibility)
    outwards += name === 'super' ? 1 : -1;
  const limit = modules[outwards];
  return !limit || viewer.declaring.chain().includes(limit);
}
