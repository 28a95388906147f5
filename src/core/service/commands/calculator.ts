import { Recent } from '../../collections';
import type { Evaluated } from '../../eval';
import { calculate, type Calculation, hasValue } from '../../features/calculator/calculate';
import { completionsFor } from '../../features/calculator/completions';
import { type Form, type Insertion, planInsertion } from '../../features/calculator/insert';
import { notesOn } from '../../features/calculator/notes';
import { Site } from '../../features/calculator/site';
import { isRefusal, type Refusal, shortened } from '../../features/edits/plan';
import { calculationOutcome } from '../outcomes';
import { failureMessage } from '../../features/messages';
import { exactForms, formsOf } from '../../features/result-forms';
import { limited, type Target } from '../../features/selection/target';
import { longTableSource } from '../../features/table';
import { dependsOnType } from '../../features/untyped';
import { STEP_BUDGETS } from '../../numbers/limits';
import { rustRadix, showInRadix } from '../../numbers/radix';
import type { Fix } from '../../syntax/near-miss';
import type { Reply, Row } from '../protocol';
import { emptyText, type Snapshot } from '../snapshot';
import { again, type Command, prompt, refused } from './invocation';
import { copyRows, heading, noteRow, problemRow, refusedRow } from './rows';

function shortOrNothing(text: string): string | undefined {
  return text.length > 500 || text.includes('//') ? undefined : text.replace(/\s*\n\s*/g, ' ');
}

function replyTo(plan: Insertion | Refusal): Reply {
  return isRefusal(plan) ? refused(plan) : { kind: 'edits', edits: plan.edits };
}

/** The calculator at some cursors. */
class Calculator {
  private readonly site: Site;
  private readonly canWrite: boolean;

  constructor(private readonly snapshot: Snapshot) {
    const site = snapshot.kept('site', () => limited(() => Site.at(snapshot.analysis, snapshot.ranges)));
    // Past a limit, the document is of no use to it.
    this.site = site instanceof Site ? site : Site.at(emptyText(snapshot.choices), []);
    this.canWrite = site === this.site && !snapshot.at.isReadOnly;
  }

  get prompt(): Reply {
    const { expected, slots, analysis } = this.site;
    const title = `Rust Calculator${expected ? ` (${expected})` : ''}`;
    return {
      ...prompt('calculate', title, 'Type an expression, such as (1 << 12) - 1, 48 MHz / 9600 or 100 in hex'),
      value: slots[0] && shortOrNothing(analysis.file.slice(slots[0].span)),
      result: {},
    };
  }

  private calculation(typed: string): Calculation {
    return this.snapshot
      .kept('calculation', () => new Recent<string, Calculation>(1))
      .get(typed, () => calculate(this.site, typed, STEP_BUDGETS.command));
  }

  /** Where a value is missing, or is being replaced, Enter inserts. Elsewhere it copies. */
  private get wantsValue(): boolean {
    return this.canWrite && this.site.slots[0]?.isWanted === true;
  }

  private plan(result: Evaluated, form: Form): Insertion | Refusal {
    const plan = limited(() => planInsertion(this.site, result, form));
    return 'kind' in plan ? { refusal: `Nothing can be inserted here: ${plan.message}.` } : plan;
  }

  insert(typed: string, radix: number): Reply {
    const { result } = this.calculation(typed);
    const isValue = typeof result !== 'bigint' && result.kind === 'value';
    return replyTo(isValue ? this.plan(result, radix) : { refusal: 'This has no value any more.' });
  }

  private insertRow(how: string, preview: string, reply: Reply): Row {
    const description = `Insert ${how}${this.site.isUnchecked ? ', unchecked: the code here is not understood' : ''}`;
    return { icon: 'insert', label: shortened(preview, 70), description, reply };
  }

  /** The value in each radix, the one that was asked for first, and then the expression. */
  private insertRows(result: Evaluated, { rust, radix = 10 }: Calculation, typed: string): Row[] {
    if (!this.canWrite || (this.site.slots[0]?.kind === 'none' && !this.wantsValue)) return [];
    const { value } = result;
    const how = (each: number): string =>
      typeof value === 'bigint' ? `in ${rustRadix(each)?.name ?? ''}` : 'the value';
    const planned = (form: Form, what: string): Row => {
      const plan = this.plan(result, form);
      return isRefusal(plan)
        ? refusedRow(`Insert ${what}`, plan.refusal)
        : this.insertRow(what, plan.preview, replyTo(plan));
    };
    const rows = [planned(radix, how(radix))];
    // Other digits fit wherever those do, and are planned only once they are taken.
    if (typeof value === 'bigint' && rows[0]?.reply)
      for (const each of [10, 16, 2].filter((other) => other !== radix))
        rows.push(this.insertRow(how(each), showInRadix(value, each), again('calculate', { typed, radix: each })));
    const expression = rust && planned({ rust }, 'the expression');
    const isNew =
      expression &&
      !rows.some(({ label, detail }) => (expression.reply ? label === expression.label : detail === expression.detail));
    return isNew ? [...rows, expression] : rows;
  }

  private fixRow({ title, typed }: Fix): Row {
    const { text } = { text: '', ...calculationOutcome(calculate(this.site, typed, STEP_BUDGETS.hover)) };
    const description = shortened(typed, 60) + (text && text !== typed ? ` = ${shortened(text)}` : '');
    return { icon: 'lightbulb', label: title.replaceAll('`', ''), description, typed };
  }

  /** What there is to say of an answer, and what else may have been meant. */
  private remarkRows(calculation: Calculation, typed: string): Row[] {
    const { readAs } = calculation;
    const { notes, fixes } = notesOn(calculation, typed);
    return [
      ...(readAs
        ? [{ icon: 'code', label: shortened(readAs, 200), description: 'Read as this Rust', typed: readAs }]
        : []),
      ...notes.map(noteRow),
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
    const copies = copyRows(forms.toSorted((a, b) => isAsked(b) - isAsked(a)));
    if (misfit) return [problemRow(misfit.message), ...remarks, ...copies];
    const table = !isExact && target && longTableSource(target, result);
    if (table) copies.push({ icon: 'table', label: 'Open the whole table', reply: { kind: 'table', text: table } });
    const inserts = isExact ? [] : this.insertRows(result, calculation, typed);
    const placing = inserts.length > 0 ? [heading('Put in place'), ...inserts] : [];
    const rows = this.wantsValue && inserts[0]?.reply ? [...placing, ...copies] : [...copies, ...placing];
    // They stand right under the answer, which follows a heading.
    return rows.toSpliced(2, 0, ...remarks);
  }

  private completionRows(typed: string): Row[] {
    const found = limited(() => completionsFor(this.site, typed));
    const rows = (Array.isArray(found) ? found : []).map(({ name, detail, typed: whole }) => ({
      icon: 'symbol-constant',
      label: name,
      description: shortened(detail, 70),
      typed: whole,
    }));
    return rows.length > 0 ? [heading('In scope'), ...rows] : [];
  }

  rows(typed: string, history: readonly string[]): Row[] {
    const names = this.completionRows(typed);
    if (typed.trim() === '') {
      const earlier = history.map((entry) => ({ icon: 'history', label: shortened(entry, 200), typed: entry }));
      return [...(earlier.length > 0 ? [heading('History'), ...earlier] : []), ...names];
    }
    const calculation = this.calculation(typed);
    const isAnswer = hasValue(calculation);
    const rows = this.resultRows(calculation, typed).map((row) => ({ ...row, isAnswer }));
    // A name that is half typed is not defined yet, and may well read as hex.
    const word = /\w*$/.exec(typed)?.[0] ?? '';
    if (isAnswer && !calculation.readAs?.includes(`0x${word}`)) return [...rows, ...names];
    const isUndefined = typeof calculation.result !== 'bigint' && calculation.result.kind === 'unknown';
    return names.length > 0 && (isUndefined || word === '') ? names : [...names, ...rows];
  }
}

/** Its arguments come from its own rows and from the editor, and never from a user. */
export const calculateCommand: Command = {
  run(snapshot, args) {
    const calculator = new Calculator(snapshot);
    return args ? calculator.insert(args.typed as string, args.radix as number) : calculator.prompt;
  },
  rows: (snapshot, typed, args) => new Calculator(snapshot).rows(typed, (args?.history ?? []) as string[]),
};
