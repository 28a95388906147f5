import { Workbench } from '../harness/editor/workbench';

describe('searching in the served editor', () => {
  let editor;
  before(async () => {
    const files = { 'main.rs': 'const CLOCK: u32 = 48;\n', 'drivers/uart/registers.rs': 'const BAUD: u32 = 9600;\n' };
    editor = await Workbench.launch({ files });
  });
  after(() => editor?.close());

  // It has never been open, so the editor's history cannot supply it.
  it('Ctrl+P finds a file by a part of its name', async () => {
    await editor.page.keyboard.press('Control+P');
    await editor.page.getByPlaceholder('Search files').waitFor();
    await editor.answer('regis', 'registers.rs');
    await editor.shows('const BAUD');
  });

  it('Find in Files finds a text', async () => {
    await editor.run('Search: Find in Files');
    await editor.page.locator('.search-view textarea').first().fill('CLOCK');
    await editor.page.locator('.search-view').getByText('1 result in 1 file').waitFor();
  });
});
