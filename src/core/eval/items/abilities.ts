import { both, type Truth } from '../../project/cfg';
import { Decl, declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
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
import { all, judge, type Require, STRUCTURAL, type Verdict } from './traits';

// What can be done with a value of a type, for features that write code around one.

const TRAIT_PATHS: Readonly<Record<string, string>> = {
  Clone: 'clone::Clone',
  Copy: 'marker::Copy',
  Default: 'default::Default',
  PartialEq: 'cmp::PartialEq',
  PartialOrd: 'cmp::PartialOrd',
  Ord: 'cmp::Ord',
  Hash: 'hash::Hash',
  Debug: 'fmt::Debug',
  Display: 'fmt::Display',
  DerefMut: 'ops::DerefMut',
  Iterator: 'iter::Iterator',
  IntoIterator: 'iter::IntoIterator',
  DoubleEnded: 'iter::DoubleEndedIterator',
};

function byRules(trait: string, type: Type): Verdict {
  const verdicts: Verdict[] = [];
  const require: Require = (inner, ...types) => void verdicts.push(judge(inner, types, require));
  require(trait, type, fresh());
  return all(verdicts);
}

/** `trait` is the name of one of std's. */
export function hasTrait(trait: string, type: Type, scope: Scope): Truth {
  if (isOpen(type)) return 'maybe';
  const passesOn = isReference(type) && !/^(Clone|Copy|Default|IntoIterator)$/.test(trait);
  if (passesOn)
    return (nameOf(type) === '&mut' || !/^(Iterator|DoubleEnded)$/.test(trait)) && hasTrait(trait, argOf(type), scope);
  const isByParts = STRUCTURAL.has(trait) || trait === 'Hash' || trait === 'Debug';
  const parts = (): Truth =>
    both(...argsOf(type).map((arg) => nameOf(arg).startsWith('#') || hasTrait(trait, arg, scope)));
  const decl = declOf(type);
  if (isByParts && derives(decl, trait) === true) return parts();
  if (isDeclared(peelReferences(type)) && !(isReference(type) && isByParts))
    return isImplemented(stdRef(TRAIT_PATHS[trait] ?? '', type), scope);
  if (trait === 'Hash' || trait === 'Debug')
    return nameOf(type) !== 'fn' && (trait === 'Debug' || !isFloat(type)) && parts();
  const verdict = byRules(trait, type);
  if (typeof verdict === 'boolean') return verdict;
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
