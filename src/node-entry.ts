// Starts the extension in a Node host. Compiling it is a good part of the wait for a first hover, so the result is kept.
import { join } from 'node:path';
import type { ExtensionContext } from 'vscode';
import { CompiledScript } from './compiled-script';
import type * as Extension from './extension';

/** Once the first requests are over, and after some more. */
const SAVE_AFTER_MILLISECONDS = [3000, 60_000];

export function activate(context: ExtensionContext): Extension.Exports {
  const script = new CompiledScript(
    join(__dirname, 'extension.js'),
    join(context.globalStorageUri.fsPath, 'compiled.bin'),
  );
  const timers = SAVE_AFTER_MILLISECONDS.map((delay) => setTimeout(() => script.save(), delay));
  context.subscriptions.push({ dispose: () => timers.forEach(clearTimeout) });
  return (script.run(require) as typeof Extension).activate(context);
}
