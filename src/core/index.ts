import { analyseFile, type Analysis, finish, type Problem } from './eval';
import { toOutcome } from './features/library-outcome';
import { cursorTarget } from './features/target/at-cursor';
import { evaluateFound } from './features/target/evaluate';
import { limited, rangeTarget, standaloneTarget, type Target } from './features/target/target';
import { STEP_BUDGETS } from './numbers/limits';
import type { Core, Options, Outcome } from './outcome';
import { type Platform, platformOf } from './project/platform';
import { type Edition, isEdition, LATEST_EDITION } from './syntax/edition';
import { type Binaries, loadParser } from './syntax/parser';
import { SourceFile } from './syntax/source-file';

export type { Caveat, Core, Options, Outcome } from './outcome';

function settingsOf({ pointerWidth = 64, edition = LATEST_EDITION }: Options = {}): {
  platform: Platform;
  edition: Edition;
} {
  if (![16, 32, 64].includes(pointerWidth))
    throw new RangeError(`pointerWidth must be 16, 32 or 64, not ${pointerWidth}.`);
  if (!isEdition(edition))
    throw new RangeError(`edition must be 2015, 2018, 2021 or 2024, not ${JSON.stringify(edition)}.`);
  return { platform: platformOf(pointerWidth), edition };
}

function requireText(name: string, value: unknown): void {
  if (typeof value !== 'string') throw new TypeError(`${name} must be a string, not ${typeof value}.`);
}

function outcomeOf(find: () => Target | Problem, written: string): Outcome {
  return toOutcome(finish(evaluateFound(limited(find), written, STEP_BUDGETS.library)));
}

/** The caller reads the two WebAssembly files, which keeps the core free of I/O. */
export async function createCore(binaries: Binaries): Promise<Core> {
  await loadParser(binaries);
  // Callers usually ask many questions of one file in a row.
  let last: Analysis | undefined;
  return {
    evaluate(expression, options) {
      requireText('expression', expression);
      const analysis = analyseFile(new SourceFile(expression), settingsOf(options));
      return outcomeOf(() => standaloneTarget(analysis), expression);
    },
    evaluateAt(source, start, end, options) {
      requireText('source', source);
      if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || start > end || end > source.length) {
        return {
          kind: 'unknown',
          message: `the range ${start}..${end} is not within the source of length ${source.length}`,
        };
      }
      const { platform, edition } = settingsOf(options);
      if (last?.file.text !== source || last.platform !== platform || last.edition !== edition)
        last = analyseFile(new SourceFile(source), { platform, edition });
      const analysis = last;
      return outcomeOf(
        () =>
          start === end
            ? (cursorTarget(analysis, start) ?? rangeTarget(analysis, { start, end }))
            : rangeTarget(analysis, { start, end }),
        source.slice(start, end),
      );
    },
  };
}
