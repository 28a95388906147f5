import type { Block, Statement } from './ast';
import { followsCfg, opaque, required, spanOf } from './build-common';
import { buildExpr, labelOf, optionalExpr } from './build-expr';
import { buildPattern, qualified } from './build-pattern';
import { optionalType } from './build-type';
import type { Span } from './lexer';
import { scanEntries } from './outline';
import { type Cst, field, hasChild } from './parser';

const ITEM_TYPE = /^(?!attribute|inner_attribute).*_item$|^(use|extern_crate)_declaration$|^macro_definition$/;
const IGNORED = new Set(['attribute_item', 'inner_attribute_item', 'label', 'empty_statement', 'shebang']);

function unreadStatement(text: string, span: Span): Statement {
  return { kind: 'statement', ...spanOf(span), value: opaque(text, span), hasSemicolon: true, hasCfg: false };
}

function buildStatement(text: string, siblings: readonly Cst[], index: number): Statement {
  const node = siblings[index] as Cst;
  if (ITEM_TYPE.test(node.type)) {
    let first = index;
    while (siblings[first - 1]?.type === 'attribute_item') first--;
    const [entry] = scanEntries(text, { start: (siblings[first] as Cst).start, end: node.end });
    if (entry) return { kind: 'item', ...spanOf(entry), entry };
  }
  if (node.broken && node.type !== 'block') return unreadStatement(text, node);
  const hasCfg = followsCfg(text, siblings, index);
  if (node.type === 'let_declaration') {
    const pattern = buildPattern(text, required(field(node, 'pattern')));
    return {
      kind: 'let',
      ...spanOf(node),
      pattern: hasChild(node, 'mutable_specifier') ? qualified(pattern, { mutable: true }) : pattern,
      type: optionalType(text, field(node, 'type')),
      value: optionalExpr(text, field(node, 'value')),
      otherwise: optionalExpr(text, field(node, 'alternative')),
      hasCfg,
    };
  }
  const value = buildExpr(text, node.type === 'expression_statement' ? required(node.children[0]) : node);
  const hasSemicolon =
    (node.type === 'expression_statement' && hasChild(node, ';')) || siblings[index + 1]?.type === 'empty_statement';
  return { kind: 'statement', ...spanOf(node), value, hasSemicolon, hasCfg };
}

/** Whether the parser may have cut this statement out of a longer, broken one. */
function isTorn(text: string, siblings: readonly Cst[], index: number): boolean {
  const node = siblings[index] as Cst;
  const [before, after] = [siblings[index - 1], siblings[index + 1]];
  const endsCleanly = (part: Cst): boolean => /[;{}]/.test(text.charAt(part.end - 1));
  if (node.type === 'ERROR') return true;
  if (after?.type === 'ERROR' && !endsCleanly(node)) return true;
  return (
    before?.type === 'ERROR' && !endsCleanly(before) && node.type !== 'let_declaration' && !ITEM_TYPE.test(node.type)
  );
}

export function buildBlock(text: string, node: Cst): Block {
  const statements: Statement[] = [];
  node.children.forEach((child, index) => {
    if (!child.named || IGNORED.has(child.type)) return;
    statements.push(
      isTorn(text, node.children, index) ? unreadStatement(text, child) : buildStatement(text, node.children, index),
    );
  });
  const last = statements.at(-1);
  const tail = last?.kind === 'statement' && !last.hasSemicolon && !last.hasCfg ? last.value : undefined;
  if (tail) statements.pop();
  return { kind: 'block', ...spanOf(node), label: labelOf(text, node), statements, tail, flavor: 'plain' };
}
