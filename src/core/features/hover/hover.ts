import {
  type Analysis,
  buildAdvice,
  type Evaluated,
  evaluate,
  type Evaluation,
  expressionSubject,
  type Missing,
  nameOf,
} from '../../eval';
import { type Float, floatFormat } from '../../numbers/float';
import { exactDecimal } from '../../numbers/float-text';
import { STEP_BUDGETS } from '../../numbers/limits';
import { RUST_RADIXES, showInRadix } from '../../numbers/radix';
import { lastSegment } from '../../syntax/ast';
import type { Token } from '../../syntax/lexer';
import { withSpellingHint } from '../../syntax/near-miss';
import { contains, type Span } from '../../syntax/span';
import { placementRefusal } from '../edits/gate';
import { foreseenPanic } from '../edits/lints';
import { isLoose, passageOf } from '../selection/passage';
import { isRefusal, shortened } from '../edits/plan';
import { safeValue } from '../edits/safe-values';
import { isLinted, isLintedAt, isReached } from '../known-panics';
import { caveatNotes, panicMessage, REJECTED } from '../messages';
import { longTableSource } from '../table';
import { isLastSegment, pointedAt } from '../selection/at-cursor';
import { missingOf } from '../selection/evaluate';
import { expressionTarget, isTarget, rangeTarget, type Target } from '../selection/target';
import { literalOf } from '../selection/written-number';
import { storyOf } from '../trace/story';
import { bitList, code } from '../trace/wording';
import { dependsOnType, readingsOf } from '../untyped';
import { cellsOf } from './cells';
import { hexBits } from './float';
import { remarksOf, WARNING } from './remarks';
import { layOut, type RowChoice } from './rows';
import { trapOf } from './traps';

export type Link = { readonly title: string } & (
  | { readonly action: 'convert'; readonly radix: number }
  | { readonly action: 'copy'; readonly text: string }
  | { readonly action: 'replace' | 'inspect' | 'evaluate' }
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

const LONGEST_COPY = 2000;
const LONGEST_PANIC = 300;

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
  if (longTableSource(target, result)) links.push({ title: 'Open the whole table', action: 'evaluate' });
  return links;
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

function warningNotes(warnings: readonly string[], choice: RowChoice): string[] {
  return choice.traps === false ? [] : warnings.map((warning) => WARNING + warning);
}

/** `x << 8` on a `u8` panics whatever `x` is. */
function sureFailure(target: Target): string[] {
  const { body, expr } = passageOf(target).occurrences[0] ?? {};
  const panic = body && expr && foreseenPanic(body, expr);
  return panic && isLintedAt(body, expr) === true ? [`${WARNING}Panic: ${panic}: ${REJECTED}.`] : [];
}

/** What happens to the bits of an expression that has no value. */
function tell(given: Target, choice: RowChoice): Hover | undefined {
  const { target, sentences, warnings, caveats } = storyOf(given);
  const told = choice.trace === false ? [] : sentences;
  const notes = [...sureFailure(given), ...warningNotes(warnings, choice), ...told];
  const links: Link[] = told.length > 0 && choice.links !== false ? [{ title: 'Inspect', action: 'inspect' }] : [];
  return notes.length > 0
    ? { start: target.start, end: target.end, lines: [], notes: [...notes, ...caveats], links }
    : undefined;
}

/** The `1` or `12` of `1 << 12` or `x >> 12` says little, so it tells what its operator does. */
function operatorNotes(literal: Target): string[] {
  const [occurrence] = passageOf(literal).occurrences;
  if (!occurrence) return [];
  const { body, parents, decl } = occurrence;
  const operation = parents.at(-1);
  if (operation?.kind !== 'binary' || !/^(<<|>>|&|\|)$/.test(operation.operator)) return [];
  const result = evaluate(expressionSubject(body, operation), STEP_BUDGETS.hover);
  const source = code(body.scopeAt(operation).file.slice(operation));
  if (result.kind === 'unknown' && !operation.expansion) {
    const { sentences } = storyOf(expressionTarget(body, operation, literal.placement, parents.slice(0, -1), decl));
    return sentences.map((each) => each.replace(/^This\b|(?<=^In )this `\w+`/, () => source));
  }
  if (result.kind !== 'value' || typeof result.value !== 'bigint' || result.value <= 0n || result.assumption) return [];
  return [`${source} is ${showInRadix(result.value, 16)}: ${bitList(result.value)}.`];
}

function describeValue(target: Target, result: Evaluated, choice: RowChoice): Omit<Hover, keyof Span> | undefined {
  const readings = readingsOf(target, result);
  if (readings.length === 0) return { lines: [], notes: [dependsOnType(result)], links: [] };
  const cells = readings.flatMap((reading) => cellsOf(target, reading, choice));
  const written = literalOf(target)?.literal;
  const isBare = cells.length === 1 && written?.form === 'int';
  const trap = trapOf(target, result);
  const notes = [
    ...warningNotes(trap ? [trap] : [], choice),
    ...remarksOf(target, result).filter((each) => choice.traps !== false || !each.startsWith(WARNING)),
    ...(isBare && choice.trace !== false ? operatorNotes(target) : []),
  ];
  // With no type either, it would only repeat the number.
  const isTrivial = isBare && (written.value <= 1n || target.placement === 'unread');
  if (isTrivial && result.assumption && notes.length === 0) return undefined;
  const isOneValue = readings.every(({ text }) => text === result.text);
  // A digit is the same in hex, and nobody copies one.
  const isDigit = isBare && written.radix === 10 && written.value <= 9n && choice.links !== true;
  const links = choice.links === false ? [] : linksOf(target, result, isOneValue);
  return {
    lines: layOut(cells, choice),
    notes: [...notes, ...caveatNotes(result, target.analysis)],
    links: isDigit ? links.filter(({ action }) => action === 'inspect') : links,
  };
}

function describe(target: Target, result: Evaluation, choice: RowChoice): Hover | undefined {
  const span = { start: target.start, end: target.end };
  if (result.kind === 'value') {
    const described = describeValue(target, result, choice);
    return described && { ...span, ...described };
  }
  const trap = trapOf(target, result);
  const traps = (notes: readonly string[]): string[] => warningNotes(notes, choice);
  const isRun = result.kind !== 'panic' || isLinted(target, result) === true || isReached(target, true);
  if (isRun !== true)
    return isRun ? undefined : { ...span, lines: [], notes: ['This branch is not taken.'], links: [] };
  if (result.kind === 'panic')
    return {
      ...span,
      lines: [],
      notes: [
        `${WARNING}Panic: ${shortened(panicMessage(result, target), LONGEST_PANIC)}.`,
        ...traps(trap ? [trap] : []),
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
  // A float in an attribute is a version.
  if (written?.form === 'float' && placement === 'unread' && !target.decl && !isLoose(target)) return false;
  if (token.kind === 'number' || token.kind === 'char' || !expr) return true;
  if (subject.body?.expansions.has(expr)) return true;
  const isConstructor = (node: typeof expr): boolean => subject.body?.meanings.get(node)?.kind === 'constructor';
  switch (expr.kind) {
    case 'assign':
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

/** A constant that only lacks a build says so, since its value would otherwise come and go for no reason. */
function adviceOn({ start, end, expr, placement }: Target, result: Evaluation): Hover | undefined {
  const name = expr?.kind === 'path' ? lastSegment(expr).name : '';
  const isConstant = placement === 'name' || (name !== '' && name === name.toUpperCase());
  const advice = isConstant && result.kind === 'unknown' ? buildAdvice(result) : undefined;
  return advice ? { start, end, lines: [], notes: [`No value, since ${advice}.`], links: [] } : undefined;
}

function answer(target: Target, choice: RowChoice, isAsked: boolean): HoverAnswer {
  const result = evaluate(target.subject, STEP_BUDGETS.hover);
  if (result.kind === 'unknown' || target.expr?.kind === 'assign')
    return { hover: adviceOn(target, result) ?? tell(target, choice), missing: missingOf(result) };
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
