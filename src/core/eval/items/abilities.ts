import { both, type Truth } from '../../project/cfg';
import { Decl, declOf, type Scope } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { ITERATOR_TYPES } from '../types/iterator-types';
import { TRAIT_PATHS } from '../types/known-items';
import {
  argOf,
  argsOf,
  fresh,
  isA,
  isDeclared,
  isFloat,
  isOpen,
  isPointer,
  isReference,
  lengthOf,
  nameOf,
  peelReferences,
  type Type,
} from '../types/type';
import { stdRef } from './bounds';
import { fieldTypes, shapesOfDecl } from './data-types';
import { derives, Impls } from './impls';
import { isImplemented, solveAll } from './solve';
import { judge, type Require } from './traits';

// What can be done with a value of a type, for features that write code around one.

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
  if (isReference(type) && !isA(trait, 'ofReference'))
    return (nameOf(type) === '&mut' || !isA(trait, 'iterator')) && hasTrait(trait, argOf(type), scope);
  const isByParts = isA(trait, 'derivable');
  const parts = (): Truth =>
    both(...argsOf(type).map((arg) => lengthOf(arg) !== undefined || hasTrait(trait, arg, scope)));
  const decl = declOf(type);
  if (isByParts && derives(decl, trait) === true) return parts();
  if (isDeclared(peelReferences(type)) && !(isReference(type) && isByParts))
    return isImplemented(stdRef(TRAIT_PATHS[trait] ?? '', type), scope);
  if (trait === 'Error' || (trait === 'Display' && isA(type, 'error'))) return isA(type, 'error');
  if (trait === 'DerefMut') return isA(type, 'heap');
  if (isByParts && !isA(trait, 'structural')) {
    if (trait === 'Debug' && ITERATOR_TYPES.has(nameOf(type))) return nameOf(type) !== 'impl:Iterator' && 'maybe';
    return nameOf(type) !== 'fn' && (trait === 'Debug' || !isFloat(type)) && parts();
  }
  const truth = byRules(trait, [type, fresh()], scope);
  if (truth !== 'maybe') return truth;
  if (trait === 'Display' || (trait === 'Default' && isA(type, 'neverDefault'))) return false;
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
