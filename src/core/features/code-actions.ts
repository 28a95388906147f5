import { type Analysis, evaluate, isA, isNumeric, locate, partsOf, toolchainAt, type Type } from '../eval';
import { STEP_BUDGETS } from '../numbers/limits';
import { RUST_RADIXES } from '../numbers/radix';
import type { Span } from '../syntax/span';
import { convertRadix } from './edits/convert-radix';
import { bitsOf } from './edits/edit-bits';
import { isRefusal } from './edits/plan';
import { replaceWithValue } from './edits/replace-with-value';
import { roundFloat } from './edits/round-float';
import { arrayChunks } from './rewrites/array-chunks';
import { charLiteral } from './rewrites/char-literal';
import { checkedCast } from './rewrites/checked-cast';
import { collectArray } from './rewrites/collect-array';
import { endChunk } from './rewrites/end-chunk';
import { foldSum } from './rewrites/fold-sum';
import { fromBytes } from './rewrites/from-bytes';
import { maskShifts } from './rewrites/mask-shifts';
import { type Action, actionFor, type Rewrite, typeLookup } from './rewrites/rewrite';
import { rotate } from './rewrites/rotate';
import { splitChunk } from './rewrites/split-chunk';
import { selectionTarget } from './selection/at-cursor';
import { isTarget, nodeTarget, type Target } from './selection/target';
import { literalOf, withParens, withSign } from './selection/written-number';

export const REWRITES: readonly Rewrite[] = [
  collectArray,
  fromBytes,
  rotate,
  endChunk,
  arrayChunks,
  splitChunk,
  checkedCast,
  foldSum,
  maskShifts,
  charLiteral,
];

const ROUNDINGS = [
  { to: 'whole', mode: 'nearest-even', title: 'Round to' },
  { to: 'whole', mode: 'down', title: 'Round down to' },
  { to: 'whole', mode: 'up', title: 'Round up to' },
  { to: 'f32', mode: 'nearest-even', title: 'Round to the nearest f32,' },
] as const;

const COMPUTATIONS = new Set([
  'binary',
  'unary',
  'cast',
  'method',
  'call',
  'index',
  'paren',
  'block',
  'if',
  'match',
  'macro',
]);

function numberActions(target: Target, isSelected: boolean): Action[] {
  const form = literalOf(target)?.literal.form;
  if (!form && !isSelected && !COMPUTATIONS.has(target.expr?.kind ?? '')) return [];
  const operand = { target, result: evaluate(target.subject, STEP_BUDGETS.hover) };
  if (form === 'int')
    return RUST_RADIXES.flatMap(({ radix, name }) =>
      actionFor(convertRadix(operand, radix), (preview) => `Convert to ${name} \`${preview}\``),
    );
  if (form === 'float')
    return ROUNDINGS.flatMap((rounding) =>
      actionFor(roundFloat(operand, rounding), (preview) => `${rounding.title} \`${preview}\``),
    ).map((action) => ({ ...action, changesMeaning: true }));
  const { result } = operand;
  const isNumbers = (part: Type): boolean => isNumeric(part) || isA(part, 'tabular');
  if (
    form ||
    result.kind !== 'value' ||
    !partsOf(result.type).every(isNumbers) ||
    result.text === target.analysis.file.slice(target)
  )
    return [];
  return actionFor(
    replaceWithValue({ target: isSelected ? target : withParens(target), result }),
    (preview) => `Replace with value \`${preview}\``,
    true,
  );
}

/** A rewrite looks no further out than the statement or closure that the cursor is in. */
const BOUNDARIES = new Set(['block', 'statement', 'let', 'arm']);

export function rewriteActions(analysis: Analysis, cursor: Span, rewrites = REWRITES): Action[] {
  const { text } = analysis.file;
  const isAfterWord =
    cursor.start === cursor.end &&
    /[\w)\]']/.test(text.charAt(cursor.start - 1)) &&
    !/[\w.(]/.test(text.charAt(cursor.start));
  const start = isAfterWord ? cursor.start - 1 : cursor.start + text.slice(cursor.start, cursor.end).search(/\S|$/);
  const end = Math.max(
    start + 1,
    cursor.start + text.slice(cursor.start, cursor.end).replace(/[\s;]{1,100}$/, '').length,
  );
  const location = locate(analysis, { start, end });
  const { body, chain } = location;
  if (!body) return [];
  const nearby = chain
    .slice(
      chain.findLastIndex((node) => BOUNDARIES.has(node.kind) && chain[chain.indexOf(node) - 1]?.kind !== 'closure') +
        1,
    )
    .reverse();
  const statement = chain.at(-1 - nearby.length);
  if (statement?.kind === 'let' && statement.value && statement.start === start && end > statement.value.start)
    nearby.push(statement.value);
  const common = {
    body,
    textOf: (span: Span) => analysis.file.slice(span),
    typeOf: typeLookup(body),
    toolchain: toolchainAt(location.scope),
  };

  const targets = nearby
    .flatMap((node) => nodeTarget({ ...location, chain: chain.includes(node) ? chain : [...chain, node] }, node) ?? [])
    .filter(({ expr }) => expr && body.types.has(expr));
  return rewrites.flatMap((rewrite) => {
    for (const target of targets) {
      const { expr, parents, decl } = target;
      const actions = expr ? rewrite.find({ ...common, expr, parents, decl, target }) : [];
      if (actions.length > 0) return actions;
    }
    return [];
  });
}

/** Everything for the lightbulb at a cursor or selection. */
export function codeActions(analysis: Analysis, selection: Span): Action[] {
  const found = selectionTarget(analysis, selection);
  const isCode = isTarget(found) && found.placement !== 'prose';
  const all = [
    ...rewriteActions(analysis, selection),
    ...(isCode ? numberActions(withSign(found), selection.start < selection.end) : []),
  ];
  const seen = new Set<string>();
  return all.filter(({ edits }) => {
    const key = JSON.stringify(edits);
    return !seen.has(key) && seen.add(key);
  });
}

/** The integer literal whose bits the lightbulb offers to edit. Those edits ask for a bit, so they are no `Action`. */
export function editableBitsAt(analysis: Analysis, selection: Span): Span | undefined {
  const found = selectionTarget(analysis, selection);
  const target = isTarget(found) && found.placement !== 'prose' && withSign(found);
  if (!target || literalOf(target)?.literal.form !== 'int') return undefined;
  const isEditable = !isRefusal(bitsOf({ target, result: evaluate(target.subject, STEP_BUDGETS.hover) }));
  return isEditable ? { start: target.start, end: target.end } : undefined;
}
