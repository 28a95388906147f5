// Starts the extension in a web worker host.
import type { ExtensionContext } from 'vscode';
import { readAsset } from './editor/files';
import { activateWith, type Exports } from './extension';

export async function activate(context: ExtensionContext): Promise<Exports> {
  // The extension's files may be behind a scheme that a worker cannot load from.
  const [bundle, entry] = await Promise.all(['worker.js', 'web-worker.js'].map((name) => readAsset(context, name)));
  const parts = ['const module = {};', bundle, '\nconst bundle = module.exports;', entry] as BlobPart[];
  const script = URL.createObjectURL(new Blob(parts, { type: 'text/javascript' }));
  return activateWith(context, (onDeath) => {
    const worker = new Worker(script);
    worker.addEventListener('error', ({ message }) => onDeath(message));
    return {
      sharesMemory: false,
      post: (message) => worker.postMessage(message),
      on: (listener) => worker.addEventListener('message', ({ data }) => listener(data)),
      end: () => worker.terminate(),
    };
  });
}
