// Rows that rustc can judge are in test/rustc/context.test.ts.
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

table('what rustc cannot be asked', at, [
  [inMain('let t = (1, 2); t.«0»;'), 'unknown'],
  ['let x: u8 = «1 << 7»;\nlet y = 2;', 'u8 128'],
  ['use other::*; const X: u8 = 2; const Y: u8 = «X»;', 'u8 2'],
  ['macro_rules! m { ($e:expr) => { m!($e) } } const A: u8 = «m!(1)»;', 'unknown'],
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
  ['let x = «5»; println!("{:x$}", 1);', 'usize 5'],
  ['let x = «5»; #[cfg(a)] let y: u8 = x;', 'i32 5 assumed-type'],
  ['let x = «5»; println!("{}", x); other::f(1);', 'i32 5'],
]);

table(
  'a name in doubt is unknown, and is named',
  (marked) => `${outcomeAt(marked).kind}: ${outcomeAt(marked).message}`,
  [
    ...[
      'fn f(x: u8) { «x»; }',
      'fn f() { let x = 1; for x in 0..3 { «x»; } }',
      'fn f() { let x = 1; let c = |x: u8| «x»; }',
      'fn f(o: Option<u8>) { let x = 1; if let Some(x) = o { «x»; } }',
      'fn f(o: Option<u8>) { let x = 1; while let Some(x) = o { «x»; } }',
      'fn f(o: u8) { let x = 1; match o { x @ 1..=3 => «x», _ => 0 }; }',
      'fn f(o: P) { let x = 1; let P { x, .. } = o; «x»; }',
      'fn f(o: &[u8]) { let x = 1; if let [_, x @ ..] = o { «x»; } }',
      'fn f(o: Option<u8>) { let x = 1; if true && let Some(x) = o && «x» > 0 {} }',
      'fn f() { let x = 1; fn g() { «x»; } }',
      'fn f() { let x = 1; bind!(x); «x»; }',
      'fn f() { let x = 1; #[cfg(a)] let x = 2; «x»; }',
      'fn f() { let x = 1; let x = ; «x»; }',
      'static mut x: u8 = 1; fn f() { unsafe { «x» }; }',
      'const x: u8 = 1; fn f<const x: u8>() { «x»; }',
      'const x: u8 = 1; mod m { const Y: u8 = «x»; }',
      'const x: u8 = 1; fn f() { use other::*; «x»; }',
      'const x: u8 = 1; fn f() { use other::x; «x»; }',
      'const x: u8 = 1; fn f() { unseen!(); «x»; }',
      ...['$m!();', '$($i)* inner!();', 'inner! $g;'].map(
        (call) =>
          `macro_rules! inner { () => { const x: u8 = 2; } }
          #[cfg(a)] macro_rules! outer { ($m:ident $g:tt $($i:item)*) => { ${call} } }
          #[cfg(not(a))] macro_rules! outer { ($m:ident $g:tt $($i:item)*) => { ${call} } }
          const x: u8 = 1; fn f() { outer!(inner ()); «x»; }`,
      ),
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
  ],
);

table(
  'messages about functions of the file',
  (marked) => [at(marked), outcomeAt(marked).message].filter(Boolean).join(': '),
  [
    [
      'fn a(n: u8) -> u8 {\n    n\n        + 200\n}\nfn f() { «a(100)»; }',
      /^panic: attempt to add with overflow on line 2:/,
    ],
    ['fn a(n: u8) -> u8 {\n assert!(n < 3, "too big");\n n }\nfn f() { «a(9)»; }', 'panic: too big on line 2'],
    ['fn a(n: u8) -> u8 { println!("{n}"); n } fn f() { «a(1)»; }', /^unknown: .*side effect/],
    ['fn a<T>(n: T) -> T { n } fn f() { «a(1u8)»; }', 'u8 1'],
    ['fn a() -> u8 { 1 } const X: u8 = «a()»;', /^invalid: `a` is not a `const fn`/],
    ['fn a() -> u8 { a() } fn f() { «a()»; }', /^unknown: past the call depth limit/],
  ],
);

table('files as people have them', at, [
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
  ['bitflags! { struct F: u32 { const A = «1 << 31»; } }', 'u32 2147483648'],
]);

const G = 'fn g(x: &mut [u8]) {}\n';

table('unfinished code gives no number its default type', at, [
  ...['g(&mut magi);', 'g(&mut ', 'g(&mut );', 'g();', 'g', 'let', 'std::io::stdin().rea;', 'if true } {}'].map(
    (line) => [
      `${G}fn f() {\n    let mut magic = [«!0»; 4];\n    ${line}\n    g(&mut []);\n}\n`,
      'i32 -1 assumed-type',
    ],
  ),
  ['fn f() {\n    let a = «!0»;\n    }\n    let b: u8 = a;\n}', 'i32 -1 assumed-type'],
  ['fn f() { let low = |x| x & «!0»; lo(1u8); }', 'i32 -1 assumed-type'],
  ['struct S; fn f() -> S { let a = «!0»; }', 'i32 -1 assumed-type'],
  ['fn f() { let a = «3_000_000_000»; let b: u32 = ; }', 'u32 3000000000 assumed-type'],
  ['fn f() {\n    g(");\n    let a: u8 = «!0»;\n    g("b");\n}', 'i32 -1 assumed-type'],
  ['/* const A: u8 = «!0»;', 'i32 -1 assumed-type'],
  ...['println!("{}", x & )', 'assert_eq!(x, )', 'info!("{}", x &)', 'own!(x)', 'vec![x, +]'].map((call) => [
    `macro_rules! own { ($a:expr, $b:expr) => {}; } fn f(x: u8) { let m = «!1»; ${call}; }`,
    'i32 -2 assumed-type',
  ]),
  ['fn f() { let m = «!1»; println!(); assert!(true); unreachable!(); todo!("a",); info!(%x, "a"); }', 'i32 -2'],
  ...['else i n < 9 {', 'else', 'els {'].map((line) => [
    `fn f(n: u32) -> u16 {\n    if n < 4 {\n        «107»\n    } ${line}\n        1\n    }\n}`,
    'unknown',
  ]),
  ['fn f() { let a = «!0»; elsewhere(); let b = LIMIT; m!(unknown); }', 'i32 -1'],
  ['fn f() { let a = «(1 << 4) as u8»; g( }', 'u8 16'],
  ['fn f() { let mut bits = 1u8; bit |= 2; «bits + 0»; }', 'unknown'],
  ['fn f() { let mut bits = 1u8; bits |= 2; let b = «bits + 0»; bit }', 'u8 3'],
  ['#[repr(u8]\nenum E { A = «!0» }', 'i32 -1 assumed-type'],
  ['#\n#[repr(u8)]\nenum E { A = «!0» }', 'i32 -1 assumed-type'],
  ['#[repr(u8)]\npu\nenum E { A = «!0» }', 'i32 -1 assumed-type'],
]);

table('the indentation tells where a brace is missing', at, [
  [
    'enum O { A, B }\nimpl O {\n    fn f(self) -> u8 {\n        match self {\n            Self::A => «!1»,\n            Self::B => 3,\n\n    }\n\n    fn g(&self) {}\n}\n',
    'u8 254',
  ],
  ...['let z = «n + 4»;\n    z', '«n + 4»'].flatMap((end) => {
    const lines = `fn f(x: u8) -> u32 {\n    let n = 5u32;\n    if x > 3 {\n        let n = 9u32;\n    ${end}\n}`;
    return [lines, `impl S {\n${lines.replace(/^/gm, '    ')}\n}\nstruct S;`].map((text) => [text, 'u32 9']);
  }),
  [
    'mod a {\n    const S: u32 = 2;\n    fn low() {\n        const S: u32 = 1;\n\n    pub const M: u8 = «1 << S»;\n}',
    'u8 4',
  ],
  [
    'fn f() -> u8 {\n    if true {\n        if true {\n            let n = 1u8;\n    let n = 2u8;\n    «n + 1»\n}',
    'u8 3',
  ],
]);

table('code that a stray quote or a half-typed keyword changes gives no value', at, [
  ['fn f() {\n    let a = 255u8;\n    println!("x);\n    let a = 2u8;\n    println!("{}", «a + 1»);\n}', 'unknown'],
  ['fn f() {\n    let a = 255u8;\n    g("x);\n    let a = 2u8;\n    g("y");\n    «a + 1»;\n}', 'unknown'],
  ['const A: u8 = 1;\nconst B: u8 = " 2;\nimpl S { const «A»: S = S(""); }', 'unknown'],
  ['const A: u8 = 1; impl S { const «A»: S = S(A +) B; }', 'unknown'],
  ['fn f() { let mut a = 1u8; whil a < 4 { a += 1; } «a + 1»; }', 'unknown'],
  ['fn f() {\n    let mut a = 1u8;\n    i a > 4 {\n        a += 1;\n    }\n    «a + 1»;\n}', 'unknown'],
]);

table("a part of a macro's body is not called invalid", at, [
  ['macro_rules! m { ($b:expr) => {{ let mut v = «Vec::with_capacity(8)»; v.push($b); v }}; }', 'unknown'],
  ['macro_rules! m { () => { let a: Option<u8> = «None»; }; }', 'unknown'],
  ['macro_rules! m { () => { for _ in 0..1 { «if true { break }» } }; }', 'unknown'],
  ['macro_rules! m { () => { «256u8» }; }', 'invalid'],
]);

const many = (line) => Array.from({ length: 40 }, (_, index) => line.replaceAll('#', index)).join('\n');
const GLOBS = many('mod m# { pub const A#: u8 = #; } use m#::*;');
const MADE = `macro_rules! make { ($n:ident) => { const $n: u8 = 1; } } ${many('make!(B#);')}`;

table('among many globs, calls and impls, none that matters is passed over', at, [
  [`${GLOBS} const Z: u8 = «A7 + A39»;`, 'u8 46'],
  [
    `${GLOBS} mod deep { pub const D: u8 = 2; } mod on { pub use crate::deep::*; } use on::*; const Z: u8 = «D»;`,
    'u8 2',
  ],
  [`${GLOBS} mod on { pub use crate::m3::A3 as D; } use on::*; const Z: u8 = «D»;`, 'u8 3'],
  [`${GLOBS} mod twin { pub const A7: u8 = 0; } use twin::*; const Z: u8 = «A7»;`, 'unknown'],
  [`${MADE} macro_rules! fixed { () => { const F: u8 = 5; } } fixed!(); const Z: u8 = «B1 + B2 + F»;`, 'u8 7'],
  [
    `trait T { const N: u8; } ${many('struct S#; impl T for S# { const N: u8 = #; }')}
    struct Last; type Alias = Last; impl T for Alias { const N: u8 = 100; } const Z: u8 = «S3::N + Last::N»;`,
    'u8 103',
  ],
]);

table("a macro's own punctuation hides no item", at, [
  ...[':', '->', '&', '<'].map((mark) => [
    `macro_rules! gate { ($m:ident ${mark} $i:item) => { $i } } mod a { pub const X: u32 = 2; } const X: u32 = 1;
    fn main() { gate!(on${mark}${/[&<]/.test(mark) ? '' : ' '}use a::*;); «X + 0»; }`,
    'u32 2',
  ]),
]);

const said = (marked) => outcomeAt(marked).message ?? at(marked);

table('an attribute macro may change what it is on', said, [
  ['#[bitflags] #[repr(u8)] enum P { R, W, X } const A: u8 = «P::X as u8»;', /`#\[bitflags\]` may change `P`/],
  ['#[bitflags] enum P { R, W, «X» }', /`#\[bitflags\]` may change `P`/],
  ['#[cfg_attr(a, m::pack)] struct S(u8); const A: usize = «size_of::<S>()»;', /`#\[m::pack\]` may change `S`/],
  ['use e::bitflags; #[derive(Serialize)] #[bitflags] enum P { R, W } const A: u8 = «P::W as u8»;', /may change `P`/],
  ['#[bridge] mod m { pub enum P { R, W } } const A: u8 = «m::P::W as u8»;', /may change `P`/],
  ['#[memoize] fn f() -> u8 { 1 } fn g() { «f()»; }', /may change `f`/],
  ['#[tokio::main] async fn main() { enum P { R, W } «P::W as u8»; }', 'u8 1'],
  ['#[derive(Named)] #[named(prefix = "a")] #[rustfmt::skip] enum P { R, W } const A: u8 = «P::W as u8»;', 'u8 1'],
]);

table('what a macro of another crate could touch is unknown', said, [
  ['struct S(u8); impl_hex!(S); fn f() { «S(1)»; }', 'S S(1) structural'],
  ['#[derive(derive_more::Debug)] struct S(u8); fn f() { «S(1)»; }', 'S S(1) structural'],
  [
    'use derive_more::PartialEq; #[derive(PartialEq)] struct S(u8); fn f() { «S(1) == S(1)»; }',
    /`S::eq` is not supported/,
  ],
  ['codes! { LF = 10 } fn f() { «match 13 { LF => 1, _ => 2 }»; }', /`codes!` may define `LF`/],
  ['fn f() { let n = 1u8; with!(n, 40, «n + 2»); }', /`with!` may rebind `n`/],
  ['trait T { const N: u8 = 1; } impl T for u8 { members!(); } const A: u8 = «u8::N»;', /which `N`/],
  ['ext! { trait First { fn first(&self) -> u8; } } fn f() { «vec![1u8].first()»; }', /method `first`/],
  ['struct S; #[cfg(a)] impl S { const N: u8 = 1; } mod other; const A: u8 = «S::N»;', /which `N`/],
  ['lazy_static! { static ref A: usize = b.len(); } fn f() { «vec![1u8].len()»; }', 'usize 1'],
  ['const B: u8 = 2; bitflags! { struct F: u8 { const X = «B << 1»; const Y = B << 2; } }', 'u8 4'],
  ['fn f() { let n = 1u8; log::info!("{} {}", n, «n + 2»); }', 'u8 3'],
]);

table('a macro that cannot be expanded says why', said, [
  ['macro_rules! m { (a) => { 1 } } const A: u8 = «m!(b)»;', /none of its rules matches/],
  ['macro_rules! m { () => { m!() } } const A: u8 = «m!()»;', /macro depth limit/],
  ['macro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*) } } const A: u8 = «m!(1)»;', /macro call size limit/],
  ['macro_rules! m { ($e:expr) => { ($e, $e) } } const A: (u8, u64) = m!(«!0»);', /both as `u8` and as `u64`/],
]);
