import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { completionsFor } from '../../src/core/features/calculator/completions';
import { hasNothingAt } from '../../src/core/features/calculator/slot';
import { commandTarget } from '../../src/core/features/selection/for-command';
import { calculated, calculation, inserted, siteAt } from '../harness/calculator';
import { ITEMS, LOOSE, PLACES } from '../harness/calculator-cases';
import { analyse, loadCore, unmark } from '../harness/core';
import { table } from '../harness/tables';
import { inScratchFolder } from '../harness/toolchain';

let core;
before(async () => (core = await loadCore()));

table('the calculator reads what was meant', (typed) => calculated(typed), LOOSE);

table('the calculator keeps the meaning of valid Rust', (typed) => calculated(typed), [
  ['0xFF << 24', 'i32 -16777216'],
  ['48*10^6', 'i32 486'],
  ['7 / 2', 'i32 3'],
  ['(1,000)', '(i32, i32) (1, 0)'],
  ['1e5', 'f64 100000.0'],
  ['"a~".len()', 'usize 2'],
  ['let b = &3; 2**b', 'i32 6'],
  ['255u8 + 1', /^panic: attempt to add with overflow: rustc rejects/],
  ['1 / 0', /^panic: attempt to divide by zero/],
  ['a + b', /^unknown: `a` is not defined/],
  ['1 +', 'invalid: this is not a whole expression'],
  ['1 }; fn g() { 2', 'invalid: this is not a whole expression'],
]);

table(
  'what is ambiguous says why, and offers each reading',
  (typed) => {
    const { outcome, fixes } = calculation(siteAt(), typed);
    return [outcome.kind, ...fixes.map((fix) => fix.typed)];
  },
  [
    ['64 KB', ['invalid', '64 KiB', '64000']],
    ['4M in hex', ['invalid', '4 MiB in hex', '4_000_000 in hex']],
    ['1,5', ['invalid', '1.5']],
    ['1010b', ['invalid', '0b1010', '0x1010b']],
    ['16B', ['invalid', '16', '0x16B']],
    ['64 Kib', ['invalid', '64 KiB']],
    ['1f', ['invalid', '1f32', '0x1f']],
    ['log(8)', ['invalid', 'ln(8)', 'log10(8)', 'log2(8)']],
    ['0x1234.swap_bytes()', ['invalid', ...['u32', 'u16', 'u64', 'i32'].map((type) => `0x1234${type}.swap_bytes()`)]],
  ],
);

table(
  "the hover's traps show in the calculator",
  (typed) => {
    const { notes, fixes } = calculation(siteAt(), typed);
    return [...notes, ...fixes.map((fix) => calculated(fix.typed))].join(' ');
  },
  [
    ['48*10^6', /^⚠ `\^` is XOR, not a power.* i32 48000000 ←/],
    ['0xF0 ^ 0x0F', ''],
    ['-128i8', ''],
    ['0xF0u8 << 1', 'The shift drops bit 8, which `u8` lacks.'],
    ['1 << 10 - 1', /groups as `1 << \(10 - 1\)`/],
    ['0777 + 1', /Octal is written `0o777`/],
    ['7 // 2', /begins a comment/],
    ['0xFF << 24', /an `i32`, which cannot hold 4_278_190_080.* u32 4278190080$/],
    ['16_000_000 / (16 * 115_200)', /rounded down from 8.68/],
    ['u32::MAX * 2', /^u64 8589934590$/],
  ],
);

const inItems = (place) => ITEMS + place;

table('the type that a place expects', (place) => siteAt(inItems(place)).expected, PLACES);

const LOCALS = 'fn f(p: u32) { let n = 1024; let mut m = 3u8; m += 1; let ADC = 5u16; set_baud($0); }';

table('the calculator at a place', (typed, place) => calculated(typed, inItems(place)), [
  ...[
    ['0xFF << 24', 'u32 4278190080'],
    ['(1 << WIDTH) - 1', 'u32 4095'],
    ['SMALL * 100', 'u32 20000 ← SMALL as u32 * 100'],
    ['48e6/9600', 'u32 5000 ← (48e6 / 9600.0) as u32'],
    ['(1 << 32) - 1', 'u32 4294967295 ← ((1i64 << 32) - 1) as u32'],
    ['~0xFF', 'u32 4294967040 ← !0xFF'],
    ['0xFFu8 << 4', 'u32 240 ← (0xFFu8 << 4) as u32'],
    ['48e6/115200', /^invalid: 416.6+7 is not a whole number, and a `u32` is expected/],
    ['round(48e6/115200)', /^u32 417 /],
    ['min(-5, 3)', /^invalid: -5 does not fit `u32`/],
    ['1 << 32', /^panic: 4_294_967_296 does not fit `u32`/],
    ['CLOCK * 1000', /^panic: attempt to multiply/],
    ['TOP + 1', 'unknown: this depends on the value that is to be written here'],
    ['WIDTH > 3', 'bool true'],
  ].map((row) => [...row, 'const TOP: u32 = $0;']),
  ...[
    ['CLOCK / 9600', 'u16 5000 ← (CLOCK / 9600) as u16'],
    ['log2(n)', 'u16 10 ← (n as i32).ilog2() as u16'],
    ['~m', 'u16 65531 ← !(m as u16)'],
    ['ADC', 'u16 5'],
    ['p + 1', 'unknown: `p` is only known at run time'],
  ].map((row) => [...row, LOCALS]),
  ['1e19+1', 'u64 10000000000000000001 ← 10_000_000_000_000_000_000 + 1', 'const A: u64 = $0;'],
  ['100 MHz * 70 ns', /^u64 7 /, 'const A: u64 = $0;'],
  ["'A'", "u64 65 ← 'A' as u64", 'const A: u64 = $0;'],
  ['j', 'u16 800 ← j as u16', 'fn f() { let k = 100; let j = k << 3; println!("{j}"); set_baud($0); }'],
  ['1/2', 'f32 0.5 ← 1.0 / 2.0', 'fn two(_: f32, _: f32) {} fn f() { two($0); }'],
  ['1/2', 'f32 0.5 ← 1.0 / 2.0', 'const A: f32 = $0;'],
  ['2*PI', 'f32 6.2831855 ← 2.0 * std::f32::consts::PI', 'const A: f32 = $0;'],
  ['PI', 'u8 3', 'const PI: u8 = 3; // $0'],
  ['n', /only known at run time/, 'fn f() { let n = 4; [1].map(|n| unseen::m!($0)); }'],
  ['Self::A * 2', 'u8 6', 'struct S; impl S { const A: u8 = 3; $0 }'],
  ['a', 'i32 1', 'fn f() { let a = 1; /* $0 */ let a = 2; }'],
]);

table('an insertion', (typed, place, form = 10) => inserted(siteAt(place), typed, form), [
  ['0xFF << 24', 'const T: u32 = 0xFF00_0000;', 'const T: u32 = $0;', 16],
  ['5', 'const T: u8 = 0b101;', 'const T: u8 =$0', 2],
  ['2**4', 'fn f(x: u32) -> u32 {\n    x * 2u32.pow(4)\n}', 'fn f(x: u32) -> u32 {\n    x * $0\n}', 'expression'],
  ['1+2', 'fn f(x: u32) -> u32 {\n    x * (1 + 2)\n}', 'fn f(x: u32) -> u32 {\n    x * $0\n}', 'expression'],
  ['255u8', 'fn f() { let x = 255u8; }', 'fn f() { let x = $0; }'],
  ['2*3', 'fn f() -> (u8, i64) { (6, 6) }', 'fn f() -> (u8, i64) { ($0, $0) }'],
  ['2*3', 'const A: u8 = 6;', 'const A: u8 = «1 + 1»;'],
  ['2*3', '// 6\nfn f() {}', '// $0\nfn f() {}'],
  ['2*3', 'fn f() { unseen::m!(a, 6); }', 'fn f() { unseen::m!(a, $0); }'],
  ['2*3', '6', '$0'],
  ['2*3', /No value can stand at the cursor/, 'fn f() {}\n$0\nfn g() {}'],
  ['2*3', /No value can stand at the cursor/, 'const A: [u8; 2] = [1 $0];'],
  ['2*3', /One more value would not compile/, 'const A: [u8; 2] = [1, 2, $0];'],
  ['2*3', /One more value would not compile/, 'fn g() {} fn f() { g($0) }'],
  ['2*3', /expected `bool`/, 'fn f(b: bool) { f($0) }'],
  ['1', /two variants of `E` have the discriminant 1/, 'enum E { A = 1, B = $0 }'],
  ['2-2', /divide by zero/, 'fn f(x: u32) -> u32 { x / $0 }'],
  ['40', /shift with overflow/, 'fn f(x: u32) -> u32 { x << $0 }'],
  ['sqrt(2)', /`sqrt` cannot be used in a constant/, 'const A: f64 = $0;', 'expression'],
  ['n', /`n` is a variable/, 'fn f() { let n = 4; let a = [0; $0]; }', 'expression'],
  ['k', /would capture `k`/, 'fn f() { let k = 1; std::thread::spawn(|| -> u8 { $0 }); }', 'expression'],
  ['0/0', /NaN cannot be a pattern/, 'fn f(x: f32) { match x { $0 => {} _ => {} } }'],
  ['"*/"', /would end the comment/, 'fn f() { /* $0 */ g(); }'],
]);

table('an insertion is marked as unchecked', (place) => siteAt(place).isUnchecked, [
  ['fn f() { unseen::g($0) }', true],
  ['fn f() { unseen::m!($0) }', true],
  ['fn f() { let a = $0; }', false],
]);

it('the calculator writes no `std` function in a `no_std` crate', () => {
  assert.match(inserted(siteAt('fn f() -> f32 { $0 }', { lacksStd: true }), 'sqrt(2)', 'expression'), /no_std/);
});

table(
  'the calculator completes',
  (typed) => {
    const more = 'mod regs { pub const CTRL: u16 = 3; const OWN: u8 = 1; } use regs::*; enum Mode { Fast } ';
    return completionsFor(siteAt(inItems(more + LOCALS)), typed).map((each) => `${each.typed} ${each.detail}`);
  },
  [
    ['(1 << wi', ['(1 << WIDTH u32 = 12']],
    ['CT', ['CTRL u16 = 3']],
    ['re', ['regs:: module']],
    ['regs::', ['regs::CTRL u16 = 3']],
    ['Mode::F', ['Mode::Fast Mode = Fast']],
    ['u8::MA', ['u8::MAX u8 = 255']],
    ['1 + 2', []],
  ],
);

table(
  'Evaluate opens the calculator',
  (marked) => {
    const { text, selections } = unmark(inItems(`fn one() -> u8 { 1 } fn f() { ${marked}; }`));
    const analysis = analyse(text);
    return hasNothingAt(analysis, selections[0], commandTarget(analysis, selections[0], 'computation'));
  },
  [
    ...['set_baud($0)', '[1, 2, $0]', 'CLOCK & ($0)', 'let a = $0', 'vec![$0]'].map((marked) => [marked, true]),
    ...['one($0)', '1 + $02', '[1, 2$0]', '$0CLOCK'].map((marked) => [marked, false]),
  ],
);

describe('the calculator as a library', () => {
  it('works with no place, and with a place in a file', async () => {
    assert.deepEqual(await core.calculate('2**4'), { kind: 'value', type: 'i32', text: '16', readAs: '2i32.pow(4)' });
    await inScratchFolder(async (folder) => {
      const { text, start } = unmark(inItems('const TOP: u32 = $0;'));
      const path = join(folder, 'main.rs');
      writeFileSync(path, text);
      const outcome = await core.calculate('0xFF << WIDTH * 2', { path, offset: start });
      assert.deepEqual(outcome, { kind: 'value', type: 'u32', text: '4278190080' });
      assert.match((await core.calculate('1', { path, offset: 9999 })).message, /not within the source/);
    });
  });

  it('answers whatever is typed', () => {
    const pieces = '1 2.5 0xFF FF , . ( ) [ ] { } ** ^ ~ - / << as u8 sqrt PI KiB " \' ; :: | e log2 WIDTH'.split(' ');
    const site = siteAt(inItems('const TOP: u32 = $0;'));
    const typed = fc.array(fc.constantFrom(...pieces, ' '), { maxLength: 7 }).map((all) => all.join(''));
    fc.assert(
      fc.property(typed, (text) => /^(value|panic|invalid|unknown)$/.test(calculation(site, text).outcome.kind)),
      { seed: 1, numRuns: 400 },
    );
  });
});
