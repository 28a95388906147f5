import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { hoverAt } from '../../src/core/features/hover/hover';
import { FileStore, Reader } from '../../src/core/project/file-store';
import { untilRead } from '../../src/core/query';
import { readLiteral } from '../../src/core/syntax/literal';
import { SourceFile } from '../../src/core/syntax/source-file';
import { analyse, loadCore, loadHost } from '../harness/core';
import { exercise, halfTyped } from '../harness/generators/mangle';
import { withProject } from '../harness/marked-project';
import { Random } from '../harness/random';
import { table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

const SAMPLE = readFileSync('sample/src/main.rs', 'utf8');

describe('any input', () => {
  it('the literal reader accepts or explains, and the evaluator agrees with it', () => {
    const text = fc.string({ unit: fc.constantFrom(...'0123456789abefxou_.+-\'"\\{}r#é🦀'), maxLength: 12 });
    const property = fc.property(text, (literal) => {
      const { form, message } = readLiteral(literal);
      const outcome = core.evaluate(literal);
      assert.ok(form !== 'invalid' || message.length > 0);
      assert.ok(outcome.kind === 'value' || outcome.message.length > 0);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it('no feature throws or makes a bad edit on half-typed source', () => {
    const random = new Random(1);
    const faults = random.times(250, () => exercise(halfTyped(random, SAMPLE), random, 12)).flat();
    assert.deepEqual(faults, []);
  });

  it('an outline after an edit is the one that a fresh scan gives', () => {
    const random = new Random(2);
    let file = new SourceFile(SAMPLE);
    for (let round = 0; round < 3000; round++) {
      // A long outline is kept in another form.
      const start = SAMPLE.repeat(round < 2500 ? 1 : 12);
      file = file.edited(halfTyped(random, round % 5 === 0 ? start : file.text, 1));
      assert.deepEqual([...file.entries], new SourceFile(file.text).entries, file.text);
    }
  });
});

/** Each runs in a process of its own with a 256 MB heap, which an allocation past the limits would crash. */
function underSmallHeap(call) {
  const script = `require('./dist/core.js').load().then(async (core) => { const at = (text) => core.evaluateAt(text, text.lastIndexOf('X'), text.lastIndexOf('X') + 1); const traced = (items, call) => { const text = items + ' fn f(x: u8) { ' + call + '; }'; return { text: core.traceAt(text, text.lastIndexOf(call), text.length - 3).bits[0] }; }; const lines = (n, f) => Array.from({ length: n }, (_, i) => f(i)).join('\\n'); const o = ${call}; console.log(o.message ?? o.text.slice(0, 40)); })`;
  return execFileSync(process.execPath, ['--max-old-space-size=256', '-e', script], { encoding: 'utf8' }).trim();
}

table('past a limit, the answer names it', underSmallHeap, [
  [`at(' '.repeat(33e6) + 'X')`, /file size limit/],
  [`at('const A: [u8; 300000] = [' + '1, '.repeat(3e5) + 'X];')`, /item size limit/],
  [`core.evaluate('1+'.repeat(1e6) + '1')`, /expression length limit/],
  [`at(';'.repeat(3e7) + 'const X: u8 = 1;')`, /item count limit/],
  [`core.evaluate('1'.repeat(5000))`, /number length limit/],
  [`core.evaluate('('.repeat(2e4) + '1' + ')'.repeat(2e4))`, /nesting limit/],
  [`core.evaluate('1+'.repeat(2e4) + '1')`, /nesting limit/],
  [`core.evaluate('vec!['.repeat(2e3) + ']'.repeat(2e3))`, /nesting limit/],
  [`at('mod a {'.repeat(2e4) + 'const Y: u8 = X;' + '}'.repeat(2e4))`, /nesting limit/],
  [`core.evaluate('{ let a = 1;' + 'let a = (a, a);'.repeat(60) + 'a }')`, /type size limit/],
  [
    `at(lines(60, (i) => 'type T' + (i + 1) + ' = (T' + i + ', T' + i + ');') + 'const X: T60 = 1;')`,
    /type size limit/,
  ],
  [`core.evaluate('{ let a = 1;' + 'let a = (a,);'.repeat(400) + 'a }')`, /type depth limit/],
  [`core.evaluate('(0..u64::MAX).map(|n| n % 2).sum::<u64>()')`, /step limit/],
  [`core.evaluate('{ let mut n = 0u64; while n < u64::MAX { n += 1; } n }')`, /step limit/],
  [`core.evaluate('vec![0u8; 1 << 40].len()')`, /memory limit/],
  [`core.evaluate('[[[0u8; 1000]; 1000]; 1000].len()')`, /(memory|step) limit/],
  [`core.evaluate('"ab".repeat(1 << 40).len()')`, /memory limit/],
  [
    `core.evaluate('{ let mut s = String::from("a"); for _ in 0..99 { s = s.clone() + &s; } s.len() }')`,
    /(memory|step) limit/,
  ],
  [`core.evaluate('vec![u128::MAX; 100_000]')`, /result size limit/],
  [`core.evaluate('{ macro_rules! m { () => { m!() } } m!() }')`, /macro depth limit/],
  [`core.evaluate('{ macro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*) } } m!(1) }')`, /macro call size limit/],
  [
    `at('macro_rules! m { ($($t:tt)*) => { m!{$($t)* $($t)*} } }' + 'm!{N}'.repeat(2000) + 'macro_rules! n { () => { const N: u8 = 1; } } mod a { n!(); } const X: u8 = N;')`,
    /macro (total|call size) limit/,
  ],
  [
    `at('trait T { const N: u32; } macro_rules! c { ($n:ident) => { struct $n; impl T for $n { const N: u32 = [' + '1,'.repeat(500) + '][0]; } } }' + lines(1500, (i) => 'c!(A' + i + ');') + 'const X: u32 = A1499::N;')`,
    /macro total limit/,
  ],
  [
    `at('macro_rules! m { ($e:expr) => { $e + $e } } const X: u8 = 0; const Y: u8 =' + 'm!('.repeat(8) + 'X' + ')'.repeat(8) + ';')`,
    /macro argument limit/,
  ],
  [`at('fn f() { let y = X; ' + 'f(a +); '.repeat(45_000) + '}')`, /parse recovery limit/],
  [`at('fn f() { let y = X; ' + ',-'.repeat(5000) + '}')`, /parse recovery limit/],
  [`at('fn f() { let y = X; ' + '?*'.repeat(5000) + '}')`, /parse recovery limit/],
  [
    `({ text: core.traceAt('fn f(x: u8) {' + 'let x = !x;'.repeat(3000) + 'x; }', 33_013, 33_014).bits[0] })`,
    /^!?(x\.0|\?)$/,
  ],
  [`({ text: core.traceAt('fn f(x: u8) -> u8 { !f(x) }', 20, 25).bits[0] })`, '!f(x).0'],
  [`traced('fn g(x: u8) -> u8 { !x }', 'g(x)')`, '!x.0'],
  [`traced('fn g(x: u8) -> u8 {' + ' '.repeat(2000) + '!x }', 'g(x)')`, 'g(x).0'],
  [`traced('fn g(x: u8) -> u8 {' + 'let x = !x;'.repeat(30_000) + 'x }', 'g(x)')`, 'g(x).0'],
  [`at('macro_rules! m { ($($t:tt)*) => { m!{[$($t)*] [$($t)*]} } } m!{N} const X: u8 = N;')`, /macro call size limit/],
  [`core.evaluate('2u8.pow(u32::MAX)')`, /multiply with overflow/],
  [`core.evaluate('1e999999999999')`, /out of range/],
]);

table(
  'the parser gives the same on a slow machine',
  (call) => underSmallHeap(`(Date.now = ((now) => () => (now += 1000))(0), ${call})`),
  [
    [`at('fn f() { let a = 0u32;' + 'let a = a + 1;'.repeat(500) + 'let X = a; }')`, '500'],
    [`at('fn f() {' + 'g(a +);'.repeat(20) + 'let X = 7; }')`, '7'],
    [`at('fn f() {' + 'g(a +);'.repeat(500) + 'let X = 7; }')`, /parse recovery limit/],
  ],
);

table('below the limits, large input is answered', underSmallHeap, [
  [`at(lines(1e5, (i) => 'pub const C' + i + ': u32 = ' + i + ' << 1;') + '\\nconst X: u32 = C99999 + C1;')`, '200000'],
  [
    `at('const C0: u32 = 0;' + lines(5000, (i) => 'const C' + (i + 1) + ': u32 = C' + i + ' + 1;') + 'const X: u32 = C5000;')`,
    '5000',
  ],
  [
    `at('const C0: u128 = 1;' + lines(100, (i) => 'const C' + (i + 1) + ': u128 = C' + i + ' + C' + i + ';') + 'const X: u128 = C100;')`,
    String(2n ** 100n),
  ],
  [`at('enum E {' + lines(2e4, (i) => 'V' + i + ',') + '} const X: u32 = E::V19999 as u32;')`, '19999'],
  [`at('fn f() { let a = 0u32;' + 'let a = a + 1;'.repeat(5000) + 'let X = a; }')`, '5000'],
  [`core.evaluate('1+'.repeat(500) + '1')`, '501'],
  [
    `at('macro_rules! m { () => {}; ($n:ident = $v:expr; $($r:tt)*) => { const $n: u32 = $v; m!{$($r)*} } } m!{' + lines(100, (i) => '//' + ' -'.repeat(200) + '\\nK' + i + ' = ' + i + ';') + '} const X: u32 = K99;')`,
    '99',
  ],
  [
    `at(lines(300, (i) => 'pub mod m' + i + ' { pub use super::*; pub const N' + i + ': u32 = ' + i + '; } pub use m' + i + '::*;') + 'const X: u32 = N7 + N299;')`,
    '306',
  ],
]);

describe('work and memory', () => {
  const constants = (count) =>
    Array.from({ length: count }, (_, index) => `const C${index}: u32 = ${index} + 1;\n`).join('');

  it('a hover parses only the item that it is in', () => {
    const analysis = analyse(constants(20_000));
    assert.match(hoverAt(analysis, analysis.file.text.lastIndexOf('+')).hover.lines[0], /20000/);
    assert.equal(analysis.file.parsedCount, 1);
  });

  it('a crate past the module count names that limit, under a small heap', () => {
    const names = Array.from({ length: 5001 }, (_, index) => `m${index}`);
    const files = {
      ...Object.fromEntries(names.map((name) => [`src/${name}.rs`, `pub const N: u32 = 1; // ${name}`])),
      'Cargo.toml': '[package]\nname = "a"\nversion = "1.0.0"',
      'src/lib.rs': `${names.map((name) => `mod ${name};`).join('')} const X: [u32; 5001] = «[${names.map((name) => `${name}::N`).join()}]»;`,
    };
    return withProject(files, ({ marks }) =>
      assert.match(
        underSmallHeap(`await core.evaluateFile(...${JSON.stringify(marks[0].place)})`),
        /module count limit/,
      ),
    );
  });

  it('what is kept of 5,000 files is bounded', async () => {
    const text = Array.from({ length: 60 }, (_, index) => `pub const C${index}: u32 = ${index} + 1;\n`).join('');
    const status = (path) => (path.endsWith('.rs') ? { isFile: true, size: text.length, stamp: '1' } : undefined);
    const store = new FileStore({
      status: async (path) => status(path),
      read: async () => Buffer.from(text),
      list: async () => [],
    });
    const readers = [];
    for (let index = 0; index < 5000; index++) {
      store.trim();
      const reader = new Reader(store);
      const file = await untilRead(() => reader.source(`/src/m${index}.rs`));
      file.weight += 250_000;
      readers.push(reader);
    }
    const kept = readers.filter(({ isStale }) => !isStale);
    assert.ok(kept.length < 400 && kept.includes(readers.at(-1)), `${kept.length} are kept.`);
  });

  it('the crates of a package are let go with their files, though it is not asked about again', () =>
    withProject(
      {
        'Cargo.toml': '[package]\nname = "a"\nversion = "1.0.0"',
        // What is worked out about std's traits is kept for every crate.
        'src/lib.rs': 'fn f() -> u8 { let a: &dyn std::hash::Hasher; «1» }',
      },
      async ({ marks }) => {
        const host = loadHost();
        const { workspace, path } = await host.workspaceFor(marks[0].place[0]);
        const file = await untilRead(() => {
          const analysis = workspace.open(path, { host: host.target });
          assert.ok(hoverAt(analysis, analysis.file.text.lastIndexOf('1')).hover);
          return new WeakRef(analysis.file);
        });
        for (let count = 0; count < 20; count++) {
          file.deref().weight += 1e7;
          workspace.store.trim();
        }
        await new Promise((resolve) => setTimeout(resolve));
        globalThis.gc();
        assert.equal(file.deref(), undefined);
        assert.ok(await untilRead(() => workspace.open(path, { host: host.target })));
      },
    ));

  it('memory is flat over 10,000 edits', () => {
    let analysis = analyse(constants(200));
    const usedAfter = (edits) => {
      for (let count = 0; count < edits; count++) {
        analysis = analysis.edited([{ start: 16, end: 17, text: String(count % 10) }]);
        assert.ok(hoverAt(analysis, 18).hover);
      }
      globalThis.gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    // A weak table grows until the first full collection empties it, and then keeps its size.
    const warm = usedAfter(10_000);
    const growth = usedAfter(10_000) - warm;
    assert.ok(growth < 2e6, `It grew by ${growth} bytes.`);
  });
});
