import { type Signatures, useSignatures } from './eval';
import { loadParser } from './syntax/parser';

/** Reads a file that ships beside the bundle. */
export type ReadAsset = (name: string) => Promise<Uint8Array>;

/** Nothing else in the core works before this has been done once. Many answers need no `signatures`, and so never call it. */
export async function loadAssets(read: ReadAsset, signatures: () => Signatures): Promise<void> {
  useSignatures(signatures);
  await loadParser(...(await Promise.all([read('web-tree-sitter.wasm'), read('tree-sitter-rust.wasm')])));
}
