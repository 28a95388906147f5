import { floatFormat } from '../../numbers/float';
import { isIntName } from '../../numbers/integer';
import { plainName } from '../../syntax/ast';
import type { EntryKind } from '../../syntax/outline';
import { importsOf } from './imports';
import { globSource, Resolver } from './resolve';
import type { Resolved } from './resolved';
import type { Decl, Scope } from './scope';
import { partsOfScope } from './collector';

// The names that may be written at a place, for completion. Whoever offers one looks it up to be sure.

/** By what follows the name: nothing, a bracket, or `::`. */
type Kind = 'value' | 'function' | 'module' | 'type';
type Names = Map<string, Kind>;

const KINDS: Partial<Record<EntryKind, Kind>> = {
  const: 'value',
  static: 'value',
  fn: 'function',
  mod: 'module',
  struct: 'type',
  enum: 'type',
};

function add(names: Names, name: string, kind: Kind | undefined): void {
  if (kind && !names.has(name) && !/^(_$|_ |bitwright$)/.test(name)) names.set(name, kind);
}

function addDecls(names: Names, scope: Scope, ...topic: string[]): void {
  for (const part of partsOfScope(scope, ...topic))
    for (const { name, kind } of part.entries) add(names, name, KINDS[kind]);
}

function addMembers(names: Names, owner: Resolved | undefined, seen: Set<Scope>): void {
  if (owner?.kind === 'module') return addItems(names, owner.scope, seen);
  if (owner?.kind === 'self') addDecls(names, owner.decl.inner);
  if (owner?.kind === 'std' && (isIntName(owner.path) || floatFormat(owner.path)))
    for (const name of ['MAX', 'MIN', 'BITS', 'EPSILON', 'MIN_POSITIVE']) add(names, name, 'value');
  if (owner?.kind !== 'item' && owner?.kind !== 'self') return;
  const selfName = ({ item, entry }: Decl): string | undefined =>
    item.kind === 'implItem' ? item.type && plainName(item.type) : entry.name;
  const { decl } = owner;
  if (decl.item.kind === 'dataItem' && decl.entry.kind === 'enum')
    for (const { name } of decl.item.variants) add(names, name.text, 'value');
  const name = selfName(decl) ?? '';
  for (const impl of partsOfScope(decl.scope, name).flatMap((part) => part.ofKind('impl')))
    if (impl.scope.file.text.slice(impl.entry.head, impl.entry.brace).includes(name) && selfName(impl) === name)
      addDecls(names, impl.inner);
}

/** Following every import would read whole dependencies. */
function kindByCase(name: string): Kind {
  if (/^[A-Z][A-Z\d_]*$/.test(name)) return 'value';
  return /^[A-Z]/.test(name) ? 'type' : 'module';
}

function addItems(names: Names, scope: Scope, seen: Set<Scope>): void {
  if (seen.has(scope)) return;
  seen.add(scope);
  addDecls(names, scope);
  for (const imported of importsOf(scope)) {
    const { name } = imported;
    if (name === '*') addMembers(names, globSource(imported), seen);
    else add(names, name, kindByCase(name));
  }
}

/** The nearest first. */
export function namesInScope(start: Scope, at: number): Names {
  const names: Names = new Map();
  const seen = new Set<Scope>();
  for (const scope of start.chain()) {
    const locals = [...scope.locals].filter(([, bound]) => bound.some(({ from }) => from <= at));
    for (const [name] of locals.reverse()) add(names, name, 'value');
    if (scope.owner?.entry.kind === 'impl') add(names, 'Self', 'type');
    else if (scope.declaring.kind !== 'item') addItems(names, scope.declaring, seen);
    if (scope.kind === 'module') break;
  }
  return names;
}

/** Those that may follow a path and `::`. */
export function namesIn(scope: Scope, at: number, segments: readonly string[]): Names {
  const span = { start: at, end: at };
  const parts = segments.map((name) => ({ kind: 'segment', ...span, name, nameEnd: at, generics: [] }) as const);
  const { target } = new Resolver(scope.assumptions).path(
    scope,
    { kind: 'path', ...span, isGlobal: false, segments: parts },
    'type',
  );
  const names: Names = new Map();
  addMembers(names, target, new Set());
  return names;
}
