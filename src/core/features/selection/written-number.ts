import { negate, type Rational } from '../../numbers/rational';
import { type Expr, unwrapParens } from '../../syntax/ast';
import type { Literal } from '../../syntax/literal';
import type { Span } from '../../syntax/span';
import { expressionTarget, type Target } from './target';

/** A literal as it stands in the text. The span is its token, without any minus. */
export interface WrittenLiteral extends Span {
  readonly literal: Literal;
  readonly isNegated: boolean;
}

export function literalIn(expr: Expr | undefined): WrittenLiteral | undefined {
  const inner = expr && unwrapParens(expr);
  const isNegated = inner?.kind === 'unary' && inner.operator === '-';
  const token = isNegated ? unwrapParens(inner.operand) : inner;
  return token?.kind === 'literal'
    ? { start: token.start, end: token.end, literal: token.literal, isNegated }
    : undefined;
}

/** The literal that a target is. A name is not one, even when its definition is. */
export function literalOf(target: Target): WrittenLiteral | undefined {
  return literalIn(target.expr);
}

/** The exact value of a target that is a float literal. */
export function writtenFloat(target: Target): Rational | undefined {
  const written = literalOf(target);
  if (written?.literal.form !== 'float') return undefined;
  return written.isNegated ? negate(written.literal.value) : written.literal.value;
}

/** A selected literal takes in the minus before it, and a bracketed one leaves its brackets. */
export function withSign(target: Target): Target {
  const { expr, parents, subject, placement, decl } = target;
  const parent = parents.at(-1);
  if (!expr || !subject.body || !literalIn(expr)) return target;
  if (expr.kind === 'paren')
    return withSign(expressionTarget(subject.body, expr.inner, placement, [...parents, expr], decl));
  const isNegated = expr.kind === 'literal' && parent?.kind === 'unary' && parent.operator === '-';
  return isNegated ? expressionTarget(subject.body, parent, placement, parents.slice(0, -1), decl) : target;
}

/** A target together with the parentheses around it, which a literal in its place will not need. */
export function withParens(target: Target): Target {
  const { parents, subject, placement, decl } = target;
  const parent = parents.at(-1);
  return parent?.kind === 'paren' && subject.body
    ? withParens(expressionTarget(subject.body, parent, placement, parents.slice(0, -1), decl))
    : target;
}

/** What `text` replaces. A literal that loses its minus also loses the brackets that were there for that. */
export function withoutSignParens(target: Target, text: string): Target {
  return literalOf(target)?.isNegated && !text.startsWith('-') ? withParens(target) : target;
}
