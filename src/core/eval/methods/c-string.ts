import { type Shape, shapesOf } from '../items/data-types';
import type { Machine } from '../machine/machine';
import { decodeUtf8 } from '../machine/text';
import { err, ok, sliceOf, stdError, type Value, Variant } from '../machine/values';
import { argOf, peelReferences, type Type } from '../types/type';

/** A `CStr`, or a reference to one. It is held as its bytes, without the nul. */
export function cString(type: Type, bytes: Value[]): Variant {
  return new Variant(shapesOf(peelReferences(type))?.[0] as Shape, [bytes]);
}

/** A member of `CStr` whose result has the type `result`. */
export function cStringMember(machine: Machine, name: string, result: Type, first: Value): Value | undefined {
  const bytes = sliceOf(first instanceof Variant ? first.payload : first).toArray() as bigint[];
  machine.charge(bytes.length >> 3);
  const nul = bytes.indexOf(0n);
  const isWhole = nul >= 0 && nul === bytes.length - 1;
  const head = (type: Type): Variant => cString(type, bytes.slice(0, nul));
  switch (name) {
    case 'count_bytes':
      return BigInt(bytes.length);
    case 'is_empty':
      return bytes.length === 0;
    case 'to_bytes':
      return bytes;
    case 'to_bytes_with_nul':
      return [...bytes, 0n];
    case 'to_str': {
      const pieces = decodeUtf8(bytes);
      return pieces.every((piece) => typeof piece === 'string') ? ok(pieces.join('')) : undefined;
    }
    case 'from_bytes_until_nul':
      return nul < 0 ? stdError('FromBytesUntilNulError(())') : ok(head(argOf(result)));
    case 'from_bytes_with_nul_unchecked':
      return isWhole ? head(result) : undefined;
    case 'from_bytes_with_nul': {
      const [interior, missing] = shapesOf(argOf(result, 1)) as [Shape, Shape];
      if (isWhole) return ok(head(argOf(result)));
      return err(nul < 0 ? new Variant(missing, []) : new Variant(interior, [BigInt(nul)]));
    }
    default:
      return undefined;
  }
}
