import { type Analysis, locate } from '../../eval';
import { type Node, type NodeOf, plainName } from '../../syntax/ast';
import { replacing } from '../../syntax/edit';
import { firstEndingAfter, type Span } from '../../syntax/span';
import { codeOf } from '../edits/helper';
import { endsOperand } from '../target/at-cursor';
import type { Spot } from './fit';
import type { Idiom } from './idiom';
import { spotAt } from './insert';
import { expectedOf, type Receiver } from './receiver';

// What is being typed at a cursor, and what may stand there.

/** Stands in for the unfinished word, so that the code parses. */
const PROBE = 'bitwright_idiom';

export interface Typing {
  /** The part of an id that is typed so far. */
  readonly word: Span;
  readonly spot: Spot;
  readonly kinds: readonly Idiom['kind'][];
  /** After a dot: the call that stands in for the idiom, in the text that has it. */
  readonly call?: NodeOf<'method'>;
}

/** A hyphen belongs to the word only where an id has it there; otherwise it is a minus. */
function wordBefore(text: string, offset: number, idioms: readonly Idiom[]): Span | undefined {
  const [whole = ''] = /[\w-]*$/.exec(text.slice(Math.max(0, offset - 60), offset)) ?? [];
  const parts = whole.split('-');
  const suffixes = parts.map((_, index) => parts.slice(index).join('-'));
  const word = suffixes.find((each) => idioms.some(({ id }) => id.startsWith(each.replace(/[^-]*$/, '')))) ?? '';
  return /^([a-z][a-z-]*)?$/.test(word) ? { start: offset - word.length, end: offset } : undefined;
}

function isInText({ file }: Analysis, offset: number): boolean {
  const tokens = file.tokensAround(offset - 1);
  const token = tokens[firstEndingAfter(tokens, offset - 1)];
  if (!token || token.start >= offset || !/^(comment|string|char|lifetime|number)$/.test(token.kind)) return false;
  return offset < token.end || !/^(?:\/\*[^]*\*\/|\w*#*"[^]*"#*)$/.test(token.text);
}

const VALUE_PARTS =
  'inner operand left right items args value tail body condition subject source index from to item guard'.split(' ');

function kindsAt(chain: readonly Node[]): Idiom['kind'][] {
  const [parent, node] = chain.slice(0, chain.findLastIndex(({ kind }) => kind === 'path') + 1).slice(-2);
  if (
    !parent ||
    !node ||
    plainName(node) !== PROBE ||
    chain.some(({ kind }) => /(Type|Pattern)$|^(segment|opaque)$/.test(kind) && kind !== chain.at(-1)?.kind)
  )
    return [];
  if (parent.kind === 'statement' || parent.kind === 'block') return ['item', 'statement', 'expression'];
  const isValue = Object.entries(parent).some(
    ([key, part]) => VALUE_PARTS.includes(key) && [part].flat().includes(node),
  );
  return isValue && !(parent.kind === 'fieldValue' && parent.isShorthand) ? ['expression'] : [];
}

/** The surroundings of the probe, if the code parses with it. Code that is being typed lacks its end. */
function probed(
  analysis: Analysis,
  word: Span,
  probe: string,
  isFound: (chain: readonly Node[]) => boolean,
): Spot | undefined {
  for (const ending of ['', ';', ' {}', ');']) {
    const spot = spotAt(analysis.edited([replacing(word, probe + ending)]), {
      start: word.start,
      end: word.start + PROBE.length,
    });
    if (isFound(spot.chain)) return spot;
  }
  return undefined;
}

function callIn(chain: readonly Node[]): NodeOf<'method'> | undefined {
  const call = chain.at(-2);
  return call?.kind === 'method' && call.name.text === PROBE ? call : undefined;
}

export function typingAt(analysis: Analysis, offset: number, idioms: readonly Idiom[]): Typing | undefined {
  const { text } = analysis.file;
  const word = wordBefore(text, offset, idioms);
  if (!word || analysis.isProse || (offset > 0 && isInText(analysis, offset))) return undefined;
  const whole = {
    start: word.start,
    end: offset + (/^\w*(-\w+)*/.exec(text.slice(offset, offset + 60))?.[0].length ?? 0),
  };
  const lead = text.slice(Math.max(0, word.start - 2), word.start);
  if (/[^.]\.$/.test(lead)) {
    const spot =
      text[whole.end] === '('
        ? undefined
        : probed(analysis, whole, `${PROBE}()`, (chain) => callIn(chain) !== undefined);
    const isStatement = /^(statement|block)$/.test(spot?.chain.at(-3)?.kind ?? '');
    return (
      spot && {
        word,
        spot,
        call: callIn(spot.chain),
        kinds: ['item', 'expression', ...(isStatement ? (['statement'] as const) : [])],
      }
    );
  }
  const typed = analysis.file.slice(word);
  if (lead === '::' || !idioms.some(({ id }) => id.startsWith(typed.charAt(0)))) return undefined;
  const between = spotAt(analysis.edited([replacing(whole, '')]), { start: word.start, end: word.start });
  const { kind, entries } = between.scope;
  // The item before the word must be finished, or be no more than attributes.
  const previous = entries.findLast(({ start }) => start < word.start);
  const isBetween =
    !previous || /^$|[;}\]]$/.test(codeOf(text, { start: previous.start, end: Math.min(previous.end, word.start) }));
  if (kind === 'module' && isBetween && !(previous && previous.end > word.start && previous.head < word.start))
    return { word, spot: between, kinds: ['item'] };
  const tokens = analysis.file.tokensAround(word.start);
  const last = tokens.slice(0, firstEndingAfter(tokens, word.start)).findLast((token) => token.kind !== 'comment');
  if (last && last.text !== '}' && last.text !== ']' && endsOperand(last)) return undefined;
  const spot = probed(analysis, whole, PROBE, (chain) => kindsAt(chain).length > 0);
  return spot && { word, spot, kinds: kindsAt(spot.chain) };
}

/** The expression before the dot. With `infers`, also its type, which may take a while. */
export function receiverOf({ call, spot: { scope } }: Typing, infers: boolean): Receiver | undefined {
  if (!call) return undefined;
  const { start, end } = call.receiver;
  const written = { start, end, text: scope.file.slice(call.receiver), expr: call.receiver };
  const { body, chain } = infers ? locate(scope.analysis, call.name) : { body: undefined, chain: [] };
  return body && !body.failure ? { ...written, body, expected: expectedOf(body, chain.slice(0, -1)) } : written;
}
