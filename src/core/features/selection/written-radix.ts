import { Body, bodyOf } from '../../eval';
import { type Expr, lastSegment, type Node } from '../../syntax/ast';
import type { Literal } from '../../syntax/literal';
import { visit } from '../../syntax/walk';
import { roleOfName } from './roles';

// The radix that an author thinks of a value in.

const MOST_NAMED = 4;

/** The definition behind a name: that of a constant, a `let`, or with `followsCalls` a function. */
function definitionOf(body: Body, node: Node, followsCalls: boolean): [Expr, Body] | undefined {
  const meaning = body.meanings.get(node);
  if (meaning?.kind === 'local')
    return followsCalls && meaning.local.source?.value ? [meaning.local.source.value, body] : undefined;
  const own =
    meaning?.kind === 'constant' || (followsCalls && meaning?.kind === 'function') ? bodyOf(meaning.decl) : undefined;
  return own && [own.root, own];
}

/** An expression's literals, and then those behind its names. Shift counts are left out. */
export function writtenLiterals(expr: Expr, body: Body | undefined, followsCalls = false, reach = 3): Literal[] {
  const literals: Literal[] = [];
  const named: [Expr, Body][] = [];
  const counts = new Set<Node>();
  visit(expr, (node) => {
    if (counts.has(node)) return false;
    if (node.kind === 'binary' && (node.operator === '<<' || node.operator === '>>')) counts.add(node.right);
    if (node.kind === 'literal') literals.push(node.literal);
    const definition = body && reach > 0 && named.length < MOST_NAMED && definitionOf(body, node, followsCalls);
    if (definition) named.push(definition);
    const expansion = body?.expansions.get(node);
    if (expansion) for (const literal of writtenLiterals(expansion, body, followsCalls, reach)) literals.push(literal);
    return true;
  });
  return [...literals, ...named.flatMap((definition) => writtenLiterals(...definition, followsCalls, reach - 1))];
}

/** The radix that an expression's operands are written in. For a table, functions count too, and bytes of text are hex. */
export function operandRadix(expr: Expr, body: Body | undefined, isTable = false): number {
  const radixOf = (literal: Literal): number => {
    if (literal.form === 'int') return literal.radix;
    return isTable && /^(bytes?|string)$/.test(literal.form) ? 16 : 10;
  };
  return (
    writtenLiterals(expr, body, isTable)
      .map(radixOf)
      .find((radix) => radix !== 10) ?? 10
  );
}

function isMaskOrShift(written: Expr, body: Body, name: string, reach: number): boolean {
  const expr = body.bare(written);
  const role = roleOfName(name);
  if (role && role !== 'code') return role === 'bits';
  const any = (...parts: (Expr | undefined)[]): boolean =>
    parts.some((part) => part && isMaskOrShift(part, body, '', reach));
  if (expr.kind === 'binary')
    return /^(<<|>>|[&|^])$/.test(expr.operator) || (/^[-+]$/.test(expr.operator) && any(expr.left, expr.right));
  if (expr.kind === 'unary' || expr.kind === 'cast')
    return ('operator' in expr && expr.operator === '!') || any(expr.operand);
  if (expr.kind === 'block') return any(expr.tail);
  const definition = reach > 0 && definitionOf(body, expr.kind === 'call' ? expr.callee : expr, true);
  return definition
    ? isMaskOrShift(...definition, expr.kind === 'path' ? lastSegment(expr).name : '', reach - 1)
    : false;
}

/** That of the operands, except that a mask or shift in decimals is hex. A name such as `BUFFER_SIZE` says that it is none. */
export function hintRadix(expr: Expr, body: Body | undefined, name: string): number {
  const radix = operandRadix(expr, body);
  return radix === 10 && body && isMaskOrShift(expr, body, name, 3) ? 16 : radix;
}
