import type * as vscode from 'vscode';
import { analyseFile, type Analysis, buildOf, type Evaluated } from '../../core/eval';
import { calculate, type Calculation } from '../../core/features/calculator/calculate';
import { completionsFor } from '../../core/features/calculator/completions';
import { type Form, planInsertion } from '../../core/features/calculator/insert';
import { notesOn } from '../../core/features/calculator/notes';
import { Site } from '../../core/features/calculator/site';
import type { Fix } from '../../core/features/calculator/spellings';
import { isRefusal, shortened } from '../../core/features/edits/plan';
import { failureMessage } from '../../core/features/messages';
import { exactForms, formsOf } from '../../core/features/result-forms';
import { longTableSource } from '../../core/features/table';
import { limited } from '../../core/features/target/target';
import { dependsOnType } from '../../core/features/untyped';
import { STEP_BUDGETS } from '../../core/numbers/limits';
import { RUST_RADIXES } from '../../core/numbers/radix';
import { finish, keptForQuestion, untilRead } from '../../core/questions';
import { SourceFile } from '../../core/syntax/source-file';
import { applyEdits, isReadOnly } from '../apply';
import type { Documents } from '../documents';
import { type CommandResult, inert, refuse } from '../messages';
import { settingsFor } from '../settings';
import { History } from './calculator-history';
import type { Place } from './invocation';
import { type Choice, heading, livePick, noteRow, problemRow } from './live-pick';
import { runSliced } from './progress';
import { type Deed, formRows } from './result-rows';
import { tableTab } from './table-tab';

type Row = Choice<Deed>;

/** One opening of the calculator. */
class Calculator {
  /** The last text that had a value. */
  answered: string | undefined;

  constructor(
    private readonly site: Site,
    /** Absent where nothing can be written. */
    private readonly place: Place | undefined,
    private readonly history: History,
  ) {}

  /** Where a value is missing, or is being replaced, Enter inserts. Elsewhere it copies. */
  private get wantsValue(): boolean {
    return this.place !== undefined && this.site.slots[0]?.isWanted === true;
  }

  private insertRow({ document, version }: Place, result: Evaluated, form: Form, how: string): Row {
    const plan = limited(() => planInsertion(this.site, result, form));
    if ('kind' in plan || isRefusal(plan))
      return {
        label: `$(circle-slash) Insert ${how}`,
        detail: inert(('kind' in plan ? plan.message : plan.refusal).replaceAll('`', '')),
      };
    const insert = async (): Promise<unknown> => {
      const failure = await applyEdits(document, version, plan.edits);
      return failure && refuse(failure);
    };
    const description = `Insert ${how}${plan.isUnchecked ? ', unchecked: the code here is not understood' : ''}`;
    return { label: `$(insert) ${inert(shortened(plan.preview, 70))}`, description, value: insert };
  }

  private insertRows(result: Evaluated, { rust, radix = 10 }: Calculation): Row[] {
    const { place, site } = this;
    if (!place || (site.slots[0]?.kind === 'none' && !this.wantsValue)) return [];
    const radixes = RUST_RADIXES.filter((row) => row.radix === radix || row.radix !== 8).sort(
      (a, b) => Number(b.radix === radix) - Number(a.radix === radix),
    );
    const [first, ...others] = typeof result.value === 'bigint' ? radixes : [undefined];
    const value = this.insertRow(place, result, first?.radix ?? 10, first ? `in ${first.name}` : 'the value');
    const rest = value.value
      ? others.flatMap((row) => (row ? this.insertRow(place, result, row.radix, `in ${row.name}`) : []))
      : [];
    const expression = rust ? [this.insertRow(place, result, { rust }, 'the expression')] : [];
    const isNew = ({ label, detail }: Row): boolean =>
      ![value, ...rest].some((row) => row.label === label || (detail !== undefined && row.detail === detail));
    return [heading('Put in place'), value, ...rest, ...expression.filter(isNew)];
  }

  private fixRow({ title, typed }: Fix): Row {
    const { result } = finish(calculate(this.site, typed, STEP_BUDGETS.hover));
    const text = typeof result === 'bigint' ? String(result) : result.kind === 'value' ? result.text : '';
    const description = shortened(typed, 60) + (text && text !== typed ? ` = ${shortened(text)}` : '');
    return { label: `$(lightbulb) ${title.replaceAll('`', '')}`, description: inert(description), typed };
  }

  private resultRows(calculation: Calculation, typed: string): Row[] {
    const { result, target, misfit, readAs, radix } = calculation;
    const { notes, fixes } = notesOn(calculation, typed);
    const said = [
      ...(readAs ? [{ label: `$(code) ${inert(shortened(readAs, 200))}`, description: 'as Rust', typed: readAs }] : []),
      ...notes.map((note) => noteRow<Deed>(note)),
      ...[...(calculation.fixes ?? []), ...fixes].map((fix) => this.fixRow(fix)),
    ];
    if (typeof result !== 'bigint' && result.kind !== 'value')
      return [problemRow(failureMessage(result, target)), ...said];
    const all = typeof result === 'bigint' ? exactForms(result) : target ? formsOf(target, result) : [];
    if (typeof result !== 'bigint' && all.length === 0) return [problemRow(dependsOnType(result))];
    this.answered = typed;
    const forms = all.toSorted((a, b) => Number(b.radix === radix) - Number(a.radix === radix) || 0);
    const copies = formRows(radix ? forms : all, []);
    if (misfit) return [problemRow(misfit.message), ...said, ...copies];
    const table = typeof result !== 'bigint' && target && longTableSource(target, result);
    const opening = table ? [{ label: '$(table) Open the whole table', value: () => tableTab.show(table) }] : [];
    const inserts = typeof result === 'bigint' ? [] : this.insertRows(result, calculation);
    const rows =
      this.wantsValue && inserts[1]?.value ? [...inserts, ...copies, ...opening] : [...copies, ...opening, ...inserts];
    // What there is to say of the answer stands right under it.
    return rows.toSpliced(2, 0, ...said);
  }

  private completionRows(typed: string): Row[] {
    const found = limited(() => completionsFor(this.site, typed));
    const rows = (Array.isArray(found) ? found : []).map(({ name, detail, typed: whole }) => ({
      label: `$(symbol-constant) ${name}`,
      description: inert(shortened(detail, 70)),
      typed: whole,
    }));
    return rows.length > 0 ? [heading('In scope'), ...rows] : [];
  }

  async rows(typed: string, isStale: () => boolean): Promise<Row[]> {
    const names = this.completionRows(typed);
    if (typed.trim() === '') {
      const earlier = this.history.entries.map((entry) => ({
        label: `$(history) ${inert(shortened(entry, 200))}`,
        typed: entry,
      }));
      return [...(earlier.length > 0 ? [heading<Deed>('History'), ...earlier] : []), ...names];
    }
    // It is asked again after each pause, and a long evaluation must not then begin again.
    const kept = keptForQuestion(this, typed, (): { calculation?: Calculation } => ({}));
    kept.calculation ??= (await runSliced(calculate(this.site, typed, STEP_BUDGETS.command), isStale))?.result;
    const { calculation } = kept;
    if (!calculation || isStale()) return [];
    const rows = await untilRead(() => this.resultRows(calculation, typed));
    // A name that is half typed may well read as hex.
    const isWhole =
      this.answered === typed &&
      (calculation.readAs ?? typed).endsWith(/\w*$/.exec(typed)?.[0] ?? '') &&
      !/0x\w*$/.test(calculation.readAs ?? '');
    return isWhole ? [...rows, ...names] : [...names, ...rows];
  }
}

function withoutDocument(): Analysis {
  return analyseFile(new SourceFile(''), { build: buildOf(settingsFor(undefined).choices) });
}

export async function openCalculator(
  documents: Documents,
  state: vscode.Memento,
  place: Place | undefined,
): Promise<CommandResult> {
  await documents.ready();
  const site = await untilRead(() =>
    limited(() => Site.at(place ? documents.current(place.document) : withoutDocument(), place?.selections ?? [])),
  );
  const history = new History(state);
  // Past a limit, the document is of no use to it.
  const usable = site instanceof Site ? site : Site.at(withoutDocument(), []);
  const calculator = new Calculator(
    usable,
    place && site === usable && !isReadOnly(place.document) ? place : undefined,
    history,
  );
  const [slot] = usable.slots;
  const picked = livePick<Deed>({
    title: `Rust Calculator${usable.expected ? ` (${usable.expected})` : ''}`,
    placeholder: 'Type an expression, such as (1 << 12) - 1, 48 MHz / 9600 or 100 in hex',
    value: slot && shortOrNothing(usable.analysis.file.slice(slot.span)),
    choices: (typed, isStale) => calculator.rows(typed, isStale),
  });
  void picked.then((deed) => Promise.all([deed?.(), calculator.answered && history.add(calculator.answered)]));
  return { ok: true };
}

function shortOrNothing(text: string): string | undefined {
  return text.length > 500 || text.includes('//') ? undefined : text.replace(/\s*\n\s*/g, ' ');
}
