// Retakes the icon and the screenshots in media/. With `--themes DIR`, also the inspector in each theme, for review.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import sharp from 'sharp';
import { launchBrowser } from '../test/harness/editor/browser';
import { Workbench } from '../test/harness/editor/workbench';
import { sampleFiles } from '../test/harness/sample';

const { themes } = parseArgs({ options: { themes: { type: 'string' } } }).values;

const REVIEWED = `bitflags::bitflags! { struct Status: u8 { const RX = 1; const TX = 2; const OVERRUN = 0x20; } }
fn review(low: u8, signed: i8, wide: u128, mut reg: u32, v: u32) {
    let byte = 0b1010_0110u8;
    let long = 0x4e88ef386c93b9dceb98121d9457edbf_u128;
    let float = 0.1;
    let cleared = 0xF0F0u16 & !0x0FF0;
    let status = Status::RX.union(Status::OVERRUN);
    let magic = *b"\\x7fELF";
    let nibbles = low.rotate_left(4) & 0xF3 | (signed >> 6) as u8 & 0x0C;
    let mixed = (wide >> 40) << 16 | u128::from(low.reverse_bits());
    reg = (reg & !0xF00) | (v << 8);
}
`;
/** Where to point, for each picture. */
const SPOTS = {
  byte: '0b1010',
  wide: '0x4e88',
  float: '0.1',
  operator: ' & !0x0F',
  flags: 'union',
  table: 'magic',
  'trace-8': ' | (signed',
  'trace-128': ' | u128',
  'trace-field': ' | (v',
};
const POSTFIX = 'fn key_of(text: &str) {\n    let key: [u8; 16] = text.bytes();\n}\n';
const UART = 'const CLOCK: u32 = 16_000_000;\nfn set_baud(divisor: u16) {}\nfn init() {\n    set_baud();\n}\n';
const files = { ...sampleFiles(), 'uart.rs': UART, 'postfix.rs': POSTFIX, 'reviewed.rs': REVIEWED };

async function drawIcon(): Promise<void> {
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 128, height: 128 } });
  const svg = readFileSync('media/view.svg', 'utf8');
  await page.setContent(
    `<body style="margin:0"><div style="width:88px;height:88px;padding:20px;border-radius:24px;background:#1f2733;color:#f0913a">${svg}</div>`,
  );
  await page.screenshot({ path: 'media/icon.png', omitBackground: true });
  await browser.close();
}

async function settle({ page }: Workbench): Promise<void> {
  await page.waitForTimeout(700);
}

async function takeManualShots(): Promise<void> {
  const editor = await Workbench.launch({
    files,
    settings: { 'workbench.colorTheme': 'Default Dark Modern' },
    size: { width: 1100, height: 860 },
  });
  const { page } = editor;
  const shoot = async (name: string, clip: { x: number; y: number; width: number; height: number }): Promise<void> => {
    await settle(editor);
    // A palette makes the pictures a third of the size, and they are most of the package.
    await sharp(await page.screenshot({ clip }))
      .png({ palette: true, dither: 0 })
      .toFile(`media/${name}.png`);
  };
  await editor.open('src/main.rs');
  await editor.shows('= 0xFFF');
  await editor.click('0x0200_0004');
  await editor.run('Bitwright: Inspect Bits');
  await editor.inspector.locator('#bit-20').hover();
  await page.mouse.down();
  await editor.inspector.locator('#bit-27').hover();
  await page.mouse.up();
  await shoot('inspector', { x: 0, y: 35, width: 1000, height: 600 });
  await editor.click('fn main');
  await editor.run('View: Toggle Primary Side Bar Visibility');
  await editor.hover('0x0200_0004');
  await shoot('hover', { x: 48, y: 35, width: 860, height: 400 });
  await editor.run('View: Toggle Primary Side Bar Visibility');
  await editor.click('& 0x7F', 0);
  await editor.inspector.locator('#sample-0').fill('0x1234_5678');
  await editor.hover('& 0x7F', 0);
  await shoot('trace', { x: 0, y: 35, width: 1100, height: 600 });
  await editor.run('View: Toggle Primary Side Bar Visibility');

  await editor.open('postfix.rs');
  await editor.click('();', 2);
  await page.keyboard.type('.collect-a', { delay: 40 });
  await editor.suggestion.waitFor();
  await page.keyboard.press('Control+Space');
  await shoot('postfix', { x: 48, y: 35, width: 1052, height: 330 });
  await page.keyboard.press('Escape');

  await editor.open('src/regs.rs');
  await editor.shows('= 8192');
  await editor.hover('/ 115_200', 0);
  await shoot('project', { x: 48, y: 35, width: 1052, height: 825 });
  await editor.open('uart.rs');
  await editor.click('set_baud();', 9);
  await editor.run('Bitwright: Evaluate');
  await editor.prompt('Rust Calculator');
  await page.keyboard.type('CLOCK / (16 * 115,200)');
  await shoot('evaluate', { x: 235, y: 0, width: 630, height: 260 });
  await page.keyboard.press('Escape');
  await editor.open('src/main.rs');
  await editor.click('fn main', 0);
  await editor.run('Bitwright: Insert Idiom');
  await editor.prompt('Insert Idiom');
  await page.keyboard.type('iterator to array');
  await shoot('idioms', { x: 48, y: 0, width: 1052, height: 835 });
  await editor.close();
}

async function takeReviewShots(folder: string): Promise<void> {
  for (const theme of ['Default Light Modern', 'Default Dark Modern', 'Default High Contrast']) {
    const editor = await Workbench.launch({
      files,
      settings: { 'workbench.colorTheme': theme },
      size: { width: 1280, height: 860 },
    });
    await editor.open('reviewed.rs');
    await editor.hover('0b1010');
    await editor.run('Bitwright: Inspect Bits');
    for (const [name, text] of Object.entries(SPOTS)) {
      await editor.click(text);
      await settle(editor);
      for (const field of await editor.inspector.locator('.sample').all())
        if (name === 'trace-8') await field.fill('0x9C');
      await editor.hover(text);
      await settle(editor);
      await editor.page.screenshot({ path: join(folder, `${theme.slice(8).replace(' ', '-')}-${name}.png`) });
    }
    await editor.close();
  }
}

async function main(): Promise<void> {
  await drawIcon();
  execSync('node scripts/package.mjs', { stdio: 'ignore' });
  await (themes ? takeReviewShots(themes) : takeManualShots());
}

void main();
