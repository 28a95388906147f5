import { calculate } from '../../src/core/features/calculator/calculate';
import { planInsertion } from '../../src/core/features/calculator/insert';
import { notesOn } from '../../src/core/features/calculator/notes';
import { Site } from '../../src/core/features/calculator/site';
import { calculationOutcome } from '../../src/core/service/outcomes';
import { STEP_BUDGETS } from '../../src/core/numbers/limits';
import { applyEdits } from '../../src/core/syntax/edit';
import { analyse } from './core';
import { unmark } from './marks';

export function siteAt(marked = '', settings = {}) {
  const { text, selections } = unmark(marked);
  return Site.at(analyse(text, settings), selections);
}

export function calculation(site, typed) {
  const found = calculate(site, typed, STEP_BUDGETS.library);
  return { ...found, ...notesOn(found, typed), outcome: calculationOutcome(found) };
}

/** `u32 5000 ← 48e6 / 9600.0`, or the kind of failure and its message. */
export function calculated(typed, marked?, settings?) {
  const { kind, type, text, message, readAs } = calculation(siteAt(marked, settings), typed).outcome;
  return kind === 'value' ? `${type} ${text}${readAs ? ` ← ${readAs}` : ''}` : `${kind}: ${message}`;
}

/** The document after an insertion in a radix, or of the expression; or `refused: ` and the reason. */
export function inserted(site, typed, form: number | 'expression' = 10) {
  const { result, rust, outcome } = calculation(site, typed);
  if (outcome.kind !== 'value' || typeof result === 'bigint') return `refused: ${outcome.message ?? outcome.type}`;
  const plan = planInsertion(site, result, form === 'expression' ? { rust } : form);
  return plan.refusal ? `refused: ${plan.refusal}` : applyEdits(site.analysis.file.text, plan.edits);
}
