import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createCore } from './core';
import type { Idiom } from './core/features/idioms/idiom';
import type { Core } from './core/outcome';
import { nodeHost } from './node-host';

export type { BitTrace, Caveat, Core, Options, Outcome } from './core/outcome';

/** The build writes the catalogue in. */
declare const IDIOMS: readonly Idiom[];

/** The evaluator for plain Node. It reads its two WebAssembly files from beside this bundle. */
export function load(): Promise<Core> {
  return createCore(
    nodeHost((name) => readFile(join(__dirname, name))),
    IDIOMS,
  );
}
