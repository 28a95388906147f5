import { loadSignatures } from './eval';
import { loadParser } from './syntax/parser';

/** Reads a file that ships beside the bundle. */
export type ReadAsset = (name: string) => Promise<Uint8Array>;

/** Nothing else in the core works before this has been done once. */
export async function loadAssets(read: ReadAsset): Promise<void> {
  const [runtime, grammar, signatures] = await Promise.all([
    read('web-tree-sitter.wasm'),
    read('tree-sitter-rust.wasm'),
    read('std-signatures.json'),
  ]);
  loadSignatures(signatures);
  await loadParser(runtime, grammar);
}
