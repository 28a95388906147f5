import { condition, twins } from '../cfg';
import { fill } from '../compose';
import { need } from '../scope';

/** Items and statements that would shadow or clash with others, were they not configured out. */
function ghost(scope) {
  const { program, random } = scope;
  const { impls, derefs, modules, root } = program;
  // What it adds to the program is forgotten, and it changes no type since it sees none.
  const shadow = scope.child('module', { macros: new Map(), parent: undefined });
  Object.assign(program, { impls: [], derefs: [], modules: [], root: shadow });
  fill(shadow, 1);
  Object.assign(program, { impls, derefs, modules, root });
  const lines = shadow.lines.filter((line) => !String(line).includes('macro_export'));
  need(lines.length > 0);
  for (const line of lines) scope.add(`#[${condition(random, false)}] ${line}`);
}

/** A module that an inner attribute keeps or removes, and its twin. */
function innerAttribute(scope) {
  const { random, program } = scope;
  const name = scope.claim(['a', 'b']);
  const write = (keeps) => `mod ${name} { #![${condition(random, keeps)}] pub const N: u8 = ${random.below(100)}; }`;
  const keeps = random.chance(0.5);
  scope.lines.push(write(keeps), write(!keeps));
  const members = scope.child('module');
  members.declare('N', { kind: 'const' }, program.root);
  scope.declare(name, { kind: 'module', members });
}

export const conditional = {
  usesCfg: true,
  items: [ghost, ghost, innerAttribute],
  disguises: [({ random }, item) => twins(random, item)],
};
