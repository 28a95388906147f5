import { contains, firstEndingAfter, seenFrom, type Span } from '../../syntax/span';
import type { Mark } from '../../syntax/token-tree';
import { doubtful, type Resolved } from './resolved';
import type { Decl, Local, LocalInScope, Scope } from './scope';
import { describeUnread, possibleBinders } from './unread';

/** A use of a name on its way out through the scopes of a body. */
export class LocalSearch {
  private place: Span;
  private mark: Mark | undefined;
  private readonly passed: Scope[] = [];

  constructor(
    start: Scope,
    private readonly name: string,
    at: number,
  ) {
    this.place = { start: at, end: at, expansion: start.file.expansion };
    this.mark = start.file.expansion?.markAt(at);
  }

  private offsetIn(scope: Scope, span: Span): number {
    return seenFrom(span, scope.file.expansion)?.start ?? -1;
  }

  /** Where the macro that wrote the name is defined, if that is in this scope. From there on the name is the definer's. */
  private definitionIn(scope: Scope): number | undefined {
    const entries = scope.parts.items?.entries ?? [];
    const definition = this.mark && seenFrom(this.mark.definition, scope.file.expansion);
    const entry = definition && entries[firstEndingAfter(entries, definition.start)];
    return entry && contains(entry, definition) ? entry.end : undefined;
  }

  in(scope: Scope): Resolved | undefined {
    this.passed.push(scope);
    for (let until = this.offsetIn(scope, this.place); ; this.mark = this.mark?.earlier) {
      const found = scope.locals.get(this.name)?.findLast(({ from, mark }) => from <= until && mark === this.mark);
      if (found) return this.checked(found, scope);
      const definition = this.definitionIn(scope);
      if (definition === undefined) return undefined;
      until = Math.min(until, definition);
    }
  }

  private checked({ local, from }: LocalInScope, home: Scope): Resolved {
    let reason = local.doubt;
    for (const scope of this.passed) {
      const { items } = scope.parts;
      const isBetween = ({ entry }: Decl): boolean => {
        const offset = this.offsetIn(scope, entry);
        return (
          (scope !== home || offset >= from) &&
          offset < this.offsetIn(scope, this.place) &&
          !(entry.kind === 'macro' && contains(entry, this.place))
        );
      };
      const binder = items && possibleBinders(items, this.name, true).find(isBetween);
      if (binder) reason ??= `${describeUnread(binder)} may rebind \`${this.name}\``;
    }
    return reason ? { ...doubtful(reason, true), local } : { kind: 'local', local };
  }
}

/** Every local of these names that is in sight, whatever macro wrote it. */
export function localsNamed(start: Scope, names: ReadonlySet<string>): Local[] {
  const scopes = start.chain().filter((scope) => scope.locals.size > 0);
  return [...names].flatMap((name) => {
    const declared = scopes.flatMap((scope) => scope.locals.get(name)?.toReversed() ?? []);
    return declared
      .filter(({ mark }, index) => declared.findIndex((other) => other.mark === mark) === index)
      .map(({ local }) => local);
  });
}
