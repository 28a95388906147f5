import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Workbench } from '../harness/editor/workbench';
import { errorsIn } from '../harness/lints';
import { sampleFiles } from '../harness/sample';

const EDITS =
  'fn main() {\n    let flags = 0b10101u8;\n    let size = 4096;\n    let ratio = 2.675;\n    let mask = 0xF << 4;\n    let slow = (0..u64::MAX).map(|n| n % 2).max();\n}\n\n// end\n';
const BITS =
  'fn main() {\n    let flags = 0b0000_0101u8;\n    let other = 0x1234u16;\n    let float = 1.0f32;\n    let both = 0b1100u8 & !0b0100;\n}\nfn traced(word: u32) -> u32 { (word >> 12) & 0x7F }\nbitflags::bitflags! { struct F: u8 { const RX = 1; const TX = 4; } }\nconst EVERY: F = F::all();\n';

/** A line with an empty slot, how far in that is, what is typed there, the row to take, and what is then written. */
const SLOTS = [
  ['const TOP: u32 = ;', 17, '0xFF << 24', 'in decimal', '4278190080'],
  ['const LOW: u16 = ;', 17, '(1 << WIDTH) - 1', 'in hex', '0xFFF'],
  ['const ROW: [u8; 3] = [1, 2, ];', 28, 'FFh', 'in binary', '0b1111_1111'],
  ['struct Buffer([u8; ]);', 19, '4 KiB', 'the expression', '4 * 1024'],
  ['enum Op { Nop, Load =  }', 22, '2**3', 'in decimal', '8'],
  ['fn baud() { set_baud(); }', 21, '48e6/9600', 'in decimal', '5000'],
  ['fn mask() -> u32 { WIDTH & () }', 28, '~0xF', 'in hex', '0xFFFF_FFF0'],
  ['fn gain(x: f32) -> f32 { x *  }', 29, '1/4', 'the value', '0.25'],
  ['fn wide() { let _n = ; }', 21, '1ULL << 40', 'the expression', '1u64 << 40'],
  ['fn arm(op: u8) { match op {  => {} _ => {} } }', 28, '1 << 3', 'in decimal', '8'],
];

describe('the packaged extension, in an empty profile and Restricted Mode', () => {
  let editor;
  let keyboard;
  before(async () => {
    const files = {
      'main.rs': readFileSync('sample/src/main.rs', 'utf8'),
      ...Object.fromEntries(Object.entries(sampleFiles()).map(([name, text]) => [`project/${name}`, text])),
      'edits.rs': EDITS,
      'bits.rs': BITS,
      'slots.rs': ['const WIDTH: u32 = 12;', 'fn set_baud(_: u16) {}', ...SLOTS.map(([line]) => line), ''].join('\n'),
      'empty.rs': '',
      'cursors.rs':
        'fn f(left: &[u8], right: Vec<u16>) {\n    let a: [u8; 2] = left;\n    let b: &[u16; 3] = right;\n}\n',
      'constant.rs': 'const fn f(word: u32) {\n    let a = word;\n}\n',
      'postfix.rs': 'fn f(bytes: Vec<u8>) {\n    let key: [u8; 16] = bytes;\n}\n',
      'old.rs': 'fn a() {}\n',
      'new.rs': 'fn a() {\n    let first = 1;\n    let second = ;\n}\n',
    };
    editor = await Workbench.launch({ files, isRestricted: true });
    ({ keyboard } = editor.page);
    await editor.page.getByText('Restricted Mode').first().waitFor();
  });
  after(() => editor?.close());
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await editor.page.screenshot({ path: `out/failed-${this.currentTest.title.replace(/\W+/g, '-')}.png` });
    await keyboard.press('Escape');
  });

  it('shows a hover under the mouse, and inlay hints', async () => {
    await editor.open('main.rs');
    assert.match(await editor.hover('0x0200_0004'), /u32 +33_554_436[^]*0000_0010_0000_0000_0000_0000_0000_0100/);
    assert.equal(await editor.hoverBox.locator('.mtkb').first().innerText(), '1');
    assert.match(await editor.hover('genmask(11'), /u32 +4080/);
    await editor.shows('= 0xFFF');
  });

  it('reads a whole project, and changes its target from the status bar', async () => {
    await editor.open('project/src/regs.rs');
    await editor.shows('= 8192');
    assert.match(await editor.hover('union('), /flags +READY \| OVERRUN \| PARITY/);
    const choose = async (target) => {
      await editor.page.locator('.statusbar-item[id$="bitwright.target"]').click();
      await editor.prompt('Select Target');
      await editor.answer(target, target);
    };
    await choose('thumbv7em-none-eabihf');
    await editor.shows('= 512');
    await editor.page.locator('.statusbar-item', { hasText: 'thumbv7em-none-eabihf' }).waitFor();
    await editor.run('Bitwright: Select Target');
    await editor.prompt('Select Target');
    await keyboard.type('16-bit');
    await editor.rows.filter({ hasText: 'msp430' }).waitFor();
    await keyboard.press('Escape');
    await choose('Automatic');
    await editor.shows('= 8192');
  });

  it('runs Insert Bit from the palette by keyboard', async () => {
    await editor.open('edits.rs');
    await editor.click('0b10101u8');
    await editor.run('Bitwright: Insert Bit');
    await editor.prompt('Insert Bit');
    await keyboard.type('9');
    await editor.rows.first().filter({ hasText: 'there is no bit 9' }).waitFor();
    await keyboard.press('Backspace');
    await editor.answer('5', '0b110101u8');
    await editor.shows('let flags = 0b110101u8;');
  });

  it('converts through a hover link, and through the context menu', async () => {
    await editor.hover('4096');
    await editor.hoverBox.getByText('To hex').click();
    await editor.shows('let size = 0x1000;');
    await editor.click('0x1000', 2, 'right');
    await editor.page.getByRole('menuitem', { name: 'Bitwright' }).hover();
    await editor.page.getByRole('menuitem', { name: 'Convert Radix' }).click({ delay: 300 });
    await editor.prompt('Convert Radix');
    await editor.answer('8', '0o10000');
    await editor.shows('let size = 0o10000;');
  });

  it('rounds a float in two prompts, and says which way it went', async () => {
    await editor.click('2.675');
    await editor.run('Bitwright: Round Float');
    await editor.prompt('to what?');
    await editor.answer('2', 'To 2 decimals');
    await editor.prompt('which way?');
    await editor.answer('up', '2.68');
    await editor.shows('let ratio = 2.68;');
    await editor.page.locator('.notifications-toasts').getByText('went up to').waitFor();
  });

  it('evaluates and puts the result in place', async () => {
    await editor.click('<< 4');
    await editor.run('Bitwright: Evaluate');
    await editor.rows.filter({ hasText: 'Replace in binary' }).click();
    await editor.shows('let mask = 0b1111_0000;');
  });

  it('offers the lightbulb', async () => {
    await editor.click('0b1111_0000');
    // The request that follows a move of the cursor would cancel one that is made before it.
    await editor.page
      .locator('.monaco-editor [class*="light-bulb"], .monaco-editor [class*="lightbulb"]')
      .first()
      .waitFor();
    await keyboard.press('Control+.');
    await editor.page.locator('.action-widget').getByText('Write as the shift 0b1111 << 4').click({ force: true });
    await editor.shows('let mask = 0b1111 << 4;');
  });

  it('edits a bit from the lightbulb', async () => {
    await editor.click('0b110101u8');
    await editor.page.waitForTimeout(1000);
    await keyboard.press('Control+.');
    await editor.page.locator('.action-widget').getByText('Toggle, set or clear a bit').click({ force: true });
    await editor.prompt('Edit Bit');
    await editor.answer('1', '0b110111u8');
    await editor.shows('let flags = 0b110111u8;');
  });

  it('shows progress for a long evaluation, and cancels it', async () => {
    await editor.click('max()');
    await editor.run('Bitwright: Evaluate');
    const toast = editor.page.locator('.notification-toast', { hasText: 'of the step limit' });
    await toast.getByRole('button', { name: 'Cancel' }).click();
    await toast.waitFor({ state: 'hidden' });
    assert.equal(await editor.page.getByText('has no value').count(), 0);
  });

  it('is a calculator when nothing is under the cursor', async () => {
    await editor.click('// end', 4);
    await editor.run('Bitwright: Evaluate');
    await editor.prompt('Rust Calculator');
    await keyboard.type('255u8 + 1');
    await editor.rows.first().filter({ hasText: 'attempt to add with overflow' }).waitFor();
    await editor.answer(' / 2', '255');
    await editor.page.getByText('Copied').waitFor();
    await editor.hasCopied('255');
  });

  it('calculates past 128 bits', async () => {
    await editor.run('Bitwright: Evaluate');
    await editor.prompt('Rust Calculator');
    await editor.answer('1 << 200', new RegExp(`${2n ** 200n}.*fits no Rust type`));
    await editor.page
      .getByText(/Copied.*160693/)
      .first()
      .waitFor();
    await editor.hasCopied(String(2n ** 200n));
  });

  it('calculates in each empty slot, and what it inserts builds', async () => {
    await editor.open('slots.rs');
    for (const [line, index, typed, row, written] of SLOTS) {
      await editor.click(line, index);
      await editor.run('Bitwright: Evaluate');
      await editor.prompt('Rust Calculator');
      await keyboard.type(typed);
      await editor.rows.filter({ hasText: `${written}Insert ${row}` }).click();
      await editor.shows(line.slice(0, index) + written);
    }
    await keyboard.press('Control+a');
    await keyboard.press('Control+c');
    const copied = () => editor.page.evaluate(() => navigator.clipboard.readText());
    while (!(await copied()).includes('fn arm')) await editor.page.waitForTimeout(100);
    assert.deepEqual(await errorsIn([await copied()]), [[]]);
  });

  it('opens the calculator on a number, with its history, completions and traps', async () => {
    await editor.click('5000');
    await editor.run('Bitwright: Open Calculator');
    await editor.prompt('Rust Calculator (u16)');
    await keyboard.press('Delete');
    await editor.rows.first().filter({ hasText: '1 << 3' }).waitFor();
    await editor.answer('wi', 'WIDTH');
    await editor.rows.first().filter({ hasText: '12Insert' }).waitFor();
    await keyboard.type('*10^2');
    await editor.rows.filter({ hasText: 'As a power' }).click();
    await editor.rows.first().filter({ hasText: '1200' }).waitFor();
    // Enter comes before the rows for the last key.
    await keyboard.type(' in hex');
    await keyboard.press('Enter');
    await editor.shows('set_baud(0x4B0);');
  });

  it('expands a snippet from its prefix, with linked tab stops', async () => {
    await editor.open('empty.rs');
    await keyboard.type('factorial');
    await editor.page.locator('.suggest-widget .monaco-list-row', { hasText: 'factorial' }).waitFor();
    await keyboard.press('Tab');
    await editor.shows('fn factorial(n: u64) -> Option<u64>');
    await keyboard.press('Tab');
    await editor.page.locator('.suggest-widget .monaco-list-row', { hasText: 'u128' }).click();
    await editor.shows('try_fold(1, u128::checked_mul)');
  });

  it('expands a prefix that has a hyphen', async () => {
    await keyboard.press('Control+a');
    await keyboard.press('Delete');
    await keyboard.type('flatten-results', { delay: 30 });
    await editor.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'flatten-results' }).waitFor();
    await keyboard.press('Tab');
    await editor.shows('fn flatten_results<T, E>');
    assert.match(await editor.text(), /^\/\/\/ All the items/);
  });

  it('finds an idiom by what people type, and shows its code first', async () => {
    await editor.run('Bitwright: Insert Idiom');
    await editor.prompt('Insert Idiom');
    await keyboard.type('iterator to array');
    await editor.page.locator('.editor-group-container').nth(1).getByText('LengthError').first().waitFor();
    await keyboard.press('Enter');
    await editor.shows('fn collect_array<');
    await editor.page.locator('.tab', { hasText: 'Idiom preview' }).waitFor({ state: 'hidden' });
  });

  it('keeps the best idiom first, and takes it on a fast Enter', async () => {
    await keyboard.press('Control+a');
    await keyboard.press('Delete');
    await editor.run('Bitwright: Insert Idiom');
    await editor.prompt('Insert Idiom');
    await keyboard.type('array');
    await editor.rows.first().filter({ hasText: 'array-from-fn' }).waitFor();
    await keyboard.type('-map');
    await keyboard.press('Enter');
    await editor.shows('[1, 2, 3].map(');
  });

  it('turns a receiver into a call with its helper, in one undo step', async () => {
    await editor.open('postfix.rs');
    await editor.click('bytes;', 5);
    await keyboard.type('.collect-array', { delay: 30 });
    await editor.suggestion.filter({ hasText: 'Collect an iterator into an array' }).waitFor();
    await keyboard.press('Enter');
    await editor.shows('let key: [u8; 16] = collect_array::<_, 16>(bytes).unwrap();');
    assert.match(await editor.text(), /for LengthError[^]*fn collect_array</);
    await keyboard.press('Control+z');
    await editor.shows('= bytes.collect-array;');
    assert.doesNotMatch(await editor.text(), /LengthError/);
  });

  it('gives each of two cursors its own receiver, from an id with an underscore', async () => {
    await editor.open('cursors.rs');
    await editor.click('left;', 4);
    await keyboard.down('Alt');
    await editor.click('right;', 5);
    await keyboard.up('Alt');
    await keyboard.type('.slice_to_a', { delay: 30 });
    await editor.suggestion.filter({ hasText: 'Borrow part of a slice' }).waitFor();
    await keyboard.press('Enter');
    await editor.shows('let a: [u8; 2] = *slice_to_array::<_, 2>(left, 0).unwrap();');
    await editor.shows('let b: &[u16; 3] = slice_to_array::<_, 3>(&right, 0).unwrap();');
    await keyboard.press('Escape');
  });

  it('names the idiom in the preview, and shows no code for a greyed row or for none', async () => {
    await editor.open('constant.rs');
    await editor.click('word;', 4);
    await keyboard.press('Control+Shift+ArrowLeft');
    await editor.run('Bitwright: Insert Idiom');
    await editor.prompt('Insert Idiom');
    const preview = editor.page.locator('.editor-group-container').nth(1).locator('.view-lines');
    const showing = async (typed, text) => {
      await keyboard.press('Control+a');
      await keyboard.type(typed);
      await preview.filter({ hasText: text }).waitFor();
    };
    await showing('sign extension', /sign-extend:[^]*sign_extend\(word/);
    await showing('set-bits', /^(?![^]*sign)[^]*cannot\sbe\sused\sin\sa\sconstant/);
    await editor.rows.first().locator('.codicon-circle-slash').waitFor();
    await showing('quantum', /^\s*$/);
    await keyboard.press('Escape');
    await editor.page.locator('.tab', { hasText: 'Idiom preview' }).waitFor({ state: 'hidden' });
    // The focus goes back to the document a moment later, and would close the next prompt.
    await editor.page.waitForTimeout(1000);
  });

  it("inserts at a diff editor's own cursor", async () => {
    await editor.open('old.rs');
    await editor.open('new.rs');
    await editor.click('let first', 0);
    const explorer = (name) => editor.page.locator('.explorer-folders-view .monaco-list-row', { hasText: name });
    for (const [name, action] of [
      ['old.rs', 'Select for Compare'],
      ['new.rs', 'Compare with Selected'],
    ]) {
      await explorer(name).click({ button: 'right' });
      await editor.page.getByRole('menuitem', { name: action }).click({ delay: 300 });
    }
    const line = editor.page.locator('.modified .view-line', { hasText: 'let second' }).first();
    await line.click();
    await keyboard.press('End');
    await keyboard.press('ArrowLeft');
    await editor.run('Bitwright: Insert Idiom');
    await editor.prompt('Insert Idiom');
    await editor.answer('array-map', 'array-map');
    await line.filter({ hasText: 'let second = [1, 2, 3].map(' }).waitFor();
  });

  describe('the inspector', () => {
    const part = (selector) => editor.inspector.locator(selector);
    const showing = (source) => part('#source').filter({ hasText: source }).waitFor();

    it('says what to do, then follows the cursor', async () => {
      await editor.open('bits.rs');
      await editor.run('Bitwright: Inspect Bits');
      await part('#empty').filter({ hasText: 'Put the cursor on a number' }).waitFor();
      await editor.click('0b0000_0101u8');
      await showing('0b0000_0101u8');
    });

    it('writes each click in the style of the literal, as one undo step', async () => {
      await part('#bit-7').click();
      await part('#bit-0').click();
      await editor.shows('0b1000_0100u8');
      await editor.click('let flags', 14);
      await keyboard.press('Control+z');
      await editor.shows('0b1000_0101u8');
      await showing('0b1000_0101u8');
    });

    it('takes keys as soon as it opens, and undoes while it has the focus', async () => {
      await editor.run('Bitwright: Inspect Bits');
      await part('#bit-0:focus').waitFor();
      for (const key of ['ArrowLeft', 'Space']) await keyboard.press(key);
      await editor.shows('0b1000_0111u8');
      await keyboard.press('Control+z');
      await editor.shows('0b1000_0101u8');
      await showing('0b1000_0101u8');
      await part('#bit-1:focus').waitFor();
    });

    it('refuses a bit that the type lacks', async () => {
      await part('#position').fill('');
      await keyboard.type('40');
      await part('#remove').click();
      await part('#status').filter({ hasText: 'Type a bit from 0 to 7' }).waitFor();
      await editor.shows('0b1000_0101u8');
      await part('#position').fill('0');
    });

    it('refuses with the reason', async () => {
      await part('#insert-1').click();
      await part('#status').filter({ hasText: 'u16 would hold it' }).waitFor();
    });

    it('works by keyboard', async () => {
      await editor.inspector.getByRole('checkbox', { name: 'Bit 0', checked: true }).focus();
      for (const key of ['Home', 'Space', 'ArrowRight', '1', 'End', 'Delete']) await keyboard.press(key);
      await editor.shows('0b0010_0010u8');
    });

    it('gives a selected field, from either end, and takes a value in any radix', async () => {
      await editor.click('0x1234u16');
      await showing('0x1234u16');
      await part('#bit-4').hover();
      await editor.page.mouse.down();
      await part('#bit-11').hover();
      await editor.page.mouse.up();
      await part('#field')
        .filter({ hasText: /35 \(0x23\).*0xFF0.*\(value >> 4\) & 0xFF/ })
        .waitFor();
      await part('#numbering').click();
      assert.equal(await part('#bit-15').getAttribute('aria-label'), 'Bit 0');
      await part('#numbering').click();
      await part('#radix').fill('36');
      await part('#digits').fill('zz');
      await keyboard.press('Enter');
      await editor.shows('0x050Fu16');
    });

    it('stays on a pinned number while the document is typed in', async () => {
      await showing('0x050Fu16');
      await part('#pin').click();
      await part('#pin[aria-pressed="true"]').waitFor();
      await editor.click('fn main', 0);
      await keyboard.type('// 1\n');
      await editor.click('0x050Fu16', 3);
      await keyboard.press('Delete');
      await keyboard.type('7');
      await editor.click('1.0f32');
      await showing('0x070Fu16');
      await part('#bit-15').click();
      await editor.shows('0x870Fu16');
      await part('#pin').click();
    });

    it('steps a float, and tabulates its roundings', async () => {
      await showing('1.0f32');
      await part('#step-up').click();
      await editor.shows('1.0000001f32');
      await editor.inspector.getByRole('row', { name: 'up 1.0000001 2' }).waitFor();
    });

    it('draws a traced expression, and gives its result for a sample', async () => {
      await editor.click('& 0x7F', 0);
      await part('#wiring path').filter({ hasText: 'bits 12–18 of word to bits 0–6' }).waitFor();
      await part('#sample-0').pressSequentially('0x12345');
      await part('#sampled').filter({ hasText: '18 (0x12)' }).waitFor();
    });

    it('labels each bit with its flag', async () => {
      await editor.click('EVERY');
      await part('#summary').filter({ hasText: 'RX | TX' }).waitFor();
      await editor.inspector.getByRole('checkbox', { name: 'Bit 2, TX', checked: true }).waitFor();
    });

    it('stacks the operands of a computed value, which is read-only', async () => {
      await editor.click('& !', 0);
      await part('#changed').filter({ hasText: 'Changed: 2.' }).waitFor();
      await part('#bit-0').click();
      await part('#field').waitFor();
      await editor.shows('0b1100u8 & !0b0100;');
      assert.match(
        await part('meta[http-equiv="Content-Security-Policy"]').getAttribute('content'),
        /^default-src 'none'; style-src [^;]*; script-src 'nonce-/,
      );
    });
  });
});
