import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hostTarget, isTargetKey, targetNamed, targetNames } from '../../src/core/project/targets';
import { alignmentsOf, readOptions, readSpecs, rustcRelease } from '../harness/rustc-targets';
import { inScratchFolder, run } from '../harness/toolchain';
import table from '../../src/core/project/targets.json';

const ODD = ['avr-none', 'msp430-none-elf', 'm68k-unknown-linux-gnu', 's390x-unknown-linux-gnu', 'thumbv6m-none-eabi'];

describe('the table of targets (if it is out of date, run `npm run tables`)', () => {
  let specs, isSameRelease, sample;
  before(async () => {
    specs = await readSpecs();
    isSameRelease = (await rustcRelease()) === table.rustc;
    // Another release may add, drop or change the lesser targets.
    const isSampled = (name, index) =>
      specs[name]?.metadata.tier === 1 || (isSameRelease && (index % 10 === 0 || ODD.includes(name)));
    sample = targetNames().filter(isSampled);
    assert.ok(sample.length >= 5);
  });

  it("has rustc's targets, with their alignments", () => {
    const names = isSameRelease ? Object.keys(specs) : sample;
    for (const name of names) assert.deepEqual(targetNamed(name)?.platform.alignments, alignmentsOf(specs[name]), name);
  });

  it("has rustc's options", async () => {
    const isCompared = (key) => isSameRelease || (isTargetKey(key) && !key.startsWith('target_feature'));
    for (const name of sample) {
      const ours = table.options.filter((key) => targetNamed(name).option(key));
      assert.deepEqual(ours.filter(isCompared).sort(), (await readOptions(name)).filter(isCompared).sort(), name);
    }
  });

  it("gives this machine's numbers and C types as rustc does", () =>
    inScratchFolder(async (folder) => {
      const { pointerWidth, alignments, cTypes } = targetNamed(hostTarget(process.platform, process.arch)).platform;
      const claims = [
        `const _: () = assert!(usize::BITS == ${pointerWidth});`,
        ...Object.entries(alignments).map(
          ([size, align]) => `const _: [(); ${align}] = [(); align_of::<u${size * 8}>()];`,
        ),
        ...Object.entries(cTypes).map(([alias, type]) => `const _: core::ffi::${alias} = 0 as ${type};`),
      ];
      writeFileSync(join(folder, 'lib.rs'), claims.join('\n'));
      const { ok, stderr } = await run('rustc', ['--crate-type=lib', '--emit=metadata', 'lib.rs'], { cwd: folder });
      assert.ok(ok, stderr);
    }));
});
