import { append, memoized } from '../../memo';
import { macroCallOf, type Node } from '../../syntax/ast';
import { Lexer } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import type { SourceFile } from '../../syntax/source-file';
import { visit } from '../../syntax/walk';
import { macroMeaning, partsOfScope, unreadIn } from './macros';
import type { Decl, Scope } from './scope';

/** What can add to a type from anywhere in its crate. */
export interface Inventory {
  readonly impls: readonly Decl[];
  /** Impls and traits, by the name of each member. */
  readonly byMember: ReadonlyMap<string, readonly Decl[]>;
  /** Impls and traits that hold a macro call which could not be expanded. */
  readonly incomplete: readonly Decl[];
  readonly unread: readonly Decl[];
  /** Part of the crate is in other files. */
  readonly isPartial: boolean;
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

function mayHoldItems(file: SourceFile, entry: Entry): boolean {
  if (entry.kind !== 'const' && entry.kind !== 'static')
    return ['fn', 'enum', 'macro_rules', 'use'].includes(entry.kind);
  const text = file.slice(entry);
  return text.includes('{') || text.includes('!');
}

class Collector {
  readonly containers: Decl[] = [];
  readonly unread: Decl[] = [];
  isPartial = false;
  /** Items whose code has not been looked into. */
  private readonly unopened = new Set<Decl>();

  scope(scope: Scope): void {
    if (scope.kind !== 'item') for (const decl of unreadIn(scope)) this.unread.push(decl);
    for (const part of partsOfScope(scope)) {
      for (const decl of part.ofKind('impl', 'trait', 'mod')) {
        if (decl.entry.kind !== 'mod') this.containers.push(decl);
        else this.isPartial ||= decl.entry.brace < 0;
        this.scope(decl.inner);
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
      if (meaning?.kind === 'expanded' && meaning.code) this.code(meaning.code, meaning.scope);
      return meaning?.kind !== 'expanded';
    });
  }

  /** An impl in a function counts everywhere. Only the code that has one, or calls a macro that has, is parsed. */
  openBodies(): void {
    const macros = new Set<string>();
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

const inventoryFrom = memoized((origin: Scope): Inventory => {
  const collector = new Collector();
  if (origin.parts.code) collector.code(origin.parts.code, origin);
  else collector.scope(origin);
  collector.openBodies();
  const { containers, unread, isPartial } = collector;
  const byMember = new Map<string, Decl[]>();
  for (const container of containers) {
    const names = partsOfScope(container.inner).flatMap((part) => part.entries.map((entry) => entry.name));
    for (const name of new Set(names)) append(byMember, name, container);
  }
  return {
    impls: containers.filter((decl) => decl.entry.kind === 'impl'),
    byMember,
    incomplete: containers.filter((decl) => unreadIn(decl.inner).length > 0),
    unread,
    isPartial: isPartial || !origin.analysis.isCrateRoot,
  };
});

/** Those of the scopes' files, and of any code around them that is part of no item. */
export function inventoriesFor(...scopes: readonly (Scope | undefined)[]): Inventory[] {
  const around = scopes.flatMap((scope) => scope?.declaring.chain() ?? []);
  return [...new Set(around.filter((scope) => !scope.parent || (scope.kind === 'block' && scope.parts.code)))].map(
    inventoryFrom,
  );
}
