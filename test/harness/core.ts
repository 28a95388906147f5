import { readFile } from 'node:fs/promises';
import { createCore } from '../../src/core';
import { analyseFile } from '../../src/core/eval/workspace/variants';
import { untilRead } from '../../src/core/query';
import { SourceFile } from '../../src/core/syntax/source-file';
import { nodeHost } from '../../src/node-host';
import { IDIOMS } from './idiom-sources';

export { unmark } from './marks';

export function loadHost() {
  return nodeHost((name) => readFile(`node_modules/${name.replace('.wasm', '')}/${name}`));
}

export function loadCore() {
  return createCore(loadHost(), IDIOMS);
}

/** `minor` and `lacksStd` stand for what a manifest and a crate's root would say. */
export function analyse(text, { minor, lacksStd, ...settings } = {}) {
  return analyseFile(new SourceFile(text), { ...settings, toolchain: () => ({ minor, lacksStd }) });
}

/** An outcome in one line, for comparing: `u8 5`, `i32 7 assumed-type`, `panic`. */
export function brief(outcome) {
  return [outcome.kind === 'value' ? `${outcome.type} ${outcome.text}` : outcome.kind, ...(outcome.caveats ?? [])].join(
    ' ',
  );
}

/** Answers a question about a file on disk, within its Cargo project. */
export async function askFile(file, question, host = loadHost()) {
  const { workspace, path } = await host.workspaceFor(file);
  return untilRead(() => question(workspace.open(path, { host: host.target })));
}
