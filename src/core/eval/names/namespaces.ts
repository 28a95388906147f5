import { query, untracked } from '../../query';
import { isVisible } from './imports';
import { type Resolved, variantNamed } from './resolved';
import type { Decl, Scope } from './scope';
import { isStdType, type Namespace, preludePath, PRIMITIVES, STD_CRATES, stdHas, stdName } from './std-paths';
import { certainLibraries } from './toolchain-at';

export function inNamespace({ entry: { kind, brace } }: Decl, namespace: Namespace): boolean {
  if (kind === 'const' || kind === 'static' || kind === 'fn') return namespace === 'value';
  return kind !== 'macro_rules' && (namespace === 'type' || (namespace === 'value' && kind === 'struct' && brace < 0));
}

/** A variant with named fields is no value. */
export function variantIn(decl: Decl, name: string, namespace: Namespace): Resolved | undefined {
  const found = namespace === 'macro' ? undefined : variantNamed(decl, name);
  const isNamed =
    found?.kind === 'variant' && decl.item.kind === 'dataItem' && decl.item.variants[found.index]?.style === 'named';
  return namespace === 'value' && isNamed ? undefined : found;
}

/** A tuple struct's constructor is only as visible as its fields. */
export function isVisibleAs(decl: Decl, namespace: Namespace, viewer: Scope): boolean {
  const item = namespace === 'value' && decl.entry.kind === 'struct' ? decl.item : undefined;
  const isSealed =
    item?.kind === 'dataItem' &&
    item.variants[0]?.fields.some(
      ({ visibility, cfg }) =>
        !cfg && (visibility === 'private' || (visibility === 'restricted' && viewer.crate !== decl.scope.crate)),
    );
  return (
    isVisible(decl, viewer) &&
    (!isSealed ||
      viewer.declaring.chain().includes(decl.scope.module) ||
      (viewer.crate !== decl.scope.crate && !decl.scope.crate.parts.package))
  );
}

/** Std's macros are reached by several paths, and no two share a name. */
export function stdItem(path: string, namespace: Namespace): Resolved & { kind: 'std' } {
  return { kind: 'std', path: namespace === 'macro' ? stdName(path) : path };
}

/** `f64` and `str` are modules as well as types, and what the module has as a type or module is no member. */
export function isMemberOfType({ path, isBare }: Resolved & { kind: 'std' }, name: string): boolean {
  return isStdType(path) && !(PRIMITIVES.has(path) && !isBare && stdHas(path, name, 'type'));
}

const hasNoPrelude = query(
  (module: Scope): boolean =>
    [...(module.owner?.attributes ?? []), ...(module.parts.isFile ? module.file.attributes() : [])].some(
      ({ path }) => path === 'no_implicit_prelude',
    ) ||
    (module.parent !== undefined && hasNoPrelude(module.parent.module)),
);

export function builtIn(scope: Scope, name: string, namespace: Namespace): Resolved | undefined {
  if (namespace === 'type' && PRIMITIVES.has(name)) return { kind: 'std', path: name, isBare: true };
  if (namespace === 'type' && STD_CRATES.has(name)) return { kind: 'std', path: '' };
  const path =
    namespace === 'value' && hasNoPrelude(scope.module)
      ? undefined
      : preludePath(name, namespace, scope.crate.parts.edition);
  return path === undefined ? undefined : { ...stdItem(path, namespace), isPrelude: true };
}

/** Whether every build that compiles a scope has a crate of this name in sight there. */
export function isExternCrate(scope: Scope, name: string): boolean {
  const { root, parts } = scope.crate;
  if (!root || !parts.package || hasNoPrelude(scope.module)) return false;
  if (STD_CRATES.has(name))
    return name === 'core' || (name === 'std' && !root.file.attributes().some(({ path }) => path === 'no_std'));
  const isCertain = certainLibraries(scope).some(({ externName }) => externName === name);
  return isCertain && untracked(() => parts.dependency?.(name)) !== undefined;
}
