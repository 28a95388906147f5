import { Lexer, nameIn } from './lexer';
import { type Literal, readLiteral } from './literal';
import type { Span } from './span';
import { isGroup, isLiteralToken, splitAt, tokenTrees, type Tree, withoutFragments } from './token-tree';

/** `path`, `path(items)`, `path = value`, or a literal with an empty path. The path is `?` if it has another shape. */
export interface Meta extends Span {
  readonly path: string;
  readonly items?: readonly Meta[];
  readonly value?: Literal;
}

/** What `#[cfg]` asks. An option is `unix` or `feature=std`. */
export type Predicate =
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Predicate[] }
  | { readonly kind: 'not'; readonly part: Predicate }
  | { readonly kind: 'option'; readonly key: string }
  | { readonly kind: 'unread' };

export interface Attribute extends Meta {
  /** Set on one that `cfg_attr` applies. */
  readonly when?: Predicate;
}

function readMeta(trees: readonly Tree[], span: Span): Meta {
  const { start, end } = span;
  const first = trees[0];
  if (first && trees.length === 1 && isLiteralToken(first))
    return { start, end, path: '', value: readLiteral(first.text) };
  const cut = trees.findIndex(
    (tree, index) => tree.text !== '::' && (tree.kind !== 'word' || trees[index - 1]?.kind === 'word'),
  );
  const [rest, value, more] = cut < 0 ? [] : trees.slice(cut);
  const path = (cut < 0 ? trees : trees.slice(0, cut)).map((tree) => nameIn(tree.text)).join('') || '?';
  if (!rest) return { start, end, path };
  if (rest.text === '=')
    return {
      start,
      end,
      path,
      value: value && !more && isLiteralToken(value) ? readLiteral(value.text) : UNREAD_VALUE,
    };
  if (!isGroup(rest) || value) return { start, end, path: '?' };
  return { start, end, path, items: splitAt(',', rest.trees).map((item) => readMeta(item, span)) };
}

const UNREAD_VALUE: Literal = { form: 'unsupported', message: 'this value is not a literal' };

function predicateOf(meta: Meta | undefined): Predicate {
  if (!meta || meta.path === '?') return { kind: 'unread' };
  const { path, items, value } = meta;
  if (items && (path === 'all' || path === 'any')) return { kind: path, parts: items.map(predicateOf) };
  if (items) return path === 'not' ? { kind: 'not', part: predicateOf(items[0]) } : { kind: 'unread' };
  if (!value) return { kind: 'option', key: path };
  if (value.form === 'bool') return { kind: value.value ? 'all' : 'any', parts: [] };
  return value.form === 'string' ? { kind: 'option', key: `${path}=${value.value}` } : { kind: 'unread' };
}

export function allOf(parts: readonly Predicate[]): Predicate | undefined {
  return parts.length > 1 ? { kind: 'all', parts } : parts[0];
}

function unwrapped(meta: Meta, conditions: readonly Predicate[]): Attribute[] {
  const [first, ...others] = meta.items ?? [];
  if (meta.path === 'unsafe' && first) return unwrapped(first, conditions);
  if (meta.path !== 'cfg_attr' || !first) return [{ ...meta, when: allOf(conditions) }];
  return others.flatMap((other) => unwrapped(other, [...conditions, predicateOf(first)]));
}

/** The attributes that a span begins with, `cfg_attr` unwrapped. With `isInner`, those written `#![…]`. */
export function readAttributes(text: string, span: Span, isInner = false): Attribute[] {
  const lexer = new Lexer(text, span.start, span.end);
  const accepts = (token: string): boolean => lexer.nextCode() !== 'end' && lexer.is(token);
  const attributes: Attribute[] = [];
  for (let isAtHash = accepts('#'); isAtHash; isAtHash = lexer.is('#') || accepts('#')) {
    const hash = { start: lexer.start, end: lexer.end };
    if (isInner && !accepts('!')) break;
    if (!accepts('[')) {
      // One that has only been begun may become anything, and hides none of those below it.
      if (!isInner) attributes.push({ ...hash, path: '?' });
      continue;
    }
    const { start } = lexer;
    for (let depth = 1; depth > 0 && lexer.nextCode() !== 'end';)
      depth += Number(lexer.is('[')) - Number(lexer.is(']'));
    if (/^\[ ?doc ?=/.test(text.slice(start, start + 7))) continue;
    const whole = { start, end: lexer.end };
    const [group] = tokenTrees(text, whole) ?? [];
    attributes.push(...unwrapped(readMeta(isGroup(group) ? group.trees : [], whole), []));
  }
  return attributes;
}

/** When code with these attributes is compiled. Nothing means always. */
export function conditionOf(attributes: readonly Attribute[]): Predicate | undefined {
  return allOf(
    attributes.flatMap(({ path, items, when }): Predicate[] => {
      if (path !== 'cfg' && !/^(\w+::)*test$/.test(path)) return [];
      const own: Predicate = path === 'cfg' ? predicateOf(items?.[0]) : { kind: 'option', key: 'test' };
      return [when ? { kind: 'any', parts: [{ kind: 'not', part: when }, own] } : own];
    }),
  );
}

/** The predicate between the brackets of `cfg!(…)`. */
export function readPredicate(trees: readonly Tree[], span: Span): Predicate {
  const [only = [], more] = splitAt(',', withoutFragments(trees));
  return predicateOf(more ? undefined : readMeta(only, span));
}
