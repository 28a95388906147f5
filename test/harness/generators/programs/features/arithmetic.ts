import { int } from '../compose';
import { INTEGERS } from '../types';

function binary(scope, operators) {
  const type = scope.random.pick(INTEGERS);
  return `(${int(scope, type)} ${scope.random.pick(operators)} ${int(scope, type)})`;
}

export const arithmetic = {
  // An overflow in a constant would reject the program, so only other code gets operators that can panic.
  constInts: [(scope) => binary(scope, scope.isConst ? ['|', '^'] : ['+', '+', '+', '^', '|', '*', '-'])],
};
