import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workbench } from '../harness/editor/workbench';

describe('in the web worker host', () => {
  let editor;
  before(async () => {
    const files = {
      'Cargo.toml':
        '[package]\nname = "a"\nversion = "1.0.0"\nedition = "2021"\n[dependencies]\ngone = { path = "gone" }\n',
      'src/main.rs': 'const ONE: u8 = 1;\n',
      'src/lib.rs': 'const FLAGS: u8 = 0b0000_0101;\nconst OTHER: u8 = gone::N + 1;\n',
    };
    editor = await Workbench.launch({ files, isWeb: true });
    await editor.open('src/lib.rs');
  });
  after(() => editor?.close());

  it('the inspector shows a literal, and edits it', async () => {
    await editor.hover('0b0000_0101');
    await editor.click('0b0000_0101');
    await editor.run('Bitwright: Inspect Bits');
    await editor.inspector.locator('#bit-7').click();
    await editor.shows('0b1000_0101');
  });

  it('the output channel says why a dependency cannot be read', async () => {
    await editor.click('const OTHER');
    await editor.run('Output: Show Output Channels');
    await editor.answer('Bitwright', 'Bitwright');
    await editor.page.locator('.panel .view-line', { hasText: 'the package `gone` cannot be read' }).waitFor();
  });

  it('the calculator goes on when the file changes under it', async () => {
    await editor.open('src/main.rs');
    await editor.run('Bitwright: Open Calculator');
    await editor.prompt('Rust Calculator');
    appendFileSync(join(editor.folder, 'src/main.rs'), 'const TWO: u8 = 2;\n');
    await editor.shows('const TWO');
    await editor.page.keyboard.type('TWO * 21');
    await editor.rows.filter({ hasText: '42' }).first().waitFor();
  });
});
