import { evaluate } from '../../../src/core/eval/run/evaluate';
import { codeActions } from '../../../src/core/features/code-actions';
import { insertBit } from '../../../src/core/features/edits/edit-bits';
import { planAll } from '../../../src/core/features/edits/gate';
import { replaceWithValue } from '../../../src/core/features/edits/replace-with-value';
import { hoverAt } from '../../../src/core/features/hover/hover';
import { inlayHints } from '../../../src/core/features/inlay-hints';
import { inspectionOf } from '../../../src/core/features/inspector/describe';
import { commandTarget } from '../../../src/core/features/selection/for-command';
import { isTarget, limited } from '../../../src/core/features/selection/target';
import { STEP_BUDGETS } from '../../../src/core/numbers/limits';
import { applyEdits } from '../../../src/core/syntax/edit';
import { tokenize } from '../../../src/core/syntax/lexer';
import { analyse } from '../core';

const SCRAPS =
  `( ) [ ] { } < > , ; : :: . .. ..= = => -> & | ! ? # $ @ _ - + * / ' " r#" /* */ // \\ 0x 1e 1. 'a b' é 🦀 \ufeff \r let mut fn const
  if else match for in as impl struct enum use mod pub return break self Self x! vec![ #[cfg(a)] .iter() .len() u8 f32 255 0.5 ||`.split(
    /[ \n]+/,
  );

/** Source as it looks in the middle of typing: with pieces cut, repeated, moved and put in. */
export function halfTyped(random, source, changes = 1 + random.below(4)) {
  let text = source;
  for (let count = 0; count < changes; count++) {
    const at = random.below(text.length + 1);
    const from = random.below(text.length + 1);
    const lineEnd = text.indexOf('\n', at);
    text = random.oneOf(
      () => text.slice(0, at) + text.slice(at + 1 + random.below(12)),
      () => text.slice(0, at) + (lineEnd < 0 ? '' : text.slice(lineEnd)),
      () => text.slice(0, at) + random.pick(SCRAPS) + text.slice(at),
      () =>
        `${text.slice(0, at)} ${random.times(1 + random.below(6), () => random.pick(SCRAPS)).join(' ')} ${text.slice(at)}`,
      () => text.slice(0, at) + text.slice(from, from + random.below(40)) + text.slice(at),
    );
  }
  return text;
}

/** What no edit may change: the balance of brackets, and the comments. */
function skeleton(text) {
  const tokens = tokenize(text);
  const count = (kind) => tokens.filter((token) => token.kind === kind).length;
  return `${count('open') - count('close')} ${count('comment')}`;
}

/** Runs every feature at one place, and returns the edits that they offer. */
export function featuresAt(analysis, span) {
  limited(() => hoverAt(analysis, span.start, [span]));
  const actions = limited(() => codeActions(analysis, span));
  const target = commandTarget(analysis, span, span.start % 2 === 0 ? 'number' : 'computation');
  const plans = limited(() => {
    if (!isTarget(target)) return [];
    const operand = { target, result: evaluate(target.subject, STEP_BUDGETS.hover) };
    JSON.stringify(inspectionOf(operand));
    return [replaceWithValue, (each) => insertBit(each, { index: 0, bit: 1, from: 'lsb' })].map((planner) =>
      planAll([operand], planner),
    );
  });
  return [actions, plans]
    .flatMap((found) => (Array.isArray(found) ? found : []))
    .filter((each) => each.edits?.length > 0);
}

/** Tries the features at random places of a text, and describes each fault. */
export function exercise(text, random, places) {
  const analysis = analyse(text, { isProse: random.chance(0.1) });
  return random
    .times(places, (index) => {
      const start = random.below(text.length + 1);
      const span = { start, end: random.chance(0.3) ? Math.min(text.length, start + random.below(30)) : start };
      const where = `at ${JSON.stringify(`${text.slice(Math.max(0, start - 60), start)}«${text.slice(start, span.end)}»${text.slice(span.end, span.end + 40)}`)}`;
      try {
        if (index === 0) limited(() => inlayHints(analysis, { start: 0, end: text.length }));
        const spoiled = featuresAt(analysis, span).filter(
          ({ edits }) => !analysis.isProse && skeleton(applyEdits(text, edits)) !== skeleton(text),
        );
        return spoiled.map(({ edits }) => `bad edit ${JSON.stringify(edits)} ${where}`);
      } catch (error) {
        return [`${error.stack.split('\n').slice(0, 4).join('\n')} ${where}`];
      }
    })
    .flat();
}
