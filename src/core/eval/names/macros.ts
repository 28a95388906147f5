import { append, growingIndex, memoized } from '../../memo';
import { LimitError, LIMITS } from '../../numbers/limits';
import { type Assumptions, both, either, type Truth, truthOf } from '../../project/cfg';
import { type Expr, macroCallOf, type Node } from '../../syntax/ast';
import { macroPath } from '../../syntax/build-macro';
import { Expansion } from '../../syntax/expansion';
import { Unexpandable } from '../../syntax/fragments';
import { applyRules, readRules } from '../../syntax/macro-rules';
import type { Entry } from '../../syntax/outline';
import { SourceFile } from '../../syntax/source-file';
import { firstEndingAfter, inDocument, seenFrom, type Span } from '../../syntax/span';
import type { Mark } from '../../syntax/token-tree';
import { type Doubt, limitProblem, type ProblemCode } from '../types/problem';
import type { Analysis } from './analysis';
import { resolveName, resolveWithin } from './resolve';
import { cfgDoubt, doubtful, type Resolved } from './resolved';
import { type Decl, Scope } from './scope';
import { stdName } from './std-paths';

/** What a macro call stands for. */
export type MacroMeaning =
  | { readonly kind: 'std'; readonly name: string }
  /** `code` is set where the call stands in a function or constant. */
  | { readonly kind: 'expanded'; readonly scope: Scope; readonly code?: Expr; readonly definitions: readonly Decl[] }
  /** `definitions` are those in sight that it may mean. */
  | { readonly kind: 'unread'; readonly doubt: Doubt; readonly definitions: readonly Decl[] };

/** What the macros of a scope add to it. */
interface Splices {
  /** The scope itself, and the inline scopes within it. */
  readonly parts: Scope[];
  /** The `macro_rules!` that later code can see, in order, each with the offset that it holds from. */
  readonly macros: Map<string, { readonly from: number; readonly decl: Decl }[]>;
  /** Where each `#[macro_use]` module of another file stands. */
  readonly unseenMacros: number[];
  /** Calls that could not be expanded, and broken code. */
  readonly unread: Decl[];
}

const splicesByScope = new WeakMap<Scope, Splices>();

/** These declare what they are given. Std's other macros declare nothing. */
const DECLARING_STD_MACROS = new Set(['thread_local', 'include', 'cfg_select']);

/** Expands in source order. A macro's name may lead back here, and is then looked up in what is done so far. */
function splicesOf(scope: Scope): Splices {
  const known = splicesByScope.get(scope);
  if (known) return known;
  const splices: Splices = { parts: [scope], macros: new Map(), unseenMacros: [], unread: [] };
  splicesByScope.set(scope, splices);
  const takeMacros = (inner: Splices, from: number): void => {
    for (const [name, list] of inner.macros) for (const { decl } of list) append(splices.macros, name, { from, decl });
    if (inner.unseenMacros.length > 0) splices.unseenMacros.push(from);
  };
  const splice = (inline: Scope, from: number): void => {
    const inner = splicesOf(inline);
    for (const part of inner.parts) if (part.entries.length > 0) splices.parts.push(part);
    for (const decl of inner.unread) splices.unread.push(decl);
    takeMacros(inner, from);
  };
  try {
    for (const decl of scope.ofKind('macro_rules', 'macro', 'statement', 'extern', 'mod')) {
      const { kind, name, start, end, brace } = decl.entry;
      if (kind === 'macro_rules') append(splices.macros, name, { from: start, decl });
      else if (kind === 'statement') splices.unread.push(decl);
      else if (kind === 'extern') splice(decl.inner, end);
      else if (kind === 'macro') {
        const meaning = resolveCall(decl);
        if (meaning.kind === 'expanded') splice(meaning.scope, end);
        else if (meaning.kind === 'unread' || DECLARING_STD_MACROS.has(meaning.name)) splices.unread.push(decl);
      } else if (decl.attributes.some((attribute) => attribute.path === 'macro_use')) {
        if (brace < 0) splices.unseenMacros.push(end);
        else takeMacros(splicesOf(decl.inner), end);
      }
    }
  } catch (error) {
    // Half of it must not pass for the whole.
    splicesByScope.delete(scope);
    throw error;
  }
  return splices;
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

/** Whether a definition is sure to reach a place: it is compiled, and so is each `#[macro_use]` on the way out. */
function reaches(definition: Decl, place: Scope, assumptions: Assumptions): Truth {
  const around = place.owners();
  const left = definition.scope.owners().filter((owner) => owner.entry.kind === 'mod' && !around.includes(owner));
  const exports = ({ attributes }: Decl): Truth =>
    either(...attributes.map(({ path, when }) => path === 'macro_use' && truthOf(when, assumptions)));
  return both(definition.exists(assumptions), ...left.map(exports));
}

/** The `macro_rules!` of a name that stands last above an offset. */
export function textualMacro(start: Scope, name: string, at: number, assumptions: Assumptions): Resolved | undefined {
  const place = { start: at, end: at, expansion: start.file.expansion };
  const candidates: Resolved[] = [];
  let isHidden = false;
  for (const scope of start.declaring.chain()) {
    if (scope.entries.length === 0) continue;
    const offset = seenFrom(place, scope.file.expansion)?.start ?? 0;
    const { macros, unseenMacros } = splicesOf(scope);
    const lastUnseen = unseenMacros.findLast((from) => from <= offset) ?? -1;
    for (const { from, decl } of macros.get(name)?.toReversed() ?? []) {
      const truth = from <= offset && reaches(decl, start, assumptions);
      if (!truth) continue;
      const found = { kind: 'item', decl } as const;
      if (isHidden || from < lastUnseen)
        return { ...doubtful(`a \`#[macro_use]\` module may define \`${name}!\` again`, true), candidates: [found] };
      if (truth === true) return candidates.length === 0 ? found : cfgDoubt(name, ...candidates, found);
      candidates.push(found);
    }
    isHidden ||= lastUnseen >= 0;
  }
  return candidates.length > 0 ? cfgDoubt(name, ...candidates) : undefined;
}

function exportedBelow(scope: Scope): Decl[] {
  const isExported = (decl: Decl): boolean => decl.attributes.some((attribute) => attribute.path === 'macro_export');
  return [
    ...scope.ofKind('macro_rules').filter(isExported),
    ...scope.ofKind('mod').flatMap((decl) => exportedBelow(decl.inner)),
  ];
}

/** The `#[macro_export]` macros, which the crate's root has wherever they are written. */
export const exportedMacros = memoized((root: Scope) =>
  root.file.text.includes('macro_export') ? exportedBelow(root) : [],
);

const rulesOf = memoized(({ entry, scope }: Decl) => readRules(scope.file.macroGroup(entry)));

/** The tokens that expansion has cost an analysis: in all, and for each call that is written in its file. */
const spending = memoized((_: Analysis) => ({ total: 0, byCall: new Map<Span, { total: number }>() }));

function charger({ entry, scope }: Decl): (steps: number) => void {
  const file = spending(scope.analysis);
  const call = file.byCall.get(inDocument(entry)) ?? { total: 0 };
  file.byCall.set(inDocument(entry), call);
  return (steps) => {
    if ((call.total += steps) > LIMITS.macroCall.value) throw new LimitError('macroCall');
    if ((file.total += steps) > LIMITS.macroFile.value) throw new LimitError('macroFile');
  };
}

/** Whether a call stands as an item or statement, and not within an expression. */
export function isStatementIn({ entries }: Scope, call: Entry): boolean {
  return entries[firstEndingAfter(entries, call.start)] === call;
}

function expand(call: Decl, definition: Decl): { scope: Scope; code?: Expr } {
  const { entry, scope } = call;
  if (scope.owners().filter((owner) => owner.entry.kind === 'macro').length >= LIMITS.macroDepth.value)
    throw new LimitError('macroDepth');
  const args = scope.file.macroGroup(entry);
  if (!args) throw new Unexpandable('its brackets do not match');
  const marks = new Map<Mark | undefined, Mark>();
  const marked = (earlier: Mark | undefined): Mark => {
    if (!marks.has(earlier)) marks.set(earlier, { definition: definition.entry, earlier });
    return marks.get(earlier) as Mark;
  };
  const charge = charger(call);
  const trees = applyRules(rulesOf(definition), args.trees, { edition: scope.analysis.edition, charge, marked });
  const expansion = new Expansion(entry, trees, charge);
  const file = new SourceFile(expansion.text, expansion);
  const inline = (entries: readonly Entry[], code?: Expr): { scope: Scope; code?: Expr } => ({
    scope: new Scope(scope.analysis, scope, 'inline', { owner: call, file, entries, code }),
    code,
  });
  const isStatement = isStatementIn(scope, entry);
  if (isStatement && scope.home.kind !== 'block') return inline(file.entries);
  // Parsing costs several times what copying does.
  charge(file.text.length);
  const whole = { start: 0, end: file.text.length };
  const code = isStatement ? file.statements(whole) : file.expression(whole);
  if (!code) throw new Unexpandable('what it expands to cannot be read');
  if (code.kind !== 'block' || !isStatement) return inline([], code);
  // A call at the very end of a statement's expansion is a statement too.
  const last = code.tail && macroCallOf(code.tail);
  return inline(last && !code.entries.includes(last) ? [...code.entries, last] : code.entries, code);
}

const resolveCall = memoized((call: Decl): MacroMeaning => {
  const { entry, scope } = call;
  const { target, rest } = resolveWithin(scope, macroPath(scope.file.text, entry), 'macro', call.assumptions);
  if (target.kind === 'std' && !rest) return { kind: 'std', name: stdName(target.path) };
  const definitions = definitionsIn(target);
  const unread = (why: string, code?: ProblemCode): MacroMeaning => ({
    kind: 'unread',
    doubt: { reason: `the macro \`${entry.name}!\` is not evaluated${why && `: ${why}`}`, code },
    definitions,
  });
  const [definition] = definitions;
  if (!definition) return unread('');
  if (target.kind === 'doubt') return unread(target.doubt.reason);
  if (target.isConditional) return unread(cfgDoubt(entry.name).doubt.reason);
  try {
    return { kind: 'expanded', ...expand(call, definition), definitions };
  } catch (error) {
    return error instanceof Unexpandable ? unread(error.message) : unread(limitProblem(error).message, 'limit');
  }
});

export function macroMeaning(scope: Scope, call: Entry): MacroMeaning {
  // The scope's statements are expanded first, in their own order, whichever call is asked about.
  partsOfScope(scope.declaring);
  return resolveCall(scope.declare(call));
}

/** The name of the std macro that a node calls, if it calls one. */
export function stdMacroOf(scope: Scope, node: Node): string | undefined {
  const call = macroCallOf(node);
  const meaning = call && macroMeaning(scope, call);
  return meaning?.kind === 'std' ? meaning.name : undefined;
}

function definitionsIn(target: Resolved): Decl[] {
  if (target.kind === 'doubt') return target.candidates?.flatMap(definitionsIn) ?? [];
  return target.kind === 'item' && target.decl.entry.kind === 'macro_rules' ? [target.decl] : [];
}

/** The definitions in sight that a macro's name may mean. */
export function macroDefinitions(scope: Scope, name: string, at: number): Decl[] {
  return definitionsIn(resolveName(scope.declaring, name, 'macro', at));
}
