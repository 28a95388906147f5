import * as vscode from 'vscode';
import type { Task } from '../../core/eval';

const SLICE_MILLISECONDS = 12;
const QUIET_MILLISECONDS = 250;

/** Runs a task in slices, letting the extension host work in between. Nothing means that `stops` said so. */
export async function runSliced<Result>(
  task: Task<Result>,
  stops: (share: number) => boolean,
): Promise<{ result: Result } | undefined> {
  for (let sliceEnd = Date.now() + SLICE_MILLISECONDS; ;) {
    const step = task.next();
    if (step.done) return { result: step.value };
    if (Date.now() < sliceEnd) continue;
    await new Promise((resolve) => setTimeout(resolve));
    if (stops(step.value)) return undefined;
    sliceEnd = Date.now() + SLICE_MILLISECONDS;
  }
}

/** A task that takes more than a moment gets a progress bar. Nothing means that it was cancelled. */
export async function runWithProgress<Result>(task: Task<Result>): Promise<Result | undefined> {
  const quietEnd = Date.now() + QUIET_MILLISECONDS;
  const quick = await runSliced(task, () => Date.now() > quietEnd);
  if (quick) return quick.result;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Bitwright: evaluating', cancellable: true };
  const slow = await vscode.window.withProgress(options, (progress, token) => {
    let shown = 0;
    return runSliced(task, (share) => {
      const percent = Math.max(shown, Math.floor(share * 100));
      if (percent > shown) progress.report({ increment: percent - shown, message: `${percent}% of the step limit` });
      shown = percent;
      return token.isCancellationRequested;
    });
  });
  return slow?.result;
}
