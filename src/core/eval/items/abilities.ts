import { both, type Truth } from '../../project/cfg';
import { Decl, declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { ITERATOR_TYPES } from '../types/iterator-types';
import {
  argOf,
  argsOf,
  fresh,
  isDeclared,
  isFloat,
  isOpen,
  isPointer,
  isReference,
  nameOf,
  peelReferences,
  type Type,
} from '../types/type';
import { stdRef } from './bounds';
import { fieldTypes, shapesOfDecl } from './data-types';
import { derives, Impls } from './impls';
import { isImplemented, solveAll } from './solve';
import { judge, type Require, STRUCTURAL } from './traits';

// What can be done with a value of a type, for features that write code around one.

export const TRAIT_PATHS: Readonly<Record<string, string>> = {
  Clone: 'clone::Clone',
  Copy: 'marker::Copy',
  Default: 'default::Default',
  PartialEq: 'cmp::PartialEq',
  PartialOrd: 'cmp::PartialOrd',
  Ord: 'cmp::Ord',
  Hash: 'hash::Hash',
  Debug: 'fmt::Debug',
  Display: 'fmt::Display',
  Eq: 'cmp::Eq',
  Error: 'error::Error',
  DerefMut: 'ops::DerefMut',
  Iterator: 'iter::Iterator',
  IntoIterator: 'iter::IntoIterator',
  DoubleEnded: 'iter::DoubleEndedIterator',
};

/** Std's errors that are among the evaluator's own types. */
const ERRORS: ReadonlySet<string> = new Set([
  'TryFromIntError',
  'ParseIntError',
  'ParseFloatError',
  'TryFromSliceError',
  'CharTryFromError',
  'TryFromCharError',
  'Infallible',
]);

/** What the rules for Rust's own types say of a goal. Impls and bounds decide for other types within those. */
export function byRules(trait: string, types: readonly Type[], scope: Scope): Truth {
  const truths: Truth[] = [];
  const require: Require = (inner, ...args) => {
    const [subject = fresh()] = args;
    const isWritten = inner in TRAIT_PATHS && isDeclared(subject);
    const verdict = isWritten ? hasTrait(inner, subject, scope) : judge(inner, args, require);
    truths.push(typeof verdict === 'boolean' ? verdict : 'maybe');
  };
  require(trait, ...types);
  return both(...truths);
}

/** `trait` is the name of one of std's. */
export function hasTrait(trait: string, type: Type, scope: Scope): Truth {
  if (isOpen(type)) return 'maybe';
  const passesOn = isReference(type) && !/^(Clone|Copy|Default|IntoIterator)$/.test(trait);
  if (passesOn)
    return (nameOf(type) === '&mut' || !/^(Iterator|DoubleEnded)$/.test(trait)) && hasTrait(trait, argOf(type), scope);
  const isByParts = STRUCTURAL.has(trait) || /^(Hash|Debug|Eq)$/.test(trait);
  const parts = (): Truth =>
    both(...argsOf(type).map((arg) => nameOf(arg).startsWith('#') || hasTrait(trait, arg, scope)));
  const decl = declOf(type);
  if (isByParts && derives(decl, trait) === true) return parts();
  if (isDeclared(peelReferences(type)) && !(isReference(type) && isByParts))
    return isImplemented(stdRef(TRAIT_PATHS[trait] ?? '', type), scope);
  if (trait === 'Error' || (trait === 'Display' && ERRORS.has(nameOf(type)))) return ERRORS.has(nameOf(type));
  if (trait === 'DerefMut') return /^(Vec|String)$/.test(nameOf(type));
  if (isByParts && !STRUCTURAL.has(trait)) {
    if (trait === 'Debug' && ITERATOR_TYPES.has(nameOf(type))) return nameOf(type) !== 'impl:Iterator' && 'maybe';
    return nameOf(type) !== 'fn' && (trait === 'Debug' || !isFloat(type)) && parts();
  }
  const truth = byRules(trait, [type, fresh()], scope);
  if (truth !== 'maybe') return truth;
  if (trait === 'Display' || (trait === 'Default' && /^(&|Result|Ordering|fn)/.test(nameOf(type)))) return false;
  return both('maybe', !isByParts || trait === 'Default' || parts());
}

/** What iterating over a type gives. It stays open where that is not known. */
export function itemOf(type: Type, scope: Scope): Type {
  const [iterator, item] = [hasTrait('Iterator', type, scope) === true ? type : fresh(), fresh()];
  solveAll(scope, ({ require }) => {
    if (iterator !== type) require({ name: 'IntoIterator', types: [type, iterator] });
    require({ name: 'Iterator', types: [iterator, item] });
    return true;
  });
  return item;
}

/** Whether dropping a value runs an impl of the user's. */
export function hasDestructor(type: Type, met = new Set<Decl>()): boolean {
  const decl = declOf(type);
  if (isReference(type) || isPointer(type)) return false;
  if (argsOf(type).some((arg) => hasDestructor(arg, met))) return true;
  if (!decl || met.has(decl) || stdPathOf(decl)) return false;
  met.add(decl);
  return (
    new Impls(decl.scope, type).ofTrait({ std: 'ops::Drop' }, 'drop').length > 0 ||
    shapesOfDecl(decl).some((shape) => fieldTypes(type, shape).some((field) => hasDestructor(field, met)))
  );
}
