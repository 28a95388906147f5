import { nameOf } from '../../eval';
import { setRuns } from '../../numbers/bits';
import { fits, intType } from '../../numbers/integer';
import { showInRadix } from '../../numbers/radix';
import { platformOf } from '../../project/platform';
import { unwrapParens } from '../../syntax/ast';
import { suffixOf } from '../../syntax/spelling';
import { withParens } from '../selection/written-number';
import { replacementFor, type Rewrite } from './rewrite';

export const maskShifts: Rewrite = {
  name: 'Write a mask as a shift, or a shift as a mask',
  offered:
    'On a hex, octal or binary literal whose set bits are one run above bit 0, and on a literal shifted left by a literal. Not in patterns, or where the type is not known.',
  example: { before: 'let mask: u32 = $00xFF0;', after: 'let mask: u32 = 0xFF << 4;' },
  find({ expr, target, typeOf }) {
    // A `usize` may have as few as 32 bits in another build.
    const type = intType(nameOf(typeOf(expr)), platformOf(32));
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
      const candidates = spellings(mask, literal.radix === 10 ? 16 : literal.radix);
      return replacementFor(
        withParens(target),
        candidates,
        (preview) => `Write as the mask \`${preview}\``,
        String(mask),
      );
    }
    const [run, another] = setRuns(literal.value);
    if (
      literal.radix === 10 ||
      !fits(literal.value, type) ||
      !run ||
      another ||
      run[0] === 0 ||
      (parent?.kind === 'binary' && parent.operator === '<<' && parent.left === expr)
    )
      return [];
    const ones = literal.value >> BigInt(run[0]);
    const candidates = spellings(ones, ones === 1n ? 10 : literal.radix, ` << ${run[0]}`);
    return replacementFor(target, candidates, (preview) => `Write as the shift \`${preview}\``, String(literal.value));
  },
};
