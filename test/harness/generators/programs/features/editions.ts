// Code whose meaning depends on the edition. Paths and panics differ too; see paths.ts and panics.ts.
import { int } from '../compose';
import { need } from '../scope';
import { integer } from '../types';

function intoIter(scope) {
  const array = `[${int(scope, integer('u16'))}, 2]`;
  const source = scope.random.pick([
    `${array}.into_iter()`,
    `${array}.into_iter()`,
    `IntoIterator::into_iter(${array})`,
    `(&${array}).into_iter()`,
    `(Box::new(${array}) as Box<[_]>).into_iter()`,
  ]);
  return `${source}.map(|v| std::mem::size_of_val(&v)).fold(0, |sum, n| sum + n)`;
}

/** Before 2024, `mut` turns a binding that would be a reference back into a value. */
function bindingMode(scope) {
  const binding = scope.edition < 2024 ? scope.random.pick(['v', 'mut v', 'mut v', 'ref v']) : 'v';
  return `({ let (${binding}, _) = &(${int(scope, integer('u16'))}, 1); std::mem::size_of_val(&v) })`;
}

/** From 2021 `pat` takes a whole or-pattern; 2024's `expr` takes `_` and `const {}`. */
function fragment(scope) {
  const [kind, input] = scope.random.pick([
    ['pat', '1 | 2'],
    ['pat_param', '1 | 2'],
    ['expr', '_'],
    ['expr', 'const { 1 }'],
    ['expr_2021', '_'],
  ]);
  return `({ macro_rules! which { ($a:${kind}) => { 1u8 }; ($($t:tt)*) => { 2u8 }; } which!(${input}) })`;
}

/** `TryInto` is in the prelude from 2021, where it comes before a method that takes a reference. */
function prelude(scope) {
  const fallback =
    'trait Mine { fn try_into(&self) -> std::result::Result<i16, std::num::TryFromIntError> { std::result::Result::Ok(-1) } } impl Mine for u128 {}';
  return `{ ${fallback} let v: std::result::Result<i16, _> = (${int(scope)} as u128).try_into(); v }`;
}

function keywordAsName(scope) {
  const name = scope.random.pick(['async', 'dyn', 'try', 'gen']);
  need(scope.edition < (name === 'gen' ? 2024 : 2018));
  return `({ let ${name} = ${int(scope)}; ${name} })`;
}

export const editions = { constInts: [fragment, keywordAsName], ints: [intoIter, bindingMode], values: [prelude] };
