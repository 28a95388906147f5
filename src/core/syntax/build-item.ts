import { type Field, type Import, type Item, lastSegment, type Path, type VariantNode } from './ast';
import { buildName, followsCfg, opaque, required, spanOf, textOf } from './build-common';
import { optionalExpr } from './build-expr';
import { buildParams } from './build-pattern';
import { buildPath, buildType, optionalType } from './build-type';
import { wordsIn } from './lexer';
import { type Cst, field, hasChild, parts } from './parser';

function genericNames(text: string, node: Cst): string[] {
  const list = field(node, 'type_parameters');
  if (list?.broken) return [...wordsIn(text, list)];
  return parts(list)
    .filter((param) => param.type !== 'lifetime_parameter')
    .map((param) => buildName(text, field(param, 'name') ?? param).text);
}

function buildFields(text: string, list: Cst | undefined): Field[] {
  const fields: Field[] = [];
  list?.children.forEach((child, index) => {
    const isNamed = child.type === 'field_declaration';
    if (!isNamed && child.field !== 'type') return;
    const name = isNamed ? buildName(text, required(field(child, 'name'))).text : String(fields.length);
    const type = buildType(text, isNamed ? required(field(child, 'type')) : child);
    fields.push({
      kind: 'fieldDeclaration',
      ...spanOf(child),
      name,
      type,
      hasCfg: followsCfg(text, list.children, index),
    });
  });
  return fields;
}

function buildVariant(text: string, node: Cst, hasCfg: boolean): VariantNode {
  const list = field(node, 'body');
  return {
    kind: 'variant',
    ...spanOf(node),
    name: buildName(text, required(field(node, 'name'))),
    style: !list ? 'unit' : list.type === 'field_declaration_list' ? 'named' : 'tuple',
    fields: buildFields(text, list),
    discriminant: optionalExpr(text, field(node, 'value')),
    hasCfg,
  };
}

function buildImports(text: string, node: Cst, prefix: Path | undefined): Import[] {
  const extended = (part: Cst | undefined): Path | undefined => {
    const path = part && buildPath(text, part);
    if (path?.kind !== 'path' || (prefix && part?.type === 'self')) return prefix;
    return prefix ? { ...prefix, end: path.end, segments: [...prefix.segments, ...path.segments] } : path;
  };
  if (node.type === 'use_list') return parts(node).flatMap((part) => buildImports(text, part, prefix));
  if (node.type === 'scoped_use_list')
    return buildImports(text, required(field(node, 'list')), extended(field(node, 'path')));
  const isWrapper = node.type === 'use_wildcard' || node.type === 'use_as_clause';
  const path = extended(isWrapper ? parts(node)[0] : node);
  const alias = field(node, 'alias');
  if (!path) return [];
  return [
    { path, name: node.type === 'use_wildcard' ? '*' : alias ? buildName(text, alias).text : lastSegment(path).name },
  ];
}

function hasBreak(node: Cst): boolean {
  return node.broken || node.children.some(hasBreak);
}

function buildFunction(text: string, node: Cst): Item {
  const [list, body] = [field(node, 'parameters'), field(node, 'body')];
  if (!list) return opaque(text, node);
  const modifiers = node.children.find((child) => child.type === 'function_modifiers');
  const header = { start: node.start, end: body?.start ?? node.end };
  return {
    kind: 'fnItem',
    ...spanOf(node),
    generics: genericNames(text, node),
    params: buildParams(text, list),
    returns: node.broken
      ? opaque(text, { start: list.end, end: header.end })
      : optionalType(text, field(node, 'return_type')),
    body: optionalExpr(text, body),
    modifiers: modifiers ? textOf(text, modifiers) : '',
    unread: node.broken ? opaque(text, header) : undefined,
  };
}

export function buildItem(text: string, node: Cst): Item {
  if (node.type.startsWith('function_')) return buildFunction(text, node);
  const isConstant = node.type === 'const_item' || node.type === 'static_item';
  if (isConstant ? node.broken : hasBreak(node)) return opaque(text, node);
  const common = { ...spanOf(node), generics: genericNames(text, node) };
  switch (node.type) {
    case 'const_item':
    case 'static_item':
      return {
        kind: 'constItem',
        ...spanOf(node),
        name: buildName(text, required(field(node, 'name'))),
        type: buildType(text, required(field(node, 'type'))),
        value: optionalExpr(text, field(node, 'value')),
        mutable: hasChild(node, 'mutable_specifier'),
      };
    case 'struct_item':
    case 'union_item':
      return { kind: 'dataItem', ...common, variants: [buildVariant(text, node, false)] };
    case 'enum_item': {
      const siblings = required(field(node, 'body')).children;
      const variants = siblings.flatMap((child, index) =>
        child.type === 'enum_variant' ? [buildVariant(text, child, followsCfg(text, siblings, index))] : [],
      );
      return { kind: 'dataItem', ...common, variants };
    }
    case 'type_item':
      return { kind: 'aliasItem', ...common, type: buildType(text, required(field(node, 'type'))) };
    case 'impl_item':
    case 'trait_item':
      return {
        kind: 'implItem',
        ...common,
        trait: optionalType(text, field(node, 'trait')),
        type: optionalType(text, field(node, 'type')),
      };
    case 'use_declaration':
      return {
        kind: 'useItem',
        ...spanOf(node),
        imports: buildImports(text, required(field(node, 'argument')), undefined),
      };
    default:
      return opaque(text, node);
  }
}
