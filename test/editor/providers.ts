import { assert } from 'chai';
import * as vscode from 'vscode';
import {
  actions,
  closeAll,
  completions,
  extension,
  follow,
  hintLabels,
  hoverText,
  open,
  run,
  until,
  withSetting,
  writeWorkspaceFile,
} from './helpers';

afterEach(closeAll);

describe('hover', () => {
  it('shows a literal in the type that its context gives', async () => {
    assert.match(await hoverText(await open('const A: u16 = $04096;')), /u16 +4096[^]*0001_0000_0000_0000[^]*4 KiB/);
  });

  it('shows the selection that the mouse is in', async () => {
    assert.match(await hoverText(await open('const A: u8 = «2 + 3» + 4;')), /u8 +5\n/);
  });

  it('tells what bit code does, and keeps a name as text', async () => {
    assert.match(
      await hoverText(await open('fn f(a: &[u8]) -> u8 { a[0] $0>> 4 }')),
      /bits 0–3 are bits 4–7 of `a\[0\]`/,
    );
  });

  it('opens a long table whole, in a read-only tab', async () => {
    const editor = await open('const $0T: [u8; 300] = [0xAB; 300];');
    await follow(await hoverText(editor), 'Open the whole table');
    await vscode.commands.executeCommand('workbench.action.closeQuickOpen');
    const table = vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'bitwright-table');
    assert.lengthOf(table.getText().match(/0xAB,/g), 300);
    assert.include(table.getText(), '/* 288 */ 0xAB');
  });

  it('is absent outside Rust', async () => {
    assert.equal(await hoverText(await open('$00xFF', { language: 'plaintext' })), '');
  });

  it('has links that convert, and that refuse once the document has changed', async () => {
    const editor = await open('const A: u8 = $0255;');
    const markdown = await hoverText(editor);
    await follow(markdown, 'To hex');
    assert.match((await follow(markdown, 'To binary')).message, /document has changed/);
    assert.equal(editor.document.getText(), 'const A: u8 = 0xFF;');
  });

  it('keeps a string value as text, also through its copy link', async () => {
    const value = '```[a](command:x) %41 $(zap)';
    const markdown = await hoverText(await open(`const A: &str = "${value}".$0trim();`));
    assert.include(markdown, `\`\`\`\`bitwright-hover\ntype   &str\nvalue  "${value}"\n\`\`\`\`\n`);
    await follow(markdown, 'Copy');
    assert.equal(await vscode.env.clipboard.readText(), `"${value}"`);
  });

  it('follows its settings at once', async () => {
    const editor = await open('const A: usize = $0!0;');
    await withSetting('hover.enabled', false, async () => assert.equal(await hoverText(editor), ''));
    await withSetting('hover.rows', { binary: false }, async () => assert.notInclude(await hoverText(editor), 'bin '));
    await withSetting('hover.rows', { meanings: true }, async () => assert.include(await hoverText(editor), '(le)'));
    await withSetting('pointerWidth', 16, async () => assert.match(await hoverText(editor), /usize +65535\n/));
    assert.match(await hoverText(editor), /18_446_744_073_709_551_615[^]*bin /);
  });
});

describe('a constant in another file', () => {
  const OTHER = 'pub type Reg = u16;\npub const BASE: u32 = 4;\npub const WIDTH: u32 = BASE * DEEP;\n';

  async function withProvider(provideDefinition, work) {
    const registration = vscode.languages.registerDefinitionProvider('rust', { provideDefinition });
    try {
      await work();
    } finally {
      registration.dispose();
    }
  }

  it('resolves through the definition provider, from file to file', async () => {
    const [other, third] = [
      await writeWorkspaceFile('other.rs', OTHER),
      await writeWorkspaceFile('third.rs', 'pub const DEEP: u32 = 3;'),
    ];
    const places = { Reg: [other, 0, 9], WIDTH: [other, 2, 10], DEEP: [third, 0, 10] };
    const editor = await open('use other::*;\nconst MASK: Reg = (1 << other::WIDTH) $0- 1;', { name: 'uses.rs' });
    assert.equal(await hoverText(editor), '');
    await withProvider(
      (document, position) => {
        const [uri, line, column] = places[document.getText(document.getWordRangeAtPosition(position))];
        return new vscode.Location(uri, new vscode.Position(line, column));
      },
      async () => {
        assert.match(await hoverText(editor), /u16 +4095/);
        assert.deepEqual(await hintLabels(editor), ['= 0xFFF']);
        await run('replaceWithValue');
        assert.include(editor.document.getText(), 'Reg = 4095;');
      },
    );
  });

  it('stays unknown when the provider never answers', async () => {
    const editor = await open('const A: u32 = other::WIDTH $0+ 1;');
    await withProvider(
      () => new Promise(() => undefined),
      async () => assert.equal(await hoverText(editor), ''),
    );
  });
});

describe('inlay hints', () => {
  it('follow the text and the setting', async () => {
    const editor = await open('const A: u8 = 0x1 << $04;\nconst B: u8 = 7;');
    assert.deepEqual(await hintLabels(editor), ['= 0x10']);
    await editor.edit((builder) => builder.insert(editor.selection.start, '1 + '));
    assert.deepEqual(await hintLabels(editor), ['= 0x20']);
    await withSetting('inlayHints.enabled', false, async () => assert.deepEqual(await hintLabels(editor), []));
  });
});

describe('code actions', () => {
  const titles = async (editor, kind) => (await actions(editor, kind)).map((action) => action.title);

  it('are titled with their result, and apply it', async () => {
    const editor = await open('const A: u32 = $04080;');
    assert.deepEqual(await titles(editor), [
      'Convert to hex 0xFF0',
      'Convert to binary 0b111111110000',
      'Convert to octal 0o7760',
    ]);
    await vscode.workspace.applyEdit((await actions(editor))[0].edit);
    assert.equal(editor.document.getText(), 'const A: u32 = 0xFF0;');
    assert.deepEqual(await titles(await open('const A: f32 = $02.5;')), ['Round to 2.0', 'Round up to 3.0']);
    assert.deepEqual(await titles(await open('const A: u8 = 1 $0+ 2;')), ['Replace with value 3']);
    assert.deepEqual(await titles(await open('fn $0main() {}')), []);
  });

  it('honour the kind that is asked for', async () => {
    const editor = await open('fn f() -> [u8; 3] { ($00..3).collect() }');
    assert.deepEqual(await titles(editor, 'quickfix'), ['Collect into a Vec and check the length']);
    assert.isFalse((await titles(editor, 'refactor')).some((title) => title.startsWith('Collect')));
  });

  it('move a whole file to `as_chunks` as a source action', async () => {
    const editor = await open('fn f(d: &[u8]) -> usize { d.chunks_exact(2).count() + d.chunks_exact(4).count() }');
    const [action] = await actions(editor, 'source');
    await vscode.workspace.applyEdit(action.edit);
    assert.match(editor.document.getText(), /as_chunks::<2>.*as_chunks::<4>/);
  });

  it('respect the rust-version of the workspace', async () => {
    await writeWorkspaceFile('old/Cargo.toml', '[workspace.package]\nrust-version = "1.80"');
    await writeWorkspaceFile('old/a/Cargo.toml', '[package]\nedition = "2021"\nrust-version.workspace = true');
    const source = 'fn f(d: &[u8]) -> usize { d.$0chunks_exact(2).count() }';
    assert.deepEqual(await titles(await open(source, { name: 'old/a/src/lib.rs' })), []);
    assert.deepEqual(await titles(await open(source, { name: 'new.rs' })), ['Use as_chunks::<2>()']);
  });
});

describe('completions', () => {
  const named = async (marked, id) =>
    (await completions(await open(marked))).filter(({ label }) => (label.label ?? label) === id);

  it('have each prefix once, with its code and how it fails', async () => {
    const [item, ...others] = await named('collect-a$0', 'collect-array');
    assert.isEmpty(others);
    assert.match(item.documentation.value, /^Failure: Too few[^]*fn collect_array</);
  });

  it('are absent in strings and comments', async () => {
    assert.isEmpty(await completions(await open('// factorial$0')));
    assert.isEmpty(await completions(await open('const A: &str = "a.fact$0";')));
  });

  it('rank a receiver of unknown type last', async () => {
    const [[known], [guess]] = [
      await named('fn f(x: f64) { x.n$0 }', 'narrow-up'),
      await named('fn f() { x.n$0 }', 'narrow-up'),
    ];
    assert.isTrue(known.sortText < 'ffffffff' && 'ffffffff' < guess.sortText);
  });
});

describe('documents', () => {
  it('typing parses nothing, and a closed document is let go', async () => {
    const { usage } = await extension().activate();
    // Plain text has no providers, so nothing asks unless a command does.
    const editor = await open('const A: u8 = $01;\n', { language: 'plaintext', isUntitled: true });
    await run('convertRadix', { radix: 16 });
    assert.include(editor.document.getText(), '0x1');
    const before = usage();
    for (let count = 0; count < 20; count++)
      await editor.edit((builder) => builder.insert(new vscode.Position(1, 0), 'const B: u8 = 2;\n'));
    assert.isAtMost(usage().parsedItems, before.parsedItems);
    await closeAll();
    await until(() => editor.document.isClosed);
    assert.isBelow(usage().documents, before.documents);
  });

  it('an untitled document has hovers', async () => {
    assert.match(await hoverText(await open('let a: u8 = $0200;', { isUntitled: true })), /u8 +200/);
  });
});
