import { assert } from 'chai';
import * as vscode from 'vscode';
import { virtualFiles } from './files';
import { hintLabels, hoverText, open, until } from './helpers';

describe('the worker', () => {
  it('a request that never ends is stopped, the next hover works, and the output channel says so', async () => {
    const files = virtualFiles({ '/lib.rs': 'const A: u8 = 200;' });
    const stat = (uri) => (uri.path === '/Cargo.toml' ? new Promise(() => undefined) : files.stat(uri));
    const registration = vscode.workspace.registerFileSystemProvider('stuck', { ...files, stat });
    const editor = await open('const A: u8 = $0100;');
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse('stuck:/lib.rs'));
    const stuck = hoverText({ document, selection: undefined }, new vscode.Position(0, 15));
    assert.equal(await stuck, '');
    assert.match(await hoverText(editor), /u8 +100/);
    const [show] = (await vscode.commands.getCommands()).filter((id) =>
      /^workbench.action.output.show.*Bitwright/.test(id),
    );
    await vscode.commands.executeCommand(show);
    const said = /The request `hover` for stuck:\/lib.rs gave no answer in 20 seconds/;
    await until(() =>
      vscode.workspace.textDocuments.some((each) => each.uri.scheme === 'output' && said.test(each.getText())),
    );
    await vscode.commands.executeCommand('workbench.action.closePanel');
    registration.dispose();
  });

  it('keeps up with edits at several cursors, new line ends, and more edits than it sends', async () => {
    const editor = await open('const A: u32 = 1;\nconst B: u32 = A + 1;\n');
    const insert = (...places) =>
      editor.edit((builder) =>
        places.forEach(([line, column, text]) => builder.insert(new vscode.Position(line, column), text)),
      );
    assert.deepEqual(await hintLabels(editor), ['= 2']);
    await insert([0, 16, '0'], [1, 20, '00'], [0, 0, '/* 🦀 */']);
    await editor.edit((builder) => builder.setEndOfLine(vscode.EndOfLine.CRLF));
    await insert([1, 15, '1 + ']);
    assert.deepEqual(await hintLabels(editor), ['= 111']);
    await insert(...Array.from({ length: 300 }, () => [1, 15, '1 + ']));
    assert.deepEqual(await hintLabels(editor), ['= 411']);
  });

  it('gives each hint of a long range once', async () => {
    const editor = await open(
      Array.from({ length: 200 }, (_, index) => `const C${index}: u8 = 1\n+ ${index};`).join('\n'),
    );
    assert.deepEqual(
      await hintLabels(editor),
      Array.from({ length: 200 }, (_, index) => `= ${index + 1}`),
    );
  });
});
