import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toolchainAt } from '../../src/core/eval';
import { allChunkRewrites } from '../../src/core/features/all-chunks';
import { codeActions } from '../../src/core/features/code-actions';
import { formattingEdits } from '../../src/core/features/edits/formatting';
import { applyEdits } from '../../src/core/syntax/edit';
import { SourceFile } from '../../src/core/syntax/source-file';
import { analyse, askFile, loadCore } from '../harness/core';
import { unmark } from '../harness/marks';
import { inScratchFolder, run } from '../harness/toolchain';

before(loadCore);

function rustfmt(text, { edition = 2024, rustfmt: settings = {} } = {}) {
  return inScratchFolder(async (folder) => {
    const path = join(folder, 'lib.rs');
    const lines = Object.entries(settings).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
    writeFileSync(join(folder, 'rustfmt.toml'), lines.join(''));
    writeFileSync(path, text);
    const { ok, stderr } = await run('rustfmt', ['--edition', String(edition), path]);
    assert.ok(ok, stderr);
    return readFileSync(path, 'utf8');
  });
}

/** Lays out what is between `«` and `»`. */
function laidOut(marked, toolchain = {}) {
  const text = marked.replace(/[«»]/g, '');
  const spans = [...marked.matchAll(/«([^»]*)»/g)].map(({ index, 1: inner }, count) => ({
    start: index - 2 * count,
    end: index - 2 * count + inner.length,
  }));
  const edits = formattingEdits(new SourceFile(text), spans, toolchain);
  for (const [index, edit] of edits.entries()) {
    assert.match(text.slice(edit.start, edit.end) + edit.text, /^[\s,;{}]+$/);
    assert.ok(index === 0 || edits[index - 1].end < edit.start);
  }
  return applyEdits(text, edits);
}

function assertSameItems(actual, wanted) {
  const [ours, theirs] = [actual, wanted].map((text) => text.split(/^(?=fn )/m));
  const differing = theirs.flatMap((item, index) => (item === ours[index] ? [] : `${ours[index]}should be\n${item}`));
  assert.ok(actual === wanted, differing.slice(0, 5).join('\n'));
}

/** `NAME` grows, which takes each through its layouts. */
const STATEMENTS = [
  'let samples = NAME.as_chunks::<2>().0.iter().map(|pair| i16::from_le_bytes(*pair)).collect::<Vec<_>>();',
  'let first = NAME\n.first()\n.copied()?;',
  'x.NAME.0.1.push(self.reader.next_frame().await?.length);',
  'let total: Result<[u32; 4], LengthError> = collect_array(NAME.iter().map(|item| item.weight * 2));',
  'register(NAME, Priority::High, move |event| { log(event); event.stop() });',
  'consume(wrap(inner(NAME, second_argument), [1, 2, 3]));',
  'items.retain(|item| { item.NAME > limit && item.is_ready() });',
  'items.iter().for_each(|item| if item.NAME { yes(item) } else { no(item) });',
  'println!("{:?} and {:?}", collect_array::<_, 4>(0..4), NAME);',
  'write!(out, "{} of the {} items were left over", NAME, total)?;',
  'assert!(range.contains(&NAME), "{} is not in the range", whole);',
  'assert!(NAME.iter().all(|byte| byte.is_ascii_digit()));',
  'assert_eq!(left, NAME, "the two differ at index {} of {}", at, length);',
  'let Some(head) = NAME.first() else { return };',
  'let Some([first, second]) = NAME.split_first_chunk::<2>().map(|parts| parts.0) else { return None; };',
  'self.position.NAME += (offset as usize * stride + base) % self.capacity - reserved_length;',
  'return Ok(Header { NAME, kind: Kind::Data, ..Default::default() });',
  'let point = Point { x: 1, NAME };',
  'let sign = if NAME < 0 { -1 } else { 1 };',
  'let window = &mut buffer[NAME.header_length()..NAME.header_length() + payload.len()];',
  'let table = [0x0001, 0x0002, 0x0004, 0x0008, 0x0010, 0x0020, 0x0040, 0x0080, 0x0100, 0x0200, NAME];',
  'let rows = vec![vec![NAME; width], vec![first_default_value(), second_default_value()]];',
  'let (single, pair) = ((NAME,), (u64::from(high_half) << 32 | u64::from(low_half), unsafe { *pointer }));',
  'let size = match NAME { Kind::A | Kind::B => { 1 } Kind::C { length, .. } if length > 0 => measure(NAME, length), _ => return, };',
  'for (index, chunk) in NAME.as_chunks::<4>().0.iter().enumerate() { use_chunk(index, chunk); }',
  'while let Some(next) = NAME.pop() { if next.is_done() && NAME.is_empty() || stop { break; } }',
  'let value = {\n// Why.\nlet part = NAME.len();\n\npart * 2 };',
  'let fits = NAME as usize <= size_of::<<T as Frame>::Header>() << 2 && limit >> 1 >= NAME;',
  'const MASK: u64 = NAME::FIRST_FLAG | NAME::SECOND_FLAG | (1 << 40);',
  'fn NAME<T: Clone, const N: usize>(items: impl IntoIterator<Item = T>) -> Option<[T; N]> { None }',
  'fn NAME<I>(items: I, size: usize) -> Vec<I::Item> where I: Iterator + Clone { items.take(size).collect() }',
];

const TOOLCHAINS = [
  { edition: 2024 },
  { edition: 2021 },
  { edition: 2021, rustfmt: { style_edition: '2024', max_width: 120 } },
  { edition: 2024, rustfmt: { hard_tabs: true } },
  { edition: 2024, rustfmt: { tab_spaces: 2, use_small_heuristics: 'Max' } },
  { edition: 2021, rustfmt: { max_width: 80, chain_width: 40, fn_call_width: 50, struct_lit_width: 30 } },
];

describe('layout as rustfmt', () => {
  for (const toolchain of TOOLCHAINS)
    it(`agrees with rustfmt under ${JSON.stringify(toolchain)}`, async () => {
      const { hard_tabs: hasTabs, tab_spaces: spaces = 4 } = toolchain.rustfmt ?? {};
      const indent = hasTabs ? '\t' : ' '.repeat(spaces);
      const marked = STATEMENTS.flatMap((statement) =>
        [1, 4, 9, 14, 19, 24, 29, 34, 39].map(
          (length) => `fn f() {\n${indent}«${statement.replaceAll('NAME', 'n'.repeat(length))}»\n}\n`,
        ),
      ).join('');
      const wanted = await rustfmt(marked.replace(/[«»]/g, ''), toolchain);
      assertSameItems(laidOut(marked, toolchain), wanted);
      assertSameItems(laidOut(`«${wanted}»`, toolchain), wanted);
      assertSameItems(laidOut(marked.replaceAll('\n', '\r\n'), toolchain), wanted.replaceAll('\n', '\r\n'));
    });

  const LONG = 'some_function(the_first_long_argument, the_second_long_argument, the_third_argument)';

  it('goes outwards where the layout around depends on it', async () => {
    for (const statement of [
      `let a = if b { «${LONG}» } else { 0 };`,
      'let a = if b {\n        «1»\n    } else {\n        0\n    };',
      `let Some(a) = b else { return «${LONG}» };`,
      'a.map(|b| {\n        «b»\n    });',
      `match a {\n        0 => «b + ${LONG}»,\n        _ => {\n            «1»\n        }\n    }`,
    ]) {
      const marked = `fn f() {\n    ${statement}\n}\n`;
      assert.equal(laidOut(marked), await rustfmt(marked.replace(/[«»]/g, '')));
    }
  });

  it('wraps the members of a new item in a nested module', async () => {
    const item = await rustfmt(
      'impl<T> Rows<T> { /// Why.\n#[inline]\nfn all_non_empty(items: impl IntoIterator<Item = T>, test: impl FnMut(T) -> bool) -> bool { let mut items = items.into_iter().map(|item| item).peekable(); choices.map(move |indices| indices.iter().map(|&index| &items[index]).collect::<Vec<_>>()) } }',
    );
    const marked = `mod a {\n    mod b {\n«${item.replace(/^(?=.)/gm, '        ')}»    }\n}\n`;
    assert.equal(laidOut(marked), await rustfmt(marked.replace(/[«»]/g, '')));
  });

  it('follows the indentation of a document that has no settings', async () => {
    for (const [indent, settings] of [
      ['  ', { tab_spaces: 2 }],
      ['\t', { hard_tabs: true }],
    ]) {
      const text = `fn f() {\n${indent}${LONG};\n}\n`;
      assert.equal(laidOut(`«${text}»`), await rustfmt(text, { rustfmt: settings }));
    }
  });

  it('leaves alone what it should', () => {
    for (const [marked, toolchain] of [
      [`fn f() { «${LONG}»; }`],
      [`fn f() {\n    a(); «${LONG}»;\n}`],
      [`fn f() {\n    a( 1 );\n    «b()»;\n    c( 2 );\n}`],
      [`fn f() {\n    for a in «b» {\n        c( 2 );\n    }\n}`],
      [`fn f() {\n    a(/* why */ «${LONG}»);\n}`],
      [`fn f() {\n    let a = «${LONG}» +;\n}`],
      [`fn f() {\n    #[rustfmt::skip]\n    «${LONG}»;\n}`],
      [`#[rustfmt::skip]\nimpl A {\n    fn f() {\n        «${LONG}»;\n    }\n}`],
      [`#![cfg_attr(rustfmt, rustfmt::skip)]\nfn f() {\n    «${LONG}»;\n}`],
      [`fn f() {\n    a.b( «${'c'.repeat(100)}» );\n}`],
      [`fn f() {\n    a!(b => «${LONG}»);\n}`],
      [`macro_rules! a {\n    () => {\n        «${LONG}»\n    };\n}`],
      [`fn f() {\n    «${'a( '.repeat(5000)}${')'.repeat(5000)}»;\n}`],
      [`fn f() {\n    «${'a!( {'.repeat(30)}${'} +)'.repeat(30)}»;\n}`],
      ['fn f() {\n    a(|| {\n        «b! { let c; }»\n    });\n}'],
      [`fn f() {\n    «1${' +1 -1'.repeat(5000)}»;\n}`],
      [`fn f() {\n    «${LONG}»;\n}`, { rustfmt: { disable_all_formatting: true } }],
    ])
      assert.equal(laidOut(marked, toolchain), marked.replace(/[«»]/g, ''));
  });

  it('lays out deeply nested calls', async () => {
    const text = `fn f() {\n    ${'wrapped(0, |a| a.then('.repeat(6)}a${'))'.repeat(6)};\n    ${'wrapped('.repeat(18)}a${')'.repeat(18)};\n}\n`;
    assert.equal(laidOut(`«${text}»`), await rustfmt(text));
  });

  it('reads the nearest settings', () =>
    inScratchFolder(async (folder) => {
      mkdirSync(join(folder, 'a/src'), { recursive: true });
      writeFileSync(join(folder, 'rustfmt.toml'), 'max_width = 60');
      writeFileSync(join(folder, 'a/.rustfmt.toml'), 'max_width = 80\nhard_tabs = true');
      writeFileSync(join(folder, 'a/Cargo.toml'), '[package]\nname = "a"');
      const settingsAt = (path) => {
        writeFileSync(join(folder, path), '');
        return askFile(join(folder, path), ({ root }) => toolchainAt(root).rustfmt);
      };
      assert.deepEqual(await settingsAt('a/src/lib.rs'), { max_width: 80, hard_tabs: true });
      assert.deepEqual(await settingsAt('loose.rs'), { max_width: 60 });
    }));
});

describe('rewrites under rustfmt', () => {
  const SAMPLES = `pub fn samples(bytes: &[u8]) -> Vec<f32> {
    bytes
        .$0chunks_exact(2)
        .map(|pair| i16::from_le_bytes([pair[0], pair[1]]))
        .map(|sample| f32::from(sample) / 32768.0)
        .collect()
}
`;

  function rewritten(marked, title) {
    const { text, selections } = unmark(marked);
    const action = codeActions(analyse(text), selections[0]).find((each) => title.test(each.title));
    return applyEdits(text, action.edits);
  }

  it('keeps clean code clean', async () => {
    for (const [marked, title] of [
      [SAMPLES, /as_chunks/],
      ['pub fn level(v: f32) -> u8 {\n    (v * 255.0) $0as u8\n}\n', /Checked conversion/],
      ['mod a {\n    pub fn level(v: f64) -> i128 {\n        (v * 255.0) $0as i128\n    }\n}\n', /Checked conversion/],
      [
        'fn f() -> u32 {\n    u32::max(\n        «1_000_000 + 2_000_000 + 3_000_000 + 4_000_000 + 5_000_000 + 6»,\n        7,\n    )\n}\n',
        /^Replace/,
      ],
    ]) {
      const text = rewritten(marked, title);
      assert.equal(text, await rustfmt(text));
    }
  });

  it('does so for a whole file', async () => {
    const text = (SAMPLES + SAMPLES.replace('samples', 'more')).replaceAll('$0', '');
    const [{ title, edits }] = await allChunkRewrites(analyse(text));
    assert.match(title, /2 places/);
    assert.equal(applyEdits(text, edits), await rustfmt(applyEdits(text, edits)));
  });

  it('keeps the layout of a statement that was not clean', () => {
    assert.match(
      rewritten(SAMPLES.replace('bytes\n        .', 'bytes.'), /as_chunks/),
      /bytes\.as_chunks::<2>\(\)\.0\.iter\(\)\n/,
    );
  });
});
