import { append, memoized, quietly } from '../../memo';
import { isUnavailable, readAll } from '../../project/files';
import { macroCallOf, type Node } from '../../syntax/ast';
import { Lexer } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import type { SourceFile } from '../../syntax/source-file';
import { visit } from '../../syntax/walk';
import type { Crate } from './crate';
import { macroMeaning } from './macros';
import { moduleScope } from './modules';
import type { Decl, Scope } from './scope';
import { partsOfScope, splicesOf, unreadIn } from './splices';

/** What one file has that can add to a type from anywhere. */
export interface Inventory {
  readonly origin: Scope;
  readonly impls: readonly Decl[];
  /** Impls and traits, by the name of each member. */
  readonly byMember: ReadonlyMap<string, readonly Decl[]>;
  /** Impls and traits that hold a macro call which could not be expanded. */
  readonly incomplete: readonly Decl[];
  readonly unread: readonly Decl[];
  /** The `mod`s whose items are in files of their own. */
  readonly modules: readonly Decl[];
}

/** The tokens that `impl` follows when it begins a type. */
const BEFORE_TYPES = new Set(['->', ':', '&', '<', 'mut', '=', 'const']);

function hasItemWord({ entry, scope }: Decl, macros: ReadonlySet<string>): boolean {
  const text = scope.file.text.slice(entry.head, entry.end);
  if (
    !text.includes('impl') &&
    !text.includes('trait') &&
    !(macros.size > 0 && (text.includes('!') || entry.kind === 'use'))
  )
    return false;
  const lexer = new Lexer(text);
  for (let before = ''; lexer.nextCode() !== 'end'; before = lexer.text) {
    if (lexer.is('trait') || (lexer.is('impl') && !BEFORE_TYPES.has(before)) || macros.has(lexer.text)) return true;
  }
  return false;
}

const writesItems = memoized((decl: Decl) => hasItemWord(decl, new Set()));

function mayHoldItems(file: SourceFile, entry: Entry): boolean {
  if (entry.kind !== 'const' && entry.kind !== 'static')
    return ['fn', 'enum', 'struct', 'union', 'type', 'macro_rules', 'use'].includes(entry.kind);
  const text = file.slice(entry);
  return text.includes('{') || text.includes('!');
}

class Collector {
  readonly containers: Decl[] = [];
  readonly unread: Decl[] = [];
  readonly modules: Decl[] = [];
  /** Items whose code has not been looked into. */
  private readonly unopened = new Set<Decl>();

  constructor(private readonly outerMacros: readonly string[]) {}

  scope(scope: Scope): void {
    if (scope.kind !== 'item') for (const decl of unreadIn(scope)) this.unread.push(decl);
    for (const part of partsOfScope(scope)) {
      for (const decl of part.ofKind('impl', 'trait', 'mod')) {
        if (decl.entry.kind !== 'mod') this.containers.push(decl);
        if (!decl.isPresent(part.assumptions)) continue;
        if (decl.entry.brace < 0) this.modules.push(decl);
        else this.scope(decl.inner);
      }
      for (const entry of part.entries) if (mayHoldItems(part.file, entry)) this.unopened.add(part.declare(entry));
    }
  }

  code(root: Node, scope: Scope): void {
    visit(root, (node) => {
      const items = node.kind === 'block' ? scope.itemsOf(node) : undefined;
      if (items && node.kind === 'block') {
        this.scope(items);
        for (const child of [...node.statements, node.tail]) if (child) this.code(child, items);
        return false;
      }
      const call = macroCallOf(node);
      const meaning = call && macroMeaning(scope, call);
      if (meaning?.kind === 'expanded' && meaning.code) this.code(meaning.code.root, meaning.scope);
      return meaning?.kind !== 'expanded';
    });
  }

  /** An impl in a function counts everywhere. Only the code that has one, or calls a macro that has, is parsed. */
  openBodies(): void {
    const macros = new Set(this.outerMacros);
    for (let known = -1; known < macros.size;) {
      known = macros.size;
      for (const decl of this.unopened) {
        if (!hasItemWord(decl, macros)) continue;
        this.unopened.delete(decl);
        if (decl.entry.kind === 'macro_rules') macros.add(decl.entry.name);
        else if (decl.item.kind === 'useItem') for (const { name } of decl.item.imports) macros.add(name);
        else this.code(decl.item, decl.inner);
      }
    }
  }
}

function collect(origin: Scope): Inventory {
  // Macros of other files that are in textual scope here.
  const outer = origin.chain().flatMap((scope) => [...splicesOf(scope).macros.values()].flat());
  const writing = outer.filter(({ decl }) => writesItems(decl)).map(({ decl }) => decl.entry.name);
  const collector = new Collector(origin.file.text.includes('bitflags!') ? [...writing, 'bitflags'] : writing);
  if (origin.parts.code) collector.code(origin.parts.code, origin);
  else collector.scope(origin);
  collector.openBodies();
  const { containers, unread, modules } = collector;
  const byMember = new Map<string, Decl[]>();
  for (const container of containers) {
    const names = partsOfScope(container.inner).flatMap((part) => part.entries.map((entry) => entry.name));
    for (const name of new Set(names)) append(byMember, name, container);
  }
  return {
    origin,
    impls: containers.filter((decl) => decl.entry.kind === 'impl'),
    byMember,
    incomplete: containers.filter((decl) => unreadIn(decl.inner).length > 0),
    unread,
    modules: modules.filter((decl) => decl.entry.kind === 'mod'),
  };
}

const inventoryFrom = memoized((origin: Scope) => quietly(() => collect(origin)));

/** Those of the scopes' own files, and of any code around them that is part of no item. */
export function inventoriesNear(...scopes: readonly (Scope | undefined)[]): Inventory[] {
  const origins = scopes.flatMap((scope) => {
    const chain = scope?.declaring.chain() ?? [];
    const file = chain.findIndex(({ parts, kind, parent }) => (parts.isFile && kind === 'module') || !parent);
    return chain.filter(({ kind, parts }, index) => index === file || (index < file && kind === 'block' && parts.code));
  });
  return [...new Set(origins)].map(inventoryFrom);
}

/** Those of all the files of a crate. With `isPartial`, some cannot be seen. */
export const inventoriesOf = memoized((crate: Crate): { inventories: Inventory[]; isPartial: boolean } => {
  const inventories: Inventory[] = [];
  let isPartial = !crate.root;
  for (let scopes = [crate.first.root]; scopes.length > 0;) {
    const level = readAll(scopes, inventoryFrom);
    const children = quietly(() =>
      readAll(
        level.flatMap(({ modules }) => modules),
        moduleScope,
      ),
    );
    inventories.push(...level);
    isPartial ||= children.some(isUnavailable);
    scopes = children.flatMap((child) => (isUnavailable(child) ? [] : child));
  }
  return { inventories, isPartial };
});
