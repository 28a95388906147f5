import { type Evaluated, type Evaluation, typeText } from '../../eval';
import type { Edit } from '../../syntax/edit';
import { contains } from '../../syntax/span';
import { failureMessage } from '../messages';
import { isTarget, rangeTarget, type Target } from '../target/target';
import { knockOnError } from './knock-on';
import { macroObjection } from './macro-guard';

export interface Refusal {
  readonly refusal: string;
}

export interface Change {
  /** Empty when the text is already as asked. */
  readonly edits: readonly Edit[];
  /** The new text of the target, for titles and previews. */
  readonly preview: string;
  /** Something to tell the user, such as which way a float went. */
  readonly note?: string;
  /** The edit relies on types around it, which other edits at the same time could change. */
  readonly dependsOnContext?: boolean;
}

export type Plan = Change | Refusal;

export function isRefusal(result: object): result is Refusal {
  return 'refusal' in result;
}

/** A target with its evaluation, which the caller makes so that it can choose the budget. */
export interface Operand {
  readonly target: Target;
  readonly result: Evaluation;
}

export type Planner = (operand: Operand) => Plan;

const LONGEST_QUOTE = 40;

export function shortened(text: string, most = LONGEST_QUOTE): string {
  const line = text.slice(0, most * 8).replace(/\s+/g, ' ');
  return line.length > most ? [...line].slice(0, most - 1).join('') + '…' : line;
}

export function quote(target: Target): string {
  return `\`${shortened(target.analysis.file.slice(target))}\``;
}

export function valueOf({ target, result }: Operand): Evaluated | Refusal {
  return result.kind === 'value' ? result : { refusal: `${quote(target)} has no value: ${failureMessage(result)}.` };
}

export function wrongKind(target: Target, { type, assumption }: Evaluated, wanted: string): Refusal {
  return { refusal: `${quote(target)} is ${assumption ? '' : `a \`${typeText(type)}\`, `}not ${wanted}.` };
}

/** Why no edit at all may be made here. */
export function placementRefusal(target: Target): Refusal | undefined {
  const reason = {
    tree: () => macroObjection(target),
    unread: () => macroObjection(target),
    prose: () => undefined,
    name: () => 'is a name being defined or matched, not a value to rewrite',
    slice: () => 'is not a whole expression where it stands, so rewriting it could change the result',
    string: () => 'is inside a string, and editing it would change that string',
  }[target.placement]();
  return reason ? { refusal: `${quote(target)} ${reason}.` } : undefined;
}

export function unchanged(target: Target, note?: string): Change {
  return { edits: [], preview: target.analysis.file.slice(target), note };
}

export interface PlannedEdits {
  readonly edits: readonly Edit[];
  /** In document order. */
  readonly changes: readonly Change[];
}

/** Plans every cursor's edit. One refusal refuses them all, so the document is never half changed. */
export function planAll(operands: readonly Operand[], planner: Planner): PlannedEdits | Refusal {
  const ordered: Operand[] = [];
  for (const operand of operands.toSorted((a, b) => a.target.start - b.target.start || b.target.end - a.target.end)) {
    const previous = ordered.at(-1)?.target;
    if (previous && contains(previous, operand.target)) continue;
    if (previous && previous.end > operand.target.start)
      return { refusal: `${quote(previous)} and ${quote(operand.target)} overlap.` };
    ordered.push(operand);
  }
  const changes: Change[] = [];
  const edits: Edit[] = [];
  // From the end backwards, so that offsets stay valid and each edit is checked together with those after it.
  for (const { target, result } of ordered.reverse()) {
    const isEntangled = target.placement === 'tree' && changes.some((change) => change.dependsOnContext);
    const current = isEntangled ? rangeTarget(target.analysis.edited(edits), target) : target;
    const plan = planner({ target: isTarget(current) ? current : target, result });
    if (isRefusal(plan)) return plan;
    changes.push(plan);
    edits.push(...plan.edits);
  }
  const error = knockOnError(
    ordered.map((operand) => operand.target),
    edits,
  );
  return error ? { refusal: `After that edit, ${error}.` } : { edits, changes: changes.reverse() };
}
