// Starts the extension in a Node host.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ExtensionContext } from 'vscode';
import { activateWith, type Exports } from './extension';

export function activate(context: ExtensionContext): Exports {
  return activateWith(context, (onDeath) => {
    const workerData = join(context.globalStorageUri.fsPath, 'compiled.bin');
    const worker = new Worker(join(__dirname, 'node-worker.js'), { workerData, execArgv: [] });
    worker.on('error', ({ message }: Error) => onDeath(message));
    return {
      sharesMemory: typeof SharedArrayBuffer === 'function',
      post: (message) => worker.postMessage(message),
      on: (listener) => worker.on('message', listener),
      end: () => void worker.terminate(),
    };
  });
}
