import { assert } from 'chai';
import * as vscode from 'vscode';
import {
  hintLabels,
  hoverText,
  open,
  run,
  show,
  until,
  withSetting,
  workspaceUri,
  writeWorkspaceFile,
} from './helpers';

const PACKAGE = '[package]\nname = "app"\nversion = "1.0.0"\nedition = "2021"\n[features]\nbig = []\n';
const TWINS = '#[cfg(target_os = "none")] const N: u8 = 1;\n#[cfg(not(target_os = "none"))] const N: u8 = 2;\n';

/** Writes a package to a folder of its own, and opens its file that has a mark. */
async function openIn(folder, files) {
  const entries = Object.entries({ 'Cargo.toml': PACKAGE, ...files });
  const [name, marked] = entries.find(([, text]) => /\$0|«/.test(text));
  for (const [path, text] of entries) if (path !== name) await writeWorkspaceFile(`${folder}/${path}`, text);
  return open(marked, { name: `${folder}/${name}` });
}

describe('a Cargo project', () => {
  it('`crate::` leads to the root, for hovers and for Replace With Value', async () => {
    const editor = await openIn('rooted', {
      'src/lib.rs': 'mod net; const SIZE: u32 = 64;',
      'src/net/mod.rs': 'mod build;',
      'src/net/build.rs': 'const SIZE: u32 = 1;\nconst A: u32 = crate::SIZE $0* 2;',
    });
    assert.match(await hoverText(editor), /u32 +128/);
    await run('replaceWithValue');
    assert.include(editor.document.getText(), 'const A: u32 = 128;');
  });

  it('an unsaved editor wins over the disk, and the disk counts again once it changes', async () => {
    const editor = await openIn('fresh', {
      'src/lib.rs': 'mod regs;\nconst A: u8 = $0regs::N + 1;',
      'src/regs.rs': 'pub const N: u8 = 1;',
    });
    assert.deepEqual(await hintLabels(editor), ['= 2']);
    const other = await show(await vscode.workspace.openTextDocument(workspaceUri('fresh/src/regs.rs')), []);
    await other.edit((builder) => builder.insert(new vscode.Position(0, 19), '0'));
    assert.deepEqual(await hintLabels(editor), ['= 11']);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await writeWorkspaceFile('fresh/src/regs.rs', 'pub const N: u8 = 100;');
    await until(async () => (await hintLabels(editor))[0] === '= 101');
  });

  it('the target and features come from the settings, and a value says so', async () => {
    const editor = await openIn('targeted', {
      '.cargo/config.toml': '[build]\ntarget = "thumbv7em-none-eabihf"',
      'src/lib.rs': `${TWINS}const A: u8 = N $0+ cfg!(feature = "big") as u8 * 10;`,
    });
    assert.match(await hoverText(editor), /u8 +1\b[^]*For `thumbv7em-none-eabihf` with default features/);
    assert.match((await run('replaceWithValue')).message, /may differ for another target/);
    await withSetting('features', ['big'], async () => assert.deepEqual(await hintLabels(editor), ['= 11']));
    assert.match((await run('selectTarget', { target: 'z80' })).message, /rustc has no target "z80"/);
    await run('selectTarget', { target: 'aarch64-apple-darwin' });
    assert.deepEqual(await hintLabels(editor), ['= 2']);
    await run('selectTarget', { target: null });
    assert.deepEqual(await hintLabels(editor), ['= 1']);
  });

  it("a revision in a diff has the project's target and edition, and none of its other files", async () => {
    await openIn('revised', {
      'Cargo.toml': PACKAGE.replace('2021', '2018'),
      '.cargo/config.toml': '[build]\ntarget = "thumbv7em-none-eabihf"',
      'src/lib.rs': 'mod old; const NOW: u8 = $01;',
      'src/old.rs': '',
    });
    const lines = ['const A: usize = usize::MAX;', 'fn f() { [1u8].into_iter().max(); }', 'const B: u8 = crate::NOW;'];
    const provider = { provideTextDocumentContent: () => lines.join('\n') };
    const registration = vscode.workspace.registerTextDocumentContentProvider('history', provider);
    const { path } = workspaceUri('revised/src/old.rs');
    const document = await vscode.workspace.openTextDocument(
      vscode.Uri.from({ scheme: 'history', path, query: 'HEAD' }),
    );
    const hoverOn = (line, word) => hoverText({ document }, new vscode.Position(line, lines[line].indexOf(word)));
    assert.match(await hoverOn(0, 'MAX'), /4_294_967_295[^]*thumbv7em-none-eabihf/);
    assert.include(await hoverOn(1, 'max'), 'Option<&u8>');
    assert.equal(await hoverOn(2, 'NOW'), '');
    registration.dispose();
  });

  it('a definition provider does not make one of two twins certain', async () => {
    const other = await writeWorkspaceFile(
      'twins.rs',
      '#[cfg(fast)]\npub const N: u8 = 1;\n#[cfg(not(fast))]\npub const N: u8 = 2;',
    );
    const provideDefinition = () => new vscode.Location(other, new vscode.Position(1, 10));
    const registration = vscode.languages.registerDefinitionProvider('rust', { provideDefinition });
    const hover = await hoverText(await open('const A: u8 = twins::N $0+ 1;'));
    registration.dispose();
    assert.equal(hover, '');
  });
});
