import { loadAssets, type ReadAsset } from './assets';
import { analyseFile, Analysis, buildOf, type Choices, type Problem, type Signatures, type Workspace } from './eval';
import { calculate } from './features/calculator/calculate';
import { Site } from './features/calculator/site';
import type { Idiom } from './features/idioms/idiom';
import { searchIdioms } from './features/idioms/search';
import { calculationOutcome, toOutcome } from './features/library-outcome';
import { cursorTarget } from './features/target/at-cursor';
import { evaluateFound } from './features/target/evaluate';
import { isTarget, limited, rangeTarget, standaloneTarget, type Target } from './features/target/target';
import { bitNames, tracedTarget } from './features/trace/traced-target';
import { Recent } from './memo';
import { STEP_BUDGETS } from './numbers/limits';
import type { BitTrace, Core, Options, Outcome } from './outcome';
import { type Build, buildKey } from './project/build';
import { isUnavailable } from './project/files';
import { targetNamed } from './project/targets';
import { finish, untilRead } from './questions';
import { isEdition } from './syntax/edition';
import { SourceFile } from './syntax/source-file';

export type { BitTrace, Caveat, Core, Options, Outcome } from './outcome';

/** What the core needs of the machine that it runs on. */
export interface Host {
  readonly readAsset: ReadAsset;
  readonly signatures: Signatures;
  readonly target: string;
  /** The workspace of a file, brought up to date, and the file's path within it. */
  readonly workspaceFor: (path: string) => Promise<{ readonly workspace: Workspace; readonly path: string }>;
}

function choicesOf(host: string, { pointerWidth, edition, target, features }: Options = {}): Choices {
  if (pointerWidth !== undefined && ![16, 32, 64].includes(pointerWidth))
    throw new RangeError(`pointerWidth must be 16, 32 or 64, not ${pointerWidth}.`);
  if (edition !== undefined && !isEdition(edition))
    throw new RangeError(`edition must be 2015, 2018, 2021 or 2024, not ${JSON.stringify(edition)}.`);
  if (target !== undefined && !targetNamed(target))
    throw new RangeError(`target must be one of \`rustc --print target-list\`, not ${JSON.stringify(target)}.`);
  if (features !== undefined && !(Array.isArray(features) && features.every((each) => typeof each === 'string')))
    throw new TypeError(`features must be an array of strings, not ${JSON.stringify(features)}.`);
  return { host, pointerWidth, edition, target, features: features && [...features] };
}

function requireText(name: string, value: unknown): void {
  if (typeof value !== 'string') throw new TypeError(`${name} must be a string, not ${typeof value}.`);
}

function outcomeOf(find: () => Target | Problem, written: string): Outcome {
  const found = limited(find);
  return toOutcome(finish(evaluateFound(found, written, STEP_BUDGETS.library)), isTarget(found) ? found : undefined);
}

function targetAt(analysis: Analysis, start: number, end: number): Target | Problem {
  const { length } = analysis.file.text;
  if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || start > end || end > length)
    return { kind: 'unknown', message: `the range ${start}..${end} is not within the source of length ${length}` };
  return (start === end && cursorTarget(analysis, start)) || rangeTarget(analysis, { start, end });
}

function outcomeAt(analysis: Analysis, start: number, end: number): Outcome {
  return outcomeOf(() => targetAt(analysis, start, end), analysis.file.text.slice(start, end));
}

function calculationAt(analysis: Analysis, typed: string, offset?: number): Outcome {
  const { length } = analysis.file.text;
  const isWithin = offset !== undefined && Number.isInteger(offset) && offset >= 0 && offset <= length;
  if (!isWithin && (offset !== undefined || length > 0))
    return { kind: 'unknown', message: `the offset ${offset} is not within the source of length ${length}` };
  const site = limited(() => Site.at(analysis, isWithin ? [{ start: offset, end: offset }] : []));
  return site instanceof Site
    ? calculationOutcome(finish(calculate(site, typed, STEP_BUDGETS.library)))
    : toOutcome(site);
}

function traceAt(analysis: Analysis, start: number, end: number): BitTrace | undefined {
  const trace = limited(() => {
    const target = targetAt(analysis, start, end);
    return isTarget(target) ? tracedTarget(target) : undefined;
  });
  return trace && 'bits' in trace && trace.type !== 'bool' ? { type: trace.type, bits: bitNames(trace) } : undefined;
}

/** The caller does all the reading, which keeps the core free of I/O. */
export async function createCore(host: Host, idioms: readonly Idiom[]): Promise<Core> {
  await loadAssets(host.readAsset, () => host.signatures);
  // Callers usually ask many questions of one text in a row.
  const texts = new Recent<string, { file: SourceFile; analyses: Recent<string, Analysis> }>(1);
  /** What holds for every target comes first, so this machine's is only the second resort. */
  const analysesOf = (text: string, options: Options | undefined): [() => Analysis, (() => Analysis)?] => {
    const choices = choicesOf(host.target, options);
    const { edition, features, target, pointerWidth = 64 } = choices;
    const { file, analyses } = texts.get(text, () => ({ file: new SourceFile(text), analyses: new Recent(2) }));
    const under = (build: () => Build) => (): Analysis =>
      analyses.get(`${edition} ${buildKey(build())}`, () => analyseFile(file, { build: build(), edition }));
    if (target) return [under(() => buildOf({ ...choices, features: features ?? [] }))];
    return [
      under(() => ({ pointerWidth, features })),
      text.includes('cfg') ? under(() => buildOf({ ...choices, pointerWidth })) : undefined,
    ];
  };
  const ofText = (text: string, options: Options | undefined, ask: (analysis: Analysis) => Outcome): Outcome => {
    const [first, second] = analysesOf(text, options);
    const general = ask(first());
    const configured = general.kind === 'unknown' && second ? ask(second()) : general;
    return configured.caveats?.includes('configured') ? configured : general;
  };
  const ofFile = async (
    given: string,
    options: Options | undefined,
    ask: (analysis: Analysis) => Outcome,
  ): Promise<Outcome> => {
    requireText('path', given);
    const choices = choicesOf(host.target, options);
    const { workspace, path } = await host.workspaceFor(given);
    return untilRead(() => {
      const opened = limited(() => workspace.open(path, choices));
      if (opened instanceof Analysis) return ask(opened);
      return { kind: 'unknown', message: isUnavailable(opened) ? opened.reason : opened.message };
    });
  };
  return {
    evaluate(expression, options) {
      requireText('expression', expression);
      return ofText(expression, options, (analysis) => outcomeOf(() => standaloneTarget(analysis), expression));
    },
    evaluateAt(source, start, end, options) {
      requireText('source', source);
      return ofText(source, options, (analysis) => outcomeAt(analysis, start, end));
    },
    traceAt(source, start, end, options) {
      requireText('source', source);
      return traceAt(analysesOf(source, options)[0](), start, end);
    },
    findIdioms(question) {
      requireText('question', question);
      return searchIdioms(idioms, question).map(({ id }) => id);
    },
    async evaluateFile(path, start, end, options) {
      return ofFile(path, options, (analysis) => outcomeAt(analysis, start, end));
    },
    async calculate(typed, at, options) {
      requireText('typed', typed);
      if (at) return ofFile(at.path, options, (analysis) => calculationAt(analysis, typed, at.offset));
      return calculationAt(analysesOf('', options)[0](), typed);
    },
  };
}
