import { nested } from '../query';
import { lastSegment, type Opaque, type Path, pathOf, type TypeBinding, type TypeNode } from './ast';
import { buildName, opaque, required, spanOf, textOf } from './build-common';
import { buildExpr } from './build-expr';
import { buildMacroCall } from './build-macro';
import { type Cst, field, hasChild, parts } from './parser';

const NAME_TYPES = new Set(['identifier', 'type_identifier', 'primitive_type', 'self', 'super', 'crate']);

export function buildGenerics(text: string, node: Cst | undefined): TypeNode[] {
  if (node?.broken) return [opaque(text, node)];
  return parts(node)
    .filter((argument) => argument.type !== 'type_binding')
    .map((argument) =>
      argument.type === 'block' || argument.type.endsWith('_literal')
        ? { kind: 'constArgument', ...spanOf(argument), value: buildExpr(text, argument) }
        : buildType(text, argument),
    );
}

function buildBindings(text: string, node: Cst | undefined): TypeBinding[] | undefined {
  const bindings = parts(node).filter((argument) => argument.type === 'type_binding' && !argument.broken);
  if (bindings.length === 0) return undefined;
  return bindings.map((binding) => ({
    kind: 'typeBinding',
    ...spanOf(binding),
    name: buildName(text, required(field(binding, 'name'))).text,
    type: buildType(text, required(field(binding, 'type'))),
  }));
}

/** The traits of `A + B`, without lifetimes and `?Sized`. */
export function buildTraits(text: string, node: Cst | undefined): TypeNode[] {
  if (!node || node.type === 'removed_trait_bound' || node.type === 'use_bounds') return [];
  if (node.broken) return [opaque(text, node)];
  if (node.type === 'higher_ranked_trait_bound') return buildTraits(text, field(node, 'type'));
  if (node.type === 'dynamic_type' || node.type === 'abstract_type') return buildTraits(text, field(node, 'trait'));
  const isList = ['trait_bounds', 'bounded_type', 'tuple_type'].includes(node.type);
  return isList ? parts(node).flatMap((part) => buildTraits(text, part)) : [buildType(text, node)];
}

export function buildPath(text: string, node: Cst): Path | Opaque {
  if (node.broken) return opaque(text, node);
  if (NAME_TYPES.has(node.type)) return pathOf(buildName(text, node));
  if (node.type.startsWith('generic_')) {
    const path = buildPath(text, required(parts(node)[0]));
    if (path.kind === 'opaque') return opaque(text, node);
    const list = field(node, 'type_arguments');
    const last = {
      ...lastSegment(path),
      end: node.end,
      generics: buildGenerics(text, list),
      bindings: buildBindings(text, list),
    };
    return { ...path, end: node.end, segments: [...path.segments.slice(0, -1), last] };
  }
  if (node.type === 'metavariable') return opaque(text, node);
  if (!node.type.startsWith('scoped_'))
    return opaque(text, node, `\`${textOf(text, node).slice(0, 40)}\` is not supported`);
  const own = { ...pathOf(buildName(text, required(field(node, 'name')))), ...spanOf(node) };
  const prefix = field(node, 'path');
  if (!prefix) return { ...own, isGlobal: true };
  if (prefix.type === 'bracketed_type' && !prefix.broken) {
    const inner = required(parts(prefix)[0]);
    if (inner.type !== 'qualified_type' || inner.broken) return { ...own, base: buildType(text, inner) };
    return {
      ...own,
      base: buildType(text, required(field(inner, 'type'))),
      trait: buildType(text, required(field(inner, 'alias'))),
    };
  }
  const head = buildPath(text, prefix);
  return head.kind === 'opaque'
    ? opaque(text, node)
    : { ...head, end: node.end, segments: [...head.segments, ...own.segments] };
}

export function optionalType(text: string, node: Cst | undefined): TypeNode | undefined {
  return node && buildType(text, node);
}

export function buildType(text: string, node: Cst): TypeNode {
  return nested(() => typeOf(text, node));
}

function typeOf(text: string, node: Cst): TypeNode {
  if (node.broken) return opaque(text, node);
  const span = spanOf(node);
  const child = (name: string): TypeNode => buildType(text, required(field(node, name)));
  switch (node.type) {
    case 'reference_type':
      return { kind: 'referenceType', ...span, mutable: hasChild(node, 'mutable_specifier'), target: child('type') };
    case 'pointer_type':
      return { kind: 'pointerType', ...span, mutable: hasChild(node, 'mutable_specifier'), target: child('type') };
    case 'array_type': {
      const length = field(node, 'length');
      return { kind: 'arrayType', ...span, item: child('element'), length: length && buildExpr(text, length) };
    }
    case 'unit_type':
    case 'tuple_type': {
      const items = parts(node).map((item) => buildType(text, item));
      return items[0] && !hasChild(node, ',') ? items[0] : { kind: 'tupleType', ...span, items };
    }
    case 'function_type': {
      const trait = field(node, 'trait');
      if (trait && !/\bFn(Mut|Once)?$/.test(textOf(text, trait))) break;
      // The grammar gives a lone `_` no node of its own.
      const list = required(field(node, 'parameters'));
      const params = [...parts(list), ...list.children.filter(({ type }) => type === '_')]
        .sort((a, b) => a.start - b.start)
        .map((param) => buildType(text, param.type === 'parameter' ? (field(param, 'type') ?? param) : param));
      return { kind: 'functionType', ...span, params, returns: optionalType(text, field(node, 'return_type')) };
    }
    case 'abstract_type':
    case 'dynamic_type':
    case 'bounded_type':
      return {
        kind: /^impl\b/.test(textOf(text, node)) ? 'implType' : 'dynType',
        ...span,
        traits: buildTraits(text, node),
      };
    case 'higher_ranked_trait_bound':
      return child('type');
    case 'macro_invocation':
      return { kind: 'macroType', ...span, call: buildMacroCall(text, node, 'type') };

    case 'never_type':
      return { kind: 'neverType', ...span };
  }
  return textOf(text, node) === '_' ? { kind: 'inferredType', ...span } : buildPath(text, node);
}
