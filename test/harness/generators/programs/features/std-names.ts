// std's names, used as they are, imported, and shadowed.
import { define, emit, int } from '../compose';
import { EVERYWHERE, pick, pickKind } from '../paths';
import { need } from '../scope';
import { integer, INTEGERS } from '../types';
import { addGlob } from './imports';

const variantsOf = (sample, ...names) =>
  names.map((name) => [
    name,
    { kind: 'variant', fields: [], pattern: '', owner: { make: (scope) => need(!scope.isConst) && sample } },
  ]);
const limits = (kind, ...names) => ['MAX', 'MIN', ...names].map((name) => [name, { kind }]);

const GLOBS = Object.entries({
  'std::u8': limits('const'),
  'std::i16': limits('const'),
  'std::f64': limits('float', 'EPSILON'),
  'std::cmp::Ordering': variantsOf('1u8.partial_cmp(&0).unwrap()', 'Less', 'Equal', 'Greater'),
  'std::num::FpCategory': variantsOf('1f32.classify()', 'Zero', 'Normal', 'Nan'),
});

function importAll(scope) {
  const [path, entities] = scope.random.pick(GLOBS);
  addGlob(
    scope,
    path,
    entities.map(([name, entity]) => [name, { entity, within: EVERYWHERE }]),
  );
}

function importOne(scope) {
  const [path, entities] = scope.random.pick(GLOBS);
  const [name, entity] = scope.random.pick(entities);
  emit(scope, `use ${path}::${scope.claim([name])};`);
  scope.declare(name, entity);
}

function alias(scope) {
  const aliased = scope.random.pick(INTEGERS);
  define(
    scope,
    ['u8', 'i32', 'usize', 'Vec', 'Word'],
    { kind: 'alias', aliased },
    (name) => `type ${name} = ${aliased.text(scope)};`,
  );
  scope.program.aliased.add(aliased);
}

function shadowSome(scope) {
  const entity = { kind: 'fn', isConst: true, parameter: integer('u8') };
  define(scope, ['Some', 'Ok'], entity, (name) => `const fn ${name}(n: std::primitive::u8) -> i16 { n as i16 + 1 }`);
}

const limit = (scope) => `${scope.random.pick(INTEGERS).text(scope)}::${scope.random.pick(['MAX', 'BITS'])}`;
const aliasLimit = (scope) => `${pickKind(scope, 'alias').path}::MAX`;

export const stdNames = {
  items: [importAll, importOne, alias, shadowSome],
  constInts: [limit, aliasLimit],
  values: [
    (scope) => pick(scope, ({ kind }) => kind === 'float').path,
    (scope) => {
      need(['fn', undefined].includes(scope.use('Some')?.kind));
      return `Some(${int(scope, integer('u8'))})`;
    },
    (scope) => `${scope.std('vec!')}[${int(scope, integer('u8'))}, 2]`,
    (scope) => `${scope.std('matches!')}(${int(scope)}, 0..=3)`,
  ],
};
