import { isA, nameOf } from '../../eval';
import { intType } from '../../numbers/integer';
import { supports } from '../../project/toolchain';
import { type Expr, unwrapParens } from '../../syntax/ast';
import { constantInteger } from '../edits/lints';
import { withParens } from '../selection/written-number';
import { isPure, replacementFor, type Rewrite, type Site } from './rewrite';

interface Term {
  readonly byte: Expr;
  readonly shift: bigint;
}

function operands(expr: Expr): Expr[] {
  const inner = unwrapParens(expr);
  return inner.kind === 'binary' && inner.operator === '|'
    ? [...operands(inner.left), ...operands(inner.right)]
    : [inner];
}

/** `(byte as T) << shift` or `T::from(byte) << shift`. */
function termOf({ body, typeOf }: Site, expr: Expr, type: string): Term | undefined {
  const isShifted = expr.kind === 'binary' && expr.operator === '<<';
  const widened = isShifted ? unwrapParens(expr.left) : expr;
  const shift = isShifted ? constantInteger(body, expr.right) : 0n;
  const callee = widened.kind === 'call' ? body.meanings.get(widened.callee) : undefined;
  const isFrom = widened.kind === 'call' && callee?.kind === 'builtin' && callee.row.name === 'from';
  const converted = isFrom ? widened.args[0] : undefined;
  const byte = widened.kind === 'cast' ? widened.operand : converted;
  return byte && shift !== undefined && nameOf(typeOf(byte)) === 'u8' && nameOf(typeOf(widened)) === type
    ? { byte: unwrapParens(byte), shift }
    : undefined;
}

export const fromBytes: Rewrite = {
  name: 'Use `from_le_bytes` or `from_be_bytes`',
  offered:
    'On `u8` values that are widened, shifted and joined with `|` so that each byte of the result is filled once.',
  example: {
    before: 'let b = [1u8, 2];\nlet word = (b[0] as u16) << 8 $0| b[1] as u16;',
    after: 'let b = [1u8, 2];\nlet word = u16::from_be_bytes([b[0], b[1]]);',
  },
  find(site) {
    const { expr, target, textOf } = site;
    const outer = target.parents.findLast((parent) => parent.kind !== 'paren');
    if (expr.kind !== 'binary' || expr.operator !== '|' || (outer?.kind === 'binary' && outer.operator === '|'))
      return [];
    const type = intType(nameOf(site.typeOf(expr)));
    const all = operands(expr);
    if (!type || isA(type.name, 'pointerSized') || all.length * 8 !== type.bits || !supports(site.toolchain, 44))
      return [];
    const terms = all.flatMap((operand) => termOf(site, operand, type.name) ?? []);
    const ascending = terms.toSorted((a, b) => Number(a.shift - b.shift));
    if (terms.length < all.length || ascending.some((term, index) => term.shift !== BigInt(index * 8))) return [];
    const isBigEndian = terms.every((term, index) => term === ascending.at(-1 - index));
    // Bytes in a mixed order must be rearranged, which changes when each is read.
    if (
      !isBigEndian &&
      terms.some((term, index) => term !== ascending[index]) &&
      !terms.every((term) => isPure(site, term.byte))
    )
      return [];
    const name = `${type.name}::from_${isBigEndian ? 'be' : 'le'}_bytes`;
    const bytes = (isBigEndian ? terms : ascending).map((term) => textOf(term.byte));
    return replacementFor(withParens(target), [`${name}([${bytes.join(', ')}])`], () => `Use \`${name}\``);
  },
};
