import { append } from '../../collections';
import { isUnavailable, type Unavailable } from '../../project/files';
import { query, untracked } from '../../query';
import type { Segment } from '../../syntax/ast';
import { codeTokens, nameIn } from '../../syntax/lexer';
import type { Doubt } from '../types/problem';
import { moduleScope } from './modules';
import type { Decl, Local, Scope } from './scope';
import { STD_CRATES } from './std-paths';

/** `isConditional`: under some `#[cfg]` the name has no meaning at all. */
export type Resolved = { readonly isConditional?: boolean } & (
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'item'; readonly decl: Decl }
  | { readonly kind: 'variant'; readonly decl: Decl; readonly index: number }
  | { readonly kind: 'module'; readonly scope: Scope }
  /** `isBare` marks a primitive type's own name, which is not the `std` module of that name. */
  | { readonly kind: 'std'; readonly path: string; readonly isBare?: boolean; readonly isPrelude?: boolean }
  | { readonly kind: 'generic'; readonly name: string }
  | { readonly kind: 'self'; readonly decl: Decl }
  | {
      readonly kind: 'doubt';
      readonly doubt: Doubt;
      /** Nothing in sight binds the name. */
      readonly isAbsent?: boolean;
      /** A glob or macro that cannot be seen may bind it. */
      readonly isSpeculative?: boolean;
      /** Another file could not tell more. */
      readonly isSettled?: boolean;
      /** What it means in some builds. */
      readonly candidates?: readonly Resolved[];
      readonly local?: Local;
    }
);

/** What the start of a path means. A type's associated item is left in `rest`. */
export interface ResolvedPath {
  readonly target: Resolved;
  readonly rest?: Segment;
}

export function doubtful(reason: string, isSettled = false): Resolved & { kind: 'doubt' } {
  return { kind: 'doubt', doubt: { reason }, isSettled };
}

export function elsewhere(name: string, { crate }: Scope): Resolved & { kind: 'doubt' } {
  const { source, trouble } = crate.parts;
  return doubtful(
    `\`${name}\` is not defined in this ${source && crate.root ? 'crate' : 'file'}${trouble ? `, and ${trouble}` : ''}`,
  );
}

function unavailable({ reason }: Unavailable): Resolved {
  return { kind: 'doubt', doubt: { reason, code: 'absent' } };
}

/** The root of another crate, by the name that this one has for it. */
export function dependencyNamed({ crate }: Scope, name: string): Resolved | undefined {
  if (STD_CRATES.has(name)) return { kind: 'std', path: '' };
  const found = untracked(() => crate.parts.dependency?.(name));
  if (!found || isUnavailable(found)) return found && unavailable(found);
  const isProcMacro = found.parts.package?.isProcMacro;
  return isProcMacro
    ? doubtful(`\`${name}\` holds procedural macros, which are never run`)
    : { kind: 'module', scope: found.first.root };
}

/** Why the build script of the crate that something is from decides nothing. */
function scriptFaultsOf(found: Resolved): string[] {
  if (found.kind === 'doubt') return found.candidates?.flatMap(scriptFaultsOf) ?? [];
  const scope = 'decl' in found ? found.decl.scope : found.kind === 'module' && found.scope;
  return [(scope && scope.crate.parts.scriptFault?.()) || []].flat();
}

export function cfgDoubt(name: string, ...candidates: Resolved[]): Resolved & { kind: 'doubt' } {
  const [cause] = candidates.flatMap(scriptFaultsOf);
  return { ...doubtful(`\`${name}\` depends on \`#[cfg]\`${cause ? `, and ${cause}` : ''}`, true), candidates };
}

function externCrate({ entry, scope }: Decl): Resolved {
  const tokens = codeTokens(scope.file.text, entry);
  const name = nameIn(tokens[tokens.findLastIndex((token) => token.text === 'crate') + 1]?.text ?? '');
  const root = name === 'self' ? scope.crate.root : undefined;
  return root ? { kind: 'module', scope: root } : (dependencyNamed(scope, name) ?? elsewhere(entry.name, scope));
}

export function resolvedDecl(decl: Decl): Resolved {
  if (decl.entry.kind === 'crate') return externCrate(decl);
  if (decl.entry.kind !== 'mod') return { kind: 'item', decl };
  const scope = moduleScope(decl);
  return isUnavailable(scope) ? unavailable(scope) : { kind: 'module', scope };
}

const variantIndexes = query((decl: Decl): Map<string, number[]> => {
  const indexes = new Map<string, number[]>();
  if (decl.item.kind === 'dataItem')
    decl.item.variants.forEach((variant, index) => append(indexes, variant.name.text, index));
  return indexes;
});

export function variantNamed(decl: Decl, name: string): Resolved | undefined {
  const [index, twin] = (decl.entry.kind === 'enum' && variantIndexes(decl).get(name)) || [];
  if (index === undefined) return undefined;
  const isConditional = decl.item.kind === 'dataItem' && decl.item.variants[index]?.cfg !== undefined;
  const variant = { kind: 'variant', decl, index, isConditional } as const;
  return twin === undefined ? variant : cfgDoubt(name, variant);
}

export function isSame(a: Resolved, b: Resolved): boolean {
  if (a.kind === 'std' && b.kind === 'std') return a.path === b.path;
  if (a.kind === 'module' && b.kind === 'module') return a.scope === b.scope;
  if (a.kind === 'variant' && b.kind === 'variant') return a.decl === b.decl && a.index === b.index;
  return a.kind === 'item' && b.kind === 'item' && a.decl === b.decl;
}
