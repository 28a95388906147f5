import { absent, present } from '../cfg';
import { anyInt, fill, int, withLocal } from '../compose';
import { LOCALS } from '../names';
import { pickKind } from '../paths';

export function defineLocal(scope) {
  const name = scope.random.pick(LOCALS);
  const pattern = scope.random.chance(0.8) ? `${name} = ${int(scope)}` : `(${name}, _) = (${int(scope)}, 0)`;
  scope.add(`${present(scope, `let ${pattern};`)} ${absent(scope, `let ${name} = 77u8;`)}`.trim());
  scope.declare(name, { kind: 'local' });
}

function block(scope) {
  const inner = fill(scope.child('block'), 1 + scope.random.below(2));
  return `(${inner.braced(anyInt(inner))})`;
}

function closure(scope) {
  const name = scope.random.pick(LOCALS);
  return `(|${name}| ${anyInt(withLocal(scope, name))})(${int(scope)})`;
}

const local = (scope) => pickKind(scope, 'local').path;

export const locals = { statements: [defineLocal, defineLocal], constInts: [local, local, block], ints: [closure] };
