import {
  type Analysis,
  type Evaluated,
  evaluateNow,
  type Evaluation,
  type Missing,
  nameOf,
  peelReferences,
  typeText,
  utf8Bytes,
} from '../../eval';
import { type Float, floatFormat } from '../../numbers/float';
import { exactDecimal } from '../../numbers/float-text';
import { intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { RUST_RADIXES, showInRadix } from '../../numbers/radix';
import type { Token } from '../../syntax/lexer';
import { withSpellingHint } from '../../syntax/near-miss';
import { contains, type Span } from '../../syntax/span';
import { placementRefusal } from '../edits/gate';
import { isRefusal, shortened } from '../edits/plan';
import { safeValue } from '../edits/safe-values';
import { caveatNotes, panicMessage } from '../messages';
import { isLastSegment, pointedAt } from '../target/at-cursor';
import { missingOf } from '../target/evaluate';
import { isTarget, rangeTarget, type Target } from '../target/target';
import { literalOf, writtenFloat } from '../target/written-number';
import { dependsOnType, readingsOf } from '../untyped';
import { floatCells, hexBits } from './float';
import { integerCells } from './integer';
import { type Cell, layOut, type RowChoice } from './rows';
import { trapOf } from './traps';
import { untypedCells } from './untyped';

export type Link = { readonly title: string } & (
  | { readonly action: 'convert'; readonly radix: number }
  | { readonly action: 'copy'; readonly text: string }
  | { readonly action: 'replace' | 'inspect' }
);

export interface Hover extends Span {
  /** For a fixed-width font. */
  readonly lines: readonly string[];
  /** Sentences, in which backticks mark code. */
  readonly notes: readonly string[];
  readonly links: readonly Link[];
}

export interface HoverAnswer {
  readonly hover?: Hover;
  /** A name that another file may define, with which the answer could be better. */
  readonly missing?: Missing;
}

const SHOWN_WIDTH = 76;
const SHOWN_LINES = 4;
const LONGEST_COPY = 2000;
const LONGEST_PANIC = 300;

function wrapped(label: string, text: string): Cell[] {
  const lines = text
    .slice(0, SHOWN_WIDTH * (SHOWN_LINES + 1))
    .match(new RegExp(`.{1,${SHOWN_WIDTH}}(?: |$)|.{${SHOWN_WIDTH}}`, 'gu')) ?? [''];
  return lines.slice(0, SHOWN_LINES).map((line, index) => ({
    label: index === 0 ? label : '',
    text: index === SHOWN_LINES - 1 && lines.length > SHOWN_LINES ? `${line}…` : line,
  }));
}

function charCells({ text, value }: Evaluated): Cell[] {
  const code = value as number;
  const bytes = utf8Bytes(String.fromCodePoint(code)).map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  return [
    { label: 'char', text: `${text}   U+${code.toString(16).toUpperCase().padStart(4, '0')}` },
    { row: 'radixes', label: 'as u32', text: `${code}   hex ${showInRadix(BigInt(code), 16)}` },
    { row: 'meanings', label: 'UTF-8', text: bytes.join(' ') },
  ];
}

function cellsOf(target: Target, result: Evaluated): Cell[] {
  const { value, items, discriminant } = result;
  if (result.assumption && !items) return untypedCells(target, result) ?? wrapped('value', result.text);
  const name = nameOf(peelReferences(result.type));
  const written = literalOf(target);
  const int = intType(discriminant?.type.name ?? name, target.analysis.platform);
  const format = floatFormat(name);
  const heading = (cells: Cell[]): Cell[] =>
    cells.map((cell, index) => (index === 0 && !discriminant ? { ...cell, label: typeText(result.type) } : cell));
  if (int && discriminant)
    return [
      discriminant.isFlags
        ? { label: 'flags', text: shortened(result.text, SHOWN_WIDTH) }
        : { label: 'enum', text: `${typeText(result.type)}::${result.text}` },
      ...integerCells(discriminant.value, int, false),
    ];
  if (int)
    return heading(integerCells(value as bigint, int, written?.literal.form === 'int' && written.literal.radix === 16));
  if (format) {
    const cells = heading(floatCells(value as Float, format, writtenFloat(target)));
    // The last digits of a platform's result are not known, so neither are its bits.
    return result.isApproximate ? cells.slice(0, 1) : cells;
  }
  if (name === 'char') return heading(charCells(result));
  if (items)
    return [
      ...wrapped('items', result.text || 'none'),
      ...(items.remainder === undefined ? [] : wrapped('remainder', items.remainder)),
    ];
  return name === 'bool'
    ? [{ label: name, text: result.text }]
    : [{ label: 'type', text: shortened(typeText(result.type), SHOWN_WIDTH) }, ...wrapped('value', result.text)];
}

/** `isOneValue` is false for an untyped float whose widths differ. */
function linksOf(target: Target, result: Evaluated, isOneValue: boolean): Link[] {
  const written = literalOf(target);
  const value = result.discriminant?.value ?? result.value;
  const format = floatFormat(result.type.name);
  const copy = (title: string, text: string): Link[] =>
    isOneValue && text.length <= LONGEST_COPY ? [{ title, action: 'copy', text }] : [];

  const links: Link[] = [];
  if (written?.literal.form === 'int' && !placementRefusal(target, 'respelling')) {
    const { radix: own } = written.literal;
    links.push(
      ...RUST_RADIXES.filter(({ radix }) => radix !== own).map(({ radix, name }): Link => ({
        title: `To ${name}`,
        action: 'convert',
        radix,
      })),
    );
  } else if (isOneValue && !written && !isRefusal(safeValue({ target, result }, 'rewrite'))) {
    links.push({ title: 'Replace with value', action: 'replace' });
  }
  links.push(...copy('Copy', typeof value === 'bigint' ? String(value) : result.text));
  if (typeof value === 'bigint' && (value > 9n || value < -9n)) links.push(...copy('Copy hex', showInRadix(value, 16)));
  if (format && Number.isFinite(value) && !result.isApproximate && !result.assumption)
    links.push(
      ...copy('Copy exact', exactDecimal(value as number)),
      ...copy('Copy bits', hexBits(value as Float, format)),
    );
  if (typeof value === 'bigint' || format) links.push({ title: 'Inspect', action: 'inspect' });
  return links;
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

function describe(target: Target, result: Evaluation, choice: RowChoice): Hover | undefined {
  const span = { start: target.start, end: target.end };
  const trap = trapOf(target, result);
  const traps = (notes: string[]): string[] => (choice.traps === false ? [] : notes.map((note) => `⚠ ${note}`));
  if (result.kind === 'value') {
    const readings = readingsOf(target, result);
    if (readings.length === 0) return { ...span, lines: [], notes: [dependsOnType(result)], links: [] };
    const isOneValue = readings.every(({ text }) => text === result.text);
    const links = choice.links === false ? [] : linksOf(target, result, isOneValue);
    const cells = readings.flatMap((reading) => cellsOf(target, reading));
    return {
      ...span,
      lines: layOut(cells, choice),
      notes: [...traps(trap ? [trap] : []), ...caveatNotes(result, target.analysis)],
      links,
    };
  }
  if (result.kind === 'panic')
    return {
      ...span,
      lines: [],
      notes: [
        `⚠ Panic: ${shortened(panicMessage(result), LONGEST_PANIC)}.`,
        ...(result.isConfigured ? caveatNotes(result, target.analysis) : []),
      ],
      links: [],
    };
  // rust-analyzer reports type errors; only a faulty literal is ours to explain.
  if (result.kind === 'unknown' || !literalOf(target)) return undefined;
  const notes = traps([trap ?? sentence(withSpellingHint(result.message, target.analysis.file.slice(target)))]);
  return notes.length > 0 ? { ...span, lines: [], notes, links: [] } : undefined;
}

/** Whether pointing at this token is asking about the target's value. */
function invites(token: Token, target: Target): boolean {
  const { expr, placement, subject } = target;
  const written = literalOf(target)?.literal;
  if (placement === 'prose') return written?.form === 'int' && written.radix !== 10;
  if (token.kind === 'number' || token.kind === 'char' || !expr) return true;
  if (subject.body?.expansions.has(expr)) return true;
  const isConstructor = (node: typeof expr): boolean => subject.body?.meanings.get(node)?.kind === 'constructor';
  switch (expr.kind) {
    case 'unary':
    case 'binary':
    case 'method':
    case 'field':
      return token.kind === 'word' || (token.kind === 'punct' && token.text !== '.' && token.text !== ',');
    case 'cast':
    case 'index':
      return true;

    case 'path':
      return isLastSegment(expr, token);
    case 'call':
      return isLastSegment(expr.callee, token) && !isConstructor(expr.callee);
    case 'macro':
      return /^(format|format_args|concat)$/.test(token.text) && subject.body?.messages.has(expr) === true;
    default:
      return false;
  }
}

/** A string, `()` or a bare variant says nothing that its spelling does not. */
function isWorthShowing(target: Target, result: Evaluation): boolean {
  if (result.kind !== 'value') return nameOf(target.subject.type) !== '!';
  if (
    result.text === '()' ||
    (typeof result.value === 'string' && !['method', 'call', 'macro'].includes(target.expr?.kind ?? ''))
  )
    return false;
  return (
    result.discriminant !== undefined ||
    target.analysis.file.slice(target).replace(/::<.*/s, '').split('::').at(-1) !== result.text ||
    literalOf(target) !== undefined
  );
}

function answer(target: Target, choice: RowChoice, isAsked: boolean): HoverAnswer {
  const result = evaluateNow(target.subject, STEP_BUDGETS.hover);
  return {
    hover: isAsked || isWorthShowing(target, result) ? describe(target, result, choice) : undefined,
    missing: missingOf(result),
  };
}

export function hoverAt(
  analysis: Analysis,
  offset: number,
  selections: readonly Span[] = [],
  choice: RowChoice = {},
): HoverAnswer {
  const selection = selections.find((span) => span.start < span.end && contains(span, { start: offset, end: offset }));
  const selected = selection && rangeTarget(analysis, selection);
  const isWhole =
    isTarget(selected) &&
    selected.placement !== 'string' &&
    !/^(string|bytes)$/.test(literalOf(selected)?.literal.form ?? '');
  const ofSelection = isWhole ? answer(selected, choice, true) : undefined;
  if (ofSelection?.hover) return ofSelection;
  const pointed = pointedAt(analysis, offset);
  const ofToken =
    pointed && isTarget(pointed.found) && invites(pointed.token, pointed.found)
      ? answer(pointed.found, choice, false)
      : {};
  return { ...ofToken, missing: ofSelection?.missing ?? ofToken.missing };
}
