import { assert } from 'chai';
import * as vscode from 'vscode';
import { hintLabels, hoverText, open, run, show } from './helpers';

/** A file system that is not the disk's, holding one crate. */
export function virtualFiles(files) {
  const read = (uri) => {
    if (!(uri.path in files)) throw vscode.FileSystemError.FileNotFound(uri);
    return new TextEncoder().encode(files[uri.path]);
  };
  const namesIn = ({ path }) => [
    ...new Set(
      Object.keys(files).flatMap((file) =>
        file.startsWith(`${path}/`) ? file.slice(path.length + 1).split('/')[0] : [],
      ),
    ),
  ];
  const unused = Object.fromEntries(
    ['createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [
      name,
      () => Promise.reject(vscode.FileSystemError.NoPermissions()),
    ]),
  );
  return {
    ...unused,
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => undefined),
    readFile: read,
    readDirectory: (uri) => namesIn(uri).map((name) => [name, vscode.FileType.Unknown]),
    stat: (uri) => ({
      ctime: 0,
      mtime: 0,
      ...(namesIn(uri).length > 0
        ? { type: vscode.FileType.Directory, size: 0 }
        : { type: vscode.FileType.File, size: read(uri).length }),
    }),
  };
}

const AT_NUMBER = [{ start: 15, end: 15 }];

describe('files as people have them', () => {
  it('a byte-order mark, CRLF, tabs, emoji and a syntax error', async () => {
    const editor = await open(
      '\ufefffn broken( {\r\n\r\nconst S: &str = "🦀";\r\n\t/* 🦀🦀 */ const A: u8 = $0200;\r\n',
      { name: 'windows.rs' },
    );
    assert.match(await hoverText(editor), /u8 +200/);
    await run('convertRadix', { radix: 16 });
    assert.include(editor.document.getText(), '\t/* 🦀🦀 */ const A: u8 = 0xC8;\r\n');
  });

  it('a long array is written with the line ends of the file', async () => {
    const { document } = await open('const T: [u32; 30] =\r\n    «std::array::from_fn(|i| 1 << i)»;\r\n', {
      name: 'table.rs',
    });
    await run('replaceWithValue');
    assert.match(document.getText(), /^const T: \[u32; 30\] =\r\n {4}\[\r\n( {8}[\d, ]+\r\n)+ {4}\];\r\n$/);
  });

  it('a virtual file system, with its own Cargo.toml', async () => {
    const files = {
      '/a/Cargo.toml': '[package]\nedition = "2021"\nrust-version = "1.60"',
      '/a/lib.rs': 'const A: u8 = 200;\n',
    };
    const registration = vscode.workspace.registerFileSystemProvider('memory', virtualFiles(files));
    const editor = await show(await vscode.workspace.openTextDocument(vscode.Uri.parse('memory:/a/lib.rs')), AT_NUMBER);
    assert.match(await hoverText(editor), /u8 +200/);
    await run('insertIdiom', { id: 'narrow-up' });
    assert.include(editor.document.getText(), 'from_bits');
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    registration.dispose();
  });

  it('a project of several files on a virtual file system', async () => {
    const files = {
      '/app/Cargo.toml':
        '[package]\nname = "app"\nversion = "1.0.0"\nedition = "2021"\n[dependencies]\nchip = { path = "../chip" }',
      '/app/src/lib.rs': 'mod regs;\nconst SHIFT: u8 = 4;',
      '/app/src/regs.rs': 'const A: u8 = chip::BASE << crate::SHIFT;',
      '/chip/Cargo.toml': '[package]\nname = "chip"\nversion = "1.0.0"',
      '/chip/src/lib.rs': 'pub const BASE: u8 = 3;',
    };
    const registration = vscode.workspace.registerFileSystemProvider('several', virtualFiles(files));
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse('several:/app/src/regs.rs'));
    assert.deepEqual(await hintLabels({ document }), ['= 0x30']);
    registration.dispose();
  });

  it("the edition is that of the file's Cargo.toml", async () => {
    const source = 'fn main() { [1u8].into_iter().max(); }';
    const files = Object.fromEntries(
      [2018, 2021].flatMap((edition) => [
        [`/${edition}/Cargo.toml`, `[package]\nedition = "${edition}"`],
        [`/${edition}/main.rs`, source],
      ]),
    );
    const registration = vscode.workspace.registerFileSystemProvider('editions', virtualFiles(files));
    const typeIn = async (edition) => {
      const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(`editions:/${edition}/main.rs`));
      return hoverText({ document, selection: undefined }, new vscode.Position(0, source.indexOf('max') + 1));
    };
    assert.include(await typeIn(2018), 'Option<&u8>');
    assert.include(await typeIn(2021), 'Option<u8>');
    registration.dispose();
  });

  it('read-only documents show hovers and refuse edits', async () => {
    const registrations = [
      vscode.workspace.registerFileSystemProvider('frozen', virtualFiles({ '/lib.rs': 'const A: u8 = 200;' }), {
        isReadonly: true,
      }),
      vscode.workspace.registerTextDocumentContentProvider('generated', {
        provideTextDocumentContent: () => 'const A: u8 = 200;',
      }),
    ];
    for (const scheme of ['frozen', 'generated']) {
      const editor = await show(
        await vscode.workspace.openTextDocument(vscode.Uri.parse(`${scheme}:/lib.rs`)),
        AT_NUMBER,
      );
      assert.match(await hoverText(editor), /u8 +200/);
      assert.match((await run('convertRadix', { radix: 16 })).message, /read-only/);
      assert.equal(editor.document.getText(), 'const A: u8 = 200;');
    }
    for (const registration of registrations) registration.dispose();
  });

  it('a notebook cell of bare statements', async () => {
    const cell = new vscode.NotebookCellData(
      vscode.NotebookCellKind.Code,
      'let a = 1 << 7;\nlet b: u8 = a;\nb',
      'rust',
    );
    const serializer = {
      deserializeNotebook: () => new vscode.NotebookData([cell]),
      serializeNotebook: () => new Uint8Array(),
    };
    const registration = vscode.workspace.registerNotebookSerializer('bitwright-test', serializer);
    const notebook = await vscode.workspace.openNotebookDocument('bitwright-test', new vscode.NotebookData([cell]));
    assert.match(
      await hoverText({ document: notebook.cellAt(0).document, selection: undefined }, new vscode.Position(0, 10)),
      /u8 +128/,
    );
    registration.dispose();
  });
});
