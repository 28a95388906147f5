import { append, memoized } from '../../memo';
import type { Import } from '../../syntax/ast';
import type { Decl, Scope } from './scope';

export interface Imported extends Import {
  readonly decl: Decl;
}

export const importsOf = memoized((scope: Scope): Map<string, Imported[]> => {
  const imports = new Map<string, Imported[]>();
  for (const entry of scope.ofKind('use')) {
    const decl = scope.declare(entry);
    if (decl.item.kind === 'useItem')
      for (const each of decl.item.imports) append(imports, each.name, { ...each, decl });
    // A half-typed import may name anything.
    else
      append(imports, '*', {
        name: '*',
        decl,
        path: { kind: 'path', start: entry.start, end: entry.end, isGlobal: true, segments: [] },
      });
  }
  return imports;
});

export function isVisible(decl: Decl, viewer: Scope): boolean {
  const { visibility } = decl.entry;
  const home = decl.scope.module;
  return (
    visibility === 'public' || viewer.chain().includes(visibility === 'super' ? (home.parent?.module ?? home) : home)
  );
}

/** Every name that the enclosing scopes import, by its first segment. */
export function importRoots(scope: Scope): string[] {
  return scope
    .chain()
    .flatMap((outer) => [...importsOf(outer).values()].flat().map((each) => each.path.segments[0]?.name ?? ''));
}
