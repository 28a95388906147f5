import { memoized } from '../../memo';
import { type Expr, type NodeOf, plainName } from '../../syntax/ast';
import { expandSimpleMacro, readSimpleRules } from '../../syntax/macro-rules';
import { findAll } from '../../syntax/walk';
import { macroDefinitions } from '../names/macros';
import { resolveName } from '../names/resolve';
import type { Decl } from '../names/scope';
import type { Context } from './context';

const rulesOf = memoized(({ entry, scope }: Decl) =>
  readSimpleRules(scope.analysis.file.text, { start: entry.head, end: entry.end }),
);

/** Bounds a macro that calls itself, or others, without end. */
const MOST_NESTED_EXPANSIONS = 200;

/** Without hygiene an expansion is only right if the macro's own names and the caller's locals are apart. */
function mixesNames(cx: Context, body: Expr, call: NodeOf<'macro'>): boolean {
  const bindings = findAll(body, (node) => node.kind === 'binding').map((binding) => binding.name.text);
  const isCallersLocal = (name: string | undefined): boolean => {
    const resolved = name === undefined ? undefined : resolveName(cx.scope, name, 'value', call.start);
    return (resolved?.kind === 'local' || resolved?.kind === 'doubt') && resolved.local !== undefined;
  };
  return (
    bindings.some((name) => call.words.has(name)) || findAll(body, (node) => isCallersLocal(plainName(node))).length > 0
  );
}

/** What a call of one of the file's own `macro_rules!` stands for, where the macro is simple enough to tell. */
export function expansionOf(cx: Context, call: NodeOf<'macro'>): Expr | undefined {
  const [definition, twin] = macroDefinitions(cx.scope, call.name);
  if (!definition || twin || definition.entry.hasCfg || definition.entry.start > call.start) return undefined;
  const isNested = call.start === call.end;
  if (isNested && ++cx.nestedExpansions > MOST_NESTED_EXPANSIONS) return undefined;
  const expanded = expandSimpleMacro(rulesOf(definition), call);
  return expanded?.rule.body && !mixesNames(cx, expanded.rule.body, call) ? expanded.expansion : undefined;
}
