import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Workbench } from '../harness/editor/workbench';

const LIBRARY = `mod linked;
mod generated;
const A: u32 = linked::N * 2;
const B: u32 = generated::N * 2;
const C: u32 = linked::N * 3;
const D: u32 = generated::N * 4;
const E: u32 = generated::N * 5;
const F: u32 = ;
`;

for (const isWeb of [false, true]) {
  describe(`files that no watcher sees, ${isWeb ? 'on the web' : 'under Node'}`, () => {
    let editor;
    const write = (name, value) => {
      const path = join(editor.folder, name === 'linked' ? '../elsewhere/mod.rs' : 'src/generated/mod.rs');
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `pub const N: u32 = ${value};\n`);
    };
    const lightbulb = () =>
      editor.page.locator('.monaco-editor :is([class*="light-bulb"], [class*="lightbulb"]):visible').first();
    const refusal = () => editor.page.locator('.notification-toast', { hasText: 'Another file has changed' }).first();

    before(async () => {
      editor = await Workbench.launch({
        files: {
          'Cargo.toml': '[package]\nname = "app"\nversion = "1.0.0"\nedition = "2021"\n',
          'src/lib.rs': LIBRARY,
          'src/generated/mod.rs': 'pub const N: u32 = 1;\n',
        },
        settings: { 'files.watcherExclude': { '**/generated/**': true }, 'editor.inlayHints.enabled': 'off' },
        isWeb,
      });
      write('linked', 1);
      symlinkSync(join(editor.folder, '../elsewhere'), join(editor.folder, 'src/linked'));
      await editor.open('src/lib.rs');
    });
    after(() => editor?.close());
    afterEach(() => editor.page.keyboard.press('Escape'));

    it('a hover follows them within two seconds', async () => {
      for (const name of ['linked', 'generated']) {
        assert.match(await editor.hover(`${name}::N * 2`, name.length + 4), /u32 +2\b/);
        write(name, 21);
        await editor.page.waitForTimeout(1100);
        assert.match(await editor.hover(`${name}::N * 2`, name.length + 4), /u32 +42\b/);
      }
    });

    it('Replace With Value writes what holds at that moment', async () => {
      await editor.click('* 3', 0);
      await editor.page.keyboard.press('F1');
      await editor.page.keyboard.type('Bitwright: Replace With Value');
      await editor.rows.first().filter({ hasText: 'Replace With Value' }).waitFor();
      write('linked', 300);
      await editor.page.keyboard.press('Enter');
      await editor.shows('const C: u32 = 900;');
    });

    it('a prompt that has been left open does not write the old value', async () => {
      await editor.click('* 4', 0);
      await editor.run('Bitwright: Evaluate');
      const row = editor.rows.filter({ hasText: 'Replace in decimal' });
      await row.waitFor();
      write('generated', 100);
      await row.click();
      await editor.shows('const D: u32 = 400;');
    });

    it('nor does the calculator, whose rows hold their edits', async () => {
      await editor.click('= ;', 2);
      await editor.run('Bitwright: Open Calculator');
      await editor.prompt('Rust Calculator');
      await editor.page.keyboard.type('generated::N + 1');
      const row = editor.rows.filter({ hasText: '101Insert in decimal' });
      await row.waitFor();
      write('generated', 50);
      await row.click();
      await refusal().waitFor();
      assert.match(await editor.text(), /const F: u32 = ;/);
      await editor.run('Notifications: Clear All Notifications');
    });

    it('nor does the lightbulb, which writes the new one when it is opened again', async () => {
      const pick = async (value) => {
        await lightbulb().click();
        await editor.page.locator('.action-widget').getByText(`Replace with value ${value}`).click({ force: true });
      };
      await editor.click('* 5', 0);
      await editor.page.waitForTimeout(1500);
      write('generated', 200);
      await pick(250);
      await refusal().waitFor();
      await editor.click('const A');
      await editor.click('* 5', 0);
      await editor.page.waitForTimeout(1500);
      await pick(1000);
      await editor.shows('const E: u32 = 1000;');
    });
  });
}
