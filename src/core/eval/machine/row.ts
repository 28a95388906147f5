import type { Float } from '../../numbers/float';
import { query } from '../../query';
import { parseSignature } from '../types/signature';
import { isA, isFloat, isInteger, nameOf, prune, type Type } from '../types/type';
import type { Call } from './builtin-call';
import type { Run } from './machine';
import type { Implementation, ValueOf } from './row-types';
import type { Value } from './values';

/** What a group of rows belongs to: a type, a trait or a module. */
export interface Owner<Self = Value, Prepared = never> {
  /** Never set. It tells the compiler how a `Self` is held. */
  readonly held?: Self;
  /** Its heading in the manual. */
  readonly title: string;
  readonly accepts: (self: Type) => boolean;
  /** A template for `Self` that names its parameters, such as `Option<T>`. */
  readonly pattern?: string;
  /** The path below `std` of the trait that the rows belong to. Inherent methods have none, and are found first. */
  readonly trait?: string;
  readonly isNumeric?: boolean;
  /** The path below `std` of a module of functions. */
  readonly path?: string;
  /** Puts the receiver in the form that the implementations take. */
  readonly prepare?: (call: Call, receiver: Value) => Prepared;
}

export interface Row {
  readonly owner: Owner<unknown, Value>;
  readonly name: string;
  /** Whatever follows the name; see `signature.ts`. */
  readonly signature: string;
  /** Inference checks the arguments against the signature, and the compiler has checked this against it. */
  readonly implementation: (call: Call, ...args: Value[]) => Value | Run;
}

/** A row whose key is computed, which as a property's name would lose its type. */
export function row<const Key extends string, Self = Value, Prepared extends Value = never>(
  owner: Owner<Self, Prepared>,
  key: Key,
  implementation: NoInfer<Implementation<Key, Self, Prepared>>,
): Row {
  const cut = key.search(/\W/);
  return { owner, name: key.slice(0, cut), signature: key.slice(cut), implementation: implementation as never };
}

export function rows<Keys extends string, Self = Value, Prepared extends Value = never>(
  owner: Owner<Self, Prepared>,
  table: { [Key in Keys]: NoInfer<Implementation<Key, Self, Prepared>> },
): Row[] {
  return (Object.keys(table) as Keys[]).map((key) => row(owner, key, table[key]));
}

export function typeOwner<Pattern extends string>(
  pattern: Pattern,
  name = pattern.replace(/<.*/, ''),
): Owner<ValueOf<Pattern>> {
  return { title: `\`${pattern}\``, pattern, accepts: (self) => nameOf(self) === name };
}

export function moduleOwner(path: string): Owner {
  return { title: `\`std::${path}\``, path, accepts: () => false };
}

/** An unsuffixed number has no methods of its own, unless unseen code has given it a type. */
function numberOwner<Self>(title: string, isSort: (type: Type) => boolean, has?: (type: Type) => boolean): Owner<Self> {
  const accepts = (self: Type): boolean => {
    const known = prune(self);
    const named = known.kind === 'con' ? known : known.guess;
    return (
      isSort(known) && (named ? (has?.(named) ?? true) : !has && known.kind === 'var' && known.doubt !== undefined)
    );
  };
  return { title, accepts, isNumeric: true };
}

export const INTEGER = numberOwner<bigint>('Integers', isInteger);
export const SIGNED = numberOwner<bigint>('Signed integers', isInteger, (type) => isA(type, 'signed'));
export const UNSIGNED = numberOwner<bigint>('Unsigned integers', isInteger, (type) => isA(type, 'unsigned'));
export const BYTE = numberOwner<bigint>('`u8`', isInteger, (type) => nameOf(type) === 'u8');
export const FLOAT = numberOwner<Float>('Floats', isFloat);
export const SINGLE = numberOwner<Float>('`f32`', isFloat, (type) => nameOf(type) === 'f32');
export const DOUBLE = numberOwner<Float>('`f64`', isFloat, (type) => nameOf(type) === 'f64');

export const signatureOf = query((row: Row) => parseSignature(row.signature));
