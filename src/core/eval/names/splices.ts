import { append, growingIndex, memoized, quietly } from '../../memo';
import { either, type Truth, truthOf } from '../../project/cfg';
import { isUnavailable } from '../../project/files';
import { wordsIn } from '../../syntax/lexer';
import { resolveCall } from './macros';
import { moduleScope } from './modules';
import type { Decl, Scope } from './scope';

/** What the macros of a scope add to it. They are expanded in source order, as far as has been asked. */
class Splices {
  /** The scope itself, and the inline scopes within it. */
  readonly parts: Scope[];
  /** The `macro_rules!` that later code can see, in order, each with the offset that it holds from. */
  readonly macros = new Map<string, { readonly from: number; readonly decl: Decl }[]>();
  /** Where each `#[macro_use]` module that cannot be read stands. */
  readonly unseenMacros: number[] = [];
  /** Calls that could not be expanded, and broken code. */
  readonly unread: Decl[] = [];
  /** Calls that this build leaves out. */
  readonly inactive: Decl[] = [];
  private readonly waiting: Decl[];
  private isRunning = false;

  constructor(private readonly scope: Scope) {
    this.parts = [scope];
    this.waiting = scope.ofKind('macro_rules', 'macro', 'statement', 'extern', 'mod').reverse();
  }

  private takeMacros(inner: Splices, from: number): void {
    for (const [name, list] of inner.macros) for (const { decl } of list) append(this.macros, name, { from, decl });
    if (inner.unseenMacros.length > 0) this.unseenMacros.push(from);
  }

  private splice(inlines: readonly Scope[], from: number): void {
    for (const inner of inlines.map((inline) => splicesOf(inline))) {
      for (const part of inner.parts) if (part.entries.length > 0) this.parts.push(part);
      for (const decl of inner.unread) this.unread.push(decl);
      for (const decl of inner.inactive) this.inactive.push(decl);
      this.takeMacros(inner, from);
    }
  }

  private takeCall(call: Decl): void {
    const meaning = call.isPresent(this.scope.assumptions) && resolveCall(call);
    const inlines = meaning && meaning.kind !== 'std' ? meaning.scopes : [];
    if (!meaning) this.inactive.push(call);
    else if (inlines.length > 0) this.splice(inlines, call.entry.end);
    // Std's other macros declare nothing.
    else if (meaning.kind !== 'std' || meaning.name === 'thread_local') this.unread.push(call);
  }

  /** It changes nothing until it has all that it needs, so it can be run again once a file has been read. */
  private take(decl: Decl): void {
    const { kind, name, start, end } = decl.entry;
    if (kind === 'macro_rules') append(this.macros, name, { from: start, decl });
    else if (kind === 'statement') this.unread.push(decl);
    else if (kind === 'extern') this.splice([decl.inner], end);
    else if (kind === 'macro') this.takeCall(decl);
    else if (hasAttribute(decl, 'macro_use') && decl.isPresent(this.scope.assumptions)) {
      const inner = moduleScope(decl);
      if (isUnavailable(inner)) this.unseenMacros.push(end);
      else this.takeMacros(splicesOf(inner), end);
    }
  }

  /** A macro's name may lead back here, and is then looked up in what is done so far. */
  advance(until: number): this {
    if (this.isRunning || (this.waiting.at(-1)?.entry.start ?? Infinity) >= until) return this;
    this.isRunning = true;
    expanding.depth++;
    try {
      for (let decl; (decl = this.waiting.at(-1)) && decl.entry.start < until; this.waiting.pop())
        quietly(this.take.bind(this, decl));
    } finally {
      this.isRunning = false;
      if (--expanding.depth === 0) expanding.round++;
    }
    return this;
  }
}

/** While `depth` is above zero, some scope is only partly expanded, and what is missing from it may yet come. */
export const expanding = { depth: 0, round: 0 };

const splicesFor = memoized((scope: Scope) => new Splices(scope));

/** What the entries that begin before an offset add to a scope. */
export function splicesOf(scope: Scope, until = Infinity): Splices {
  return splicesFor(scope).advance(until);
}

export function hasAttribute({ attributes, assumptions }: Decl, name: string): Truth {
  return either(...attributes.map(({ path, when }) => path === name && truthOf(when, assumptions)));
}

/** A scope and the inline scopes whose items belong to it. */
export function partsOfScope(scope: Scope): readonly Scope[] {
  return scope.entries.length === 0 ? [] : splicesOf(scope).parts;
}

const splicedByName = growingIndex((part: Scope) =>
  (part.kind === 'inline' ? part.entries : []).flatMap((entry) =>
    entry.kind === 'macro' ? [] : [[entry.name, part.declare(entry)] as const],
  ),
);

export function declaredIn(scope: Scope, name: string): Decl[] {
  return [...scope.named(name), ...(splicedByName(partsOfScope(scope)).get(name) ?? [])];
}

export function unreadIn(scope: Scope): readonly Decl[] {
  return scope.entries.length === 0 ? [] : splicesOf(scope).unread;
}

const inactiveByWord = growingIndex(({ entry, scope }: Decl) =>
  [...wordsIn(scope.file.text, entry)].map((word) => [word, true] as const),
);

/** Whether a macro call that this build leaves out names something, and so may declare it in another. */
export function isNamedByInactive(scope: Scope, name: string): boolean {
  return scope.entries.length > 0 && inactiveByWord(splicesOf(scope).inactive).has(name);
}
