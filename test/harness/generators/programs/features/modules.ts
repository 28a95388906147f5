import { attribute } from '../cfg';
import { fill } from '../compose';
import { MODULES } from '../names';
import { visibility } from '../paths';
import { defineConstant } from './constants';

function defineModule(scope) {
  const { random, program } = scope;
  const name = scope.claim(MODULES);
  const { text, within } = visibility(scope);
  const members = scope.child('module', { name, path: scope.path && `${scope.path}::${name}` });
  scope.declare(name, { kind: 'module', members }, within);
  if (members.path) program.modules.push(members);
  // Its text is written last, since a site may yet be added to it.
  const line = { toString: () => `${macroUse}${text}mod ${name} ${members.braced()}` };
  const macroUse = random.chance(0.3) ? `${attribute(scope, 'macro_use')} ` : '';
  if (random.chance(0.5)) defineConstant(members);
  fill(members, 1 + random.below(3));
  if (macroUse) scope.macros = new Map(members.macros);
  scope.add(line);
}

export const modules = { items: [defineModule, defineModule] };
