import type { Expr, NodeOf } from '../../syntax/ast';
import { hasTokens, tokenize } from '../../syntax/lexer';
import type { Body } from './body';
import type { Context } from './context';
import { infer } from './expression';

/** The text of a string literal, or of a macro that stands for one. */
export function literalText(body: Body, written: Expr): string | undefined {
  const expr = written.kind === 'paren' && !written.expansion ? written : body.bare(written);
  if (expr.kind === 'literal') return expr.literal.form === 'string' ? expr.literal.value : undefined;
  return body.messages.get(expr)?.literal;
}

function concatenated(cx: Context, expr: Expr): string | undefined {
  const isNegated = expr.kind === 'unary' && expr.operator === '-';
  const operand = isNegated ? expr.operand : expr;
  if (operand.kind !== 'literal') {
    if (!('call' in expr)) return undefined;
    infer(cx, expr);
    return literalText(cx.body, expr);
  }
  const { literal } = operand;
  const sign = isNegated ? '-' : '';
  if (literal.form === 'int') return sign + String(literal.value);
  if (literal.form === 'float') return /^\d+\.\d+$/.exec(cx.scope.file.slice(operand))?.[0].replace(/^/, sign);
  if (isNegated) return undefined;
  if (literal.form === 'char') return String.fromCodePoint(literal.value);
  return literal.form === 'string' || literal.form === 'bool' ? String(literal.value) : undefined;
}

/** Short enough not to be wrapped, and spaced in a way that rustc keeps. */
const KEPT_AS_WRITTEN = /^(?=.{0,60}$)\w+(?:(?:::|[-+*/%^&|]| (?:[-+*/%^&|<>]|<<|>>|[=!<>]=) )\w+)*$/;

function stringified({ scope: { file } }: Context, { call }: NodeOf<'macro'>): string | undefined {
  const all = tokenize(file.text, { start: call.head, end: call.end });
  const tokens = all.slice(
    all.findIndex(({ kind }) => kind === 'open') + 1,
    all.findLastIndex(({ kind }) => kind === 'close'),
  );
  const [first, last] = [tokens[0], tokens.at(-1)];
  // A doc comment is a token too, and an expansion does not keep the spacing or `$crate`.
  if (hasTokens(all, '$comment') || (file.expansion && first?.text.includes('crate'))) return undefined;
  if (!first || !last) return '';
  const text = file.text.slice(first.start, last.end);
  return (first === last ? /^[ -~]+$/.test(text) : !file.expansion && KEPT_AS_WRITTEN.test(text)) ? text : undefined;
}

/** What `concat!` or `stringify!` gives, where its spelling is certain. */
export function literalOfMacro(cx: Context, expr: NodeOf<'macro'>, name: string): string | undefined {
  if (name === 'stringify') return stringified(cx, expr);
  const parts = name === 'concat' ? expr.args?.map((arg) => concatenated(cx, arg)) : undefined;
  return parts?.includes(undefined) ? undefined : parts?.join('');
}
