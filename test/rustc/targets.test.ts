import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTarget } from '../../src/core/project/custom-target';
import { hasTargetFeature } from '../../src/core/project/target-features';
import { hostTarget, isTargetKey, targetNamed, targetNames } from '../../src/core/project/targets';
import {
  alignmentsOf,
  featureNames,
  readFeatures,
  readOptions,
  readSpecs,
  rustcRelease,
} from '../harness/rustc-targets';
import { inScratchFolder, run } from '../harness/toolchain';
import { memoryFiles } from '../harness/project-files';
import features from '../../src/core/project/target-features.json';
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

  it("reads a target's JSON as rustc does", async () => {
    const isCompared = (key) => !key.startsWith('target_feature');
    for (const name of isSameRelease ? targetNames() : []) {
      const ours = readTarget(memoryFiles({ '/t.json': JSON.stringify(specs[name]) }), '/t.json');
      const theirs = targetNamed(name);
      const optionsOf = (target) => table.options.filter((key) => isCompared(key) && target.option(key));
      assert.deepEqual([ours.platform, optionsOf(ours)], [theirs.platform, optionsOf(theirs)], name);
    }
    const minimal = { arch: 'mips', 'target-pointer-width': '32', 'target-endian': 'big', 'data-layout': 'E-p:32:32' };
    assert.equal(readTarget(memoryFiles({ '/t.json': JSON.stringify(minimal) }), '/t.json').platform.byteOrder, 'big');
  });

  it('follows `-C target-cpu` and `-C target-feature` as rustc does, or is undecided', async () => {
    const TARGETS = `x86_64-unknown-linux-gnu x86_64-pc-windows-msvc x86_64-apple-darwin x86_64-unknown-none
      i686-unknown-linux-gnu aarch64-apple-darwin aarch64-unknown-none wasm32-unknown-unknown riscv32imac-unknown-none-elf`;
    let [decided, asked] = [0, 0];
    for (const name of TARGETS.split(/\s+/)) {
      const own = features[specs[name].arch];
      const [all, stable, cpus] = [await featureNames(name), Object.keys(own.features), Object.keys(own.processors)];
      for (let round = 0; round < 12; round++) {
        const pick = (list, step) => list[(round * step + name.length) % list.length];
        const changes = [`+${pick(stable, 7)}`, `-${pick(stable, 5)}`, `+${pick(all, 11)}`, `-${pick(all, 3)}`];
        const [cpu, some] = [cpus[round % 5], changes.slice(round % 2, (round % 4) + 1)];
        const flags = [`-Ctarget-feature=${some.join()}`, ...(cpu ? [`-Ctarget-cpu=${cpu}`] : [])];
        const theirs = await readFeatures(name, ...flags);
        for (const feature of isSameRelease ? all : stable) {
          const ours = hasTargetFeature(targetNamed(name), cpu, some, feature);
          if (ours !== 'maybe') assert.equal(ours, theirs.includes(feature), `${feature} on ${name} ${flags}`);
          [decided, asked] = [decided + Number(ours !== 'maybe'), asked + 1];
        }
      }
    }
    assert.ok(decided > asked / 2, `${decided} of ${asked}`);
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
