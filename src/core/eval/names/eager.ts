// The macros of std that stand for a string, and that expand the calls in their arguments first.
import { folderOf, isUnavailable, joinPath, type Unavailable } from '../../project/files';
import { nested, readBuild } from '../../query';
import type { Expr, NodeOf } from '../../syntax/ast';
import { hasTokens, tokenize } from '../../syntax/lexer';
import { macroMeaning } from './macros';
import type { Scope } from './scope';

/** Nothing where the code is not understood, or its spelling is not certain. */
export type Eager = string | Unavailable | undefined;

/** Short enough not to be wrapped, and spaced in a way that rustc keeps. */
const KEPT_AS_WRITTEN = /^(?=.{0,60}$)\w+(?:(?:::|[-+*/%^&|]| (?:[-+*/%^&|<>]|<<|>>|[=!<>]=) )\w+)*$/;

function stringified({ file }: Scope, { call }: NodeOf<'macro'>): string | undefined {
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

/** An argument, as `concat!` writes it. */
function argumentText(scope: Scope, expr: Expr | undefined, isPath: boolean): Eager {
  if (expr?.kind === 'paren' && expr.expansion) return argumentText(scope, expr.inner, isPath);
  if (expr?.kind === 'macro') {
    const meaning = macroMeaning(scope, expr.call);
    if (meaning.kind === 'std')
      return meaning.name === 'option_env' ? undefined : nested(() => eagerText(scope, expr, meaning.name, isPath));
    return meaning.kind === 'expanded'
      ? nested(() => argumentText(meaning.scope, meaning.code?.root, isPath))
      : undefined;
  }
  const isNegated = expr?.kind === 'unary' && expr.operator === '-';
  const operand = isNegated ? expr.operand : expr;
  if (operand?.kind !== 'literal') return undefined;
  const { literal } = operand;
  const sign = isNegated ? '-' : '';
  if (literal.form === 'int') return sign + String(literal.value);
  if (literal.form === 'float') return /^\d+\.\d+$/.exec(scope.file.slice(operand))?.[0].replace(/^/, sign);
  if (isNegated) return undefined;
  if (literal.form === 'char') return String.fromCodePoint(literal.value);
  return literal.form === 'string' || literal.form === 'bool' ? String(literal.value) : undefined;
}

/** The file that a call such as `include!` names. It is relative to the one that the outermost call is written in. */
export function namedPath(scope: Scope, { args: [only, more] = [] }: NodeOf<'macro'>): Eager {
  const { analysis, declaring } = scope;
  const included = declaring.chain().find((each) => each.analysis === analysis && each.parts.path);
  const from = included?.parts.path ?? analysis.placing.path;
  if (from === undefined || more) return undefined;
  const written = argumentText(scope, only, true);
  return typeof written === 'string' ? joinPath(folderOf(from), written) : written;
}

function fileText(scope: Scope, expr: NodeOf<'macro'>): Eager {
  const path = namedPath(scope, expr);
  if (typeof path !== 'string') return path;
  const file = scope.crate.parts.source?.(path) ?? { reason: `\`${path}\` is missing` };
  return isUnavailable(file) ? file : file.text;
}

/** The text behind a call of one of std's macros. `isPath` if it is only to lead to a file. */
export function eagerText(scope: Scope, expr: NodeOf<'macro'>, name: string, isPath = false): Eager {
  if (name === 'stringify') return stringified(scope, expr);
  if (name === 'include_str') return fileText(scope, expr);
  if (name === 'env' || name === 'option_env') {
    const variable = argumentText(scope, expr.args?.[0], false);
    readBuild(!isPath);
    return typeof variable === 'string' ? scope.crate.parts.variable?.(variable, isPath) : variable;
  }
  const parts = name === 'concat' ? expr.args?.map((arg) => argumentText(scope, arg, isPath)) : undefined;
  return parts?.every((part) => typeof part === 'string') ? parts.join('') : parts?.find(isUnavailable);
}
