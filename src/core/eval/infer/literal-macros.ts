import { isUnavailable } from '../../project/files';
import type { Expr, NodeOf } from '../../syntax/ast';
import { byteLength } from '../machine/text';
import { eagerText } from '../names/eager';
import { con, lengthType, reference, type Type } from '../types/type';
import type { Body } from './body';
import type { Context } from './context';
import { infer } from './expression';

const LITERAL_MACROS = new Set(['concat', 'stringify', 'env', 'option_env', 'include_str', 'include_bytes']);

/** The text of a string literal, or of a macro that stands for one. */
export function literalText(body: Body, written: Expr): string | undefined {
  const expr = written.kind === 'paren' && !written.expansion ? written : body.bare(written);
  if (expr.kind === 'literal') return expr.literal.form === 'string' ? expr.literal.value : undefined;
  return body.messages.get(expr)?.literal;
}

/** Nothing unless the macro stands for a literal, and that or the reason why it cannot be had is known. */
export function inferLiteralMacro(cx: Context, expr: NodeOf<'macro'>, name: string): Type | undefined {
  if (!LITERAL_MACROS.has(name)) return undefined;
  const isBytes = name === 'include_bytes';
  for (const arg of name === 'stringify' ? [] : (expr.args ?? [])) if ('call' in arg) infer(cx, arg);
  const text = eagerText(cx.scope, expr, isBytes ? 'include_str' : name);
  if (text === undefined) return undefined;
  const type = name === 'option_env' ? con('Option', reference(con('str'))) : reference(con('str'));
  if (isUnavailable(text)) {
    const unseen = cx.unknown(expr, text);
    return isBytes ? unseen : type;
  }
  const literal = isBytes || name === 'option_env' ? undefined : text;
  cx.body.messages.set(expr, { macro: name, parts: [text], values: [], literal });
  return isBytes ? reference(con('array', con('u8'), lengthType(byteLength(text)))) : type;
}
