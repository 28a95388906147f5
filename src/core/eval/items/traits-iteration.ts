import { declOf } from '../names/scope';
import { ITERATOR_TYPES, type IteratorType } from '../types/iterator-types';
import { fillTemplate, template } from '../types/signature';
import {
  argOf,
  argsOf,
  con,
  fresh,
  isA,
  isNumeric,
  isOneOf,
  isOpen,
  isReference,
  isSequence,
  nameOf,
  reference,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { type Require, type Rule, type Verdict, waitFor } from './traits';

export function isIterator(type: Type): boolean {
  return nameOf(type) === '&mut' ? isIterator(argOf(type)) : ITERATOR_TYPES.has(nameOf(type));
}

/** Matches an iterator's type against its row, and returns a way to write that row's templates. */
function filler(row: IteratorType, type: Type, require: Require): (text: string) => Type {
  const types = new Map<string, Type>();
  const fill = (text: string): Type => fillTemplate(template(text), types, require);
  unify(fill(row.pattern), type);
  return fill;
}

/** A rule about iterators, which `&mut I` shares with `I`. */
function ofIterator(
  decide: (row: IteratorType, fill: (text: string) => Type, require: Require, type: Type, first: Type) => Verdict,
): Rule {
  const rule: Rule = (require, type, first, second) => {
    if (nameOf(type) === '&mut') return rule(require, argOf(type), first, second);
    if (isOpen(type)) return waitFor(type);
    const row = ITERATOR_TYPES.get(nameOf(type));
    return row ? decide(row, filler(row, type, require), require, type, first) : false;
  };
  return rule;
}

function capability(key: 'back' | 'exact'): Rule {
  return ofIterator((row, fill, require, type) => {
    // Taking from an endless repetition gives a known number of items.
    const inner = argOf(type);
    if (nameOf(type) === 'Take' && (key === 'back' ? isOneOf(inner, 'Repeat') : isA(inner, 'endless'))) return true;
    if (key === 'exact' && isOneOf(type, 'Range', 'RangeInclusive'))
      return nameOf(inner) ? isA(inner, nameOf(type) === 'Range' ? 'exactRange' : 'exactInclusiveRange') : 'later';
    for (const need of row[key] ?? []) {
      const [subject = '', trait = ''] = need.split(': ');
      require(trait, fill(subject));
    }
    return row[key] !== undefined;
  });
}

const intoIterator: Rule = (require, source, iterator) => {
  const target = isReference(source) ? argOf(source) : source;
  if (isOpen(target)) return waitFor(target);
  if (isIterator(source) && isA(target, 'range')) require('Step', argOf(target));
  if (isIterator(source)) return unify(iterator, source);
  const name = nameOf(target);
  const family = isA(target, 'fallible') ? 'option' : 'slice';
  if (family === 'slice' && !isSequence(target)) return false;
  if (isReference(source))
    return unify(iterator, con(`${family}:${nameOf(source) === '&' ? 'Iter' : 'IterMut'}`, argOf(target)));
  if (name === 'array') return unify(iterator, con('array:IntoIter', ...argsOf(target)));
  return name !== 'slice' && unify(iterator, con(name === 'Vec' ? 'vec:IntoIter' : 'option:IntoIter', argOf(target)));
};

/** `Option` and `Result` collect, sum and multiply their contents, and stop at the first failure. */
function throughWrapper(trait: string, require: Require, target: Type, item: Type): Verdict | undefined {
  if (!isA(target, 'fallible')) return undefined;
  const inner = fresh();
  if (!unify(item, con(nameOf(target), inner, ...argsOf(target).slice(1)))) return false;
  require(trait, argOf(target), inner);
  return true;
}

function isText(item: Type): Verdict {
  const own = nameOf(item) === '&' ? argOf(item) : item;
  if (isOpen(own)) return waitFor(own);
  return nameOf(own) === 'char' || nameOf(item) === 'String' || nameOf(own) === 'str';
}

const fromIterator: Rule = (require, target, item) => {
  if (isOpen(target)) return waitFor(target);
  const name = nameOf(target);
  if (name === 'Vec') return unify(argOf(target), item);
  if (name === 'String') return isText(item);
  if (name !== 'tuple') return throughWrapper('FromIterator', require, target, item) ?? false;
  const parts = argsOf(target).map(() => fresh());
  argsOf(target).forEach((each, index) => require('Extend', each, parts[index] as Type));
  return unify(item, con('tuple', ...parts));
};

const extend: Rule = (require, target, item) => {
  if (isOpen(target) || unseen(item)) return unseen(item) ? 'unknown' : waitFor(target);
  if (nameOf(target) === 'String') return isText(item);
  if (nameOf(target) !== 'Vec') return nameOf(target) === 'tuple' ? 'unknown' : false;
  if (isOpen(item)) return 'later';
  const element = argOf(target);
  if (nameOf(item) !== '&') return unify(element, item);
  // A `Vec<T>` takes both `T` and `&T`, so a reference does not tell which it is.
  if (isOpen(element)) return waitFor(element);
  if (nameOf(element) === '&' && !isReference(argOf(item))) return unify(element, item);
  require('Copy', element);
  return unify(reference(element), item);
};

function accumulation(trait: string): Rule {
  return (require, target, item) => {
    if (isOpen(target)) return waitFor(target);
    if (!isNumeric(target)) return throughWrapper(trait, require, target, item) ?? false;
    const own = nameOf(item) === '&' ? argOf(item) : item;
    if (isOpen(own) || declOf(own)) return declOf(own) ? 'unknown' : waitFor(own);
    // Every number type has these impls, so two unsuffixed types do not decide each other.
    return nameOf(target) || nameOf(own) ? unify(target, own) : 'later';
  };
}

/** What `concat` and `join` make of a slice of these items. */
const concat: Rule = (require, item, output) => {
  const own = isReference(item) ? argOf(item) : item;
  if (isOpen(own)) return waitFor(own);
  if (nameOf(own) === 'str' || nameOf(item) === 'String') return unify(output, con('String'));
  if (!isSequence(own) || (own !== item && nameOf(own) !== 'slice')) return 'unknown';
  require('Clone', argOf(own));
  return unify(output, con('Vec', argOf(own)));
};

export const ITERATION_TRAITS: Record<string, Rule> = {
  Iterator: ofIterator((row, fill, require, type, item) => {
    if (isA(type, 'range')) require('Step', argOf(type));
    return unify(item, fill(row.item));
  }),
  DoubleEnded: capability('back'),
  ExactSize: capability('exact'),
  /** `size_hint` is known only where it is exact. */
  Measurable: ofIterator((row, fill, require) => {
    for (const need of row.exact ?? []) require('Measurable', fill(need.split(': ')[0] ?? ''));
    return row.exact !== undefined || 'unknown';
  }),
  /** `cycle` needs `Clone`, which iterators that own a `&mut` lack, and a few others. */
  Repeatable: (require, type) => {
    if (isOpen(type)) return waitFor(type);
    if (isA(type, 'neverClone')) return false;
    if (isA(type, 'ownsItems')) require('Clone', argOf(type));
    for (const arg of argsOf(type)) if (isIterator(arg)) require('Repeatable', arg);
    return true;
  },
  Reference: (_, type, target) => unify(type, reference(target, nameOf(type) === '&mut')),
  /** A pattern that splits the same from both ends. Text does not. */
  Char: (_, type) => {
    if (isOpen(type)) return waitFor(type);
    return nameOf(type) === 'char' || (nameOf(argOf(type)) !== 'str' && 'unknown');
  },
  IntoIterator: intoIterator,
  FromIterator: fromIterator,
  Extend: extend,
  Sum: accumulation('Sum'),
  Product: accumulation('Product'),
  Concat: concat,
  Join: (_, output, separator) => {
    if (isOpen(output) || isOpen(separator)) return waitFor(isOpen(output) ? output : separator);
    if (nameOf(output) === 'String') return unify(separator, reference(con('str'))) || 'unknown';
    return !isSequence(argOf(separator)) && unify(separator, reference(argOf(output))) ? true : 'unknown';
  },
  Try: (_, wrapper, output) => {
    if (isOpen(wrapper)) return waitFor(wrapper);
    return isA(wrapper, 'fallible') && unify(argOf(wrapper), output);
  },
};
