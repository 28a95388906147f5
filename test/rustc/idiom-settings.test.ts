// Every idiom, by every route, in each kind of crate.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse, loadCore } from '../harness/core';
import { completionsAt, IDIOMS, inserted } from '../harness/idiom-routes';
import { unmark } from '../harness/marks';
import { inScratchFolder, run } from '../harness/toolchain';

before(loadCore);

const OWN = IDIOMS.filter(({ library }) => !library);

const SHADOWS = `struct Option; struct Vec; struct String; enum Q { Some, None, Ok, Err } use self::Q::*; mod core {} mod alloc {}
  type Result<T> = [T; 1]; trait Iterator {} trait IntoIterator {} trait Default {} trait Clone {} trait Ord {} trait TryFrom {}
  macro_rules! assert { () => {} } macro_rules! vec { () => {} } macro_rules! println { () => {} }`;
const TAKEN = `struct LengthError; struct ArrayChunks; struct TryCollectError; struct RangeError; struct Fields; struct Key;
  struct Matrix; struct Block; struct Buffer; struct Packet; trait Measure {} macro_rules! chain_all { () => {} }
  macro_rules! make { ($($name:ident)*) => { $(fn $name() {})* } }
  make!(exactly get_field with_field f64_to_u64 ${OWN.map(({ id }) => id.replaceAll('-', '_')).join(' ')});`;

/** `root` begins the crate and `items` each module. `refused` is how many idioms cannot be had. */
const SETTINGS = {
  'edition 2024': { edition: 2024 },
  'edition 2018': { edition: 2018 },
  'edition 2015': { edition: 2015 },
  'Rust 1.56': { edition: 2021, minor: 56 },
  'Rust 1.56 and edition 2018': { edition: 2018, minor: 56 },
  '`use std::io::Result`': { edition: 2021, items: 'use std::io::Result;' },
  "std's names shadowed": { edition: 2021, items: SHADOWS },
  "std's names shadowed in edition 2015": { edition: 2015, minor: 56, items: SHADOWS },
  'its own names taken': { edition: 2021, items: TAKEN },
  '`no_std` with `alloc`': { edition: 2021, root: '#![no_std] extern crate alloc;', refused: 2 },
  '`no_std` with `alloc` in edition 2015': {
    edition: 2015,
    minor: 56,
    root: '#![no_std] extern crate alloc;',
    refused: 2,
  },
  '`no_std`': { edition: 2021, root: '#![no_std]', refused: 19 },
};

/** The parameters of a function, and the expression before the dot. `@` is where `Vec` is. */
const RECEIVERS = [
  ['r: &[u8]', 'r'],
  ['r: &mut [i32]', 'r'],
  ['r: [u64; 3]', 'r'],
  ['r: [[f32; 2]; 4]', 'r[1..]'],
  ['r: &([u16; 9], u8)', 'r.0'],
  ['r: &[u64]', 'r.iter()'],
  ['r: &[f32]', 'r.iter().cloned()'],
  ['r: &[bool]', 'r.iter().map(|bit| !bit)'],
  ['n: u32', '(0..n)'],
  ['n: i32', '(0..n).map(|n| (n as u8).checked_add(1).ok_or(n))'],
  ['r: &str', 'r'],
  ['r: &str', 'r.chars()'],
  ['r: &f64', 'r'],
  ['r: f32', '(r * 2.0)'],
  ['r: u32', 'r'],
  ['r: u128', 'r'],
  ['r: &[Opaque]', 'r'],
  ['r: [Opaque; 2]', 'r'],
  ['r: @Vec<u8>', 'r'],
  ['r: @Vec<[u8; 2]>', 'r'],
  ['r: &mut @Vec<@Vec<u8>>', 'r'],
  ['r: &[u8]', 'r.to_vec()', '@'],
  ['r: &[u8]', 'r.iter().map(|n| n.checked_add(1).map(|n| [n].to_vec()).ok_or(1))', '@'],
  ['r: ::std::collections::HashSet<u8>', 'r'],
];

async function rejections(modules, { edition, root = '', minor }) {
  const lines = modules.map((text, index) =>
    text
      .replace('mod m', `mod m${index}`)
      .replace(/\/\/.*/g, '')
      .replaceAll('\n', ' '),
  );
  const { stderr } = await inScratchFolder((folder) => {
    writeFileSync(join(folder, 'lib.rs'), [root, ...lines].join('\n'));
    writeFileSync(join(folder, 'clippy.toml'), minor ? `msrv = "1.${minor}"` : '');
    const flags = [`--edition=${edition}`, '--crate-type=lib', '--emit=metadata', '--error-format=short', '-Awarnings'];
    return run(
      minor ? 'clippy-driver' : 'rustc',
      [...flags, ...(minor ? ['-Aclippy::all', '-Dclippy::incompatible_msrv'] : []), 'lib.rs'],
      { cwd: folder },
    );
  });
  const errors = stderr.split('\n').filter((line) => /\berror\b/.test(line) && !line.includes('aborting'));
  return errors.slice(0, 8).map((line) => `${line}\n${lines[parseInt(line.slice('lib.rs:'.length)) - 2]?.slice(-400)}`);
}

for (const [name, setting] of Object.entries(SETTINGS)) {
  const { root = '', items = '', refused = 0, edition, minor } = setting;
  const inModule = (code) => {
    const { text, selections } = unmark(`${root} mod m { ${items} struct Opaque;\n${code}\n}`);
    return { analysis: analyse(text, { edition, minor }), selections, offset: selections[0].start };
  };
  const moduleOf = (text) => text.slice(root.length);
  const home = root ? root.includes('alloc') && '::alloc' : '::std';

  describe(`idioms with ${name}`, () => {
    it('compile when their id is typed, or are refused', async () => {
      const { analysis, offset } = inModule(
        'fn f() { let (chunks, rest, items) = (1, 2, 3); $0\n; let _: u8 = chunks + rest + items; }',
      );
      const all = completionsAt(analysis, offset);
      assert.deepEqual(
        all.map(({ id }) => id),
        OWN.map(({ id }) => id),
      );
      assert.equal(all.filter(({ refusal }) => refusal).length, refused);
      assert.deepEqual(
        await rejections(
          all.filter(({ refusal }) => !refusal).map(({ after }) => moduleOf(after)),
          setting,
        ),
        [],
      );
    });

    it('compile from Insert Idiom, also a second time', async () => {
      const { analysis, selections } = inModule('fn f() { $0; /* again */ }');
      const twice = OWN.map(({ id }) => {
        const once = inserted(analysis, selections, id);
        const at = once.lastIndexOf('/* again */');
        const again = () => inserted(analyse(once, { edition, minor }), [{ start: at, end: at }], id);
        return once.startsWith('refused') ? '' : moduleOf(again());
      });
      assert.deepEqual(await rejections(twice, setting), []);
    });

    it('compile after a dot, wherever they are offered', async () => {
      const usable = RECEIVERS.filter(
        (parts) => (home || !parts.join().includes('@')) && !(root && parts[0].includes('std')),
      );
      const all = usable.flatMap(([params, receiver]) => {
        const { analysis, offset } = inModule(`fn f(${params.replaceAll('@', `${home}::vec::`)}) { ${receiver}.$0; }`);
        return completionsAt(analysis, offset).filter(({ refusal }) => !refusal);
      });
      assert.deepEqual(
        all.flatMap(({ id, warning, after }) => (warning ? `${id}: ${after.slice(-120)}` : [])),
        [],
      );
      const missing = OWN.filter(({ id, receiver }) => receiver && !all.some((each) => each.id === id));
      assert.ok(missing.length <= refused, `Never offered: ${missing.map(({ id }) => id).join(' ')}`);
      assert.deepEqual(
        await rejections(
          all.map(({ after }) => moduleOf(after)),
          setting,
        ),
        [],
      );
    });
  });
}

const OWNERSHIP = [
  'fn f(v: Vec<u32>) -> usize { let _x = v.$0; v.len() }',
  'fn f(v: Vec<u32>) { for _ in 0..3 { let _x = v.$0; } }',
  'fn f(v: &mut Vec<u8>) { let _ = v.$0; v.clear(); }',
  'fn f(v: &mut impl Iterator<Item = u8>) { let _ = v.$0; v.next(); }',
  'fn f(v: &mut dyn Iterator<Item = u8>) { let _x = v.$0; }',
  'struct S { d: Vec<u8> } fn f(m: std::sync::Arc<S>) { let _x = m.d.$0; }',
  'struct S { d: Vec<u8> } fn f(m: &std::sync::Mutex<S>) { let g = m.lock().unwrap(); let _x = g.d.$0; }',
  'struct S { d: Vec<u8> } impl Drop for S { fn drop(&mut self) {} } fn f(s: S) { let _x = s.d.$0; }',
  'fn f(m: std::rc::Rc<Vec<u8>>) { let _x = m.$0; }',
  'fn f(m: Box<[u8]>) { let _x = m.$0; }',
  'fn f(s: &str) -> std::io::Result<()> { let x = std::fs::read(s)?.$0; drop(x); Ok(()) }',
  'fn f(v: Vec<u8>) { let g = || { let _x = v.$0; }; g(); }',
];

describe('a receiver that other code still needs', () => {
  it('is borrowed, or the idiom is not offered', async () => {
    const modules = OWNERSHIP.flatMap((marked) => {
      const { text, start } = unmark(`mod m { ${marked} }`);
      const sure = completionsAt(analyse(text), start).filter(({ warning, refusal }) => !warning && !refusal);
      assert.ok(sure.length >= 17, marked);
      return sure.map(({ after }) => after);
    });
    assert.ok(modules.length >= 337, `Only ${modules.length} are offered.`);
    assert.deepEqual(await rejections(modules, { edition: 2024 }), []);
  });
});
