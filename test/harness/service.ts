// The client with a real worker, as the editor has them.
import { join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Client } from '../../src/worker/client';

/** `documents` maps names to texts. `scripts` stand in for the first few workers. */
export function startClient(folder, documents, { patience = undefined, sharesMemory = true, scripts = [] } = {}) {
  const seen = { log: [], starts: 0, ends: 0, parsedItems: 0 };
  let isNew = true;
  const startThread = (onDeath) => {
    const script = scripts[seen.starts++];
    const worker = script
      ? new Worker(script, { eval: true })
      : new Worker(resolve('dist/node-worker.js'), { workerData: join(folder, 'compiled.bin'), execArgv: [] });
    worker.on('error', ({ message }) => onDeath(message));
    return {
      sharesMemory,
      post: (message) => worker.postMessage(message),
      on: (listener) => worker.on('message', listener),
      end: () => void (seen.ends++, worker.terminate()),
    };
  };
  const update = () => {
    const opened = Object.entries(isNew ? documents : {}).map(([uri, text]) => ({ uri, version: 1, text }));
    isNew = false;
    return { closed: [], documents: opened, suspects: [] };
  };
  const host = {
    startThread,
    update,
    report: (line) => seen.log.push(line),
    onReport: ({ parsedItems }) => (seen.parsedItems = parsedItems),
    onEnd: () => (isNew = true),
  };
  const client = new Client(host, patience);
  const ask = (uri, ranges, options, method, ...params) =>
    client.ask(() => ({ method, params, at: { uri, version: 1, ranges, settings: {}, links: [] } }), options);
  return { client, ask, seen };
}
