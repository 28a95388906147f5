import { append } from '../../collections';
import { either, type Truth, truthOf } from '../../project/cfg';
import { isUnavailable, type Unavailable } from '../../project/files';
import { query, untracked, Variable } from '../../query';
import { hasWord } from '../../syntax/macro-text';
import { MacroTotal, resolveCall } from './macros';
import { mayMention, narrowedTo } from './mentions';
import { moduleScope } from './modules';
import { Decl, Scope } from './scope';

// What the macros of a scope add to it. Only the calls that can bear on a question are expanded for it.

/** The words of which a call must have one. With none, every call counts. */
type Topic = readonly string[];

const DEFINITIONS: Topic = ['macro_rules', 'macro_use'];

/** The entries that are being expanded, innermost first. Their scopes have only a part of their items yet. */
interface Expanding {
  readonly decl: Decl;
  /** Its name is being resolved. That may lead back to its scope, and then sees only what is above it. */
  readonly isResolving: boolean;
  readonly outer: Expanding | undefined;
}

const EXPANDING = new Variable<Expanding>(true);

/** What is missing from a scope may yet come while this is being expanded. */
export function beingExpanded(): Decl | undefined {
  return EXPANDING.get()?.decl;
}

export function whileResolving<Result>(decl: Decl, work: () => Result): Result {
  return EXPANDING.with({ decl, isResolving: true, outer: EXPANDING.get() }, work);
}

/** Where the first call of a scope begins whose name is being resolved. */
function visibleUntil(scope: Scope): number {
  let end = Infinity;
  for (let each = EXPANDING.get(); each; each = each.outer)
    if (each.isResolving && each.decl.scope === scope) end = Math.min(end, each.decl.entry.start);
  return end;
}

/** Takes some of a scope's entries in source order, as far as has been asked. */
abstract class Walk {
  private taken = 0;
  private isRunning = false;
  protected readonly total = new MacroTotal();

  constructor(
    protected readonly scope: Scope,
    private readonly entries: readonly Decl[],
  ) {}

  get isDone(): boolean {
    return this.taken === this.entries.length;
  }

  /** It changes nothing until it has all that it needs, so it can be run again. False if that is not there yet. */
  protected abstract take(decl: Decl): boolean;

  advance(until = Infinity): this {
    if (this.isRunning || this.isDone) return this;
    const end = Math.min(until, visibleUntil(this.scope));
    if ((this.entries[this.taken] as Decl).entry.start >= end) return this;
    this.isRunning = true;
    try {
      const outer = EXPANDING.get();
      const take = (decl: Decl): boolean => EXPANDING.with({ decl, isResolving: false, outer }, () => this.take(decl));
      untracked(() => {
        for (let decl; (decl = this.entries[this.taken]) && decl.entry.start < end && take(decl);) this.taken++;
      });
    } finally {
      this.isRunning = false;
    }
    return this;
  }
}

/** The inline scopes of an `extern` block, or of a call that is compiled and may bear on a topic. Else what cannot be read. */
function inlinesOf(decl: Decl, topic: Topic, total: MacroTotal): readonly Scope[] | Decl {
  if (decl.entry.kind !== 'macro') return decl.entry.kind === 'extern' ? [decl.inner] : decl;
  if (topic.length > 0 && !mayMention(decl, topic)) return [];
  const call = total.admitted(decl);
  const meaning = resolveCall(call);
  if (meaning.kind !== 'std') return meaning.scopes.length > 0 ? meaning.scopes : call;
  // Std's other macros declare nothing.
  return meaning.name === 'thread_local' ? call : [];
}

function isLeftOut(decl: Decl): boolean {
  return decl.entry.kind === 'macro' && !decl.isPresent(decl.scope.assumptions);
}

/** What the macros of a scope add to it on one topic. */
interface Collected {
  /** The inline scopes within it that hold items. */
  readonly inlines: readonly Scope[];
  /** Calls that could not be expanded, and broken code. */
  readonly unread: readonly Decl[];
  /** A call that this build leaves out has one of the words. */
  readonly isNamedByInactive: boolean;
}

const NOTHING: Collected = { inlines: [], unread: [], isNamedByInactive: false };

/** The scopes that have been walked to their end. */
const walked = new WeakSet<Scope>();

class DefCollector extends Walk implements Collected {
  readonly inlines: Scope[] = [];
  readonly unread: Decl[] = [];
  isNamedByInactive = false;

  constructor(
    scope: Scope,
    private readonly topic: Topic,
  ) {
    // An index resolves every call, and only a walk in order can be the first to do that.
    super(scope, walked.has(scope) ? narrowedTo(sourcesOfItems(scope), topic) : sourcesOfItems(scope));
  }

  protected take(decl: Decl): boolean {
    const { topic, scope } = this;
    if (isLeftOut(decl)) {
      this.isNamedByInactive ||= topic.some((word) => hasWord(scope.file.slice(decl.entry), word));
      return true;
    }
    const inlines = inlinesOf(decl, topic, this.total);
    if (inlines instanceof Decl) return this.unread.push(inlines) > 0;
    const inners = inlines.map((inline) => collectedIn(inline, topic));
    if (inners.some((inner) => inner instanceof DefCollector)) return false;
    inners.forEach((inner, index) => {
      const inline = inlines[index] as Scope;
      if (inline.entries.some(({ kind }) => kind !== 'macro')) this.inlines.push(inline);
      for (const part of inner.inlines) this.inlines.push(part);
      for (const call of inner.unread) this.unread.push(call);
      this.isNamedByInactive ||= inner.isNamedByInactive;
      // What it has is now here, and only the scope that it belongs to is asked again.
      if (sourcesOfItems(inline).length > 0) collectedByTopic(inline).delete(topic.join());
    });
    return true;
  }
}

const NO_DECLS: readonly Decl[] = [];
const sourcesOfItems = query((scope: Scope) => {
  const sources = scope.ofKind('macro', 'statement', 'extern');
  return sources.length > 0 ? sources : NO_DECLS;
});
const collectedByTopic = query((_: Scope) => new Map<string, Collected>());

/** It is a `DefCollector` for as long as it is not whole. */
function collectedIn(scope: Scope, topic: Topic): Collected {
  if (scope.entries.length === 0 || sourcesOfItems(scope).length === 0) return NOTHING;
  const [known, key] = [collectedByTopic(scope), topic.join()];
  const collector = known.get(key) ?? new DefCollector(scope, topic);
  if (!(collector instanceof DefCollector)) return collector;
  known.set(key, collector);
  const { isDone, inlines, unread, isNamedByInactive } = collector.advance();
  if (!isDone) return collector;
  walked.add(scope);
  const isEmpty = inlines.length + unread.length === 0 && !isNamedByInactive;
  const whole = isEmpty
    ? NOTHING
    : { inlines: inlines.slice(), unread: unread.length > 0 ? unread : NO_DECLS, isNamedByInactive };
  known.set(key, whole);
  return whole;
}

/** A `macro_rules!` that later code can see, with the offset that it holds from. Without `decl`, a `#[macro_use]` module that cannot be read. */
interface InSight {
  readonly from: number;
  readonly decl?: Decl;
}

class MacrosInSight extends Walk {
  readonly all: InSight[] = [];
  private byName: Map<string | undefined, InSight[]> | undefined;

  private add(each: InSight): void {
    this.all.push(each);
    append((this.byName ??= new Map<string | undefined, InSight[]>()), each.decl?.entry.name, each);
  }

  /** In order. The modules that cannot be read have no name. */
  named(name: string | undefined): readonly InSight[] {
    return this.byName?.get(name) ?? [];
  }

  countAt(offset: number): number {
    return this.all.findLastIndex(({ from }) => from <= offset) + 1;
  }

  private inlinesOf(decl: Decl): readonly (Scope | Unavailable)[] {
    if (decl.entry.kind === 'mod')
      return hasAttribute(decl, 'macro_use') && decl.isPresent(this.scope.assumptions) ? [moduleScope(decl)] : [];
    const inlines = isLeftOut(decl) ? [] : inlinesOf(decl, DEFINITIONS, this.total);
    return inlines instanceof Decl ? [] : inlines;
  }

  protected take(decl: Decl): boolean {
    const { kind, start, end: from } = decl.entry;
    if (kind === 'macro_rules') return (this.add({ from: start, decl }), true);
    const inners = this.inlinesOf(decl).map((inner) => (isUnavailable(inner) ? undefined : macrosOf(inner)));
    if (inners.some((inner) => inner && !inner.isDone)) return false;
    for (const inner of inners)
      for (const each of inner?.all ?? [{ decl: undefined }]) this.add({ from, decl: each.decl });
    return true;
  }
}

const macrosInSight = query(
  (scope: Scope) => new MacrosInSight(scope, scope.ofKind('macro_rules', 'macro', 'extern', 'mod')),
);

/** The macros that the entries which begin before an offset define. */
export function macrosOf(scope: Scope, until?: number): MacrosInSight {
  return macrosInSight(scope).advance(until);
}

export function hasAttribute({ attributes, assumptions }: Decl, name: string): Truth {
  return either(...attributes.map(({ path, when }) => path === name && truthOf(when, assumptions)));
}

/** A scope and the inline scopes whose items belong to it: those that may have one of some words, or else all. */
export function partsOfScope(scope: Scope, ...topic: Topic): readonly Scope[] {
  return scope.entries.length === 0 ? [] : [scope, ...collectedIn(scope, topic).inlines];
}

export function declaredIn(scope: Scope, name: string): Decl[] {
  return partsOfScope(scope, name).flatMap((part) => part.named(name));
}

export function unreadIn(scope: Scope, ...topic: Topic): readonly Decl[] {
  return collectedIn(scope, topic).unread;
}

/** Whether a macro call that this build leaves out names something, and so may declare it in another. */
export function isNamedByInactive(scope: Scope, name: string): boolean {
  return collectedIn(scope, [name]).isNamedByInactive;
}
