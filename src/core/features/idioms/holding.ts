import {
  Body,
  descendantsOf,
  hasDestructor,
  isOpen,
  isReference,
  isUnreadCode,
  type Local,
  nameOf,
  parentsIn,
  UNIT,
  usesIn,
  usesOfLocals,
} from '../../eval';
import { type Expr, macroCallOf, type Node } from '../../syntax/ast';
import { contains, inDocument } from '../../syntax/span';

// What may be done with the value of an expression, going by who holds it.

export interface Holding {
  /** `lent`: behind a `&mut`. */
  readonly kind: 'temporary' | 'shared' | 'lent' | 'local';
  readonly local?: Local;
  /** It is a part that cannot be taken out of its whole. */
  readonly isFixed?: boolean;
}

export function holdingOf(body: Body, written: Expr): Holding {
  const expr = body.bare(written);
  const meaning = body.meanings.get(expr);
  if (meaning?.kind === 'local') return { kind: 'local', local: meaning.local };
  const isStatic = meaning?.kind === 'constant' && meaning.decl.entry.kind === 'static';
  if (isStatic || body.derefs.has(expr)) return { kind: 'shared', isFixed: true };
  const base =
    expr.kind === 'field' || expr.kind === 'index'
      ? expr.base
      : expr.kind === 'unary' && expr.operator === '*' && expr.operand;
  if (!base) return { kind: 'temporary' };
  const whole = body.types.get(base) ?? UNIT;
  if (isReference(whole)) return { kind: nameOf(whole) === '&' ? 'shared' : 'lent', isFixed: true };
  const outer = holdingOf(body, base);
  return { ...outer, isFixed: outer.isFixed || expr.kind === 'index' || hasDestructor(whole) };
}

/** The loops and closures around a use that its local is declared outside of. */
export function repeatersOf(body: Body, { binding }: Local, use: Node): Node[] {
  const found: Node[] = [];
  for (let node = use, parent; (parent = parentsIn(body).get(node)) && !contains(parent, binding); node = parent)
    if (/^(loop|for|closure)$/.test(parent.kind) && !(parent.kind === 'for' && parent.source === node))
      found.push(parent);
  return found;
}

/** Whether to move a value out of an expression would take it from other code. */
export function mustStay(body: Body, expr: Expr): boolean {
  const { local, isFixed } = holdingOf(body, expr);
  if (isFixed || !local) return isFixed === true;
  const unread = [...body.problems.keys()].filter(
    (node) => isUnreadCode(body, node) && usesIn(body).of(node).mentioned.has(local),
  );
  const uses = [...(usesOfLocals(body).get(local) ?? []), ...unread.filter((node) => !contains(node, expr))];
  // A closure that is passed on may be called many times.
  const repeats = (node: Node): boolean => node.kind !== 'closure' || parentsIn(body).get(node)?.kind !== 'let';
  return (
    uses.some((node) => node !== expr && inDocument(node).end > expr.end) ||
    repeatersOf(body, local, expr).some(repeats)
  );
}

/** Whether it is a value that is dropped at the end of its statement. A constant lives on. */
export function isTemporary(body: Body, expr: Expr): boolean {
  const type = body.types.get(expr);
  const isRunTime = (node: Node): boolean =>
    /^(call|method|macro|block)$/.test(node.kind) ||
    macroCallOf(node) !== undefined ||
    body.meanings.get(node)?.kind === 'local';
  return (
    type !== undefined &&
    !isOpen(type) &&
    !isReference(type) &&
    !/^(paren|field|index)$/.test(expr.kind) &&
    holdingOf(body, expr).kind === 'temporary' &&
    descendantsOf(body, expr).some(isRunTime)
  );
}
