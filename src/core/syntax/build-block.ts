import { type Block, type Expr, macroCallOf, type Statement } from './ast';
import { cfgBefore, decoratedStart, opaque, required, spanOf } from './build-common';
import { buildExpr, labelOf, optionalExpr } from './build-expr';
import { parseMaskedExpression } from './build-macro';
import { buildPattern, qualified } from './build-pattern';
import { optionalType } from './build-type';
import { masked } from './mask';
import { bareEntry, type Entry, scanEntries } from './outline';
import { type Cst, field, hasChild, isItemNode } from './parser';
import type { Span } from './span';

const IGNORED = new Set(['attribute_item', 'inner_attribute_item', 'label', 'empty_statement', 'shebang']);

function unreadStatement(text: string, span: Span): Statement {
  return { kind: 'statement', ...spanOf(span), value: opaque(text, span), hasSemicolon: true };
}

function buildStatement(text: string, siblings: readonly Cst[], index: number): Statement {
  const node = siblings[index] as Cst;
  if (isItemNode(node)) {
    const [entry] = scanEntries(text, { start: decoratedStart(siblings, index), end: node.end });
    if (entry) return { kind: 'item', ...spanOf(entry), entry };
  }
  if (node.broken && node.type !== 'block') return unreadStatement(text, node);
  const cfg = cfgBefore(text, siblings, index);
  if (node.type === 'let_declaration') {
    const pattern = buildPattern(text, required(field(node, 'pattern')));
    return {
      kind: 'let',
      ...spanOf(node),
      pattern: hasChild(node, 'mutable_specifier') ? qualified(pattern, { mutable: true }) : pattern,
      type: optionalType(text, field(node, 'type')),
      value: optionalExpr(text, field(node, 'value')),
      otherwise: optionalExpr(text, field(node, 'alternative')),
      cfg,
    };
  }
  const built = buildExpr(text, node.type === 'expression_statement' ? required(node.children[0]) : node);
  // The attributes of a macro call also hold for the items that it declares.
  const value =
    built.kind === 'macro' ? { ...built, call: { ...built.call, start: decoratedStart(siblings, index) } } : built;
  const hasSemicolon =
    (node.type === 'expression_statement' && hasChild(node, ';')) || siblings[index + 1]?.type === 'empty_statement';
  return { kind: 'statement', ...spanOf(node), value, hasSemicolon, cfg };
}

/** The macro call that a statement begins with, if it has braces and the grammar took what follows for more of it. */
export function leadingCall(text: string, node: Cst): Cst | undefined {
  const [first] = node.children;
  if (first?.type !== 'macro_invocation') return first?.named ? leadingCall(text, first) : undefined;
  const goesOn = ['expression_statement', 'field_expression', 'try_expression', 'await_expression'].includes(node.type);
  return text[first.end - 1] === '}' && !goesOn ? first : undefined;
}

/** `m! { } (a, b)` is two statements. */
function splitAfter(text: string, call: Cst, siblings: readonly Cst[], index: number): Statement[] {
  const rest = { start: call.end, end: required(siblings[index]).end };
  const block = parseMaskedExpression(text, `{${masked(text, rest)}}`, rest.start - 1);
  const first = buildStatement(text, [...siblings.slice(0, index), call], index);
  if (block?.kind !== 'block') return [first, unreadStatement(text, rest)];
  const { statements, tail } = block;
  return [
    first,
    ...statements,
    ...(tail ? [{ kind: 'statement', ...spanOf(tail), value: tail, hasSemicolon: false } as const] : []),
  ];
}

/** Whether the parser has made two statements of one line, by taking a `;` to be missing. */
function runsOn(text: string, node: Cst | undefined, next: Cst | undefined): boolean {
  const last = node?.children.at(-1);
  return (
    last?.type === ';' &&
    last.start === last.end &&
    next?.named === true &&
    !text.slice(last.end, next.start).includes('\n')
  );
}

/** Whether the parser may have cut this statement out of a longer, broken one. */
function isTorn(text: string, siblings: readonly Cst[], index: number): boolean {
  const node = siblings[index] as Cst;
  const [before, after] = [siblings[index - 1], siblings[index + 1]];
  const endsCleanly = (part: Cst): boolean => ';{}'.includes(text.charAt(part.end - 1));
  if (node.type === 'ERROR' || runsOn(text, before, node) || runsOn(text, node, after)) return true;
  if (after?.type === 'ERROR' && !endsCleanly(node)) return true;
  return before?.type === 'ERROR' && !endsCleanly(before) && node.type !== 'let_declaration' && !isItemNode(node);
}

/** The entry of a statement that may declare something. */
function entryOf(value: Expr): Entry | undefined {
  return value.kind === 'opaque' ? bareEntry('statement', '', value) : macroCallOf(value);
}

export function buildBlock(text: string, node: Cst): Block {
  const statements: Statement[] = [];
  node.children.forEach((child, index) => {
    if (!child.named || IGNORED.has(child.type)) return;
    const call = leadingCall(text, child);
    if (isTorn(text, node.children, index)) statements.push(unreadStatement(text, child));
    else if (call) statements.push(...splitAfter(text, call, node.children, index));
    else statements.push(buildStatement(text, node.children, index));
  });
  const last = statements.at(-1);
  const tail = last?.kind === 'statement' && !last.hasSemicolon && !last.cfg ? last.value : undefined;
  if (tail) statements.pop();
  const entries = statements.flatMap((statement) => {
    if (statement.kind === 'item') return statement.entry;
    return (statement.kind === 'statement' && entryOf(statement.value)) || [];
  });
  // In the last place, only a call with braces is a statement.
  if (tail?.kind === 'macro' && text[tail.end - 1] === '}') entries.push(tail.call);
  return { kind: 'block', ...spanOf(node), label: labelOf(text, node), statements, tail, flavor: 'plain', entries };
}
