import { type Body, bodyOf, type Decl, nameOf, parentsIn, surroundingsOf, UNIT, usesOfLocals } from '../../eval';
import { COMPARISONS, type Expr, isExpr, lastSegment, type Node, type NodeOf, unwrapParens } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { type Role, roleOfName } from '../selection/roles';
import { literalIn } from '../selection/written-number';

// What code tells of the purpose of a number in it. A wrong guess shows other rows, and never another value.

/** What one clue tells. */
export type Clue = Role | { readonly float: string; readonly isGuess?: boolean } | undefined;

export const FLOAT_NAME = /(?:^|_)(b?f16|f32|f64)(?:_|$)/;

const BIT_OPERATOR = /^(<<|>>|[&|^!])$/;
const BIT_METHOD = /^(rotate_|reverse_bits|swap_bytes|count_(ones|zeros)|(leading|trailing)_|\w+_sh[lr]$)/;
const MOST_USES = 6;

export function nameIn(node: Node | undefined): string {
  switch (node?.kind) {
    case 'path':
      return lastSegment(node).name;
    case 'binding':
    case 'field':
    case 'method':
    case 'constItem':
    case 'variant':
      return node.name.text;
    case 'call':
      return nameIn(node.callee);
    case 'index':
      return nameIn(node.base);
    case 'cast':
    case 'unary':
      return nameIn(node.operand);
    case 'paren':
      return nameIn(node.inner);
    default:
      return '';
  }
}

/** The type in front of a function's name. */
function ownerOf(call: Node): string | undefined {
  return call.kind === 'call' && call.callee.kind === 'path' ? call.callee.segments.at(-2)?.name : undefined;
}

/** For `to_bits` and `from_bits`, which flags have too. */
function floatOfCall(call: Node, body: Body | undefined): Clue {
  const type = body?.types.get(call.kind === 'method' ? call.receiver : call);
  const float = FLOAT_NAME.exec(`${ownerOf(call) ?? ''}_${type ? nameOf(type) : ''}`)?.[1];
  return float ? { float } : 'bits';
}

/** From how an expression is made. */
export function clueWithin(written: Expr, body: Body | undefined, reach = 2): Clue {
  const expr = body ? body.bare(written) : unwrapParens(written);
  const form = literalIn(expr)?.literal.form;
  if (form) return form === 'byte' || form === 'char' ? 'char' : undefined;
  if (expr.kind === 'cast') return clueWithin(expr.operand, body, reach) ?? 'count';
  if (expr.kind === 'block') return expr.tail && clueWithin(expr.tail, body, reach);
  if (expr.kind === 'binary' || expr.kind === 'unary') {
    const isBelowBit = expr.kind === 'binary' && expr.operator === '-' && clueWithin(expr.left, body, 0) === 'bits';
    const float = expr.kind === 'binary' && expr.operator === '&' && clueWithin(expr.left, body, reach);
    if (typeof float === 'object') return float;
    if (BIT_OPERATOR.test(expr.operator) || isBelowBit) return 'bits';
    const isKibi = (node: Node): boolean =>
      node.kind === 'literal' && 'value' in node.literal && node.literal.value === 1024n;
    return expr.operator === '*' && findAll(expr, isKibi).length > 0 ? 'size' : 'count';
  }
  const name = nameIn(expr);
  if (name === 'to_bits') return floatOfCall(expr, body);
  if (/^(rotate_|reverse_bits|\w+_sh[lr]$)/.test(name)) return 'bits';
  const meaning = body?.meanings.get(expr.kind === 'call' ? expr.callee : expr);
  if (meaning?.kind === 'builtin' && expr.kind !== 'path')
    return name.endsWith('_bytes') ? 'bytes' : (roleOfName(name) ?? 'count');
  // Of the functions, only a `const fn` is sure to be small enough to look into.
  const isMade =
    meaning?.kind === 'constant' ||
    (meaning?.kind === 'function' && meaning.decl.item.kind === 'fnItem' && meaning.decl.item.isConst);
  const own = isMade && reach > 0 ? bodyOf(meaning.decl) : undefined;
  const value = meaning?.kind === 'local' ? meaning.local.source?.value : own?.root;
  const made = reach > 0 && value ? clueWithin(value, own ?? body, reach - 1) : undefined;
  return typeof made === 'object' ? made : (roleOfName(name) ?? made);
}

function suffixOf(expr: Expr): string {
  return expr.kind === 'literal' && 'suffix' in expr.literal ? expr.literal.suffix : '';
}

function clueAmong(others: readonly Node[], body: Body | undefined): Clue {
  return others.map((other) => (isExpr(other) ? clueWithin(other, body) : undefined)).find(Boolean);
}

function clueOfArgument(call: Node & { args: readonly Expr[] }, index: number, body: Body | undefined): Clue {
  const name = nameIn(call);
  const isMethod = call.kind === 'method';
  if (name.startsWith('from_bits') && index === 0) return floatOfCall(call, body);
  if (BIT_METHOD.test(name)) return index < 0 ? 'bits' : 'count';
  if (index < 0) return name.endsWith('_bytes') ? 'bytes' : undefined;
  if (/^([gs]et_)?bit$/.test(name)) return 'count';
  if (ownerOf(call) === 'char') return 'char';
  const meaning = body?.meanings.get(call.kind === 'call' ? call.callee : call);
  const item = meaning?.kind === 'function' ? meaning.decl.item : undefined;
  const param = item?.kind === 'fnItem' ? item.params[index + Number(isMethod)] : undefined;
  return roleOfName(nameIn(param?.pattern)) ?? (call.args.length === 1 ? roleOfName(name) : undefined);
}

function clueOfPattern(owner: NodeOf<'match' | 'matches'> | undefined, body: Body | undefined): Clue {
  if (!owner) return undefined;
  const patterns = owner.kind === 'match' ? owner.arms.map(({ pattern }) => pattern) : [owner.pattern];
  const isByte = (node: Node): boolean => node.kind === 'literal' && node.literal.form === 'byte';
  const subject = clueWithin(owner.subject, body);
  if (typeof subject === 'object') return subject;
  return subject === 'char' || patterns.some((pattern) => findAll(pattern, isByte).length > 0) ? 'char' : 'code';
}

/** From the code around a node. `parents` are outermost first. */
export function clueAround(node: Node, parents: readonly Node[], body: Body | undefined, followsLet = true): Clue {
  const parent = parents.at(-1);
  const outer = (): Clue => parent && clueAround(parent, parents.slice(0, -1), body, followsLet);
  switch (parent?.kind) {
    case 'binary':
    case 'assign': {
      const beside = clueAmong([parent.left === node ? parent.right : parent.left], body);
      if (/^(<<|>>)$/.test(parent.operator)) return parent.right === node || outer() === 'size' ? 'count' : 'bits';
      if (parent.operator === '') return beside;
      if (COMPARISONS.has(parent.operator))
        return (beside === 'bits' && /[<>]/.test(parent.operator) ? undefined : beside) ?? 'count';
      const clue = strongest([beside, outer()]);
      if (BIT_OPERATOR.test(parent.operator)) return typeof clue === 'object' ? { ...clue, isGuess: true } : 'bits';
      return clue === 'size' || clue === 'code' ? clue : 'count';
    }
    case 'unary':
      return parent.operator === '!' ? 'bits' : outer();
    case 'cast':
      return nameIn(parent.type) === 'char' ? 'char' : outer();
    case 'index':
      return parent.index === node ? 'count' : undefined;
    case 'repeat':
      if (parent.length !== node) return 'code';
      return nameOf(body?.types.get(parent.item) ?? UNIT) === 'u8' || suffixOf(parent.item) === 'u8' ? 'size' : 'count';
    case 'array':
      return parent.items.some((item) => literalIn(item)?.literal.form === 'byte') ? 'char' : 'code';
    case 'arrayType':
      return nameIn(parent.item) === 'u8' ? 'size' : 'count';
    case 'constArgument':
      return 'count';
    case 'range':
      return outer() ?? 'count';
    case 'arm':
    case 'match':
    case 'matches':
      return node.kind.endsWith('Pattern')
        ? clueOfPattern(
            parents.findLast((each) => each.kind === 'match' || each.kind === 'matches'),
            body,
          )
        : outer();
    case 'macro':
      return /assert_(eq|ne)$/.test(parent.call.name)
        ? clueAmong(parent.args?.slice(0, 2).filter((arg) => arg !== node) ?? [], body)
        : undefined;
    case 'call':
    case 'method':
      return clueOfArgument(parent, parent.args.indexOf(node as Expr), body);
    case 'fieldValue':
      return roleOfName(parent.name);
    case 'variant':
      return 'code';
    case 'let': {
      const local = parent.pattern.kind === 'binding' && followsLet && body?.bindings.get(parent.pattern)?.local;
      const uses = local && body ? (usesOfLocals(body).get(local) ?? []).slice(0, MOST_USES) : [];
      const clues = uses.map((use) => clueAround(use, body ? parentsOf(body, use) : [], body, false));
      return strongest([roleOfName(nameIn(parent.pattern)), ...clues]);
    }
    case 'paren':
    case 'reference':
    case 'block':
    case 'if':
    case 'valuePattern':
    case 'rangePattern':
    case 'orPattern':
      return outer();
    default:
      return undefined;
  }
}

function parentsOf(body: Body, node: Node): Node[] {
  const parent = parentsIn(body).get(node);
  return parent ? [...parentsOf(body, parent), parent] : [];
}

/** A float's bits are the surest clue, and a mere count the weakest. */
export function strongest(clues: readonly Clue[]): Clue {
  return (
    clues.find((clue) => typeof clue === 'object') ??
    clues.find((clue) => clue && clue !== 'count') ??
    clues.find(Boolean)
  );
}

/** From the first uses of a constant in its own file, which are parsed and not inferred. */
export function cluesOfUses({ entry, scope: { analysis, file } }: Decl): Clue[] {
  const clues: Clue[] = [];
  if (file !== analysis.file || !/^\w+$/.test(entry.name)) return clues;
  let count = 0;
  for (const { index: start } of file.text.matchAll(new RegExp(`\\b${entry.name}\\b`, 'g'))) {
    if (count++ > MOST_USES) break;
    const { chain } = surroundingsOf(analysis, { start, end: start + entry.name.length });
    const index = chain.findLastIndex((node) => node.kind === 'path' && lastSegment(node).name === entry.name);
    if (index >= 0) clues.push(clueAround(chain[index] as Node, chain.slice(0, index), undefined, false));
  }
  return clues;
}
