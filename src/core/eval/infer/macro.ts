import { readBy, truthOf } from '../../project/cfg';
import { readBuild, untracked } from '../../query';
import type { Expr, NodeOf } from '../../syntax/ast';
import { readPredicate } from '../../syntax/attributes';
import { codeTokens } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import type { Configured } from '../../syntax/source-file';
import { visit } from '../../syntax/walk';
import { macroTarget, resolveCall } from '../names/macros';
import type { Decl, Scope } from '../names/scope';
import { FORMAT_MACROS, reachOf } from '../names/unread';
import { shadowingBy } from '../names/shadowing';
import type { Doubt } from '../types/problem';
import { BOOL, castDoubt, con, nameOf, NEVER, peelReferences, type Type, UNIT } from '../types/type';
import { inferStatements } from './blocks';
import { inferLoosely } from './call';
import type { Context } from './context';
import { type Expectation, infer } from './expression';
import { inferFormat, requireFormattable } from './format';
import { inferLiteralMacro } from './literal-macros';
import { inferOffset } from './offset';
import { inferComparison } from './operator';

const PANIC_MACROS: ReadonlySet<string> = new Set(['panic', 'unreachable', 'todo', 'unimplemented']);

/** The operator that each assertion tests; empty if it takes a condition. */
export const ASSERTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({ assert: '', assert_eq: '==', assert_ne: '!=' }).flatMap(([name, operator]) => [
    [name, operator],
    [`debug_${name}`, operator],
  ]),
);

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
  const isVerbatim =
    ['panic', 'unreachable', 'assert', 'debug_assert'].includes(name) && cx.scope.analysis.edition < 2021;
  if (operator !== undefined && first && (second || !operator)) {
    if (second && operator) inferComparison(cx, expr, '==', first, second);
    else {
      const condition = infer(cx, first);
      if (nameOf(condition) !== '!') cx.equate(first, BOOL, peelReferences(condition));
    }
    const isOff =
      name.startsWith('debug_') &&
      !untracked(() => truthOf({ kind: 'option', key: 'debug_assertions' }, cx.scope.assumptions));
    readBuild(isOff);
    cx.body.messages.set(expr, { macro: name, isOff, ...inferFormat(cx, args.slice(operator ? 2 : 1), isVerbatim) });
    return UNIT;
  }
  if (PANIC_MACROS.has(name)) {
    cx.body.messages.set(expr, { macro: name, ...inferFormat(cx, args, isVerbatim) });
    return NEVER;
  }
  if (FORMAT_MACROS.has(name)) {
    const writes = name.startsWith('write');
    if (writes && first) castDoubt(infer(cx, first), doubt);
    const message = inferFormat(cx, args.slice(writes ? 1 : 0));
    cx.body.messages.set(expr, { macro: name, ...message });
    if (writes) return cx.unknown(expr, doubt);
    if (name.includes('print')) {
      cx.unknown(expr, { reason: `\`${name}!\` has a side effect` });
      return UNIT;
    }
    if (cx.body.isConst) cx.unknown(expr, { reason: 'a constant cannot format text' });
    requireFormattable(cx, expr, message);
    return con(name === 'format' ? 'String' : 'Arguments');
  }
  if (/^addr_of(_mut)?$/.test(name) && first && !second) {
    cx.unevaluated(expr, 'the address of a value is not known');
    return con(name === 'addr_of' ? '*const' : '*mut', infer(cx, first));
  }
  if (name !== 'dbg' || !first || second) return undefined;
  cx.unknown(expr, { reason: '`dbg!` has a side effect' });
  return infer(cx, first);
}

/** Gives the way back out. The locals that an expansion binds at its top stay in scope after it. */
export function enterExpansion(
  cx: Context,
  items: Scope,
  { root, decided }: Configured<Expr>,
  from: number,
): () => void {
  const outer = cx.scope;
  const scope = outer.withLocals({ items });
  cx.configure(root, decided, items.file);
  const leave = cx.enter(root, scope);
  return () => {
    leave();
    for (const [name, locals] of scope.locals) for (const each of locals) outer.bind(name, { ...each, from });
  };
}

function inferExpansion(
  cx: Context,
  call: Entry,
  items: Scope,
  code: Configured<Expr>,
  expectation: Expectation | undefined,
): Type {
  const { root } = code;
  const isStatement = root.kind === 'block' && code.reading === 'statements';
  const leave = enterExpansion(cx, items, code, call.end);
  const type = isStatement ? inferStatements(cx, root, expectation) : infer(cx, root, expectation);
  leave();
  cx.body.types.set(root, type);
  return type;
}

function inferCondition(cx: Context, expr: Expr, call: Entry): Type {
  const predicate = readPredicate(cx.scope.file.macroGroup(call)?.trees ?? [], call);
  const truth = truthOf(predicate, cx.scope.assumptions);
  readBuild(readBy([{ cfg: predicate }], cx.scope.assumptions));
  if (truth === 'maybe') cx.unknown(expr, { reason: 'this `cfg!` is not decided by the target and features' });
  else cx.body.conditions.set(expr, truth);
  return BOOL;
}

/** What no expression ends in. */
const UNFINISHED = new Set('+ - / % ^ & | << . :: == != && || as'.split(' '));

/** Whether a call that was not read is still being typed: its macro takes no such arguments, or they break off. */
function isUnfinished(decl: Decl): boolean {
  const meaning = resolveCall(decl);
  const last = codeTokens(decl.scope.file.text, decl.entry).findLast(
    ({ kind, text }) => kind !== 'close' && text !== ';',
  );
  const isRefused =
    meaning.kind === 'std'
      ? [ASSERTIONS, PANIC_MACROS, FORMAT_MACROS].some((names) => names.has(meaning.name)) || meaning.name === 'vec'
      : meaning.kind === 'unread' &&
        meaning.doubt.code !== 'limit' &&
        meaning.definitions.length > 0 &&
        macroTarget(decl).isCertain;
  return isRefused || UNFINISHED.has(last?.text ?? '');
}

/** The macro gives its tokens a meaning of its own, so nothing in them is rustc's error, or the outer name, for sure. */
function inferUnread(cx: Context, expr: Expr, decl: Decl, doubt: Doubt): Type {
  const { passed, written, declares } = reachOf(decl);
  const words = new Set([...passed, ...written]);
  cx.distrustMentioned(words, doubt);
  if (isUnfinished(decl)) cx.body.faults.set(expr, { reason: `a call of \`${decl.entry.name}!\` is not finished` });
  const args = expr.kind === 'macro' ? (expr.args ?? []) : [];
  for (const arg of args) visit(arg, (node) => cx.insideMacros.add(node));
  const scope = cx.scope.withLocals({
    shadowing: declares && resolveCall(decl).kind !== 'std' ? shadowingBy(decl) : undefined,
  });
  const leave = cx.enter(expr, scope);
  const result = inferLoosely(cx, expr, doubt, args);
  leave();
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
  const decl = cx.macros.admitted(cx.scope.declare(call));
  const meaning = resolveCall(decl);
  if (meaning.kind === 'expanded' && meaning.code) {
    cx.body.expansions.set(expr, meaning.code.root);
    return inferExpansion(cx, call, meaning.scope, meaning.code, expectation);
  }
  const doubt = meaning.kind === 'unread' ? meaning.doubt : { reason: `the macro \`${call.name}!\` is not evaluated` };
  const name = meaning.kind === 'std' ? meaning.name : '';
  if (name === 'cfg') return inferCondition(cx, expr, call);
  const offset = name === 'offset_of' && inferOffset(cx, expr, call);
  if (offset) return offset;
  if (expr.kind !== 'macro' && name === call.name) return undefined;
  return (
    (expr.kind === 'macro' && inferLiteralMacro(cx, expr, name)) ||
    (expr.kind === 'macro' && expr.args && inferStdMacro(cx, expr, name, expr.args, doubt)) ||
    inferUnread(cx, expr, decl, doubt)
  );
}
