import { memoized } from '../../memo';
import { parseSignature } from '../types/signature';
import { isFloat, isInteger, nameOf, prune, type Type } from '../types/type';
import type { Call } from './builtin-call';
import type { Run } from './machine';
import type { Value } from './values';

/** What a group of rows belongs to: a type, a trait or a module. */
export interface Owner {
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
  readonly prepare?: (call: Call, receiver: Value) => Value;
}

/** Inference has checked the arguments against the signature, so each row declares their JavaScript types. */
export type Implementation = (call: Call, ...args: never[]) => Value | Run;

export interface Row {
  readonly owner: Owner;
  readonly name: string;
  /** Whatever follows the name; see `signature.ts`. */
  readonly signature: string;
  readonly implementation: Implementation;
}

export type Table = Record<string, Implementation>;

export function rows(owner: Owner, table: Table): Row[] {
  return Object.entries(table).map(([text, implementation]) => {
    const cut = text.search(/\W/);
    return { owner, name: text.slice(0, cut), signature: text.slice(cut), implementation };
  });
}

export function typeOwner(pattern: string, name = pattern.replace(/<.*/, '')): Owner {
  return { title: `\`${pattern}\``, pattern, accepts: (self) => nameOf(self) === name };
}

export function moduleOwner(path: string): Owner {
  return { title: `\`std::${path}\``, path, accepts: () => false };
}

/** An unsuffixed number has no methods of its own, unless unseen code has given it a type. */
function numberOwner(title: string, isSort: (type: Type) => boolean, names?: RegExp): Owner {
  const accepts = (self: Type): boolean => {
    const known = prune(self);
    const name = known.kind === 'con' ? known.name : known.guess?.name;
    return (
      isSort(known) &&
      (name ? (names?.test(name) ?? true) : !names && known.kind === 'var' && known.doubt !== undefined)
    );
  };
  return { title, accepts, isNumeric: true };
}

export const INTEGER = numberOwner('Integers', isInteger);
export const SIGNED = numberOwner('Signed integers', isInteger, /^i/);
export const UNSIGNED = numberOwner('Unsigned integers', isInteger, /^u/);
export const BYTE = numberOwner('`u8`', isInteger, /^u8$/);
export const FLOAT = numberOwner('Floats', isFloat);
export const SINGLE = numberOwner('`f32`', isFloat, /32/);
export const DOUBLE = numberOwner('`f64`', isFloat, /64/);

export const signatureOf = memoized((row: Row) => parseSignature(row.signature));
