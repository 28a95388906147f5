// Starts the extension in a Node host. Compiling its bundle is a quarter of the wait for a first hover, so V8's result is kept.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import type { ExtensionContext } from 'vscode';
import type * as Extension from './extension';

/** V8 compiles a function at its first call, and by then those of the first requests have had theirs. */
const SAVE_AFTER_MILLISECONDS = 3000;
const SUM_BYTES = 4;

/** V8 checks neither that the code is whole nor, beyond its length, that the source is the same. */
function checksum(source: Buffer, code: Buffer): number {
  return crc32(code, crc32(source));
}

function savedCode(path: string, source: Buffer): Buffer | undefined {
  try {
    const saved = readFileSync(path);
    const code = saved.subarray(SUM_BYTES);
    return saved.readUInt32LE() === checksum(source, code) ? code : undefined;
  } catch {
    return undefined;
  }
}

function saveCode(path: string, source: Buffer, code: Buffer): void {
  const sum = Buffer.alloc(SUM_BYTES);
  sum.writeUInt32LE(checksum(source, code));
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, Buffer.concat([sum, code]));
  } catch {
    // The next start is merely slower.
  }
}

export function activate(context: ExtensionContext): Extension.Exports {
  const [filename, path] = [join(__dirname, 'extension.js'), join(context.globalStorageUri.fsPath, 'compiled.bin')];
  const source = readFileSync(filename);
  const cachedData = savedCode(path, source);
  // The build makes sure that it is ASCII, which decodes several times faster.
  const script = new Script(`(function(module,require){${source.toString('latin1')}\n})`, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    const timer = setTimeout(() => saveCode(path, source, script.createCachedData()), SAVE_AFTER_MILLISECONDS);
    context.subscriptions.push({ dispose: () => clearTimeout(timer) });
  }
  const module = { exports: {} as typeof Extension };
  (script.runInThisContext() as (...parts: unknown[]) => void)(module, require);
  return module.exports.activate(context);
}
