import { brief, loadCore } from '../harness/core';
import { unmark } from '../harness/marks';
import { inMain, table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

function outcomeAt(marked) {
  const { text, start, end } = unmark(marked);
  return core.evaluateAt(text, start, end);
}

const at = (marked) => brief(outcomeAt(marked));
const within = (marked) => at(inMain(marked));

table('types from a function body', within, [
  ['let x: u8 = «1 << 7»;', 'u8 128'],
  ['let x = «!0»; let y: u16 = x;', 'u16 65535'],
  ['let x = «1 << 40»; let mut v = Vec::new(); v.push(x); v.push(1u64);', 'u64 1099511627776'],
  ['let a = [1, «2», 3u8];', 'u8 2'],
  ['let a = [0u8; «2 * 4»];', 'usize 8'],
  ['let a: [u8; «1 << 2»] = [0; 4];', 'usize 4'],
  ['let i = «1»; [1u8, 2][i];', 'usize 1'],
  ['assert_eq!(5u64, «1 << 40»);', 'u64 1099511627776'],
  ['println!("{} {x}", «1 + 2», x = 3);', 'i32 3'],
  ['let v: Vec<i8> = vec![«-1»; 3];', 'i8 -1'],
  ['match 5u8 { «200» => 1, _ => 2 };', 'u8 200'],
  ['match 5i8 { «-3»..=4 => 1, _ => 2 };', 'i8 -3'],
  ['matches!(5u16, «300» | 4);', 'u16 300'],
  ['let f = |n: u8| n; f(«3»);', 'u8 3'],
  ['let x: u8 = 1 + «2 + 3» + 4;', 'u8 5'],
  ['let x: core::ffi::c_uint = «!0»;', 'u32 4294967295'],
  ['let x: std::os::raw::c_short = «1»;', 'i16 1'],
  ['let x: core::ffi::c_long = «1»;', 'i64 1 assumed-type'],
  ['let x: u8 = «256»;', 'invalid'],
  ['let x: u8 = «255 + 1»;', 'panic'],
  ['«let x: u8 = 1 << 7;» let y = 1;', 'u8 128'],
  ['let x: u8 = « 1 << /* seven */ 7; // top\n»', 'u8 128'],
  ['let t = (1, 2); t.«0»;', 'unknown'],
  ['let p = «0x4000_0000_0000» as *mut u32;', 'usize 70368744177664'],
  ['let t = loop { break (1, «2») }; let u: (u8, u16) = t;', 'u16 2'],
]);

table('types from the file', at, [
  ['type Reg = u16; const WIDTH: u32 = 4; const MASK: Reg = «(1 << WIDTH) - 1»;', 'u16 15'],
  ['type A<T> = [T; 2]; static S: A<i8> = [«1», 2];', 'i8 1'],
  ['#[repr(u8)] enum E { A = «1 << 7» }', 'u8 128'],
  ['enum E { A = «1 << 40» }', 'isize 1099511627776'],
  ['fn f(a: u8, b: u64) {} fn g() { f(1, «1 << 40»); }', 'u64 1099511627776'],
  ['fn f() -> u8 { if true { return «200»; } 1 }', 'u8 200'],
  ['fn f() -> Option<u64> { Some(«1 << 40») }', 'u64 1099511627776'],
  ['struct S { a: u16 } fn f() { S { a: «!0» }; }', 'u16 65535'],
  ['struct S<T>(T, T); fn f() { S(1u8, «2»); }', 'u8 2'],
  ['struct S { a: u16 } impl S { fn f(&self) -> bool { self.a == «!0» } }', 'u16 65535'],
  ['struct S; impl S { fn set(&mut self, v: i64) {} } fn f(s: &mut S) { s.set(«1») }', 'i64 1'],
  ['enum E { A(u8) } fn f(e: E) { if let E::A(«7») = e {} }', 'u8 7'],
  ['use core::ffi::*; const A: c_int = «1»;', 'i32 1'],
  ['unsafe extern "C" { safe fn f(a: u64); } fn g() { f(«1») }', 'u64 1'],
  ['#[allow(overflowing_literals)] const A: i8 = «0xFF»;', 'i8 -1'],
  ['let x: u8 = «1 << 7»;\nlet y = 2;', 'u8 128'],
]);

table('unseen code makes a type assumed, and never an overflow', within, [
  ['other::f(«1 << 40»);', 'i64 1099511627776 assumed-type'],
  ['other::f(«1 << 31»);', 'u32 2147483648 assumed-type'],
  ['other::f(«0xFFFF_FFFF_FFFF_FFFF»);', 'u64 18446744073709551615 assumed-type'],
  ['other::f(«1 << 200»);', 'unknown'],
  ['other::f(«1u8 << 7»);', 'u8 128'],
  ['other::f(«0.1»);', 'f64 0.1 assumed-type'],
  ['let x = «5»; thing.method(x);', 'i32 5 assumed-type'],
  ['let x = «5»; custom!(x => y);', 'i32 5 assumed-type'],
  ['let x = «5»; let y = x + unseen();', 'i32 5 assumed-type'],
  ['«let x = 1; x + 1»; custom!(a => b);', 'i32 2'],
  ['let x: Foreign = «5»;', 'i32 5 assumed-type'],
  ['let x = «5»; println!("{:x$}", 1);', 'i32 5 assumed-type'],
  ['let x = «5»; #[cfg(a)] let y: u8 = x;', 'i32 5 assumed-type'],
  ['let x = «5»; println!("{}", x); other::f(1);', 'i32 5'],
]);

table('names', at, [
  ['const A: u8 = B + 1; const B: u8 = 2; fn f() { «A»; }', 'u8 3'],
  ['const «A»: u8 = 1 << 3;', 'u8 8'],
  ['static A: u8 = 1; fn f() { «A + 1»; }', 'u8 2'],
  ['fn f() { let (a, (_, b)) = (1u8, (2, 3)); «a + b»; }', 'u8 4'],
  ['fn f() { let a = 1; let a = a + 1; «a»; let a = 9; }', 'i32 2'],
  ['fn f() { let a = 1; { let a = 5; } «a»; }', 'i32 1'],
  ['fn f() { let «a» = 2u8 * 3; }', 'u8 6'],
  ['const A: u8 = 1; fn f() { «A»; const A: u8 = 2; }', 'u8 2'],
  ['struct S; impl S { const A: u8 = 4; const B: u8 = «Self::A * 2»; }', 'u8 8'],
  ['trait T { const N: u8; } impl T for u16 { const N: u8 = 3; } const A: u8 = «<u16 as T>::N + u16::N»;', 'u8 6'],
  ['enum E { A = -2, B, C } const X: i32 = «E::C as i32»;', 'i32 0'],
  ['enum E { A = 5, «B» }', 'isize 6'],
  ['enum E { A, B } use E::*; const X: u8 = «B as u8»;', 'u8 1'],
  [
    'mod a { pub mod b { pub const X: u8 = super::Y; } const Y: u8 = 7; } use a::b::{X as Z}; const W: u8 = «Z»;',
    'u8 7',
  ],
  ['const X: u8 = 1; mod a { use super::*; const Y: u8 = «X + crate::X»; }', 'u8 2'],
  ['mod a { pub const X: u8 = 1; } use a::*; const X: u8 = 2; const Y: u8 = «X»;', 'u8 2'],
  ['mod a { pub const X: u8 = 1; } const X: u8 = 2; fn f() { use a::*; «X»; }', 'u8 1'],
  ['mod a { const X: u8 = 1; } const X: u8 = 2; fn f() { use a::*; «X»; }', 'u8 2'],
  ['mod a { pub use super::b::*; } mod b { pub use super::a::*; pub const X: u8 = 1; } const Y: u8 = «a::X»;', 'u8 1'],
  ['use other::*; const X: u8 = 2; const Y: u8 = «X»;', 'u8 2'],
  ['use std::f32::consts::PI; const A: f32 = «PI * 2.0»;', 'f32 6.2831855'],
  ['use std::u8; const A: u8 = «u8::MAX»;', 'u8 255'],
  ['#[cfg(unix)] const A: u8 = 1; const B: u8 = «A»;', 'u8 1'],
  ['const A: u8 = 1; fn f(n: u8) { match n { «A» => {} _ => {} } }', 'u8 1'],
  ['const A: u8 = 1; fn f(n: u8) { match n { A => «A», _ => 0 }; }', 'u8 1'],
  ['macro_rules! check { ($e:expr) => { assert!($e) } } fn f() { let x = 1; check!(x > 0); «x as u8»; }', 'u8 1'],
  ['macro_rules! m { () => { let x = 2; } } fn f() { let x = 1u8; m!(); «x»; }', 'u8 1'],
  ['macro_rules! bit { ($n:expr) => { 1 << $n }; } const A: u64 = «bit!(8 * 5)»;', 'u64 1099511627776'],
  ['macro_rules! wide { ($n:tt) => { $n as u64 }; } const A: u64 = wide!(«5»);', 'u64 5'],
  ['macro_rules! m { ($e:expr) => {{ let x = 2; $e + x }} } fn f() { let x = 1; «m!(x)»; }', 'unknown'],
  ['macro_rules! m { ($e:expr) => { m!($e) } } const A: u8 = «m!(1)»;', 'unknown'],
  ['macro_rules! m { (1) => { 5 }; ($e:expr) => { $e } } const A: u8 = «m!(1)»;', 'unknown'],
  ['const r#A: u8 = 1; const B: u8 = «A»;', 'u8 1'],
  ['struct P { x: u8 } const O: P = P { x: 3 }; const A: u8 = «O.x»;', 'u8 3'],
  ['#[repr(C)] struct P(u8, u32, u8); const A: usize = «size_of::<P>()»;', 'usize 12'],
]);

table(
  'a name in doubt is unknown, and is named',
  (marked) => `${outcomeAt(marked).kind}: ${outcomeAt(marked).message}`,
  [
    ...[
      'fn f(x: u8) { «x»; }',
      'fn f() { let mut x = 1; «x»; }',
      'fn f() { let x; x = 1; «x»; }',
      'fn f() { let x = 1; for x in 0..3 { «x»; } }',
      'fn f() { let x = 1; let c = |x: u8| «x»; }',
      'fn f(o: Option<u8>) { let x = 1; if let Some(x) = o { «x»; } }',
      'fn f(o: Option<u8>) { let x = 1; while let Some(x) = o { «x»; } }',
      'fn f(o: u8) { let x = 1; match o { x @ 1..=3 => «x», _ => 0 }; }',
      'fn f(o: P) { let x = 1; let P { x, .. } = o; «x»; }',
      'fn f(o: &[u8]) { let x = 1; if let [_, x @ ..] = o { «x»; } }',
      'fn f(o: Option<u8>) { let x = 1; if true && let Some(x) = o && «x» > 0 {} }',
      'fn f() { let x = 1; fn g() { «x»; } }',
      'fn f() { let x = &mut 1; *x = 2; «*x»; }',
      'fn f() { let x = 1; bind!(x); «x»; }',
      'macro_rules! m { ($n:ident) => { let $n = 2; } } fn f() { let x = 1; m!(x); «x»; }',
      'fn f() { let x = 1; #[cfg(a)] let x = 2; «x»; }',
      'fn f() { let x = 1; let x = ; «x»; }',
      'static mut x: u8 = 1; fn f() { unsafe { «x» }; }',
      'const x: u8 = 1; fn f<const x: u8>() { «x»; }',
      'const x: u8 = 1; mod m { const Y: u8 = «x»; }',
      'const x: u8 = 1; fn f() { use other::*; «x»; }',
      'const x: u8 = 1; fn f() { use other::x; «x»; }',
      'const x: u8 = 1; fn f() { unseen!(); «x»; }',
      'macro_rules! m { () => { const x: u8 = 2; } } const x: u8 = 1; fn f() { m!(); «x»; }',
      'mod a { pub const x: u8 = 1; } use a::*; define!(x); const Y: u8 = «x»;',
      'mod a { pub const x: u8 = 1; } mod b { pub const x: u8 = 2; } use a::*; use b::*; const Y: u8 = «x»;',
      '#[cfg(a)] const x: u8 = 1; #[cfg(not(a))] const x: u8 = 2; const Y: u8 = «x»;',
      'const x: u8 = 1; fn f() { #[cfg(a)] const x: u8 = 2; «x»; }',
      '#[cfg(a)] mod x { pub const A: u8 = 1; } #[cfg(b)] mod x { pub const A: u8 = 2; } const Y: u8 = «x::A»;',
      'mod a { pub const x: u8 = 1; } #[cfg(a)] use a::*; #[cfg(b)] use other::*; const Y: u8 = «x»;',
      'enum E { #[cfg(a)] x, B } const Y: u8 = «E::B as u8»;',
      'const x: u8 = y; const y: u8 = x; const Z: u8 = «x»;',
      'trait T { const x: u8 = 1; fn f() -> u8 { «x» } }',
      'extern "C" { static x: u8; } fn f() { unsafe { «x» }; }',
    ].map((source) => [source, /^unknown: .*\bx`/]),
    ['trait T { const N: u8 = 1; fn f() -> u8 { «Self::N» } }', /^unknown: .*`Self`/],
    ['#[cfg(a)] type T = u8; #[cfg(b)] type T = u16; const A: u32 = «T::BITS»;', /^unknown: .*`T`/],
    ['struct S<T>(T); impl S<u8> { const B: u8 = 1; } const C: u8 = «S::<u16>::B»;', /^unknown: .*::B`/],
    ['trait T { fn len(&self) -> usize; } fn f() { «[1].len()»; }', /^unknown: .*`len`/],
  ],
);

table('functions of the file', (marked) => [at(marked), outcomeAt(marked).message].filter(Boolean).join(': '), [
  [
    'fn half(n: u8) -> Option<u8> { Some(n.checked_sub(1)? / 2) } fn f() { «(half(0), half(9))»; }',
    '(Option<u8>, Option<u8>) (None, Some(4))',
  ],
  ['fn sum(n: u64) -> u64 { if n == 0 { return 0; } n + sum(n - 1) } fn f() { «sum(5000)»; }', 'u64 12502500'],
  ['fn bump(n: &mut u8) { *n += 1; } fn f() { «{ let mut a = 1; bump(&mut a); a }»; }', 'u8 2'],
  [
    'fn a(n: u8) -> u8 {\n    n\n        + 200\n}\nfn f() { «a(100)»; }',
    /^panic: attempt to add with overflow on line 2:/,
  ],
  ['fn a(n: u8) -> u8 {\n assert!(n < 3, "too big");\n n }\nfn f() { «a(9)»; }', 'panic: too big on line 2'],
  ['fn a(n: u8) -> u8 { if n > 9 { println!("big"); } n } fn f() { «a(1)»; }', 'u8 1'],
  ['fn a(n: u8) -> u8 { println!("{n}"); n } fn f() { «a(1)»; }', /^unknown: .*side effect/],
  ['fn a<T>(n: T) -> T { n } fn f() { «a(1u8)»; }', /^unknown: `a` is generic/],
  ['fn a() -> u8 { 1 } const X: u8 = «a()»;', /^invalid: `a` is not a `const fn`/],
  ['fn a() -> u8 { a() } fn f() { «a()»; }', /^unknown: past the call depth limit/],
  [
    'fn f() { let v = vec![1]; let n = v.len(); let m = { let mut w = v; w.push(2); w.len() }; «m * 10 + n»; }',
    'usize 21',
  ],
]);

table('files as people have them', at, [
  ['\ufeffconst A: u8 =\r\n\t1;\r\n// 🦀🦀\r\nconst B: u8 = /* 🦀 */ «A + 1»;\r\n', 'u8 2'],
  ['fn broken( {\n\nconst A: u8 = «1 << 7»;', 'u8 128'],
  ['fn open() {\n    let a = (1;\n\nconst A: u8 = «1 << 7»;', 'u8 128'],
  ['const Z: u8 = 1\nconst A: u8 = «1 << 7»;', 'u8 128'],
  ['fn a() { let s = "open; }\nconst A: u8 = «1 << 7»;', 'u8 128'],
  ['fn f() {\n    let a = ;\n    let x: u8 = «1 << 7»;\n}', 'u8 128'],
  ['fn f() {\n    let x: u8 = «1 << 7»;\n    foo.\n}', 'u8 128'],
  ['fn f() {\n    let x: u8 = «1 << 7»;\n    let y = foo(1, \n}', 'u8 128'],
  ['fn f() {\n    if a == {\n    let x: u8 = «1 << 7»;\n}', 'u8 128'],
  ['fn f() {\n    let y = foo(1,\n    let x: u8 = «1 << 7»;\n}', 'u8 128'],
  ['fn f() {\n    let x: u8 = «1 << 7»;\n', 'u8 128'],
  ['impl<T: [const] X> const Y for T { fn f() -> u8 { «1 << 7» } }', 'u8 128'],
  ['const S: &str = r#"}" { /* "#; const C: char = \'}\'; const A: u8 = «1 << 7»;', 'u8 128'],
  ['bitflags! { struct F: u32 { const A = «1 << 31»; } }', 'u32 2147483648 assumed-type'],
]);
