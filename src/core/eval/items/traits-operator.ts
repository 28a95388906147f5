import { declOf } from '../names/scope';
import {
  argOf,
  con,
  isA,
  isFloat,
  isInteger,
  isNumeric,
  isOneOf,
  isOpen,
  isReference,
  isSequence,
  nameOf,
  partsOf,
  peelReferences,
  type Type,
  unify,
  UNIT,
  unseen,
  USIZE,
} from '../types/type';
import { type Rule, type Verdict, waitFor } from './traits';

/** The standard library implements its operators on `&T` as well as on `T`. */
function operand(type: Type): Type {
  return nameOf(type) === '&' ? argOf(type) : type;
}

function undecided(left: Type, right: Type): Verdict | undefined {
  if (unseen(left) || unseen(right) || declOf(left) || declOf(right) || nameOf(left) === '!' || nameOf(right) === '!')
    return 'unknown';
  return isOpen(left) || isOpen(right) ? 'later' : undefined;
}

function binary(accepts: (left: Type, right: Type) => boolean): Rule {
  return (_, leftType, rightType, result) => {
    const [left, right] = [operand(leftType), operand(rightType)];
    return undecided(left, right) ?? (accepts(left, right) && unify(result, left));
  };
}

function unary(accepts: (type: Type) => boolean): Rule {
  return (_, type, result) =>
    undecided(operand(type), UNIT) ?? (accepts(operand(type)) && unify(result, operand(type)));
}

const arithmetic = binary((left, right) => (isInteger(left) || isFloat(left)) && unify(left, right));
const bitwise = binary((left, right) => (isInteger(left) || nameOf(left) === 'bool') && unify(left, right));
const shift = binary((left, right) => isInteger(left) && isInteger(right));

const addition: Rule = (require, left, right, result) => {
  if (nameOf(left) !== 'String') return arithmetic(require, left, right, result);
  return unify(result, left) && (isReference(right) && isA(peelReferences(right), 'text') ? true : 'unknown');
};

/** `==` also holds between these kinds of sequence and of string. */
const EQUATED = new Set(
  `String=str String=&str str=String &str=String Vec=Vec Vec=slice Vec=&slice Vec=array Vec=&array slice=Vec slice=array
  slice=slice &slice=Vec &slice=array array=slice array=&slice`.split(/\s+/),
);

function crossEquality(left: Type, right: Type): 'items' | 'text' | undefined {
  const shape = (type: Type): string => (isReference(type) ? '&' + nameOf(argOf(type)) : nameOf(type));
  if (!EQUATED.has(`${shape(left)}=${shape(right)}`)) return undefined;
  return isA(left, 'text') || isA(right, 'text') ? 'text' : 'items';
}

function comparison(operator: string): Rule {
  const trait = operator === '==' || operator === '!=' ? 'PartialEq' : 'PartialOrd';
  return (require, left, right) => {
    if (unseen(left) || unseen(right)) return 'unknown';
    if (
      isOpen(left) ||
      (isOpen(right) &&
        !(isNumeric(left) && nameOf(left)) &&
        !isOneOf(left, 'bool', 'char', 'Option', 'Result', 'tuple'))
    )
      return 'later';
    if (isReference(left) && isReference(right)) {
      require(operator, argOf(left), argOf(right));
      return trait === 'PartialEq' || nameOf(left) === nameOf(right);
    }
    // What a reference leads to decides whether it compares with an array or a string.
    const open = [left, right].filter(isReference).map(peelReferences).find(isOpen);
    if (open && !isOpen(right)) return waitFor(open);
    const cross = trait === 'PartialEq' ? crossEquality(left, right) : undefined;
    if (cross === 'text') return true;
    const arrays = trait === 'PartialEq' && nameOf(left) === 'array' && nameOf(right) === 'array';
    if (cross || arrays) {
      require(operator, argOf(isReference(left) ? argOf(left) : left), argOf(
        isReference(right) ? argOf(right) : right,
      ));
      return !arrays || unify(argOf(left, 1), argOf(right, 1));
    }
    if (declOf(left) !== declOf(right) || partsOf(left).some((part) => nameOf(part) === '!')) return 'unknown';
    require(trait, left);
    return unify(left, right);
  };
}

const index: Rule = (_, base, position, output) => {
  if (unseen(base) || unseen(position) || declOf(base) || declOf(position)) return 'unknown';
  if (isOpen(base) || isOpen(position)) return 'later';
  const name = nameOf(position);
  const isText = isA(base, 'text');
  if (!isText && !isSequence(base)) return false;
  if (name === 'tuple') return 'unknown';
  if (!isA(position, 'range')) return !isText && unify(position, USIZE) && unify(output, argOf(base));
  return (
    (name === 'RangeFull' || unify(argOf(position), USIZE)) &&
    unify(output, isText ? con('str') : con('slice', argOf(base)))
  );
};

export const OPERATOR_TRAITS: Record<string, Rule> = {
  '+': addition,
  '-': arithmetic,
  '*': arithmetic,
  '/': arithmetic,
  '%': arithmetic,
  '&': bitwise,
  '|': bitwise,
  '^': bitwise,
  '<<': shift,
  '>>': shift,
  ...Object.fromEntries(['==', '!=', '<', '<=', '>', '>='].map((operator) => [operator, comparison(operator)])),
  Equate: comparison('=='),
  Compare: comparison('<'),
  Index: index,
  Neg: unary(isNumeric),
  Not: unary((type) => isInteger(type) || nameOf(type) === 'bool'),
};
