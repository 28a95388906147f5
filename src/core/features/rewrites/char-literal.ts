import { nameOf, quoted } from '../../eval';
import { isIntName } from '../../numbers/integer';
import { unwrapParens } from '../../syntax/ast';
import { byteLiteral } from '../../syntax/spelling';
import { constantInteger } from '../edits/lints';
import { type Action, replacementFor, type Rewrite } from './rewrite';

function isPrintable(code: bigint): boolean {
  return code < 0x7fn && /[ -~\t\n\r]/.test(String.fromCharCode(Number(code)));
}

export const charLiteral: Rewrite = {
  name: 'Write an integer as a character, or a character as an integer',
  offered:
    "On a `u8` or `u32` literal that is printable ASCII, on a byte literal, and on `65 as char` and `'A' as u32`.",
  example: { before: 'let letter: u8 = $065;', after: "let letter: u8 = b'A';" },
  find({ expr, target, body, typeOf }) {
    const type = nameOf(typeOf(expr));
    const offer = (noun: string, text: string, ...candidates: string[]): Action[] =>
      replacementFor(target, candidates, (preview) => `Write as the ${noun} \`${preview}\``, text);
    const asInteger = (code: bigint | undefined): Action[] =>
      code === undefined ? [] : offer('integer', String(code), String(code), `${code}${type}`);
    const charOf = (code: bigint): string => quoted(String.fromCodePoint(Number(code)), "'");
    const operand = expr.kind === 'cast' ? unwrapParens(expr.operand) : expr;
    if (operand.kind !== 'literal') return [];
    const { literal } = operand;
    if (expr.kind === 'cast') {
      if (literal.form === 'char' && isIntName(type)) return asInteger(constantInteger(body, expr));
      return literal.form === 'int' && type === 'char' && literal.value < 256n
        ? offer('character', charOf(literal.value), charOf(literal.value))
        : [];
    }
    if (literal.form === 'byte') return asInteger(BigInt(literal.value));
    if (literal.form !== 'int' || !isPrintable(literal.value)) return [];
    if (type === 'u8') return offer('byte', String(literal.value), byteLiteral(Number(literal.value)));
    const parent = target.parents.at(-1);
    const isOperand =
      parent?.kind.endsWith('Pattern') || (parent?.kind === 'binary' && /^(<<|>>)$/.test(parent.operator));
    return type === 'u32' && literal.value > 32n && !isOperand
      ? offer('character', String(literal.value), `${charOf(literal.value)} as u32`)
      : [];
  },
};
