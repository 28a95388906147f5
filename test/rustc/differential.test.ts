import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FLOAT, signatureOf } from '../../src/core/eval/machine/row';
import { allRows, associatedRow } from '../../src/core/eval/methods/table';
import { con } from '../../src/core/eval/types/type';
import { loadCore } from '../harness/core';
import { compareWithRustc, explain, generate } from '../harness/differential';
import { compareEdits } from '../harness/edited';
import { Chains } from '../harness/generators/chains';
import { rowKey } from '../harness/judge';
import { Random } from '../harness/random';
import { run } from '../harness/toolchain';

let core;
before(async () => (core = await loadCore()));

function assertAgreement(results, mostUndecided = 0) {
  assert.ok(results.length > 0);
  assert.deepEqual(results.filter(({ verdict }) => verdict === 'wrong').map(explain), []);
  const undecided = results.filter(({ verdict }) => verdict !== 'agrees');
  assert.ok(undecided.length <= mostUndecided, undecided.map(explain).join('\n'));
}

function casesIn(name) {
  return readFileSync(`test/cases/${name}.rs.txt`, 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('//'));
}

describe('against rustc', () => {
  for (const [family, count, mostUndecided] of [
    ['typed', 2000, 0],
    ['faulty', 1000, 0],
    // One result is the platform's to decide here, and another maths library may add a few.
    ['methods', 2000, 3],
    ['pipelines', 600, 3],
  ]) {
    it(`${count} generated expressions: ${family}`, async () => {
      const results = await compareWithRustc(core, generate(family, 1, count));
      assertAgreement(results, mostUndecided);
      assert.deepEqual([...new Set(results.map(({ theirs }) => theirs.kind))].sort(), ['invalid', 'panic', 'value']);
    });
  }

  it('800 generated edits compile, and keep the value unless changing it is their point', async () =>
    assertAgreement(await compareEdits(1, 800), 4));

  it('the corners of the language', async () => assertAgreement(await compareWithRustc(core, casesIn('corners'))));

  it('coercions', async () => {
    const results = await compareWithRustc(core, casesIn('coercions'));
    assertAgreement(results);
    assert.deepEqual(results.filter(({ theirs }) => theirs.kind !== 'value').map(explain), []);
  });

  it("std's panics, word for word", async () => {
    const results = await compareWithRustc(core, casesIn('panics'));
    assertAgreement(results);
    assert.deepEqual(results.filter(({ theirs }) => theirs.kind !== 'panic').map(explain), []);
  });

  it('ranges in and out of bounds', async () => {
    const ends = ['0', '2', '3', '4', '5', 'usize::MAX'];
    const ranges = ['', ...ends].flatMap((from) => [
      `${from}..`,
      ...ends.flatMap((to) => [`${from}..${to}`, `${from}..=${to}`]),
    ]);
    const uses = ranges.flatMap((range) => [
      `[1, 2, 3][${range}].to_vec()`,
      `&"aéb"[${range}]`,
      `vec![1, 2, 3].drain(${range}).sum::<i32>()`,
    ]);
    assertAgreement(await compareWithRustc(core, uses));
  });

  // Most generated floats are so large or so small that many functions give the same for them.
  it('every float method, on ordinary arguments', async () => {
    const calls = allRows().flatMap((row) => {
      const { receiver, params } = signatureOf(row);
      if (row.owner !== FLOAT || !receiver) return [];
      const args = params.map(({ name }, index) => ({ i32: '-3', '&': '&0.7' })[name] ?? `${index + 1}.7`);
      return ['f32', 'f64'].map(
        (type) => `[-2.5, -0.6, 0.001, 0.3, 0.95, 1.5, 2.0, 10.25${type}].map(|x: ${type}| x.${row.name}(${args}))`,
      );
    });
    const results = await compareWithRustc(core, calls);
    assertAgreement(results);
    assert.deepEqual(results.filter(({ theirs }) => theirs.kind !== 'value').map(explain), []);
  });

  it('every class of bytes and chars, on the first 256', async () => {
    const classes = allRows().flatMap(({ owner, name, signature }) => {
      const all = { '`u8`': '0..=255u8', '`char`': "'\\0'..='ÿ'" }[owner.title];
      return all && signature.endsWith('self) -> bool') ? [`(${all}).filter(|c| c.${name}()).collect::<Vec<_>>()`] : [];
    });
    const results = await compareWithRustc(core, classes);
    assertAgreement(results);
    assert.deepEqual([...new Set(results.map(({ theirs }) => theirs.kind))], ['value']);
  });

  it('every row of the method tables runs, and gives a value that agrees', async () => {
    const varied = (row) => {
      // Each row has its own seed, so that adding one does not change the calls of the others.
      const seed = Buffer.from(rowKey(row)).reduce((hash, byte) => (hash * 31 + byte) | 0, 0);
      const calls = new Chains(new Random(seed)).callsOf(row, 20);
      // Keeping one call for each outcome lets a rare `true` or `None` in.
      return [...new Map(calls.map((call) => [JSON.stringify(core.evaluate(call)), call])).values()].slice(0, 6);
    };
    const generated = await compareWithRustc(core, allRows().flatMap(varied));
    const written = await compareWithRustc(core, casesIn('rows'));
    assertAgreement(generated, 3);
    assertAgreement(written);
    const agreed = [...generated, ...written].filter(
      ({ verdict, ours }) => verdict === 'agrees' && ours.kind === 'value',
    );
    const exercised = new Set(agreed.flatMap(({ rows }) => [...rows]));
    assert.deepEqual(
      allRows()
        .map(rowKey)
        .filter((key) => !exercised.has(key)),
      [],
    );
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
      assert.ok(names.length >= (type.startsWith('f') ? 80 : 112), `Only ${names.length} were found.`);
      assert.deepEqual(
        names.filter((name) => !associatedRow(con(type), name)),
        [],
      );
    });
  }
});
