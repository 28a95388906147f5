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

function fitsIsize({ options }: Machine, distance: bigint): boolean {
  return fits(distance < 0n ? -distance : distance, intType('isize', options.platform) as IntType);
}

function moved(machine: Machine, name: string, address: bigint, count: bigint, target: Type): Value | undefined {
  const move = MOVES.get(name);
  if (!move) return undefined;
  const usize = machine.int(USIZE) as IntType;
  const distance = move.sign * count * (move.inBytes ? 1n : bytesOf(machine, target, 'size'));
  if (move.wraps || distance === 0n) return pointer(wrap(address + distance, usize));
  requireRunTime(machine, `\`${name}\` on a bare address; use \`wrapping_${name}\``);
  if (!fits(address + distance, usize) || !fitsIsize(machine, distance))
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
    case 'byte_offset_from':
    case 'offset_from': {
      const distance = address - ((args[1] as Variant).payload as bigint);
      const size = name === 'offset_from' ? bytesOf(machine, target, 'size') : 1n;
      if (distance !== 0n) requireRunTime(machine, `\`${name}\` between bare addresses`);
      return size > 0n && distance % size === 0n && fitsIsize(machine, distance) ? distance / size : undefined;
    }
    default:
      return moved(machine, name, address, other, target);
  }
}
