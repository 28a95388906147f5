import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { brief } from '../harness/core';
import { table } from '../harness/tables';

// The built library, as a user loads it.
let core;
before(async () => (core = await createRequire(resolve('package.json'))('./dist/core.js').load()));

for (const name of ['scalars', 'methods', 'collections']) {
  const cases = readFileSync(`test/cases/${name}.jsonl`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  table(
    `rustc's answers: ${name}`,
    (expression) => brief(core.evaluate(expression)),
    cases.map((each) => [each.expression, brief(each)]),
  );
}

table('messages', (expression) => core.evaluate(expression).message, [
  [
    '255u8 + 1',
    /add with overflow: rustc rejects this.*with the lint allowed, a debug build panics, a release build gives 0$/,
  ],
  ['255u8.pow(1) + 1', /add with overflow: a debug build panics, a release build gives 0$/],
  ['1u8 << 9', /release build gives 2$/],
  ['i32::MIN / -1', /debug and release builds both panic/],
  ['255u8.strict_add(1)', /debug and release builds both panic/],
  ['{ const A: u8 = 255 + 1; A }', /`A` does not compile: attempt to add/],
  ['WIDTH + 1', /`WIDTH` is not defined in this file/],
  ['f64::consts::PI', /needs `std::` in front/],
  ['2.0.sqrt()', /ambiguous type `\{float\}`; add a suffix/],
  ['{ println!("hi"); 1 }', /`println!` has a side effect/],
  ['(0u64..).count()', /never ends/],
  ['(0..2).map(|n| 1 / n).chain([1]).eq([1])', /std does not say whether the item that panics is computed/],
  ['{ let a: Foreign = 1u8; a }', /the type `Foreign` is not defined here/],
  ['{ let n = 3; assert!(n < 2, "n is {}", n) }', 'n is 3'],
  ['panic!("{:p} and {}", &1, 2)', '… and 2'],
  ['loop {}', /no way out/],
  ['', /no expression/],
  ['1 +', /not a Rust expression/],
]);

table('near misses name the Rust spelling', (text) => /Rust spells it `(.*)`$/.exec(core.evaluate(text).message)?.[1], [
  ['0XFF', '0xFF'],
  ['0B101', '0b101'],
  ['1,000', '1_000'],
  ['1,234,567.5', '1_234_567.5'],
  ['1 000', '1_000'],
  ["1'000'000", '1_000_000'],
  ['10UL', '10u64'],
  ['0xFFu', '0xFFu32'],
  ['7LL + 1', '7i64 + 1'],
  ['1.5f', '1.5f32'],
  ['1.f', '1.0f32'],
  ['1.e3', '1.0e3'],
  ['.5', '0.5'],
  ['−5', '-5'],
  ['3 × 4', '3 * 4'],
  ['~0u8', '!0u8'],
  ['1,5', '1.5'],
  ['0FFh', '0x0FF'],
  ['255U8', '255u8'],
  ['+5', '5'],
  ['1zz', undefined],
]);

table('what surrounds an expression is ignored', (text) => brief(core.evaluate(text)), [
  ['\ufeff  1 + 2 ;\r\n', 'i32 3'],
  ['/* a */ 1 + /* b */ 2, // c', 'i32 3'],
  ['let x: u8 = 1 << 7;', 'u8 128'],
  ['pub const X: u16 = !0;', 'u16 65535'],
  ['let a = 2u8; a * a', 'u8 4'],
]);

table('caveats', (text) => brief(core.evaluate(text)), [
  ['0f64.sin()', 'f64 0.0 approximate'],
  ['2f64.powi(3)', 'f64 8.0 approximate'],
  ['(0.0f32 / 0.0).to_bits() & 0', 'u32 0 approximate'],
  ['1u16.to_ne_bytes()', '[u8; 2] [1, 0] approximate'],
  ['f32::from_bits(0x7fc0_0001).to_bits()', 'u32 2143289345'],
  ['4f64.sqrt()', 'f64 2.0'],
]);

table('an iterator shows its items', (text) => core.evaluate(text).text, [
  ['[1, 2, 3, 4, 5].chunks(2)', '[1, 2] [3, 4] [5]'],
  ['(1u64..).map(|n| n * n)', /^1 4 9 .* 1024 …$/],
  ['"".chars()', ''],
  ['1..4', '1..4'],
]);

describe('the library', () => {
  it('takes a pointer width', () => {
    assert.equal(core.evaluate('usize::MAX', { pointerWidth: 32 }).text, '4294967295');
    assert.equal(core.evaluate('1usize.to_le_bytes()', { pointerWidth: 16 }).type, '[u8; 2]');
    assert.equal(core.evaluate('1usize << 40', { pointerWidth: 32 }).kind, 'panic');
  });

  it('takes an edition', () => {
    assert.equal(core.evaluate('[1u8].into_iter().next()', { edition: 2018 }).type, 'Option<&u8>');
    assert.equal(core.evaluate('[1u8].into_iter().next()', { edition: 2021 }).type, 'Option<u8>');
  });

  it('names bad arguments', () => {
    assert.throws(() => core.evaluate('1', { edition: 2020 }), /edition must be 2015, 2018, 2021 or 2024/);
    assert.throws(() => core.evaluate(5), /expression must be a string/);
    assert.throws(() => core.evaluate('1', { pointerWidth: 8 }), /16, 32 or 64/);
    assert.match(core.evaluateAt('1', 0, 9).message, /not within the source/);
  });

  it('ships declarations', () => {
    assert.match(
      readFileSync('dist/core.d.ts', 'utf8'),
      /export type Outcome[^]*export declare function load\(\): Promise<Core>/,
    );
  });
});
