import { nested } from '../query';
import { type Arm, COMPARISONS, type Expr, type FieldValue, type Name, pathOf } from './ast';
import { buildBlock } from './build-block';
import { buildName, holdsCfg, opaque, required, spanOf, textOf } from './build-common';
import { buildMacro } from './build-macro';
import { buildParams, buildPattern } from './build-pattern';
import { buildGenerics, buildPath, buildType, optionalType } from './build-type';
import { firstTokens } from './lexer';
import { readLiteral } from './literal';
import { type Cst, field, hasChild, parts } from './parser';

const UNDER_CFG = 'part of this expression is under `#[cfg]`';

export function optionalExpr(text: string, node: Cst | undefined): Expr | undefined {
  return node && buildExpr(text, node);
}

export function labelOf(text: string, node: Cst): Name | undefined {
  const label = node.children.find((child) => child.type === 'label');
  return label && buildName(text, label);
}

function buildLiteral(text: string, { start, end }: Cst): Expr {
  // Some minus signs are masked as a digit.
  if (text[start] !== '-') return { kind: 'literal', start, end, literal: readLiteral(text.slice(start, end)) };
  const operand: Expr = { kind: 'literal', start: start + 1, end, literal: readLiteral(text.slice(start + 1, end)) };
  return { kind: 'unary', start, end, operator: '-', operand };
}

function endsInCast(expr: Expr): boolean {
  return expr.kind === 'binary'
    ? endsInCast(expr.right)
    : expr.kind === 'cast' && expr.type.kind === 'path' && expr.type.end === expr.end;
}

function buildBinary(text: string, node: Cst): Expr {
  const left = buildExpr(text, required(field(node, 'left')));
  const right = buildExpr(text, required(field(node, 'right')));
  const operator = textOf(text, required(field(node, 'operator')));
  if (operator === '..') return { kind: 'range', ...spanOf(node), from: left, to: right, inclusive: false };
  // The grammar accepts these, and rustc does not.
  if ((operator === '<' || operator === '<<') && endsInCast(left)) {
    return opaque(
      text,
      node,
      `\`${operator}\` after a cast starts generic arguments; put the cast in parentheses`,
      'invalid',
    );
  }
  if (COMPARISONS.has(operator) && left.kind === 'binary' && COMPARISONS.has(left.operator)) {
    return opaque(text, node, 'comparison operators cannot be chained', 'invalid');
  }
  if (operator === '<' && text.startsWith('<-', right.start - 1))
    return opaque(text, node, '`<-` is one token; write `< -`', 'invalid');
  return left.kind === 'range' ? opaque(text, node) : { kind: 'binary', ...spanOf(node), operator, left, right };
}

function buildCall(text: string, node: Cst): Expr {
  const list = required(field(node, 'arguments'));
  if (list.broken) return opaque(text, node);
  if (holdsCfg(text, list)) return opaque(text, node, UNDER_CFG);
  const args = parts(list).map((argument) => buildExpr(text, argument));
  const callee = required(field(node, 'function'));
  const access = callee.type === 'generic_function' && !callee.broken ? required(field(callee, 'function')) : callee;
  const name = access.type === 'field_expression' && !access.broken ? field(access, 'field') : undefined;
  if (name?.type !== 'field_identifier')
    return { kind: 'call', ...spanOf(node), callee: buildExpr(text, callee), args };
  const receiver = buildExpr(text, required(field(access, 'value')));
  const generics = buildGenerics(text, field(callee, 'type_arguments'));
  return { kind: 'method', ...spanOf(node), receiver, name: buildName(text, name), generics, args };
}

function buildRange(text: string, node: Cst): Expr {
  const at = node.children.findIndex((child) => !child.named);
  const operator = firstTokens(text, { start: required(node.children[at]).start, end: node.end }, 1)[0]?.text;
  const from = optionalExpr(text, node.children[at - 1]);
  const to = optionalExpr(text, node.children[at + 1]);
  if (operator === '...' || from?.kind === 'range' || to?.kind === 'range') return opaque(text, node);
  return { kind: 'range', ...spanOf(node), from, to, inclusive: operator === '..=' };
}

function buildArm(text: string, node: Cst): Arm {
  const head = field(node, 'pattern');
  if (node.broken || !head || head.broken)
    return { kind: 'arm', ...spanOf(node), pattern: opaque(text, node), body: opaque(text, node) };
  return {
    kind: 'arm',
    ...spanOf(node),
    pattern: buildPattern(text, required(head.children[0])),
    guard: optionalExpr(text, field(head, 'condition')),
    body: buildExpr(text, required(field(node, 'value'))),
  };
}

function buildStruct(text: string, node: Cst): Expr {
  const path = buildPath(text, required(field(node, 'name')));
  const list = required(field(node, 'body'));
  if (path.kind === 'opaque' || list.broken || list.children.some((child) => child.broken)) return opaque(text, node);
  if (list.children.some((child) => holdsCfg(text, child))) return opaque(text, node, UNDER_CFG);
  const fields: FieldValue[] = [];
  let base: Expr | undefined;
  for (const initializer of parts(list)) {
    const [first, second] = parts(initializer);
    if (initializer.type === 'base_field_initializer') {
      base = optionalExpr(text, first);
      continue;
    }
    const name = buildName(text, required(first));
    const value = second ? buildExpr(text, second) : pathOf(name);
    fields.push({ kind: 'fieldValue', ...spanOf(initializer), name: name.text, value, isShorthand: !second });
  }
  return { kind: 'struct', ...spanOf(node), path, fields, base };
}

export function buildExpr(text: string, node: Cst): Expr {
  return nested(() => exprOf(text, node));
}

function exprOf(text: string, node: Cst): Expr {
  if (node.type === 'block') return buildBlock(text, node);
  if (node.broken || node.type === 'ERROR') return opaque(text, node);
  if (holdsCfg(text, node)) return opaque(text, node, UNDER_CFG);
  const { start, end } = node;
  const child = (name: string): Expr => buildExpr(text, required(field(node, name)));
  const part = (index: number): Expr => buildExpr(text, required(parts(node)[index]));
  const all = (): Expr[] => parts(node).map((item) => buildExpr(text, item));
  switch (node.type) {
    case 'integer_literal':
    case 'float_literal':
    case 'string_literal':
    case 'char_literal':
    case 'boolean_literal':
      return buildLiteral(text, node);
    case 'negative_literal':
    case 'unary_expression':
      return { kind: 'unary', start, end, operator: text.charAt(start), operand: part(0) };
    case 'reference_expression':
      return {
        kind: 'reference',
        start,
        end,
        isRaw: hasChild(node, 'raw'),
        mutable: hasChild(node, 'mutable_specifier'),
        operand: child('value'),
      };
    case 'binary_expression':
      return buildBinary(text, node);
    case 'let_chain':
      return all().reduce((left, right) => ({ kind: 'binary', start, end: right.end, operator: '&&', left, right }));
    case 'assignment_expression':
    case 'compound_assignment_expr':
      return {
        kind: 'assign',
        start,
        end,
        operator: field(node, 'operator')?.type.slice(0, -1) ?? '',
        left: child('left'),
        right: child('right'),
      };
    case 'type_cast_expression':
      return {
        kind: 'cast',
        start,
        end,
        operand: child('value'),
        type: buildType(text, required(field(node, 'type'))),
      };
    case 'parenthesized_expression':
      return { kind: 'paren', start, end, inner: part(0) };
    case 'unit_expression':
    case 'tuple_expression':
      return { kind: 'tuple', start, end, items: all() };
    case 'array_expression':
      if (field(node, 'length')) return { kind: 'repeat', start, end, item: part(0), length: child('length') };
      return { kind: 'array', start, end, items: all() };
    case 'range_expression':
      return buildRange(text, node);
    case 'index_expression':
      return { kind: 'index', start, end, base: part(0), index: part(1) };
    case 'field_expression':
      return { kind: 'field', start, end, base: child('value'), name: buildName(text, required(field(node, 'field'))) };
    case 'await_expression':
      return { kind: 'field', start, end, base: part(0), name: buildName(text, required(node.children.at(-1))) };
    case 'call_expression':
      return buildCall(text, node);
    case 'closure_expression': {
      if (hasChild(node, 'static')) return opaque(text, node, 'coroutines are not supported');
      const params = buildParams(text, required(field(node, 'parameters')));
      if (holdsCfg(text, required(field(node, 'parameters'))))
        return opaque(text, node, 'the parameters of this closure depend on `#[cfg]`');
      const returns = optionalType(text, field(node, 'return_type'));
      const [isMove, isAsync] = [hasChild(node, 'move'), hasChild(node, 'async')];
      return { kind: 'closure', start, end, params, returns, body: child('body'), isMove, isAsync };
    }
    case 'unsafe_block':
    case 'const_block':
    case 'async_block':
      return {
        ...buildBlock(text, required(parts(node)[0])),
        start,
        flavor: node.type.replace('_block', '') as 'unsafe' | 'const' | 'async',
      };
    case 'else_clause':
      return part(0);
    case 'if_expression':
      return {
        kind: 'if',
        start,
        end,
        condition: child('condition'),
        then: child('consequence'),
        otherwise: optionalExpr(text, field(node, 'alternative')),
      };
    case 'let_condition':
      return {
        kind: 'letCondition',
        start,
        end,
        pattern: buildPattern(text, required(field(node, 'pattern'))),
        value: child('value'),
      };
    case 'match_expression': {
      const arms = parts(field(node, 'body'));
      const hasCfg = arms.some((arm) => holdsCfg(text, arm));
      return {
        kind: 'match',
        start,
        end,
        subject: child('value'),
        arms: arms.map((arm) => buildArm(text, arm)),
        hasCfg,
      };
    }
    case 'while_expression':
    case 'loop_expression':
      return {
        kind: 'loop',
        start,
        end,
        label: labelOf(text, node),
        condition: optionalExpr(text, field(node, 'condition')),
        body: child('body'),
      };
    case 'for_expression': {
      const pattern = buildPattern(text, required(field(node, 'pattern')));
      return {
        kind: 'for',
        start,
        end,
        label: labelOf(text, node),
        pattern,
        source: child('value'),
        body: child('body'),
      };
    }
    case 'break_expression':
    case 'continue_expression':
    case 'return_expression': {
      const keyword = node.type.replace('_expression', '') as 'break' | 'continue' | 'return';
      return {
        kind: 'jump',
        start,
        end,
        keyword,
        label: labelOf(text, node),
        value: optionalExpr(text, parts(node)[0]),
      };
    }
    case 'yield_expression': {
      const [keyword, label] = firstTokens(text, node, 2);
      if (keyword?.text !== 'break') return opaque(text, node, 'coroutines are not supported');
      return {
        kind: 'jump',
        start,
        end,
        keyword: 'break',
        label: label?.kind === 'lifetime' ? buildName(text, label) : undefined,
        value: optionalExpr(text, parts(node)[0]),
      };
    }
    case 'try_expression':
      return { kind: 'try', start, end, operand: part(0) };
    case 'struct_expression':
      return buildStruct(text, node);
    case 'macro_invocation':
      return buildMacro(text, node);
    default:
      return buildPath(text, node);
  }
}
