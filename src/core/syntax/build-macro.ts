import type { Expr } from './ast';
import { opaque, required, spanOf, textOf } from './build-common';
import { buildExpr } from './build-expr';
import { type Span, tokenize, wordsIn } from './lexer';
import { masked } from './mask';
import { type Cst, field, parse } from './parser';

const EXPRESSION_PREFIX = 'const _:()=';

/** Each nested macro parses its arguments again, so depth is bounded to keep that linear. */
const DEEPEST_MACRO = 16;
let macroDepth = 0;

/** Parses masked `source` as one expression that begins at `origin` in `text`. */
export function parseMaskedExpression(text: string, source: string, origin: number): Expr | undefined {
  const { root, hasError } = parse(`${EXPRESSION_PREFIX}${source}\n;`, origin - EXPRESSION_PREFIX.length);
  const value = !hasError && root.children.length === 1 ? field(required(root.children[0]), 'value') : undefined;
  return value && buildExpr(text, value);
}

/** Reads `matches!(subject, pattern)` as `match subject { pattern => 1 }`, at the same offsets. */
function buildMatches(text: string, node: Cst, inside: Span): Expr | undefined {
  const tokens = tokenize(text, inside).filter((token) => token.kind !== 'comment');
  let depth = 0;
  const comma = tokens.find((token) => {
    depth += token.kind === 'open' ? 1 : token.kind === 'close' ? -1 : 0;
    return depth === 0 && token.text === ',';
  });
  const last = tokens.at(-1);
  if (!comma || !last || last === comma) return undefined;
  const subject = masked(text, { start: inside.start, end: comma.start });
  const pattern = masked(text, { start: comma.end, end: last.text === ',' ? last.start : last.end });
  const match = parseMaskedExpression(text, `match ${subject}{${pattern}=>()}`, inside.start - 'match '.length);
  const arm = match?.kind === 'match' && match.arms.length === 1 ? match.arms[0] : undefined;
  if (match?.kind !== 'match' || !arm) return undefined;
  return { kind: 'matches', ...spanOf(node), subject: match.subject, pattern: arm.pattern, guard: arm.guard };
}

export function buildMacro(text: string, node: Cst): Expr {
  if (macroDepth >= DEEPEST_MACRO)
    return opaque(text, node, `past the nesting limit of ${DEEPEST_MACRO} macros`, 'limit');
  const tokens = required(node.children.at(-1));
  const inside = { start: tokens.start + 1, end: tokens.end - 1 };
  const name = textOf(text, required(field(node, 'macro'))).replace(/^(::)?(std|core|alloc)::/, '');
  macroDepth++;
  try {
    const matches = name === 'matches' && buildMatches(text, node, inside);
    if (matches) return matches;
    const source = masked(text, inside);
    const list = parseMaskedExpression(text, `[${source}]`, tokens.start);
    if (name === 'vec' && (list?.kind === 'array' || list?.kind === 'repeat'))
      return { ...list, ...spanOf(node), isVec: true };
    const args = list?.kind === 'array' ? list.items : undefined;
    return {
      kind: 'macro',
      ...spanOf(node),
      name,
      args,
      hasTrailingComma: source.trimEnd().endsWith(','),
      words: wordsIn(text, inside),
    };
  } finally {
    macroDepth--;
  }
}
