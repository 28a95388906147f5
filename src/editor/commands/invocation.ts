import * as vscode from 'vscode';
import { evaluateNow, type Evaluation, type Problem, type Task } from '../../core/eval';
import { planAll, type PlannedEdits } from '../../core/features/edits/gate';
import {
  type Draft,
  isRefusal,
  type Operand,
  type Planner,
  type Refusal,
  shortened,
} from '../../core/features/edits/plan';
import { evaluateFound, missingOf } from '../../core/features/target/evaluate';
import { commandTarget, type Reach } from '../../core/features/target/for-command';
import { isTarget, limited, type Target } from '../../core/features/target/target';
import { STEP_BUDGETS } from '../../core/numbers/limits';
import { untilRead } from '../../core/questions';
import { withSpellingHint } from '../../core/syntax/near-miss';
import type { Span } from '../../core/syntax/span';
import { applyEdits, STALE } from '../apply';
import { DEADLINES, withDefinitions } from '../definitions';
import { type Documents, spanOf } from '../documents';
import { CANCELLED, type CommandResult, refuse, succeed } from '../messages';
import { runWithProgress } from './progress';

/** A range of one version of a document. A hover's links carry it, to act where the hover was. */
export interface Anchor extends Span {
  readonly uri: string;
  readonly version: number;
}

export type Arguments = Readonly<Record<string, unknown>> & { readonly at?: Anchor };

/** A menu passes the document's URI, which is no argument of ours. */
export function argumentsOf(given: unknown): Arguments | undefined {
  if (given === undefined || given === null || given instanceof vscode.Uri) return undefined;
  return typeof given === 'object' ? (given as Arguments) : {};
}

export interface Place {
  readonly document: vscode.TextDocument;
  readonly version: number;
  readonly selections: readonly Span[];
}

/** Where a command acts; a string says why there is nowhere. */
export function placeOf(at: Anchor | undefined): Place | string {
  if (at) {
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === at.uri);
    return document?.version === at.version
      ? { document, version: at.version, selections: [{ start: at.start, end: at.end }] }
      : STALE;
  }
  const editor = vscode.window.activeTextEditor;
  if (!editor) return 'Open a file and put the cursor on a number first.';
  const { document } = editor;
  return {
    document,
    version: document.version,
    selections: editor.selections.map((selection) => spanOf(document, selection)),
  };
}

function* evaluateAll(targets: readonly Target[]): Task<Operand[]> {
  const operands: Operand[] = [];
  for (const target of targets) {
    const result: Evaluation = yield* evaluateFound(target, target.analysis.file.slice(target), STEP_BUDGETS.command);
    operands.push({ target, result });
    yield 0;
  }
  return operands;
}

/** The evaluated targets of one run of a command, tied to the version that they were read from. */
export class Invocation {
  constructor(
    readonly place: Place,
    readonly operands: readonly Operand[],
  ) {}

  /** Like `preview`, it may throw `Needed`. */
  plan(planner: Planner): PlannedEdits | Refusal {
    const planned = limited(() => planAll(this.operands, planner));
    return 'kind' in planned ? { refusal: `Nothing was changed: ${planned.message}.` } : planned;
  }

  /** Only the first few cursors, so that a prompt stays quick however many there are. */
  preview(planner: Planner): Draft[] | Refusal {
    const planned = new Invocation(this.place, this.operands.slice(0, 4)).plan(planner);
    return isRefusal(planned) ? planned : [...planned.changes];
  }

  async apply(planner: Planner): Promise<CommandResult> {
    const planned = await untilRead(() => this.plan(planner));
    if (isRefusal(planned)) return refuse(planned.refusal);
    const failure = await applyEdits(this.place.document, this.place.version, planned.edits);
    if (failure) return refuse(failure);
    const notes = planned.changes.flatMap((change) => change.note ?? []);
    return succeed(
      notes.length > 3 ? `${notes.slice(0, 3).join(' ')} And ${notes.length - 3} more.` : notes.join(' ') || undefined,
    );
  }
}

export function findTargets(
  documents: Documents,
  { document, selections }: Place,
  reach: Reach,
): Promise<(Target | Problem)[]> {
  return withDefinitions(documents, document, DEADLINES.command, (analysis) => {
    const answer = selections.map((selection) => commandTarget(analysis, selection, reach));
    return {
      answer,
      missing: answer.map((found) =>
        missingOf(isTarget(found) ? evaluateNow(found.subject, STEP_BUDGETS.hover) : found),
      ),
    };
  });
}

/** Evaluates what was found at each cursor. Anything else is the command's result. */
export async function startInvocation(
  place: Place,
  found: readonly (Target | Problem)[],
): Promise<Invocation | CommandResult> {
  const { document, selections } = place;
  if (document.version !== place.version) return refuse(STALE);
  for (const [index, each] of found.entries()) {
    const selection = selections[index];
    if (isTarget(each) || !selection) continue;
    const line = document.positionAt(selection.start).line + 1;
    const text = document.getText().slice(selection.start, selection.end);
    const what =
      each.code === 'nothing' || !text ? `On line ${line}, ` : `\`${shortened(text)}\` cannot be evaluated: `;
    return refuse(`${what}${withSpellingHint(each.message, text)}.`);
  }
  const operands = await untilRead(() => runWithProgress(evaluateAll(found.filter(isTarget))));
  return operands ? new Invocation(place, operands) : CANCELLED;
}

/** The frame of every command that edits numbers. */
export function numberCommand(
  documents: Documents,
  reach: Reach,
  act: (invocation: Invocation, args: Arguments | undefined) => Promise<CommandResult>,
): (given?: unknown) => Promise<CommandResult> {
  return async (given) => {
    const args = argumentsOf(given);
    const place = placeOf(args?.at);
    if (typeof place === 'string') return refuse(place);
    const invocation = await startInvocation(place, await findTargets(documents, place, reach));
    // A place alone leaves the rest to the prompt.
    const isPlaceOnly = args?.at !== undefined && Object.keys(args).length === 1;
    return invocation instanceof Invocation ? act(invocation, isPlaceOnly ? undefined : args) : invocation;
  };
}
