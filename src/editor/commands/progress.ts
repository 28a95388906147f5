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
    let shown = 0;
    onProgress = (share): void => {
      const percent = Math.max(shown, Math.floor(share * 100));
      if (percent > shown) progress.report({ increment: percent - shown, message: `${percent}% of the step limit` });
      shown = percent;
    };
    token.onCancellationRequested(() => controller.abort());
    return pending;
  });
}
