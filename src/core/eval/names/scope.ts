import { append } from '../../memo';
import type { Binding, Item, Let } from '../../syntax/ast';
import type { Span } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import { prune, type Type } from '../types/type';
import type { Analysis } from './analysis';

/** An item, and the scope that declares it. */
export class Decl {
  private ownScope: Scope | undefined;

  constructor(
    readonly entry: Entry,
    readonly scope: Scope,
  ) {}

  get item(): Item {
    return this.scope.analysis.file.item(this.entry);
  }

  /** The attributes, with spaces, comments and strings left out. */
  get attributes(): string {
    return this.scope.analysis.file.attributes(this.entry);
  }

  get generics(): readonly string[] {
    const { item } = this;
    return 'generics' in item ? item.generics : [];
  }

  /** The scope of the item's own code: a module's items, or its generics and `Self`. */
  get inner(): Scope {
    const { analysis } = this.scope;
    this.ownScope ??= new Scope(
      analysis,
      this.scope,
      this.entry.kind === 'mod' ? 'module' : 'item',
      this,
      analysis.file.members(this.entry),
    );
    return this.ownScope;
  }

  /** The `impl` or trait that this is a member of. */
  get container(): Decl | undefined {
    return this.scope.kind === 'item' ? this.scope.owner : undefined;
  }
}

export interface Local {
  readonly binding: Binding;
  readonly type: Type;

  /** The name is in scope from this offset on. */
  readonly from: number;
  /** The `let` that binds it, if one does. */
  readonly source?: Let;
  /** Why this binding may not be the one that a use means. */
  readonly doubt?: string;
}

/** A macro call or broken code in statement position. Either may bind names. */
export interface Unread extends Span {
  /** Empty for code that is not a macro call. */
  readonly macroName: string;
  readonly words: ReadonlySet<string>;
}

export class Scope {
  readonly module: Scope;
  readonly locals = new Map<string, Local[]>();
  readonly unread: Unread[] = [];
  private readonly decls = new Map<Entry, Decl>();
  private byName: Map<string, Entry[]> | undefined;
  private byKind: Map<string, Entry[]> | undefined;

  constructor(
    readonly analysis: Analysis,
    readonly parent: Scope | undefined,
    readonly kind: 'module' | 'item' | 'block',
    readonly owner?: Decl,
    readonly entries: readonly Entry[] = [],
  ) {
    this.module = kind === 'module' || !parent ? this : parent.module;
  }

  block(entries: readonly Entry[] = []): Scope {
    return new Scope(this.analysis, this, 'block', undefined, entries);
  }

  declare(entry: Entry): Decl {
    let decl = this.decls.get(entry);
    if (!decl) this.decls.set(entry, (decl = new Decl(entry, this)));
    return decl;
  }

  addLocal(local: Local): void {
    append(this.locals, local.binding.name.text, local);
  }

  named(name: string): Decl[] {
    if (this.entries.length === 0) return [];
    if (!this.byName) {
      this.byName = new Map();
      for (const entry of this.entries) {
        const declared = entry.kind === 'extern' ? this.analysis.file.members(entry) : [entry];
        for (const each of declared) append(this.byName, each.name, each);
      }
    }
    return this.byName.get(name)?.map((entry) => this.declare(entry)) ?? [];
  }

  ofKind(kind: Entry['kind']): readonly Entry[] {
    if (this.entries.length === 0) return [];
    if (!this.byKind) {
      this.byKind = new Map();
      for (const entry of this.entries) append(this.byKind, entry.kind, entry);
    }
    return this.byKind.get(kind) ?? [];
  }

  /** This scope and those around it, innermost first, through to the file's root. */
  chain(): Scope[] {
    const scopes: Scope[] = [this];
    for (let outer = this.parent; outer; outer = outer.parent) scopes.push(outer);
    return scopes;
  }
}

export function declOf(type: Type): Decl | undefined {
  const known = prune(type);
  return known.kind === 'con' ? (known.decl as Decl | undefined) : undefined;
}
