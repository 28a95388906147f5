// How the work of one hover grows with the code, in shapes that have each been slow or could be.
import { hoverAt } from '../../src/core/features/hover/hover';
import { limited } from '../../src/core/features/selection/target';
import { untilRead } from '../../src/core/query';
import { analyse, loadCore } from '../../test/harness/core';
import { type Figures, processorTime } from './measure';

const SMALL = 400;

/** `each` repeats a line, with its index for `#` and the one before for `@`. `$9` is the last index, and the hover is at `$0`. */
const SHAPES: Record<string, (each: (line: string) => string) => string> = {
  'a chain of lets': (each) => `fn f(x: u32) -> u32 { ${each('let x = x ^ #;')} x $0>> 16 }`,
  'a chain of constants': (each) => `${each('const A#: u32 = A@ + 1;')} const A0: u32 = 1; const Z: u32 = A$9 $0+ 1;`,
  locals: (each) => `fn f() { ${each('let a# = #u32;')} a3 $0+ 1; }`,
  branches: (each) => `fn f(x: u32) -> u32 { let mut y = 0; ${each('if x == # { y += 1; }')} y $0<< 1 }`,
  'match arms': (each) => `fn f(x: u32) -> u32 { match x { ${each('# => x + #,')} _ => x $0>> 3 } }`,
  variants: (each) =>
    `enum E { ${each('V#,')} } const fn f(e: E) -> u32 { match e { ${each('E::V# => #,')} } } const Z: u32 = f(E::V3) $0+ 1;`,
  fields: (each) => `struct S { ${each('f#: u32,')} } fn f(s: S) { ${each('s.f#;')} s.f3 $0>> 1; }`,
  'a table': (each) => `const T: &[u32] = &[${each('#,')}]; const Z: u32 = T[3] $0+ 1;`,
  'one type, inferred late': (each) => `fn f() { let mut v = Vec::new(); ${each('v.push(#);')} v.push(1u32 $0+ 1); }`,
  'items in a function': (each) => `fn f() { ${each('const A#: u32 = #; let a = A#;')} a $0+ 1; }`,
  imports: (each) =>
    `mod m { ${each('pub const A#: u32 = #;')} } ${each('use m::A#;')} fn f() { ${each('A#.pow(1);')} A3 $0+ 1; }`,
  'glob imports': (each) =>
    `${each('mod m# { use crate::*; pub const A#: u32 = A@ + 1; } pub use m#::*;')} pub const A0: u32 = 1; const Z: u32 = A$9 $0+ 1;`,
  assertions: (each) => `fn g(x: u32) -> u32 { x } fn f() { ${each('assert_eq!(g(#), #);')} g($00x10); }`,
  'macro calls': (each) => `macro_rules! m { ($e:expr) => { $e + 1 } } fn f() { ${each('let a = m!(#);')} a $0+ 1; }`,
  'impls that macros make': (each) =>
    `trait T { const N: u32; } macro_rules! m { ($s:ident, $n:expr) => { struct $s; impl T for $s { const N: u32 = $n; } } }
    ${each('m!(S#, #);')} const Z: u32 = S7::N $0+ 1;`,
  'impls of one trait': (each) =>
    `trait T { fn m(&self) -> u32; } ${each('struct S#; impl T for S# { fn m(&self) -> u32 { # } }')}
    fn f() { ${each('S#.m();')} S3.m() $0+ 1; }`,
  'impls of one type': (each) =>
    `struct S; ${each('impl S { fn m#(&self) -> u32 { # } }')} fn f() { ${each('S.m#();')} S.m3() $0+ 1; }`,
  'conversions to one type': (each) =>
    `struct E(u32); ${each('struct S#(u32); impl From<S#> for E { fn from(s: S#) -> E { E(s.0) } }')}
    fn f() -> u32 { let e: E = S7(1).into(); e.0 $0+ E::from(S8(2)).0 }`,
};

function timeOf(shape: (typeof SHAPES)[string], count: number): Promise<number> {
  const each = (line: string): string =>
    Array.from({ length: count }, (_, index) => line.replaceAll('#', `${index + 1}`).replaceAll('@', `${index}`)).join(
      '\n',
    );
  const marked = shape(each).replace('$9', `${count}`);
  const analysis = analyse(marked.replace('$0', ''));
  return processorTime(() => untilRead(() => limited(() => hoverAt(analysis, marked.indexOf('$0')))));
}

/** The smaller size is run first to warm the code, so that its time is not mostly the compiler's. */
export async function growth(): Promise<Record<string, Figures>> {
  await loadCore();
  const rows: Record<string, Figures> = {};
  for (const [name, shape] of Object.entries(SHAPES)) {
    await timeOf(shape, SMALL);
    const [small, large] = [await timeOf(shape, SMALL), await timeOf(shape, 10 * SMALL)];
    rows[name] = { [`${SMALL} lines`]: small, [`${10 * SMALL} lines`]: large, times: Math.round(large / small) };
  }
  return rows;
}
