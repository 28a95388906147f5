import { Variable } from '../query';
import { type Expr, type Path, pathOf } from './ast';
import { buildName, opaque, required, spanOf } from './build-common';
import { buildExpr } from './build-expr';
import { codeTokens, Lexer, nestingChange, type Token, wordsIn } from './lexer';
import { masked } from './mask';
import { bareEntry, type Entry } from './outline';
import { type Cst, field, parseStrictly } from './parser';
import type { Span } from './span';

const EXPRESSION_PREFIX = 'const _:()=';

/** Each nested macro parses its arguments again, so depth is bounded to keep that linear. */
const DEEPEST_MACRO = 16;
/** How many calls are around the syntax that is being built. */
const MACRO_DEPTH = new Variable<number>();

/** Parses masked `source` as one expression that begins at `origin` in `text`. */
export function parseMaskedExpression(
  text: string,
  source: string,
  origin: number,
  prepare?: (root: Cst) => void,
): Expr | undefined {
  const root = parseStrictly(`${EXPRESSION_PREFIX}${source}\n;`, origin - EXPRESSION_PREFIX.length);
  const value = root?.children.length === 1 ? field(required(root.children[0]), 'value') : undefined;
  if (!value) return undefined;
  prepare?.(value);
  return buildExpr(text, value);
}

/** Reads `matches!(subject, pattern)` as `match subject { pattern => 1 }`, at the same offsets. */
function buildMatches(text: string, call: Entry, inside: Span): Expr | undefined {
  const tokens = codeTokens(text, inside);
  let brackets = 0;
  const comma = tokens.find((token) => {
    brackets += nestingChange(token);
    return brackets === 0 && token.text === ',';
  });
  const last = tokens.at(-1);
  if (!comma || !last || last === comma) return undefined;
  const subject = masked(text, { start: inside.start, end: comma.start });
  const pattern = masked(text, { start: comma.end, end: last.text === ',' ? last.start : last.end });
  const match = parseMaskedExpression(text, `match ${subject}{${pattern}=>()}`, inside.start - 'match '.length);
  const arm = match?.kind === 'match' && match.arms.length === 1 ? match.arms[0] : undefined;
  if (match?.kind !== 'match' || !arm) return undefined;
  return { kind: 'matches', ...spanOf(call), call, subject: match.subject, pattern: arm.pattern, guard: arm.guard };
}

export function buildMacroCall(text: string, node: Cst, position?: Entry['position']): Entry {
  const path = required(field(node, 'macro'));
  return { ...bareEntry('macro', buildName(text, field(path, 'name') ?? path).text, node), position };
}

function parseMacro(text: string, node: Cst): Expr {
  const tokens = required(node.children.at(-1));
  const inside = { start: tokens.start + 1, end: tokens.end - 1 };
  const call = buildMacroCall(text, node);
  const matches = call.name === 'matches' && buildMatches(text, call, inside);
  if (matches) return matches;
  const list = parseMaskedExpression(text, `[${masked(text, inside)}]`, tokens.start);
  if (call.name === 'vec' && (list?.kind === 'array' || list?.kind === 'repeat'))
    return { ...list, ...spanOf(node), call };
  const args = list?.kind === 'array' ? list.items : undefined;
  return { kind: 'macro', ...spanOf(node), call, args, words: wordsIn(text, inside) };
}

export function buildMacro(text: string, node: Cst): Expr {
  const depth = (MACRO_DEPTH.get() ?? 0) + 1;
  if (depth > DEEPEST_MACRO) return opaque(text, node, `past the nesting limit of ${DEEPEST_MACRO} macros`, 'limit');
  return MACRO_DEPTH.with(depth, () => parseMacro(text, node));
}

/** The path before the `!` of a macro call. */
export function macroPath(text: string, call: Entry): Path {
  const lexer = new Lexer(text, call.head, call.end);
  const tokens: Token[] = [];
  while (lexer.nextCode() === 'word' || lexer.is('::')) tokens.push(lexer.token);
  const segments = tokens.flatMap((token) => (token.kind === 'word' ? pathOf(buildName(text, token)).segments : []));
  return { kind: 'path', start: call.head, end: lexer.start, isGlobal: tokens[0]?.text === '::', segments };
}
