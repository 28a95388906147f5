// Literals that wrap because `overflowing_literals` is allowed around them.
import { attribute } from '../cfg';
import { define } from '../compose';
import { CONSTANTS } from '../names';
import { need } from '../scope';

const LITERALS = [
  ['u8', '256'],
  ['u8', '0x1FF'],
  ['i8', '0xFF'],
  ['i8', '128'],
  ['i8', '-129'],
  ['i32', '0x8000_0000'],
  ['u16', '70_000'],
];

function allow(scope, opening = '#') {
  const lints = scope.random.pick(['overflowing_literals', 'overflowing_literals', 'unused, overflowing_literals']);
  return attribute(scope, `${scope.random.pick(['allow', 'allow', 'expect'])}(${lints})`, opening);
}

function wrapping(scope) {
  const [type, digits] = scope.random.pick(LITERALS);
  return [scope.std(`primitive::${type}`), digits];
}

/** Allows it in a module that contains the scope. */
function allowAbove(scope) {
  const module = need(scope.random.pick(scope.program.modules.filter((each) => each.contains(scope))));
  if (module.attributes.length === 0) module.attributes.push(allow(scope, '#!'));
  return '';
}

function constant(scope) {
  const [type, digits] = wrapping(scope);
  define(scope, CONSTANTS, { kind: 'const' }, (name) => [
    `const ${name}: ${type} = ${digits};`,
    scope.random.pick([allow, allowAbove])(scope),
  ]);
}

function marked(scope) {
  const [type, digits] = wrapping(scope);
  const statement = `let v: ${type} = «${digits}»;`;
  return scope.random.oneOf(
    () => `${allow(scope)} ${statement}`,
    () => `${allow(scope)} { ${statement} }`,
    () => `fn inner() { ${allow(scope, '#!')} ${statement} } inner();`,
    () => `match 0 { ${allow(scope)} _ => { ${statement} } }`,
    () => allowAbove(scope) + statement,
  );
}

export const lints = { items: [constant], marks: [marked, marked] };
