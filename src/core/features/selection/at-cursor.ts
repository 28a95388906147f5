import { type Analysis, evaluate, landingsOf, locate, type Location, type Problem, usesIn } from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { isExpr, lastSegment, type Node } from '../../syntax/ast';
import { codeTokens, type Token, tokenize } from '../../syntax/lexer';
import { firstEndingAfter, sameSpan, type Span } from '../../syntax/span';
import { chainTo } from '../../syntax/walk';
import {
  emptyLocation,
  fragmentTarget,
  isCode,
  isTarget,
  isUnread,
  limitAt,
  nameTarget,
  nodeTarget,
  type Placement,
  rangeTarget,
  type Target,
} from './target';

const LINE_REACH = 5000;

function lineAround(text: string, offset: number): Span {
  const from = Math.max(0, offset - LINE_REACH);
  const near = text.slice(from, offset + LINE_REACH);
  const end = near.indexOf('\n', offset - from);
  return {
    start: from + near.slice(0, offset - from).lastIndexOf('\n') + 1,
    end: from + (end < 0 ? near.length : end),
  };
}

const SUBSTANCE = new Set(['number', 'char', 'word', 'tupleIndex']);

/** The token at an offset. At a boundary, a literal or name wins over punctuation. */
function indexAt(tokens: readonly Token[], offset: number): number {
  const index = firstEndingAfter(tokens, offset);
  const [before, here] = [tokens[index - 1], tokens[index]];
  const isOn = here !== undefined && here.start <= offset;
  const prefersBefore =
    before?.end === offset &&
    (!isOn || (SUBSTANCE.has(before.kind) && !SUBSTANCE.has(here.kind) && /^[^-+*/%^&|<>=!]|^=$/.test(here.text)));
  if (prefersBefore) return index - 1;
  return isOn ? index : -1;
}

export function endsOperand(token: Token | undefined): boolean {
  if (!token || /^(return|in|if|else|match|while|break|mut)$/.test(token.text)) return false;
  return token.kind !== 'punct' && token.kind !== 'open';
}

/** A number with the minus that belongs to it. */
function signedSpan(tokens: readonly Token[], index: number): Span {
  const token = tokens[index] as Token;
  const minus = tokens[index - 1];
  const isSigned = minus?.text === '-' && !endsOperand(tokens[index - 2]) && tokens[index + 1]?.text !== '.';
  return { start: isSigned ? minus.start : token.start, end: token.end };
}

const BOUNDARY = /^(,|;|=|=>|:|return|let|in)$/;
const MOST_TOKENS = 400;

/** The tokens around an operator, as far as the nearest separator or enclosing bracket. */
function runAround(tokens: readonly Token[], index: number): Span {
  const reach = (step: 1 | -1): Token => {
    let [at, depth] = [index, 0];
    for (let next; (next = tokens[at + step]) && Math.abs(at - index) < MOST_TOKENS; at += step) {
      if (next.kind === 'open' || next.kind === 'close') depth += (next.kind === 'open' ? 1 : -1) * step;
      if (depth < 0 || (depth === 0 && BOUNDARY.test(next.text))) break;
    }
    return tokens[at] as Token;
  };
  return { start: reach(-1).start, end: reach(1).end };
}

function looseTarget(
  location: Location,
  tokens: readonly Token[],
  index: number,
  placement: Placement,
): Target | Problem | undefined {
  const token = tokens[index];
  if (token?.kind === 'number' || token?.kind === 'char')
    return fragmentTarget(location, token.kind === 'char' ? token : signedSpan(tokens, index), placement);
  if (
    token?.text === '-' &&
    tokens[index + 1]?.kind === 'number' &&
    signedSpan(tokens, index + 1).start === token.start
  )
    return looseTarget(location, tokens, index + 1, placement);
  if (!token || BOUNDARY.test(token.text) || (token.kind !== 'punct' && token.text !== 'as')) return undefined;
  const whole = fragmentTarget(location, runAround(tokens, index), placement);
  const { body } = isTarget(whole) ? whole.subject : {};
  const chain = body && chainTo(body.root, token);
  return chain && nodeTarget({ ...location, body, chain }, chain.at(-1) as Node, placement);
}

/** Numbers in prose, found without Rust's quotes and comments getting in the way. */
function proseTarget(
  location: Location,
  within: Span,
  offset: number,
  placement: Placement,
): Target | Problem | undefined {
  const { text } = location.scope.analysis.file;
  const line = lineAround(text, offset);
  const start = Math.max(line.start, within.start);
  const plain = text
    .slice(start, Math.min(line.end, within.end))
    .replace(
      /(b?'(?:\\.[^']*|[^\\'])')|["'`]|\/[/*]|\*\/|\.(?=\s|$)/g,
      (found, char?: string) => char ?? ';'.repeat(found.length),
    );
  const tokens = tokenize(plain).map((token) => ({ ...token, start: token.start + start, end: token.end + start }));
  return looseTarget(location, tokens, indexAt(tokens, offset), placement);
}

/** The expression that a token is the mark of: its operator, name or bracket. */
function markedNode({ chain }: Location, token: Token): Node | undefined {
  const index = chain.findLastIndex((node) => node.kind !== 'name' && node.kind !== 'segment');
  const [parent, node] = [chain[index - 1], chain[index]];
  if (node?.kind === 'literal')
    return parent?.kind === 'unary' && parent.operator === '-' && token.kind === 'number' ? parent : node;
  if (node?.kind === 'path' && parent?.kind === 'call' && parent.callee === node) return parent;
  return node?.kind === 'path' && parent?.kind === 'cast' && parent.type === node ? parent : node;
}

/** What a name among a macro's arguments is in the expansion. */
function passedName(location: Location, { start, end }: Token): Target | Problem | undefined {
  const { analysis } = location.scope;
  const landings = landingsOf(location, { start, end }) ?? [];
  const [defined, twin] = landings.flatMap((landing) => nameTarget(landing.location) ?? []);
  if (defined)
    return twin ? undefined : { analysis, start, end, placement: 'name', subject: defined.subject, parents: [] };
  const [first] = landings;
  const node = first && markedNode(first.location, { ...first.span, kind: 'word', text: '' });
  const isNamed = node && /^(path|call|method|field)$/.test(node.kind) && first.location.body?.types.has(node);
  const written = isNamed ? first.location.scope.file.expansion?.writtenAt(node) : undefined;
  return written && rangeTarget(analysis, written);
}

export interface Pointed {
  readonly token: Token;
  readonly found: Target | Problem;
}

/** What the token at an offset stands for. */
export function pointedAt(analysis: Analysis, offset: number): Pointed | undefined {
  const tokens = analysis.file.tokensAround(offset);
  const index = indexAt(tokens, offset);
  const token = tokens[index];
  const location = token && locate(analysis, token);
  if (!token || !location) return undefined;
  const pointed = (found: Target | Problem | undefined): Pointed | undefined => found && { token, found };
  const everywhere = { start: 0, end: analysis.file.text.length };
  if (!isCode(location)) return pointed(proseTarget(emptyLocation(analysis), everywhere, offset, 'prose'));
  if (token.kind === 'comment') return pointed(proseTarget(location, token, offset, 'prose'));
  if (token.kind === 'tupleIndex') return undefined;
  const named = nameTarget(location);
  if (named) return pointed(named);
  const node = markedNode(location, token);
  const inTree =
    node &&
    (node.kind !== 'opaque' || node.code === 'invalid') &&
    (node.kind !== 'macro' ||
      token.start === node.start ||
      (token.text === '!' && token.end <= analysis.file.macroGroupStart(node.call)))
      ? nodeTarget(location, node)
      : undefined;
  if (inTree || !isUnread(location)) return pointed(inTree);
  if (token.kind === 'word' && token.text !== 'as') return pointed(limitAt(location) ?? passedName(location, token));
  const code = tokens
    .slice(Math.max(0, index - MOST_TOKENS), index + MOST_TOKENS)
    .filter((each) => each.kind !== 'comment');
  return pointed(
    (token.kind !== 'number' && token.kind !== 'char' && limitAt(location)) ||
      looseTarget(location, code, code.indexOf(token), 'unread'),
  );
}

export function cursorTarget(analysis: Analysis, offset: number): Target | Problem | undefined {
  return pointedAt(analysis, offset)?.found;
}

export function selectionTarget(analysis: Analysis, selection: Span): Target | Problem | undefined {
  return selection.start === selection.end ? cursorTarget(analysis, selection.start) : rangeTarget(analysis, selection);
}

export function isLastSegment(node: Node, token: Span): boolean {
  return node.kind === 'path' && sameSpan({ start: lastSegment(node).start, end: lastSegment(node).nameEnd }, token);
}

const GROWS = new Set([
  'binary',
  'unary',
  'cast',
  'paren',
  'method',
  'call',
  'index',
  'field',
  'range',
  'array',
  'repeat',
  'reference',
]);

/** Among a macro's arguments, only the expansion shows where an expression ends. */
function widenedInExpansion(target: Target): Target | undefined {
  const { analysis } = target;
  const span = { start: target.start, end: target.end };
  const [landing] = landingsOf(locate(analysis, span), span) ?? [];
  const { expansion } = landing?.location.scope.file ?? {};
  if (!landing || !expansion) return undefined;
  let widest = target;
  for (const node of landing.location.chain.toReversed()) {
    const written = isExpr(node) && (GROWS.has(node.kind) || sameSpan(node, landing.span)) && expansion.writtenAt(node);
    const outer = written && rangeTarget(analysis, written);
    if (!outer || !isTarget(outer) || evaluate(outer.subject, STEP_BUDGETS.hover).kind === 'unknown') break;
    if (!CONTAINERS.has(node.kind)) widest = outer;
  }
  return widest;
}

/** An array of literals is a container rather than a computation, unless something is done to it. */
const CONTAINERS = new Set(['array', 'reference', 'range']);

/** The widest constant expression around a literal or operator, for a command that wants more than the literal. */
export function widened(target: Target): Target {
  const { body } = target.subject;
  const { analysis, placement, parents } = target;
  const expanded = placement === 'unread' && widenedInExpansion(target);
  if (expanded) return expanded;
  if (placement === 'unread' || placement === 'prose') {
    const line = codeTokens(analysis.file.text, lineAround(analysis.file.text, target.start));
    const index = line.findIndex((token) => token.end === target.end);
    const run =
      index < 0
        ? undefined
        : fragmentTarget(
            placement === 'unread'
              ? locate(analysis, target)
              : { scope: body?.scope ?? analysis.root, chain: [], decl: target.decl },
            runAround(line, index),
            placement,
          );
    return isTarget(run) && run.start <= target.start && evaluate(run.subject, STEP_BUDGETS.hover).kind !== 'unknown'
      ? run
      : target;
  }
  let widest = target;
  for (const parent of parents.toReversed()) {
    const outer =
      isExpr(parent) && GROWS.has(parent.kind)
        ? nodeTarget({ scope: analysis.root, chain: parents, body, decl: target.decl }, parent)
        : undefined;
    if (body && usesIn(body).of(parent).written.size > 0) break;
    const result = outer && evaluate(outer.subject, STEP_BUDGETS.hover);
    if (!outer || (result?.kind === 'unknown' && result.code !== 'steps')) break;
    if (!CONTAINERS.has(parent.kind)) widest = outer;
  }
  return widest;
}
