// Rows that rustc can judge are in test/rustc/mutation.test.ts.
import { codeActions } from '../../src/core/features/code-actions';
import { hoverAt } from '../../src/core/features/hover/hover';
import { analyse, brief, loadCore } from '../harness/core';
import { unmark } from '../harness/marks';
import { inMain, table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

function within(marked) {
  const { text, start, end } = unmark(inMain(marked));
  return brief(core.evaluateAt(text, start, end));
}

table('a local that changes, where rustc cannot be asked', within, [
  ['let mut x = 1u8; custom!(x => y); «x»;', 'unknown'],
  ['let mut x = 1u8; log::info!("{}", change(&mut x)); «x»;', 'unknown'],
  ['let mut x = 1u8; macro_rules! inc { () => { x += 1 } } log::info!(a => inc!()); «x»;', 'unknown'],
  ['let mut x = 1u8; x.unseen(); «x»;', 'unknown'],
  ['let mut x = 1u8; x += ; «x»;', 'unknown'],
  ['let mut v = vec![1u8]; other::f(v); «v»;', 'unknown'],
  ['let x: u8; «x» = 1;', 'unknown'],
  ['let mut x = 1u8; «x» = 2;', 'unknown'],
  ['let mut x = 1u8; «x» += 2;', 'u8 1'],
  ['let mut t = (1u8, 2u8); let f = || «t».0; t.1 = 3; f();', 'unknown'],
  ['let mut x = 1u8; if x > 1 { x += 1; «x»; }', 'u8 2'],
  ['let mut x = 1u8; if { x += 1; false } { «x»; }', 'unknown'],
  ['let mut x = 1u8; while x > 0 { x |= 1; } «x»;', 'unknown'],
  ['let mut x = 255u8; x += 1; «x»;', 'panic'],
  ['let mut x = 1u8; println!("{:.*}", 2, 1.5); x += 1; «x»;', 'u8 2'],
  ['println!("{:w$}", «5», w = 3);', 'i32 5'],
]);

function offersValue(marked) {
  const { text, start, end } = unmark(inMain(marked));
  return codeActions(analyse(text), { start, end }).some(({ title }) => title.startsWith('Replace with value'));
}

table('code that changes a local is not replaced by its value', offersValue, [
  ['let mut it = 1..9; let a = «it.next()»;', false],
  ['let mut a = [1]; «a»[0] += 1;', false],
  ['let mut x = 1; x += 1; let a = «x * 2»;', true],
  ['let a = «{ let mut x = 1; x += 1; x }»;', true],
]);

function hovered(marked) {
  const { text, start } = unmark(inMain(marked));
  return hoverAt(analyse(text), start).hover?.lines.join('\n') ?? '';
}

table('hovers on changed locals and formatted text', hovered, [
  ['let mut h = 0x10u32; h ^= 0x41; let a = $0h;', /\b81\b/],
  ['let mut h = 0x10u32; h $0^= 0x41;', ''],
  ['let mut it = 5..9; it.next(); it.$0next();', /Some\(6\)/],
  ['let s = $0format!("{:#010b}", 5u8);', /0b00000101/],
  ['let s = $0format!("{}", other::f());', ''],
  ['let mut v = vec![1]; v.$0push(2);', ''],
]);
