import type { Name, Opaque, OpaqueCode } from './ast';
import { type Attribute, conditionOf, type Predicate, readAttributes } from './attributes';
import { nameIn, wordsIn } from './lexer';
import type { Cst } from './parser';
import type { Span } from './span';

export const SYNTAX_ERROR = 'this code has a syntax error, or syntax that is not supported';

export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function textOf(text: string, span: Span): string {
  return text.slice(span.start, span.end);
}

export function opaque(text: string, span: Span, reason = SYNTAX_ERROR, code: OpaqueCode = 'unread'): Opaque {
  return { kind: 'opaque', ...spanOf(span), reason, words: wordsIn(text, span), code };
}

export function buildName(text: string, node: Span): Name {
  return { kind: 'name', ...spanOf(node), text: nameIn(textOf(text, node)) };
}

function cfgIn(text: string, attribute: Cst): Predicate | undefined {
  return attribute.type.endsWith('attribute_item')
    ? conditionOf(readAttributes(text, attribute, attribute.type !== 'attribute_item'))
    : undefined;
}

export function holdsCfg(text: string, node: Cst | undefined): boolean {
  return node?.children.some((child) => cfgIn(text, child)) ?? false;
}

/** Where `siblings[index]` begins, with its attributes and visibility. */
export function decoratedStart(siblings: readonly Cst[], index: number): number {
  let first = index;
  while (['attribute_item', 'visibility_modifier'].includes(siblings[first - 1]?.type ?? '')) first--;
  return required(siblings[first]).start;
}

/** The attributes just before `siblings[index]`. */
export function attributesBefore(text: string, siblings: readonly Cst[], index: number): Attribute[] {
  const [start, end] = [decoratedStart(siblings, index), required(siblings[index]).start];
  return start < end ? readAttributes(text, { start, end }) : [];
}

export function cfgBefore(text: string, siblings: readonly Cst[], index: number): Predicate | undefined {
  return conditionOf(attributesBefore(text, siblings, index));
}

/** A child that the grammar guarantees in a node that is not broken. */
export function required(node: Cst | undefined): Cst {
  if (!node) throw new Error('The Rust grammar produced a node of an unexpected shape.');
  return node;
}
