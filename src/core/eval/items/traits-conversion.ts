import { INT_NAMES, intType } from '../../numbers/integer';
import { platformOf } from '../../project/platform';
import { declOf } from '../names/scope';
import {
  argOf,
  con,
  doubtIn,
  isA,
  isFloat,
  isInteger,
  isNumeric,
  isOneOf,
  isOpen,
  isReference,
  isSequence,
  nameOf,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { couldBe } from './impls';
import { type Rule, type Verdict, waitFor } from './traits';

/** Whether std has `From<from> for to`, between scalars. It is the same on every platform. */
export function convertsLosslessly(from: string, to: string): boolean {
  if (from === to) return true;
  if (from === 'bool') return to !== 'char';
  if (from === 'char') return ['u32', 'u64', 'u128'].includes(to);
  if (to === 'char') return from === 'u8';
  if (from === 'f32') return to === 'f64';
  const source = isA(from, 'pointerSized') ? undefined : intType(from);
  if (!source) return false;
  if (to === 'f32' || to === 'f64') return source.bits <= (to === 'f32' ? 16 : 32);
  const target = intType(to, platformOf(16));
  return target !== undefined && target.min <= source.min && target.max >= source.max;
}

function isScalar(type: Type): boolean {
  return isNumeric(type) || nameOf(type) === 'bool' || nameOf(type) === 'char';
}

function candidates(type: Type): readonly string[] {
  if (nameOf(type)) return [nameOf(type)];
  return isInteger(type) ? INT_NAMES : ['f32', 'f64'];
}

/** An unsuffixed number takes its type from the impls only when exactly one of them fits. */
function convertScalars(to: Type, from: Type): Verdict {
  const pairs = candidates(from).flatMap((source) =>
    candidates(to)
      .filter((target) => convertsLosslessly(source, target))
      .map((target) => [source, target] as const),
  );
  const [only, another] = pairs;
  if (!only) return false;
  return another ? 'later' : unify(from, con(only[0])) && unify(to, con(only[1]));
}

const from: Rule = (require, to, source) => {
  if (unseen(to) || unseen(source)) return 'unknown';
  if (isOpen(to) || isOpen(source)) return 'later';
  if (isScalar(to) && isScalar(source)) return convertScalars(to, source);
  const borrowed = isReference(source) ? argOf(source) : source;
  if (isScalar(to) && (isNumeric(borrowed) || isA(borrowed, 'builtInData'))) return false;
  if (nameOf(to) === 'Vec' && isSequence(borrowed) && !(nameOf(borrowed) === 'Vec' && borrowed !== source)) {
    if (borrowed !== source) require('Clone', argOf(to));
    return unify(argOf(to), argOf(borrowed));
  }
  if (nameOf(to) === 'String' && isOneOf(borrowed, 'str', 'String', 'char'))
    return nameOf(borrowed) !== 'char' || borrowed === source;
  return isScalar(source) && isOneOf(to, 'String', 'Vec', 'array') ? false : 'unknown';
};

function tryFromScalar(to: Type, source: Type, error: Type): Verdict {
  if (isFloat(source) && !nameOf(source) && nameOf(to) === 'f32') unify(source, to);
  if (!nameOf(to) || !nameOf(source)) return doubtIn(to, source) ? 'unknown' : 'later';
  const [target, origin] = [nameOf(to), nameOf(source)];
  if (convertsLosslessly(origin, target)) return unify(error, con('Infallible'));
  if ((isInteger(to) || (target === 'bool' && !isA(source, 'pointerSized'))) && isInteger(source))
    return unify(error, con('TryFromIntError'));
  if (origin === 'u32' && target === 'char') return unify(error, con('CharTryFromError'));
  if (origin === 'char' && isOneOf(to, 'u8', 'u16', 'usize')) return unify(error, con('TryFromCharError'));
  return false;
}

const tryFrom: Rule = (require, to, source, error) => {
  if (unseen(to) || unseen(source)) return 'unknown';
  if (isOpen(to) || isOpen(source)) return 'later';
  if (isScalar(to) && isScalar(source)) return tryFromScalar(to, source, error);
  const borrowed = isReference(source) ? argOf(source) : source;
  if (isScalar(to) && (isNumeric(borrowed) || isA(borrowed, 'builtInData'))) return false;
  const array = isReference(to) ? argOf(to) : to;
  if (nameOf(array) !== 'array') return 'unknown';
  if (nameOf(source) === 'Vec' && array === to) return unify(argOf(to), argOf(source)) && unify(error, source);
  if (!isReference(source) || nameOf(argOf(source)) !== 'slice' || (isReference(to) && nameOf(to) !== nameOf(source)))
    return 'unknown';
  if (array === to) require('Copy', argOf(array));
  return unify(argOf(array), argOf(argOf(source))) && unify(error, con('TryFromSliceError'));
};

export const CONVERSION_TRAITS: Record<string, Rule> = {
  From: from,
  TryFrom: tryFrom,
  FromStr: (_, target, error) => {
    if (isOpen(target)) return waitFor(target);
    return isNumeric(target) ? unify(error, con(isInteger(target) ? 'ParseIntError' : 'ParseFloatError')) : 'unknown';
  },
  /** `?` converts its error with `From`; only the conversion to itself is evaluated. */
  SameError: (_, outer, inner) => {
    if (unseen(outer) || unseen(inner)) return 'unknown';
    if (isOpen(outer) || isOpen(inner)) return 'later';
    return (nameOf(outer) === nameOf(inner) && declOf(outer) === declOf(inner) && couldBe(outer, inner)) ||
      (isInteger(outer) && !nameOf(inner))
      ? unify(outer, inner)
      : 'unknown';
  },
  /** What `contains`, `split` and their kin search a string for. */
  Pattern: (_, needle) => {
    if (isOpen(needle)) return waitFor(needle);
    return nameOf(needle) === 'char' || (nameOf(needle) === '&' && nameOf(argOf(needle)) === 'str') || 'unknown';
  },
};
