import { nested } from '../query';
import type { Binding, Expr, FieldPattern, Param, Pattern } from './ast';
import { buildName, holdsCfg, opaque, required, spanOf, textOf } from './build-common';
import { buildExpr } from './build-expr';
import { buildMacroCall } from './build-macro';
import { buildPath, buildType } from './build-type';
import { firstTokens } from './lexer';
import { type Cst, field, hasChild } from './parser';

function binding(text: string, node: Cst): Binding {
  return { kind: 'binding', ...spanOf(node), name: buildName(text, node), mutable: false, byReference: false };
}

/** Applies a leading `mut` or `ref`, which the grammar hangs on whatever pattern follows. */
export function qualified(pattern: Pattern, change: Partial<Binding>): Pattern {
  if (pattern.kind === 'binding') return { ...pattern, ...change };
  if (pattern.kind !== 'orPattern') return pattern;
  return {
    ...pattern,
    options: pattern.options.map((option, index) => (index === 0 ? qualified(option, change) : option)),
  };
}

function buildField(text: string, node: Cst): FieldPattern {
  const name = required(field(node, 'name'));
  const given = field(node, 'pattern');
  const pattern = given
    ? buildPattern(text, given)
    : { ...binding(text, name), mutable: hasChild(node, 'mutable_specifier'), byReference: hasChild(node, 'ref') };
  return { kind: 'fieldPattern', ...spanOf(node), name: buildName(text, name).text, pattern };
}

export function buildPattern(text: string, node: Cst): Pattern {
  return nested(() => patternOf(text, node));
}

function patternOf(text: string, node: Cst): Pattern {
  if (node.broken) return opaque(text, node);
  const span = spanOf(node);
  const inner = (): Pattern => buildPattern(text, required(node.children.at(-1)));
  const items = (): Pattern[] =>
    node.children
      .filter((child) => (child.named || child.type === '_') && child.field !== 'type')
      .map((child) => buildPattern(text, child));
  const bound = (name: string): Expr | undefined => {
    const child = field(node, name);
    return child && buildExpr(text, child);
  };
  switch (node.type) {
    case '_':
      return { kind: 'wildcard', ...span };
    case 'remaining_field_pattern':
      return { kind: 'rest', ...span };
    case 'identifier':
    case 'self':
      return textOf(text, node) === '_' ? { kind: 'wildcard', ...span } : binding(text, node);
    case 'macro_invocation':
      return { kind: 'macroPattern', ...span, call: buildMacroCall(text, node, 'pattern') };
    case 'mut_pattern':
      return qualified(inner(), { mutable: true });
    case 'ref_pattern':
      return qualified(inner(), { byReference: true });
    case 'captured_pattern':
      return { ...binding(text, required(node.children[0])), ...span, inner: inner() };
    case 'reference_pattern':
      return { kind: 'referencePattern', ...span, mutable: hasChild(node, 'mutable_specifier'), inner: inner() };
    case 'or_pattern':
      return { kind: 'orPattern', ...span, options: items() };
    case 'slice_pattern':
      return { kind: 'slicePattern', ...span, items: items() };
    case 'tuple_pattern': {
      const all = items();
      return all[0] && all[0].kind !== 'rest' && !hasChild(node, ',')
        ? all[0]
        : { kind: 'tuplePattern', ...span, items: all };
    }
    case 'range_pattern':
      return {
        kind: 'rangePattern',
        ...span,
        from: bound('left'),
        to: bound('right'),
        inclusive: node.children.some(
          (child) => !child.named && firstTokens(text, { start: child.start, end: node.end }, 1)[0]?.text !== '..',
        ),
      };
    case 'tuple_struct_pattern':
    case 'struct_pattern': {
      const path = buildPath(text, required(field(node, 'type')));
      const fields = node.children.filter((child) => child.type === 'field_pattern');
      if (path.kind === 'opaque' || fields.some((child) => child.broken) || holdsCfg(text, node))
        return opaque(text, node);
      if (node.type === 'tuple_struct_pattern') return { kind: 'tuplePattern', ...span, path, items: items() };
      return { kind: 'structPattern', ...span, path, fields: fields.map((child) => buildField(text, child)) };
    }
  }
  const isValue =
    node.type.endsWith('_literal') || node.type === 'scoped_identifier' || node.type === 'generic_pattern';
  return isValue
    ? { kind: 'valuePattern', ...span, value: buildExpr(text, node) }
    : opaque(text, node, 'this pattern is not supported');
}

function buildSelf(text: string, node: Cst): Param {
  const mutable = hasChild(node, 'mutable_specifier') && !hasChild(node, '&');
  return { kind: 'param', ...spanOf(node), pattern: { ...binding(text, required(node.children.at(-1))), mutable } };
}

export function buildParams(text: string, list: Cst): Param[] {
  const unread = (node: Cst): Param => ({
    kind: 'param',
    ...spanOf(node),
    pattern: opaque(text, node),
    type: opaque(text, node),
  });
  if (list.broken || holdsCfg(text, list)) return [unread(list)];
  return list.children
    .filter(
      (child) =>
        (child.named || child.type === '_') && child.type !== 'attribute_item' && child.type !== 'variadic_parameter',
    )
    .map((node) => {
      if (node.broken) return unread(node);
      if (node.type === 'self_parameter') return buildSelf(text, node);
      if (node.type !== 'parameter') {
        return list.type === 'parameters'
          ? unread(node)
          : { kind: 'param', ...spanOf(node), pattern: buildPattern(text, node) };
      }
      const pattern = buildPattern(text, required(field(node, 'pattern')));
      return {
        kind: 'param',
        ...spanOf(node),
        pattern: hasChild(node, 'mutable_specifier') ? qualified(pattern, { mutable: true }) : pattern,
        type: buildType(text, required(field(node, 'type'))),
      };
    });
}
