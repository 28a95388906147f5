import { evaluate } from '../../src/core/eval/run/evaluate';
import { planAll } from '../../src/core/features/edits/gate';
import { isRefusal } from '../../src/core/features/edits/plan';
import { commandTarget } from '../../src/core/features/selection/for-command';
import { isTarget } from '../../src/core/features/selection/target';
import { applyEdits } from '../../src/core/syntax/edit';
import { analyse } from './core';
import { unmark } from './marks';

export function planAt(analysis, selections, planner, reach = 'number') {
  const targets = selections.map((selection) => commandTarget(analysis, selection, reach));
  const missed = targets.find((target) => !isTarget(target));
  return missed
    ? { refusal: missed.message }
    : planAll(
        targets.map((target) => ({ target, result: evaluate(target.subject) })),
        planner,
      );
}

/** The text after a command, or `refused: ` and the reason. */
export function edited(marked, planner, reach = 'number', settings = {}) {
  const { text, selections } = unmark(marked);
  const planned = planAt(analyse(text, settings), selections, planner, reach);
  return isRefusal(planned) ? `refused: ${planned.refusal}` : applyEdits(text, planned.edits);
}

/** The same, for statements of a function body. */
export function editedInMain(marked, planner, reach = 'number') {
  return edited(`fn main() { ${marked} }`, planner, reach).replace(/^fn main\(\) \{ (.*) \}$/s, '$1');
}
