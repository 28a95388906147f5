import { lastSegment, type Path } from '../../syntax/ast';
import type { Doubt } from '../types/problem';
import { type Imported, importsOf, isVisible } from './imports';
import { possibleBinder } from './macros';
import {
  cfgDoubt,
  doubtful,
  elsewhere,
  isSame,
  type Namespace,
  type Resolved,
  resolvedDecl,
  type ResolvedPath,
  variantNamed,
} from './resolved';
import type { Decl, Scope } from './scope';
import { isStdType, PRELUDE_TYPES, PRELUDE_VALUES, PRIMITIVES, stdChild, stdGlobHas } from './std-paths';

function inNamespace(decl: Decl, namespace: Namespace): boolean {
  const { kind, brace } = decl.entry;
  if (kind === 'const' || kind === 'static' || kind === 'fn') return namespace === 'value';
  if (kind === 'macro' || kind === 'macro_rules') return false;
  return namespace === 'type' || (kind === 'struct' && brace < 0);
}

/** One scope's answer. A conditional one holds only under `#[cfg]`; a speculative one is a mere possibility. */
interface Found {
  readonly resolved: Resolved;
  readonly isConditional?: boolean;
  readonly isSpeculative?: boolean;
}

const MOST_LOOKUPS = 50_000;

const globTargets = new WeakMap<Imported, Resolved>();

class Resolver {
  /** Imports being followed, which must not be used to resolve themselves. */
  private readonly following = new Set<Imported>();
  private lookups = 0;

  private follow<Result>(
    imported: Imported,
    use: (target: ResolvedPath) => Result,
    namespace: Namespace,
  ): Result | undefined {
    if (this.following.has(imported)) return undefined;
    this.following.add(imported);
    const result = use(this.path(imported.decl.scope, imported.path, namespace));
    this.following.delete(imported);
    return result;
  }

  private globTarget(glob: Imported): Resolved | undefined {
    const target = globTargets.get(glob) ?? this.follow(glob, (resolved) => resolved.target, 'type');
    if (target) globTargets.set(glob, target);
    return target;
  }

  private throughGlob(
    target: Resolved,
    name: string,
    namespace: Namespace,
    importer: Scope,
    searched: Set<Scope>,
  ): Found | undefined {
    if (target.kind === 'module') {
      return this.member(target.scope, name, namespace, importer, searched);
    }
    if (target.kind === 'item' && target.decl.item.kind === 'dataItem') {
      const resolved = variantNamed(target.decl, name);
      return resolved && { resolved };
    }
    const has =
      target.kind === 'std'
        ? stdGlobHas(target.path, name, namespace === 'type', importer.analysis.queries.hasRow)
        : undefined;
    if (target.kind === 'std' && has) return { resolved: { kind: 'std', path: stdChild(target.path, name) } };
    return has === false
      ? undefined
      : { resolved: doubtful(`\`${name}\` may come from a glob import`), isSpeculative: true };
  }

  private explicit(scope: Scope, name: string, namespace: Namespace): (Found & { decl: Decl })[] {
    const found = scope
      .named(name)
      .filter((decl) => inNamespace(decl, namespace))
      .map((decl) => ({ decl, resolved: resolvedDecl(decl) }));
    const isDefinedHere = found.some(({ decl }) => !decl.entry.hasCfg);
    for (const imported of isDefinedHere ? [] : (importsOf(scope).get(name) ?? [])) {
      const resolved = this.follow(
        imported,
        ({ target, rest }) =>
          rest && target.kind === 'std'
            ? { ...target, path: stdChild(target.path, rest.name) }
            : rest
              ? elsewhere(name)
              : target,
        namespace,
      );
      if (resolved && !(resolved.kind === 'doubt' && resolved.isAbsent && imported.path.segments.length > 1)) {
        found.push({
          decl: imported.decl,
          resolved: resolved.kind === 'doubt' ? { ...resolved, isAbsent: false } : resolved,
        });
      }
    }
    return found.map((each) => ({ ...each, isConditional: each.decl.entry.hasCfg }));
  }

  /** Looks among one scope's items and imports. With a `viewer`, only what it may see counts. */
  member(
    scope: Scope,
    name: string,
    namespace: Namespace,
    viewer?: Scope,
    searched = new Set<Scope>(),
  ): Found | undefined {
    if (scope.entries.length === 0 && scope.unread.length === 0) return undefined;
    if (++this.lookups > MOST_LOOKUPS) return { resolved: doubtful(`too many imports lead to \`${name}\``, true) };
    const explicit = this.explicit(scope, name, namespace);
    const [first] = explicit;
    if (first && viewer && !explicit.some(({ decl }) => isVisible(decl, viewer))) return undefined;
    if (first && explicit.some((other) => other !== first && !isSame(first.resolved, other.resolved)))
      return { resolved: cfgDoubt(name) };
    if (first && !first.isConditional) return first;

    // Globs often form cycles, so each module's are followed once in a search.
    if (searched.has(scope)) return first;
    searched.add(scope);
    const globbed = (importsOf(scope).get('*') ?? []).flatMap((glob): Found[] => {
      if (viewer && !isVisible(glob.decl, viewer)) return [];
      const target = this.globTarget(glob);
      const found = target && this.throughGlob(target, name, namespace, scope, searched);
      return found ? [{ ...found, isConditional: found.isConditional || glob.decl.entry.hasCfg }] : [];
    });
    const [certain, ...others] = globbed.filter((found) => !found.isSpeculative);
    if (first) return certain ? { resolved: cfgDoubt(name) } : first;
    if (certain?.isConditional && globbed.some((found) => found.isSpeculative)) return { resolved: cfgDoubt(name) };
    if (certain && others.some((other) => !isSame(certain.resolved, other.resolved))) {
      return { resolved: doubtful(`more than one glob import brings in \`${name}\``, true) };
    }
    const question = { name, isHygienic: isBuiltIn(name) };
    const binder = possibleBinder(scope, question, () => !question.isHygienic);
    if (binder) return { resolved: doubtful(`${binder} may define \`${name}\``), isSpeculative: !certain };
    return certain ?? globbed[0];
  }

  name(start: Scope, name: string, namespace: Namespace, at: number): Resolved {
    let conditional: Resolved | undefined;
    let possible: Resolved | undefined;
    let seesLocals = namespace === 'value';
    for (let scope: Scope | undefined = start; scope; scope = scope.kind === 'module' ? undefined : scope.parent) {
      const found = (seesLocals ? localIn(start, scope, name, at) : undefined) ?? this.inScope(scope, name, namespace);
      seesLocals &&= scope.kind === 'block';
      if (!found) continue;
      if (found.isSpeculative) {
        // Nobody shadows `u8` or `Some` from a glob, and macros cannot reach a local unasked.
        if (!isBuiltIn(name)) possible ??= found.resolved;
      } else if (conditional) {
        return cfgDoubt(name);
      } else if (possible) {
        const local = found.resolved.kind === 'local' ? found.resolved.local : undefined;
        const isShadowed = !local || hasUnseenGlob(this, start, scope, name);
        return isShadowed && possible.kind === 'doubt' ? { ...possible, local } : found.resolved;
      } else if (found.isConditional) {
        conditional = found.resolved;
      } else {
        return found.resolved;
      }
    }
    return (
      conditional ??
      builtIn(name, namespace) ?? { ...(possible?.kind === 'doubt' ? possible : elsewhere(name)), isAbsent: true }
    );
  }

  private inScope(scope: Scope, name: string, namespace: Namespace): Found | undefined {
    const { owner } = scope;
    if (scope.kind !== 'item' || !owner) return this.member(scope, name, namespace);
    if (name === 'Self' && ['impl', 'trait', 'struct', 'enum', 'union'].includes(owner.entry.kind))
      return { resolved: { kind: 'self', decl: owner } };
    return owner.generics.includes(name) ? { resolved: { kind: 'generic', name } } : undefined;
  }

  private first(scope: Scope, path: Path, namespace: Namespace): Resolved {
    const name = path.segments[0]?.name ?? '';
    const { analysis } = scope;
    if (path.isGlobal) return PRELUDE_TYPES.get(name) === '' ? { kind: 'std', path: '' } : elsewhere(name);
    if (name === 'crate')
      return analysis.isCrateRoot ? { kind: 'module', scope: analysis.root } : elsewhere(lastSegment(path).name);
    if (name === 'super') return parentModule(scope.module, path);
    if (name === 'self' && namespace === 'type') return { kind: 'module', scope: scope.module };
    return this.name(scope, name, namespace, path.start);
  }

  path(scope: Scope, path: Path, namespace: Namespace): ResolvedPath {
    const last = path.segments.length - 1;
    let target = this.first(scope, path, last === 0 ? namespace : 'type');
    for (const [index, segment] of path.segments.entries()) {
      if (index === 0) continue;
      const { name } = segment;
      const variant: Resolved | undefined = target.kind === 'item' ? variantNamed(target.decl, name) : undefined;
      if (target.kind === 'doubt') {
        const written = path.segments.map((each) => each.name).join('::');
        return { target: target.isSettled ? target : elsewhere(written) };
      } else if (variant) {
        target = variant;
      } else if (target.kind === 'module') {
        const found: Resolved | undefined =
          name === 'super'
            ? parentModule(target.scope, path)
            : this.member(target.scope, name, index === last ? namespace : 'type', scope)?.resolved;
        target = found ?? { ...doubtful(`\`${name}\` is not visible in that module`), isAbsent: true };
      } else if (target.kind === 'std' && !(index === last && isStdType(target.path))) {
        if (target.isBare)
          return {
            target: doubtful(
              `\`${target.path}::${name}\` needs \`std::\` in front, or \`use std::${target.path}\``,
              true,
            ),
          };
        target = { kind: 'std', path: stdChild(target.path, name) };
      } else {
        return index === last
          ? { target, rest: segment }
          : { target: doubtful(`\`${name}\` is an associated type`, true) };
      }
    }
    return { target };
  }
}

function hasUnseenGlob(resolver: Resolver, start: Scope, home: Scope, name: string): boolean {
  const chain = start.chain();
  return chain
    .slice(0, chain.indexOf(home))
    .some((scope) => importsOf(scope).has('*') && resolver.member(scope, name, 'value'));
}

function parentModule(module: Scope, path: Path): Resolved {
  return module.parent ? { kind: 'module', scope: module.parent.module } : elsewhere(lastSegment(path).name);
}

function localIn(start: Scope, scope: Scope, name: string, at: number): Found | undefined {
  const local = scope.locals.get(name)?.findLast((each) => each.from <= at);
  if (!local) return undefined;
  let reason = local.doubt;
  for (let inner: Scope | undefined = start; inner && inner !== scope.parent; inner = inner.parent) {
    const binder = possibleBinder(
      inner,
      { name, isHygienic: true },
      (unread) => unread.start >= local.from && unread.start < at,
    );
    if (binder) reason ??= `${binder} may rebind \`${name}\``;
  }
  return { resolved: reason ? { ...doubtful(reason, true), local } : { kind: 'local', local } };
}

function isBuiltIn(name: string): boolean {
  return PRIMITIVES.has(name) || PRELUDE_TYPES.has(name) || PRELUDE_VALUES.has(name) || name === 'Self';
}

function builtIn(name: string, namespace: Namespace): Resolved | undefined {
  if (namespace === 'type' && PRIMITIVES.has(name)) return { kind: 'std', path: name, isBare: true };
  const path = (namespace === 'type' ? PRELUDE_TYPES : PRELUDE_VALUES).get(name);
  return path === undefined ? undefined : { kind: 'std', path };
}

export function resolveName(scope: Scope, name: string, namespace: Namespace, at: number): Resolved {
  return new Resolver().name(scope, name, namespace, at);
}

/** What another file says a path's last name is, or a doubt that lets the editor go and ask. */
export function resolveElsewhere(scope: Scope, path: Path, doubt: Doubt): Resolved {
  const { analysis } = scope;
  const offset = lastSegment(path).start;
  return (
    analysis.linked(offset) ?? {
      kind: 'doubt',
      doubt: { reason: doubt.reason, missing: { file: analysis.file, offset } },
    }
  );
}

export function resolvePath(scope: Scope, path: Path, namespace: Namespace): ResolvedPath {
  const resolved = new Resolver().path(scope, path, namespace);
  const { target } = resolved;
  return target.kind === 'doubt' && !target.isSettled && !target.local
    ? { target: resolveElsewhere(scope, path, target.doubt) }
    : resolved;
}
