import assert from 'node:assert/strict';
import { join } from 'node:path';
import { askRustcAboutCrate } from '../harness/surveys/crate-answers';
import { writeFiles } from '../harness/surveys/crate-project';
import { classOf, verdictOn } from '../harness/surveys/crate-verdict';
import { askRustcAboutLiterals } from '../harness/surveys/literal-answers';
import { inScratchFolder } from '../harness/toolchain';

const LIBRARY = `#![no_std]
#![forbid(unsafe_code)]
// Offsets in UTF-16 and in bytes part here: 🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀🦀
macro_rules! items { ($($item:item)*) => { $($item)* const IN_DEFINITION: u8 = 1 + 1; } }
macro_rules! word_only { (const $name:ident: u8 = $value:ident;) => { const $name: u8 = $value; } }
macro_rules! twice { ($item:item) => { mod a { const N: u8 = 1; $item } mod b { const N: u8 = 2; $item } } }
macro_rules! bitflags { (struct $name:ident: $bits:ty { $(const $flag:ident = $value:expr;)* }) => {
    struct $name($bits);
    impl $name { $(const $flag: $name = $name($value);)* fn bits(&self) -> $bits { self.0 } }
} }
word_only! { const REJECTED: u8 = LITERAL; }
twice! { const AMBIGUOUS: u8 = N; }
const LITERAL: u8 = 7;
const NEGATED: i8 = -7;
static mut MUTABLE: u8 = 1 + 1;
#[cfg(feature = "on")] const CHOSEN: u8 = 1 << 2;
#[cfg(not(feature = "on"))] const CHOSEN: u8 = 1 << 3;
static BYTES: &[u8] = &[1, 2];
struct Plain;
const PLAIN: Plain = Plain;
impl Plain { const HALF: f32 = 1.0 / 2.0; }
trait Wide { const WIDTH: u32 = 1 + 1; }
impl Wide for Plain { const WIDTH: u32 = u8::BITS; }
struct Generic<const N: usize = 1>;
impl<const N: usize> Generic<N> {
    const TWICE: usize = N * 2;
    fn f() { const LOCAL: char = { const INNER: u8 = b'a' + 1; INNER } as char; }
}
items! { mod private { const IN_CALL: bool = 1 < 2; } }
bitflags! { struct Mode: u16 { const READ = 1; const BOTH = Self::READ.0 | 2; } }
`;

describe('the survey of crates', () => {
  it('reports the constants that a build has', async () => {
    const { constants, dropped } = await inScratchFolder((scratch) => {
      writeFiles(scratch, {
        'tiny/Cargo.toml': { package: { name: 'tiny', version: '1.0.0' }, features: { default: ['on'], on: [] } },
        'tiny/src/lib.rs': LIBRARY,
      });
      const [folder, cache, target] = ['tiny', 'cache', 'target'].map((name) => join(scratch, name));
      return askRustcAboutCrate(folder, { scratch, cache, target });
    });

    assert.deepEqual(
      constants.map((each) => [classOf(each), each.name, LIBRARY.slice(each.start, each.end), each.type, each.text]),
      [
        ['numeric', 'CHOSEN', '1 << 2', 'u8', '4'],
        ['other', 'BYTES', '&[1, 2]', '&[u8]', '[1, 2]'],
        ['no Debug', 'PLAIN', 'Plain', 'tiny::Plain', undefined],
        ['numeric', '<Plain>::HALF', '1.0 / 2.0', 'f32', '0.5'],
        ['numeric', '<Plain as Wide>::WIDTH', 'u8::BITS', 'u32', '8'],
        ['numeric', 'LOCAL', "{ const INNER: u8 = b'a' + 1; INNER } as char", 'char', "'b'"],
        ['numeric', 'INNER', "b'a' + 1", 'u8', '98'],
        ['numeric', 'IN_CALL', '1 < 2', 'bool', 'true'],
        ['flags', 'Mode::READ', '1', 'u16', '1'],
        ['flags', 'Mode::BOTH', 'Self::READ.0 | 2', 'u16', '3'],
      ],
    );
    assert.deepEqual(
      dropped.map(({ name }) => name),
      ['REJECTED', 'AMBIGUOUS'],
    );
  });

  it('excuses only what a coercion or a caveat explains', () => {
    const value = (type, text, ...caveats) => ({ kind: 'value', type, text, caveats });
    for (const [ours, theirs, expected] of [
      [value('&[u8; 1]', '[1]', 'configured'), value('&[u8]', '[1]'), 'right'],
      [value('&[u16; 1]', '[1]'), value('&[u8]', '[1]'), 'wrong'],
      [value('Id', 'Id(1)', 'structural'), value("tiny::Id<'_>", '#1'), 'structural'],
      [value('Id', 'Id(1)'), value('tiny::Id', undefined), 'wrong'],
      [value('u8', '1', 'structural'), value('u8', '2'), 'wrong'],
      [value('i32', '1', 'assumed-type'), value('u8', '1'), 'unsure'],
      [{ kind: 'unknown' }, value('u8', '1'), 'unknown'],
      [{ kind: 'panic' }, value('u8', '1'), 'wrong'],
    ])
      assert.equal(verdictOn(ours, theirs), expected, JSON.stringify({ ours, theirs }));
  });
});

const LITERALS = `macro_rules! plus { ($e:expr) => { $e + 10 } }
macro_rules! both { ($e:expr) => { let _: u8 = $e; let _: u16 = $e; } }
#[cfg(any())] const ABSENT: u8 = 11;
pub fn f(x: &u16, pair: (u8, u8)) -> i8 {
    /* 🦀🦀 */ let _: f32 = -1.5 + 2f32;
    both!(12);
    assert_eq!(pair.0, 0x1f);
    let _ = [|| 1e3; 6];
    match x { 1 => plus!(2), 3..=4 => -5, &u16::MAX => 13i8, _ => 7 }
}
`;

describe('the survey of literals', () => {
  it('reads the type of each unsuffixed literal that has just one', async () => {
    const { files } = await inScratchFolder((scratch) => {
      writeFiles(scratch, {
        'tiny/Cargo.toml': { package: { name: 'tiny-crate', version: '1.0.0', edition: '2021' } },
        'tiny/src/lib.rs': LITERALS,
      });
      const [folder, cache, target] = ['tiny', 'cache', 'target'].map((name) => join(scratch, name));
      return askRustcAboutLiterals(folder, { scratch, cache, target });
    });

    const brief = ({ start, end, type, isInMacro }) => `${LITERALS.slice(start, end)} ${type}${isInMacro ? '!' : ''}`;
    assert.deepEqual(
      files.map(({ file, literals }) => [file, literals.map(brief).join(', ')]),
      [[join('src', 'lib.rs'), '10 i8!, 1.5 f32, 0x1f u8, 1e3 f64, 6 usize, 1 u16, 2 i8, 3 u16, 4 u16, 5 i8, 7 i8']],
    );
  });
});
