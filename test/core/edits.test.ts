import assert from 'node:assert/strict';
import fc from 'fast-check';
import { convertRadix } from '../../src/core/features/edits/convert-radix';
import { editBit, insertBit } from '../../src/core/features/edits/edit-bits';
import { replaceWithValue } from '../../src/core/features/edits/replace-with-value';
import { roundFloat } from '../../src/core/features/edits/round-float';
import { planInspectorEdit } from '../../src/core/features/inspector/edit';
import { analyse, loadCore } from '../harness/core';
import { edited, editedInMain, planAt } from '../harness/editing';
import { unmark } from '../harness/marks';
import { inMain, table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

/** Edits `let a = …;` and gives back what follows the `=`. */
const value = (plan) => (marked, request) =>
  editedInMain(`let a = ${/[$«]/.test(marked) ? marked : `«${marked}»`};`, (operand) => plan(operand, request)).replace(
    /^let a = (.*);$/s,
    '$1',
  );
const statements = (plan, reach) => (marked, request) =>
  editedInMain(marked, (operand) => plan(operand, request), reach);

table('convert radix', value(convertRadix), [
  ['255', '0xFF', 16],
  ['0xff_u8', '0b11111111_u8', 2],
  ['-128i8', '-0x80i8', 16],
  ['-$05', '-0b101', 2],
  ['0x0F', '0b00001111', 2],
  ['0b0000_1111u8', '0x0Fu8', 16],
  ['0x00FF', '255', 10],
  ['0xFF_00', '0b11111111_00000000', 2],
  ['0b11111111_00000000', '0xFF_00', 16],
  ['1_000_000', '0xF_4240', 16],
  ['0x7FFF_FFFF', '2_147_483_647', 10],
  ['0o017u8', '0b00001111u8', 2],
  ['0x1_f32', '7_986', 10],
  ['0777', '0o1411', 8],
  ['0xFFFF_FFFF_FF', '1_099_511_627_775', 10],
  ["b'A'", '0x41u8', 16],
  ['1 << 4', '0x10', 16],
  ['255', '255', 36],
  ['123f64', /^refused: `123f64` is a float/, 16],
  ['1.5', /is a float/, 2],
  ['true', /is a `bool`/, 2],
  ['5', /2 to 36, not 37/, 37],
  ['5', /2 to 36, not "16"/, '16'],
  ['"«255»"', /inside a string/, 16],
  ['stringify!($0255)', /turned into text/, 16],
  ['0b102', /invalid digit `2`/, 10],
]);

table('convert radix in context', statements(convertRadix), [
  ['let a = [$01, $02, «10»];', 'let a = [0b1, 0b10, 0b1010];', 2],
  ['let a = [$01$00, 2.$05];', /^refused: `2.5` is a float/, 2],
  ['let a = 1«0»0;', 'let a = 0x64;', 16],
  ['// see $00xFF\n', '// see 255\n', 10],
  ['macro_rules! get { ($t:expr, $i:tt) => { $t.$i } } get!((1, 2), $01);', /may be the index of a field/, 16],
  ['macro_rules! m { (0x1) => { 5 }; ($e:expr) => { $e } } m!($01);', /may depend on how it is spelled/, 16],
  ['macro_rules! m { ($n:tt) => { other!($n) } } m!($01);', /passed to `other!`/, 16],
  ['macro_rules! m { ($($t:tt)*) => { $($t)* } } m!(other!($010););', /other!\(0xA\)/, 16],
  ['other!(a => $010);', 'other!(a => 0xA);', 16],
  ['macro_rules! m { ($i:tt) => { S { $i: 1 } } } m!($00);', /may be the index of a field/, 16],
  ['other!(«1 + 2»);', /only a literal's radix can be changed/, 16],
  ['macro_rules! m { ($010) => { 1 } }', /part of the pattern/, 16],
]);

table(
  'a document that is not Rust',
  (marked) => edited(marked, (operand) => convertRadix(operand, 16), 'number', { isProse: true }),
  [
    ["It's at $04294967296, isn't it?", "It's at 0x100000000, isn't it?"],
    ['{ "size": "$0255" }', '{ "size": "0xFF" }'],
    ['See http://example.org/$080.', 'See http://example.org/0x50.'],
    ['use «1 << 4» here', 'use 0x10 here'],
  ],
);

const lsb = (index, bit = 1) => ({ index, bit, from: 'lsb' });
const msb = (index, bit = 1) => ({ index, bit, from: 'msb' });

table('insert bit', value(insertBit), [
  ['0b10101u8', '0b110101u8', msb(0)],
  ['0b110101u8', '0b1110101u8', msb(1)],
  ['0b1110101u8', '0b11110101u8', msb(3)],
  ['0b101', '0b1010', msb(3, 0)],
  ['0', '1', msb(0)],
  ['0b000_00_11_0', '0b000_01_10_1', lsb(0)],
  ['0b1010_1010', '0b1_0101_0100', lsb(0, 0)],
  ['0xab_u16', '0x157_u16', lsb(0)],
  ['5', '13', lsb(2)],
  ['-2i8', '-3i8', lsb(0)],
  ['0b11110101u8', /fall off the top of `u8`; `u16` would hold it/, lsb(0)],
  ['0x40i8', /into the sign bit of `i8`; `i16` would hold it/, lsb(0)],
  ['0x80u8', /fall off the top of `u8`; `u16`/, msb(0)],
  ['u128::MAX', /no integer type would hold it/, lsb(0)],
  ['-1i8', /top bit set.*`i16`/, msb(0)],
  ['1u8', /bits 0 to 7, so there is no bit 8/, lsb(8)],
  ['0b101', /3 significant bits/, msb(4)],
  ['1', /whole number from 0 up, not -1/, lsb(-1)],
  ['1', /not 1.5/, msb(1.5)],
  ['1', /0 or 1, not 2/, lsb(0, 2)],
  ['1.0', /`f64`, not an integer/, lsb(0)],
  ['f($00xFF)', /type of `0xFF` is not known.*`u8`/, lsb(0)],
  ['f($00b1)', 'f(0b11)', lsb(0)],
]);

table(
  'a changed value leaves its own item valid, and other items to rustc',
  (marked) => edited(marked, (operand) => insertBit(operand, lsb(0))),
  [
    ['fn f() { let a = [0; $02]; let b: [u8; 2] = a; }', /mismatched types/],
    ['enum E { A = $00, B = 1 }', /two variants of `E` have the discriminant 1/],
    ['fn f(n: u8) { match n { $01..=2 => {} _ => {} } }', /range pattern is empty/],
    ['fn f() { let i = $01; let _ = [1, 2][i]; }', /index out of bounds/],
    ['const M: u8 = 1 << $04;', /attempt to shift left/],
    ['fn f() { other!($01u8); }', /only a literal's radix can be changed/],
    ['const N: usize = $01; const A: [u8; N] = [1];', 'const N: usize = 3; const A: [u8; N] = [1];'],
    ['bitflags! { struct F: u8 { const A = $00x7F; } }', 'bitflags! { struct F: u8 { const A = 0xFF; } }'],
  ],
);

const bit = (operation, index) => ({ operation, index });

table('edit bit', value(editBit), [
  ['0b000_00_11_0', '0b100_00_11_0', bit('set', 7)],
  ['0b1000', '0b0000', bit('clear', 3)],
  ['0xaB', '0xaA', bit('toggle', 0)],
  ['0xf0', '0xf8', bit('set', 3)],
  ['0b10101', '0b1011', bit('remove', 1)],
  ['0b0001_0101', '0b0000_1011', bit('remove', 1)],
  ['1_000', '488', bit('clear', 9)],
  ['999', '2023', bit('set', 10)],
  ['1i8', '-127i8', bit('toggle', 7)],
  ['-1i8', '127i8', bit('clear', 7)],
  ['$01i8.abs()', '(-127i8).abs()', bit('set', 7)],
  ['(-$0127i8).abs()', '1i8.abs()', bit('toggle', 7)],
  ["b'A'", "b'a'", bit('toggle', 5)],
  ["'A'", "'C'", bit('set', 1)],
  ['1u8 << $03', /would not compile \(attempt to shift/, bit('set', 3)],
  ['f() / $01u8', /divide by zero/, bit('clear', 0)],
  ['1', /one of set, clear/, bit('flip', 0)],
]);

it('a bit edit says that it replaces a name', () => {
  const { text, selections } = unmark('const MASK: u8 = 0x0F; const B: u8 = $0MASK;');
  const { changes } = planAt(analyse(text), selections, (operand) => editBit(operand, bit('set', 7)));
  assert.equal(
    changes[0].note,
    'This replaces `MASK` with `0x8F` here. To change `MASK` everywhere, edit its definition.',
  );
});

const written = (decimals, mode = 'nearest-even') => ({ to: decimals, mode, from: 'written' });
const to = (target, mode = 'nearest-even') => ({ to: target, mode });

table('round float', value(roundFloat), [
  ['2.5', '2.0', to('whole')],
  ['2.5', '3.0', to('whole', 'nearest-away')],
  ['-2.5_f32', '-2.0_f32', to('whole', 'up')],
  ['-2.5', '-3.0', to('whole', 'down')],
  ['-0.4', '-0.0', to('whole', 'toward-zero')],
  ['2.675', '2.67', to(2, 'nearest-away')],
  ['0.1', '0.2', to(1, 'up')],
  ['0.125', '0.12', to(2)],
  ['2.500', '2.5', to(1)],
  ['2.5', '2.5', to(3)],
  ['19.99', '19.98', to(2, 'down')],
  ['19.99', '19.99', written(2, 'down')],
  ['2.675', '2.68', written(2, 'nearest-away')],
  ['1.10', '1.1', written(1, 'up')],
  ['1.5', /`from` is 'stored' or 'written'/, { ...to(1), from: 'read' }],
  ['1_234.567', '1_235.0', to(0)],
  ['1e300', '1e300', to(2)],
  ['0.1', '0.1f32', to('f32')],
  ['0.1', '0.099999994f32', to('f32', 'down')],
  ['2.5_f64', '2_u8', to('u8')],
  ['-0.4', '0u8', to('u8')],
  ['1.0 / 3.0', '0.33', to(2)],
  ['255.5', /rounds to 256.0, which is out of range for `u8`; `u16`/, to('u8')],
  ['1e39', /out of range for `f32`/, to('f32', 'down')],
  ['f64::NAN', /is NaN/, to('i32')],
  ['1.0 / 0.0', /is infinite/, to('whole')],
  ['5', /`i32`, not a float/, to('whole')],
  ['1.5', /not "f16"/, to('f16')],
  ['1.5', /mode is one of/, to('whole', 'sideways')],
]);

table('round float keeps a type that the code needs', statements(roundFloat), [
  ['let a: f64 = $00.1;', 'let a: f64 = 0.10000000149011612;', to('f32')],
  ['let a = $02.5; let b = a * 2.0;', 'let a = 2.0; let b = a * 2.0;', to('u8')],
  ['let a = $02.5; other(a);', 'let a = 2.0; other(a);', to('u8')],
  ['let a = $02.5; println!("{}", a);', 'let a = 2u8; println!("{}", a);', to('u8')],
  ['other($00.1);', /rounds differently/, to(10)],
  ['let a = $02.5 as u8;', 'let a = 2i32 as u8;', to('i32')],
  ['let a = -$01.5 as u8;', 'let a = -2.0 as u8;', to('i32')],
]);

table(
  'round float says which way it went',
  (marked, request) => {
    const { text, selections } = unmark(inMain(marked));
    return planAt(analyse(text), selections, (operand) => roundFloat(operand, request)).changes[0].note;
  },
  [
    ['$02.5;', '`2.5` went down to `2.0`.', to('whole')],
    ['$0-2.5;', '`-2.5` went up to `-2i8`.', to('i8')],
    ['$01.10;', '`1.10` needs no rounding, and is `1.10`.', to(2)],
    ['$019.99;', '`19.99` is stored as 19.989999999999998436…, which went down to `19.98`.', to(2, 'down')],
    ['$02.675;', '`2.675` went up to `2.68`.', written(2, 'nearest-away')],
    ['$00.5;', '`0.5` is exact as `0.5f32`.', to('f32')],
    ['let a: f64 = $02.5;', /It stays an `f64`/, to('u8')],
  ],
);

table('replace with value', statements(replaceWithValue, 'computation'), [
  ['let a: u8 = 1 $0<< 7;', 'let a: u8 = 128;'],
  ['let a = $01u8 << 7;', 'let a = 128u8;'],
  ['let $0a = 0xf << 4;', 'let a = 0xf0;'],
  ['let a = (1 $0+ 2) * f();', 'let a = 3 * f();'],
  ['let a = («200 + 100») as u8;', 'let a = (300i32) as u8;'],
  ['let a = «(1i32 - 3)».pow(2);', 'let a = (-2i32).pow(2);'],
  ['let a = 5 -«(1 - 3)»;', 'let a = 5 -(-2);'],
  ['let a = 5 <«(1 - 3)»;', 'let a = 5 <(-2);'],
  ['let a = «(1 + 2)»as u8;', 'let a = 3i32 as u8;'],
  ['let a = «1 /* one */ + 2»;', 'let a = /* one */ 3;'],
  ['let a = «2.0 * std::f64::consts::PI»;', 'let a = std::f64::consts::TAU;'],
  ['use std::f32::consts; let a = «-consts::PI / 2.0»;', 'use std::f32::consts; let a = -consts::FRAC_PI_2;'],
  ['mod std {} let a = «2f64.sqrt()»;', 'mod std {} let a = ::std::f64::consts::SQRT_2;'],
  ['let a = «314.0 / 100.0»;', /clippy would reject `3.14` as an approximation of `PI`/],
  ['#[allow(clippy::approx_constant)] let a = «314.0 / 100.0»;', /= 3.14;$/],
  ['let a = «std::f64::consts::PI»;', 'let a = std::f64::consts::PI;'],
  ['let a = «315.0 / 100.0»;', 'let a = 3.15;'],
  ['let a = «(2 + 3)» as f64;', 'let a = 5.0;'],
  ['let a = «1.0 / 0.0»;', 'let a = f64::INFINITY;'],
  ['let a = «(1..4u8).map(|n| n * n).collect::<Vec<_>>()»;', 'let a = vec![1u8, 4, 9];'],
  ['let a: [u8; 3] = «[1, 2, 3].map(|n| n << 4)»;', 'let a: [u8; 3] = [16, 32, 48];'],
  ['let a = «200u8.checked_add(100)»;', 'let a = None::<u8>;'],
  ['let a = [«1u8 + 1», «2u8 + 2»];', 'let a = [2u8, 4u8];'],
  ['let a = «size_of::<usize>() * 2»;', /may depend on the pointer width/],
  ['let a = «size_of::<(u8, u128)>()»;', /may depend on the pointer width or the target/],
  ['let a = «[1u8 + 1; 48]»;', 'let a = [2u8; 48];'],
  ['let a = «size_of::<u32>() * 2»;', 'let a = 8usize;'],
  ['let a = [1u8, 2]; let b = «a[1]» + 1;', 'let a = [1u8, 2]; let b = 2u8 + 1;'],
  ['let a = [1u8, 2]; let b = &«a[0]»;', /a place that is borrowed/],
  ['let a = "a b"; let b = «a.trim()»;', /borrows from a variable/],
  ['let a = match 1 { 0 => «{ 1 + 2 }» _ => 4 };', 'let a = match 1 { 0 => { 3 } _ => 4 };'],
  ['thread_local! { static A: u32 = $060 + 2\n * 1000; }', 'thread_local! { static A: u32 = 2060; }'],
  ['macro_rules! count { () => { 0 }; ($h:tt $($t:tt)*) => { 1 + count!($($t)*) } } count!(«1u8 + 2»);', /^refused/],
  ['macro_rules! twice { ($e:expr) => { $e * 2 } } let a = twice!(«1i8 - 2»);', /twice!\(-1i8\);$/],
  ['let a = [0; «2 * 2»];', 'let a = [0; 4];'],
  ['let x = 1u8; struct S { x: u8 } S { «x» };', /^refused/],
  ['other(«1 << 4»);', 'other(16);'],
  ['other(«!0»);', /depends on a type that is not known/],
  ['other(«3 << 7»);', /depends on a type that is not known/],
  ['let a = «1 + 2» * 3;', /not a whole expression where it stands/],
  ['let a = 1; let b = «a + 2u8»;', /would change the type of `(a|1)`/],
  ['let a = «255u8 + 1»;', /has no value: attempt to add with overflow/],
  ['let a = «1f64.sin()»;', /depends on the platform/],
  ['let a = «[1].iter()»;', /collect it first/],
  ['let a = «std::array::from_fn::<u32, 20, _>(|i| 1 << i)»;', /^let a = \[\n {4}1u32, 2, .*,\n {4}.*524288,\n\];$/],
]);

table('edits from the inspector', value(planInspectorEdit), [
  ['0x0F_u8', '0xA5_u8', { kind: 'set', digits: '1010_0101', radix: 2 }],
  ['5i16', '-1295i16', { kind: 'set', digits: '-ZZ', radix: 36 }],
  ['5u8', /300 does not fit `u8`/, { kind: 'set', digits: '300', radix: 10 }],
  ['5', /not a number in radix 2/, { kind: 'set', digits: '12', radix: 2 }],
  ['0x0F', '0x0A', { kind: 'set', digits: '0b1010', radix: 16 }],
  ['0x0F', '0xB2F', { kind: 'set', digits: '0b2f', radix: 16 }],
  ['5', '255', { kind: 'set', digits: '0xFF', radix: 10 }],
  ['(-$01.5f32).abs()', '1.5f32.abs()', { kind: 'toggle', index: 31 }],
  ['1.0_f32', '1.0000001_f32', { kind: 'step', direction: 'up' }],
  ['0.0', '-5e-324', { kind: 'step', direction: 'down' }],
  ['1.5', '-1.5', { kind: 'toggle', index: 63 }],
  ['1.0', /inf, which has no literal/, { kind: 'toggle', index: 62 }],
  ['1 + 1', /read-only/, { kind: 'toggle', index: 0 }],
]);

describe('edit properties', () => {
  const options = { seed: 1, numRuns: 150 };
  const spelled = fc
    .tuple(
      fc.bigInt(0n, 2n ** 63n - 1n),
      fc.constantFrom(['', 10], ['0x', 16], ['0b', 2], ['0o', 8]),
      fc.integer({ min: 1, max: 9 }),
    )
    .map(([number, [prefix, radix], group]) => ({
      number,
      text: `${prefix}${number.toString(radix).replace(new RegExp(`\\B(?=(\\w{${group}})+$)`, 'g'), '_')}u64`,
    }));

  it('a radix conversion keeps the value', () => {
    fc.assert(
      fc.property(
        spelled,
        fc.constantFrom(2, 8, 10, 16),
        ({ number, text }, radix) => core.evaluate(value(convertRadix)(text, radix)).text === String(number),
      ),
      options,
    );
  });

  it('inserting a bit splices the binary digits, and removing it undoes that', () => {
    const property = fc.property(
      spelled,
      fc.integer({ min: 0, max: 63 }),
      fc.constantFrom(0, 1),
      ({ number, text }, index, digit) => {
        const digits = number.toString(2).padStart(64, '0');
        const inserted = value(insertBit)(text, lsb(index, digit));
        assert.equal(
          core.evaluate(inserted).text,
          String(BigInt(`0b${digits.slice(0, 64 - index)}${digit}${digits.slice(64 - index)}`)),
        );
        assert.equal(core.evaluate(value(editBit)(inserted, bit('remove', index))).text, String(number));
      },
    );
    fc.assert(property, options);
  });

  it('rounding down and up to f32 brackets the value with neighbours', () => {
    const property = fc.property(fc.double({ min: -1e38, max: 1e38, noNaN: true }), (number) => {
      const [low, high] = ['down', 'up'].map((mode) => value(roundFloat)(number.toExponential(), to('f32', mode)));
      const check = `{ let (low, high, x) = (${low}, ${high}, ${number.toExponential()}); low as f64 <= x && x <= high as f64 && (low == high) == (low as f64 == x) && low.next_up() >= high }`;
      assert.equal(core.evaluate(check).text, 'true', check);
    });
    fc.assert(property, options);
  });
});
