import { floatFormat } from '../../numbers/float';
import { intType } from '../../numbers/integer';
import { type Decl, declOf } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { ITERATOR_TYPES } from '../types/iterator-types';
import {
  argOf,
  argsOf,
  con,
  isA,
  isAbstract,
  isDeclared,
  isFloat,
  isInteger,
  isNumeric,
  isOneOf,
  isOpen,
  isPointer,
  isReference,
  lengthOf,
  lengthType,
  nameOf,
  peelReferences,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { hasDestructor } from './abilities';
import { defaultVariant, fieldTypes, shapesOfDecl } from './data-types';
import { isOrdered } from './discriminants';
import { derives } from './impls';
import { CONVERSION_TRAITS } from './traits-conversion';
import { ITERATION_TRAITS } from './traits-iteration';
import { OPERATOR_TRAITS } from './traits-operator';

/** `later`: ask again when more is inferred. `unknown`: it may hold, but cannot be evaluated. */
export type Verdict = boolean | 'later' | 'unknown';
export type Require = (trait: string, ...types: Type[]) => void;
/** Decides whether `subject` has a trait, and infers what follows from that. */
export type Rule = (require: Require, subject: Type, first: Type, second: Type) => Verdict;

/** What to say of a type that is not known yet. */
export function waitFor(type: Type): Verdict {
  return unseen(type) ? 'unknown' : 'later';
}

export function all(verdicts: readonly Verdict[]): Verdict {
  return ([false, 'unknown', 'later'] as const).find((verdict) => verdicts.includes(verdict)) ?? true;
}

/** Whether a trait is derived, and so is that of each user's type among the fields, so that it works field by field. */
function isPlainlyDerived(trait: string, type: Type, decl: Decl, met: Set<Decl>): boolean {
  if (derives(decl, trait) !== true || (isA(trait, 'order') && !isOrdered(decl))) return false;
  // `max` and `sort` go through `PartialOrd`, which may be written out beside a derived `Ord`.
  if (trait === 'Ord' && derives(decl, 'PartialOrd') !== true) return false;
  // A derived `Clone` of a plain `Copy` type is the copy.
  const isCopied =
    trait === 'Copy' || (trait === 'Clone' && decl.generics.length === 0 && derives(decl, 'Copy') === true);
  if (isCopied || met.has(decl)) return true;
  met.add(decl);
  const isPlain = (part: Type): boolean => {
    const own = declOf(part);
    if ((trait === 'Clone' && nameOf(part) === '&') || isPointer(part)) return true;
    if (stdPathOf(own)) return hasStructural(trait, part) === true;
    return (!own || isPlainlyDerived(trait, part, own, met)) && argsOf(part).every(isPlain);
  };
  return shapesOfDecl(decl).every((shape) => fieldTypes(type, shape).every(isPlain));
}

/** The traits that a type has when all its parts do. */
export function hasStructural(trait: string, type: Type): Verdict {
  if (isOpen(type)) return waitFor(type);
  if (isNumeric(type)) return !(trait === 'Ord' && isFloat(type));
  const name = nameOf(type);
  const decl = declOf(type);
  const parts = (): Verdict => all(argsOf(type).map((arg) => hasStructural(trait, arg)));
  const copies = trait === 'Copy' || trait === 'Clone';
  if (stdPathOf(decl) === 'marker::PhantomData') return trait !== 'Default' || 'unknown';
  if (isA(type, 'cString')) return isA(trait, 'comparison') || 'unknown';
  if (isA(type, 'numberWrapper')) return trait === 'Default' ? 'unknown' : parts();
  if (decl && trait === 'Default')
    return (
      (derives(decl, trait) === true && defaultVariant(decl)?.style === 'unit' && !hasDestructor(type)) || 'unknown'
    );
  if (decl) return isPlainlyDerived(trait, type, decl, new Set()) ? parts() : 'unknown';
  if (isAbstract(type)) return 'unknown';
  if (lengthOf(type) !== undefined || (isPointer(type) && trait !== 'Default')) return true;
  if (isReference(type) && copies) return name === '&';
  if (isReference(type)) return trait === 'Default' ? isA(argOf(type), 'unsized') || 'unknown' : parts();
  if (name === 'fn' || name === 'Arguments') return copies;
  if (ITERATOR_TYPES.has(name) && !isA(type, 'range'))
    return trait === 'Clone' || trait === 'Default' ? 'unknown' : false;
  if (isA(type, 'unordered') && isA(trait, 'order')) return false;
  if (name === 'TryFromSliceError' && trait === 'PartialEq') return false;
  if (copies && isA(type, 'unsized')) return false;
  if (trait === 'Copy' && isA(type, 'neverCopy')) return false;
  if (name === 'tuple' && argsOf(type).length > 12 && !copies) return false;
  if (trait !== 'Default') return parts();
  if (name === 'array') return (lengthOf(argOf(type, 1)) ?? 0) <= 32 && parts();
  return isOneOf(type, 'Option', 'Vec', 'String', 'bool', 'char') || (name === 'tuple' ? parts() : 'unknown');
}

function integerTwin(prefix: string): Rule {
  return (_, subject, twin) => (nameOf(subject) ? unify(twin, con(prefix + nameOf(subject).slice(1))) : 'later');
}

const RULES: Record<string, Rule> = {
  '=': (_, subject, other) => unify(subject, other),
  Signed: integerTwin('i'),
  Unsigned: integerTwin('u'),
  /** Only a constant above zero compiles as a chunk size. */
  NonZero: (_, length) => (isOpen(length) ? waitFor(length) : lengthOf(length) !== 0 || 'unknown'),
  Bytes: (_, subject, bytes, pointerWidth) => {
    const name = nameOf(subject);
    const bits = isA(subject, 'pointerSized') ? lengthOf(pointerWidth) : (intType(name) ?? floatFormat(name))?.bits;
    return bits ? unify(bytes, con('array', con('u8'), lengthType(bits / 8))) : 'later';
  },
  Known: (_, subject) => (isOpen(subject) ? waitFor(subject) : true),
  Display: (require, subject) => {
    if (isOpen(subject)) return waitFor(subject);
    return (
      isNumeric(subject) ||
      isA(subject, 'displayed') ||
      (nameOf(subject) === '&' ? judge('Display', [argOf(subject)], require) : 'unknown')
    );
  },
  Step: (_, subject) => (isOpen(subject) ? waitFor(subject) : isInteger(subject) || nameOf(subject) === 'char'),
};

export function judge(trait: string, types: readonly Type[], require: Require): Verdict {
  const [subject, first, second] = types as [Type, Type, Type];
  if (isA(trait, 'structural')) return hasStructural(trait, subject);
  const rule =
    RULES[trait] ??
    OPERATOR_TRAITS[trait] ??
    OPERATOR_TRAITS[trait.slice(0, -1)] ??
    ITERATION_TRAITS[trait] ??
    CONVERSION_TRAITS[trait];
  if (!rule) throw new Error(`A method table names the trait \`${trait}\`, which has no rule.`);
  // The rules know nothing of a type that stands for others.
  const verdict = rule(require, subject, first, second);
  return verdict === false && trait !== '=' && types.some((type) => isDeclared(peelReferences(type)))
    ? 'unknown'
    : verdict;
}
