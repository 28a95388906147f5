// rustc is asked at the mark, or at the `‹witness›` after it where the mark stands in a constant, a pattern or a type.
import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { askCore, markVerdict } from '../harness/programs/judge';
import { askAlone } from '../harness/programs/rustc';
import { inMain } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

/** A row is a program, or `[program, { caveats, error, edition }]`. Only one with an `error` code is rejected. */
function judged(title, complete, rows) {
  describe(title, () => {
    for (const [row, { caveats, error, edition } = {}] of rows.map((each) => [each].flat())) {
      it(row.replace(/\s+/g, ' ').slice(0, 150), async () => {
        const program = { source: complete(row), edition };
        const { rejection, marks } = await askAlone(program);
        assert.equal(rejection?.code ?? rejection?.message, error, rejection?.message);
        const [[ours], theirs] = [askCore(core, program), rejection ?? marks[0]];
        assert.ok(theirs, 'The program must reach its mark.');

        const isRight = rejection ? ours.kind === 'invalid' : markVerdict(ours, theirs) === 'agrees';
        assert.ok(isRight, JSON.stringify({ ours, theirs }));
        assert.deepEqual(ours.caveats, caveats);
      });
    }
  });
}

const whole = (source) => source;

judged('types from a function body', inMain, [
  'let x: u8 = «1 << 7»;',
  'let x = «!0»; let y: u16 = x;',
  'let x = «1 << 40»; let mut v = Vec::new(); v.push(x); v.push(1u64);',
  'let a = [1, «2», 3u8];',
  'let a = [0u8; «2 * 4»]; ‹a.len()›;',
  'let a: [u8; «1 << 2»] = [0; 4]; ‹a.len()›;',
  'let i = «1»; [1u8, 2][i];',
  'assert_eq!(5u64, «1 << 40»);',
  'println!("{} {x}", «1 + 2», x = 3);',
  'let v: Vec<i8> = vec![«-1»; 3];',
  'for n in 0..=255u8 { match n { «200» => ‹n›, _ => 2 }; }',
  'for n in -9..9i8 { match n { «-3»..=4 => ‹n›, _ => 2 }; }',
  'for n in 5..999u16 { if matches!(n, «300» | 4) { ‹n›; } }',
  'let f = |n: u8| n; f(«3»);',
  'let x: u8 = 1 + «2 + 3» + 4;',
  'let x: core::ffi::c_uint = «!0»;',
  'let x: std::os::raw::c_short = «1»;',
  ['let x: core::ffi::c_long = «1»;', { caveats: ['assumed-type'] }],
  ['let x: u8 = «256»; ‹x›;', { error: 'overflowing_literals' }],
  'let x: u8 = «255 + 1»;',
  '«let x: u8 = 1 << 7;» let y = 1; ‹x›;',
  'let x: u8 = « 1 << /* seven */ 7; // top\n» ‹x›;',
  'let p = «0x4000_0000_0000» as *mut u32; ‹p.addr()›;',
  'let t = loop { break (1, «2») }; let u: (u8, u16) = t;',
]);

judged('types from the file', whole, [
  'type Reg = u16; const WIDTH: u32 = 4; const MASK: Reg = «(1 << WIDTH) - 1»; fn main() { ‹MASK›; }',
  'type A<T> = [T; 2]; static S: A<i8> = [«1», 2]; fn main() { ‹S[0]›; }',
  '#[repr(u8)] enum E { A = «1 << 7» } fn main() { ‹E::A as u8›; }',
  'enum E { A = «1 << 40» } fn main() { ‹E::A as isize›; }',
  'fn f(a: u8, b: u64) {} fn main() { f(1, «1 << 40»); }',
  'fn f() -> u8 { if true { return «200»; } 1 } fn main() { f(); }',
  'fn f() -> Option<u64> { Some(«1 << 40») } fn main() { f(); }',
  'struct S { a: u16 } fn main() { S { a: «!0» }; }',
  'struct S<T>(T, T); fn main() { S(1u8, «2»); }',
  'struct S { a: u16 } impl S { fn f(&self) -> bool { self.a == «!0» } } fn main() { S { a: 1 }.f(); }',
  'struct S; impl S { fn set(&mut self, v: i64) {} } fn f(s: &mut S) { s.set(«1») } fn main() { f(&mut S) }',
  'enum E { A(u8) } fn f(e: E) { if let E::A(«7») = e { let E::A(n) = e; ‹n›; } } fn main() { for n in 0..9 { f(E::A(n)) } }',
  'use core::ffi::*; const A: c_int = «1»; fn main() { ‹A›; }',
  'unsafe extern "C" { safe fn f(a: u64); } fn main() { f(«1») } mod c { #[unsafe(no_mangle)] extern "C" fn f(_: u64) {} }',
  '#[allow(overflowing_literals)] const A: i8 = «0xFF»; fn main() { ‹A›; }',
]);

judged('names', whole, [
  'const A: u8 = B + 1; const B: u8 = 2; fn main() { «A»; }',
  'const «A»: u8 = 1 << 3; fn main() { ‹A›; }',
  'static A: u8 = 1; fn main() { «A + 1»; }',
  'fn main() { let (a, (_, b)) = (1u8, (2, 3)); «a + b»; }',
  'fn main() { let a = 1; let a = a + 1; «a»; let a = 9; }',
  'fn main() { let a = 1; { let a = 5; } «a»; }',
  'fn main() { let «a» = 2u8 * 3; ‹a›; }',
  'const A: u8 = 1; fn main() { «A»; const A: u8 = 2; }',
  'struct S; impl S { const A: u8 = 4; const B: u8 = «Self::A * 2»; } fn main() { ‹S::B›; }',
  'trait T { const N: u8; } impl T for u16 { const N: u8 = 3; } const A: u8 = «<u16 as T>::N + u16::N»; fn main() { ‹A›; }',
  'enum E { A = -2, B, C } const X: i32 = «E::C as i32»; fn main() { ‹X›; }',
  'enum E { A = 5, «B» } fn main() { ‹E::B as isize›; }',
  'enum E { A, B } use E::*; const X: u8 = «B as u8»; fn main() { ‹X›; }',
  'mod a { pub mod b { pub const X: u8 = super::Y; } const Y: u8 = 7; } use a::b::{X as Z}; const W: u8 = «Z»; fn main() { ‹W›; }',
  'const X: u8 = 1; mod a { use super::*; pub const Y: u8 = «X + crate::X»; } fn main() { ‹a::Y›; }',
  'mod a { pub const X: u8 = 1; } use a::*; const X: u8 = 2; const Y: u8 = «X»; fn main() { ‹Y›; }',
  'mod a { pub const X: u8 = 1; } const X: u8 = 2; fn main() { use a::*; «X»; }',
  'mod a { const X: u8 = 1; } const X: u8 = 2; fn main() { use a::*; «X»; }',
  'mod a { pub use super::b::*; } mod b { pub use super::a::*; pub const X: u8 = 1; } const Y: u8 = «a::X»; fn main() { ‹Y›; }',
  'use std::f32::consts::PI; const A: f32 = «PI * 2.0»; fn main() { ‹A›; }',
  'use std::u8; const A: u8 = «u8::MAX»; fn main() { ‹A›; }',
  '#[cfg(unix)] const A: u8 = 1; const B: u8 = «A»; fn main() { ‹B›; }',
  'const A: u8 = 1; fn f(n: u8) { match n { «A» => { ‹n›; } _ => {} } } fn main() { (0..9).for_each(f) }',
  'const A: u8 = 1; fn f(n: u8) { match n { A => «A», _ => 0 }; } fn main() { (0..9).for_each(f) }',
  'macro_rules! check { ($e:expr) => { assert!($e) } } fn main() { let x = 1; check!(x > 0); «x as u8»; }',
  'macro_rules! m { () => { let x = 2; } } fn main() { let x = 1u8; m!(); «x»; }',
  'macro_rules! bit { ($n:expr) => { 1 << $n }; } const A: u64 = «bit!(8 * 5)»; fn main() { ‹A›; }',
  'macro_rules! wide { ($n:tt) => { $n as u64 }; } const A: u64 = wide!(«5»); fn main() { ‹A›; }',
  ['macro_rules! m { ($e:expr) => {{ let x = 2; $e + x }} } fn main() { let x = 1; «m!(x)»; }'],
  ['macro_rules! m { (1) => { 5 }; ($e:expr) => { $e } } const A: u8 = «m!(1)»; fn main() { ‹A›; }'],
  'const r#A: u8 = 1; const B: u8 = «A»; fn main() { ‹B›; }',
  'struct P { x: u8 } const O: P = P { x: 3 }; const A: u8 = «O.x»; fn main() { ‹A›; }',
  '#[repr(C)] struct P(u8, u32, u8); const A: usize = «size_of::<P>()»; fn main() { ‹A›; }',
]);

judged('functions of the file', whole, [
  'fn half(n: u8) -> Option<u8> { Some(n.checked_sub(1)? / 2) } fn main() { «(half(0), half(9))»; }',
  'fn sum(n: u64) -> u64 { if n == 0 { return 0; } n + sum(n - 1) } fn main() { «sum(5000)»; }',
  'fn bump(n: &mut u8) { *n += 1; } fn main() { «{ let mut a = 1; bump(&mut a); a }»; }',
  'fn a(n: u8) -> u8 { n + 200 } fn main() { «a(100)»; }',
  'fn a(n: u8) -> u8 { assert!(n < 3, "too big"); n } fn main() { «a(9)»; }',
  'fn a(n: u8) -> u8 { if n > 9 { println!("big"); } n } fn main() { «a(1)»; }',
  ['fn a() -> u8 { 1 } const X: u8 = «a()»; fn main() { ‹X›; }', { error: 'E0015' }],
  'fn main() { let v = vec![1]; let n = v.len(); let m = { let mut w = v; w.push(2); w.len() }; «m * 10 + n»; }',
]);

judged('files as people have them', whole, [
  '\ufeffconst A: u8 =\r\n\t1;\r\n// 🦀🦀\r\nconst B: u8 = /* 🦀 */ «A + 1»;\r\nfn main() { ‹B›; }\r\n',
  'const S: &str = r#"}" { /* "#; const C: char = \'}\'; const A: u8 = «1 << 7»; fn main() { ‹A›; }',
]);

judged('macros', whole, [
  'macro_rules! m { ($n:ident) => { let $n = 2; } } fn main() { let x = 1; m!(x); «x»; }',
  'macro_rules! m { () => { const X: u8 = 2; } } const X: u8 = 1; fn main() { m!(); «X»; }',
  'fn main() { let x = 1; macro_rules! m { () => { x } } let x = 2; «m!() * 10 + x»; }',
  "macro_rules! m { ($e:expr) => { 'a: loop { $e; break 'a } } } fn main() { «'a: loop { m!(break 'a 1); break 2 }»; }",
  'macro_rules! m { ($e:expr) => { $e * 2 } } fn main() { «m!(1 + 2)»; }',
  'macro_rules! m { ($($t:tt)*) => { $($t)* * 2 } } fn main() { «m!(1 + 2)»; }',
  'macro_rules! m { ($l:literal) => { $l.pow(2) } } fn main() { «m!(-3i8)»; }',
  'macro_rules! m { ($t:ty) => { 1 as $t << 4 } } fn main() { «m!(u8)»; }',
  'macro_rules! a { (1) => { 1 }; ($e:expr) => { 2 } } macro_rules! b { ($e:expr) => { a!($e) } } fn main() { «b!(1)»; }',
  'macro_rules! n { () => { 0 }; ($h:tt $($t:tt)*) => { 1 + n!($($t)*) } } fn main() { «n!(/** a */ b (c d) >>=)»; }',
  'macro_rules! m { ($($k:ident: $($v:literal),*);*) => { [$(0 $(+ $v)*),*] } } fn main() { «m!(a: 1, 2; b: ; c: 3)»; }',
  'macro_rules! m { ($($s:stmt);*) => {{ $($s)* }} } fn main() { «m!(let a = 2; let b = a * 3; b + 1)»; }',
  'macro_rules! m { ($p:expr) => { $p += 1 } } macro_rules! at { ($a:expr) => { $a[0] } } fn main() { «{ let mut a = [1]; m!(at!(a)); (&mut at!(a)).clone() }»; }',
  'macro_rules! def { ($n:ident, $d:tt) => { macro_rules! $n { ($d e:expr) => { $d e + 1 } } } } def!(inc, $); fn main() { «inc!(1)»; }',
  'macro_rules! k { ($($n:ident: $t:ty = $v:expr;)*) => { $(const $n: $t = $v;)* } } k! { A: u16 = «!0»; } fn main() { ‹A›; }',
  'macro_rules! f { () => { fn g() -> u8 { 1 } } } fn main() { «{ f! {} (g(), 2) }»; }',
  ['macro_rules! m { ($e:expr) => { 1 }; (const { 1 }) => { 2 } } fn main() { «m!(const { 1 })»; }', { edition: 2021 }],
  ['macro_rules! m { ($p:pat) => { 1 }; ($($p:pat)|*) => { 2 } } fn main() { «m!(1 | 2)»; }', { edition: 2018 }],
]);

judged('text that macros pass on whole', whole, [
  'macro_rules! keep { ($($t:tt)*) => { $($t)* } } keep! { /// One.\n const A: u8 = 1; // Two.\n /** Three. */ const B: u8 = A + 1; // Four.\n } pub fn main() { «B»; }',
  'macro_rules! then { ($($t:tt)*) => { $($t)* const B: u8 = A + 1; } } then! { const A: u8 = 1; /// Last.\n } pub fn main() { «B»; }',
  'macro_rules! count { () => { 0 }; ($x:tt $($t:tt)*) => { 1 + count!($($t)*) } } pub fn main() { «count!(a /// doc\n b /* no */ (c d) <- x.0.1 "}" \'{\')»; }',
  'macro_rules! one { ($t:tt) => { 1u8 } } macro_rules! each { ({ $($t:tt)* }) => { [$(one!($t)),*] } } pub fn main() { «each!({ a + [b, c] })»; }',
  'macro_rules! field { ($v:ident . $($t:tt)*) => { $v . $($t)* } } pub fn main() { let p = ((1u8, 2u8), 3u8); «field!(p.0.1 + p.1)»; }',
  'macro_rules! twice { ({ $($t:tt)* }) => { ($($t)*) * [$($t)*][0] } } pub fn main() { «twice!({ 1u8 + 2 })»; }',
  'macro_rules! inner { ($e:expr, $($t:tt)*) => { $e $($t)* } } macro_rules! outer { ($($t:tt)*) => { inner!($($t)*) } } pub fn main() { «outer!(-2i32, .pow(2) + 1)»; }',
  'macro_rules! inner { ($($t:tt)*) => { { let x = 2u8; $($t)* + x } } } macro_rules! outer { ($($t:tt)*) => { { let x = 30u8; inner!(x + $($t)*) } } } pub fn main() { let x = 100u8; «outer!(x + 0)»; }',
  'macro_rules! swap { ($a:tt $b:tt $c:tt) => { $c $b $a } } pub fn main() { «swap!(1u8 - 5)»; }',
  'macro_rules! docs { ($(#[doc = $d:literal])* $n:ident) => { 0 $(+ $d.len())* } } macro_rules! pass { ($($t:tt)*) => { docs!($($t)*) } } pub fn main() { «pass!(/// ab\n /// "c"\n x)»; }',
  'macro_rules! wrap { ($($i:item)*) => { pub mod m { $($i)* } } } wrap! { pub const A: u64 = «(1 << /* c */ 40) + ( /* d */ 2 )»; } pub fn main() { ‹m::A›; }',
  'macro_rules! none { ($($t:tt)+) => { 1 }; () => { 2 } } pub fn main() { «none!(/* nothing */)»; }',
]);

judged('imports', whole, [
  'mod a { pub mod b { pub const N: u8 = 1; pub const r#as: u8 = 2; } } use {a::{b::{self as c, r#as as M, N as _,},},}; pub fn main() { «c::N + M»; }',
  'mod a { pub const N: u8 = 1; pub(in crate::a) use self::N as K; pub const L: u8 = K; } use ::core::{self as k}; use a /* c */ :: {*, {}}; pub fn main() { «L + k::u8::MAX / 2»; }',
]);

judged('traits and impls', whole, [
  'trait T { fn len(&self) -> usize; } fn main() { «[1].len()»; }',
  'trait T { const N: u8 = 4; } struct S; impl T for S {} fn main() { «S::N»; }',
  'trait T { fn low(self) -> u8; } impl T for u32 { fn low(self) -> u8 { self as u8 } } fn main() { «0x1234u32.low()»; }',
  'trait T { fn abs(self) -> u8; } impl T for i32 { fn abs(self) -> u8 { 9 } } fn main() { «(-1i32).abs()»; }',
  'struct S; impl S { fn max(&self) -> u8 { 1 } } fn main() { «S.max()»; }',
  'struct S; fn other() { impl S { const N: u8 = 3; } } fn main() { «S::N»; }',
  'mod m { pub trait T { const N: u8 = 1; } impl T for u8 {} } use m::T as _; fn main() { «u8::N»; }',
  'struct H<const N: i8>; impl H<-1> { const V: u8 = 1; } impl H<1> { const V: u8 = 2; } fn main() { «H::<-1>::V»; }',
  `struct S<T>(T); type A = S<u8>; ${Array.from({ length: 9 }, (_, n) => `struct O${n}; impl O${n} { const N: u8 = 0; }`).join(' ')}
   trait T { const N: u8; } impl T for S<u8> { const N: u8 = 1; } impl A { const N: u8 = 2; } fn main() { «S::<u8>::N»; }`,
  ['fn main() { let (mut a,) = &(1u8,); a += 1; let (mut b,) = &(«1»,); let c: u16 = b; }', { edition: 2021 }],
]);

judged('panic messages', inMain, [
  '«{ let n = 3; assert!(n < 2, "n is {}", n) }»;',
  '«{ let n = 3; assert!(n < 2, "{{{n}}} {0:?} {m}", "a", m = 1.5) }»;',
  '«assert_eq!(1 + 1, 3, "sums")»;',
  '«if true { todo!("later") } else { 1 }»;',
  ['«if true { panic!("{}") } else { 1 }»;', { edition: 2018 }],
]);
