// The library's requests. They have no editor, worker or watchdog.
import { Recent } from '../collections';
import { analyseFile, Analysis, buildOf, type Choices, type Problem, type Workspace } from '../eval';
import { calculate } from '../features/calculator/calculate';
import { Site } from '../features/calculator/site';
import { calculationOutcome, toOutcome } from './outcomes';
import { cursorTarget } from '../features/selection/at-cursor';
import { evaluateFound } from '../features/selection/evaluate';
import { isTarget, limited, rangeTarget, standaloneTarget, type Target } from '../features/selection/target';
import { bitNames, tracedTarget } from '../features/trace/traced-target';
import { STEP_BUDGETS } from '../numbers/limits';
import type { BitTrace, Outcome } from '../outcome';
import { type Build, buildKey } from '../project/build';
import { isUnavailable } from '../project/files';
import { query, serve, untilRead } from '../query';
import { SourceFile } from '../syntax/source-file';

type Ask = (analysis: Analysis) => Outcome;

/** A fault of our own is no reason to end the caller's program. */
function failingClosed(ask: () => Outcome): Outcome {
  try {
    return ask();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { kind: 'unknown', message: `the evaluator failed: ${error.message}` };
  }
}

function outcomeOf(find: () => Target | Problem, written: string): Outcome {
  const found = limited(find);
  return toOutcome(evaluateFound(found, written, STEP_BUDGETS.library), isTarget(found) ? found : undefined);
}

function targetAt(analysis: Analysis, start: number, end: number): Target | Problem {
  const { length } = analysis.file.text;
  if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || start > end || end > length)
    return { kind: 'unknown', message: `the range ${start}..${end} is not within the source of length ${length}` };
  return (start === end && cursorTarget(analysis, start)) || rangeTarget(analysis, { start, end });
}

export function outcomeAt(analysis: Analysis, start: number, end: number): Outcome {
  return outcomeOf(() => targetAt(analysis, start, end), analysis.file.text.slice(start, end));
}

export function calculationAt(analysis: Analysis, typed: string, offset?: number): Outcome {
  const { length } = analysis.file.text;
  const isWithin = offset !== undefined && Number.isInteger(offset) && offset >= 0 && offset <= length;
  if (!isWithin && (offset !== undefined || length > 0))
    return { kind: 'unknown', message: `the offset ${offset} is not within the source of length ${length}` };
  const site = limited(() => Site.at(analysis, isWithin ? [{ start: offset, end: offset }] : []));
  return site instanceof Site ? calculationOutcome(calculate(site, typed, STEP_BUDGETS.library)) : toOutcome(site);
}

export function traceAt(analysis: Analysis, start: number, end: number): BitTrace | undefined {
  const trace = limited(() => {
    const target = targetAt(analysis, start, end);
    return isTarget(target) ? tracedTarget(target) : undefined;
  });
  return trace && 'bits' in trace && trace.type !== 'bool' ? { type: trace.type, bits: bitNames(trace) } : undefined;
}

export function outcomeOfText(analysis: Analysis): Outcome {
  return outcomeOf(() => standaloneTarget(analysis), analysis.file.text);
}

export function askOfFile(workspace: Workspace, path: string, choices: Choices, ask: Ask): Promise<Outcome> {
  return untilRead(() =>
    failingClosed(() => {
      const opened = limited(() => workspace.open(path, choices));
      if (opened instanceof Analysis) return ask(opened);
      return { kind: 'unknown', message: isUnavailable(opened) ? opened.reason : opened.message };
    }),
  );
}

const analysisOf = query(
  (file: SourceFile, build: Build, { edition }: Choices) => analyseFile(file, { build, edition }),
  { keys: (file, build, { edition }) => [file, `${edition} ${buildKey(build)}`] },
);

/** Texts that are each the root of a crate. */
export class Texts {
  /** Callers usually ask many questions of one text in a row. */
  private readonly files = new Recent<string, SourceFile>(1);

  private under(build: Build, text: string, choices: Choices): Analysis {
    return analysisOf(
      this.files.get(text, () => new SourceFile(text)),
      build,
      choices,
    );
  }

  /** For the chosen target, or else as far as every target agrees. */
  askGenerally<Answer>(text: string, choices: Choices, ask: (analysis: Analysis) => Answer): Answer {
    const { features, target, pointerWidth = 64 } = choices;
    const build = target ? buildOf({ ...choices, features: features ?? [] }) : { pointerWidth, features };
    return serve({}, () => ask(this.under(build, text, choices)));
  }

  /** This machine's target is the second resort. */
  ask(text: string, choices: Choices, ask: Ask): Outcome {
    const { target, pointerWidth = 64 } = choices;
    return failingClosed(() => {
      const general = this.askGenerally(text, choices, ask);
      if (general.kind !== 'unknown' || target || !text.includes('cfg')) return general;
      const configured = serve({}, () => ask(this.under(buildOf({ ...choices, pointerWidth }), text, choices)));
      return configured.caveats?.includes('configured') ? configured : general;
    });
  }
}
