import { type Analysis, surroundingsOf, typeText } from '../../eval';
import { type Block, type Expr, type Node, plainName } from '../../syntax/ast';
import { indentAt, replacing } from '../../syntax/edit';
import { firstTokens, type Token } from '../../syntax/lexer';
import { contains, firstEndingAfter, sameSpan, type Span } from '../../syntax/span';
import { indentUnit, itemPlace, placed } from '../edits/helper';
import { passageAt } from '../selection/passage';
import { type Refusal, shortened } from '../edits/plan';
import { endsOperand } from '../selection/at-cursor';
import { isTarget, rangeTarget, trimmed } from '../selection/target';
import type { Change } from './change';
import type { Spot } from './fit';

// Finds where an idiom can go for a cursor or selection. Code that is being typed does not parse, so a stand-in is
// written first, with what the statement still lacks.

export const STAND_IN = 'bitwright_idiom';

export interface Slot {
  /** It has the stand-in. */
  readonly change: Change;
  readonly spot: Spot;
  /** What the idiom replaces. */
  readonly hole: Span;
  /** `statement` includes the end of a block. `unread`: prose, or a macro's tokens. */
  readonly kind: 'items' | 'statement' | 'value' | 'unread';
  /** The expression that is selected, or stands before the dot. */
  readonly receiver?: Span;
  /** The user has written the statement's `;`. */
  readonly isEnded?: boolean;
}

export function spotAt(analysis: Analysis, span: Span): Spot {
  const { scope, chain } = surroundingsOf(analysis, { start: span.start, end: Math.max(span.end, span.start + 1) });
  return { scope, chain, offset: span.start };
}

export function isInText({ file }: Analysis, offset: number): boolean {
  const tokens = offset > 0 ? file.tokensAround(offset - 1) : [];
  const token = tokens[firstEndingAfter(tokens, offset - 1)];
  if (!token || token.start >= offset || !/^(comment|string|char|lifetime|number)$/.test(token.kind)) return false;
  return offset < token.end || !/^(?:\/\*[^]*\*\/|\w*#*"[^]*"#*)$/.test(token.text);
}

export function tokenBefore({ file }: Analysis, offset: number): Token | undefined {
  const tokens = file.tokensAround(offset);
  return tokens.slice(0, firstEndingAfter(tokens, offset)).findLast((token) => token.kind !== 'comment');
}

export function tokenAfter(text: string, offset: number): Token | undefined {
  return firstTokens(text, { start: offset, end: text.length }, 1)[0];
}

export function isAfterDot(text: string, offset: number): boolean {
  return /[^.]\.$/.test(text.slice(Math.max(0, offset - 2), offset));
}

/** What unfinished code may lack after an offset, the likeliest first. */
export function endingsAt(text: string, offset: number): string[] {
  const next = tokenAfter(text, offset);
  if (next && !text.slice(offset, next.start).includes('\n')) return next.kind === 'close' ? ['', ';'] : [''];
  // A statement that begins with `*` or `(` would read as more of this one.
  const goesOn =
    !next ||
    next.kind === 'close' ||
    /^([.?,;{]|else)$/.test(next.text) ||
    indentAt(text, next.start).length > indentAt(text, offset).length;
  return [...(goesOn ? ['', ';'] : [';', '']), ' {}', ');'];
}

const VALUE_PARTS = new Set(
  'inner operand left right items args value tail body condition subject source index from to item guard receiver base length'.split(
    ' ',
  ),
);

/** The slot of the expression at a span, if there is one. */
function slotOf(change: Change, hole: Span, spot = spotAt(change.analysis, hole)): Slot | undefined {
  const { chain } = spot;
  const index = chain.findLastIndex((node) => sameSpan(node, hole) && !/^(segment|name|statement)$/.test(node.kind));
  const [parent, node] = [chain[index - 1], chain[index]];
  if (!parent || !node || chain.slice(0, index + 1).some(({ kind }) => /(Type|Pattern)$|^(segment|opaque)$/.test(kind)))
    return undefined;
  if (parent.kind === 'statement' || parent.kind === 'block') return { change, spot, hole, kind: 'statement' };
  const isValue = Object.entries(parent).some(([key, part]) => VALUE_PARTS.has(key) && [part].flat().includes(node));
  return isValue ? { change, spot, hole, kind: 'value' } : undefined;
}

/** `word` is what follows the dot. */
export function slotAfterDot(change: Change, word: Span): Slot | undefined {
  if (isInText(change.analysis, word.start)) return undefined;
  for (const ending of endingsAt(change.text.slice(0, word.start) + change.text.slice(word.end), word.start)) {
    const next = change.with([replacing(word, `${STAND_IN}()${ending}`)]);
    const spot = spotAt(next.analysis, { start: word.start, end: word.start + STAND_IN.length });
    const call = spot.chain.at(-2);
    const slot = call?.kind === 'method' && call.name.text === STAND_IN ? slotOf(next, call, spot) : undefined;
    if (slot && call?.kind === 'method')
      return {
        ...slot,
        receiver: call.receiver,
        isEnded: ending === '' && tokenAfter(next.text, call.end)?.text === ';',
      };
  }
  return undefined;
}

function standingIn(change: Change, span: Span, before: string, after: string): Slot | undefined {
  const start = span.start + before.length;
  const slot = slotOf(change.with([replacing(span, before + STAND_IN + after)]), {
    start,
    end: start + STAND_IN.length,
  });
  const isField = slot?.spot.chain.some(
    (node) => node.kind === 'fieldValue' && plainName(node.value) === STAND_IN && node.isShorthand,
  );
  return isField ? undefined : slot;
}

function blockAt({ chain, offset }: Spot): Block | undefined {
  return chain.findLast((node): node is Block => node.kind === 'block' && (node.start < offset || node === chain[0]));
}

/** A new statement at an offset between those of a block. It gets a line of its own, unless they share one. */
function newStatement(change: Change, block: Block, offset: number): Slot | undefined {
  const { text } = change;
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  const [lead, rest = ''] = [text.slice(lineStart, offset), /^[ \t]*/.exec(text.slice(offset, offset + 200))?.[0]];
  const next = tokenAfter(text, offset);
  const isLast = !next || next.start === block.end - 1;
  const ending = isLast || next.text === ';' ? '' : ';';
  const own = text.slice(block.start, block.end);
  const finished = (slot: Slot | undefined): Slot | undefined =>
    slot?.kind === 'statement' ? { ...slot, isEnded: next?.text === ';' } : undefined;
  if (own !== '{}' && !own.includes('\n'))
    return finished(
      standingIn(
        change,
        { start: offset, end: offset },
        /\S$/.test(lead) ? ' ' : '',
        ending + (ending && !rest ? ' ' : ''),
      ),
    );
  const isScript = !own.startsWith('{');
  const outer = isScript ? '' : indentAt(text, block.end - 1);
  const first = block.statements[0] ?? block.tail;
  const isLineStart = first && text.slice(text.lastIndexOf('\n', first.start) + 1, first.start).trim() === '';
  const indent = isLineStart ? indentAt(text, first.start) : outer + (isScript ? '' : indentUnit(text));
  const end = offset + rest.length;
  const isLineEnd = /^(\r?\n|$|;)/.test(text.slice(end, end + 2));
  const after = isLineEnd ? '' : `\n${end === block.end - 1 ? outer : indent}`;
  const start = lineStart + lead.trimEnd().length;
  return finished(standingIn(change, { start, end }, (start > lineStart ? '\n' : '') + indent, ending + after));
}

/** Code outside any function is a script, where the file has some already. */
function isInFunction({ scope, chain }: Spot): boolean {
  return chain.length > 0 || (!scope.parent && !scope.crate.parts.package && scope.ofKind('statement').length > 0);
}

/** Whether a statement may follow the last expression of a block, which has no `;`. */
function isValueless(analysis: Analysis, tail: Expr): boolean {
  if (tail.kind === 'for' || (tail.kind === 'loop' && tail.condition) || (tail.kind === 'if' && !tail.otherwise))
    return true;
  const isBraced = /^(if|match|block|macro)$/.test(tail.kind) && analysis.file.text[tail.end - 1] === '}';
  const type = isBraced && passageAt(analysis, tail).occurrences.map(({ body, expr }) => body.types.get(expr))[0];
  return type ? typeText(type) === '()' : false;
}

function isBetweenStatements(analysis: Analysis, { statements, tail }: Block, offset: number): boolean {
  if (tail && tail.start < offset) return tail.end <= offset && isValueless(analysis, tail);
  return !statements.some(
    (each) => each.start < offset && offset < each.end && !(each.kind === 'statement' && each.value.kind === 'opaque'),
  );
}

/** The slot of a cursor that stands where a statement, a value or an item may. */
export function slotAtCursor(change: Change, offset: number): Slot | undefined {
  const { analysis, text } = change;
  const cursor = { start: offset, end: offset };
  if (isInText(analysis, offset) || /^\w\w$/.test(text.slice(Math.max(0, offset - 1), offset + 1))) return undefined;
  const spot = spotAt(analysis, cursor);
  if (!isInFunction(spot)) {
    const previous = spot.scope.entries.findLast(({ start }) => start < offset);
    // The item before must be finished, or be no more than attributes.
    const isFinished =
      !previous || (offset < previous.end ? offset <= previous.head : /[;}\]]/.test(text.charAt(previous.end - 1)));
    return spot.scope.kind === 'module' && isFinished ? { change, spot, hole: cursor, kind: 'items' } : undefined;
  }
  const last = tokenBefore(analysis, offset);
  const block = blockAt(spot) ?? (spot.chain.length === 0 ? analysis.file.script() : undefined);
  if (!last || /^[;{}]$/.test(last.text))
    return block && isBetweenStatements(analysis, block, offset) ? newStatement(change, block, offset) : undefined;
  if (endsOperand(last) || last.text === '::') return undefined;
  const space = /[\w=,]/.test(text.charAt(offset - 1)) ? ' ' : '';
  for (const ending of endingsAt(text, offset)) {
    const slot = standingIn(change, cursor, space, ending);
    const user = slot?.spot.chain.findLast((node) => node.end > slot.hole.end || node.start < slot.hole.start);
    // The stand-in must not take what follows the cursor for its own operand.
    if (slot && user?.start !== slot.hole.start) return slot;
  }
  return undefined;
}

function diverges(statement: Node): boolean {
  return statement.kind === 'statement' && statement.value.kind === 'jump';
}

/** For a cursor anywhere else: a new line beside its statement, or the place for items. */
export function slotNear(change: Change, offset: number): Slot {
  const { analysis, text } = change;
  const spot = spotAt(analysis, { start: offset, end: offset });
  const [item] = spot.chain;
  const body = item?.kind === 'fnItem' && item.body?.kind === 'block' ? item.body : undefined;
  const block = blockAt(spot) ?? body;
  const all = block ? [...block.statements, ...(block.tail ? [block.tail] : [])] : [];
  const beside = all.findLast(({ start }) => start <= offset);
  const isAbove = beside && (beside === block?.tail ? !isValueless(analysis, beside) : diverges(beside));
  const from = beside?.end ?? (block?.start ?? 0) + 1;
  // A comment at the end of the line stays there.
  const below = from + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(from, from + 500))?.[0].length ?? 0);
  const slot = block && newStatement(change, block, isAbove ? beside.start : below);
  return slot ?? { change, spot, hole: { start: offset, end: offset }, kind: 'items' };
}

/** Code cannot stand among items, so it gets a function there. */
export function slotInNewFunction({ change, hole }: Slot): Slot | undefined {
  const place = itemPlace(change.analysis.root, hole.start);
  let name = 'example';
  for (let count = 2; change.text.includes(name); count++) name = `example_${count}`;
  const edit = placed(place, `#[allow(dead_code)]\nfn ${name}() {\n\t${STAND_IN}\n}`);
  const start = edit.start + edit.text.indexOf(STAND_IN);
  return slotOf(change.with([edit]), { start, end: start + STAND_IN.length });
}

/** Nothing if the selection is no expression. */
export function slotOfSelection(change: Change, selection: Span): Slot | Refusal | undefined {
  const { analysis, text } = change;
  const hole = trimmed(text, selection);
  if (!hole) return undefined;
  if (tokenBefore(analysis, hole.start)?.text === '.')
    return {
      refusal: `\`${shortened(text.slice(hole.start, hole.end))}\` is only the end of an expression. Select it from its beginning.`,
    };
  const spot = spotAt(analysis, hole);
  const slot = analysis.isProse ? undefined : slotOf(change, hole, spot);
  const assignment = spot.chain.find((node) => node.kind === 'assign' && sameSpan(node.left, hole));
  if (slot && !assignment) return { ...slot, receiver: hole, isEnded: tokenAfter(text, hole.end)?.text === ';' };
  const isInSignature = spot.chain[0]?.kind === 'fnItem' && !contains(spot.chain[0].body ?? hole, hole);
  const found = isInSignature ? undefined : rangeTarget(analysis, hole);
  const isUnread = analysis.isProse || (isTarget(found) && found.expr !== undefined && found.placement === 'unread');
  return isUnread ? { change, spot, hole, kind: 'unread', receiver: hole } : undefined;
}
