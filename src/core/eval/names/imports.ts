import { append, memoized } from '../../memo';
import type { Import } from '../../syntax/ast';
import { spanOf } from '../../syntax/build-common';
import { partsOfScope } from './macros';
import type { Decl, Scope } from './scope';

export interface Imported extends Import {
  readonly decl: Decl;
}

const ownImports = memoized((scope: Scope): Map<string, Imported[]> => {
  const imports = new Map<string, Imported[]>();
  for (const decl of scope.ofKind('use')) {
    // A half-typed import may name anything.
    const unread: Import = {
      name: '*',
      isSelf: false,
      path: { kind: 'path', ...spanOf(decl.entry), isGlobal: true, segments: [] },
    };
    for (const each of decl.item.kind === 'useItem' ? decl.item.imports : [unread]) {
      // Each `as _` gets a name of its own that no code can write, so that globs pass it on like any other.
      const name = each.name === '_' ? `_ ${unnamed++}` : each.name;
      append(imports, name, { ...each, name, decl });
    }
  }
  return imports;
});

let unnamed = 0;

/** A scope's imports of one name, or its globs for `*`, those in its macros' expansions too. */
export function importsOf(scope: Scope, name?: string): Imported[] {
  return partsOfScope(scope).flatMap((part) =>
    name === undefined ? [...ownImports(part).values()].flat() : (ownImports(part).get(name) ?? []),
  );
}

/** The innermost module that holds both. What it can see, each of them can. */
export function commonModule(first: Scope, second: Scope): Scope {
  const around = first.module.chain();
  return second.module.chain().find((scope) => scope.kind === 'module' && around.includes(scope)) ?? first.module;
}

export function isVisible({ entry, scope }: Decl, viewer: Scope): boolean {
  const modules = scope.module.chain().filter((each) => each.kind === 'module');
  const [first, ...rest] = entry.visibility;
  if (first === undefined) return true;
  // The path can only lead to a module around the item, so its length tells which.
  const isRelative = first === 'self' || first === 'super';
  if (!isRelative && !scope.analysis.isCrateRoot) return true;
  let outwards = isRelative ? 0 : modules.length - 1;
  for (const name of first === 'self' || first === 'crate' ? rest : entry.visibility)
    outwards += name === 'super' ? 1 : -1;
  const limit = modules[outwards];
  return !limit || viewer.declaring.chain().includes(limit);
}
