import { define, fill, hinted, withLocal } from '../compose';
import { FUNCTIONS, LOCALS } from '../names';
import { pick } from '../paths';
import { INTEGERS } from '../types';

function defineFunction(scope) {
  const { random } = scope;
  const [isConst, parameter, result] = [random.chance(0.4), random.pick(INTEGERS), random.pick(INTEGERS)];
  define(scope, FUNCTIONS, { kind: 'fn', isConst, parameter }, (name) => {
    const local = random.pick(LOCALS);
    const signature = `fn ${name}(${local}: ${parameter.text(scope)}) -> ${result.text(scope)}`;
    const body = fill(withLocal(scope.child('item', { isConst }), local), random.below(2));
    const tail = `${local} as ${result.text(body)} ^ (${hinted(body, result)})`;
    return `${isConst ? 'const ' : ''}${signature} ${body.braced(tail)}`;
  });
}

function call(scope) {
  const { path, entity } = pick(scope, ({ kind, isConst }) => kind === 'fn' && (isConst || !scope.isConst));
  return `${path}(${hinted(scope, entity.parameter)})`;
}

export const functions = { items: [defineFunction], constInts: [call, call] };
