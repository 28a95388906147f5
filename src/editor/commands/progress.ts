import * as vscode from 'vscode';
import type { RequestOptions } from '../../worker/client';
import { before } from '../definitions';

const QUIET_MILLISECONDS = 250;

/** A request that takes more than a moment gets a progress bar, from which it can be cancelled. */
export async function withProgress<Result extends object>(
  ask: (options: RequestOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let onProgress: RequestOptions['onProgress'];
  const pending = ask({ mayBeLong: true, signal: controller.signal, onProgress: (share) => onProgress?.(share) });
  const quick = await before(Date.now() + QUIET_MILLISECONDS, pending);
  if (quick) return quick;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Bitwright: evaluating', cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    // Each constant has steps of its own, so the share starts again, which a bar cannot.
    onProgress = (share): void => progress.report({ message: `${Math.floor(share * 100)}% of the step limit` });
    token.onCancellationRequested(() => controller.abort());
    return pending;
  });
}
