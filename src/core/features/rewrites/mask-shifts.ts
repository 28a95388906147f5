import { nameOf } from '../../eval';
import { setRuns } from '../../numbers/bits';
import { fits, intType } from '../../numbers/integer';
import { showInRadix } from '../../numbers/radix';
import { unwrapParens } from '../../syntax/ast';
import { suffixOf } from '../../syntax/spelling';
import { replaceChecked } from '../edits/replace';
import { withParens } from '../target/written-number';
import { actionFor, type Rewrite } from './rewrite';

export const maskShifts: Rewrite = {
  name: 'Write a mask as a shift, or a shift as a mask',
  offered:
    'On a hex, octal or binary literal whose set bits are one run above bit 0, and on a literal shifted left by a literal. Not in patterns, or where the type is not known.',
  example: { before: 'let mask: u32 = $00xFF0;', after: 'let mask: u32 = 0xFF << 4;' },
  find({ expr, target, typeOf }) {
    const type = intType(nameOf(typeOf(expr)), target.analysis.platform);
    const parent = target.parents.at(-1);
    if (!type || parent?.kind.endsWith('Pattern') || (parent?.kind === 'unary' && parent.operator === '-')) return [];
    const isShift = expr.kind === 'binary' && expr.operator === '<<';
    const [base, amount] = isShift ? [unwrapParens(expr.left), unwrapParens(expr.right)] : [expr];
    if (base.kind !== 'literal' || base.literal.form !== 'int') return [];
    const { literal } = base;
    const spellings = (value: bigint, radix: number, rest = ''): string[] => {
      const digits = showInRadix(value, radix);
      return [suffixOf(literal), literal.suffix ? suffixOf(literal) : type.name].map(
        (suffix) => (/[a-f]/.test(literal.digits) ? digits.toLowerCase() : digits) + suffix + rest,
      );
    };
    if (amount) {
      if (amount.kind !== 'literal' || amount.literal.form !== 'int' || amount.literal.value >= type.bits) return [];
      const mask = literal.value << amount.literal.value;
      if (!fits(mask, type)) return [];
      const plan = replaceChecked(withParens(target), {
        candidates: spellings(mask, literal.radix === 10 ? 16 : literal.radix),
        text: String(mask),
      });
      return actionFor(plan, (preview) => `Write as the mask \`${preview}\``);
    }
    const [run, another] = setRuns(literal.value);
    if (
      literal.radix === 10 ||
      !run ||
      another ||
      run[0] === 0 ||
      (parent?.kind === 'binary' && parent.operator === '<<' && parent.left === expr)
    )
      return [];
    const ones = literal.value >> BigInt(run[0]);
    // Precedence would allow `a & 0xFF << 4`, but readers and clippy would not.
    const bracketed = (text: string): string => (parent?.kind === 'binary' ? `(${text})` : text);
    const candidates = spellings(ones, ones === 1n ? 10 : literal.radix, ` << ${run[0]}`).map(bracketed);
    return actionFor(
      replaceChecked(target, { candidates, text: String(literal.value) }),
      (preview) => `Write as the shift \`${preview}\``,
    );
  },
};
