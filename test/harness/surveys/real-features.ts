import { codeActions } from '../../../src/core/features/code-actions';
import { hoverAt } from '../../../src/core/features/hover/hover';
import { inlayHints } from '../../../src/core/features/inlay-hints';
import { limited } from '../../../src/core/features/selection/target';
import { tokenize } from '../../../src/core/syntax/lexer';
import { analyse } from '../core';
import { Random } from '../random';

const HOVERS_PER_FILE = 300;
const ACTIONS_PER_FILE = 25;
const SLOW_MILLISECONDS = 1000;
const TRIGGERS = /^(collect|try_into|chunks_exact|windows|fold|as|\|)$/;

/** Hints on the whole of each file, and hovers and code actions at a seeded sample of its tokens. */
export function surveyFeatures(files) {
  const random = new Random(1);
  const tally = {
    files: 0,
    hints: 0,
    hoversAsked: 0,
    hoversShown: 0,
    actionsAsked: 0,
    actionsOffered: 0,
    slow: 0,
    wrong: 0,
  };
  for (const { path, text } of files) {
    const analysis = analyse(text, { isRoot: /(lib|main)\.rs$/.test(path) });
    const tokens = tokenize(text).filter((token) => token.kind !== 'comment');
    const sample = (among, count) => (among.length <= count ? among : random.times(count, () => random.pick(among)));
    const attempt = (offset, work) => {
      const where = () => `${path}:${analysis.file.lineOf(offset)}`;
      const started = performance.now();
      try {
        const remark = limited(work);
        if (typeof remark === 'string') console.log(`note: ${where()} ${remark}`);
      } catch (error) {
        tally.wrong++;
        console.log(`wrong: ${where()} ${error.stack.split('\n').slice(0, 4).join(' ')}`);
      }
      if (performance.now() - started > SLOW_MILLISECONDS)
        console.log(`slow ${++tally.slow}: ${where()} ${Math.round(performance.now() - started)} ms`);
    };
    tally.files++;
    attempt(0, () => void (tally.hints += inlayHints(analysis, { start: 0, end: text.length }).hints.length));
    for (const { start } of sample(tokens, HOVERS_PER_FILE)) {
      tally.hoversAsked++;
      attempt(start, () => {
        const { hover } = hoverAt(analysis, start);
        tally.hoversShown += Number(hover !== undefined);
        // Code that compiles should rarely draw one of these, so each is worth a look.
        return hover?.lines.length === 0 && !hover.notes[0].includes('unstable') ? hover.notes[0] : undefined;
      });
    }
    for (const { start } of [
      ...sample(tokens, ACTIONS_PER_FILE),
      ...sample(
        tokens.filter((token) => TRIGGERS.test(token.text)),
        ACTIONS_PER_FILE,
      ),
    ]) {
      tally.actionsAsked++;
      attempt(start, () => void (tally.actionsOffered += codeActions(analysis, { start, end: start }).length));
    }
  }
  return tally;
}
