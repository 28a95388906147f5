import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { judge } from '../harness/judge';
import { table } from '../harness/tables';
import { verdict } from '../harness/verdict';

let core;
before(async () => (core = await loadCore()));

const value = (type, text) => ({ kind: 'value', type, text });
const panic = (message) => ({ kind: 'panic', message });

// Each row gives the judge a made-up answer of rustc's.
table('the differential judge', (expression, theirs) => judge(() => core.evaluate(expression), theirs).verdict, [
  ['0f64.cos()', 'agrees', value('f64', '1.0000000000000002')],
  ['0f64.cos()', 'wrong', value('f64', '1.000000000000002')],
  ['0f64.cos()', 'wrong', value('f64', '1.0000001')],
  ['0f64.cos()', 'wrong', value('f64', '-1.0')],
  ['0f64.cos()', 'wrong', value('f32', '1.0')],
  ['0f64.cos()', 'wrong', panic('no')],
  ['1f64.sqrt()', 'wrong', value('f64', '1.0000000000000002')],
  ['(Some(0f32.cos()), [2])', 'agrees', value('(Option<f32>, [i32; 1])', '(Some(1.0000001), [2])')],
  ['(Some(0f32.cos()), [2])', 'wrong', value('(Option<f32>, [i32; 1])', '(Some(1.0), [3])')],
  ['0f64.cos() as u8', 'incomparable', value('u8', '0')],
  ['0f64.cos() as u8', 'wrong', value('u8', '2')],
  ['0f64.cos() - 0f64.exp()', 'incomparable', value('f64', '2.220446049250313e-16')],
  ['0f64.cos() - 0f64.exp()', 'wrong', value('f64', '1e-10')],
  ['(0f32 / 0.0).to_bits()', 'incomparable', value('u32', String(0xffc00000))],
  ['(0f32 / 0.0).to_bits()', 'wrong', value('u32', '0')],
  ['1u16.to_ne_bytes()', 'wrong', value('[u8; 2]', '[0, 1]')],
  ['f32::from_ne_bytes([0, 0, 128, 63])', 'wrong', value('f32', '1.0000001')],
  ['255u8 + 1', 'agrees', panic('attempt to add with overflow')],
  ['255u8 + 1', 'wrong', panic('attempt to add')],
  ['Err::<u8, u8>(1).expect("no")', 'wrong', panic('no')],
  ['Err::<u8, _>([1].iter()).expect("no")', 'unknown', panic('no: Iter([1])')],
  ['Err::<u8, _>([1].iter()).expect("no")', 'wrong', panic('yes: Iter([1])')],
]);

it('the differential judge never excuses a throw', () => {
  const borrowError = { kind: 'invalid', message: 'cannot borrow', code: 'E0499' };
  assert.equal(judge(() => core.evaluate('1'), borrowError).verdict, 'borrow');
  assert.equal(judge(() => core.evaluate(undefined), borrowError).verdict, 'wrong');
});

// rustc printed `0x10` by the type's own `Debug`.
table(
  'a structural text',
  (text, derivedText) =>
    verdict({ ...value('S', text), caveats: ['structural'] }, { ...value('S', '0x10'), derivedText }),
  [
    ['S { a: 16 }', 'agrees', 'S { a: 16 }'],
    ['S { a: 17 }', 'wrong', 'S { a: 16 }'],
    ['S { b: 16 }', 'wrong', 'S { a: 16 }'],
    ['S(16)', 'wrong', 'S { a: 16 }'],
    ['0x10', 'wrong', 'S { a: 16 }'],
    ['S { a: 16 }', 'wrong'],
  ],
);
