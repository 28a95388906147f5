import { Analysis, type Evaluated, type Flag } from '../eval';
import { countOnes } from '../numbers/bits';
import { bitPattern, intType, type IntType } from '../numbers/integer';
import { showInRadix } from '../numbers/radix';

function namedFlags({ discriminant }: Evaluated): Flag[] {
  return discriminant?.flags?.filter(({ name, bits }) => name !== '_' && bits !== 0n) ?? [];
}

/** `RX | TX | 0x80`: each flag that is set and adds a bit, and what is left over. A flag that is asked for by its `own` name keeps it. */
export function flagNames(result: Evaluated, { platform }: Analysis, own?: string): string | undefined {
  const { discriminant } = result;
  const int = discriminant?.flags && intType(discriminant.type.name, platform);
  if (!int) return undefined;
  if (namedFlags(result).some(({ name, bits }) => name === own && bits === discriminant.value)) return own;
  const names: string[] = [];
  let rest = discriminant.value;
  for (const { name, bits } of namedFlags(result)) {
    if ((discriminant.value & bits) !== bits || (rest & bits) === 0n) continue;
    names.push(name);
    rest &= ~bits;
  }
  return [...names, ...(rest === 0n ? [] : [showInRadix(bitPattern(rest, int), 16)])].join(' | ') || '(empty)';
}

/** For each bit, lowest first, the narrowest flag that has it. */
export function flagLabels(result: Evaluated, int: IntType): string[] {
  const size = ({ bits }: Flag): number => countOnes(bitPattern(bits, int));
  const flags = namedFlags(result).sort((a, b) => size(a) - size(b));
  if (flags.length === 0) return [];
  return Array.from(
    { length: int.bits },
    (_, index) => flags.find(({ bits }) => (bits >> BigInt(index)) & 1n)?.name ?? '',
  );
}
