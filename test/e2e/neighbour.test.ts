import assert from 'node:assert/strict';
import { Workbench } from '../harness/editor/workbench';

/** Like a language client, it registers its hover a while after it starts. */
const LATE_HOVER = `const vscode = require('vscode');
exports.activate = () => void setTimeout(() => {
  vscode.languages.registerHoverProvider({ scheme: 'file', language: 'rust' }, { provideHover: () => new vscode.Hover('The docs.') });
  vscode.window.setStatusBarMessage('Neighbour ready');
}, 3000);`;

describe('beside an extension that registers its hover later', () => {
  let editor;
  before(
    async () =>
      (editor = await Workbench.launch({ files: { 'main.rs': 'const A: u8 = 0x2A;\n' }, neighbour: LATE_HOVER })),
  );
  after(() => editor?.close());

  it('our hover stands first, and once', async () => {
    await editor.open('main.rs');
    await editor.page.getByText('Neighbour ready').waitFor();
    await editor.page.waitForTimeout(2500);
    const text = await editor.hover('0x2A');
    assert.match(text, /^u8 +42[^]*The docs\.\s*$/);
    assert.equal(text.match(/Inspect/g).length, 1);
  });
});
