import { fits, type IntType, intType, wrap } from '../../numbers/integer';
import { type Machine, requireRunTime, unknown } from '../machine/machine';
import { pointer, type Value, type Variant } from '../machine/values';
import { type Type, USIZE } from '../types/type';
import { bytesOf } from './memory';

/** How each method moves a pointer: in which direction, whether by items or by bytes, and whether it may wrap. */
const MOVES = new Map(
  Object.entries({ add: 1n, offset: 1n, sub: -1n }).flatMap(([verb, sign]) =>
    ['', 'wrapping_'].flatMap((wraps) =>
      ['', 'byte_'].map((inBytes) => [wraps + inBytes + verb, { sign, inBytes, wraps }] as const),
    ),
  ),
);

function moved(machine: Machine, name: string, address: bigint, count: bigint, target: Type): Value | undefined {
  const move = MOVES.get(name);
  if (!move) return undefined;
  const usize = machine.int(USIZE) as IntType;
  const distance = move.sign * count * (move.inBytes ? 1n : bytesOf(machine, target, 'size'));
  if (move.wraps || distance === 0n) return pointer(wrap(address + distance, usize));
  requireRunTime(machine, `\`${name}\` on a bare address; use \`wrapping_${name}\``);
  const isize = intType('isize', machine.options.platform) as IntType;
  if (!fits(address + distance, usize) || !fits(distance, isize) || !fits(-distance, isize))
    throw unknown(`\`${name}\` overflows the address, which is undefined behaviour`);
  return pointer(address + distance);
}

/** A method of a raw pointer to `target`. The pointer was made from a number, and leads to nothing that is known. */
export function pointerMember(machine: Machine, name: string, target: Type, args: readonly Value[]): Value | undefined {
  const [self, other] = args as [Variant, bigint];
  const address = self.payload as bigint;
  switch (name) {
    case 'cast':
    case 'cast_mut':
    case 'cast_const':
      return pointer(address);
    case 'addr':
    case 'expose_provenance':
      return address;
    case 'with_addr':
      return pointer(other);
    case 'is_null':
      return address === 0n;
    case 'is_aligned':
      return address % bytesOf(machine, target, 'align') === 0n;
    default:
      return moved(machine, name, address, other, target);
  }
}
