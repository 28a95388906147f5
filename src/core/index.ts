// The public library. It checks its arguments, and leaves the rest to the service.
import { loadAssets, type ReadAsset } from './assets';
import type { Analysis, Choices, Signatures, Workspace } from './eval';
import type { Idiom } from './features/idioms/idiom';
import { searchIdioms } from './features/idioms/search';
import type { Core, Options, Outcome } from './outcome';
import { targetNamed } from './project/targets';
import { askOfFile, calculationAt, outcomeAt, outcomeOfText, Texts, traceAt } from './service/library';
import { isEdition } from './syntax/edition';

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

/** The caller does all the reading, which keeps the core free of I/O. */
export async function createCore(host: Host, idioms: readonly Idiom[]): Promise<Core> {
  await loadAssets(host.readAsset, () => host.signatures);
  const texts = new Texts();
  const ofFile = async (
    given: string,
    options: Options | undefined,
    ask: (analysis: Analysis) => Outcome,
  ): Promise<Outcome> => {
    requireText('path', given);
    const choices = choicesOf(host.target, options);
    const { workspace, path } = await host.workspaceFor(given);
    return askOfFile(workspace, path, choices, ask);
  };
  return {
    evaluate(expression, options) {
      requireText('expression', expression);
      return texts.ask(expression, choicesOf(host.target, options), outcomeOfText);
    },
    evaluateAt(source, start, end, options) {
      requireText('source', source);
      return texts.ask(source, choicesOf(host.target, options), (analysis) => outcomeAt(analysis, start, end));
    },
    traceAt(source, start, end, options) {
      requireText('source', source);
      return texts.askGenerally(source, choicesOf(host.target, options), (analysis) => traceAt(analysis, start, end));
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
      return texts.ask('', choicesOf(host.target, options), (analysis) => calculationAt(analysis, typed));
    },
  };
}
