import type { Problem } from '../../eval';
import { planAll, type PlannedEdits } from '../../features/edits/gate';
import { type Draft, isRefusal, type Operand, type Planner, type Refusal, shortened } from '../../features/edits/plan';
import { evaluateFound } from '../../features/selection/evaluate';
import { commandTarget, type Extent } from '../../features/selection/for-command';
import { isTarget, limited, type Target } from '../../features/selection/target';
import { STEP_BUDGETS } from '../../numbers/limits';
import { withSpellingHint } from '../../syntax/near-miss';
import type { Arguments, CommandName, Prompt, Reply, Row } from '../protocol';
import type { Snapshot } from '../snapshot';
import { problemRow, refusedRow } from './rows';

/** Without arguments a command asks, if it has to. The row that is picked runs it again, with some. */
export interface Command {
  /** What it takes from each cursor, if it works on numbers. */
  readonly extent?: Extent;
  readonly run: (snapshot: Snapshot, args: Arguments | undefined) => Reply;
  readonly rows?: (snapshot: Snapshot, typed: string, args: Arguments | undefined) => Row[];
}

export function refused({ refusal }: Refusal): Reply {
  return { kind: 'refusal', message: refusal };
}

export function prompt(command: CommandName, title: string, placeholder: string): Prompt {
  return { kind: 'prompt', command, title, placeholder };
}

export function again(command: CommandName, args?: object): Reply {
  return { kind: 'command', command, args: args && { ...args } };
}

/** The evaluated targets of a command. */
export class Invocation {
  constructor(readonly operands: readonly Operand[]) {}

  plan(planner: Planner): PlannedEdits | Refusal {
    const planned = limited(() => planAll(this.operands, planner));
    return 'kind' in planned ? { refusal: `Nothing was changed: ${planned.message}.` } : planned;
  }

  /** Only the first few cursors, so that a prompt stays quick however many there are. */
  preview(planner: Planner): readonly Draft[] | Refusal {
    const planned = new Invocation(this.operands.slice(0, 4)).plan(planner);
    return isRefusal(planned) ? planned : planned.changes;
  }

  /** A row that shows what a plan would write, or why it is refused. */
  row(label: string, planner: Planner, reply: Reply): Row {
    const changes = this.preview(planner);
    if (isRefusal(changes)) return refusedRow(label, changes.refusal);
    const previews = changes.map((change) => shortened(change.preview, 70));
    const description = [...previews, ...(this.operands.length > changes.length ? ['…'] : [])].join(', ');
    return { label, description, detail: changes[0]?.note, reply };
  }

  apply(planner: Planner): Reply {
    const planned = this.plan(planner);
    if (isRefusal(planned)) return refused(planned);
    const notes = planned.changes.flatMap((change) => change.note ?? []);
    const more = notes.length > 3 ? [`And ${notes.length - 3} more.`] : [];
    const edits = planned.edits.map(({ start, end, text }) => ({ start, end, text }));
    return { kind: 'edits', edits, message: [...notes.slice(0, 3), ...more].join(' ') || undefined };
  }
}

export function targetsOf({ analysis, ranges }: Snapshot, extent: Extent): (Target | Problem)[] {
  return ranges.map((range) => commandTarget(analysis, range, extent));
}

/** Evaluates what is at each cursor. */
export function invocationOf(snapshot: Snapshot, extent: Extent): Invocation | Refusal {
  return snapshot.kept(extent, () => {
    const { file } = snapshot.analysis;
    const found = targetsOf(snapshot, extent);
    for (const [index, each] of found.entries()) {
      const range = snapshot.ranges[index];
      if (isTarget(each) || !range) continue;
      const text = file.slice(range);
      const what =
        each.code === 'nothing' || !text
          ? `On line ${file.lineOf(range.start)}, `
          : `\`${shortened(text)}\` cannot be evaluated: `;
      return { refusal: `${what}${withSpellingHint(each.message, text)}.` };
    }
    const operandOf = (target: Target): Operand => ({
      target,
      result: evaluateFound(target, target.analysis.file.slice(target), STEP_BUDGETS.command),
    });
    return new Invocation(found.filter(isTarget).map(operandOf));
  });
}

/** The frame of every command that works on the numbers at the cursors. */
export function numberCommand(
  extent: Extent,
  run: (invocation: Invocation, args: Arguments | undefined) => Reply,
  rows?: (invocation: Invocation, typed: string, args: Arguments | undefined) => Row[],
): Command {
  return {
    extent,
    run(snapshot, args) {
      const invocation = invocationOf(snapshot, extent);
      return isRefusal(invocation) ? refused(invocation) : run(invocation, args);
    },
    rows(snapshot, typed, args) {
      const invocation = invocationOf(snapshot, extent);
      return isRefusal(invocation) ? [problemRow(invocation.refusal)] : (rows?.(invocation, typed, args) ?? []);
    },
  };
}
