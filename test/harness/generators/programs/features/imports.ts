import { emit } from '../compose';
import { CONSTANTS, FUNCTIONS, MODULES, TRAITS, TYPES, VARIANTS } from '../names';
import { pick, visibility } from '../paths';
import { need } from '../scope';

const RENAMES = { const: CONSTANTS, fn: FUNCTIONS, module: MODULES, trait: TRAITS, type: TYPES, variant: VARIANTS };

function importOne(scope) {
  const { random } = scope;
  const route = pick(scope, ({ kind }) => kind in RENAMES, true);
  const name = scope.claim(random.chance(0.5) ? [route.name] : RENAMES[route.entity.kind]);
  const wanted = visibility(scope);
  const { text, within } = route.within.contains(wanted.within) ? wanted : { text: '', within: scope.module };
  const tree = name === route.name ? route.path : `${route.path} as ${name}`;
  emit(scope, `${text}use ${random.chance(0.2) ? tree.replace(/::(\w+( as \w+)?)$/, '::{$1}') : tree};`);
  scope.declare(name, route.entity, within);
}

/** Imports all of `path`, whose names are `bindings`. */
export function addGlob(scope, path, bindings) {
  const visible = [...bindings].filter(([, { within }]) => within.contains(scope));
  need(visible.every(([name]) => !scope.used.has(name) || scope.declared.has(name)));
  const { text, within } = visibility(scope);
  for (const [name, binding] of visible) {
    const rival = scope.globbed.get(name)?.entity ?? binding.entity;
    scope.globbed.set(name, {
      entity: rival === binding.entity ? rival : { kind: 'hidden' },
      within: binding.within.contains(within) ? within : binding.within,
    });
  }
  emit(scope, `${text}use ${path}::*;`);
}

function importAll(scope) {
  const above = scope.module.parent?.module;
  if (above && scope.random.chance(0.4)) return addGlob(scope, 'super', above.bindings());
  const { path, entity } = pick(scope, ({ members }) => members && !members.contains(scope), true);
  addGlob(scope, path, entity.members.bindings());
}

export const imports = { items: [importOne, importAll] };
