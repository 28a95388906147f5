// A `&mut` held in a field, through which code or a destructor writes.
import { define, implement, int } from '../compose';
import { pathTo, pickKind } from '../paths';
import { integer } from '../types';

function defineHolder(scope) {
  const holder = define(
    scope,
    ['Held', 'Guard'],
    { kind: 'holder' },
    (name) => `struct ${name}<'a> { pub r: &'a mut i64 }`,
  );
  if (scope.random.chance(0.5))
    implement(
      scope,
      (inner) => `impl<'a> Drop for ${pathTo(inner, holder)}<'a> { fn drop(&mut self) { *self.r ^= 64; } }`,
    );
}

function hold(scope, place) {
  return scope.random.oneOf(
    () => [`${pickKind(scope, 'holder').path} { r: &mut ${place} }`, '*h.r'],
    () => [`${pickKind(scope, 'holder').path} { r: &mut ${place} }`, '*h.r'],
    () =>
      scope.random.pick([
        [`(0, &mut ${place})`, '*h.1'],
        [`[&mut ${place}]`, '*h[0]'],
      ]),
  );
}

function writeThrough(scope) {
  const [value, place] = hold(scope, 'n');
  const write = `let mut h = ${value}; ${place} ^= ${int(scope, integer('i64'))};`;
  const use = scope.random.pick([
    `{ ${write} }`,
    `${write} std::mem::drop(h);`,
    `${write} std::mem::forget(h);`,
    `let _ = ${value};`,
  ]);
  return `({ let mut n = ${int(scope, integer('i64'))}; ${use} n })`;
}

function markedAfterWrite(scope) {
  const [value, place] = hold(scope, '1');
  return `let mut h = ${value}; ${place} = ${scope.random.below(100)}; let v = «${place}»;`;
}

export const borrows = { items: [defineHolder], ints: [writeThrough, writeThrough], marks: [markedAfterWrite] };
