import { query } from '../../query';
import { macroCallOf, type Node } from '../../syntax/ast';
import { codeTokens, hasTokens, wordsIn } from '../../syntax/lexer';
import { bareEntry } from '../../syntax/outline';
import type { Span } from '../../syntax/span';
import { resolveName } from '../names/resolve';
import { isSame } from '../names/resolved';
import { type Decl, moduleDoubt, type Scope } from '../names/scope';
import { type Shadowing, shadowingBy } from '../names/shadowing';
import { locate, type Location } from './locate';
import { callsOf } from './macro-calls';

/** The unread code that a location is in: a macro's call or definition, or broken code. */
function unreadAround({ chain, body, scope, decl }: Location): Decl | undefined {
  const isUnread = (node: Node, index: number): boolean =>
    node.kind === 'opaque' || (macroCallOf(node) !== undefined && !body?.types.has(chain[index + 1] as Node));
  const node = chain.findLast(isUnread);
  if (!node) return chain.length === 0 ? decl : undefined;
  return (body?.scopeAt(node) ?? scope).declare(macroCallOf(node) ?? bareEntry('statement', '', node));
}

/** Whether a macro's body may declare an item under a name that its call gives. */
function declaresPassed({ entry, scope }: Decl, isStd: boolean): boolean {
  const tokens = codeTokens(scope.file.text, entry);
  // Std's types are passed to macros all the time, and not to be declared anew.
  if (isStd) return hasTokens(tokens, 'type $');
  const named = [...'const static fn struct enum union type mod trait use as'.split(' '), 'impl <', 'fn $tt <'];
  const repeated = ['{', ';'].flatMap((before) => ['*', '+'].map((times) => `${before} $ ( $ $word ) ${times}`));
  return hasTokens(tokens, ...named.map((run) => `${run} $`), ': item', ': stmt', ...repeated);
}

/** The items that a macro's body names are looked up where it is called, so each call must find the same. */
function shadowingByCallers(definition: Decl, within: readonly Decl[]): Shadowing {
  const survey = query(() => {
    const { calls, hasOthers } = callsOf(definition, definition.scope.file);
    const seen = new Set<Decl | undefined>();
    const callers = calls.flatMap((span) => {
      const location = locate(definition.scope.analysis, span);
      const isInDefinition = location.decl?.entry.kind === 'macro_rules';
      if (isInDefinition && seen.has(location.decl)) return [];
      seen.add(location.decl);
      const scope = isInDefinition ? scopeInUnread(location, span, [...within, definition]) : location.scope.declaring;
      const call = location.chain.findLast(macroCallOf) ?? location.decl?.entry ?? span;
      return { at: span.start, scope, call };
    });
    return { callers, hasOthers };
  });
  return (name, namespace, _, found) => {
    if (found.kind === 'local' || within.includes(definition)) return undefined;
    const { callers, hasOthers } = survey();
    const differs = ({ scope, at, call }: { scope: Scope; at: number; call: Span }): boolean => {
      if (namespace === 'module') return scope.module !== definition.scope.module || moduleDoubt(scope) !== undefined;
      if (
        wordsIn(definition.scope.file.text, call).has(name) &&
        namespace !== 'macro' &&
        declaresPassed(definition, found.kind === 'std')
      )
        return true;
      const there = resolveName(scope, name, namespace, at);
      return found.kind === 'doubt'
        ? there.kind !== 'doubt' || there.isAbsent !== found.isAbsent
        : !isSame(found, there);
    };
    const isUnchecked =
      hasOthers && found.kind !== 'std' && namespace !== 'macro' && !(found.kind === 'doubt' && found.isAbsent);
    return isUnchecked || callers.some(differs)
      ? `\`${name}\` may mean something else where \`${definition.entry.name}!\` is called`
      : undefined;
  };
}

/** The scope for reading a span of unread code on its own. The code around it may have given its names other meanings. */
export function scopeInUnread(location: Location, span: Span, within: readonly Decl[] = []): Scope {
  const code = unreadAround(location);
  if (!code) return location.scope;
  const own = shadowingBy(code, span);
  const ofCallers = code.entry.kind === 'macro_rules' ? shadowingByCallers(code, within) : undefined;
  return location.scope.withLocals({ shadowing: (...args) => own(...args) ?? ofCallers?.(...args) });
}
