import assert from 'node:assert/strict';
import { hoverAt } from '../../src/core/features/hover/hover';
import { inlayHints } from '../../src/core/features/inlay-hints';
import { applyEdits } from '../../src/core/syntax/edit';
import { analyse, loadCore } from '../harness/core';
import { unmark } from '../harness/marks';
import { inMain, table } from '../harness/tables';

before(loadCore);

function hover(marked, rows = {}) {
  const { text, selections } = unmark(marked);
  const found = hoverAt(
    analyse(text),
    selections.find(({ start, end }) => start === end).start,
    selections,
    rows,
  ).hover;
  return (
    found && { ...found, covers: text.slice(found.start, found.end), text: [...found.lines, ...found.notes].join('\n') }
  );
}

const shown = (marked, rows) => hover(inMain(marked), rows)?.text;

table('hover layout', (marked, rows) => shown(marked, rows).split('\n'), [
  [
    'let a: i16 = -$04096;',
    [
      'i16     -4096   as u16 61440',
      "hex     0xF000 (two's complement)   oct 0o170000",
      '        15   11   7    3  0',
      'bin     1111_0000_0000_0000',
      'set     12–15',
    ],
  ],
  ["let a = $0b'A';", ["u8    65   hex 0x41   char 'A'"]],
  [
    "let a = $0b'A';",
    ['u8    65', 'hex   0x41   oct 0o101', '      7    3  0', 'bin   0100_0001', "set   0, 6   char 'A'"],
    { radixes: true, binary: true, setBits: true, meanings: true },
  ],
  ['let a = $01;', ['i32  1']],
  ['let a = $0*b"\\x7fELF";', ['type  [u8; 4]', '[0]   0x7F, 0x45, 0x4C, 0x46', 'text  b"\\x7fELF"']],
  ['let $0a = [0b1u8, 0b110];', ['type  [u8; 2]', '[0]   0b0001, 0b0110']],
  ['let $0a = [1, 2, 3];', ['type   [i32; 3]', 'value  [1, 2, 3]']],
  ["let a = $0'é';", ["char    'é'   U+00E9", 'as u32  233   hex 0xE9', 'UTF-8   C3 A9']],
  [
    'let a = $00.1;',
    [
      'f64     0.1   bits 0x3FB9_9999_9999_999A',
      'exact   0.1000000000000000055511151231257827021181583404541015625',
      'error   +5.55e-18 (stored − written)',
      'sign    0 (+)   exponent 1019 (2^-4)   fraction 0x999999999999A',
      'below   0.09999999999999999   above 0.10000000000000002',
      'as f32  0.1 (rounds up)',
    ],
  ],
  ['let a = $0200u8;', ['u8   200', 'set  3, 6, 7'], { radixes: false, binary: false, signedness: false }],
  ['[1, 2, 3, 4, 5].$0chunks_exact(2).map(|c| c[0]).count();', ['items      [1, 2] [3, 4]', 'remainder  [5]']],
]);

table('hover content', shown, [
  ['let a = $04096;', /size +4 KiB/],
  ['macro_rules! keep { ($($i:item)*) => { $($i)* } } keep! { const $0A: u8 = 3 + 4; }', /^u8 +7/],
  ['macro_rules! keep { ($($i:item)*) => { $($i)* } } keep! { const A: u8 = 7; fn f() -> u8 { $0A } }', /^u8 +7/],
  ['let a = $01000000;', /^i32 +1_000_000/],
  ['let $0a: [u16; 256] = std::array::from_fn(|i| i as u16 * 0x11);', /\n\[8\] +0x0088, 0x0099[^]*… and 208 more$/],
  [
    'bitflags::bitflags! { struct F: u8 { const RX = 1; const TX = 2; } } F::$0from_bits_retain(0x83);',
    /^flags +RX \| TX \| 0x80\n/,
  ],
  ['let a: u32 = $00x52494646;', /"RIFF" \(be\)/],
  ['let a = $00777;', /is decimal. Octal is written `0o777`, which is 511/],
  ['let a = $00x1_f32;', /is an integer: `f32` is three hex digits/],
  ['let a = $0256u8;', /^⚠ `256u8` does not fit `u8`, which holds 0 to 255; `u16` would hold it.$/],
  ['let a = -$033_554_435.0f32;', /the nearest `f32` is -33554436.0/],
  ['let a = -$00777;', /written `-0o777`, which is -511/],
  ['let a = $016_777_217f32;', /not stored as written: the nearest `f32` is 16777216.0/],
  ['let a = $01e-60f32;', /not stored as written: the nearest `f32` is 0.0/],
  ['let a = $010UL;', /Rust spells it `10u64`/],
  ['other::f($05);', /type is not known: `other::f` is not defined/],
  ['1f64.$0sin();', /^f64 +0.84\d+\nApproximate/],
  ['(1u64..).$0map(|n| n * 2).take(3).sum::<u64>();', /^items +2 4 6 [^]*…$/],
  ['[1, 2, 3].iter().$0rev().count();', 'items  3 2 1'],
  ['enum E { A = 4, B } let e = E::$0B;', /E::B\nisize +5/],
]);

const inFile = (marked) => hover(marked)?.text.replace(/ +/g, ' ');

table('what the place calls for', inFile, [
  ['bitflags::bitflags! { struct Cr: u64 { const PAGED = 1 $0<< 16; } }', 'u64 65536 bit 16 hex 0x01_0000'],
  ['bitflags::bitflags! { struct Cr: u64 { const PAGED = 1 << $016; } }', 'i32 16\n`1 << 16` is 0x01_0000: bit 16.'],
  ['const ENABLE: u32 = $065536; fn f(r: u32) -> u32 { r | ENABLE }', 'u32 65536 bit 16 hex 0x01_0000'],
  ['const PAGE_SIZE: usize = 1 $0<< 12;', 'usize 4096 hex 0x1000 size 4 KiB'],
  ['static HEAP: [u8; 64 $0* 1024] = [0; 65536];', 'usize 65536 hex 0x01_0000 size 64 KiB'],
  ['fn f() { let a = [0u8; $08]; }', 'usize 8'],
  ['fn f(s: &[u8]) -> bool { s.len() < $08 }', 'usize 8'],
  ['fn f(op: u8) { match op { $00x67 => {} _ => {} } }', 'u8 103 hex 0x67 bin 0b0110_0111'],
  ["fn f(c: u8) -> u8 { b'0' + c % $010 }", 'u8 10'],
  ['const FLAG_HAS_LEN: u32 = 1 $0<< 12;', 'u32 4096 bit 12 hex 0x1000'],
  ['const STACK_SIZE_KB: u32 = $02048;', 'u32 2048 hex 0x800'],
  ['const FLAGS: usize = $04; fn f(b: &[u8]) -> u8 { b[FLAGS] }', 'usize 4'],
  ['fn f(x: u64) -> bool { x >> 52 < $01033 }', 'u64 1033 hex 0x409'],
  ['pins!(0, $018);', undefined],
  ['#[rustversion::since($01.61)] fn f() {}', undefined],
  ['const OP_LOAD: u8 = $0103;', 'u8 103 hex 0x67'],
  ["fn f(c: u8) { match c { b'a' => {} $010 => {} _ => {} } }", "u8 10 hex 0xA char '\\n'"],
  ['fn f() -> char { $065 as char }', "u8 65 hex 0x41 char 'A'"],
  ['const UART_BASE: u32 = $00x4002_0000;', 'u32 1_073_872_896 hex 0x4002_0000'],
  ['fn f(x: u64) -> u64 { x & $00xFF0 }', /\nbin 0000_0000_0000_0000_0000_1111_1111_0000\nset 4–11$/],
  ['fn f(x: u32) -> u32 { x >> $028 }', /^i32 28\nIn `x >> 28`, bits 0–3 are bits 28–31 of `x`/],
  ['const MAGIC: u32 = $00x7F45_4C46;', /bytes 46 4C 45 7F \(le\)/],
  ['const HALF: f32 = $00.5;', 'f32 0.5 bits 0x3F00_0000\nsign 0 (+) exponent 126 (2^-1) fraction 0x0'],
  ['fn f() { unseen::g($00); }', undefined],
]);

table('an integer that is the bits of a float', (marked) => /float (.*)/.exec(inFile(marked))?.[1], [
  ['fn f() { f32::from_bits($00x4049_0FDB); }', '3.1415927 (as f32 bits)'],
  ['fn f() { 1.5f32.$0to_bits(); }', '1.5 (as f32 bits)'],
  ['fn f(x: f32) -> bool { x.to_bits() == $00x7F80_0000 }', 'inf (as f32 bits)'],
  ['fn f(x: f64) { assert_eq!(x.to_bits(), $00x4000_0000_0000_0000); }', '2.0 (as f64 bits)'],
  ['fn f(x: f32) -> bool { let b = x.to_bits(); b > $00x3F80_0001 }', '1.0000001 (as f32 bits)'],
  ['fn f() { let b = $00x4049_0FDB; f32::from_bits(b); }', '3.1415927 (as f32 bits)'],
  ['const $0PI: u32 = 0x4049_0FDB; fn f() -> f32 { f32::from_bits(PI) }', '3.1415927 (as f32 bits)'],
  ['const NEAR_256: u32 = $00x437F_FFFF;', '255.99998 (as f32 bits)'],
  ['const ONE_F16: u16 = $00x3C00;', '1.0 (as f16 bits)'],
  ['fn f(x: u32) -> f32 { f32::from_bits(x >> 9 | $00x3F80_0000) }', '1.0 (as f32 bits)'],
  ['fn f(x: f32) -> u32 { x.to_bits() & $00x7FFF_FFFF }', undefined],
  ['const OP_ADD_F32: u32 = $00x92;', undefined],
  ['const GPIO: u32 = $00x4002_1000;', undefined],
  ['const SEED: u32 = $00x3C6E_F372;', undefined],
]);

table(
  'the links',
  (marked) =>
    hover(marked)
      .links.map(({ title }) => title)
      .join(),
  [
    ['const A: usize = $08;', 'Inspect'],
    ['const A: usize = $018;', 'To hex,To binary,To octal,Copy,Copy hex,Inspect'],
  ],
);

const notes = (marked) => hover(marked)?.notes.join(' ');

table('what happened to a constant', notes, [
  ['const D: u32 = 16_000_000 $0/ (16 * 115_200);', 'It is 8, rounded down from 8.68, with a remainder of 1_254_400.'],
  ['const D: u32 = 7 / 2; const E: u32 = $0D;', 'It is 3, rounded down from 3.5, with a remainder of 1.'],
  ['const $0D: u32 = 100 / 3 - 1;', '`100 / 3` is 33, rounded down from 33.33, with a remainder of 1.'],
  ['const D: i32 = -7 $0/ 2;', 'It is -3, rounded toward zero from -3.5, with a remainder of -1.'],
  ['const D: u32 = 99_999 $0/ 100_000;', /^It is 0, rounded down from 0.99999,/],
  ['const D: u32 = 7u32.$0div_ceil(2);', 'It is 4, rounded up from 3.5.'],
  ['const D: u32 = 8 $0/ 2;', ''],
  ['const D: u16 = (48_000_000 / 300) $0as u16;', /^⚠ 160_000 does not fit `u16`, and becomes 28928/],
  ['const D: u8 = 0x1234u16 $0as u8;', /^The cast turns 0x1234 into 0x34/],
  ['const D: u32 = -1i32 $0as u32;', /^The cast turns -1 into 4_294_967_295: the same bits/],
  ['const D: u16 = -3.5_f32 $0as u16;', '⚠ -3.5 does not fit `u16`, so the cast saturates to 0.'],
  ['const D: u8 = 2.7 $0as u8;', 'The cast truncates 2.7 to 2.'],
  ['const D: u8 = f32::NAN $0as u8;', 'The cast turns NaN into 0.'],
  ['const D: f32 = u32::MAX $0as f32;', '4_294_967_295 rounds up by 1 as an `f32`, to 4294967296.0.'],
  ['const D: f32 = 16_777_217_u32 $0as f32;', '16_777_217 rounds down by 1 as an `f32`, to 16777216.0.'],
  ['const R: u32 = 72_000; const D: u16 = R $0as u16;', /^⚠ 72000 does not fit/],
  ['const R: u32 = 300; const D: [u8; 2] = [(R >> 8) as u8, R $0as u8];', /^The cast turns 300 into 44/],
  ['fn f() { assert_eq!(300.0f32 $0as u8, 255); }', /^300.0 does not fit/],
  ['const D: u16 = -2i8 $0as u16;', 'The cast turns -2 into 65534: the sign fills bits 8–15.'],
  ['const D: u32 = 4 $0<< 30;', '⚠ The shift drops bit 32, which `u32` lacks.'],
  ['const D: u32 = !0 $0<< 4;', ''],
  ['const D: u64 = 5u8 $0as u64;', ''],
  ['const D: u32 = (2 $0^ 24) - 1;', '⚠ `^` is XOR, not a power. 2 to the power of 24 is `1 << 24`.'],
  ['const D: u32 = 0x2 $0^ 24;', ''],
  ['const D: i32 = -7i32.$0rem_euclid(4);', /^⚠ The minus comes last.*is -3. `\(-7i32\).rem_euclid\(4\)` is 1.$/],
  [
    'bitflags::bitflags! { struct F: u16 { const A = 1 << 9; const $0B = 1 << 9; } }',
    '⚠ `B` has the same bit 9 as `A`.',
  ],
  ['bitflags::bitflags! { struct F: u16 { const $0A = 1; const B = Self::A.bits(); } }', ''],
  ['bitflags::bitflags! { struct F: u8 { const A = 1 << 5; const $0B = 0b111 << 5; } }', '`B` shares bit 5 with `A`.'],
]);

const SHORTER = 'let a = "abc".len(); let b = "hello".len();';

table('no false alarm', notes, [
  ...[
    'const B: u32 = 32; const M: u32 = if B >= 32 { !0 } else { (1 $0<< B) - 1 };',
    'const B: u32 = 32; const M: u32 = match B { 32 => !0, _ => (1 $0<< B) - 1 };',
    `fn f() -> usize { ${SHORTER} if a > b { a $0- b } else { b - a } }`,
    `fn f() -> usize { ${SHORTER} if a < b { return 0; } a $0- b }`,
    `fn f() -> usize { ${SHORTER} assert!(a > b); a $0- b }`,
    `fn f() -> bool { ${SHORTER} a > b && a $0- b > 1 }`,
    `fn f() -> Option<usize> { ${SHORTER} (a > b).then(|| a $0- b) }`,
    `fn f() { ${SHORTER} for _ in b..a { let _ = a $0- b; } }`,
  ].map((marked) => [marked, 'This branch is not taken.']),
  [`fn f(c: bool) -> usize { ${SHORTER} if c && a > b { a $0- b } else { 0 } }`, undefined],
  [`fn f(c: bool) -> usize { ${SHORTER} if c { a $0- b } else { 0 } }`, /^⚠ .*a debug build panics/],
  ['const P: f64 = $03.14159265358979323846;', ''],
  ['const P: f64 = $00.10000000000000001;', ''],
  ['const P: f32 = $010_000_000_000_000.0;', ''],
  ['const P: f32 = $06.02214076e23;', ''],
  ['const P: f32 = $00.99999999;', /^⚠ .*the nearest `f32` is 1.0/],
]);

table('the range that is highlighted', (marked) => hover(inMain(marked))?.covers, [
  ['let a = 1 + 2 $0* 3;', '2 * 3'],
  ['let a = 1 $0+ 2 * 3;', '1 + 2 * 3'],
  ['let a = 1$0+2;', '1+2'],
  ['let a = 12$0;', '12'],
  ['let a = -$0128i8;', '-128i8'],
  ['let a = 5 -$03;', '3'],
  ['let a = -$02i32.pow(2);', '2i32'],
  ['let a = 300i32 $0as u8;', '300i32 as u8'],
  ['let a = «1 + $02» + 3;', '1 + 2'],
  ['let a = «1 + 2» + $03;', '3'],
  ['let a = u8::$0MAX;', 'u8::MAX'],
  ['fn g(n: u8) -> u8 { n } $0g(4);', 'g(4)'],
  ['println!("{}", 1 $0<< 4);', '1 << 4'],
  ['custom!(a => -$00x10; b);', '-0x10'],
  ['custom!(a => 1 $0<< 4; b);', '1 << 4'],
  ['match 1 { $07 => {} _ => {} }', '7'],
  ['let a: [u8; $04];', '4'],
  ['foreign::<$04>(); x.method::<4>();', '4'],
  ['x.method::<$04>();', '4'],
  ["// don't use $00xFF.\n", '0xFF'],
  ['/* mask: $00b11 */', '0b11'],
  ...[
    'let x1 = f(); x$01;',
    'let t = (1, 2); t.$00;',
    'let s = "$00xFF";',
    'let s = "a"; $0s;',
    '// in $02024\n',
    '// 1 $0+ 2\n',
    '// a$00x10\n',
    'let a = $0true;',
    'let n = f(); n $0+ 1;',
    'let a = $0Some(1);',
    'let a = $0None::<u8>;',
    '$0let a = 1;',
    'let a $0= 1;',
    'struct S(u8); S { $00: 1 };',
    '(0u64..).$0count();',
    'let a = 1u8 $0+ 1u16;',
  ].map((marked) => [marked, undefined]),
]);

describe('hover size', () => {
  for (const literal of [
    'i128::MIN + 0x1234567',
    '-0x4e88ef386c93b9dceb98121d9457edbf_i128',
    '4.9406564584124e-324',
    '[7u64; 500].map(|n| n << 50)',
  ]) {
    it(`is at most ten lines of 90 columns for ${literal}`, () => {
      const { lines, notes } = hover(inMain(`«$0${literal}»;`));
      assert.ok(
        lines.length > 1 && lines.length + notes.length <= 10 && lines.every((line) => line.length <= 90),
        lines.join('\n'),
      );
    });
  }
});

function hinted(marked) {
  const { text, start = 0, end = text.length } = unmark(marked);
  const { hints } = inlayHints(analyse(text), { start, end });
  return applyEdits(
    text,
    hints.map(({ offset, label }) => ({ start: offset, end: offset, text: `‹${label}›` })),
  );
}

table(
  'inlay hints',
  (expected) => hinted(expected.replace(/‹.*?›/g, '')),
  [
    'const A: u32 = 1 << 4‹= 0x10›; static B: u32 = 0xF << A‹= 0x0F_0000›;',
    'const A: u8 = 0b11 << 0x2‹= 0b1100›; const B: u8 = A * 2‹= 0b1_1000›;',
    'const A: u8 = 5; const B: i8 = -5; const C: f32 = (1.5); const S: &str = "a";',
    'const A: u8 = other::B + 1; const C: Foreign = 1 + 1; const D: u8 = 255 + 1;',
    'const A: u32 = (1 << 12) - 1‹= 0xFFF›; const B: u32 = 4 * 1024‹= 4096›; const C: u32 = 1000 * 1000‹= 1_000_000›;',
    'const PAGE_SIZE: u32 = 1 << 12‹= 4096›; const A: u32 = PAGE_SIZE + 1‹= 4097›; const PAGE_MASK: u32 = PAGE_SIZE - 1‹= 0xFFF›;',
    'const fn bit(n: u32) -> u32 { 1 << n } const A: u32 = bit(4)‹= 0x10›;',
    'enum E { A = 0x10, B‹= 0x11›, C = 1 << 5‹= 0x20› } enum Plain { A, B }',
    'mod m { impl S { const A: f32 = 1.0 / 4.0‹= 0.25›; } } fn f() { const B: bool = 1 < 2‹= true›; let c = 1 + 1; }',
  ].map((text) => [text, text]),
);

describe('inlay hints', () => {
  it('parse only the visible range', () => {
    const text = Array.from({ length: 1000 }, (_, index) => `const C${index}: u32 = ${index} + 1;\n`).join('');
    const analysis = analyse(text);
    const { hints } = inlayHints(analysis, { start: text.indexOf('const C500'), end: text.indexOf('const C503') - 1 });
    assert.deepEqual([hints.map((hint) => hint.label), analysis.file.parsedCount], [['= 501', '= 502', '= 503'], 3]);
  });
});
