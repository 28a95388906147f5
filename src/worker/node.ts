// Starts the worker under Node. Compiling it is a good part of the wait for a first hover, so the result is kept.
import files from 'node:fs';
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { CompiledScript } from './compiled-script';
import type * as Bundle from './serve';

/** Once the first requests are over, and after some more. */
const SAVE_AFTER_MILLISECONDS = [3000, 60_000];

const script = new CompiledScript(join(__dirname, 'worker.js'), workerData as string);
const { platform, arch, env } = process;
(script.run(require) as typeof Bundle).serve(
  { post: (message) => parentPort?.postMessage(message), on: (listener) => parentPort?.on('message', listener) },
  { files, platform, arch, env, readAsset: (name) => files.readFileSync(join(__dirname, name)) },
);
for (const delay of SAVE_AFTER_MILLISECONDS) setTimeout(() => script.save(), delay);
