import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { compareWithRustc, explain } from '../harness/differential';
import { generateFormats } from '../harness/generators/formats';

let core;
before(async () => (core = await loadCore()));

const KNOWN = [
  'format!("{:#010b} {:.2}", 5u8, 2.675)',
  'format_args!("{:>4}", "a")',
  'format!("{:?}", "x".parse::<u8>())',
  'format!("{0} {} {a} {1}", 1, a = 2)',
  '{ const N: u8 = 7; let w = 4; (format!("{N:w$}"), w) }',
  '{ let mut n = 0; format!("{1} {0} {0}", { n += 1; n }, { n += 1; n }) }',
  'format!(concat!("{:", 4, "}"), 1)',
  'format!("{ } {0 :x }", 11)',
  '{ macro_rules! hex { ($f:expr, $e:expr) => { format!($f, $e) } } hex!("{:x}", -1) }',
  'concat!("a", 0x10, 1_0u8, -3, 1.50, -2.0, true, \'c\', concat!(), stringify!(b),)',
  '{ macro_rules! name { ($t:ty) => { concat!(stringify!($t), "::MAX") } } name!(u8) }',
  ...['', '0x1_F', '"a b"', 'r#a', 'a::b', '1+2', '1 + 2 * x', 'a << 2', 'a&b | c', 'a <= b', 'a-1', 'if - x'].map(
    (tokens) => `stringify!(${tokens})`,
  ),
];

const UNKNOWN = [
  'format!()',
  'format!("{}")',
  'format!("{", 1)',
  'format!("}")',
  'format!("", 1)',
  'format!("{a} {}", a = 1, 2)',
  'format!("{a}", a = 1, a = 2)',
  'format!("{:y}", 1)',
  'format!("{:x}", 1.5)',
  'format!("{}", [1])',
  'format!("{:1$}", 1, 2u8)',
  'format!("{:1$}", 1, 70000)',
  'format!("{:p}", &1)',
  'format!("{:?}", [1].iter())',
  'format!("{:#?}", "x".parse::<u8>())',
  'if true { String::new() } else { format!("{:b}", true) }',
  '{ let a = 1; format!(concat!("{a}")) }',
  '{ struct S; format!("{:?}", None::<S>) }',
  '{ struct S; impl std::fmt::Debug for S { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.pad("s") } } format!("{:?}", [S]) }',
  'concat!(1e3)',
  'concat!(b"a")',
  'stringify!(a , b)',
];

async function departures(expressions, ...allowed) {
  const results = await compareWithRustc(core, expressions);
  return results.filter(({ verdict }) => !allowed.includes(verdict));
}

describe('formatting', () => {
  it('agrees with rustc on chosen cases', async () => {
    assert.deepEqual((await departures(KNOWN, 'agrees')).map(explain), []);
  });

  it('leaves unknown what it cannot format, and what does not compile', () => {
    assert.deepEqual(
      UNKNOWN.filter((expression) => core.evaluate(expression).kind !== 'unknown'),
      [],
    );
  });

  it('agrees with rustc on generated specs and values', async () => {
    assert.deepEqual((await departures(generateFormats(1, 400), 'agrees')).map(explain), []);
  });
});
