import { define, hinted } from '../compose';
import { CONSTANTS } from '../names';
import { pick } from '../paths';
import { INTEGERS } from '../types';

export function defineConstant(scope) {
  const type = scope.random.pick(INTEGERS);
  const kind = scope.random.chance(0.9) ? 'const' : 'static';
  define(
    scope,
    CONSTANTS,
    { kind },
    (name) => `${kind} ${name}: ${type.text(scope)} = ${hinted(scope.constant(), type)};`,
  );
}

const named = (scope) => pick(scope, ({ kind }) => kind === 'const' || kind === 'static').path;

export const constants = { items: [defineConstant], constInts: [named, named] };
