import assert from 'node:assert/strict';
import { evaluate } from '../../src/core/eval/run/evaluate';
import { codeActions } from '../../src/core/features/code-actions';
import { convertRadix } from '../../src/core/features/edits/convert-radix';
import { editBit } from '../../src/core/features/edits/edit-bits';
import { roundFloat } from '../../src/core/features/edits/round-float';
import { hoverAt } from '../../src/core/features/hover/hover';
import { bitField } from '../../src/core/features/inspector/bit-field';
import { inspectionOf } from '../../src/core/features/inspector/describe';
import { planInspectorEdit } from '../../src/core/features/inspector/edit';
import { formsOf } from '../../src/core/features/result-forms';
import { rangeTarget } from '../../src/core/features/selection/target';
import { analyse, loadCore } from '../harness/core';
import { unmark } from '../harness/marks';
import { inMain, table } from '../harness/tables';

before(loadCore);

/** An expression as the argument of a function that is nowhere to be seen. */
function unseen(expression) {
  const { text, selections } = unmark(inMain(`other::f(«${expression}»);`));
  const target = rangeTarget(analyse(text), selections[0]);
  return { target, result: evaluate(target.subject) };
}

function hover(expression) {
  const { target } = unseen(expression);
  return hoverAt(target.analysis, target.start, [target]).hover;
}

table('without a type, the hover', (expression) => hover(expression).lines, [
  ['0x3 << 4', ['dec  48   hex 0x30   bin 0b11_0000', 'set  4, 5']],
  ['-5', ['dec  -5   hex -0x5']],
  ['0xF0 & !0x30', ['dec  192   hex 0xC0   bin 0b1100_0000', 'set  6, 7']],
  ['[1, 2]', ['value  [1, 2]']],
  ['!(0x3 << 4)', []],
  ['3 << 7', []],
  ['[!0, 1]', []],
  [
    '0.1 + 0.2',
    [
      'if f32  0.3   bits 0x3E99_999A',
      'exact   0.300000011920928955078125',
      'if f64  0.30000000000000004   bits 0x3FD3_3333_3333_3334',
      'exact   0.3000000000000000444089209850062616169452667236328125',
    ],
  ],
]);

table(
  'without a type, the Evaluate list',
  (expression) => {
    const { target, result } = unseen(expression);
    return formsOf(target, result).map(({ text, description }) => `${text} ${description}`);
  },
  [
    ['-2 * 8', ['-16 decimal', '-0x10 hex', '-0b1_0000 binary', '-0o20 octal']],
    ['16777217.0', ['16777216.0 if f32', '16777217.0 if f64']],
    ['!1', []],
  ],
);

describe('without a type', () => {
  it('a hover with no number says why, and offers none to copy', () => {
    const { notes, links } = hover('!1');
    assert.match(notes.join(), /depends on a type that is not known: `other::f`/);
    assert.deepEqual(links, []);
  });

  it('the inspector has only the bytes that the value needs, and still edits', () => {
    const operand = unseen('0x1F0');
    const inspection = inspectionOf(operand);
    assert.deepEqual([inspection.type, inspection.bits], [undefined, '0000000111110000']);
    assert.equal(bitField(inspection, 8, 15).rust, '(value >> 8) & 0xFF');
    assert.equal(planInspectorEdit(operand, { kind: 'toggle', index: 0 }).drafts[0].preview, '0x1F1');
    assert.equal(inspectionOf(unseen('-5')).bits, '');
    assert.equal(inspectionOf(unseen('!5')).kind, 'empty');
    assert.deepEqual(
      inspectionOf(unseen('0.1')).widths.map(([head]) => head.label),
      ['if f32', 'if f64'],
    );
  });

  it('rounding tells what each width gives', () => {
    const round = (to) => roundFloat(unseen('0.1'), { to, mode: 'nearest-even' });
    assert.match(round(10).refusal, /`f32` it went up to `0.1000000015`.*`f64` it went down to `0.1000000000`/);
    assert.match(roundFloat(unseen('300.5'), { to: 'u8', mode: 'up' }).refusal, /`f32` it rounds to 301.*`f64` it/);
    assert.match(round('u8').drafts[0].note, /`f32` it went down to `0.0`.*`f64` it went down to `0.0`\.$/);
  });

  it('no refusal or lightbulb gives the guess away', () => {
    assert.match(convertRadix(unseen('!1'), 7).refusal, /not known/);
    const texts = [
      editBit(unseen('1'), { index: 40, operation: 'set' }).refusal,
      editBit(unseen('1.5'), { index: 0, operation: 'set' }).refusal,
      roundFloat(unseen('1'), { to: 'whole', mode: 'up' }).refusal,
      ...['65', '0xF0', '!1', '1 + 2', '2.5']
        .map(unseen)
        .flatMap(({ target }) => codeActions(target.analysis, target).map(({ title }) => title)),
    ];
    for (const text of texts) assert.doesNotMatch(text, /[iu]\d\d|f64|-2\b/);
  });
});
