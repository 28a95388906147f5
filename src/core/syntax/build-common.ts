import type { Name, Opaque, OpaqueCode } from './ast';
import { type Span, withoutRawPrefix, wordsIn } from './lexer';
import type { Cst } from './parser';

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

export function buildName(text: string, node: Cst): Name {
  return { kind: 'name', ...spanOf(node), text: withoutRawPrefix(textOf(text, node)) };
}

export function isCfg(text: string, node: Cst): boolean {
  return node.type === 'attribute_item' && /^#\s*\[\s*cfg\s*\(/.test(textOf(text, node));
}

export function holdsCfg(text: string, node: Cst | undefined): boolean {
  return node?.children.some((child) => isCfg(text, child)) ?? false;
}

/** Whether `#[cfg]` is among the attributes just before `siblings[index]`. */
export function followsCfg(text: string, siblings: readonly Cst[], index: number): boolean {
  for (let at = index - 1; at >= 0; at--) {
    const sibling = siblings[at] as Cst;
    if (isCfg(text, sibling)) return true;
    if (sibling.type !== 'attribute_item' && sibling.type !== 'visibility_modifier') break;
  }
  return false;
}

/** A child that the grammar guarantees in a node that is not broken. */
export function required(node: Cst | undefined): Cst {
  if (!node) throw new Error('The Rust grammar produced a node of an unexpected shape.');
  return node;
}
