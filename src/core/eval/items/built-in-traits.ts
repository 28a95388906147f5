import { fresh, isA, isDeclared, isReference, peelReferences, type Type, UNIT } from '../types/type';
import { stdRef, type TraitRef } from './bounds';
import type { BuiltInGoal } from './solve';

// The traits that have rules for Rust's own types, and std's names for them.

/** A trait's path, how many arguments it takes, and the associated type that comes last among a goal's types. */
type Spelling = readonly [path: string, arity: number, output?: string];

export const OPERATOR_NAMES: Readonly<Record<string, string>> = {
  '+': 'Add',
  '-': 'Sub',
  '*': 'Mul',
  '/': 'Div',
  '%': 'Rem',
  '&': 'BitAnd',
  '|': 'BitOr',
  '^': 'BitXor',
  '<<': 'Shl',
  '>>': 'Shr',
};

const SPELLINGS = new Map<string, Spelling>([
  ...Object.entries(OPERATOR_NAMES).flatMap(([operator, name]): [string, Spelling][] => [
    [operator, [`ops::${name}`, 1, 'Output']],
    [`${operator}=`, [`ops::${name}Assign`, 1]],
  ]),
  ...['==', '!=', 'Equate'].map((name): [string, Spelling] => [name, ['cmp::PartialEq', 1]]),
  ...['<', '<=', '>', '>=', 'Compare'].map((name): [string, Spelling] => [name, ['cmp::PartialOrd', 1]]),
  ['Neg', ['ops::Neg', 0, 'Output']],
  ['Not', ['ops::Not', 0, 'Output']],
  ['Index', ['ops::Index', 1, 'Output']],
  ['Iterator', ['iter::Iterator', 0, 'Item']],
  ['IntoIterator', ['iter::IntoIterator', 0, 'IntoIter']],
  ['FromIterator', ['iter::FromIterator', 1]],
  ['Extend', ['iter::Extend', 1]],
  ['Sum', ['iter::Sum', 1]],
  ['Product', ['iter::Product', 1]],
  ['From', ['convert::From', 1]],
  ['SameError', ['convert::From', 1]],
  ['TryFrom', ['convert::TryFrom', 1, 'Error']],
  ['FromStr', ['str::FromStr', 0, 'Err']],
]);

export function asTraitRef({ name, types }: BuiltInGoal): TraitRef | undefined {
  const [path, arity = 0, output] = SPELLINGS.get(name) ?? [];
  const [self = UNIT, ...rest] = types;
  return path === undefined
    ? undefined
    : stdRef(path, self, rest.slice(0, arity), output ? { [output]: rest[arity] ?? fresh() } : {});
}

/** Whether only impls and bounds can decide a goal. */
export function needsImpls({ name, types }: BuiltInGoal, { trait, self, args }: TraitRef): boolean {
  if (name === 'SameError') return false;
  const path = 'std' in trait ? trait.std : '';
  if (isA(path, 'comparison'))
    return !types.every(isReference) && types.some((type) => isDeclared(peelReferences(type)));
  // What is collected may be of any type, as far as the rules for std's collections go.
  const deciders = isA(path, 'collecting') ? [self] : [self, ...args];
  return deciders.some((type) => isDeclared(peelReferences(type)));
}

export function isConversionInto({ trait, self, args }: TraitRef): boolean {
  return 'std' in trait && isA(trait.std, 'into') && [self, ...args].some((type) => isDeclared(peelReferences(type)));
}

/** The goals for the rules that a bound comes to, if it is one of their traits. */
export function asBuiltIn({ trait, self, args, bindings }: TraitRef): BuiltInGoal[] | undefined {
  const path = 'std' in trait ? trait.std : '';
  const bound = (name: string | undefined): Type => bindings.get(name ?? '') ?? fresh();
  const [first = fresh()] = args;
  if (path === 'convert::Into') return [{ name: 'From', types: [first, self] }];
  if (path === 'convert::TryInto') return [{ name: 'TryFrom', types: [first, self, bound('Error')] }];
  if (path === 'slice::SliceIndex') return [{ name: 'Index', types: [first, self, bound('Output')] }];
  const [name, [, , output] = []] = [...SPELLINGS].find(([, [each]]) => each === path) ?? [];
  if (name === undefined) return undefined;
  const result = bound(output);
  const item = name === 'IntoIterator' && bindings.get('Item');
  return [{ name, types: [self, ...args, result] }, ...(item ? [{ name: 'Iterator', types: [result, item] }] : [])];
}
