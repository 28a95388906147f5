// Whatever keeps an item from being read, and however the item is used, the message names that cause.
import assert from 'node:assert/strict';
import { loadCore, unmark } from '../harness/core';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** An item with a place for a `usize`, what must stand beside it, and a use. */
const USES = {
  'a constant': ['pub const A: usize = @;', '', 'A'],
  'a function': ['pub fn f() -> usize { @ }', '', 'f()'],
  'a method': ['impl S { pub fn f(&self) -> usize { @ } }', 'pub struct S;', 'S.f()'],
  'an associated function': ['impl S { pub fn f() -> usize { @ } }', 'pub struct S;', 'S::f()'],
  'an associated constant': ['impl S { pub const N: usize = @; }', 'pub struct S;', 'S::N'],
  "a trait's constant": [
    'impl T for S { const N: usize = @; }',
    'pub struct S; pub trait T { const N: usize; }',
    'S::N',
  ],
  'a qualified constant': ['impl T for u8 { const N: usize = @; }', 'pub trait T { const N: usize; }', '<u8 as T>::N'],
  "a trait's method": [
    'impl T for u8 { fn f(self) -> usize { @ } }',
    'pub trait T { fn f(self) -> usize; }',
    '1u8.f()',
  ],
  'a default method': ['pub trait T { fn f(&self) -> usize { @ } }', 'impl T for u8 {}', '1u8.f()'],
  'an operator': [
    'impl std::ops::Not for S { type Output = usize; fn not(self) -> usize { @ } }',
    'pub struct S;',
    '!S',
  ],
  'a conversion': ['impl From<S> for usize { fn from(_: S) -> usize { @ } }', 'pub struct S;', 'usize::from(S)'],
  'the size of a struct': ['pub struct S(pub [u8; @]);', '', 'size_of::<S>()'],
  'a tuple struct': ['pub struct S(pub u8, pub [u8; @]);', '', 'S(1, [0]).0'],
  'a struct': ['pub struct S { pub a: u8, pub b: [u8; @] }', '', 'S { a: 1, b: [0] }.a'],
  "a struct's constant": ['pub struct S(pub [u8; @]); impl S { pub const N: S = S([0]); }', '', 'S::N.0.len()'],
  'a variant': ['#[repr(usize)] pub enum E { A = @ }', '', 'E::A as u8'],
  'an alias': ['pub type T = [u8; @];', '', 'size_of::<T>()'],
  'a module': ['pub mod inner { pub const A: usize = @; }', '', 'inner::A'],
};

const WAYS = {
  directly: (items, use) => `${items} fn main() { «${use}»; }`,
  'through a glob': (items, use) => `mod m { ${items} } use m::*; fn main() { «${use}»; }`,
};

const filled = (item, code = '1') => item.replace('@', () => code);

const CAUSES = {
  nesting: [(item) => filled(item, `${'('.repeat(700)}1${')'.repeat(700)}`), /nesting limit/],
  'item size': [(item) => filled(item, `1 /* ${' '.repeat(400_000)} */`), /item size limit/],
  'macro depth': [
    (item) =>
      `macro_rules! deep { () => { ${filled(item)} }; (x $($t:tt)*) => { deep!($($t)*); } } deep!(${'x '.repeat(130)});`,
    /macro depth limit/,
  ],
  'a syntax error': [(item) => filled(item, '1 +'), /syntax error/],
};

describe('the message names the cause', () => {
  let core;
  before(async () => (core = await loadCore()));
  const ask = (marked) => {
    const { text, selections } = unmark(marked);
    return core.evaluateAt(text, selections[0].start, selections[0].end);
  };

  for (const [cause, [hidden, message]] of Object.entries(CAUSES)) {
    it(cause, () => {
      const misnamed = Object.entries(USES).flatMap(([name, [item, beside, use]]) =>
        Object.entries(WAYS).flatMap(([way, program]) => {
          assert.equal(ask(program(`${beside} ${filled(item)}`, use)).kind, 'value', `${name} ${way}`);
          const outcome = ask(program(`${beside} ${hidden(item)}`, use));
          const isNamed = outcome.kind === 'unknown' && message.test(outcome.message);
          return isNamed ? [] : `${name} ${way}: ${outcome.message ?? outcome.text}`;
        }),
      );
      assert.deepEqual(misnamed, []);
    });
  }

  it('a `match` is checked for coverage at any length, up to a limit of its own', () => {
    const matching = (type, count, arm) =>
      ask(`const fn f(x: ${type}) -> u32 { match x { ${lines(count, arm)} } } const Z: u32 = «f(3)»;`);
    assert.match(matching('u16', 5000, (index) => `${index} => ${index},`).message, /do not cover every value/);
    assert.equal(matching('u8', 256, (index) => `${index} => ${index},`).text, '3');
    assert.match(
      matching('u16', 4096, (index) => `${index * 16}..=${index * 16 + 15} => 1,`).message,
      /coverage limit/,
    );
  });

  it('the total of many macro calls', () => {
    const calls = lines(1000, (index) => `c!(A${index});`);
    const impl = `impl T for $n { const N: u32 = [${'1,'.repeat(500)}][0]; }`;
    const { kind, message } = ask(
      `trait T { const N: u32; } macro_rules! c { ($n:ident) => { struct $n; ${impl} } } ${calls} const Z: u32 = «A999::N»;`,
    );
    assert.equal(kind, 'unknown');
    assert.match(message, /macro total limit/);
  });
});
