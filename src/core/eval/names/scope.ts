import { append } from '../../collections';
import { LimitError, LIMITS } from '../../numbers/limits';
import { assuming, type Assumptions, both, deciderFor, type Truth, truthOf } from '../../project/cfg';
import { type BuildRead, query, readBuild } from '../../query';
import type { Binding, Block, Bound, Expr, GenericParam, Item, Let } from '../../syntax/ast';
import { type Attribute, conditionOf, type Predicate } from '../../syntax/attributes';
import { entriesBy } from '../../syntax/entry-index';
import type { Entry, EntryKind } from '../../syntax/outline';
import type { Configured, SourceFile } from '../../syntax/source-file';
import type { Span } from '../../syntax/span';
import type { Mark } from '../../syntax/token-tree';
import type { Doubt } from '../types/problem';
import { prune, type Type } from '../types/type';
import { type Analysis, conditionsAround } from './analysis';
import type { Crate } from './crate';
import type { Shadowing } from './shadowing';

const syntaxOf = query((decl: Decl) => decl.scope.file.item(decl.entry, (cfg) => deciderFor(decl.assumptions)(cfg)));

/** The kinds that are read from their tokens. */
const UNPARSED = new Set<EntryKind>(['mod', 'crate', 'extern', 'macro', 'macro_rules']);

/** An item or a macro call, and the scope that it stands in. */
export class Decl {
  private ownScope: Scope | undefined;
  private read: { readonly attributes: readonly Attribute[]; readonly cfg?: Predicate } | undefined;
  private assumed: Assumptions | undefined;

  constructor(
    readonly entry: Entry,
    readonly scope: Scope,
  ) {}

  /** Its syntax as this build has it. */
  get syntax(): Configured<Item> {
    return syntaxOf(this);
  }

  get stdPath(): string | undefined {
    return this.scope.crate.parts.stdPath;
  }

  get item(): Item {
    return this.syntax.root;
  }

  /** Why it could not be read: a syntax error, or a limit. */
  get fault(): Doubt | undefined {
    const { entry } = this;
    const item = UNPARSED.has(entry.kind) ? undefined : this.item;
    if (item?.kind !== 'opaque') return undefined;
    const name = `\`${entry.name || entry.kind}\``;
    return item.code === 'limit'
      ? { code: 'limit', reason: `${name} is ${item.reason}` }
      : { reason: `${name} has a syntax error, or syntax that is not supported` };
  }

  /** The conditions within it that hold around a span. */
  conditionsAt(span: Span): Predicate[] {
    const {
      entry,
      scope: { file },
    } = this;
    const isWorthParsing = !file.isParsed(entry) && file.text.slice(entry.head, entry.end).includes('#');
    if (isWorthParsing) void this.syntax;
    return file.conditionsAt(entry, span);
  }

  get cfg(): Predicate | undefined {
    return this.decorations.cfg;
  }

  private get decorations(): NonNullable<Decl['read']> {
    if (!this.read) {
      const attributes = this.scope.file.attributes(this.entry);
      this.read = { attributes, cfg: conditionOf(attributes) };
    }
    return this.read;
  }

  get attributes(): readonly Attribute[] {
    return this.decorations.attributes;
  }

  /** Code is only ever asked about for the builds that have it, so the conditions around it count as true. */
  get assumptions(): Assumptions {
    return (this.assumed ??= assuming(this.scope.assumptions, this.decorations.cfg));
  }

  /** Whether it is compiled, given that the module, block or impl around it is. */
  isPresent(viewer: Assumptions): Truth {
    const { scope } = this;
    const truth = truthOf(this.cfg, scope.seenWith(viewer));
    scope.readOrigin();
    if (!truth || scope.kind !== 'inline') return truth;
    readBuild(scope.parts.isConfigured ?? false);
    return both(truth, scope.owner?.isPresent(viewer) ?? true, scope.parts.isConditional ? 'maybe' : true);
  }

  /** Whether it is compiled, with all that is around it. */
  exists(viewer: Assumptions): Truth {
    const assumptions = this.scope.seenWith(viewer);
    return both(
      this.isPresent(assumptions),
      ...conditionsAround(this.scope).map((condition) => truthOf(condition, assumptions)),
    );
  }

  get generics(): readonly GenericParam[] {
    const { item } = this;
    return 'generics' in item ? item.generics : [];
  }

  get bounds(): readonly Bound[] {
    const { item } = this;
    return 'bounds' in item ? item.bounds : [];
  }

  /** The scope of the item's own code: a module's items, or its generics and `Self`. */
  get inner(): Scope {
    const { entry, scope } = this;
    const kind = INNER_KINDS[entry.kind] ?? 'item';
    this.ownScope ??= new Scope(scope.analysis, scope, kind, { owner: this, entries: scope.file.members(entry) });
    return this.ownScope;
  }

  /** The `impl` or trait that this is a member of. */
  get container(): Decl | undefined {
    const { home } = this.scope;
    return home.kind === 'item' ? home.owner : undefined;
  }
}

export function declOf(type: Type): Decl | undefined {
  const known = prune(type);
  return known.kind === 'con' ? (known.decl as Decl | undefined) : undefined;
}

export interface Local {
  readonly binding: Binding;
  readonly type: Type;
  /** The `let` that binds it, if one does. */
  readonly source?: Let;
  /** Why this binding may not be the one that a use means. */
  readonly doubt?: string;
}

export interface LocalInScope {
  readonly local: Local;
  /** The name is in scope from this offset on. */
  readonly from: number;
  readonly mark?: Mark;
}

/**
 * - `module`, `block`: its items.
 * - `item`: generics and `Self`, and the members of an impl or trait.
 * - `inline`: a macro's expansion or an `extern` block. Its items belong to the scope around it.
 * - `locals`: made by inference, inside the others. They alone hold locals, and never hold items of their own.
 */
type ScopeKind = 'module' | 'block' | 'item' | 'inline' | 'locals';

const INNER_KINDS: Partial<Record<EntryKind, ScopeKind>> = { mod: 'module', extern: 'inline' };

export interface ScopeParts {
  readonly owner?: Decl;
  readonly entries?: readonly Entry[];
  /** By default, that of the scope around it. */
  readonly file?: SourceFile;
  /** The code of an expansion, or code that belongs to no item: a script, or an expression read on its own. */
  readonly code?: Expr;
  /** Of a `locals` scope: the items that come into sight with it. */
  readonly items?: Scope;
  /** Set within unread code. */
  readonly shadowing?: Shadowing;
  /** It holds the items of a whole file. */
  readonly isFile?: boolean;
  /** Of an `include!` within an expression: the path of its file. */
  readonly path?: string;
  /** Of an expansion: the macro, whether the build chose it, and whether it is one of several that a build may choose. */
  readonly definition?: Decl;
  readonly isConfigured?: BuildRead;
  readonly isConditional?: boolean;
}

const NO_LOCALS = new Map<string, never>();
const NO_PARTS: ScopeParts = {};
const NO_ENTRIES: readonly Entry[] = [];

const fileCondition = query((file: SourceFile) => conditionOf(file.attributes()));

export class Scope {
  readonly module: Scope;
  readonly file: SourceFile;
  readonly entries: readonly Entry[];
  readonly owner: Decl | undefined;

  /** How many macro calls are around it. */
  readonly macroDepth: number;
  private readonly depth: number;
  private decls: Map<Entry, Decl> | undefined;
  private bound: Map<string, LocalInScope[]> | undefined;
  private blocks: Map<Block, Scope> | undefined;

  private assumed: Assumptions | undefined;

  constructor(
    readonly analysis: Analysis,
    readonly parent: Scope | undefined,
    readonly kind: ScopeKind,
    readonly parts = NO_PARTS,
  ) {
    this.module = kind === 'module' || !parent ? this : parent.module;
    this.file = parts.file ?? parts.items?.file ?? parent?.file ?? analysis.file;
    this.entries = parts.entries ?? NO_ENTRIES;
    this.owner = parts.owner;
    this.macroDepth = (parent?.macroDepth ?? 0) + Number(parts.owner?.entry.kind === 'macro');
    this.depth = (parent?.depth ?? 0) + Number(kind !== 'locals');
    if (this.depth > LIMITS.nesting.value) throw new LimitError('nesting');
  }

  /** The nearest scope that can hold items. */
  get declaring(): Scope {
    return this.kind === 'locals' ? (this.parts.items ?? (this.parent as Scope).declaring) : this;
  }

  /** The scope that the items here belong to. */
  get home(): Scope {
    return this.kind === 'inline' ? (this.parent as Scope).home : this;
  }

  get crate(): Crate {
    return this.analysis.crate;
  }

  /** When it is compiled, given that the scope around it is. */
  get conditions(): readonly Predicate[] {
    const own = this.parts.isFile ? [this.analysis.placing.guard, fileCondition(this.file)] : [];
    return [this.owner?.cfg, ...own].filter((condition) => condition !== undefined);
  }

  get assumptions(): Assumptions {
    this.assumed ??=
      this.parts.items?.assumptions ??
      this.conditions.reduce(assuming, this.parent?.assumptions ?? this.crate.parts.assumptions);
    return this.assumed;
  }

  /** Records that the work under way rests on the last build, if that generated its file. */
  readOrigin(): void {
    if (this.analysis.placing.isGenerated) readBuild('last-build');
  }

  /** What one crate assumes says nothing of another's features. */
  seenWith(viewer: Assumptions): Assumptions {
    const own = this.crate.parts.assumptions;
    return viewer.option === own.option ? viewer : own;
  }

  get locals(): ReadonlyMap<string, readonly LocalInScope[]> {
    return this.bound ?? NO_LOCALS;
  }

  bind(name: string, local: LocalInScope): void {
    append((this.bound ??= new Map<string, LocalInScope[]>()), name, local);
  }

  withLocals(parts?: Pick<ScopeParts, 'items' | 'shadowing'>): Scope {
    return new Scope(this.analysis, this, 'locals', parts);
  }

  /** The items of a block that stands here, if it has any. They are the same whoever asks. */
  itemsOf(block: Block): Scope | undefined {
    const { declaring } = this;
    // The statements of an expansion are a block in form only.
    if (declaring.kind === 'inline' && declaring.parts.code === block && declaring.entries.length > 0) return undefined;
    let items = declaring.blocks?.get(block);
    if (!items && block.entries.length > 0) {
      items = new Scope(this.analysis, declaring, 'block', { entries: block.entries });
      (declaring.blocks ??= new Map()).set(block, items);
    }
    return items;
  }

  /** A scope for code that is part of no item. */
  around(code: Expr): Scope {
    // Macros and imports are looked up without the locals, and must still meet the shadowing.
    return this.withLocals({
      items: new Scope(this.analysis, this.declaring, 'block', { code, shadowing: this.parts.shadowing }),
    });
  }

  declare(entry: Entry): Decl {
    const { declaring } = this;
    let decl = declaring.decls?.get(entry);
    if (!decl) (declaring.decls ??= new Map()).set(entry, (decl = new Decl(entry, declaring)));
    return decl;
  }

  /** The entries written here under a name. Those that macros declare are not among them. */
  named(name: string): Decl[] {
    return entriesBy(this.entries, 'name', [name]).map((entry) => this.declare(entry));
  }

  ofKind(...kinds: EntryKind[]): Decl[] {
    return entriesBy(this.entries, 'kind', kinds).map((entry) => this.declare(entry));
  }

  /** This scope and those around it, innermost first, through to the file's root. */
  chain(): Scope[] {
    const scopes: Scope[] = [this];
    for (let outer = this.parent; outer; outer = outer.parent) scopes.push(outer);
    return scopes;
  }

  /** The items and macro calls around it, innermost first. */
  owners(): Decl[] {
    return this.declaring.chain().flatMap((scope) => scope.owner ?? []);
  }
}

/** Why code may stand in another module than it is written in: it is in a macro that is called from there. */
export function moduleDoubt(scope: Scope): string | undefined {
  const here = { kind: 'module', scope: scope.module } as const;
  return scope.chain().flatMap(({ parts }) => parts.shadowing?.('self', 'module', 0, here) ?? [])[0];
}
