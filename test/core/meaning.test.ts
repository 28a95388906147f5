import assert from 'node:assert/strict';
import { stdSource } from '../../src/core/eval/names/std-paths';
import { pathOfBuiltIn } from '../../src/core/eval/names/std-items';
import { KNOWN_ITEMS, STD_TYPES } from '../../src/core/eval/types/known-items';
import { isA } from '../../src/core/eval/types/type';
import { allChunkRewrites } from '../../src/core/features/all-chunks';
import { replaceWithValue } from '../../src/core/features/edits/replace-with-value';
import { intType } from '../../src/core/numbers/integer';
import { analyse, brief, loadCore } from '../harness/core';
import { edited } from '../harness/editing';
import { inserted } from '../harness/idiom-routes';
import { unmark } from '../harness/marks';
import { table } from '../harness/tables';

// Comments, strings and spacing do not change what code means, and neither does a name that looks like one of std's.

let core;
before(async () => (core = await loadCore()));

describe('the table of known items', () => {
  it('lists only what std has', () => {
    const OWN = ['#*', 'fn', 'Arguments', 'impl:Iterator'];
    const exists = (item) =>
      item.includes('::')
        ? item.endsWith('::*') || (stdSource(item) ?? '=').charAt(0) !== '='
        : OWN.includes(item) || intType(item) || pathOfBuiltIn(item);
    const items = Object.values(KNOWN_ITEMS).flatMap((list) => list.replaceAll('-', '').split(/\s+/));
    assert.deepEqual(
      [...items, ...STD_TYPES.keys()].filter((item) => !exists(item)),
      [],
    );
  });
});

table('a fact', isA, [
  ['marker::Send', true, 'auto'],
  ['marker::Copy', false, 'auto'],
  ['Copy', true, 'structural'],
  ['DoubleEnded', true, 'iterator'],
  ['#3', true, 'literal'],
  ['user:Range', false, 'range'],
]);

table(
  'a local that a pointer may change',
  (pointer) => {
    const { text, start, end } = unmark(`type P = *mut u8; macro_rules! address { ($x:expr) => { &raw mut $x } }
      fn f(mut m: u8, p: *mut u8) { ${pointer}; let y = m >> 4; unsafe { *q = 0 }; «y & 1»; }`);
    return core.traceAt(text, start, end).bits[0];
  },
  [
    ['let q = & raw mut m', 'y.0'],
    ['let q = &mut m as * mut u8', 'y.0'],
    ['let q = &mut m as P', 'y.0'],
    ['let q: P = &mut m', 'y.0'],
    ['let q = std::ptr::from_mut(&mut m)', 'y.0'],
    ['let q = address!(m)', 'y.0'],
    ['let q = p; /* not &raw mut m */', 'm.4'],
    ['let q = p; let s = "as_ptr"', 'm.4'],
  ],
);

table('a value', (code) => brief(core.evaluate(code)), [
  ['stringify!("http://a").len()', 'usize 10'],
  ['stringify!(a /** b */).len()', 'unknown'],
]);

table('replace with value', (marked) => edited(marked, replaceWithValue), [
  ['fn f() { let a = «[1u8, 2].to_vec()»; /* capacity */ }', /vec!\[/],
  [
    'macro_rules! room { ($v:expr) => { $v.capacity() } } fn f() { let a = «[1u8, 2].to_vec()»; room!(a); }',
    /capacity would/,
  ],
  ['fn f() { let a = «100u8 + 100»; let s = "from_utf8_unchecked"; }', /= 200/],
  ['fn f() { let a = «314.0 / 100.0»; } // approx_constant', /clippy would reject/],
]);

const HOLDER = "struct Holder<'a>(&'a [u8]); fn hold<'a>(halves: (&'a [u8], &'a [u8])) -> Holder<'a> { todo!() }";

table(
  'an idiom',
  (marked, id) => {
    const { text, selections } = unmark(marked);
    return inserted(analyse(text), selections, id);
  },
  [
    ['fn f(v: &[u8]) {\n    // The halves.\n    «v»;\n}', /split_half\(v\)/, 'split-half'],
    ['$0\nmod a { use super :: *; use std::cmp::*; fn f() { min(3, 4); } }', /fn min_2/, 'min'],
    ['$0\nmod a { use super::{b::{c}, *}; use std::cmp::*; fn f() { min(3, 4); } }', /fn min_2/, 'min'],
    ['$0\nmod a { use super::*; use std::cmp::*; fn f() { 0..min(3, 4); } }', /fn min_2/, 'min'],
    ['$0\nmod a { use super::*; /* min */ }', /fn min[<(]/, 'min'],
    [
      `pub(crate) ${HOLDER} fn f(mut v: Vec<u8>) { let a = hold(v.$0); v.push(1); drop(a); }`,
      /^refused: .*borrowed/,
      'split-half',
    ],
  ],
);

describe('all chunks of a file', () => {
  it('are found whatever the spacing', async () => {
    const text =
      'fn f(v: &[u8]) { for c in v./* pairs */chunks_exact (2) { let _: [u8; 2] = c.try_into().unwrap(); } }';
    assert.equal((await allChunkRewrites(analyse(text))).length, 1);
  });
});
