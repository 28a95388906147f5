import { append } from '../../collections';
import { isUnavailable } from '../../project/files';
import { nested, query, untracked } from '../../query';
import { readAll } from '../../request';
import { macroCallOf, type Node } from '../../syntax/ast';
import { Lexer } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import type { SourceFile } from '../../syntax/source-file';
import { firstEndingAfter } from '../../syntax/span';
import { visit } from '../../syntax/walk';
import type { Crate } from './crate';
import { MacroTotal, resolveCall } from './macros';
import { mayMention, narrowedTo } from './mentions';
import { moduleScope } from './modules';
import type { Decl, Scope } from './scope';
import { macrosOf } from './collector';

/** What one file or expansion has that can add to a type from anywhere. */
export interface Inventory {
  readonly origin: Scope;
  readonly impls: readonly Decl[];
  /** Impls and traits, by the name of each member. */
  readonly byMember: ReadonlyMap<string, readonly Decl[]>;
  /** Impls and traits that hold a macro call or broken code. */
  readonly incomplete: readonly Decl[];
  readonly unread: readonly Decl[];
  /** The macro calls among its items. What they hold is in inventories of their own. */
  readonly calls: readonly Decl[];
  /** The `mod`s whose items are in files of their own. */
  readonly modules: readonly Decl[];
  /** Of a file: the names of the macros in sight, or anywhere in it, that may write an impl or trait. */
  readonly writers: readonly string[];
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

const writesItems = query((decl: Decl) => hasItemWord(decl, new Set()));

function mayHoldItems(file: SourceFile, entry: Entry): boolean {
  if (entry.kind !== 'const' && entry.kind !== 'static')
    return ['fn', 'enum', 'struct', 'union', 'type', 'macro_rules', 'use'].includes(entry.kind);
  const text = file.slice(entry);
  return text.includes('{') || text.includes('!');
}

/** Goes by the text, so that the entries without a match cost next to nothing. */
function* entriesWith(scope: Scope, words: RegExp): Generator<Decl> {
  const { entries, file } = scope;
  const text = file.text.slice(0, entries.at(-1)?.end ?? 0);
  for (let entry = entries[0], from = entry?.start ?? 0; entry; from = entry.end) {
    words.lastIndex = from;
    const at = words.exec(text)?.index;
    entry = at === undefined ? undefined : entries[firstEndingAfter(entries, at)];
    if (!entry) return;
    yield scope.declare(entry);
  }
}

class Collector {
  readonly containers: Decl[] = [];
  readonly unread: Decl[] = [];
  readonly modules: Decl[] = [];
  readonly calls: Decl[] = [];
  private readonly scopes: Scope[] = [];
  private readonly total = new MacroTotal();

  constructor(private readonly outerMacros: readonly string[]) {}

  scope(scope: Scope): void {
    this.scopes.push(scope);
    for (const decl of scope.ofKind('impl', 'trait', 'mod', 'macro', 'statement')) {
      const { kind, brace } = decl.entry;
      if (kind === 'impl' || kind === 'trait') this.containers.push(decl);
      if (!decl.isPresent(scope.assumptions)) continue;
      if (kind === 'macro') this.calls.push(decl);
      else if (kind === 'statement' && scope.kind !== 'item') this.unread.push(decl);
      else if (kind === 'mod' && brace < 0) this.modules.push(decl);
      else if (brace >= 0 && kind !== 'statement') this.scope(decl.inner);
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
      const meaning = call && resolveCall(this.total.admitted(scope.declare(call)));
      if (meaning?.kind === 'expanded' && meaning.code) this.code(meaning.code.root, meaning.scope);
      return meaning?.kind !== 'expanded';
    });
  }

  /** An impl in a function counts everywhere. Only the code that has one, or calls a macro that has, is parsed. */
  openBodies(): ReadonlySet<string> {
    const macros = new Set(this.outerMacros);
    const opened = new Set<Decl>();
    for (let known = -1; known < macros.size;) {
      known = macros.size;
      const words = new RegExp(
        `\\b(?:${['impl', 'trait', ...macros].filter((word) => /^\w+$/.test(word)).join('|')})\\b`,
        'g',
      );
      for (const scope of this.scopes) {
        for (const decl of entriesWith(scope, words)) {
          if (opened.has(decl) || !mayHoldItems(scope.file, decl.entry) || !hasItemWord(decl, macros)) continue;
          opened.add(decl);
          if (decl.entry.kind === 'macro_rules') macros.add(decl.entry.name);
          else if (decl.item.kind === 'useItem') for (const { name } of decl.item.imports) macros.add(name);
          else this.code(decl.item, decl.inner);
        }
      }
    }
    return macros;
  }
}

const NOTHING: Omit<Inventory, 'origin'> = {
  impls: [],
  byMember: new Map(),
  incomplete: [],
  unread: [],
  modules: [],
  calls: [],
  writers: [],
};

function collect(origin: Scope): Inventory {
  // Macros of other files that are in textual scope here.
  const outer = origin.chain().flatMap((scope) => macrosOf(scope).all);
  const writing = outer.flatMap(({ decl }) => (decl && writesItems(decl) ? decl.entry.name : []));
  // An expansion can also call by path those that its file has.
  const ofFile = origin.kind === 'inline' ? inventoriesNear(origin).flatMap(({ writers }) => writers) : [];
  const collector = new Collector([
    ...writing,
    ...ofFile,
    ...(origin.file.text.includes('bitflags') ? ['bitflags'] : []),
  ]);
  if (origin.parts.code && origin.kind !== 'inline') collector.code(origin.parts.code, origin);
  else collector.scope(origin);
  const macros = collector.openBodies();
  const writers = origin.kind === 'inline' ? NOTHING.writers : [...macros];
  const { containers, unread, modules, calls } = collector;
  if (containers.length + unread.length + modules.length === 0)
    return { ...NOTHING, origin, calls: calls.slice(), writers };
  const byMember = new Map<string, Decl[]>();
  for (const container of containers)
    for (const name of new Set(container.inner.entries.map((entry) => entry.name))) append(byMember, name, container);
  return {
    origin,
    impls: containers.filter((decl) => decl.entry.kind === 'impl'),
    byMember,
    incomplete: containers.filter((decl) => decl.inner.ofKind('macro', 'statement').length > 0),
    unread,
    modules,
    calls,
    writers,
  };
}

const inventoryFrom = query((origin: Scope) => untracked(() => collect(origin)));

const inventoryOfCall = query((call: Decl): Inventory[] => {
  const meaning = untracked(() => resolveCall(call));
  if (meaning.kind !== 'std' && meaning.scopes.length > 0) return meaning.scopes.map(inventoryFrom);
  const isUnread = meaning.kind !== 'std' && call.scope.home.kind !== 'item';

  return isUnread ? [{ ...NOTHING, origin: call.scope, unread: [call] }] : [];
});

/** An inventory, and those of the macro calls in it that may have one of some words. */
export function withExpansions(inventory: Inventory, topic: readonly string[], total = new MacroTotal()): Inventory[] {
  const calls = narrowedTo(inventory.calls, topic).filter((call) => mayMention(call, topic));
  const inner = calls.flatMap((call) =>
    inventoryOfCall(total.admitted(call)).flatMap((each) => nested(() => withExpansions(each, topic, total))),
  );
  return [inventory, ...inner];
}

/** Those of the scopes' own files, and of any code around them that is part of no item. */
export function inventoriesNear(...scopes: readonly (Scope | undefined)[]): Inventory[] {
  const origins = new Set<Scope>();
  for (const start of scopes) {
    for (let scope = start?.declaring; scope; scope = scope.parent) {
      const isFile = (scope.parts.isFile && scope.kind === 'module') || !scope.parent;
      if (isFile || (scope.kind === 'block' && scope.parts.code)) origins.add(scope);
      if (isFile) break;
    }
  }
  return [...origins].map(inventoryFrom);
}

/** Those of all the files of a crate. With `isPartial`, some cannot be seen. */
export const inventoriesOf = query((crate: Crate): { inventories: Inventory[]; isPartial: boolean } => {
  const inventories: Inventory[] = [];
  let isPartial = !crate.root;
  for (let scopes = [crate.first.root]; scopes.length > 0;) {
    const level = readAll(scopes, inventoryFrom);
    const children = untracked(() =>
      readAll(
        readAll(level, (inventory) => withExpansions(inventory, ['mod']))
          .flat()
          .flatMap(({ modules }) => modules),
        moduleScope,
      ),
    );
    inventories.push(...level);
    isPartial ||= children.some(isUnavailable);
    scopes = children.flatMap((child) => (isUnavailable(child) ? [] : child));
  }
  return { inventories, isPartial };
});
