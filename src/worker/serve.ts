// The worker's side. Its bundle needs nothing of Node's, so `node.ts` and `web.ts` both start it.
import { createBirpc } from 'birpc';
import { loadAssets } from '../core/assets';
import type { Signatures } from '../core/eval';
import type { Idiom } from '../core/features/idioms/idiom';
import { type Machine, localFiles } from '../core/project/node-disk';
import { hostTarget } from '../core/project/targets';
import { query } from '../core/query';
import { type Answer, Service } from '../core/service';
import type { EditorFunctions, Port, WorkerFunctions } from './messages';

/** What a worker has under Node. */
export interface NodeParts extends Machine {
  readonly readAsset: (name: string) => Uint8Array;
}

export function serve(port: Port, node?: NodeParts): void {
  let onCancel: ((id: number) => void) | undefined;
  const functions: WorkerFunctions = {
    async ask(id, update, call, cancelled) {
      // One that is waiting for a file need not hold up the next. It unwinds when the file has come.
      const givenUp = new Promise<Answer>((resolve) => {
        onCancel = (meant): void => {
          if (meant !== id) return;
          cancelled[0] = Math.max(cancelled[0] ?? 0, id);
          resolve({ isCancelled: true });
        };
      });
      const service = await started;
      const hasChanged = await service.update(update);
      const request = {
        isCancelled: () => (cancelled[0] ?? 0) >= id,
        progress: (share: number) => void editor.progress(share),
      };
      const answer = await Promise.race([service.ask(call, request), givenUp]).catch((error: Error) => {
        void editor.report(`The request \`${call.method}\` failed: ${error.stack ?? error.message}`);
        return { failure: `Bitwright failed with "${error.message}"` };
      });
      return { ...answer, hasChanged, parsedItems: service.parsedItems };
    },
    cancel: (id) => onCancel?.(id),
  };
  const editor = createBirpc<EditorFunctions, WorkerFunctions>(functions, {
    ...port,
    eventNames: ['progress', 'report'],
    timeout: -1,
  });

  /** Gives the way to a bundled table, which is parsed at its first use. Under Node it is not read until then. */
  async function table<Table>(name: string): Promise<() => Table> {
    const fetched = node ? undefined : await editor.readAsset(name);
    return query(() => JSON.parse(new TextDecoder().decode(fetched ?? node?.readAsset(name))) as Table);
  }

  async function start(): Promise<Service> {
    const tables = Promise.all([table<Signatures>('std-signatures.json'), table<Idiom[]>('idioms.json')]);
    const [signatures, idioms] = await tables;
    await loadAssets(async (name) => node?.readAsset(name) ?? editor.readAsset(name), signatures);
    return new Service(editor, { host: hostTarget(node?.platform, node?.arch), idioms }, node && localFiles(node));
  }
  const started = start();
}
