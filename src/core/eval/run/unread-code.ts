import { memoized } from '../../memo';
import { macroCallOf, type Node } from '../../syntax/ast';
import { bareEntry } from '../../syntax/outline';
import { contains, firstEndingAfter, type Span } from '../../syntax/span';
import { resolveName } from '../names/resolve';
import { isSame } from '../names/resolved';
import type { Decl, Scope } from '../names/scope';
import { type Veil, veilOver } from '../names/veil';
import { locate, type Location } from './locate';

const MOST_CALLERS = 40;

/** The unread code that a location is in: a macro's call or definition, or broken code. */
function unreadAround({ chain, body, scope, decl }: Location): Decl | undefined {
  const isUnread = (node: Node, index: number): boolean =>
    node.kind === 'opaque' || (macroCallOf(node) !== undefined && !body?.types.has(chain[index + 1] as Node));
  const node = chain.findLast(isUnread);
  if (!node) return chain.length === 0 ? decl : undefined;
  return (body?.scopeAt(node) ?? scope).declare(macroCallOf(node) ?? bareEntry('statement', '', node));
}

/** Where a macro's name is written outside its own definition. */
function mentionsOf({ entry, scope }: Decl): Span[] {
  const { text } = scope.file;
  const spans: Span[] = [];
  for (
    let at = text.indexOf(entry.name);
    at >= 0 && spans.length <= MOST_CALLERS;
    at = text.indexOf(entry.name, at + 1)
  ) {
    const span = { start: at, end: at + entry.name.length };
    const tokens = contains(entry, span) ? [] : scope.file.tokensAround(at);
    const index = firstEndingAfter(tokens, at);
    if (tokens[index]?.text === entry.name && tokens[index + 1]?.text === '!' && tokens[index - 1]?.text !== '!')
      spans.push(span);
  }
  return spans;
}

/** The items that a macro's body names are looked up where it is called, so each call must find the same. */
function callersVeil(definition: Decl, within: readonly Decl[]): Veil {
  const callers = memoized((_: Decl) =>
    mentionsOf(definition).map((span) => {
      const location = locate(definition.scope.analysis, span);
      const isInDefinition = location.decl?.entry.kind === 'macro_rules';
      return {
        at: span.start,
        scope: isInDefinition ? veiledScope(location, span, [...within, definition]) : location.scope.declaring,
      };
    }),
  );
  return (name, namespace, _, found) => {
    const differs = ({ scope, at }: { scope: Scope; at: number }): boolean => {
      const there = resolveName(scope, name, namespace, at);
      return found.kind === 'doubt'
        ? there.kind !== 'doubt' || there.isAbsent !== found.isAbsent
        : !isSame(found, there);
    };
    const all = found.kind === 'local' || within.includes(definition) ? [] : callers(definition);
    const isUnchecked = all.length > MOST_CALLERS && found.kind !== 'std';
    return isUnchecked || all.some(differs)
      ? `\`${name}\` may mean something else where \`${definition.entry.name}!\` is called`
      : undefined;
  };
}

/** The scope for reading a span of unread code on its own. The code around it may have given its names other meanings. */
export function veiledScope(location: Location, span: Span, within: readonly Decl[] = []): Scope {
  const code = unreadAround(location);
  if (!code) return location.scope;
  const own = veilOver(code, span);
  const ofCallers = code.entry.kind === 'macro_rules' ? callersVeil(code, within) : undefined;
  return location.scope.withLocals({ veil: (...args) => own(...args) ?? ofCallers?.(...args) });
}
