// What a macro call stands for. Its name is resolved, its tokens are transcribed by the first rule that matches, and the
// result is parsed as a file of its own, in an `inline` scope. A call that fails at any of these is `unread`.
import { LimitError, LIMITS } from '../../numbers/limits';
import { deciderFor, truthOf } from '../../project/cfg';
import { isUnavailable } from '../../project/files';
import { type BuildRead, hasReadBuild, query } from '../../query';
import { type Expr, macroCallOf, type Node } from '../../syntax/ast';
import { readPredicate } from '../../syntax/attributes';
import { macroPath } from '../../syntax/build-macro';
import { type Edition, LATEST_EDITION } from '../../syntax/edition';
import { Expansion } from '../../syntax/expansion';
import { takeFragment, Unexpandable } from '../../syntax/fragments';
import { applyRules, readRules } from '../../syntax/macro-rules';
import type { Entry } from '../../syntax/outline';
import { type Configured, type Reading, SourceFile } from '../../syntax/source-file';
import { firstEndingAfter, inDocument } from '../../syntax/span';
import { copyOf, Group, isGroup, type Leaf, type Mark, tokenTrees, type Tree } from '../../syntax/token-tree';
import { type Doubt, limitProblem, type ProblemCode } from '../types/problem';
import { definitionsIn } from './macro-scope';
import { includedFile } from './modules';
import { nativeFor } from './native-macros';
import { resolveWithin } from './resolve';
import { cfgDoubt, type Resolved } from './resolved';
import { Decl, Scope, type ScopeParts } from './scope';
import { whileResolving } from './collector';
import { stdName } from './std-paths';

/** What a macro call stands for. `definitions` are those in sight that it may mean. */
export type MacroMeaning =
  | { readonly kind: 'std'; readonly name: string }
  | ({ readonly definitions: readonly Decl[]; readonly scopes: readonly Scope[] } & (
      | /** `code` is set where the call does not stand among items. */
        { readonly kind: 'expanded'; readonly scope: Scope; readonly code?: Configured<Expr> }
        /** Where an undecided `#[cfg]` chooses between definitions, `scopes` has the items of each. */
      | { readonly kind: 'unread'; readonly doubt: Doubt }
    ));

const rulesOf = query(({ scope, entry }: Decl) => readRules(scope.file.macroGroup(entry)), {
  keys: ({ entry }) => [entry],
});

/** The tokens that a call in a file has cost, with all the calls that it has been expanded to. */
const spendingOn = query((_call: Decl): { total: number; isEndless?: boolean } => ({ total: 0 }), {
  keys: ({ scope, entry }) => [scope.analysis, inDocument(entry)],
});

function charger(call: Decl): (steps: number) => void {
  if (call !== call.scope.declare(call.entry)) throw new LimitError('macroTotal');
  const spending = spendingOn(call);
  // rustc gives up at the first call that is too deep, and so need not unfold all its siblings.
  spending.isEndless ||= call.scope.declaring.macroDepth >= LIMITS.macroDepth.value;
  if (spending.isEndless) throw new LimitError('macroDepth');
  return (steps) => {
    if ((spending.total += steps) > LIMITS.macroCall.value) throw new LimitError('macroCall');
  };
}

/** The fuel of one pass over many calls. A call costs it the same, whether or not it has been expanded before. */
export class MacroTotal {
  private spent = 0;
  private last: { total: number } | undefined;

  /** The call itself, or once the fuel is spent, a twin that is not expanded. */
  admitted(call: Decl): Decl {
    const own = spendingOn(call);
    if (own !== this.last) this.spent += this.last?.total ?? 0;
    this.last = own;
    return this.spent > LIMITS.macroTotal.value ? new Decl(call.entry, call.scope) : call;
  }
}

/** Whether a call stands as an item or statement, and not within an expression. */
export function isStatementIn({ entries }: Scope, call: Entry): boolean {
  return entries[firstEndingAfter(entries, call.start)] === call;
}

/** The name of the std macro that a node calls, if it calls one. */
export function stdMacroOf(scope: Scope, node: Node): string | undefined {
  const call = macroCallOf(node);
  const meaning = call && macroMeaning(scope, call);
  return meaning?.kind === 'std' ? meaning.name : undefined;
}

function fileOf(call: Decl, trees: readonly Tree[], rule = 0, charge = charger(call)): SourceFile {
  const expansion = new Expansion(call.entry, call.scope.file.text, trees, charge, rule);
  return new SourceFile(expansion.text, expansion, call.scope.file);
}

/** An expansion is syntax alone, so it outlasts the analysis for as long as the call and the definition do. */
const transcription = query(
  (
    call: Decl,
    definition: Decl,
    edition: Edition,
  ): { readonly file?: SourceFile; readonly error?: unknown; readonly cost: number } => {
    const marked = query((earlier: Mark | undefined): Mark => ({ definition: definition.entry, earlier }));
    let cost = 0;
    const charge = (steps: number): void => {
      if ((cost += steps) > LIMITS.macroCall.value) throw new LimitError('macroCall');
    };
    try {
      const args = call.scope.file.macroGroup(call.entry);
      if (!args) throw new Unexpandable('its brackets do not match');
      const { trees, rule } = applyRules(rulesOf(definition), args, { edition, charge, marked });
      const file = fileOf(call, trees, rule, charge);
      return { file, cost };
    } catch (error) {
      if (!(error instanceof Unexpandable || error instanceof LimitError)) throw error;
      return { error, cost };
    }
  },
  { keys: (call, definition, edition) => [call.entry, definition.entry, edition] },
);

function transcribed(call: Decl, definition: Decl): SourceFile {
  const { file, error, cost } = transcription(call, definition, definition.scope.analysis.edition);
  charger(call)(cost);
  if (!file) throw error;
  return file;
}

function standsAmongItems({ entry, scope }: Decl): boolean {
  return isStatementIn(scope, entry) && scope.home.kind !== 'block';
}

type Expanded = Pick<MacroMeaning & { kind: 'expanded' }, 'scope' | 'code'>;

function parsed(
  call: Decl,
  file: SourceFile,
  { definition, isConfigured, isConditional, path }: ScopeParts,
  reading?: Reading,
): Expanded {
  const { entry, scope } = call;
  const inline = (entries: readonly Entry[], code?: Configured<Expr>): Expanded => ({
    scope: new Scope(scope.analysis, scope, 'inline', {
      owner: call,
      file,
      entries,
      code: code?.root,
      definition,
      isConfigured,
      isConditional,
      path,
    }),
    code,
  });
  if (standsAmongItems(call)) return inline(file.entries);
  // Parsing costs several times what copying does, but for comments and space.
  charger(call)(file.text.replace(/\/\/.*\s*|\s+/g, ' ').length);
  const how = reading ?? entry.position ?? (isStatementIn(scope, entry) ? 'statements' : 'expression');
  const code = file.read({ start: 0, end: file.text.length }, how, deciderFor(call.assumptions));
  if (!code) throw new Unexpandable('what it expands to cannot be read');
  const { root } = code;
  if (root.kind !== 'block' || how !== 'statements') return inline([], code);
  // A call at the very end of a statement's expansion is a statement too.
  const last = root.tail && macroCallOf(root.tail);
  return inline(last && !root.entries.includes(last) ? [...root.entries, last] : root.entries, code);
}

function included(call: Decl): Expanded {
  const found = includedFile(call);
  if (isUnavailable(found)) throw new Unexpandable(found.reason);
  if (standsAmongItems(call)) return { scope: found.root };
  const { text } = found.file;
  if (text.length > LIMITS.itemLength.value) throw new LimitError('itemLength');
  const own = (leaf: Leaf): Leaf => copyOf(leaf, undefined, true);
  const foreign = (tree: Tree): Tree =>
    isGroup(tree) ? new Group(own(tree.open), tree.trees.map(foreign), own(tree.close)) : own(tree as Leaf);
  return parsed(
    call,
    fileOf(call, (tokenTrees(text, { start: 0, end: text.length }) ?? []).map(foreign)),
    { path: found.placing.path },
    'expression',
  );
}

/** The arm of a `cfg_select!` that this build takes. */
function selected(call: Decl): Expanded {
  let rest = call.scope.file.macroGroup(call.entry)?.trees ?? [];
  for (let arrow; (arrow = rest.findIndex(({ text }) => text === '=>')) > 0;) {
    const [head, first] = [rest.slice(0, arrow), rest[arrow + 1]];
    const end = isGroup(first, '{') ? arrow + 2 : takeFragment('expr', rest, arrow + 1, LATEST_EDITION)?.end;
    const truth = head[0]?.text === '_' || truthOf(readPredicate(head, call.entry), call.assumptions);
    if (truth === 'maybe' || end === undefined) break;
    if (truth)
      return parsed(call, fileOf(call, isGroup(first, '{') ? first.trees : rest.slice(arrow + 1, end)), {
        isConfigured: hasReadBuild(),
      });
    rest = rest.slice(rest[end]?.text === ',' ? end + 1 : end);
  }
  throw new Unexpandable('the target and features do not decide it');
}

/** What a call costs beside its tokens. */
const CALL_COST = 16;

interface MacroTarget {
  readonly target: Resolved;
  readonly isConfigured: BuildRead;
  readonly stdMacro?: string;
  readonly definitions: readonly Decl[];
  /** It is std's, or the one definition. */
  readonly isCertain: boolean;
}

/** What the name of a call means. */
export const macroTarget = query((call: Decl): MacroTarget => {
  const { entry, scope } = call;
  const { target, rest } = resolveWithin(scope, macroPath(scope.file.text, entry), 'macro', call.assumptions);
  const isConfigured = hasReadBuild();
  const native = nativeFor(call, target);
  const stdMacro = target.kind === 'std' && !rest && !native ? stdName(target.path) : undefined;
  const definitions = native ? [native] : definitionsIn(target);
  const isCertain =
    (stdMacro ?? native) !== undefined || (definitions.length > 0 && target.kind === 'item' && !target.isConditional);
  return { target, isConfigured, stdMacro, definitions, isCertain };
});

export const resolveCall = query((call: Decl): MacroMeaning => whileResolving(call, () => meaningOf(call)));

function meaningOf(call: Decl): MacroMeaning {
  const { entry, scope } = call;
  const { target, isConfigured, stdMacro, definitions, isCertain } = macroTarget(call);
  if (stdMacro && stdMacro !== 'include' && stdMacro !== 'cfg_select') return { kind: 'std', name: stdMacro };
  const unread = (why: string, scopes: Scope[] = [], code?: ProblemCode): MacroMeaning => ({
    kind: 'unread',
    doubt: { reason: `the macro \`${entry.name}!\` is not evaluated${why && `: ${why}`}`, code },
    definitions,
    scopes,
  });
  const expanded = (result: Expanded): MacroMeaning => ({
    kind: 'expanded',
    ...result,
    scopes: [result.scope],
    definitions,
  });
  const expand = (definition: Decl, isConditional: boolean): Expanded =>
    parsed(call, transcribed(call, definition), { definition, isConfigured, isConditional });
  const [definition] = definitions;
  try {
    charger(call)(CALL_COST);
    if (stdMacro) return expanded(stdMacro === 'include' ? included(call) : selected(call));
    if (!definition)
      return unread(target.kind === 'doubt' && target.doubt.code === 'absent' ? target.doubt.reason : '');
    if (isCertain) return expanded(expand(definition, false));
    // In a whole crate, the definitions in sight are all that there are.
    const areAll = standsAmongItems(call) && scope.crate.parts.package !== undefined;
    return unread(
      (target.kind === 'doubt' ? target : cfgDoubt(entry.name)).doubt.reason,
      areAll ? definitions.map((each) => expand(each, true).scope) : [],
    );
  } catch (error) {
    return error instanceof Unexpandable ? unread(error.message) : unread(limitProblem(error).message, [], 'limit');
  }
}

export function macroMeaning(scope: Scope, call: Entry): MacroMeaning {
  return resolveCall(scope.declare(call));
}

/** The limit that kept a call from being expanded, if one did. */
export function limitHitBy(call: Decl): Doubt | undefined {
  const meaning = call.entry.kind === 'macro' ? resolveCall(call) : undefined;
  return meaning?.kind === 'unread' && meaning.doubt.code === 'limit' ? meaning.doubt : undefined;
}
