import { nameOf } from '../../eval';
import { floatFormat } from '../../numbers/float';
import { isIntName } from '../../numbers/integer';
import { supports, type Toolchain } from '../../project/toolchain';
import { unwrapParens } from '../../syntax/ast';
import { helperFor } from '../edits/helper';
import { draftsFor } from '../edits/replace';
import { isConstContext } from '../selection/passage';
import { withParens } from '../selection/written-number';
import { type Action, actionFor, asReceiver, type Rewrite, stdCall } from './rewrite';

const ROUNDINGS = [
  { method: 'trunc', words: 'toward zero', since: 43 },
  { method: 'round', words: 'to nearest, ties away', since: 43 },
  { method: 'round_ties_even', words: 'to nearest, ties to even', since: 77 },
  { method: 'floor', words: 'down', since: 43 },
  { method: 'ceil', words: 'up', since: 43 },
];

/** `MAX as float + 1.0` is the next power of two whether or not the cast rounds, so the range is exact. */
function helperSource(float: string, int: string, toolchain: Toolchain): string {
  return `/// Panics where \`as\` would saturate, or turn NaN into zero.
${supports(toolchain, 46) ? '#[track_caller]\n' : ''}fn ${float}_to_${int}(whole: ${float}) -> ${int} {
\tlet range = ${int}::MIN as ${float}..${int}::MAX as ${float} + 1.0;
\tassert!(range.contains(&whole), "{} is not in the range of ${int}", whole);
\twhole as ${int}
}`;
}

export const checkedCast: Rewrite = {
  name: 'Check a float-to-integer cast',
  offered:
    'On a float `as` an integer, outside constants and `no_std` crates, once for each rounding. Rust 1.43. It calls a small function, which is added to the module once. It changes behaviour: NaN and values out of range panic, where `as` gives zero or saturates.',
  example: {
    before: 'let level = 2.5f32;\nlet step = level $0as u8;',
    after: 'let level = 2.5f32;\nlet step = f32_to_u8(level.trunc());',
  },
  find(site) {
    const { expr, target, textOf, typeOf, toolchain, body } = site;
    if (expr.kind !== 'cast' || isConstContext(site) || toolchain.lacksStd) return [];
    const [float, int] = [nameOf(typeOf(expr.operand)), nameOf(typeOf(expr))];
    const usable = ROUNDINGS.filter(({ since }) => supports(toolchain, since));
    if (!floatFormat(float) || !isIntName(int) || usable.length === 0) return [];
    const helper = helperFor(body.scopeAt(expr), expr, helperSource(float, int, toolchain));
    if (helper.isAround) return [];
    const whole = withParens(target);
    const action = (how: string, ...rounded: string[]): Action[] => {
      const drafts = draftsFor(
        whole,
        rounded.map((text) => `${helper.name}(${text})`),
      ).map((draft) => ({ ...draft, helper }));
      const title = `Checked conversion to \`${int}\`${how} (changes behaviour: panics out of range)`;
      return actionFor({ target: whole, kind: 'rewrite', drafts }, () => title).map((each) => ({
        ...each,
        changesMeaning: true,
      }));
    };
    const operand = unwrapParens(expr.operand);
    if (stdCall(site, operand, ...ROUNDINGS.map(({ method }) => method))) return action('', textOf(operand));
    const receiver = asReceiver(site, operand);
    return usable.flatMap(({ method, words }) =>
      action(`, rounding ${words}`, `${receiver}.${method}()`, `${float}::${method}(${textOf(operand)})`),
    );
  },
};
