import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { comparePrograms, explainProgram } from '../harness/programs/judge';
import { surveyStdExamples } from '../harness/surveys/std-examples';

let core;
before(async () => (core = await loadCore()));

/** Each row is a function body that compiles and reaches its mark. One run of rustc judges them all. */
function expecting(verdict, title, rows) {
  describe(title, () => {
    let results;
    const program = (row) => ({ edition: 2021, source: `use std::hint::black_box as unseen; fn main() { ${row} }` });
    before(async () => (results = await comparePrograms(core, rows.map(program))));
    rows.forEach((row, index) =>
      it(row, () => assert.equal(results[index].verdict, verdict, explainProgram(results[index]))),
    );
  });
}

expecting('agrees', 'a local that changes has its value', [
  'let mut h = 0x811c_9dc5u32; h ^= 0x41; «h»;',
  'let mut h = 6u32; h ^= «h» >> 1; h = 0;',
  'let x; x = 1; «x»;',
  'let x; if 1 < 2 { x = 1 } else { x = unseen(2) } «x»;',
  'let x = &mut 1; *x = 2; «*x»;',
  'let mut v = Vec::new(); v.push(1u8); v.push(«v.len()» as u8);',
  'let mut a = [3, 1, 2]; a.sort(); assert_eq!(«a», [1, 2, 3]);',
  'let mut a = [0; 4]; for i in 0..4 { a[i] = i * i; println!("{i}"); } «a»;',
  'let mut it = 1..9; assert_eq!(it.next(), unseen(Some(1))); println!("{:?}", it.next()); «it.next()»;',
  'let mut it = 1..9; (it.next(), «it.next()», it.next());',
  'struct P { a: u8, b: u8 } let mut n = 0; P { b: { n += 1; n }, a: «n» };',
  'let mut x = 1; let before = x; x += 1; «(before, x)»;',
  'let mut x = 1; { let mut x = 5; x += 1; } «x»;',
  'let mut x = 1; macro_rules! inc { () => { x += 1 } } let mut x = 10; inc!(); «x»;',
  'let mut x = 1; macro_rules! inc { () => { x += 1 } } { let mut x = 10; inc!(); } «x»;',
  'let (mut a, mut b) = (1, 2); (a, b) = (b, a + b); «(a, b)»;',
  'let mut x = 1; let r = &mut x; *r += 1; «{ *r += 1; x }»;',
  'let mut n = 0u8; let mut inc = || n += 1; inc(); inc(); «n»;',
  'let mut n = 0u8; let mut inc = move || n += 1; inc(); «n»;',
  'let mut n = 0; let lazy = (1..4).inspect(|x| n += x); let sum: i32 = lazy.sum(); «sum + n»;',
  'let mut x = 1u8; unseen(x); unseen(&x); if unseen(false) { return; } x += 1; «x»;',
  'let mut x: u8 = unseen(1); x = 4; «x»;',
  'let mut x = 1u8; if unseen(true) { x += 1; «x»; }',
  'let mut x = 1u8; x += 1; for _ in 0..2 { «x»; } x = 9;',
  'for _ in 0..2 { let mut x = 1u8; let r = &mut x; *r += 1; «x»; }',
  'let mut v = [1, 2]; if let Some(r) = v.last_mut() { *r = 7; «v»; }',
  'let mut w = 2; w += 2; «format!("{w:w$}")»;',
]);

expecting('unknown', 'a local whose changes cannot be followed is unknown', [
  'let mut x = 1; for _ in 0..2 { «x»; x += 1; }',
  'let mut x = 1; while «x» < 3 { x += 1; }',
  'let mut x = 1; let r = &mut x; for _ in 0..2 { «*r»; *r += 1; }',
  'let mut x = 1; for _ in 0..2 { let copy = x; x += 1; «copy»; }',
  'let mut x = 1; let mut f = || { x += 1; «x» }; f();',
  'let mut x = 1; if unseen(true) { x = 2; } «x»;',
  "let mut x = 1; 'a: { if unseen(true) { break 'a; } x = 2; } «x»;",
  'let mut x = 1; match 0 { _ if { x += 1; false } => {} _ => { «x»; } }',
  'let mut x = 1; *unseen(&mut x) = 2; «x»;',
  'let mut x = 1; let r = &mut x; *unseen(r) = 2; «x»;',
  'let mut x = 1; unseen(|| x = 2)(); «x»;',
  'let mut x = 1; let p = &mut x as *mut i32; x = 2; unsafe { *p = 3 } «x»;',
  'let mut x = 1; let p = &raw mut x; x = 2; unsafe { *p = 3 } «x»;',
  'let mut v = vec![1]; let p = v.as_ptr().cast_mut(); unsafe { *p = 3 } «v[0]»;',
  'use std::fmt::Write; let mut s = String::new(); write!(s, "a").unwrap(); «s»;',
  'let mut x = 1; #[cfg(not(custom))] { x += 1; } «x»;',
  "struct G<'a>(&'a mut u8); impl Drop for G<'_> { fn drop(&mut self) { *self.0 = 2 } } let mut x = 1; { let _g = G(&mut x); } «x»;",
  'macro_rules! twice { ($e:expr) => { ($e, $e) } } let mut it = 1..9; twice!(«it.next()»);',
  'fn f(mut x: u8) { let mut y = x; x = 1; y += x; «y»; } f(1);',
]);

describe("the examples of std's documentation that change a local", () => {
  it('are mostly answered, and never wrongly', async () => {
    const { marks, agrees, wrong } = await surveyStdExamples(core);
    assert.equal(wrong, 0);
    assert.ok(agrees >= 214, `${agrees} of ${marks}`);
  });
});
