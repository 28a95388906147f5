// The methods and constants of traits and impls.
import { hinted } from '../compose';
import { INTEGERS } from '../types';

/** Names that std has too. A call by one of them may reach std's method, and so be of any type. */
export const STD_METHODS = ['count', 'len', 'first', 'clone', 'count_ones', 'into_iter'];

/** Members with different names. Those of one program mostly share theirs. */
export function chooseMembers({ random, program }) {
  program.methodNames ??= random.times(2, () => (random.chance(0.5) ? 'id' : random.pick(STD_METHODS)));
  const names = new Set(random.times(2, () => random.pick([...program.methodNames, ...program.methodNames, 'N'])));
  return [...names].map((name) => ({
    name,
    type: random.pick(INTEGERS),
    receiver: name === 'N' ? undefined : random.pick(['self', '&self', '&self', '&mut self']),
  }));
}

export function signature(scope, { name, type, receiver }, bound = '') {
  if (!receiver) return `const ${name}: ${type.text(scope)}`;
  return `fn ${name}(${receiver}) -> ${type.text(scope)}${receiver === 'self' ? bound : ''}`;
}

/** A member with its body, which is constant apart from `operand` so that no two methods call each other. */
export function definition(scope, member, operand = undefined, bound = '') {
  const value = hinted(scope.constant(), member.type);
  const body = operand ? `${operand} as ${member.type.text(scope)} ^ (${value})` : value;
  return signature(scope, member, bound) + (member.receiver ? ` { ${body} }` : ` = ${body};`);
}

export function ownField(type, member) {
  const field = member.receiver && type.fields?.find((each) => each.type.isInt);
  return field && `self.${field.name}`;
}
