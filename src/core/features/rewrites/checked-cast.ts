import { isFloat, isInteger, nameOf } from '../../eval';
import { supports } from '../../project/toolchain';
import { unwrapParens } from '../../syntax/ast';
import { replacing } from '../../syntax/edit';
import { keepingComments } from '../edits/replace';
import { type Action, isConstContext, type Rewrite, stdCall } from './rewrite';

const ROUNDINGS = [
  { method: 'trunc', words: 'toward zero', since: 35 },
  { method: 'round', words: 'to nearest, ties away', since: 35 },
  { method: 'round_ties_even', words: 'to nearest, ties to even', since: 77 },
  { method: 'floor', words: 'down', since: 35 },
  { method: 'ceil', words: 'up', since: 35 },
];

export const checkedCast: Rewrite = {
  name: 'Check a float-to-integer cast',
  offered:
    'On a float `as` an integer, outside constants and `no_std` crates, once for each rounding. It changes behaviour: NaN and values out of range panic, where `as` gives zero or saturates.',
  example: {
    before: 'let level = 2.5f32;\nlet step = level $0as u8;',
    after:
      'let level = 2.5f32;\nlet step = Some(f32::trunc(level)).filter(|n| (u8::MIN as f32..u8::MAX as f32 + 1.0).contains(n)).expect("not in the range of u8") as u8;',
  },
  find(site) {
    const { expr, target, textOf, typeOf, toolchain } = site;
    if (expr.kind !== 'cast' || isConstContext(site) || toolchain.lacksStd) return [];
    const [float, int] = [nameOf(typeOf(expr.operand)), nameOf(typeOf(expr))];
    if (
      !float ||
      !int ||
      !isFloat(typeOf(expr.operand)) ||
      !isInteger(typeOf(expr)) ||
      stdCall(site, expr.operand, 'expect')
    )
      return [];
    // `MAX as float + 1.0` is the next power of two whether or not the cast rounds, so the range is exact.
    const check = `.filter(|n| (${int}::MIN as ${float}..${int}::MAX as ${float} + 1.0).contains(n)).expect("not in the range of ${int}")`;
    const operand = textOf(unwrapParens(expr.operand));
    const space = /\w/.test(target.analysis.file.text.charAt(expr.start - 1)) ? ' ' : '';
    const action = (rounded: string, how: string): Action => ({
      title: `Checked conversion to \`${int}\`${how} (changes behaviour: panics out of range)`,
      edits: [keepingComments(target.analysis.file.text, replacing(expr.operand, `${space}Some(${rounded})${check}`))],
      kind: 'rewrite',
      changesMeaning: true,
    });
    const usable = ROUNDINGS.filter(({ since }) => supports(toolchain, since));
    if (stdCall(site, expr.operand, ...usable.map(({ method }) => method))) return [action(operand, '')];
    return usable.map(({ method, words }) => action(`${float}::${method}(${operand})`, `, rounding ${words}`));
  },
};
