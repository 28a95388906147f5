import {
  type Bound,
  type Field,
  type FieldStyle,
  type GenericParam,
  type Item,
  type Param,
  pathOf,
  plainName,
  type SelfParam,
  type TypeNode,
  type VariantNode,
} from './ast';
import { type Attribute, conditionOf } from './attributes';
import { attributesBefore, buildName, cfgBefore, opaque, required, spanOf } from './build-common';
import { buildExpr, optionalExpr } from './build-expr';
import { buildParams } from './build-pattern';
import { buildTraits, buildType, optionalType } from './build-type';
import { wordsIn } from './lexer';
import { type Cst, field, hasChild, parts } from './parser';

function buildGenericParams(text: string, node: Cst): GenericParam[] {
  const list = field(node, 'type_parameters');
  if (list?.broken) return [...wordsIn(text, list)].map((name) => ({ kind: 'genericParam', ...spanOf(list), name }));
  return parts(list)
    .filter((param) => param.type !== 'lifetime_parameter')
    .map((param) => ({
      kind: 'genericParam',
      ...spanOf(param),
      name: buildName(text, field(param, 'name') ?? param).text,
      type: optionalType(text, field(param, 'type')),
      fallback: buildFallback(text, param),
    }));
}

function buildFallback(text: string, param: Cst): TypeNode | undefined {
  const value = field(param, 'value');
  return value
    ? { kind: 'constArgument', ...spanOf(value), value: buildExpr(text, value) }
    : optionalType(text, field(param, 'default_type'));
}

function buildBounds(text: string, node: Cst): Bound[] {
  const clause = node.children.find((child) => child.type === 'where_clause');
  const holders = [
    ...parts(field(node, 'type_parameters')),
    ...(node.type === 'trait_item' ? [node] : []),
    ...parts(clause),
  ];
  return holders.flatMap((holder): Bound[] => {
    const list = field(holder, 'bounds');
    const written = field(holder, 'left') ?? field(holder, 'name');
    const traits = holder.broken && holder !== node ? [opaque(text, holder)] : buildTraits(text, list);
    if (traits.length === 0 || written?.type === 'lifetime') return [];
    const span = holder === node ? spanOf(list ?? node) : spanOf(holder);
    const subject =
      holder === node
        ? pathOf({ text: 'Self', start: span.start, end: span.start })
        : (optionalType(text, written) ?? opaque(text, holder));
    return [{ kind: 'bound', ...span, subject, traits }];
  });
}

function receiverOf(list: Cst, [first]: readonly Param[]): SelfParam | undefined {
  if (first?.pattern.kind !== 'binding' || first.pattern.name.text !== 'self') return undefined;
  const { type } = first;
  const shorthand = list.children.find((child) => child.type === 'self_parameter');
  if (shorthand && !hasChild(shorthand, '&')) return 'self';
  if (shorthand) return hasChild(shorthand, 'mutable_specifier') ? '&mut self' : '&self';
  if (type?.kind !== 'referenceType') return type && plainName(type) === 'Self' ? 'self' : 'typed';
  if (plainName(type.target) !== 'Self') return 'typed';
  return type.mutable ? '&mut self' : '&self';
}

function buildFields(text: string, list: Cst | undefined): Field[] {
  const fields: Field[] = [];
  list?.children.forEach((child, index) => {
    const isNamed = child.type === 'field_declaration';
    if (!isNamed && child.field !== 'type') return;
    const name = isNamed ? buildName(text, required(field(child, 'name'))).text : String(fields.length);
    const type = buildType(text, isNamed ? required(field(child, 'type')) : child);
    const modifier = [list.children[index - 1], child.children[0]].find((part) => part?.type === 'visibility_modifier');
    const visible = modifier?.children.length === 1 ? 'public' : 'restricted';
    fields.push({
      kind: 'fieldDeclaration',
      ...spanOf(child),
      name,
      type,
      visibility: modifier ? visible : 'private',
      cfg: cfgBefore(text, list.children, index),
    });
  });
  return fields;
}

const FIELD_STYLES: Record<string, FieldStyle> = {
  field_declaration_list: 'named',
  ordered_field_declaration_list: 'tuple',
};

function buildVariant(text: string, node: Cst, attributes: readonly Attribute[] = []): VariantNode {
  const cfg = conditionOf(attributes);
  const mark = attributes.find(({ path }) => path === 'default');
  const list = field(node, 'body');
  return {
    kind: 'variant',
    ...spanOf(node),
    name: buildName(text, required(field(node, 'name'))),
    style: FIELD_STYLES[list?.type ?? ''] ?? 'unit',
    fields: buildFields(text, list),
    discriminant: optionalExpr(text, field(node, 'value')),
    cfg,
    defaultWhen: mark && { kind: 'all', parts: [mark.when, cfg].filter((each) => each !== undefined) },
  };
}

function hasBreak(node: Cst): boolean {
  return node.broken || node.children.some(hasBreak);
}

function buildFunction(text: string, node: Cst): Item {
  const [list, body] = [field(node, 'parameters'), field(node, 'body')];
  if (!list) return opaque(text, node);
  const modifiers = node.children.find((child) => child.type === 'function_modifiers');
  const params = buildParams(text, list);
  const header = { start: node.start, end: body?.start ?? node.end };
  return {
    kind: 'fnItem',
    ...spanOf(node),
    generics: buildGenericParams(text, node),
    bounds: buildBounds(text, node),
    receiver: receiverOf(list, params),
    params,
    returns:
      node.broken || (list.broken && !field(node, 'return_type'))
        ? opaque(text, { start: list.end, end: header.end })
        : optionalType(text, field(node, 'return_type')),
    body: optionalExpr(text, body),
    isConst: modifiers !== undefined && hasChild(modifiers, 'const'),
    isAsync: modifiers !== undefined && hasChild(modifiers, 'async'),
    isVariadic: hasChild(list, 'variadic_parameter'),
    unread: node.broken ? opaque(text, header) : undefined,
  };
}

export function buildItem(text: string, node: Cst): Item {
  if (node.type.startsWith('function_')) return buildFunction(text, node);
  const isConstant = node.type === 'const_item' || node.type === 'static_item';
  if (isConstant ? node.broken : hasBreak(node)) return opaque(text, node);
  const common = { ...spanOf(node), generics: buildGenericParams(text, node), bounds: buildBounds(text, node) };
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
      return { kind: 'dataItem', ...common, variants: [buildVariant(text, node)] };
    case 'enum_item': {
      const siblings = required(field(node, 'body')).children;
      const variants = siblings.flatMap((child, index) =>
        child.type === 'enum_variant' ? [buildVariant(text, child, attributesBefore(text, siblings, index))] : [],
      );
      return { kind: 'dataItem', ...common, variants };
    }
    case 'type_item':
    case 'associated_type':
      return {
        kind: 'aliasItem',
        ...common,
        type: optionalType(text, field(node, 'type')),
        traits: buildTraits(text, field(node, 'bounds')),
      };
    case 'impl_item':
    case 'trait_item':
      return {
        kind: 'implItem',
        ...common,
        trait: optionalType(text, field(node, 'trait')),
        type: optionalType(text, field(node, 'type')),
        isGeneric: field(node, 'type_parameters') !== undefined,
      };

    default:
      return opaque(text, node);
  }
}
