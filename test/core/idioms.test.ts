import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { planInsertion } from '../../src/core/features/idioms/insert';
import { Offers } from '../../src/core/features/idioms/offers';
import { searchIdioms } from '../../src/core/features/idioms/search';
import { toolchainIn } from '../../src/core/project/toolchain';
import { analyse, loadCore } from '../harness/core';
import { completionsAt, IDIOMS, inserted as insertedAt } from '../harness/idiom-routes';
import { unmark } from '../harness/marks';
import { memoryFiles } from '../harness/project-files';
import { table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

/** Snippet prefixes are released names: none may go away. */
const RELEASED =
  `collect-array collect-array-vec collect-array-padded try-collect-array array-from-fn array-map concat-array slice-to-array
  next-chunk next-chunk-back array-chunks chunks chunks-exact chunk-by as-chunks as-rchunks array-windows split-first-chunk split-last-chunk
  read-ints into-chunks into-flattened intersperse-every split-half swap-rows column collect-results flatten-results flatten-enum chain-all
  chain-if concat-slices repeat-each either-direction all-non-empty min min-max min-float median first-above map-sum prefix-sums keep-rising
  count-mismatches count-by extend-set join-display map-in-place try-retain combinations recurrence factorial insert-bit bit-field msb-lsb
  complement-bits bits-to-int format-radix digit-count float-to-int narrow-up narrow-down rounding-direction add-with-carry parse-in-range
  fixed-length-enum same-length newtype-index matrix-index typed-view enum-dispatch`.split(/\s+/);

describe('the idiom catalogue', () => {
  it('has every released id', () =>
    assert.deepEqual(
      RELEASED.filter((id) => !IDIOMS.some((idiom) => idiom.id === id)),
      [],
    ));
});

table('finding an idiom', (query) => searchIdioms(IDIOMS, query)[0]?.id, [
  ['iterator to array', 'collect-array'],
  ['sliding window', 'array-windows'],
  ['bytes to u32', 'read-ints'],
  ['Fibonacci', 'recurrence'],
  ['min', 'min'],
  ['as_chunks', 'as-chunks'],
  ['frequency', 'count-by'],
  ['f64 to u64', 'float-to-int'],
  ['quantum', undefined],
]);

describe('a question in plain words', () => {
  const questions = readFileSync('test/cases/idiom-questions.jsonl', 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const isAnswered = ({ question, fits }) =>
    core
      .findIdioms(question)
      .slice(0, 3)
      .some((id) => fits.includes(id));

  for (const [question, ...fits] of [
    ['splitting bytes into groups of 4', 'as-chunks', 'chunks-exact', 'chunks'],
    ['first N items as array', 'split-first-chunk', 'slice-to-array'],
    ['convert iterator to array', 'collect-array'],
    ['number to hex', 'format-radix'],
    ['read u16', 'read-int'],
    ['split vec in half', 'split-half'],
    ['Vec<u8> to [u8; 32]', 'collect-array-vec'],
    ['sing extension', 'sign-extend'],
  ])
    it(`${question} has its idiom among the first three`, () => assert.ok(isAnswered({ question, fits })));

  it('is answered among the first three, 187 times in 200', () =>
    assert.ok(questions.filter(isAnswered).length >= 187));

  it('may be any text, and must be text', () => {
    for (const question of ['', ' ', '[[(\\', 'constructor __proto__', '🦀', '['.repeat(1e5)])
      assert.ok(Array.isArray(core.findIdioms(question)));
    assert.throws(() => core.findIdioms(5), /question must be a string/);
  });
});

function offersAt(marked) {
  const { text, selections } = unmark(marked);
  return new Offers(analyse(text), selections[0], IDIOMS);
}

table('what fits the place is first', (marked, question) => offersAt(marked).matching(question)[0].idiom.id, [
  ['fn f(v: &[f64]) { let a = «v»; }', 'min-float', 'smallest'],
  ['fn f(v: &[u8]) { let a = «v»; }', 'min', 'smallest'],
  ['fn f(v: impl Iterator<Item = u8>) { let a = «v»; }', 'array-chunks', 'groups of 4'],
  ['fn f(v: &[u8]) { let a: [u16; 4] = «v»; }', 'words-from-bytes', 'bytes to integers'],
  ['fn f(v: &[u8]) { let a: u16 = «v»; }', 'read-int', 'bytes to integers'],
]);

table(
  'the words of a question choose the width and order',
  (question) =>
    offersAt('fn f(v: &[u8]) { let a = «v»; }').outcome(
      IDIOMS.find(({ id }) => id === 'read-int'),
      question,
    ).code,
  [
    ['read u16', /^fn f.*u16::from_le_bytes/],
    ['&[u8] to i64, big endian', /^fn f.*i64::from_be_bytes/],
  ],
);

function inserted(marked, id, toolchain = {}) {
  const { text, selections } = unmark(marked);
  return insertedAt(analyse(text, toolchain), selections, id);
}

table(
  'where an item goes',
  (marked) => inserted(marked, 'split-half').replace(/\/\/\/ The two halves[^]*?\n *\}/, 'ITEM'),
  [
    ['$0', 'ITEM'],
    [
      'use a::b;\n\n/// Doc.\n#[inline]\nfn f() {\n    $0\n}',
      'use a::b;\n\nITEM\n\n/// Doc.\n#[inline]\nfn f() {\n    \n}',
    ],
    ['impl S {\n    fn f() { $0 }\n}', 'ITEM\n\nimpl S {\n    fn f() {  }\n}'],
    ['mod m {\n    fn f() { $0 }\n}', 'mod m {\n    ITEM\n\n    fn f() {  }\n}'],
    ['fn f() {}$0\nfn g() {}', 'fn f() {}\n\nITEM\nfn g() {}'],
    ['$0//! Crate.\n#![no_std]\n\nfn f() {}', '//! Crate.\n#![no_std]\n\nITEM\n\nfn f() {}'],
    ['// a $0note\n\nfn f() {}', '// a note\n\nITEM\n\nfn f() {}'],
  ],
);

table('what an idiom becomes', inserted, [
  ['fn f() { «0..n» }', /^refused: `0..n` is `Range/, 'collect-results'],
  ['fn f() { g(«0..9») }', 'fn f() { g((0..9).flat_map(|item| core::iter::repeat_n(item, 3))) }', 'repeat-each'],
  ['fn f() { «self.data» }', 'fn f() { self.data.as_chunks::<2>() }', 'as-chunks', { minor: 88 }],
  ['fn f() { «data» }', /data\.chunks_exact\(2\)/, 'as-chunks', { minor: 87 }],
  [
    'pub enum LengthError { TooFew { found: usize }, TooMany }\n$0',
    /^pub enum LengthError .*\n\/\/\/ Collects exactly/,
    'collect-array',
  ],
  ['struct LengthError;\n$0', /enum LengthError2 [^]*Err\(LengthError2::TooMany/, 'collect-array'],
  ['#[cfg(windows)] use a::min;\n$0', /fn min_2</, 'min'],
  ['use std::cmp::min;\n$0', /fn min_2<[^]*\.min\(\)/, 'min'],
  [
    'fn f(n: u32) { let a: [u32; 8] = «0..n»; }',
    /^\/\/\/ Why[^]*= collect_array::<_, 8>\(0\.\.n\)\.unwrap\(\); \}$/,
    'collect-array',
  ],
  [
    'fn f(a: f64) { «a»; «a * 2.0»; }',
    /^(?![^]*narrow_up_2)[^]*narrow_up\(a\); narrow_up\(a \* 2\.0\); \}$/,
    'narrow-up',
  ],
  ['fn f(a: bool) { «a»; }', /^\/\/\/ The least[^]*\{ a; \}$/, 'narrow-up'],
  ['fn f(a: &[u8]) { a.«iter()»; }', /^refused: .*only the end/, 'collect-array'],
  ['struct S { a: u32 } fn f(a: u64) { S { «a» }; }', /S \{ a: digit_count\(a/, 'digit-count'],
  [
    'fn f(a: u64) -> usize { «a» }',
    /<usize as core::convert::TryFrom<_>>::try_from\(digit_count\(a, 10\)\)/,
    'digit-count',
    { edition: 2018 },
  ],
  ['fn f() {\n    println!("a$0")\n}', /\.map\(.*;\n +println!\("a"\)\n\}$/, 'array-map'],
  [
    'trait Cast { fn from<T>(n: T) -> Self; } impl Cast for u64 { fn from<T>(_: T) -> u64 { 0 } } fn f(a: u8) { «a»; }',
    /digit_count\(a as u64, 10\)/,
    'digit-count',
  ],
  ['#![no_std]\n$0', /^refused: .*`no_std`/, 'count-by'],
  ['$0', /^refused: This idiom needs Rust 1.56, and the crate must build with 1.50/, 'collect-array', { minor: 50 }],
]);

function offered(marked) {
  const { text, start } = unmark(marked);
  return completionsAt(analyse(text), start);
}

table(
  'what may stand at a cursor',
  (marked) => [...new Set(offered(marked).map(({ idiom }) => idiom.kind))].sort().join(' '),
  [
    ['coll$0', 'item'],
    ['use a::b;\ncoll$0\nfn f() {}', 'item'],
    ['mod m { $0 }', 'item'],
    ['fn f() { ch$0\n g(); }', 'expression item statement'],
    ['fn f() { let a = as-ch$0 }', 'expression'],
    ['fn f(n: u8) { g(n-ar$0); }', 'expression'],
    ['fn f() { println!("{:?}", ar$0); }', 'expression'],
    ['fn f(d: &[u8]) { d.ch$0 }', 'expression item statement'],
    ['fn f(d: &[u8]) { g(d.ch$0) }', 'expression item'],
    ['fn f() { let a = "coll$0"; }', ''],
    ['fn f() { let a = "a.$0', ''],
    ['// a.coll$0\nfn f() {}', ''],
    ['fn f() { /* coll$0 */ }', ''],
    ['fn f() { let coll$0 = 1; }', ''],
    ['fn f(a: coll$0) {}', ''],
    ['fn f() { let a: coll$0 }', ''],
    ['fn f() { a::coll$0 }', ''],
    ['fn f() { 1.$0 }', ''],
    ['fn f() { other! { a => coll$0 } }', ''],
    ['struct S { coll$0 }', ''],
    ['impl S { coll$0 }', ''],
    ['fn f(d: &[u8]) { for c in d.as$0\n}', 'expression item'],
    ['fn f(d: &[u8]) { g(d.as$0\n}', 'expression item'],
    ['fn f() { let a = 1 coll$0 }', ''],
    ['pub coll$0', ''],
    ['use coll$0', ''],
  ],
);

function completed(marked, id) {
  const found = offered(marked).find((each) => each.id === id);
  return found ? `${found.warning ? 'guess: ' : ''}${found.after.slice(found.after.search(/\bfn f[(<]/))}` : 'absent';
}

table('an idiom after a dot', completed, [
  [
    'fn f(v: Vec<u8>) { v.collect-a$0 }',
    'fn f(v: Vec<u8>) { let _result = collect_array::<_, 4>(v); }',
    'collect-array',
  ],
  ['fn f(v: Vec<u8>) -> Option<[u8; 6]> { Some(v.$0.ok()?) }', /collect_array::<_, 6>\(v\)\.ok\(\)/, 'collect-array'],
  [
    'fn f<const N: usize>(v: Vec<u8>) { g::<N>(v.$0) } fn g<const N: usize>(_: [u8; N]) {}',
    /collect_array::<_, N>\(v\)\.unwrap\(\)/,
    'collect-array',
  ],
  ['fn f(v: &S) { v.0.$0 } struct S(Vec<u8>);', /collect_array::<_, 4>\(&v\.0\)/, 'collect-array'],
  ['fn f(v: &S) { v.0.$0 } struct S(Vec<u8>);', 'absent', 'into-chunks'],
  [
    'fn f() { let it = 0..9; it.$0 }',
    'fn f() { let mut it = 0..9; let _result = next_chunk::<_, 4>(&mut it); }',
    'next-chunk',
  ],
  ['fn f(n: u32) { let factorial = n.$0 }', /= factorial\(n\)/, 'factorial'],
  ['fn f(n: u32) { let factorial = 1; n.$0 }', /factorial_2\(n\)/, 'factorial'],
  ['fn f(n: u16) { n.$0 }', /digit_count\(u64::from\(n\), 10\)/, 'digit-count'],
  ['fn f(s: &str) { g("${1}\\\\").$0 }', /^guess: .*narrow_up\(g\("\$\{1\}\\\\"\)\)/, 'narrow-up'],
  ['fn f(n: f64) { n.$0 }', 'absent', 'collect-array'],
  ['fn f(n: &&u64) { n.$0 }', /digit_count\(\*\*n/, 'digit-count'],
  ['fn f(v: Vec<f32>) { v.$0 }', 'absent', 'min'],
  ['const fn f(n: f64) { n.$0 }', 'absent', 'narrow-up'],
]);

function accepted(marked) {
  const id = /[\w-]+(?=\$0)/.exec(marked)[0].replaceAll('_', '-');
  const { refusal, code } = offered(marked).find((each) => each.id === id);
  return refusal ? `refused: ${refusal}` : code.split('\n\n')[0].replace(/^.*?\{ (.*) \}$/, '$1');
}

table('an idiom fits what is around it', accepted, [
  [
    'fn f(v: &[u8]) { u32::from_le_bytes(v.collect_array$0); }',
    'u32::from_le_bytes(collect_array::<_, 4>(v.iter().copied()).unwrap());',
  ],
  [
    'fn f(v: &[u8]) { u16::from_be_bytes(v.slice-to-array$0); }',
    'u16::from_be_bytes(*slice_to_array::<_, 2>(v, 0).unwrap());',
  ],
  [
    'fn f(v: Vec<u8>) { let [y, m, d] = v.collect-array$0.unwrap(); }',
    'let [y, m, d] = collect_array::<_, 3>(v).unwrap();',
  ],
  ['fn f(v: Vec<u8>) -> [u8; 32] { v.collect-array-vec$0 }', '<[_; 32]>::try_from(v).unwrap()'],
  ['const N: usize = 3;\nfn f(v: Vec<u8>) -> [u8; N] { v.collect-array-padded$0 }', 'collect_array_padded::<_, N>(v)'],
  ['fn f(v: Vec<u8>) -> Option<u8> { Some(v.collect-array$0?[0]) }', 'Some(collect_array::<_, 4>(v).ok()?[0])'],
  [
    'fn f(v: Vec<u8>) -> Result<[u8; 2], Box<dyn std::error::Error>> { v.collect-array$0 }',
    'collect_array::<_, 2>(v).map_err(Into::into)',
  ],
  [
    'fn f(v: &[u8]) -> std::io::Result<u16> { Ok(v.read-int$0?) }',
    /u16::from_le_bytes\)\.ok_or\(std::io::ErrorKind::InvalidData\)\?/,
  ],
  ['fn f(v: Vec<u16>) -> Vec<[u16; 3]> { v.into-chunks$0 }', 'into_chunks::<_, 3>(v).0'],
  ['fn f(x: f32) -> i8 { x.float-to-int$0 }', 'f32_to_i8(x).unwrap()'],
  [
    'fn f(v: [u8; 64]) { let a = v.words-from-bytes$0; }',
    'let a = words_from_bytes::<_, _, 16>(&v, u32::from_le_bytes);',
  ],
  ['fn f(v: [u16; 3]) { let a = v.words-to-bytes$0; }', 'let a = words_to_bytes::<_, _, 6>(&v, u16::to_le_bytes);'],
  ['fn f(v: Vec<u8>) {\n    let a = v.min$0\n    *g() = 1;\n}', 'let a = min(v);'],
  ['fn f(n: u8, v: &[u8]) { as-chunks$0 }', 'let _result = v.as_chunks::<2>();'],
  ['fn f(v: Vec<u8>) { drop(v); as-chunks$0 }', 'drop(v); let _result = [1, 2, 3, 4, 5].as_chunks::<2>();'],
  ['fn f(a: &[u8], b: &[u8]) -> Vec<u8> { concat-slices$0 }', '[a, b].concat()'],
  ['fn f(v: Vec<u8>) -> bool { let a = v.collect-array$0.unwrap(); a[7] == 0 }', /collect_array::<_, 8>/],
  ['fn f(v: &[u8]) -> bool { v.read-int$0 == Some(0xDEADBEEF_u32) }', /u32::from_le_bytes/],
  ['fn f(v: &[u8]) { for [r, g, b] in v.as-chunks$0 {} }', /v\.as_chunks::<3>\(\)\.0/],
  ['fn f(v: &std::sync::Arc<[u8; 4]>) { let a = v.split-half$0; }', 'let a = split_half(&v[..]);'],
  ['fn f(n: u8) -> u64 { n.factorial$0 }', 'factorial(u64::from(n)).unwrap()'],
  ['fn f(v: &[u8]) { u16::try_from(v.slice-to-array$0); }', /^refused: .*`u16` does not implement `TryFrom/],
  ['fn f(v: &[u8]) { let a: &mut [u8; 4] = v.slice-to-array$0; }', /^refused: .*expected `&mut \[u8; 4\]`/],
  ['fn f(v: &[u8]) -> u64 { unsafe { std::mem::transmute(v.split-half$0) } }', /^refused: .*`transmute`/],
  ['fn f(v: [u8; 2]) -> [String; 2] { v.array-map$0 }', 'v.map(|_item| Default::default())'],
  ["fn f(v: &'static mut [u8]) { keep(v); as-chunks$0 }", /\[1, 2, 3, 4, 5\]\.as_chunks/],
  ['fn f(v: &mut [u8]) { fill(v); as-chunks$0 }', /= v\.as_chunks/],
  [
    'fn f(mut v: Vec<u8>) { let g = move || { let a = v.as_slice(); v.clear(); as-chunks$0; }; }',
    /^(?!.*\ba\.as_chunks).*as_chunks/,
  ],
  ['fn f(v: &[String; 3]) { let a = v.array-map$0; }', /^refused: .*this idiom takes an array/],
  ['fn f(mut v: Vec<u8>) { let mut add = || v.push(1); let a = v.split-half$0; add(); }', /^refused: .*borrowed/],
  ['fn f(v: &[u8]) { let a = v.chunks$0; }', /^refused: This idiom is a loop/],
  ['fn f(v: &[u8]) { v.iter().as-chunks$0; }', /^refused: `v.iter\(\)` is `Iter<u8>`, and this idiom takes a slice/],
  ['fn f(s: &str) { s.split("ab").either-direction$0; }', /^refused: .*two ends/],
  ['const fn f(x: f64) { x.narrow-up$0; }', /^refused: .*`narrow_up` cannot be used in a constant/],
  [
    'fn f(n: u8) { let a = n.to_string().as_bytes().split-half$0; }',
    /^refused: .*`n.to_string\(\)`, which is dropped too soon/,
  ],
  [
    'fn f(mut v: Vec<u8>) { let a = v.split-half$0; v.clear(); g(a); }',
    /^refused: .*`v` would be changed or moved while it is borrowed/,
  ],
]);

table('several cursors', (marked, id) => inserted(marked, id).replace(/^[^]*fn f\(.*\n/, ''), [
  [
    'fn f(a: &[u8], b: Vec<u16>) {\n    let x: [u8; 2] = a.$0;\n    let y: [u16; 3] = b.$0\n    g(x, y);\n}',
    '    let x: [u8; 2] = *slice_to_array::<_, 2>(a, 0).unwrap();\n    let y: [u16; 3] = *slice_to_array::<_, 3>(&b, 0).unwrap();\n    g(x, y);\n}',
    'slice-to-array',
  ],
  ['fn f(a: u32, b: u64) {\n    g(«a», «b»);\n}', '    g(factorial(a), factorial_2(b));\n}', 'factorial'],
  ['fn f(a: &[u8], b: u64) {\n    g(«a», «b»);\n}', /^refused: `b` is `u64`/, 'as-chunks'],
]);

describe('what an idiom brings', () => {
  it('has other tab stops at each cursor', () => {
    const { text, selections } = unmark('fn f(a: &[u8]) { g(«a», 0); g(«a», 1); }');
    const { snippets } = planInsertion(
      analyse(text),
      selections,
      IDIOMS.find(({ id }) => id === 'as-chunks'),
    );
    assert.deepEqual(
      snippets.map((edit) => edit.text),
      ['a.as_chunks::<${2:2}>()$0', 'a.as_chunks::<${4:2}>()$0'],
    );
  });

  it('has a local that fits as its first tab stop', () => {
    const { snippet } = offered('fn f(data: &[u8], n: u8) { chunks$0 }').find(({ id }) => id === 'chunks');
    assert.match(snippet, /^for \$\{3:chunk\} in \$\{1:data\}\.chunks/);
  });

  it('is only what is called', () => assert.doesNotMatch(inserted('fn f(x: u32) { g(«x»); }', 'msb-lsb'), /lsb/));

  it('makes no glob ambiguous', () =>
    assert.match(
      inserted('$0\nmod tests { use super::*; use std::cmp::*; fn f() { min(3, 4); } }', 'min'),
      /fn min_2</,
    ));

  it('has `Error` from where the crate can have it', () => {
    const path = (toolchain) => /impl (\S+)::error::Error/.exec(inserted('$0', 'collect-array', toolchain))?.[1];
    assert.deepEqual([{ lacksStd: true }, { minor: 80 }, { minor: 80, lacksStd: true }].map(path), [
      'core',
      'std',
      undefined,
    ]);
  });
});

describe('a helper that is there already', () => {
  it('is called, and not added again', () => {
    const once = offered('fn f(v: Vec<u8>) { v.$0; }').find(({ id }) => id === 'collect-array').after;
    for (const marked of [
      `${once} fn g(v: Vec<u8>) { let a = v.$0; }`,
      `${once} mod a { use super::*; fn g(v: Vec<u8>) { let a = v.$0; } }`,
    ]) {
      const { edits, snippet } = offered(marked).find(({ id }) => id === 'collect-array');
      assert.deepEqual([edits.map(({ text }) => text), snippet], [[''], 'collect_array::<_, ${2:4}>(v)$0']);
    }
  });
});

const manifest = (files) => toolchainIn(memoryFiles(files), '/w/crates/a/src');
const PACKAGE = '[package]\nname = "a"\nedition = "2021"\n';
const WORKSPACE = '[workspace]\n[workspace.package]\nrust-version = "1.70"\n';

table('the oldest Rust', (_, files) => manifest(files).minor, [
  ['own', 76, { '/w/crates/a/Cargo.toml': `${PACKAGE}rust-version = "1.76.1"` }],
  [
    'BOM, CRLF and tabs',
    76,
    { '/w/crates/a/Cargo.toml': `\ufeff# 🦀\n${PACKAGE}\trust-version\t=\t'1.76'\n`.replaceAll('\n', '\r\n') },
  ],
  [
    'inherited',
    70,
    { '/w/crates/a/Cargo.toml': `${PACKAGE}rust-version.workspace = true`, '/w/Cargo.toml': WORKSPACE },
  ],
  [
    'inherited by path',
    70,
    {
      '/w/crates/a/Cargo.toml': `${PACKAGE}workspace = "../../root"\nrust-version = { workspace = true }`,
      '/w/root/Cargo.toml': WORKSPACE,
    },
  ],
  ['not inherited', undefined, { '/w/crates/a/Cargo.toml': PACKAGE, '/w/Cargo.toml': WORKSPACE }],
  ['broken', undefined, { '/w/crates/a/Cargo.toml': '[package\nrust-version = "1.60"', '/w/Cargo.toml': WORKSPACE }],
  ['not a version', undefined, { '/w/crates/a/Cargo.toml': `${PACKAGE}rust-version = 1.6` }],
  ['missing', undefined, {}],
  [
    'a huge integer beside it',
    60,
    { '/w/crates/a/Cargo.toml': `${PACKAGE}rust-version = "1.60"\nmetadata.id = 9007199254740993` },
  ],
  ...Object.entries({
    '/w/rust-toolchain.toml': '[toolchain]\nchannel = "1.60.0"',
    '/w/rust-toolchain': '1.60.0\n',
    '/w/crates/a/rust-toolchain': 'nightly-2022-04-20',
    '/w/crates/a/clippy.toml': 'msrv = "1.60"',
  }).map(([path, text]) => [path, 60, { '/w/crates/a/Cargo.toml': `${PACKAGE}rust-version = "1.70"`, [path]: text }]),
]);
