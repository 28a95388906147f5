import { int } from '../compose';
import { integer } from '../types';

/** Before 2021 a lone literal is no format string, so its braces stay. */
function message(scope) {
  return scope.random.oneOf(
    () => scope.random.pick(['"too big"', '"a {{b}}"', '"v is {v}"', '"tab\\t\\"q\\""', 'r"a\\n"', 'concat!("a", 1)']),
    () => `"${scope.random.pick(['{}', 'got {:?}!', '{:#x}', '{0} and {0}', '{:>4}', '{{{}}}'])}", ${int(scope)}`,
    () => `"{n} of {}", "all", n = ${int(scope)}`,
  );
}

function failing(scope) {
  const { random } = scope;
  const text = random.chance(0.75) ? message(scope) : '';
  const call = (name, ...args) => `${scope.std(`${name}!`)}(${[...args, text].filter(Boolean).join(', ')})`;
  const check = random.oneOf(
    () => call(random.pick(['assert', 'debug_assert']), random.pick(['v > 50', 'v%2==0', '!(v < 9)'])),
    () => call(random.pick(['assert_eq', 'assert_ne']), 'v', `${random.below(3)}`),
    () => `if v < 50 { ${call(random.pick(['panic', 'panic', 'unreachable', 'todo', 'unimplemented']))} }`,
  );
  return `{ let v = ${int(scope, integer('u8'))}; ${check}; v }`;
}

export const panics = { values: [failing, failing] };
