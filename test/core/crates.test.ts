// Values that Cargo can judge are in test/rustc/crates.test.ts.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '../../src/core/eval/workspace/workspace';
import { inlayHints } from '../../src/core/features/inlay-hints';
import { untilRead } from '../../src/core/query';
import { brief, loadCore } from '../harness/core';
import { manifest } from '../harness/manifests';
import { withProject } from '../harness/marked-project';
import { unmark } from '../harness/marks';
import { memoryFiles } from '../harness/project-files';
import { table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

const LINUX = { target: 'x86_64-unknown-linux-gnu' };
const FEATURES = '[features]\ndefault = ["std"]\nstd = []\nbig = ["bigger"]\nbigger = []';

async function said({ place }, options = LINUX) {
  const outcome = await core.evaluateFile(...place, options);
  return outcome.kind === 'value' ? brief(outcome) : `${outcome.kind}: ${outcome.message}`;
}

const inCrate = (library, files = {}, options = {}) =>
  withProject({ 'Cargo.toml': manifest('app', FEATURES), 'src/lib.rs': library, ...files }, ({ marks }) =>
    said(marks[0], { ...LINUX, ...options }),
  );

const TWINS = '#[cfg(unix)] const N: u8 = 1; #[cfg(not(unix))] const N: u8 = 2;';
const SIZES = '#[cfg(feature = "bigger")] const N: u8 = 9; #[cfg(not(feature = "bigger"))] const N: u8 = 3;';

table('a value says whether it depends on the build', inCrate, [
  [`${TWINS} const A: u8 = «N»;`, 'u8 1 configured'],
  [`${TWINS} const A: u8 = «N»;`, 'u8 2 configured', {}, { target: 'thumbv7em-none-eabihf' }],
  [`${TWINS} const B: u8 = N; const A: u8 = «B + 1»;`, 'u8 2 configured'],
  [`${TWINS} fn f() { let x = N; «1u8 + 1»; }`, 'u8 2'],
  [`${SIZES} const A: u8 = «N»;`, 'u8 3 configured'],
  [`${SIZES} const A: u8 = «N»;`, 'u8 9 configured', {}, { features: ['big'] }],
  ['const A: bool = «cfg!(feature = "std")»;', 'bool false configured', {}, { features: [] }],
  ['const A: u16 = «1u16.to_be()»;', 'u16 1 configured', {}, { target: 'powerpc-unknown-linux-gnu' }],
  [
    'const A: i64 = «core::ffi::c_long::MAX» as i64;',
    'i32 2147483647 configured',
    {},
    { target: 'x86_64-pc-windows-msvc' },
  ],
  ['const A: bool = «cfg!(target_pointer_width = "16")»;', 'bool true configured', {}, { pointerWidth: 16 }],
  ['const A: u32 = «usize::BITS»;', /^u32 16/, {}, { target: 'msp430-none-elf' }],
  ['const A: u32 = «usize::BITS»;', /^u32 32/, {}, { target: 'msp430-none-elf', pointerWidth: 32 }],
  ['const W: usize = size_of::<usize>(); const A: usize = «W * 2»;', 'usize 16 configured'],
  ['#[repr(C)] struct S(u8, u64); const A: usize = «size_of::<S>()»;', 'usize 16 configured'],
  ['const A: usize = «size_of::<u16>() << 4»;', 'usize 32'],
  ['struct S(u8); const A: S = «S(1 + 1)»;', 'S S(2) structural'],
  ['const A: usize = «size_of::<core::arch::x86_64::__m256i>()»;', 'usize 32'],
]);

table('the conditions around the cursor count as true', inCrate, [
  ['const N: u8 = 1; #[cfg(test)] mod tests { use super::*; const A: u8 = «N + 1»; }', 'u8 2'],
  [
    '#[cfg(test)] const N: u8 = 1; #[cfg(test)] mod tests;',
    'u8 2',
    { 'src/tests.rs': 'const A: u8 = «crate::N + 1»;' },
  ],
  [`${TWINS} #[cfg(windows)] mod win;`, 'u8 2 configured', { 'src/win.rs': 'const A: u8 = «super::N»;' }],
  [`${SIZES} #[cfg(feature = "big")] const A: u8 = «N»;`, 'u8 9 configured'],
  ['#[cfg(target_pointer_width = "32")] const A: u32 = «usize::BITS»;', /^u32 32/],
  [`${TWINS} fn f() { #[cfg(not(unix))] let x = «N»; }`, /^u8 2/],
  [`${TWINS} cfg_if::cfg_if! { if #[cfg(unix)] {} else { const A: u8 = «N + 1»; } }`, /^u8 3/],
]);

const CAPPED = '#[cfg(test)] pub const N: u8 = 1; #[cfg(not(test))] pub const N: u8 = 2;';
const withManifest = (rest) => ({ 'Cargo.toml': manifest('app', rest) });

table('each crate is built as Cargo builds it', inCrate, [
  [CAPPED, 'u8 2 configured', { 'tests/it.rs': 'const A: u8 = «app::N»;' }],
  [`${CAPPED} #[tokio::test] async fn t() { «N»; }`, /^u8 1/],
  [
    '#[test] fn t() { «dep::ON»; }',
    'bool true configured',
    {
      ...withManifest('[dependencies]\ndep.path = "dep"\n[dev-dependencies]\ndep = { path = "dep", features = ["t"] }'),
      'dep/Cargo.toml': manifest('dep', '[features]\nt = []'),
      'dep/src/lib.rs': 'pub const ON: bool = cfg!(feature = "t");',
    },
  ],
  [
    SIZES.replaceAll('const', 'pub const'),
    'u8 9 configured',
    {
      ...withManifest(`${FEATURES}\n[[example]]\nname = "e"\nrequired-features = ["big"]`),
      'examples/e.rs': 'fn main() { «app::N»; }',
    },
  ],
  [
    'fn f() { «{ debug_assert!(false); 1u8 }»; }',
    'u8 1 configured',
    withManifest('[profile.dev]\ndebug-assertions = false'),
  ],
  [
    'mod m; const N: u8 = 1;',
    'u8 1 configured',
    { 'src/main.rs': 'mod m; const N: u8 = 2;', 'src/m.rs': 'const A: u8 = «crate::N»;' },
  ],
  [
    'mod a { type T = u8; include!("t.rs"); } mod b { type T = u16; include!("t.rs"); }',
    'u8 255 configured',
    { 'src/t.rs': 'const A: T = «T::MAX»;' },
  ],
  [
    'fn f() { «old::first!([1u8])»; }',
    'Option<&u8> Some(1)',
    {
      ...withManifest('[dependencies]\nold.path = "old"'),
      'old/Cargo.toml': manifest('old', '', 2018),
      'old/src/lib.rs': '#[macro_export] macro_rules! first { ($a:expr) => { $a.into_iter().next() } }',
    },
  ],
  ['mod u8 {} const A: u8 = «u8::MAX»;', 'u8 255'],
]);

const SCRIPT = { 'build.rs': 'fn main() {}' };

table('a build script spoils only what it can touch', inCrate, [
  [
    '#[cfg(fast)] const N: u8 = 1; #[cfg(not(fast))] const N: u8 = 2; const A: u8 = «N»;',
    /^unknown: `N` depends on/,
    SCRIPT,
  ],
  ['#[cfg(fast)] const N: u8 = 1; #[cfg(not(fast))] const N: u8 = 2; const A: u8 = «N»;', 'u8 2 configured'],
  ['#[cfg(fast)] const N: u8 = 1; const M: u8 = 4; const A: u8 = «M + 1»;', 'u8 5', SCRIPT],
  ['include!(concat!(env!("OUT_DIR"), "/a.rs")); const M: u8 = 4; const A: u8 = «M + 1»;', 'u8 5', SCRIPT],
  ['include!(concat!(env!("OUT_DIR"), "/a.rs")); const A: u8 = «M»;', /^unknown: .*`include!`/, SCRIPT],
]);

const HALF = '[dependencies]\nserde = \n';
const FIRST = 'fn f() { «[1u8].into_iter().max()»; }';
const NAMES_MANIFEST = /^unknown: .*Cargo\.toml/;
const configured = (text, more) => ({ '.cargo/config.toml': text, ...more });
const CONFIGURED = { target: undefined };
const AVR = 'build.target = "avr-none"\n';

table('a file that is half typed changes no answer, and is named', inCrate, [
  [FIRST, 'Option<&u8> Some(1)', { 'Cargo.toml': manifest('app', HALF, 2018) }],
  [FIRST, 'Option<&u8> Some(1)', { 'Cargo.toml': manifest('app', HALF, 0) }],
  [FIRST, 'Option<u8> Some(1)', { 'Cargo.toml': manifest('app', '[features]\nx = ["a",\n[dependen') }],
  [FIRST, 'Option<&u8> Some(1)', configured('[bui', { 'Cargo.toml': manifest('app', '', 2018) })],
  [FIRST, 'Option<&u8> Some(1)', { 'Cargo.toml': manifest('app@1.', '', 2018) }],
  [FIRST, NAMES_MANIFEST, { 'Cargo.toml': manifest('app', `${HALF}[lib]\nedition = "2018"`) }],
  [FIRST, NAMES_MANIFEST, { 'Cargo.toml': manifest('app', 'edition = "20', 0) }],
  [FIRST, NAMES_MANIFEST, { 'Cargo.toml': manifest('app', 'edi', 0) }],
  [FIRST, NAMES_MANIFEST, { 'Cargo.toml': manifest('app', '', 20) }],
  [
    '',
    'Option<&u8> Some(1)',
    {
      'Cargo.toml': `[workspace.package]\nedition = "2018"\n[workspace.dependencies]\nserde = `,
      'a/Cargo.toml': manifest('a', 'edition.workspace = true', 0),
      'a/src/lib.rs': FIRST,
    },
  ],
  ['fn f() { let a: u8 = «1 << 4»; println!("{a}"); }', 'u8 16', { 'Cargo.toml': manifest('app', 'edition = "20', 0) }],
  [`${SIZES} const A: u8 = «N»;`, NAMES_MANIFEST, withManifest(HALF)],
  [`${SIZES} const A: u8 = «N»;`, NAMES_MANIFEST, withManifest(HALF), { features: ['big'] }],
  ['const A: bool = «cfg!(debug_assertions)»;', NAMES_MANIFEST, withManifest(HALF)],
  ['fn f() { «debug_assert!(false)»; }', NAMES_MANIFEST, withManifest(HALF)],
  ['const A: &str = «env!("CARGO_PKG_NAME")»;', NAMES_MANIFEST, withManifest(HALF)],
  ['const A: u32 = «usize::BITS»;', /^u32 16/, configured(AVR, withManifest(HALF)), CONFIGURED],
  ['const A: u32 = «usize::BITS»;', /^u32 16/, configured(`${AVR}[env]\nA = `), CONFIGURED],
  ['const A: u32 = «usize::BITS»;', /^unknown: .*config\.toml/, configured('[build]\ntarget = "av'), CONFIGURED],
  [`${TWINS} const A: u8 = «N»;`, /^unknown: .*config\.toml/, configured('[build]\ntarget = "av'), CONFIGURED],
  ['const A: usize = «1 << 4»;', 'usize 16', configured('[build]\ntarget = "av'), CONFIGURED],
]);

const unlocked = (source) => inCrate(source, withManifest('[dependencies]\ndep = "1"'));

table(
  'a missing lock file is named as the cause',
  unlocked,
  [
    'use dep::*; const A: u8 = «T::N»;',
    'use dep::Extension; const A: u8 = «u8::N»;',
    'use dep::Extension; const A: u8 = «1u8.next()»;',
    'struct S; dep::members!(S); const A: u8 = «S::N»;',
  ].map((source) => [source, /^unknown: .*there is no Cargo\.lock$/]),
);

const SPECIFICATION = { arch: 'mips', 'target-pointer-width': 32, 'target-endian': 'big', 'data-layout': 'E-i64:64' };
const custom = (text = JSON.stringify(SPECIFICATION)) =>
  configured('build.target = "boards/x86_64-mine.json"\ntarget.x86_64-mine.rustflags = "--cfg mine"', {
    'boards/x86_64-mine.json': text,
  });

table('a custom target is read from its file', inCrate, [
  ['const A: u32 = «usize::BITS»;', /^u32 32/, custom(), CONFIGURED],
  ['const A: u16 = «1u16.to_be()»;', 'u16 1 configured', custom(), CONFIGURED],
  ['const A: bool = «cfg!(all(mine, target_os = "none", not(unix)))»;', 'bool true configured', custom(), CONFIGURED],
  ['const A: bool = «cfg!(target_feature = "msa")»;', /^unknown/, custom(), CONFIGURED],
  ['const A: u32 = «usize::BITS»;', /^unknown: .*mine\.json/, custom('{'), CONFIGURED],
  ['const A: u32 = «usize::BITS»;', /^unknown: .*`gone\.json`/, configured('build.target = "gone.json"'), CONFIGURED],
]);

table('a file finds its crate', inCrate, [
  ['pub const N: u8 = 1;', 'u8 1', { 'examples/demo/main.rs': 'const N: u8 = 2; fn main() { «app::N»; }' }],
  [
    'pub const N: u8 = 1;',
    'u8 2',
    { 'tests/a.rs': 'mod common; const N: u8 = 2;', 'tests/common/mod.rs': 'const A: u8 = «crate::N»;' },
  ],
  ['pub const N: u8 = 1;', 'u8 2', { 'build.rs': 'const N: u8 = 2; fn main() { «crate::N»; }' }],
  ['const N: u8 = 1; #[path = "../far/away.rs"] mod a;', 'u8 1', { 'far/away.rs': 'const A: u8 = «crate::N»;' }],
  [
    'const N: u8 = 1;',
    /^unknown: .*no crate of `app` has `stray.rs`/,
    { 'src/stray.rs': 'const N: u8 = 2; const A: u8 = «crate::N»;' },
  ],
  ['const N: u8 = 1;', 'u8 2', { 'src/stray.rs': 'const N: u8 = 2; const A: u8 = «N»;' }],
]);

const FLAGS = (version, derives = '') => [
  `bitflags::bitflags! { ${derives} pub struct F: u8 { const A = 1 << 0; const B = 1 << 2; const AB = Self::A.bits() | Self::B.bits(); } }`,
  { 'Cargo.toml': manifest('app', `[dependencies]\nbitflags = "${version}"`) },
];
const withFlags = (source, ...given) => inCrate(`${FLAGS(...given)[0]} fn f() { «${source}»; }`, FLAGS(...given)[1]);
const DERIVES = '#[derive(Debug, Clone, Copy, PartialEq)]';

table('bitflags! needs no source on disk', withFlags, [
  ['F::A.union(F::B).bits()', 'u8 5', '1.3'],
  ['F::all()', 'F A | B | AB', '1.3'],
  ['F::empty()', 'F (empty)', '1.3'],
  ['F::all()', 'F F(A | B)', '2.6', DERIVES],
  ['F::from_bits_retain(0x82) | F::A', 'F F(A | 0x82)', '2.6', DERIVES],
  ['(F::AB - F::A).contains(F::B)', 'bool true', '2.6', DERIVES],
  ['F::from_bits(2)', 'Option<F> None', '2.6', DERIVES],
  ['(!F::A).bits()', 'u8 4', '2.6', DERIVES],
]);

const USES_A = 'mod a; const X: u8 = «a::N»;';

table('what cannot be read is unknown, with the cause', inCrate, [
  [USES_A, /^unknown: the file of the module `a` is missing/],
  [USES_A, /^unknown: .* is there twice/, { 'src/a.rs': '', 'src/a/mod.rs': '' }],
  [USES_A, /^unknown: `a.rs` is not UTF-8/, { 'src/a.rs': Buffer.from([0x2f, 0x2f, 0xff]) }],
  [USES_A, /^unknown: `a.rs` is not a regular file/, { 'src/a.rs/inside': '' }],
  [USES_A, /^unknown: `a.rs` is past the file size limit/, { 'src/a.rs': Buffer.alloc(33e6, ' ') }],
  ['#[path = "lib.rs"] mod a; const X: u8 = «a::X»;', /^unknown: .*cycle/],
  ['const X: u8 = «include!("x.rs")»;', /^unknown: .*macro depth/, { 'src/x.rs': 'include!("x.rs")' }],
  [
    'const X: u8 = «gone::N»;',
    /^unknown: .*`gone`/,
    { 'Cargo.toml': manifest('app', '[dependencies]\ngone = { path = "gone" }') },
  ],
  [
    'mod a { macro_rules! m { ($($t:tt)*) => { m! { $($t)* $($t)* } } } m!(N); } const X: u8 = «a::N»;',
    /^unknown: .*macro call size limit/,
  ],
  [
    'mod a { #[cfg(windows)] pub const N: u8 = 1; } const X: u8 = «a::N»;',
    /^unknown: `N` is not in that module for `x86_64/,
  ],
  ['const X: u8 = «dep::N»;', /^unknown: .*Cargo\.toml/, { 'Cargo.toml': '[package' }],
  ['const N: u8 = 1; const X: u8 = «N + 1»;', 'u8 2', { 'Cargo.toml': '[package' }],
]);

describe('files on disk', () => {
  const crate = (files, work) => withProject({ 'Cargo.toml': manifest('app', FEATURES), ...files }, work);

  it('a change to a module, a dependency or a manifest counts at once', () =>
    crate(
      { 'src/lib.rs': `${SIZES} mod a; const X: u8 = «a::N + N»;`, 'src/a.rs': 'pub const N: u8 = 10;' },
      async ({ folder, marks: [mark], write }) => {
        const after = (files) => (write(files), said(mark));
        assert.equal(await after({}), 'u8 13 configured');
        assert.equal(await after({ 'src/a.rs': 'pub const N: u8 = 20;' }), 'u8 23 configured');
        assert.match(await after({ 'src/a.rs': 'pub use dep::N;' }), /^unknown/);
        const dependent = manifest(
          'app',
          `${FEATURES.replace('["std"]', '["big"]')}\n[dependencies]\ndep.path = "dep"`,
        );
        assert.match(await after({ 'Cargo.toml': dependent }), /^unknown: .*`dep`/);
        assert.equal(
          await after({ 'dep/Cargo.toml': manifest('dep'), 'dep/src/lib.rs': 'pub const N: u8 = 30;' }),
          'u8 39 configured',
        );
        assert.equal(await after({ 'dep/src/lib.rs': 'pub const N: u8 = 40;' }), 'u8 49 configured');
        rmSync(join(folder, 'src/a.rs'));
        assert.match(await said(mark), /missing/);
      },
    ));

  it("the target is that of Cargo's configuration unless one is given", () =>
    crate(
      {
        'src/lib.rs': `${TWINS} const X: u8 = «N»;`,
        '.cargo/config.toml': '[build]\ntarget = "wasm32-unknown-unknown"',
      },
      async ({ marks: [mark] }) => {
        assert.deepEqual([await said(mark, {}), await said(mark)], ['u8 2 configured', 'u8 1 configured']);
      },
    ));

  it('a loop of symbolic links ends', () =>
    crate(
      { 'src/lib.rs': 'mod a; struct S; fn f() { «S.n()»; }', 'src/a/mod.rs': 'mod a;' },
      async ({ folder, marks: [mark] }) => {
        symlinkSync(join(folder, 'src/a'), join(folder, 'src/a/a'), 'junction');
        assert.match(await said(mark), /^unknown/);
      },
    ));

  it('a root outside Cargo has its modules', () =>
    withProject({ 'main.rs': USES_A, 'a.rs': 'pub const N: u8 = 4;' }, async ({ marks: [mark] }) =>
      assert.equal(await said(mark), 'u8 4'),
    ));

  it('bad arguments are named', () =>
    crate({ 'src/lib.rs': '«1»' }, async ({ folder, marks: [{ place }] }) => {
      mkdirSync(join(folder, 'src/folder.rs'));
      assert.match(await said({ place: [join(folder, 'none.rs'), 0, 0] }), /^unknown: .*none\.rs` is missing/);
      assert.match(await said({ place: [join(folder, 'src/folder.rs'), 0, 0] }), /not a regular file/);
      assert.match(await said({ place: [place[0], 0, 9] }), /not within the source/);
      await assert.rejects(core.evaluateFile(...place, { target: 'z80' }), /target must be one of/);
      await assert.rejects(core.evaluateFile(...place, { features: 'std' }), /features must be an array/);
    }));
});

const SHADOWING = 'mod m { pub mod dep { pub const N: u8 = 1; } pub mod std { pub const N: u8 = 1; } } use m::*;';
const withDependency = (declaration, name = 'dep', library = 'pub const N: u8 = 2;') => ({
  ...withManifest(`[dependencies]\n${name} = { path = "dep"${declaration} }`),
  'dep/Cargo.toml': manifest(name),
  'dep/src/lib.rs': library,
});

table("a glob brings a crate's name only where that is allowed", inCrate, [
  [`${SHADOWING} const X: u8 = «dep::N»;`, 'u8 1', withDependency('')],
  [`${SHADOWING} use dep::N; const X: u8 = «N»;`, 'u8 1', withDependency(', optional = true')],
  [`#![no_std] ${SHADOWING} use std::N; const X: u8 = «N»;`, 'u8 1'],
  [`#![no_implicit_prelude] ${SHADOWING} use dep::N; const X: u8 = «N»;`, 'u8 1', withDependency('')],
  ['mod dep { pub const N: u8 = 1; } use dep::N; const X: u8 = «N»;', 'u8 1', withDependency('')],
  ['use unseen::*; use dep::N; const X: u8 = «N»;', 'u8 2', withDependency('')],
]);

const ODD_CFG_IF = `macro_rules! cfg_if { ($($t:tt)*) => { pub const N: u8 = 7; } }
  cfg_if! { if #[cfg(unix)] { pub const N: u8 = 2; } }`;

table('a `cfg_if!` that is not the well-known one does what it says', inCrate, [
  ['const X: u8 = «libc::N»;', 'u8 7', withDependency('', 'libc', ODD_CFG_IF)],
]);

describe('a workspace', () => {
  function workspaceOf(texts) {
    const [reads, files] = [[], memoryFiles(texts)];
    const disk = {
      status: async (path) =>
        path in texts ? { isFile: true, size: 1 } : files.list(path) && { isFolder: true, size: 0 },
      read: async (path) => (reads.push(path), new TextEncoder().encode(texts[path])),
      list: async (path) => files.list(path),
    };
    const workspace = new Workspace(disk, undefined);
    const hints = (path) =>
      untilRead(() => {
        const analysis = workspace.open(path, { host: LINUX.target });
        return {
          analysis,
          labels: inlayHints(analysis, { start: 0, end: texts[path].length }).hints.map(({ label }) => label),
        };
      });
    return { workspace, reads, hints };
  }

  it('reads only what a question needs, and drops only what read a changed file', async () => {
    const texts = {
      '/a/Cargo.toml': manifest('a', '[dependencies]\nb.path = "../b"\nc.path = "../c"'),
      '/a/src/lib.rs': 'mod used; mod unused; const X: u8 = used::N + b::N;',
      '/a/src/used.rs': 'pub const N: u8 = 1;',
      '/a/src/unused.rs': '',
      ...Object.fromEntries(
        ['b', 'c'].flatMap((name) => [
          [`/${name}/Cargo.toml`, manifest(name)],
          [`/${name}/src/lib.rs`, 'pub const N: u8 = 2;'],
        ]),
      ),
    };
    const { workspace, reads, hints } = workspaceOf(texts);
    const first = await hints('/a/src/lib.rs');
    assert.deepEqual(first.labels, ['= 3']);
    assert.deepEqual([...new Set(reads.filter((path) => path.endsWith('.rs')))].sort(), [
      '/a/src/lib.rs',
      '/a/src/used.rs',
      '/b/src/lib.rs',
    ]);
    texts['/a/src/used.rs'] = 'pub const N: u8 = 5;';
    assert.equal(await workspace.store.refresh(() => true), true);
    const second = await hints('/a/src/lib.rs');
    assert.deepEqual(second.labels, ['= 7']);
    assert.equal(second.analysis.file, first.analysis.file);
    assert.equal(second.analysis.crate.parts.dependency('b'), first.analysis.crate.parts.dependency('b'));
    assert.equal(await workspace.store.refresh(() => true), false);
  });

  it('hints reach flags, the branches of cfg_if! and items of other builds', async () => {
    const library = `${TWINS} ${FLAGS('2')[0]}
      cfg_if::cfg_if! { if #[cfg(unix)] { const A: u8 = N + 10; } else { const A: u8 = N + 20; enum E { P = 1 << 1, Q } } }
      #[cfg(windows)] const W: u8 = N + 30;
      macro_rules! doubled { ($name:ident = $value:expr) => { const $name: u8 = 2 * $value; } } doubled!(D = 1 + 1);`;
    const { hints } = workspaceOf({ '/a/Cargo.toml': manifest('a'), '/a/src/lib.rs': library });
    assert.deepEqual((await hints('/a/src/lib.rs')).labels, [
      '= 0x1',
      '= 0x4',
      '= 0x5',
      '= 11',
      '= 22',
      '= 0x2',
      '= 0x3',
      '= 32',
    ]);
  });
});

describe('a text with no project', () => {
  const at = (marked, options) => {
    const { text, start, end } = unmark(marked);
    return brief(core.evaluateAt(text, start, end, options));
  };

  it('takes a target and features', () => {
    assert.equal(at(`${TWINS} const A: u8 = «N»;`, { target: 'wasm32-unknown-unknown' }), 'u8 2 configured');
    assert.equal(at(`${SIZES} const A: u8 = «N»;`, { features: ['bigger'] }), 'u8 9 configured');
    assert.equal(at(`${SIZES} const A: u8 = «N»;`), 'unknown');
  });

  it('keeps an answer that needs no target free of the caveat', () => {
    assert.equal(at('#[cfg(unix)] const N: u8 = 1; const A: u8 = «N + 1»;'), 'u8 2');
    assert.match(at(`${TWINS} const A: u8 = «N»;`), /^u8 [12] configured$/);
  });
});

const PLUS_ONE = 'macro_rules! next { ($n:expr) => { $n + «1» } }';

table("a literal in a macro's definition has the type that all its calls give it", inCrate, [
  [`${PLUS_ONE} fn f() { next!(2u8); next!(3u8); }`, 'u8 1'],
  [`${PLUS_ONE} fn f() { next!(2u8); next!(3u16); }`, 'i32 1 assumed-type'],
  [`${PLUS_ONE} fn f() { next!(2u8); } mod a;`, 'i32 1 assumed-type', { 'src/a.rs': 'fn g() { next!(3u16); }' }],
  ['#[macro_use] mod a; fn f() { next!(2i64); }', 'i64 1', { 'src/a.rs': PLUS_ONE }],
  [`${PLUS_ONE} fn f() { next!(2u8); } #[cfg(windows)] fn g() { next!(3u16); }`, 'u8 1 configured'],
  [`${PLUS_ONE} use next as other; fn f() { next!(2u8); other!(3u16); }`, 'i32 1 assumed-type'],
  [
    `${PLUS_ONE} macro_rules! call { ($m:ident) => { $m!(3u16) } } fn f() { next!(2u8); call!(next); }`,
    'i32 1 assumed-type',
  ],
  [`#[macro_export] ${PLUS_ONE} fn f() { next!(2u8); }`, 'i32 1 assumed-type'],
  [`${PLUS_ONE} macro_rules! outer { ($t:ident) => { fn $t(n: $t) { next!(n); } } } outer!(u16);`, 'u16 1'],
  ['macro_rules! m { (@ $n:expr) => { $n & «!1» }; ($n:expr) => { m!(@ $n) } } fn f() { m!(2u8); }', 'u8 254'],
]);

table('a static under an attribute macro', inCrate, [
  ['fn f() -> u8 { 1 } #[ctor] static A: u8 = «f()»;', /^unknown: the attribute macro/],
]);

table('a file is read under the condition that gives its module that path', inCrate, [
  [
    '#[cfg_attr(old, path = "old.rs")] #[cfg_attr(new, path = "new.rs")] mod sys; type Word = sys::Word;',
    'u16 65535 configured',
    { 'build.rs': 'fn main() { emit(); }', 'src/new.rs': 'pub type Word = u16; const A: crate::Word = «!0»;' },
  ],
]);

table("x86's intrinsics", inCrate, [
  ['use std::arch::x86_64::*; unsafe fn f() { _mm_set1_epi8(«1»); }', 'i8 1'],
  ['use std::arch::x86_64::*; unsafe fn f(a: __m128i) { _mm_cvtsi128_si64(_mm_srli_si128(a, 8)) & «1»; }', 'i64 1'],
  ['use std::arch::x86_64::*; unsafe fn f(a: __m128i) { _mm_srli_si128::<«8»>(a); }', 'i32 8'],
]);
