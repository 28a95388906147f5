import { finish, type Steps } from '../questions';
import { type Expr, type Path, pathOf } from './ast';
import { buildName, opaque, required, spanOf } from './build-common';
import { buildExpr } from './build-expr';
import { codeTokens, Lexer, nestingChange, type Token, wordsIn } from './lexer';
import { masked } from './mask';
import { bareEntry, type Entry } from './outline';
import { type Cst, field, isItemNode, parse } from './parser';
import type { Span } from './span';

const EXPRESSION_PREFIX = 'const _:()=';

/** Each nested macro parses its arguments again, so depth is bounded to keep that linear. */
const DEEPEST_MACRO = 16;
let macroDepth = 0;

/** Parses masked `source` as one expression that begins at `origin` in `text`. */
export function parseMaskedExpression(
  text: string,
  source: string,
  origin: number,
  prepare?: (root: Cst) => void,
): Expr | undefined {
  const { root, hasError } = finish(parse(`${EXPRESSION_PREFIX}${source}\n;`, origin - EXPRESSION_PREFIX.length));
  const value = !hasError && root.children.length === 1 ? field(required(root.children[0]), 'value') : undefined;
  if (value) prepare?.(value);
  return value && buildExpr(text, value);
}

/** Reads `matches!(subject, pattern)` as `match subject { pattern => 1 }`, at the same offsets. */
function buildMatches(text: string, call: Entry, inside: Span): Expr | undefined {
  const tokens = codeTokens(text, inside);
  let depth = 0;
  const comma = tokens.find((token) => {
    depth += nestingChange(token);
    return depth === 0 && token.text === ',';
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

const builtAhead = new WeakMap<Cst, Expr>();

/** Each call in an item takes a parse of its own, so they are built one by one before it. */
export function* buildMacrosIn(text: string, item: Cst): Steps {
  for (let node, waiting = [...item.children]; (node = waiting.pop());) {
    if (node.type === 'macro_invocation' && !node.broken) {
      builtAhead.set(node, buildMacro(text, node));
      yield;
    } else if (!isItemNode(node)) for (const child of node.children) waiting.push(child);
  }
}

export function buildMacro(text: string, node: Cst): Expr {
  const known = builtAhead.get(node);
  if (known) return known;
  if (macroDepth >= DEEPEST_MACRO)
    return opaque(text, node, `past the nesting limit of ${DEEPEST_MACRO} macros`, 'limit');
  const tokens = required(node.children.at(-1));
  const inside = { start: tokens.start + 1, end: tokens.end - 1 };
  const call = buildMacroCall(text, node);
  const { name } = call;
  macroDepth++;
  try {
    const matches = name === 'matches' && buildMatches(text, call, inside);
    if (matches) return matches;

    const list = parseMaskedExpression(text, `[${masked(text, inside)}]`, tokens.start);
    if (name === 'vec' && (list?.kind === 'array' || list?.kind === 'repeat'))
      return { ...list, ...spanOf(node), call };
    const args = list?.kind === 'array' ? list.items : undefined;
    return {
      kind: 'macro',
      ...spanOf(node),
      call,
      args,
      words: wordsIn(text, inside),
    };
  } finally {
    macroDepth--;
  }
}

/** The path before the `!` of a macro call. */
export function macroPath(text: string, call: Entry): Path {
  const lexer = new Lexer(text, call.head, call.end);
  const tokens: Token[] = [];
  while (lexer.nextCode() === 'word' || lexer.is('::')) tokens.push(lexer.token);
  const segments = tokens.flatMap((token) => (token.kind === 'word' ? pathOf(buildName(text, token)).segments : []));
  return { kind: 'path', start: call.head, end: lexer.start, isGlobal: tokens[0]?.text === '::', segments };
}
