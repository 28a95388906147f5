import { evaluate } from '../eval';
import type { Operand } from '../features/edits/plan';
import { inspectionOf, NOTHING_TO_INSPECT } from '../features/inspector/describe';
import { planInspectorEdit } from '../features/inspector/edit';
import { missingOf } from '../features/selection/evaluate';
import { commandTarget } from '../features/selection/for-command';
import { isTarget } from '../features/selection/target';
import { STEP_BUDGETS } from '../numbers/limits';
import { Invocation } from './commands/invocation';
import type { Inspection, InspectorEdit, Provisional, Reply, Span } from './protocol';
import type { Snapshot } from './snapshot';

function operandAt({ analysis, range }: Snapshot): Operand | undefined {
  const target = commandTarget(analysis, range, 'number');
  return isTarget(target) && target.expr?.kind !== 'block'
    ? { target, result: evaluate(target.subject, STEP_BUDGETS.hover) }
    : undefined;
}

/** `span` is that of the number, if there is one. */
export function inspect(snapshot: Snapshot): Provisional & { inspection: Inspection; span?: Span } {
  const operand = operandAt(snapshot);
  if (!operand) return { inspection: NOTHING_TO_INSPECT, missing: [] };
  const { start, end } = operand.target;
  const missing = snapshot.positionsOf([missingOf(operand.result)]);
  return { inspection: inspectionOf(operand), span: { start, end }, missing };
}

export function editInspected(snapshot: Snapshot, edit: InspectorEdit): Reply {
  const operand = operandAt(snapshot);
  return operand
    ? new Invocation([operand]).apply((each) => planInspectorEdit(each, edit))
    : { kind: 'refusal', message: 'There is no number here any more.' };
}
