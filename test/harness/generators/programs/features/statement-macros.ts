// Macros that bind locals. Only a name that the caller gave is seen by the caller.
import { int } from '../compose';
import { LOCALS } from '../names';
import { defineLocal } from './locals';

function bind(scope) {
  const { random, program } = scope;
  const [name, given, own] = [program.fresh('bind'), random.pick(LOCALS), random.pick(LOCALS)];
  if (random.chance(0.6)) defineLocal(scope);
  const [rule, input, binds] = random.pick([
    [`() => { let ${own} = 77u8; }`, '', false],
    ['($n:ident = $v:expr) => { let $n = $v; }', `${given} = ${int(scope)}`, true],
    [`($n:pat, $v:expr) => { let ${own} = 77u8; let $n = $v; let ${own} = 78u8; }`, `${given}, ${int(scope)}`, true],
    ['($($s:stmt);*) => { $($s)* }', `let ${own} = 5u8; let ${given} = ${int(scope)}`, true],
    ['($($n:ident)*) => { $(let $n = 77u16;)* }', `${own} ${given}`, true],
  ]);
  scope.lines.push(`macro_rules! ${name} { ${rule} }`, `${name}!(${input});`);
  if (binds) scope.declare(given, { kind: 'local' });
}

export const statementMacros = { statements: [bind, bind] };
