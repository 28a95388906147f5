import { append, memoized, quietly } from '../../memo';
import { either, type Truth, truthOf } from '../../project/cfg';
import { isUnavailable } from '../../project/files';
import { resolveCall } from './macros';
import { hasWord, mayMention } from './mentions';
import { moduleScope } from './modules';
import { Decl, Scope } from './scope';

// What the macros of a scope add to it. Only the calls that can bear on a question are expanded for it.

/** The words of which a call must have one. With none, every call counts. */
type Topic = readonly string[];

const DEFINITIONS: Topic = ['macro_rules', 'macro_use'];

/** While `depth` is above zero, some scope is only partly expanded, and what is missing from it may yet come. */
export const expanding = { depth: 0, round: 0 };

/** Where the call begins that is being resolved in a scope. Its name may lead back there, and then sees only what is above it. */
const horizons = new WeakMap<Scope, number>();

export function whileResolving<Result>({ scope, entry }: Decl, work: () => Result): Result {
  const outer = horizons.get(scope) ?? Infinity;
  horizons.set(scope, Math.min(outer, entry.start));
  expanding.depth++;
  try {
    return work();
  } finally {
    horizons.set(scope, outer);
    if (--expanding.depth === 0) expanding.round++;
  }
}

const sourcesOfItems = memoized((scope: Scope) => scope.ofKind('macro', 'statement', 'extern'));
const sourcesOfMacros = memoized((scope: Scope) => scope.ofKind('macro_rules', 'macro', 'extern', 'mod'));

/** A scope as far as it bears on one topic. Its entries are taken in source order, as far as has been asked. */
class Splices {
  /** The scope itself, and the inline scopes within it. */
  readonly parts: Scope[];
  /** Calls that could not be expanded, and broken code. */
  readonly unread: Decl[] = [];
  /** A call that this build leaves out has one of the words. */
  isNamedByInactive = false;
  private taken = 0;
  private isRunning = false;

  constructor(
    protected readonly scope: Scope,
    private readonly topic: Topic,
    private readonly entries: readonly Decl[],
  ) {
    this.parts = [scope];
  }

  get isDone(): boolean {
    return this.taken === this.entries.length;
  }

  protected within(inline: Scope): Splices {
    return splicesOf(inline, this.topic);
  }

  protected merge(inner: Splices, _: Decl): void {
    for (const part of inner.parts) if (part.entries.length > 0) this.parts.push(part);
    for (const decl of inner.unread) this.unread.push(decl);
    this.isNamedByInactive ||= inner.isNamedByInactive;
  }

  private inlinesOf(call: Decl): readonly Scope[] {
    const { topic, scope } = this;
    if (!call.isPresent(scope.assumptions)) {
      this.isNamedByInactive ||= topic.some((word) => hasWord(scope.file.slice(call.entry), word));
      return [];
    }
    if (topic.length > 0 && !mayMention(call, topic)) return [];
    const meaning = resolveCall(call);
    if (meaning.kind !== 'std' && meaning.scopes.length > 0) return meaning.scopes;
    // Std's other macros declare nothing.
    if (meaning.kind !== 'std' || meaning.name === 'thread_local') this.unread.push(call);
    return [];
  }

  /** It changes nothing until it has all that it needs, so it can be run again. False if that is not there yet. */
  protected take(decl: Decl): boolean {
    const { kind } = decl.entry;
    if (kind === 'statement') return this.unread.push(decl) > 0;
    const inners = (kind === 'extern' ? [decl.inner] : this.inlinesOf(decl)).map((inline) => this.within(inline));
    if (!inners.every((inner) => inner.isDone)) return false;
    for (const inner of inners) this.merge(inner, decl);
    return true;
  }

  advance(until = Infinity): this {
    if (this.isRunning || this.isDone) return this;
    const end = Math.min(until, horizons.get(this.scope) ?? Infinity);
    this.isRunning = true;
    expanding.depth++;
    try {
      quietly(() => {
        for (let decl; (decl = this.entries[this.taken]) && decl.entry.start < end && this.take(decl);) this.taken++;
      });
    } finally {
      this.isRunning = false;
      if (--expanding.depth === 0) expanding.round++;
    }
    return this;
  }
}

class MacroSplices extends Splices {
  /** The `macro_rules!` that later code can see, in order, each with the offset that it holds from. */
  readonly macros = new Map<string, { readonly from: number; readonly decl: Decl }[]>();
  /** Where each `#[macro_use]` module that cannot be read stands. */
  readonly unseenMacros: number[] = [];

  protected override within(inline: Scope): MacroSplices {
    return macrosOf(inline);
  }

  protected override merge(inner: MacroSplices, { entry: { end: from } }: Decl): void {
    for (const [name, list] of inner.macros) for (const { decl } of list) append(this.macros, name, { from, decl });
    if (inner.unseenMacros.length > 0) this.unseenMacros.push(from);
  }

  protected override take(decl: Decl): boolean {
    const { kind, name, start, end } = decl.entry;
    if (kind === 'macro_rules') append(this.macros, name, { from: start, decl });
    else if (kind !== 'mod') return super.take(decl);
    else if (hasAttribute(decl, 'macro_use') && decl.isPresent(this.scope.assumptions)) {
      const inner = moduleScope(decl);
      if (isUnavailable(inner)) this.unseenMacros.push(end);
      else if (macrosOf(inner).isDone) this.merge(macrosOf(inner), decl);
      else return false;
    }
    return true;
  }
}

const macroSplices = memoized((scope: Scope) => new MacroSplices(scope, DEFINITIONS, sourcesOfMacros(scope)));

/** The macros that the entries which begin before an offset define. */
export function macrosOf(scope: Scope, until?: number): MacroSplices {
  return macroSplices(scope).advance(until);
}

const splicesByTopic = memoized((_: Scope) => new Map<string, Splices>());
/** What most topics come to, kept once. */
const unspliced = memoized((scope: Scope) => new Splices(scope, [], []));

function splicesOf(scope: Scope, topic: Topic): Splices {
  const entries = sourcesOfItems(scope);
  if (entries.length === 0) return unspliced(scope);
  const [known, key] = [splicesByTopic(scope), topic.join()];
  const splices = known.get(key) ?? new Splices(scope, topic, entries);
  if (splices.isDone) return splices;
  known.set(key, splices);
  const { isDone, parts, unread, isNamedByInactive } = splices.advance();
  if (isDone && parts.length === 1 && unread.length === 0 && !isNamedByInactive) known.set(key, unspliced(scope));
  return splices;
}

export function hasAttribute({ attributes, assumptions }: Decl, name: string): Truth {
  return either(...attributes.map(({ path, when }) => path === name && truthOf(when, assumptions)));
}

/** A scope and the inline scopes whose items belong to it: those that may have one of some words, or else all. */
export function partsOfScope(scope: Scope, ...topic: Topic): readonly Scope[] {
  return scope.entries.length === 0 ? [] : splicesOf(scope, topic).parts;
}

export function declaredIn(scope: Scope, name: string): Decl[] {
  return partsOfScope(scope, name).flatMap((part) => part.named(name));
}

export function unreadIn(scope: Scope, ...topic: Topic): readonly Decl[] {
  return scope.entries.length === 0 ? [] : splicesOf(scope, topic).unread;
}

/** Whether a macro call that this build leaves out names something, and so may declare it in another. */
export function isNamedByInactive(scope: Scope, name: string): boolean {
  return scope.entries.length > 0 && splicesOf(scope, [name]).isNamedByInactive;
}
