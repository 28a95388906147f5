// What a name or path means. The first segment is looked up outward through the scopes: locals, items, named imports,
// globs, and last the prelude and other crates. Each later segment is a member of what the one before gave. Nothing is
// resolved ahead: an import is followed, and a scope's macros are expanded, only for the name in question.
import { append, Index } from '../../collections';
import type { Assumptions, Truth } from '../../project/cfg';
import { type BuildRead, nested, query, readBuild, tracked, untracked } from '../../query';
import { lastSegment, type Path } from '../../syntax/ast';
import type { Attribute } from '../../syntax/attributes';
import type { ProblemCode } from '../types/problem';
import { commonModule, type Imported, importsOf, isVisible, ownImportsOf } from './imports';
import { LocalSearch } from './locals';
import { authorOf, exportedMacros, textualMacro } from './macro-scope';
import { limitHitBy } from './macros';
import { builtIn, inNamespace, isExternCrate, isMemberOfType, isVisibleAs, stdItem, variantIn } from './namespaces';
import {
  cfgDoubt,
  dependencyNamed,
  doubtful,
  elsewhere,
  isSame,
  type Resolved,
  resolvedDecl,
  type ResolvedPath,
  variantNamed,
} from './resolved';
import { type Decl, moduleDoubt, type Scope } from './scope';
import { beingExpanded, declaredIn, isNamedByInactive, partsOfScope, unreadIn } from './collector';
import { type Namespace, PRIMITIVES, STD_CRATES, stdChild, stdHas, stdName } from './std-paths';
import { describeUnread, possibleBinders, whyNotIncluded } from './unread';

const NAMESPACES: readonly Namespace[] = ['type', 'value', 'macro'];

function isSpeculative(found: Resolved): found is Resolved & { kind: 'doubt' } {
  return found.kind === 'doubt' && found.isSpeculative === true;
}

function speculation(reason: string, code?: ProblemCode): Resolved & { kind: 'doubt' } {
  return { kind: 'doubt', doubt: { reason, code }, isSpeculative: true };
}

function mayBeDefinedBy(binder: Decl, name: string): Resolved {
  const reason = `${describeUnread(binder)} may define \`${name}\``;
  const cause = whyNotIncluded(binder);
  if (!cause) return speculation(reason, limitHitBy(binder)?.code);
  // Another extension would only lead to the same old file.
  return { ...speculation(`${reason}, and ${cause.reason}`, 'absent'), isSettled: cause.isOutdated };
}

function under(presence: Truth, resolved: Resolved): Resolved {
  return presence === true ? resolved : { ...resolved, isConditional: true };
}

/** One of several things that a name is given at once. */
function agreed(name: string, found: readonly Resolved[]): Resolved | undefined {
  const [first] = found;
  if (first && found.some((other) => other !== first && !isSame(first, other))) return cfgDoubt(name, ...found);
  return found.find((each) => !each.isConditional) ?? first;
}

export function hasLocalInnerMacros({ attributes }: Decl): boolean {
  return attributes.some(({ path, items }) => path === 'macro_export' && items?.[0]?.path === 'local_inner_macros');
}

function parentModule(module: Scope, path: Path): Resolved {
  return module.parent ? { kind: 'module', scope: module.parent.module } : elsewhere(lastSegment(path).name, module);
}

/** Where a search through globs has been, and for whom. */
type Searched = Map<Scope, Scope[]>;

const MOST_LOOKUPS = 50_000;

/** What a glob imports from. It is not used to resolve itself, and may find more once an expansion is over. */
export const globSource = query(
  (glob: Imported): Resolved | undefined => new Resolver(glob.decl.assumptions).follow(glob, 'type')?.target,
  { keys: (glob) => [beingExpanded(), glob], cycle: () => undefined, isCycleSound: true },
);

/** All the names that a glob can bring into a scope, where its module lists them. */
function namesBroughtBy(glob: Imported, scope: Scope): string[] | undefined {
  const source = glob.decl.isPresent(scope.assumptions) === true ? globSource(glob) : undefined;
  if (source?.kind !== 'module' || scope.chain().includes(source.scope)) return undefined;
  const { entries } = source.scope;
  if (source.scope.ofKind('macro', 'statement', 'extern').length > 0) return undefined;
  const imports = importsOf(source.scope);
  const isOpen = imports.some(({ name, decl }) => name === '*' && isVisible(decl, scope));
  return isOpen ? undefined : [...entries, ...imports].map(({ name }) => name);
}

/** Below this many globs, an index costs more than it saves. */
const FEW = 32;

const globIndex = query(
  (scope: Scope): Index<string, Imported> | undefined => {
    const globs = importsOf(scope, '*');
    return globs.length < FEW ? undefined : untracked(() => new Index(globs, (glob) => namesBroughtBy(glob, scope)));
  },
  { cycle: () => undefined, isCycleSound: true },
);

/** A scope's globs, less some that cannot bring a name. A crate's root has its macros from anywhere. */
function globsFor(scope: Scope, name: string, namespace: Namespace): readonly Imported[] {
  const index = namespace === 'macro' || beingExpanded() ? undefined : globIndex(scope);
  return index?.with(name) ?? importsOf(scope, '*');
}

/** What a module has for the code in it, or in another module. All other crates see the same. */
const moduleMember = query(
  (scope: Scope, name: string, namespace: Namespace, viewer: Scope, assumptions: Assumptions) =>
    new Resolver(assumptions).search(scope, name, namespace, viewer, new Map()),
  {
    keys(scope, name, namespace, viewer, assumptions) {
      if (viewer.crate !== scope.crate) return [scope, `${namespace} ${name}`];
      return [assumptions, scope, viewer === scope || viewer.module, `${namespace} ${name}`];
    },
  },
);

export class Resolver {
  /** Imports being followed, which must not be used to resolve themselves. */
  private readonly following = new Set<Imported>();
  private lookups = 0;

  constructor(private assumptions: Assumptions) {}

  follow(imported: Imported, namespace: Namespace): ResolvedPath | undefined {
    if (this.following.has(imported)) return undefined;
    const { assumptions } = this;
    this.following.add(imported);
    this.assumptions = imported.decl.assumptions;
    const resolved = nested(() => this.path(imported.decl.scope, imported.path, namespace, true));
    this.assumptions = assumptions;
    this.following.delete(imported);
    return resolved;
  }

  private throughGlob(
    target: Resolved,
    name: string,
    namespace: Namespace,
    viewer: Scope,
    searched: Searched,
  ): Resolved | undefined {
    if (target.kind === 'module') return this.member(target.scope, name, namespace, viewer, searched);
    if (target.kind === 'item' && target.decl.item.kind === 'dataItem') return variantIn(target.decl, name, namespace);
    // Of twins that a `#[cfg]` chooses between, any may be the one.
    const twins = target.kind === 'doubt' ? (target.candidates ?? []) : [];
    const offered = twins
      .flatMap((twin) => this.throughGlob(twin, name, namespace, viewer, searched) ?? [])
      .filter((found) => !isSpeculative(found));
    if (offered.length > 0) return cfgDoubt(name, ...offered);
    const has = target.kind === 'std' ? stdHas(target.path, name, namespace) : undefined;
    if (target.kind === 'std' && has) return stdItem(stdChild(target.path, name), namespace);
    if (has === false) return undefined;
    const reason = `\`${name}\` may come from a glob import`;
    const cause = target.kind === 'doubt' && target.doubt.code === 'absent' ? target.doubt : undefined;
    return speculation(cause ? `${reason}, and ${cause.reason}` : reason, cause?.code);
  }

  /** What an import binds in one namespace, if anything. */
  private imported(imported: Imported, namespace: Namespace): Resolved | undefined {
    const { target, rest } =
      (imported.isSelf && namespace !== 'type' ? undefined : this.follow(imported, namespace)) ?? {};
    if (target?.kind === 'std') {
      const { name } = lastSegment(imported.path);
      const path = rest ? stdChild(target.path, name) : target.path;
      const module = path.slice(0, Math.max(0, path.lastIndexOf('::')));
      const isOther =
        !stdHas(module, stdName(path), namespace) && NAMESPACES.some((other) => stdHas(module, stdName(path), other));
      // The module `std::u8` under another type's name leaves that name to the type.
      if (
        PRIMITIVES.has(path) &&
        PRIMITIVES.has(imported.name) &&
        path !== imported.name &&
        !imported.path.segments.some((each) => each.name === 'primitive') &&
        !target.isBare
      )
        return undefined;
      return isOther ? undefined : { ...target, ...stdItem(path, namespace) };
    }
    if (rest) return elsewhere(imported.name, imported.decl.scope);
    if (target?.kind !== 'doubt' || !target.isAbsent) return target;
    // A lone name that nothing declares is another crate, or one of its macros.
    const mayBeElsewhere = target.isSpeculative || (imported.path.segments.length === 1 && namespace !== 'value');
    return mayBeElsewhere ? { ...target, isAbsent: false, isSpeculative: false } : undefined;
  }

  private explicit(
    scope: Scope,
    name: string,
    namespace: Namespace,
    viewer: Scope,
  ): { resolved: Resolved; decl?: Decl }[] {
    const declared = (decls: readonly Decl[]): { resolved: Resolved; decl: Decl }[] =>
      decls.flatMap((decl) => {
        const presence = inNamespace(decl, namespace) && decl.isPresent(this.assumptions);
        return presence ? { decl, resolved: under(presence, resolvedDecl(decl)) } : [];
      });
    const isCertain = ({ resolved }: { resolved: Resolved }): boolean => !resolved.isConditional;
    // A second declaration would be an error, so neither macros nor imports need be read for one.
    const written = declared(scope.named(name));
    const found: { resolved: Resolved; decl?: Decl }[] =
      written.some(isCertain) || namespace === 'macro' ? written : declared(declaredIn(scope, name));
    if (found.some(isCertain)) return found;
    // An import that the viewer cannot see only hides the globs. Following each would visit modules in every order.
    const isSeen = ({ decl }: Imported): boolean => viewer === scope || isVisible(decl, viewer);
    const named = importsOf(scope, name, namespace);
    for (const imported of named.length > 0 && importsOf(scope, '*').some(isSeen) ? named : named.filter(isSeen)) {
      const presence = imported.decl.isPresent(this.assumptions);
      const resolved = presence && this.imported(imported, namespace);
      if (resolved) found.push({ decl: imported.decl, resolved: { ...resolved, isConditional: presence !== true } });
    }
    const hasExports = namespace === 'macro' && scope === scope.crate.root && !found.some(isCertain);
    // Every `println!` comes this way, and must not have the whole crate read.
    const isQuick = (viewer === scope || viewer.crate !== scope.crate) && builtIn(scope, name, namespace) !== undefined;
    for (const decl of hasExports ? exportedMacros(scope, name, viewer.crate === scope.crate, isQuick) : [])
      found.push({ resolved: under(decl.exists(this.assumptions), { kind: 'item', decl }) });
    readBuild(!found.some(isCertain) && !builtIn(scope, name, namespace) && isNamedByInactive(scope, name));
    return found;
  }

  private globbed(scope: Scope, name: string, namespace: Namespace, viewer: Scope, searched: Searched): Resolved[] {
    // Globs often form cycles, so each module's are followed once in a search.
    if (searched.get(scope)?.includes(viewer)) return [];
    append(searched, scope, viewer);
    return globsFor(scope, name, namespace).flatMap((glob) => {
      const [found, isConfigured] = tracked(() => {
        const presence =
          (viewer === scope.module || isVisible(glob.decl, viewer)) && glob.decl.isPresent(this.assumptions);
        const target = presence && globSource(glob);
        const member = target && nested(() => this.throughGlob(target, name, namespace, viewer, searched));
        return member && under(presence, member);
      });
      // In a block, a glob that is left out may have hidden an outer name.
      if (isConfigured && (found ? !isSpeculative(found) : scope.kind === 'block' && !builtIn(scope, name, namespace)))
        readBuild(isConfigured);
      return found || [];
    });
  }

  /** Looks among one scope's items and imports, for those that the viewer may see. */
  member(
    scope: Scope,
    name: string,
    namespace: Namespace,
    viewer = scope,
    searched: Searched = new Map(),
  ): Resolved | undefined {
    const isWhole =
      viewer.crate === scope.crate
        ? scope.kind === 'module' && searched.size === 0 && this.following.size === 0 && !beingExpanded()
        : scope.crate.parts.package && ![...searched.keys()].some(({ crate }) => crate === scope.crate);
    return isWhole
      ? moduleMember(scope, name, namespace, viewer, this.assumptions)
      : this.search(scope, name, namespace, viewer, searched);
  }

  search(scope: Scope, name: string, namespace: Namespace, viewer: Scope, searched: Searched): Resolved | undefined {
    if (scope.entries.length === 0) return undefined;
    if (++this.lookups > MOST_LOOKUPS) return doubtful(`too many imports lead to \`${name}\``, true);
    const explicit = this.explicit(scope, name, namespace, viewer);
    const visible = explicit.filter(({ decl }) => !decl || viewer === scope || isVisibleAs(decl, namespace, viewer));
    const own = agreed(
      name,
      visible.map(({ resolved }) => resolved),
    );
    // A private name hides the globs all the same.
    if (explicit.some(({ resolved }) => !resolved.isConditional)) return own;
    const mayBeHidden = visible.length < explicit.length;
    const isBuiltIn = name === 'Self' || builtIn(scope, name, namespace) !== undefined;
    // A glob that brought a macro of the prelude would make its name ambiguous.
    if (isBuiltIn && namespace === 'macro' && viewer === scope) return own;
    // What a glob passes on must be visible both here and to the viewer.
    const globbed = this.globbed(scope, name, namespace, commonModule(scope, viewer), searched);
    // Nobody shadows `u8` or `Some` from a glob or macro of another crate.
    const [binder] = isBuiltIn || namespace === 'macro' ? [] : possibleBinders(scope, name, false);
    const fromMacro = binder && mayBeDefinedBy(binder, name);
    const possible = fromMacro ?? (isBuiltIn ? undefined : globbed.find(isSpeculative));
    const seen = globbed.filter((found) => !isSpeculative(found));
    if (own)
      return possible || seen.some((other) => !isSame(own, other))
        ? cfgDoubt(name, own, ...seen)
        : agreed(name, [own, ...seen]);
    const found = agreed(name, seen);
    if (!found) return possible;
    // The next build may generate an item that hides it.
    if (!isBuiltIn && namespace !== 'macro') for (const part of partsOfScope(scope, name)) part.readOrigin();
    // A name that is ambiguous within its module is not passed on, even where the rival comes from a private glob.
    const hasPrivateGlobs =
      viewer !== scope && globsFor(scope, name, namespace).some(({ decl }) => !isVisible(decl, viewer));
    const rivals = hasPrivateGlobs
      ? untracked(() => this.globbed(scope, name, namespace, scope, new Map(searched)))
      : [];
    const isContested =
      found.kind !== 'doubt' && rivals.some((rival) => rival.kind !== 'doubt' && !isSame(rival, found));
    if (isContested || (found.kind === 'doubt' && seen.length > 1))
      return { ...doubtful(`more than one glob import brings in \`${name}\``, true), candidates: seen };
    if (fromMacro?.kind === 'doubt') return { ...fromMacro, isSpeculative: false, candidates: seen };
    return found.isConditional && possible ? cfgDoubt(name, found) : under(!mayBeHidden || 'maybe', found);
  }

  /** A macro that an expansion imports. Its calls are resolved before the scope around it has its items. */
  private importedWithin(inline: Scope, name: string): Resolved | undefined {
    const found = ownImportsOf(inline, name).flatMap((imported) => {
      const presence = imported.decl.isPresent(this.assumptions);
      const resolved = presence && this.imported(imported, 'macro');
      return resolved ? under(presence, resolved) : [];
    });
    return agreed(name, found);
  }

  private inScope(scope: Scope, name: string, namespace: Namespace): Resolved | undefined {
    const { owner, kind, parts } = scope;
    if (kind === 'locals') return parts.items && this.inScope(parts.items, name, namespace);
    if (kind === 'inline') return namespace === 'macro' ? this.importedWithin(scope, name) : undefined;
    if (kind !== 'item' || !owner) return this.member(scope, name, namespace);
    if (namespace === 'macro') return undefined;
    if (name === 'Self' && ['impl', 'trait', 'struct', 'enum', 'union'].includes(owner.entry.kind))
      return { kind: 'self', decl: owner };
    return owner.generics.some((generic) => generic.name === name) ? { kind: 'generic', name } : undefined;
  }

  private externCrates({ crate }: Scope, test: (decl: Decl) => boolean): Resolved[] {
    const { root } = crate.first;
    const decls = partsOfScope(root, 'extern')
      .flatMap((part) => part.ofKind('crate'))
      .filter((decl) => test(decl) && decl.isPresent(this.assumptions));
    return decls.map(resolvedDecl);
  }

  /** An `extern crate` in the root names that crate everywhere, as the manifest does its dependencies. */
  private externCrate(scope: Scope, name: string): Resolved | undefined {
    return (
      agreed(
        name,
        this.externCrates(scope, (decl) => decl.entry.name === name),
      ) ?? dependencyNamed(scope, name)
    );
  }

  /** A macro that a `#[macro_use] extern crate` brings. */
  private externMacro(scope: Scope, name: string): Resolved | undefined {
    const brings = ({ path, items }: Attribute): boolean =>
      path === 'macro_use' && (items?.some((item) => item.path === name) ?? true);
    let possible: Resolved | undefined;
    for (const target of untracked(() => this.externCrates(scope, (decl) => decl.attributes.some(brings))).reverse()) {
      const found = target.kind === 'module' ? this.member(target.scope, name, 'macro', scope) : undefined;
      if (found && !isSpeculative(found)) return found;
      if (target.kind === 'doubt') possible ??= { ...target, isAbsent: true, isSpeculative: true };
    }
    return builtIn(scope, name, 'macro') ?? possible;
  }

  private outermost(scope: Scope, name: string, namespace: Namespace): Resolved | undefined {
    if (namespace === 'macro') return this.externMacro(scope, name);
    if (scope.crate.parts.stdPath !== undefined) return { kind: 'std', path: name };
    const known = builtIn(scope, name, namespace);
    return namespace === 'value' || (known && !STD_CRATES.has(name))
      ? known
      : untracked(() => this.externCrate(scope, name));
  }

  /** Whether a scope names something itself, other than by an import that is being followed. */
  private mayName({ declaring }: Scope, name: string): boolean {
    return (
      declaredIn(declaring, name).length > 0 || importsOf(declaring, name).some((each) => !this.following.has(each))
    );
  }

  private lexical(start: Scope, name: string, namespace: Namespace, at: number, isCrate: boolean): Resolved {
    let conditional: Resolved | undefined;
    let possible: (Resolved & { kind: 'doubt' }) | undefined;
    let mayBeImported = false;
    const locals = namespace === 'value' && start.kind === 'locals' ? new LocalSearch(start, name, at) : undefined;
    for (let scope: Scope | undefined = start; scope; scope = scope.kind === 'module' ? undefined : scope.parent) {
      if (isCrate && !this.mayName(scope, name)) continue;
      const found = (scope.kind === 'locals' ? locals?.in(scope) : undefined) ?? this.inScope(scope, name, namespace);
      if (!found) continue;
      if (isSpeculative(found)) {
        possible ??= found;
        mayBeImported ||= importsOf(scope.declaring, '*').length > 0;
      } else if (conditional) {
        return cfgDoubt(name, conditional, found);
      } else if (possible) {
        // A macro cannot reach a local unasked, though a glob can hide one.
        const local = 'local' in found ? found.local : undefined;
        return local && !mayBeImported ? found : { ...possible, isSpeculative: false, local, candidates: [found] };
      } else if (found.isConditional) {
        conditional = found;
      } else {
        return found;
      }
    }
    const outermost = this.outermost(start, name, namespace);
    if (!conditional) return outermost ?? { ...(possible ?? elsewhere(name, start)), isAbsent: true };
    if (outermost && isSame(conditional, outermost)) return outermost;
    return outermost || possible ? cfgDoubt(name, conditional) : conditional;
  }

  /** `isCrate`: it begins an import and is another crate's name, so a glob that brought it too would make it ambiguous. */
  name(start: Scope, name: string, namespace: Namespace, at: number, isCrate = false): Resolved {
    const found =
      (namespace === 'macro' && textualMacro(start, name, at, this.assumptions)) ||
      this.lexical(start, name, namespace, at, isCrate);
    if (found.kind === 'doubt' && found.isSettled) return found;
    // Within unread code, only what is declared inside the part that was read is sure.
    const declares = (scope: Scope): boolean =>
      found.kind === 'local'
        ? (scope.locals.get(name)?.some(({ local }) => local === found.local) ?? false)
        : 'decl' in found && found.decl.scope.home === (scope.parts.items ?? scope);
    for (let scope: Scope | undefined = start; scope && !declares(scope); scope = scope.parent) {
      const reason = scope.parts.shadowing?.(name, namespace, at, found);
      if (reason)
        return { ...doubtful(reason, true), local: 'local' in found ? found.local : undefined, candidates: [found] };
    }
    return found;
  }

  private first(scope: Scope, path: Path, namespace: Namespace, isImport: boolean): Resolved {
    const name = path.segments[0]?.name ?? '';
    const leaf = scope.file.expansion?.originAt(path.segments[0]?.start ?? path.start);
    const author = authorOf(scope, leaf?.mark);
    const { root } = (leaf?.isMacrosCrate && author ? author.scope : scope).crate;
    if (name === 'crate') return root ? { kind: 'module', scope: root } : elsewhere(lastSegment(path).name, scope);
    if (name === 'super' || (name === 'self' && namespace === 'type')) {
      const reason = moduleDoubt(scope);
      if (reason) return doubtful(reason, true);
      return name === 'super' ? parentModule(scope.module, path) : { kind: 'module', scope: scope.module };
    }
    const authorsRoot = namespace === 'macro' && author && hasLocalInnerMacros(author) && author.scope.crate.root;
    const inner = authorsRoot && this.member(authorsRoot, name, namespace, scope);
    if (inner) return inner;
    // A path is read in the edition of whoever wrote it.
    const isFromRoot = (isImport || path.isGlobal) && (author?.scope ?? scope).analysis.edition === 2015;
    if (!isFromRoot && !path.isGlobal)
      return this.name(
        scope,
        name,
        namespace,
        path.start,
        isImport && namespace === 'type' && isExternCrate(scope, name),
      );
    const inRoot = isFromRoot && root ? this.member(root, name, namespace, scope) : undefined;
    const found =
      inRoot && !isSpeculative(inRoot) ? inRoot : (untracked(() => this.externCrate(scope, name)) ?? inRoot);
    return (
      found ?? { ...elsewhere(name, scope), isAbsent: isFromRoot && root !== undefined && path.segments.length === 1 }
    );
  }

  path(scope: Scope, path: Path, namespace: Namespace, isImport = false): ResolvedPath {
    const last = path.segments.length - 1;
    let target = this.first(scope, path, last === 0 ? namespace : 'type', isImport);
    for (const [index, segment] of path.segments.entries()) {
      if (index === 0) continue;
      const { name } = segment;
      const variant: Resolved | undefined = target.kind === 'item' ? variantNamed(target.decl, name) : undefined;
      if (target.kind === 'doubt') {
        const written = path.segments.map((each) => each.name).join('::');
        if (target.isSettled) return { target: { ...target, candidates: [] } };
        const isExplained = target.doubt.code === 'absent' || target.doubt.code === 'limit';
        return { target: isExplained ? { kind: 'doubt', doubt: target.doubt } : elsewhere(written, scope) };
      } else if (variant) {
        const isBound =
          namespace !== 'macro' &&
          (!isImport || target.kind !== 'item' || variantIn(target.decl, name, namespace) !== undefined);
        target = isBound ? variant : { ...elsewhere(name, scope), isAbsent: true };
      } else if (target.kind === 'module') {
        const module: Scope = target.scope;
        const [found, isConfigured]: [Resolved | undefined, BuildRead] = tracked(() =>
          name === 'super'
            ? parentModule(module, path)
            : this.member(module, name, index === last ? namespace : 'type', scope),
        );
        readBuild(isConfigured);
        const outer = path.segments[0]?.name ?? '';
        if (!found && last === 1 && PRIMITIVES.has(outer))
          return { target: { kind: 'std', path: outer, isBare: true }, rest: segment };
        const [limited] = found ? [] : unreadIn(module, name).flatMap((call) => limitHitBy(call) ?? []);
        if (limited) return { target: { kind: 'doubt', doubt: limited, isSettled: true } };
        const where = isConfigured
          ? `in that module for ${module.crate.parts.build ?? 'this build'}`
          : 'visible in that module';
        const absent = { ...doubtful(`\`${name}\` is not ${where}`), isAbsent: true };
        // Behind a path, a name that is there at all is what a glob or macro brought.
        target = found && isSpeculative(found) ? { ...found, isSpeculative: false } : (found ?? absent);
      } else if (target.kind === 'std' && !(index === last && isMemberOfType(target, name))) {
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

export function resolveName(scope: Scope, name: string, namespace: Namespace, at: number): Resolved {
  return new Resolver(scope.assumptions).name(scope, name, namespace, at);
}

/** What a path means as far as this file tells. */
export function resolveWithin(
  scope: Scope,
  path: Path,
  namespace: Namespace,
  assumptions = scope.assumptions,
): ResolvedPath {
  return new Resolver(assumptions).path(scope, path, namespace);
}
