import type * as vscode from 'vscode';
import { type Evaluated, typeText } from '../../core/eval';
import { hasNothingAt } from '../../core/features/calculator/slot';
import { convertRadix } from '../../core/features/edits/convert-radix';
import { isRefusal, type Operand, type Planner, quote, shortened, valueOf } from '../../core/features/edits/plan';
import { replaceWithValue } from '../../core/features/edits/replace-with-value';
import { caveatNotes, failureMessage } from '../../core/features/messages';
import { formsOf } from '../../core/features/result-forms';
import { longTableSource } from '../../core/features/table';
import { limited } from '../../core/features/target/target';
import { dependsOnType, shownText } from '../../core/features/untyped';
import { untilRead } from '../../core/questions';
import type { Documents } from '../documents';
import { type CommandResult, copy, inert, refuse } from '../messages';
import { openCalculator } from './calculator';
import { argumentsOf, findTargets, Invocation, placeOf, startInvocation } from './invocation';
import { type Choice, heading, livePick } from './live-pick';
import { copyRows, type Deed } from './result-rows';
import { tableTab } from './table-tab';

function replaceRow(invocation: Invocation, label: string, planner: Planner): Choice<Deed>[] {
  const changes = invocation.preview(planner);
  if (isRefusal(changes) || changes.every((change) => change.edits.length === 0)) return [];
  return [
    {
      label: `$(replace) ${label}`,
      description: inert(changes.map((change) => shortened(change.preview, 70)).join(', ')),
      value: () => invocation.apply(planner),
    },
  ];
}

function rowsForOne(invocation: Invocation, { target }: Operand, result: Evaluated): Choice<Deed>[] {
  const isInteger = typeof result.value === 'bigint';
  const replacements = formsOf(target, result).flatMap(({ radix, description }) => {
    if (radix === undefined) return [];
    return isInteger
      ? replaceRow(invocation, `Replace in ${description.split(', ').at(-1) ?? ''}`, (operand) =>
          convertRadix(operand, radix),
        )
      : replaceRow(invocation, 'Replace with the value', replaceWithValue);
  });
  return [...copyRows(target, result), heading('Put in place'), ...replacements];
}

function summaryOf({ target, result }: Operand): string {
  return result.kind === 'value'
    ? (shownText(target, result) ?? dependsOnType(result))
    : failureMessage(result, target);
}

function rowsForMany(invocation: Invocation): Choice<Deed>[] {
  const texts: string[] = [];
  const rows = invocation.operands.map(({ target, result }): Choice<Deed> => {
    const source = inert(shortened(target.analysis.file.slice(target)));
    const text = result.kind === 'value' ? shownText(target, result) : undefined;
    if (result.kind !== 'value' || text === undefined)
      return { label: `$(error) ${source}`, detail: inert(summaryOf({ target, result })) };
    texts.push(text);
    return {
      label: inert(shortened(text, 200)),
      description: result.assumption ? source : `${typeText(result.type)}, ${source}`,
      detail: inert(caveatNotes(result, target.analysis).join(' ')) || undefined,
      value: () => copy(text),
    };
  });
  const copyAll = { label: '$(copy) Copy all', value: (): Promise<unknown> => copy(texts.join('\n')) };
  return [
    heading('Copy'),
    ...rows,
    copyAll,
    heading('Put in place'),
    ...replaceRow(invocation, 'Replace all with their values', replaceWithValue),
  ];
}

/** Resolves as soon as the result is on screen, with that result as its message. */
export async function evaluateCommand(
  documents: Documents,
  state: vscode.Memento,
  given: unknown,
): Promise<CommandResult> {
  const place = placeOf(argumentsOf(given)?.at);
  if (typeof place === 'string') return openCalculator(documents, state, undefined);
  const found = await findTargets(documents, place, 'computation');
  const isOnNothing = await documents.ask(place.document, (analysis) =>
    place.selections.every(
      (selection, index) => limited(() => hasNothingAt(analysis, selection, found[index])) === true,
    ),
  );
  if (isOnNothing) return openCalculator(documents, state, place);
  const invocation = await startInvocation(place, found);
  if (!(invocation instanceof Invocation)) return invocation;
  const [first, second] = invocation.operands as [Operand, Operand?];
  const result = valueOf(first);
  if (isRefusal(result) && !second) return refuse(result.refusal);
  const rows = await untilRead(() =>
    second || isRefusal(result) ? rowsForMany(invocation) : rowsForOne(invocation, first, result),
  );
  const table = second || isRefusal(result) ? undefined : await untilRead(() => longTableSource(first.target, result));
  if (table) await tableTab.show(table);
  const title = second ? `${invocation.operands.length} expressions` : inert(quote(first.target).slice(1, -1));
  void livePick({ title, placeholder: 'Pick a form to copy it or to put it in place', choices: () => rows }).then(
    (deed) => deed?.(),
  );
  return { ok: true, message: await untilRead(() => invocation.operands.map(summaryOf).join('\n')) };
}
