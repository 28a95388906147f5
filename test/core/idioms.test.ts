import assert from 'node:assert/strict';
import { searchIdioms, withDefaults } from '../../src/core/features/idioms/idiom';
import { planInsertion } from '../../src/core/features/idioms/insert';
import { toolchainIn } from '../../src/core/project/toolchain';
import { analyse, loadCore } from '../harness/core';
import { readIdiomSources } from '../harness/idiom-sources';
import { unmark } from '../harness/marks';
import { memoryFiles } from '../harness/project-files';
import { table } from '../harness/tables';

before(loadCore);

const IDIOMS = readIdiomSources().map(({ idiom }) => idiom);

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

function inserted(marked, id, toolchain = {}) {
  const { text, selections, start, end } = unmark(marked);
  const { snippet, offset } = planInsertion(
    analyse(text),
    selections,
    IDIOMS.find((idiom) => idiom.id === id),
    toolchain,
  );
  const selected = snippet.replace(/\$\{TM_SELECTED_TEXT:[^}]*\}/, (whole) => text.slice(start, end) || whole);
  return text.slice(0, offset ?? start) + withDefaults(selected) + text.slice(offset ?? end);
}

table(
  'where an item goes',
  (marked) => inserted(marked, 'split-half').replace(/\/\/\/ The two halves[^]*?\n\}/, 'ITEM'),
  [
    ['$0', 'ITEM'],
    [
      'use a::b;\n\n/// Doc.\n#[inline]\nfn f() {\n    $0\n}',
      'use a::b;\n\nITEM\n\n/// Doc.\n#[inline]\nfn f() {\n    \n}',
    ],
    ['impl S {\n    fn f() { $0 }\n}', 'ITEM\n\nimpl S {\n    fn f() {  }\n}'],
    ['mod m {\n    fn f() { $0 }\n}', 'mod m {\n    ITEM\n\nfn f() {  }\n}'],
    ['fn f() {}$0\nfn g() {}', 'fn f() {}\n\nITEM\nfn g() {}'],
    ['$0//! Crate.\n#![no_std]\n\nfn f() {}', '//! Crate.\n#![no_std]\n\nITEM\n\nfn f() {}'],
    ['// a $0note\n\nfn f() {}', '// a note\n\nITEM\n\nfn f() {}'],
  ],
);

table('what an idiom becomes', inserted, [
  ['fn f() { «0..n» }', 'fn f() { (0..n).collect::<Result<Vec<_>, _>>() }', 'collect-results'],
  ['fn f() { «self.data» }', 'fn f() { self.data.as_chunks::<2>() }', 'as-chunks', { minor: 88 }],
  ['fn f() { «data» }', /data\.chunks_exact\(2\)/, 'as-chunks', { minor: 87 }],
  [
    'pub enum LengthError { TooFew { found: usize }, TooMany }\n$0',
    /^pub enum LengthError .*\n\/\/\/ Collects exactly/,
    'collect-array',
  ],
  ['struct LengthError;\n$0', /enum LengthError2 [^]*Err\(LengthError2::TooMany/, 'collect-array'],
  ['use std::cmp::min;\n$0', /fn min_2<[^]*\.min\(\)/, 'min'],
]);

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
