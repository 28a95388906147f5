import { type Evaluated, typeText } from '../../eval';
import { hasNothingAt } from '../../features/calculator/slot';
import { isRefusal, type Operand, type Planner, quote, shortened, valueOf } from '../../features/edits/plan';
import { replaceWithValue } from '../../features/edits/replace-with-value';
import { remarksOf } from '../../features/hover/remarks';
import { caveatNotes, failureMessage } from '../../features/messages';
import { formsOf } from '../../features/result-forms';
import { limited, type Target } from '../../features/selection/target';
import { longTableSource } from '../../features/table';
import { dependsOnType, shownText } from '../../features/untyped';
import type { Reply, Row } from '../protocol';
import type { Snapshot } from '../snapshot';
import { calculateCommand } from './calculator';
import { toRadix } from './convert-radix';
import { again, type Command, type Invocation, numberCommand, prompt, refused, targetsOf } from './invocation';
import { copyRows, heading, noteRow, problemRow } from './rows';

function replaceRow(invocation: Invocation, label: string, planner: Planner, reply = again('replaceWithValue')): Row[] {
  const changes = invocation.preview(planner);
  if (isRefusal(changes) || changes.every((change) => change.edits.length === 0)) return [];
  const description = changes.map((change) => shortened(change.preview, 70)).join(', ');
  return [{ icon: 'replace', label, description, reply }];
}

function rowsForOne(invocation: Invocation, target: Target, result: Evaluated): Row[] {
  const forms = formsOf(target, result);
  if (forms.length === 0) return [problemRow(dependsOnType(result))];
  const replacements = forms.flatMap(({ radix, description }) => {
    if (radix === undefined) return [];
    const label = `Replace in ${description.split(', ').at(-1) ?? ''}`;
    return typeof result.value === 'bigint'
      ? replaceRow(invocation, label, toRadix(radix), again('evaluate', { replaceIn: radix }))
      : replaceRow(invocation, 'Replace with the value', replaceWithValue);
  });
  const notes = [...remarksOf(target, result), ...caveatNotes(result, target.analysis)];
  return [...copyRows(forms), ...notes.map(noteRow), heading('Put in place'), ...replacements];
}

function summaryOf({ target, result }: Operand): string {
  return result.kind === 'value'
    ? (shownText(target, result) ?? dependsOnType(result))
    : failureMessage(result, target);
}

function rowsForMany(invocation: Invocation): Row[] {
  const texts: string[] = [];
  const rows = invocation.operands.map(({ target, result }): Row => {
    const source = shortened(target.analysis.file.slice(target));
    const text = result.kind === 'value' ? shownText(target, result) : undefined;
    if (result.kind !== 'value' || text === undefined)
      return { icon: 'error', label: source, detail: summaryOf({ target, result }) };
    texts.push(text);
    return {
      label: shortened(text, 200),
      description: result.assumption ? source : `${typeText(result.type)}, ${source}`,
      detail: caveatNotes(result, target.analysis).join(' ') || undefined,
      reply: { kind: 'copy', text },
    };
  });
  return [
    heading('Copy'),
    ...rows,
    { icon: 'copy', label: 'Copy all', reply: { kind: 'copy', text: texts.join('\n') } },
    heading('Put in place'),
    ...replaceRow(invocation, 'Replace all with their values', replaceWithValue),
  ];
}

function show({ operands }: Invocation): Reply {
  const [first, second] = operands as [Operand, Operand?];
  const value = second ? undefined : valueOf(first);
  if (value && isRefusal(value)) return refused(value);
  const title = second ? `${operands.length} expressions` : quote(first.target).slice(1, -1);
  const result = { message: operands.map(summaryOf).join('\n'), table: value && longTableSource(first.target, value) };
  return { ...prompt('evaluate', title, 'Pick a form to copy it or to put it in place'), result };
}

const onTargets = numberCommand(
  'computation',
  (invocation, args) =>
    typeof args?.replaceIn === 'number' ? invocation.apply(toRadix(args.replaceIn)) : show(invocation),
  (invocation) => {
    const [{ target, result }, second] = invocation.operands as [Operand, Operand?];
    return second || result.kind !== 'value' ? rowsForMany(invocation) : rowsForOne(invocation, target, result);
  },
);

function isOnNothing(snapshot: Snapshot): boolean {
  const { analysis, ranges } = snapshot;
  const found = targetsOf(snapshot, 'computation');
  return ranges.every((range, index) => limited(() => hasNothingAt(analysis, range, found[index])) === true);
}

/** With nothing at any cursor, it opens the calculator. */
export const evaluateCommand: Command = {
  ...onTargets,
  run: (snapshot, args) =>
    isOnNothing(snapshot) ? calculateCommand.run(snapshot, undefined) : onTargets.run(snapshot, args),
  rows: (snapshot, _, args) => snapshot.kept('rows', () => onTargets.rows?.(snapshot, '', args) ?? []),
};
