import { need } from './scope';

function roots(scope, isImport) {
  const { module, edition, program } = scope;
  return [
    ['crate::', program.root],
    ['self::', module],
    ...(module.parent ? [['super::', module.parent.module]] : []),
    ...(edition === 2015 ? [[isImport ? '¤' : '::¤', program.root]] : []),
  ];
}

/** Every way to name something from a scope. An entity with `members` is a module or an enum. */
function routes(scope, isImport) {
  const found = [];
  const visit = (path, binding, steps) => {
    found.push({ ...binding, path, steps, name: steps.at(-1)[1] });
    if (binding.entity.members && steps.length < 3) enter(`${path}::`, binding.entity.members, steps);
  };
  const enter = (prefix, owner, steps) => {
    for (const [name, binding] of owner.bindings())
      if (binding.within.contains(scope)) visit(prefix + name, binding, [...steps, [owner, name]]);
  };
  if (!isImport || scope.edition > 2015) {
    const names = new Set(scope.chain().flatMap((each) => [...each.bindings().keys()]));
    for (const name of names) visit(name, scope.lookUp(name), [[scope, name]]);
  }
  for (const [prefix, owner] of roots(scope, isImport)) enter(prefix, owner, []);
  return found;
}

/** A route to an entity that passes the test. Bare names are preferred, since only they can be shadowed. */
export function pick(scope, test, isImport = false) {
  const all = routes(scope, isImport).filter(({ entity }) => test(entity));
  const bare = all.filter(({ path }) => !path.includes(':'));
  const route = need(scope.random.pick(bare.length > 0 && !isImport && scope.random.chance(0.8) ? bare : all));
  for (const [owner, name] of route.steps) owner.use(name);
  return route;
}

export const pickKind = (scope, kind) => pick(scope, (entity) => entity.kind === kind);
export const pathTo = (scope, wanted, isImport = false) => pick(scope, (entity) => entity === wanted, isImport).path;

/** Wider than the crate: what is visible there may be re-exported with `pub`. */
export const EVERYWHERE = { contains: () => true };

/** A visibility, as its text and the module `within` which it holds. */
export function visibility(scope) {
  const { module, program, random } = scope;
  const own = { text: '', within: module };
  const open = { text: 'pub ', within: EVERYWHERE };
  if (scope.kind !== 'module') return own;
  if (!module.parent) return random.pick([own, own, open]);
  const above = module.parent.module;
  return random.pick([
    own,
    ...random.times(4, () => open),
    { text: 'pub(crate) ', within: program.root },
    { text: 'pub(super) ', within: above },
    above.parent && above.path ? { text: `pub(in ${above.path}) `, within: above } : { ...own, text: 'pub(self) ' },
  ]);
}
