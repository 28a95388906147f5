import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { associatedRow } from '../../src/core/eval/methods/table';
import { con } from '../../src/core/eval/types/type';
import { loadCore } from '../harness/core';
import { compareWithRustc, explain, generate } from '../harness/differential';
import { compareEdits } from '../harness/edited';
import { run } from '../harness/toolchain';

let core;
before(async () => (core = await loadCore()));

function assertAgreement(results, leastShare) {
  assert.deepEqual(results.filter(({ verdict }) => verdict === 'wrong').map(explain), []);
  const undecided = results.filter(({ verdict }) => verdict !== 'agrees');
  assert.ok(undecided.length <= results.length * (1 - leastShare), undecided.map(explain).join('\n'));
}

describe('against rustc', () => {
  for (const [family, count, leastShare] of [
    ['typed', 2000, 1],
    ['faulty', 1000, 0.99],
    ['methods', 2000, 0.995],
    ['pipelines', 600, 0.98],
  ]) {
    it(`${count} generated expressions: ${family}`, async () => {
      const results = await compareWithRustc(core, generate(family, 1, count));
      assertAgreement(results, leastShare);
      assert.deepEqual([...new Set(results.map(({ theirs }) => theirs.kind))].sort(), ['invalid', 'panic', 'value']);
    });
  }

  it('800 generated edits compile, and keep the value unless changing it is their point', async () =>
    assertAgreement(await compareEdits(1, 800), 0.9));

  it('the corners of the language', async () => {
    const corners = readFileSync('test/cases/corners.rs.txt', 'utf8')
      .split('\n')
      .filter((line) => line && !line.startsWith('//'));
    assertAgreement(await compareWithRustc(core, corners), 1);
  });
});

describe('the installed std docs', () => {
  /** The inherent methods and constants of a primitive that are safe and were stable by 1.95, which the tables follow. */
  async function documented(type) {
    const page = join(
      (await run('rustc', ['--print', 'sysroot'])).stdout.trim(),
      `share/doc/rust/html/std/primitive.${type}.html`,
    );
    assert.ok(existsSync(page), 'This test needs the std docs. Install them with `rustup component add rust-docs`.');
    const inherent = readFileSync(page, 'utf8').split('id="trait-implementations"')[0];
    const members = [
      ...inherent.matchAll(/<section id="(?:method|associatedconstant)\.(\w+)[^>]*>(.*?)<\/section>(?=(.{0,200}))/gs),
    ];
    const isStable = ([, , header, after]) =>
      !after.includes('stab unstable') &&
      !header.includes('unsafe fn') &&
      Number(/class="since"[^>]*>1\.(\d+)/.exec(header)?.[1] ?? 0) <= 95;
    return members.filter(isStable).map(([, name]) => name);
  }

  for (const type of ['u8', 'i8', 'u32', 'i64', 'u128', 'isize', 'usize', 'f32', 'f64']) {
    it(`list nothing for ${type} that the tables lack`, async () => {
      const names = await documented(type);
      assert.ok(names.length > 50);
      assert.deepEqual(
        names.filter((name) => !associatedRow(con(type), name)),
        [],
      );
    });
  }
});
