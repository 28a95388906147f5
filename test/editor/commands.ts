import { assert } from 'chai';
import * as vscode from 'vscode';
import { open, run, until, writeWorkspaceFile } from './helpers';

async function after(marked, command, args, options) {
  const { document } = await open(marked, options);
  await run(command, args);
  return document.getText();
}

describe('commands', () => {
  it('each works with its argument, and asks nothing', async () => {
    assert.equal(await after('const A: u8 = $0255;', 'convertRadix', { radix: 2 }), 'const A: u8 = 0b11111111;');
    assert.equal(
      await after('const A: u8 = $00b100;', 'editBit', { index: 0, operation: 'set' }),
      'const A: u8 = 0b101;',
    );
    assert.equal(
      await after('const A: f32 = $02.5;', 'roundFloat', { to: 'whole', mode: 'up' }),
      'const A: f32 = 3.0;',
    );
    assert.equal(await after('const A: u8 = $00xF << 4;', 'replaceWithValue'), 'const A: u8 = 0xF0;');
    assert.equal(
      await after('The mask is «0xF0».', 'convertRadix', { radix: 10 }, { language: 'markdown' }),
      'The mask is 240.',
    );
  });

  it('insert bits in turn from the highest', async () => {
    const { document } = await open('fn main() { let a = $00b10101u8; }');
    for (const index of [0, 1, 3]) await run('insertBit', { index, bit: 1, from: 'msb' });
    assert.include(document.getText(), '0b11110101u8');
    assert.match((await run('insertBit', { index: 0, bit: 1, from: 'msb' })).message, /`u16` would hold it/);
    assert.include(document.getText(), '0b11110101u8');
  });

  it('many cursors make one undo step', async () => {
    const { document } = await open('const A: [u8; 3] = [$010, $011, «12»];');
    await run('convertRadix', { radix: 16 });
    assert.include(document.getText(), '[0xA, 0xB, 0xC]');
    await vscode.commands.executeCommand('undo');
    assert.include(document.getText(), '[10, 11, 12]');
  });

  it('a radix that Rust cannot spell is copied', async () => {
    assert.equal(await after('const A: i32 = $0-1295;', 'convertRadix', { radix: 36 }), 'const A: i32 = -1295;');
    assert.equal(await vscode.env.clipboard.readText(), '-zz');
  });

  it('a bad argument is named, and changes nothing', async () => {
    const { document } = await open('const A: u8 = $01;');
    const requests = [
      ['convertRadix', { radix: 1 }, /2 to 36/],
      ['convertRadix', 16, /2 to 36/],
      ['insertBit', { bit: 1 }, /bit index/],
      ['editBit', {}, /operation/],
      ['roundFloat', { to: 2 }, /not a float/],
      ['insertIdiom', { id: 'as_chunks' }, /nearest is "as-chunks"/],
    ];
    for (const [command, args, reason] of requests) assert.match((await run(command, args)).message, reason);
    assert.equal(document.version, 1);
  });

  it('Evaluate gives the value, or says why there is none', async () => {
    const results = [
      ['«[1, 2, 3, 4, 5].chunks(2)»', /^\[1, 2\] \[3, 4\] \[5\]$/],
      ['«(0u64..).count()»', /never ends/],
      ['«1,000»', /Rust spells it `1_000`/],
      ['other::f(«!0x30»)', /^The value depends on a type that is not known/],
      ['other::f(«16777217.0»)', /^16777216.0 if f32, 16777217.0 if f64$/],
      ['«n + 1»', /`n` is only known at run time/],
    ];
    for (const [expression, message] of results) {
      await open(`fn f(n: u8) { let a = (${expression}); }`);
      assert.match((await run('evaluate')).message, message);
      await vscode.commands.executeCommand('workbench.action.closeQuickOpen');
    }
  });

  it('a long evaluation lets the host work, and is not applied to a changed document', async () => {
    const editor = await open('fn f() { «(0..1_500_000u64).map(|n| n % 7).sum::<u64>()»; }');
    const pending = run('replaceWithValue');
    // If the evaluation held the host, these turns would come only after its edit.
    for (let turn = 0; turn < 10; turn++) await new Promise((resolve) => setTimeout(resolve, 5));
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), '\n'));
    assert.match((await pending).message, /document has changed/);
    assert.include(editor.document.getText(), '.sum::<u64>()');
  });
});

describe('Insert Idiom', () => {
  it('wraps the selection, which stays text', async () => {
    assert.equal(
      await after('fn f() { «g("$1 ${x}")» }', 'insertIdiom', { id: 'as-chunks' }),
      'fn f() { g("$1 ${x}").as_chunks::<2>() }',
    );
  });

  it('wraps each of several selections in its own text', async () => {
    assert.equal(
      await after('fn f() { «a»; «b»; }', 'insertIdiom', { id: 'as-chunks' }),
      'fn f() { a.as_chunks::<2>(); b.as_chunks::<2>(); }',
    );
  });

  it('puts an item at item level, and its helper once', async () => {
    const { document } = await open('mod m {\n    fn f() {\n        $0\n    }\n}\n');
    await run('insertIdiom', { id: 'collect-array' });
    await run('insertIdiom', { id: 'collect-array' });
    const items = document
      .getText()
      .match(/^ {4}(enum|fn) \w+/gm)
      .map((line) => line.trim());
    assert.sameMembers(items, ['enum LengthError', 'fn collect_array', 'fn collect_array_2', 'fn f']);
  });

  it('calls an item on the selection, and adds the item in the same undo step', async () => {
    const text = 'fn f(x: f64) -> f32 {\n    «x»\n}\n';
    const { document } = await open(text);
    await run('insertIdiom', { id: 'narrow-up' });
    assert.match(document.getText(), /^\/\/\/[^]*\nfn narrow_up\([^]*\n {4}narrow_up\(x\)\n\}\n$/);
    await vscode.commands.executeCommand('undo');
    await until(() => document.getText() === text.replace(/[«»]/g, ''));
  });

  it('gives the older form to an older crate', async () => {
    await writeWorkspaceFile('msrv/Cargo.toml', '\ufeff[package]\r\nedition = "2021"\r\nrust-version = "1.70"\r\n');
    assert.include(
      await after('fn f(d: &[u8]) { «d»; }', 'insertIdiom', { id: 'as-chunks' }, { name: 'msrv/src/lib.rs' }),
      'd.chunks_exact(2)',
    );
  });
});
