import { type Signatures, useSignatures } from './eval';
import { loadParser } from './syntax/parser';

/** Reads a file that ships beside the bundle. */
export type ReadAsset = (name: string) => Promise<Uint8Array>;

/** Many answers need none of them, so they are parsed at their first use. */
async function readSignatures(read: ReadAsset): Promise<() => Signatures> {
  const bytes = await read('std-signatures.json');
  let table: Signatures | undefined;
  return () => (table ??= JSON.parse(new TextDecoder().decode(bytes)) as Signatures);
}

/** Nothing else in the core works before this has been done once. */
export async function loadAssets(read: ReadAsset, bundled?: Signatures): Promise<void> {
  const [runtime, grammar, signatures] = await Promise.all([
    read('web-tree-sitter.wasm'),
    read('tree-sitter-rust.wasm'),
    bundled ? (): Signatures => bundled : readSignatures(read),
  ]);
  useSignatures(signatures);
  await loadParser(runtime, grammar);
}
