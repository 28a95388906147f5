import assert from 'node:assert/strict';
import { brief, loadCore } from '../harness/core';
import { manifest } from '../harness/manifests';
import { withProject } from '../harness/marked-project';

const FLAGS = 'const NONE = 0; const A = 1; const r#in = 2; const AB = 3; const M = 0x30; const AM = 0x11;';
const FIRST = `bitflags::bitflags! { #[derive(Default)] struct F: u8 { ${FLAGS} } }`;
const SECOND = `bitflags::bitflags! { #[derive(Debug, Clone, Copy, Default)] struct F: u8 { ${FLAGS} } }`;

const OWN = '{ #[derive(Clone, Copy)] struct H(u8); bitflags::bitflags! { impl H: u8 { const A = 1; } }';
const RENAMED =
  '{ bitflags::bitflags! { #[derive(Debug)] struct N: u8 { #[bitflags(flag_name = "read")] const R = 1; const _ = 4; } }';
const LESS_A = '{ let mut f = F::from_bits_retain(0xff); f -= F::A; f.bits() }';
const NAMES = 'F::from_bits_retain(0x13).iter_names().map(|(name, _)| name).collect::<Vec<_>>()';

/** What a build with each release printed. */
const PRINTED = {
  '1.0.2': [['F::A', 'NONE | A']],
  '1.2.1': [
    ['F::A | F::r#in', 'A | r#in | AB'],
    ['unsafe { F::from_bits_unchecked(0xff) }.is_all()', 'false'],
  ],
  '1.3.2': [
    ['unsafe { F::from_bits_unchecked(0xff) }.is_all()', 'true'],
    ['unsafe { F::from_bits_unchecked(0x10) }', '(empty)'],
    ['F::default()', 'NONE'],
  ],
  '2.0.0': [['F::from_bits_retain(0x10)', 'F(NONE)']],
  '2.2.1': [
    ['F::from_bits_retain(0x10)', 'F(NONE | 0x10)'],
    [NAMES, '["NONE", "A", "r#in", "AB", "AM"]'],
    [LESS_A, '254'],
  ],
  '2.3.2': [
    [LESS_A, '50'],
    [`${OWN} let mut h = H(0xff); h -= H::A; h.0 }`, '254'],
  ],
  '2.3.3': [
    [LESS_A, '254'],
    [NAMES, '["A", "r#in", "AM"]'],
    ['F::from_bits_truncate(0x10).bits()', '0'],
    ['F::from_bits(0x10)', 'None'],
  ],
  '2.13.1': [
    ['F::from_bits(0x10)', 'Some(F(0x10))'],
    ['F::default()', 'F(0x0)'],
    ['F::from_bits_retain(0x83).iter().collect::<Vec<_>>()', '[F(A), F(r#in), F(0x80)]'],
    ['{ let mut sum = 0; for flag in F::AB { sum += flag.bits(); } sum }', '3'],
    ['["in", "r#in", ""].map(F::from_name)', '[None, Some(F(r#in)), None]'],
    ['{ let mut f = F::A; *f.0.bits_mut() = 7; f.0.bits() }', '7'],
    ['format!("{:x} {:#010b}", F::M, F::A)', '"30 0b00000001"'],
    ['{ use bitflags::Flags; F::from_bits_retain(0x83).contains_unknown_bits() }', 'true'],
    ['{ use bitflags::Flags; let mut f = F::from_bits_retain(0xff); f.truncate(); f.bits() }', '51'],
    ['{ use bitflags::Flags; let mut f = F::M; f.clear(); f.bits() }', '0'],
    [`${RENAMED} (N::all(), N::from_name("R")) }`, '(N(read | 0x4), None)'],
  ],
};

const lock = (version) => `version = 4
[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["bitflags"]
[[package]]\nname = "bitflags"\nversion = "${version}"\nsource = "registry+https://github.com/rust-lang/crates.io-index"`;

describe('the releases of bitflags', () => {
  let core;
  before(async () => (core = await loadCore()));

  function ask(requirement, expressions, more = {}) {
    const files = {
      'Cargo.toml': manifest('app', `[dependencies]\nbitflags = "${requirement}"`),
      'src/lib.rs': `${/^=?1/.test(requirement) ? FIRST : SECOND} fn f() { ${expressions.map((each) => `let _ = «${each}»;`).join('')} }`,
      ...more,
    };
    return withProject(files, async ({ marks }) => {
      const outcomes = [];
      for (const { place } of marks) outcomes.push(await core.evaluateFile(...place));
      return outcomes;
    });
  }

  for (const [version, rows] of Object.entries(PRINTED)) {
    it(`${version}, whether it is required or locked`, async () => {
      const [expressions, texts] = [0, 1].map((column) => rows.map((row) => row[column]));
      const outcomes = [
        ...(await ask(`=${version}`, expressions)),
        ...(await ask(version === '2.0.0' ? '*' : version[0], expressions, { 'Cargo.lock': lock(version) })),
      ];
      assert.deepEqual(
        outcomes.map(({ text, message, caveats }) => message ?? caveats ?? text),
        [...texts, ...texts],
      );
    });
  }

  it('with no lock file, what the allowed ones agree on', async () => {
    const outcomes = await ask('2.3.2', ['F::from_bits_truncate(7).bits()', '(F::AB - F::A).bits()', 'F::empty()']);
    assert.deepEqual(outcomes.map(brief), ['u8 3', 'u8 2', 'F F(0x0)']);
  });

  it('with no lock file, the cause where they differ', async () => {
    for (const { message } of await ask('2.3.2', ['F::from_bits_truncate(0x10).bits()', LESS_A, 'F::A']))
      assert.match(message, /depends on the version of bitflags.*there is no Cargo\.lock/);
  });
});
