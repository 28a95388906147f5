import { type Expr, macroCallOf } from './ast';
import type { SourceFile } from './source-file';
import type { Span } from './span';

/** Loosest first. Prefix operators and then postfix ones follow. */
const LEVELS = ['||', '&&', '== != < > <= >=', '|', '^', '&', '<< >>', '+ -', '* / %', 'as'].map((level) =>
  level.split(' '),
);
const PREFIX = LEVELS.length;
const POSTFIX = PREFIX + 1;

function levelOf(expr: Expr): number {
  if (expr.kind === 'binary') return LEVELS.findIndex((level) => level.includes(expr.operator));
  if (expr.kind === 'cast') return PREFIX - 1;
  if (expr.kind === 'unary' || expr.kind === 'reference') return PREFIX;
  return ['range', 'closure', 'assign', 'jump'].includes(expr.kind) ? -1 : POSTFIX;
}

/** An expression as rustc spells it in the message of an `assert!`. A part whose spelling is not certain is `…`. */
export function prettyText(file: SourceFile, root: Expr): string {
  const verbatim = (node: Span): string => {
    const text = file.slice(node);
    return /^(\S| (?! ))*$/.test(text) && !text.includes('/*') && !(file.expansion && text.includes(' ')) ? text : '…';
  };
  const list = (items: readonly Expr[]): string => items.map((item) => print(item, -1)).join(', ');
  const spelled = (expr: Expr): string => {
    if (macroCallOf(expr)) return verbatim(expr);
    switch (expr.kind) {
      case 'literal':
        return file.slice(expr);
      case 'binary':
        return `${print(expr.left, levelOf(expr))} ${expr.operator} ${print(expr.right, levelOf(expr) + 1)}`;
      case 'unary':
        return expr.operator + print(expr.operand, PREFIX);
      case 'reference':
        if (expr.isRaw) return verbatim(expr);
        return (expr.mutable ? '&mut ' : '&') + print(expr.operand, PREFIX);
      case 'cast':
        return `${print(expr.operand, PREFIX - 1)} as ${verbatim(expr.type)}`;
      case 'paren':
        return `(${print(expr.inner, -1)})`;
      case 'array':
        return `[${list(expr.items)}]`;
      case 'tuple':
        return `(${list(expr.items)}${expr.items.length === 1 ? ',' : ''})`;
      case 'call':
        return `${print(expr.callee, POSTFIX)}(${list(expr.args)})`;
      case 'index':
        return `${print(expr.base, POSTFIX)}[${print(expr.index, -1)}]`;
      case 'field':
        return `${print(expr.base, POSTFIX)}.${expr.name.text}`;
      case 'method':
        return `${print(expr.receiver, POSTFIX)}.${expr.name.text}${expr.generics.length > 0 ? `::<${expr.generics.map(verbatim).join(', ')}>` : ''}(${list(expr.args)})`;
      default:
        return verbatim(expr);
    }
  };
  const print = (expr: Expr, least: number): string => {
    // The brackets that keep a macro's argument together are written only where they are needed.
    const isAdded =
      expr.kind === 'paren' && file.expansion?.tokensIn({ start: expr.start, end: expr.start + 1 }).length === 0;
    if (isAdded) return print(expr.inner, least);
    return levelOf(expr) < least ? `(${spelled(expr)})` : spelled(expr);
  };
  return print(root, -1);
}
