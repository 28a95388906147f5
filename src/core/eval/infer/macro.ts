import { append, build, quietly } from '../../memo';
import { mayDiffer, truthOf } from '../../project/cfg';
import { type Expr, type NodeOf, pathOf, plainName } from '../../syntax/ast';
import { readPredicate } from '../../syntax/attributes';
import { readFormat } from '../../syntax/format-string';
import type { Entry } from '../../syntax/outline';
import type { Configured } from '../../syntax/source-file';
import { visit } from '../../syntax/walk';
import { macroMeaning, stdMacroOf } from '../names/macros';
import { resolveName } from '../names/resolve';
import type { Scope } from '../names/scope';
import { FORMAT_MACROS, reachOf } from '../names/unread';
import { veilOver } from '../names/veil';
import type { Doubt } from '../types/problem';
import { BOOL, castDoubt, con, nameOf, NEVER, peelReferences, type Type, UNIT } from '../types/type';
import { inferStatements } from './blocks';
import type { Message, MessagePart } from './body';
import { inferLoosely } from './call';
import type { Context } from './context';
import { type Expectation, infer } from './expression';
import { inferComparison } from './operator';

const PANIC_MACROS: ReadonlySet<string> = new Set(['panic', 'unreachable', 'todo', 'unimplemented']);

/** The operator that each assertion tests; empty if it takes a condition. */
export const ASSERTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({ assert: '', assert_eq: '==', assert_ne: '!=' }).flatMap(([name, operator]) => [
    [name, operator],
    [`debug_${name}`, operator],
  ]),
);

function argumentValue(arg: Expr): Expr {
  return arg.kind === 'assign' ? arg.right : arg;
}

/** Formatting leaves types alone, except that a width or precision argument is a `usize`. */
function inferFormat(cx: Context, [first, ...args]: readonly Expr[], isVerbatim = false): MessagePart[] {
  if (!first) return [];
  const doubt = { reason: 'the format string may decide the type' };
  const text = first.kind === 'literal' && first.literal.form === 'string' ? first.literal.value : undefined;
  const values = args.map(argumentValue);
  const types = [first, ...values].map((value) => infer(cx, value));
  if (text !== undefined && isVerbatim && args.length === 0) return [text];
  const parts = text === undefined ? [] : readFormat(text);
  const counts = parts.flatMap((part) => (typeof part === 'string' ? [] : part.counts));
  cx.distrustMentioned(new Set(counts.map(String)), doubt);
  if (text === undefined || counts.length > 0) for (const type of types) castDoubt(type, doubt);
  const valueOf = (argument: string | number): Expr | undefined => {
    const index =
      typeof argument === 'number'
        ? argument
        : args.findIndex((arg) => arg.kind === 'assign' && plainName(arg.left) === argument);
    if (index >= 0) return values[index];
    // A captured name stands where the string does, which gives it the string's hygiene.
    const captured = pathOf({ ...first, text: String(argument) });
    const resolved = resolveName(cx.scope, String(argument), 'value', first.start);
    if (resolved.kind !== 'local' && resolved.kind !== 'item') return undefined;
    infer(cx, captured);
    return captured;
  };
  if (text === undefined) return [{ isDebug: false }];
  return parts.map((part) =>
    typeof part === 'string'
      ? part
      : {
          expr: part.spec === '' || part.spec === '?' ? valueOf(part.argument) : undefined,
          isDebug: part.spec === '?',
        },
  );
}

function inferMessage(cx: Context, args: readonly Expr[], isVerbatim: boolean): Message {
  return { parts: inferFormat(cx, args, isVerbatim), values: args.slice(1).map(argumentValue) };
}

function inferStdMacro(
  cx: Context,
  expr: NodeOf<'macro'>,
  name: string,
  args: readonly Expr[],
  doubt: Doubt,
): Type | undefined {
  const [first, second] = args;
  const operator = ASSERTIONS.get(name);
  // Before 2021, a lone string is the message itself.
  const isVerbatim = cx.scope.analysis.edition < 2021 && !operator && name !== 'todo' && name !== 'unimplemented';
  if (operator !== undefined && first && (second || !operator)) {
    if (second && operator) inferComparison(cx, expr, '==', first, second);
    else {
      const condition = infer(cx, first);
      if (nameOf(condition) !== '!') cx.equate(first, BOOL, peelReferences(condition));
    }
    const isOff =
      name.startsWith('debug_') &&
      !quietly(() => truthOf({ kind: 'option', key: 'debug_assertions' }, cx.scope.assumptions));
    build.isConsulted ||= isOff;
    cx.body.messages.set(expr, { macro: name, isOff, ...inferMessage(cx, args.slice(operator ? 2 : 1), isVerbatim) });
    return UNIT;
  }
  if (PANIC_MACROS.has(name)) {
    cx.body.messages.set(expr, { macro: name, ...inferMessage(cx, args, isVerbatim) });
    return NEVER;
  }
  if (FORMAT_MACROS.has(name)) {
    const [writes, prints] = [name.startsWith('write'), name.includes('print')];
    if (writes && first) castDoubt(infer(cx, first), doubt);
    const result = cx.unknown(expr, prints ? { reason: `\`${name}!\` has a side effect` } : doubt);
    inferFormat(cx, args.slice(writes ? 1 : 0));
    if (prints) return UNIT;
    return name === 'format' ? con('String') : result;
  }
  if (name !== 'dbg' || !first || second) return undefined;
  cx.unknown(expr, { reason: '`dbg!` has a side effect' });
  return infer(cx, first);
}

/** Works within an expansion. The locals that it binds at its top stay in scope after it. */
export function withinExpansion<Result>(
  cx: Context,
  items: Scope,
  { root, decided }: Configured<Expr>,
  from: number,
  work: () => Result,
): Result {
  const outer = cx.scope;
  const scope = outer.withLocals({ items });
  cx.configure(root, decided, items.file);
  const result = cx.inScope(root, scope, work);
  for (const [name, locals] of scope.locals) for (const each of locals) append(outer.locals, name, { ...each, from });
  return result;
}

function inferCondition(cx: Context, expr: Expr, call: Entry): Type {
  const predicate = readPredicate(cx.scope.file.macroGroup(call)?.trees ?? [], call);
  const truth = truthOf(predicate, cx.scope.assumptions);
  build.isConsulted ||= mayDiffer({ ...call, cfg: predicate });
  if (truth === 'maybe') cx.unknown(expr, { reason: 'this `cfg!` is not decided by the target and features' });
  else cx.body.conditions.set(expr, truth);
  return BOOL;
}

/** The macro gives its tokens a meaning of its own, so nothing in them is rustc's error, or the outer name, for sure. */
function inferUnread(cx: Context, expr: Expr, call: Entry, doubt: Doubt): Type {
  const decl = cx.scope.declare(call);
  const { passed, written, declares } = reachOf(decl);
  const words = new Set([...passed, ...written]);
  cx.distrustMentioned(words, doubt);
  const args = expr.kind === 'macro' ? (expr.args ?? []) : [];
  for (const arg of args) visit(arg, (node) => cx.insideMacros.add(node));
  const scope = cx.scope.withLocals({ veil: declares && !stdMacroOf(cx.scope, expr) ? veilOver(decl) : undefined });
  const result = cx.inScope(expr, scope, () => inferLoosely(cx, expr, doubt, args));
  for (const type of cx.exitTypes(words)) castDoubt(type, doubt);
  return result;
}

/** Nothing if it is std's `vec!` or `matches!`, which the node already spells out. */
export function inferMacro(
  cx: Context,
  expr: Expr,
  call: Entry,
  expectation: Expectation | undefined,
): Type | undefined {
  const meaning = macroMeaning(cx.scope, call);
  if (meaning.kind === 'expanded' && meaning.code) {
    const { root } = meaning.code;
    const isStatement = root.kind === 'block' && meaning.code.reading === 'statements';
    cx.body.expansions.set(expr, root);
    const type = withinExpansion(cx, meaning.scope, meaning.code, call.end, () =>
      isStatement ? inferStatements(cx, root, expectation) : infer(cx, root, expectation),
    );
    cx.body.types.set(root, type);
    return type;
  }
  const doubt = meaning.kind === 'unread' ? meaning.doubt : { reason: `the macro \`${call.name}!\` is not evaluated` };
  const name = meaning.kind === 'std' ? meaning.name : '';
  if (name === 'cfg') return inferCondition(cx, expr, call);
  if (expr.kind !== 'macro' && name === call.name) return undefined;
  return (
    (expr.kind === 'macro' && expr.args && inferStdMacro(cx, expr, name, expr.args, doubt)) ||
    inferUnread(cx, expr, call, doubt)
  );
}
