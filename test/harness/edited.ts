import { codeActions } from '../../src/core/features/code-actions';
import { convertRadix } from '../../src/core/features/edits/convert-radix';
import { editBit, insertBit } from '../../src/core/features/edits/edit-bits';
import { replaceWithValue } from '../../src/core/features/edits/replace-with-value';
import { roundFloat } from '../../src/core/features/edits/round-float';
import { planInspectorEdit } from '../../src/core/features/inspector/edit';
import { ROUNDING_MODES } from '../../src/core/numbers/rational';
import { applyEdits } from '../../src/core/syntax/edit';
import { tokenize } from '../../src/core/syntax/lexer';
import { analyse } from './core';
import { generate } from './differential';
import { planAt } from './editing';
import { askRustc } from './oracle';
import { Random } from './random';

/** One edit at a random token. With `keepsValue` it must not change what the program computes. */
function randomEdit(random, expression) {
  // A `let` gives the expression no expected type, as the oracle's generic function does not.
  const text = `fn main() { let _ = ${expression}\n; }`;
  const [from, to] = ['fn main() { let _ = '.length, text.length - '\n; }'.length];
  const analysis = analyse(text);
  const tokens = tokenize(text, { start: from, end: to });
  const numbers = tokens.filter((token) => token.kind === 'number');
  const cursor = (among) => random.pick(among.length > 0 ? among : tokens).start;
  const cursors = (among) =>
    random.times(random.chance(0.8) ? 1 : 3, () => cursor(among)).map((start) => ({ start, end: start }));
  const planned = (keepsValue, among, planner, reach) => ({
    keepsValue,
    edits: planAt(analysis, cursors(among), planner, reach).edits,
  });
  const index = random.below(random.chance(0.7) ? 8 : 64);
  const [radix, operation] = [random.pick([2, 8, 10, 16]), random.pick(['toggle', 'set', 'clear', 'remove'])];
  const rounding = { to: random.pick(['whole', 'f32', 'u8', 'i64', 0, 3]), mode: random.pick(ROUNDING_MODES) };
  const { keepsValue, edits } = random.oneOf(
    () => planned(true, tokens, replaceWithValue, 'computation'),
    () => planned(true, tokens, replaceWithValue, 'computation'),
    () => planned(true, tokens, (operand) => convertRadix(operand, radix)),
    () => planned(false, numbers, (operand) => insertBit(operand, { index, bit: 1, from: 'lsb' })),
    () => planned(false, numbers, (operand) => editBit(operand, { index, operation })),
    () => planned(false, numbers, (operand) => roundFloat(operand, rounding)),
    () =>
      planned(false, numbers, (operand) =>
        planInspectorEdit(operand, index % 2 ? { kind: 'toggle', index: 31 } : { kind: 'step', direction: 'down' }),
      ),
    () => {
      const action = random.pick(codeActions(analysis, cursors(tokens)[0]));
      return { keepsValue: !action?.changesMeaning, edits: action?.edits };
    },
  );
  if (!edits?.length) return undefined;
  const [helper, rest] = applyEdits(text, edits).split(text.slice(0, from));
  const after = rest.slice(0, -'\n; }'.length);
  return { keepsValue, before: expression, after: helper ? `{ ${helper} ${after}\n}` : after };
}

/** Edits generated programs, and has rustc run each before and after. Results are shaped like `compareWithRustc`'s. */
export async function compareEdits(seed, count) {
  const random = new Random(seed);
  const programs = [
    ...generate('typed', seed, count * 3),
    ...generate('methods', seed, count),
    ...generate('pipelines', seed, count >> 3),
  ];
  const pairs = [];
  while (pairs.length < count) {
    const pair = randomEdit(random, random.pick(programs));
    // A changed count or index can keep a pipeline busy for ever, so only scalars have their values changed.
    if (pair && (pair.keepsValue || !/\.\.|\[|repeat/.test(pair.before))) pairs.push(pair);
  }
  const answers = await askRustc(pairs.flatMap(({ before, after }) => [before, after]));
  return pairs.map(({ keepsValue, before, after }, index) => {
    const [theirs, ours] = [answers[index * 2], answers[index * 2 + 1]];
    const isSame = ours.kind === theirs.kind && ours.type === theirs.type && ours.text === theirs.text;
    const isFine = keepsValue ? isSame : ours.kind !== 'invalid';
    const compared = { expression: `${before}  →  ${after}`, ours, theirs };
    if (theirs.kind === 'invalid') return { ...compared, verdict: 'unknown' };
    return { ...compared, verdict: isFine ? 'agrees' : 'wrong' };
  });
}
