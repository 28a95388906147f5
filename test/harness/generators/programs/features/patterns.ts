// A name in a pattern is a constant or a variant if one is in scope, and otherwise binds.
import { absent, present } from '../cfg';
import { int } from '../compose';
import { CONSTANTS } from '../names';
import { pickKind } from '../paths';
import { need } from '../scope';
import { INTEGERS } from '../types';

function test(scope, value, pattern) {
  const type = scope.random.pick(INTEGERS);
  const [yes, no] = [int(scope, type), `${100 + scope.random.below(20)}`];
  return scope.random.oneOf(
    () => `(match (${value}) { ${absent(scope, '_ => 77,')}${present(scope, `${pattern} => ${yes},`)} _ => ${no} })`,
    () => `(if let ${pattern} = (${value}) { ${yes} } else { ${no} })`,
    () =>
      `('found: { let ${pattern.includes('|') ? `(${pattern})` : pattern} = (${value}) else { break 'found ${no} }; ${yes} })`,
    () => `(${scope.std('matches!')}(${value}, ${pattern}) as ${type.text(scope)})`,
  );
}

function constantOrBinding(scope) {
  const name = scope.random.pick(CONSTANTS);
  need(['const', undefined].includes(scope.use(name)?.kind));
  return test(scope, scope.random.below(10), name);
}

function variant(scope) {
  const { path, entity } = pickKind(scope, 'variant');
  return test(scope, entity.owner.make(scope), path + entity.pattern);
}

const constant = (scope) =>
  test(scope, scope.random.below(10), scope.random.pick(['', '0 | ', '0..=']) + pickKind(scope, 'const').path);

export const patterns = { constInts: [constantOrBinding, constant, variant, variant] };
