import type * as vscode from 'vscode';
import { analyseFile, type Analysis, buildOf, type Evaluated } from '../../core/eval';
import { calculate, type Calculation, hasValue } from '../../core/features/calculator/calculate';
import { completionsFor } from '../../core/features/calculator/completions';
import { type Form, type Insertion, planInsertion } from '../../core/features/calculator/insert';
import { notesOn } from '../../core/features/calculator/notes';
import { Site } from '../../core/features/calculator/site';
import type { Fix } from '../../core/syntax/near-miss';
import { isRefusal, type Refusal, shortened } from '../../core/features/edits/plan';
import { calculationOutcome } from '../../core/features/library-outcome';
import { failureMessage } from '../../core/features/messages';
import { exactForms, formsOf } from '../../core/features/result-forms';
import { longTableSource } from '../../core/features/table';
import { limited, type Target } from '../../core/features/target/target';
import { dependsOnType } from '../../core/features/untyped';
import { STEP_BUDGETS } from '../../core/numbers/limits';
import { rustRadix, showInRadix } from '../../core/numbers/radix';
import { finish, untilRead } from '../../core/questions';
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

  private plan(result: Evaluated, form: Form): Insertion | Refusal {
    const plan = limited(() => planInsertion(this.site, result, form));
    return 'kind' in plan ? { refusal: `Nothing can be inserted here: ${plan.message}.` } : plan;
  }

  /** With a `preview` it is planned only once it is taken. */
  private insertRow({ document, version }: Place, result: Evaluated, form: Form, how: string, preview?: string): Row {
    const shown = preview === undefined ? this.plan(result, form) : { preview };
    if (isRefusal(shown)) return { label: `$(circle-slash) Insert ${how}`, detail: inert(shown.refusal) };
    const insert = async (): Promise<unknown> => {
      const plan = 'edits' in shown ? shown : await untilRead(() => this.plan(result, form));
      const failure = isRefusal(plan) ? plan.refusal : await applyEdits(document, version, plan.edits);
      return failure && refuse(failure);
    };
    const description = `Insert ${how}${this.site.isUnchecked ? ', unchecked: the code here is not understood' : ''}`;
    return { label: `$(insert) ${inert(shortened(shown.preview, 70))}`, description, value: insert };
  }

  /** The value in each radix, the one that was asked for first, and then the expression. */
  private insertRows(result: Evaluated, { rust, radix = 10 }: Calculation): Row[] {
    const { place, site } = this;
    if (!place || (site.slots[0]?.kind === 'none' && !this.wantsValue)) return [];
    const { value } = result;
    const how = (each: number): string =>
      typeof value === 'bigint' ? `in ${rustRadix(each)?.name ?? ''}` : 'the value';
    const rows = [this.insertRow(place, result, radix, how(radix))];
    // Other digits fit wherever those do.
    if (typeof value === 'bigint' && rows[0]?.value)
      for (const each of [10, 16, 2])
        if (each !== radix) rows.push(this.insertRow(place, result, each, how(each), showInRadix(value, each)));
    const expression = rust && this.insertRow(place, result, { rust }, 'the expression');
    const isNew =
      expression &&
      !rows.some(({ label, detail }) => (expression.value ? label === expression.label : detail === expression.detail));
    return isNew ? [...rows, expression] : rows;
  }

  private fixRow({ title, typed }: Fix): Row {
    const { text } = { text: '', ...calculationOutcome(finish(calculate(this.site, typed, STEP_BUDGETS.hover))) };
    const description = shortened(typed, 60) + (text && text !== typed ? ` = ${shortened(text)}` : '');
    return { label: `$(lightbulb) ${title.replaceAll('`', '')}`, description: inert(description), typed };
  }

  /** What there is to say of an answer, and what else may have been meant. */
  private remarkRows(calculation: Calculation, typed: string): Row[] {
    const { readAs } = calculation;
    const { notes, fixes } = notesOn(calculation, typed);
    return [
      ...(readAs
        ? [{ label: `$(code) ${inert(shortened(readAs, 200))}`, description: 'Read as this Rust', typed: readAs }]
        : []),
      ...notes.map((note) => noteRow<Deed>(note)),
      ...fixes.map((fix) => this.fixRow(fix)),
    ];
  }

  private resultRows(calculation: Calculation, typed: string): Row[] {
    const { result, target, misfit, radix } = calculation;
    const remarks = this.remarkRows(calculation, typed);
    const isExact = typeof result === 'bigint';
    if (!isExact && result.kind !== 'value') return [problemRow(failureMessage(result, target)), ...remarks];
    const forms = isExact ? exactForms(result) : formsOf(target as Target, result);
    if (!isExact && forms.length === 0) return [problemRow(dependsOnType(result))];
    const isAsked = (form: { radix?: number }): number => Number(radix !== undefined && form.radix === radix);
    const copies = formRows(
      forms.toSorted((a, b) => isAsked(b) - isAsked(a)),
      [],
    );
    if (misfit) return [problemRow(misfit.message), ...remarks, ...copies];
    const table = !isExact && target && longTableSource(target, result);
    if (table) copies.push({ label: '$(table) Open the whole table', value: () => tableTab.show(table) });
    const inserts = isExact ? [] : this.insertRows(result, calculation);
    const placing = inserts.length > 0 ? [heading<Deed>('Put in place'), ...inserts] : [];
    const rows = this.wantsValue && inserts[0]?.value ? [...placing, ...copies] : [...copies, ...placing];
    // They stand right under the answer, which follows a heading.
    return rows.toSpliced(2, 0, ...remarks);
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
    const { result: calculation } = (await runSliced(calculate(this.site, typed, STEP_BUDGETS.command), isStale)) ?? {};
    if (!calculation || isStale()) return [];
    const rows = await untilRead(() => this.resultRows(calculation, typed));
    const isAnswered = hasValue(calculation);
    if (isAnswered) this.answered = typed;
    // A name that is half typed is not defined yet, and may well read as hex.
    const word = /\w*$/.exec(typed)?.[0] ?? '';
    if (isAnswered && !calculation.readAs?.includes(`0x${word}`)) return [...rows, ...names];
    const isUndefined = typeof calculation.result !== 'bigint' && calculation.result.kind === 'unknown';
    return names.length > 0 && (isUndefined || word === '') ? names : [...names, ...rows];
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
