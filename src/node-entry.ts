// Starts the extension in a Node host. Compiling its bundle is a quarter of the wait for a first hover, so V8's result is kept.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import type { ExtensionContext } from 'vscode';
import type * as Extension from './extension';

/** V8 compiles a function at its first call, so the code is saved once the first requests are over, and after some more. */
const SAVE_AFTER_MILLISECONDS = [3000, 60_000];
const GROWTH_WORTH_SAVING = 1.05;
const SUM_BYTES = 4;

/** V8 checks neither that the code is whole nor, beyond its length, that the source is the same. */
function savedCode(path: string, sourceSum: number): Buffer | undefined {
  try {
    const saved = readFileSync(path);
    const code = saved.subarray(SUM_BYTES);
    return saved.readUInt32LE() === crc32(code, sourceSum) ? code : undefined;
  } catch {
    return undefined;
  }
}

function saveCode(path: string, sourceSum: number, code: Buffer): void {
  const sum = Buffer.alloc(SUM_BYTES);
  sum.writeUInt32LE(crc32(code, sourceSum));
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
  const sourceSum = crc32(source);
  const cachedData = savedCode(path, sourceSum);
  // The build makes sure that it is ASCII, which decodes several times faster.
  const script = new Script(`(function(module,require){${source.toString('latin1')}\n})`, { filename, cachedData });
  let savedLength = script.cachedDataRejected ? 0 : (cachedData?.length ?? 0);
  const save = (): void => {
    const code = script.createCachedData();
    if (code.length < savedLength * GROWTH_WORTH_SAVING) return;
    savedLength = code.length;
    saveCode(path, sourceSum, code);
  };
  const timers = SAVE_AFTER_MILLISECONDS.map((delay) => setTimeout(save, delay));
  context.subscriptions.push({ dispose: () => timers.forEach(clearTimeout) });
  const module = { exports: {} as typeof Extension };
  (script.runInThisContext() as (...parts: unknown[]) => void)(module, require);
  return module.exports.activate(context);
}
