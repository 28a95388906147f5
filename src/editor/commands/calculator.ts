import { analyseFile, buildOf } from '../../core/eval';
import { shortened } from '../../core/features/edits/plan';
import { exactInteger } from '../../core/features/exact-integer';
import { failureMessage } from '../../core/features/messages';
import { exactForms, fitsRust, insertableSource } from '../../core/features/result-forms';
import { longTableSource } from '../../core/features/table';
import { evaluateFound } from '../../core/features/target/evaluate';
import { isTarget, limited, standaloneTarget } from '../../core/features/target/target';
import { STEP_BUDGETS } from '../../core/numbers/limits';
import type { Build } from '../../core/project/build';
import { replacing } from '../../core/syntax/edit';
import { SourceFile } from '../../core/syntax/source-file';
import { applyEdits } from '../apply';
import type { Documents } from '../documents';
import { type CommandResult, inert, refuse } from '../messages';
import { settingsFor } from '../settings';
import type { Place } from './invocation';
import { type Choice, heading, livePick, problemRow } from './live-pick';
import { runSliced } from './progress';
import { copyRows, type Deed, formRows } from './result-rows';
import { tableTab } from './table-tab';

function insertRows(place: Place, source: string): Choice<Deed>[] {
  const insert = async (): Promise<unknown> => {
    const failure = await applyEdits(
      place.document,
      place.version,
      place.selections.map((selection) => replacing(selection, source)),
    );
    return failure && refuse(failure);
  };
  return [
    heading('Put in place'),
    { label: '$(insert) Insert at the cursor', description: inert(shortened(source, 70)), value: insert },
  ];
}

async function rowsFor(
  typed: string,
  isStale: () => boolean,
  build: Build,
  place: Place | undefined,
): Promise<Choice<Deed>[]> {
  if (typed.trim() === '') return [];
  const analysis = analyseFile(new SourceFile(typed), { build });
  const found = limited(() => standaloneTarget(analysis));
  const { result } = (await runSliced(evaluateFound(found, typed, STEP_BUDGETS.command), isStale)) ?? {};
  if (!result) return [];
  if (result.kind !== 'value') {
    const { result: exact } = (await runSliced(exactInteger(typed, result, build), isStale)) ?? {};
    const problem = problemRow<Deed>(failureMessage(result));
    if (typeof exact !== 'bigint') return exact ? [problem, { label: `$(info) ${exact.refusal}` }] : [problem];
    // Where a suffix would mend the expression, what Rust says of it comes first.
    return [...(fitsRust(exact) ? [problem] : []), ...formRows(exactForms(exact), [])];
  }
  const source = insertableSource(result);
  const table = isTarget(found) && longTableSource(found, result);
  const opening = table ? [{ label: '$(table) Open the whole table', value: () => tableTab.show(table) }] : [];
  return [
    ...(isTarget(found) ? copyRows(found, result) : []),
    ...opening,
    ...(place && source ? insertRows(place, source) : []),
  ];
}

export async function openCalculator(documents: Documents, place: Place | undefined): Promise<CommandResult> {
  await documents.runtime.ready();
  const chosen = buildOf(
    settingsFor(place?.document).choices,
    place && (await documents.configuredTarget(place.document)),
  );
  void livePick<Deed>({
    title: 'Rust Calculator',
    placeholder: 'Type an expression, such as 1u32 << 20 or [1, 2, 3].windows(2)',
    choices: (typed, isStale) => rowsFor(typed, isStale, chosen, place),
  }).then((deed) => deed?.());
  return { ok: true };
}
