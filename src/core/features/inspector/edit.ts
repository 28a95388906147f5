import { fromBits, nextDown, nextUp, toBits, toNumber } from '../../numbers/float';
import { debugFloat } from '../../numbers/float-text';
import { parseDigits, RUST_RADIXES } from '../../numbers/radix';
import { radixRefusal } from '../edits/convert-radix';
import { bitsOf, editBit, insertBit, writeInteger } from '../edits/edit-bits';
import { isRefusal, type Operand, type Plan, quote, shortened } from '../edits/plan';
import { storedFloat, writeFloat } from '../edits/round-float';
import { literalOf } from '../selection/written-number';
import { readOnlyReason } from './describe';
import type { InspectorEdit } from './view-model';

function editFloat(operand: Operand, edit: InspectorEdit): Plan {
  const stored = storedFloat(operand);
  if (isRefusal(stored)) return stored;
  const { value, format, result } = stored;
  if (result.assumption && operand.target.decl)
    return { refusal: `The type of ${quote(operand.target)} is not known, and so neither are its bits. Add a suffix.` };
  let next: number;
  if (edit.kind === 'step') next = (edit.direction === 'up' ? nextUp : nextDown)(value, format);
  else if (edit.kind === 'toggle' && edit.index >= 0 && edit.index < format.bits)
    next = toNumber(fromBits(toBits(value, format) ^ (1n << BigInt(edit.index)), format));
  else return { refusal: 'A float can only be stepped, or have one of its bits toggled.' };
  return Number.isFinite(next)
    ? writeFloat(operand.target, format, debugFloat(next, format))
    : { refusal: `That would be ${debugFloat(next, format)}, which has no literal.` };
}

function setInteger(operand: Operand, digits: string, radix: number): Plan {
  const bits = radixRefusal(radix) ?? bitsOf(operand);
  if (isRefusal(bits)) return bits;
  const [, sign, rest = ''] = /^\s*([-\u2212+]?)(.*)$/s.exec(digits) ?? [];
  const bare = rest.replace(/[\s_]/g, '').toLowerCase();
  const prefixed = RUST_RADIXES.find(({ prefix }) => prefix && bare.startsWith(prefix));
  const read = (text: string, base: number): bigint | undefined =>
    text.length > 200 ? undefined : parseDigits(text, base);
  // A prefix wins, though `0b1010` is a hex number too. `0b2f` can only be that.
  const magnitude = (prefixed && read(bare.slice(2), prefixed.radix)) ?? read(bare, radix);
  if (magnitude === undefined)
    return { refusal: `\`${shortened(digits)}\` is not a number in radix ${prefixed?.radix ?? radix}.` };
  return writeInteger(bits, sign && sign !== '+' ? -magnitude : magnitude);
}

export function planInspectorEdit(operand: Operand, edit: InspectorEdit): Plan {
  const reason = readOnlyReason(operand.target);
  if (reason) return { refusal: reason };
  if (literalOf(operand.target)?.literal.form === 'float') return editFloat(operand, edit);
  switch (edit.kind) {
    case 'toggle':
    case 'remove':
      return editBit(operand, { index: edit.index, operation: edit.kind });
    case 'insert':
      return insertBit(operand, { index: edit.index, bit: edit.bit, from: 'lsb' });
    case 'set':
      return setInteger(operand, edit.digits, edit.radix);
    case 'step':
      return { refusal: 'Only a float can be stepped.' };
  }
}
