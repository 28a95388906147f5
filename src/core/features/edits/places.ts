import { Body, descendantsOf, fresh, isReference } from '../../eval';
import type { Expr, Node } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import type { Occurrence } from '../selection/passage';

// Whether an expression names a place in memory, and what the code around it does with that.

/** A local or a static, which has an address of its own. */
export function isStored(body: Body, node: Node): boolean {
  const meaning = body.meanings.get(node);
  return meaning?.kind === 'local' || (meaning?.kind === 'constant' && meaning.decl.entry.kind === 'static');
}

export function isPlace(body: Body, written: Expr): boolean {
  const expr = body.bare(written);
  if (expr.kind === 'field' || expr.kind === 'index')
    return isPlace(body, expr.base) || isReference(body.types.get(expr.base) ?? fresh());
  return isStored(body, expr) || (expr.kind === 'unary' && expr.operator === '*');
}

/** Whether the code around a place does no more than read its value. */
export function isOnlyRead({ body, expr, parents }: Occurrence): boolean {
  const isProjection = (node: Node): boolean =>
    node.kind === 'paren' ||
    body.expansions.has(node) ||
    node.kind === 'field' ||
    (node.kind === 'index' && contains(node.base, expr));
  const user = parents.findLast((node) => !isProjection(node));
  const takesReference = (pattern: Node): boolean =>
    descendantsOf(body, pattern).some(
      (node) => (node.kind === 'binding' && node.byReference) || node.kind === 'opaque',
    );
  switch (user?.kind) {
    case 'assign':
      return contains(user.right, expr);
    case 'method':
      return !contains(user.receiver, expr) || body.receivers.get(user)?.borrow === 'none';
    case 'match':
      return !user.arms.some((arm) => takesReference(arm.pattern));
    case 'let':
    case 'letCondition':
    case 'matches':
      return !takesReference(user.pattern);
    case 'tuple':
    case 'array':
    case 'call':
    case 'fieldValue': {
      // These may be the pattern of a destructuring assignment.
      const outer = parents.findLast(
        (node) => !/^(tuple|array|call|struct|fieldValue)$/.test(node.kind) && !isProjection(node),
      );
      return (
        !(outer?.kind === 'assign' && contains(outer.left, expr)) && !(user.kind === 'fieldValue' && user.isShorthand)
      );
    }
    default:
      return /^(binary|unary|cast|index|range|repeat|block|statement|if|arm|for|loop|jump|closure|macro|struct|constItem|variant|constArgument|arrayType)$/.test(
        user?.kind ?? '',
      );
  }
}

/** Whether an expression is part of a borrowed constant, which lives for ever only as long as it calls nothing. */
export function isPromoted({ body, expr, parents }: Occurrence): boolean {
  const isRunTime = (node: Node): boolean =>
    node.kind === 'method' ||
    (node.kind === 'call' && body.meanings.get(node.callee)?.kind !== 'constructor') ||
    body.meanings.get(node)?.kind === 'local';
  const passes = (node: Node): boolean =>
    /^(binary|unary|cast|paren|index|tuple|array|repeat|range|field|fieldValue|struct|block|call)$/.test(node.kind) ||
    body.expansions.has(node);
  const user = parents.findLast((node) => !passes(node) || isRunTime(node));
  const isBorrowed =
    user?.kind === 'reference' ||
    (user?.kind === 'method' && contains(user.receiver, expr) && body.receivers.get(user)?.borrow !== 'none');
  // What could panic is promoted only if its divisor or index is one literal or constant.
  const parent = parents.findLast((node) => node.kind !== 'paren');
  const checked =
    parent?.kind === 'index'
      ? parent.index
      : parent?.kind === 'binary' && /^[/%]$/.test(parent.operator) && parent.right;
  const couldPanic = checked && contains(checked, expr) && !/^(literal|path)$/.test(body.bare(expr).kind);
  return isBorrowed && !couldPanic && !descendantsOf(body, expr).some(isRunTime);
}
