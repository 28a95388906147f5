import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const SUM_BYTES = 4;
const GROWTH_WORTH_SAVING = 1.05;

/** A CommonJS file in ASCII, with V8's code for it kept in another file. Whatever goes wrong with that one only costs time. */
export class CompiledScript {
  /** How much of the code did not have to be compiled. */
  savedLength: number;
  private readonly script: Script;
  /** V8 checks neither that the code is whole nor, beyond its length, that the source is the same. */
  private readonly sourceSum: number;

  constructor(
    filename: string,
    private readonly codePath: string,
  ) {
    const source = readFileSync(filename);
    this.sourceSum = crc32(source);
    const cachedData = this.savedCode();
    this.script = new Script(`(function(module,require){${source.toString('latin1')}\n})`, { filename, cachedData });
    this.savedLength = this.script.cachedDataRejected ? 0 : (cachedData?.length ?? 0);
  }

  private savedCode(): Buffer | undefined {
    try {
      const saved = readFileSync(this.codePath);
      // The sum comes last, since V8 copies code that is not aligned.
      const code = saved.subarray(0, -SUM_BYTES);
      return saved.readUInt32LE(code.length) === crc32(code, this.sourceSum) ? code : undefined;
    } catch {
      return undefined;
    }
  }

  /** Gives its exports. */
  run(require: (name: string) => unknown): unknown {
    const module = { exports: {} };
    (this.script.runInThisContext() as (...parts: unknown[]) => void)(module, require);
    return module.exports;
  }

  /** V8 compiles a function at its first call, so there is more to save the more has been run. */
  save(): void {
    const code = this.script.createCachedData();
    if (code.length < this.savedLength * GROWTH_WORTH_SAVING) return;
    const sum = Buffer.alloc(SUM_BYTES);
    sum.writeUInt32LE(crc32(code, this.sourceSum));
    try {
      mkdirSync(dirname(this.codePath), { recursive: true });
      writeFileSync(this.codePath, Buffer.concat([code, sum]));
      this.savedLength = code.length;
    } catch {
      // The next start compiles it again.
    }
  }
}
