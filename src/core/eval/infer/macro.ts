import type { Expr, NodeOf } from '../../syntax/ast';
import { visit } from '../../syntax/walk';
import { ASSERT_MACRO, FORMAT_MACROS, isStdMacro, PANIC_MACROS } from '../names/macros';
import { BOOL, castDoubt, con, nameOf, NEVER, peelReferences, type Type, UNIT } from '../types/type';
import { inferLoosely } from './call';
import type { Context } from './context';
import { expansionOf } from './expansion';
import { type Expectation, infer } from './expression';
import { inferComparison } from './operator';

/** Formatting leaves types alone, except that a width or precision argument is a `usize`. */
function inferFormatArguments(cx: Context, args: readonly Expr[]): void {
  const [first] = args;
  const format = first?.kind === 'literal' && first.literal.form === 'string' ? first.literal.value : undefined;
  const doubt = { reason: 'the format string may decide the type' };
  const counts = [...(format ?? '').matchAll(/(\w+)\$|\.\*/g)];
  if (first)
    cx.distrustMentioned(
      counts.flatMap((count) => count[1] ?? []),
      first.start,
      doubt,
    );
  for (const arg of args) {
    const type = infer(cx, arg.kind === 'assign' ? arg.right : arg);
    if (format === undefined || counts.length > 0) castDoubt(type, doubt);
  }
}

export function inferMacro(cx: Context, expr: NodeOf<'macro'>, expectation: Expectation | undefined): Type {
  const expansion = expansionOf(cx, expr);
  if (expansion) {
    cx.body.expansions.set(expr, expansion);
    return infer(cx, expansion, expectation);
  }
  const { name, args } = expr;
  const doubt = { reason: `the macro \`${name}!\` is not evaluated` };
  const isStd = args !== undefined && isStdMacro(cx.scope, name);
  const assertion = isStd ? ASSERT_MACRO.exec(name) : null;
  const [first, second] = args ?? [];
  if (args && assertion && first && (second || !assertion[1])) {
    if (second && assertion[1]) inferComparison(cx, expr, '==', first, second);
    else {
      const condition = infer(cx, first);
      if (nameOf(condition) !== '!') cx.equate(first, BOOL, peelReferences(condition));
    }
    inferFormatArguments(cx, args.slice(assertion[1] ? 2 : 1));
    return UNIT;
  }
  if (isStd && PANIC_MACROS.has(name)) {
    inferFormatArguments(cx, args);
    return NEVER;
  }
  if (isStd && FORMAT_MACROS.has(name)) {
    const writes = name.startsWith('write');
    if (writes && first) castDoubt(infer(cx, first), doubt);
    inferFormatArguments(cx, args.slice(writes ? 1 : 0));
    const result = cx.unknown(expr, name.includes('print') ? { reason: `\`${name}!\` has a side effect` } : doubt);
    return name === 'format' ? con('String') : name.includes('print') ? UNIT : result;
  }
  if (isStd && name === 'dbg' && first && !second) {
    cx.unknown(expr, { reason: '`dbg!` has a side effect' });
    return infer(cx, first);
  }
  cx.distrustMentioned(expr.words, expr.start, doubt);
  // The macro gives its tokens a meaning of its own, so nothing in them is rustc's error for sure.
  for (const arg of args ?? []) visit(arg, (node) => cx.insideMacros.add(node));
  const result = inferLoosely(cx, expr, doubt, args ?? []);
  for (const type of cx.exitTypes(expr.words)) castDoubt(type, doubt);
  return result;
}
