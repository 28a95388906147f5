import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CompiledScript } from '../../src/worker/compiled-script';
import { inScratchFolder } from '../harness/toolchain';

describe('compiled code that is kept between starts', () => {
  const afterOneStart = (work) =>
    inScratchFolder((folder) => {
      const [source, code] = [join(folder, 'a.js'), join(folder, 'storage/code.bin')];
      const start = (path = code) => {
        const script = new CompiledScript(source, path);
        const found = { isReused: script.savedLength > 0, answer: script.run((name) => name).answer() };
        script.save();
        return found;
      };
      writeFileSync(source, "module.exports = { answer: () => require('one') };");
      assert.deepEqual(start(), { isReused: false, answer: 'one' });
      work({ source, code, start });
    });

  it('is used by the next', () =>
    afterOneStart(({ start }) => assert.deepEqual(start(), { isReused: true, answer: 'one' })));

  it('is not used for another source of the same length', () =>
    afterOneStart(({ source, start }) => {
      writeFileSync(source, readFileSync(source, 'utf8').replace('one', 'two'));
      assert.deepEqual(start(), { isReused: false, answer: 'two' });
    }));

  it('is replaced once it is damaged or cut short', () =>
    afterOneStart(({ code, start }) => {
      for (const damaged of [readFileSync(code).fill(0xff, 60, 90), '']) {
        writeFileSync(code, damaged);
        assert.deepEqual([start(), start().isReused], [{ isReused: false, answer: 'one' }, true]);
      }
    }));

  it('need not be writable', () =>
    afterOneStart(({ source, start }) =>
      assert.deepEqual(start(join(source, 'code.bin')), { isReused: false, answer: 'one' }),
    ));
});
