// Types that are only measured, so they may have any repr.
import { absent, attribute, idleAttribute } from '../cfg';
import { define } from '../compose';
import { pick } from '../paths';
import { anyType, INTEGERS } from '../types';

const NAMES = ['L', 'M', 'S'];
const FIELDS = ['u128', 'f32', 'f64', 'char', 'bool', '()', '[u16; 3]', '[u64; 0]', "&'static str", '*const i16'];

function power(random, most) {
  const value = 2 ** random.below(most + 1);
  const [prefix, radix] = random.pick([
    ['', 10],
    ['', 10],
    ['0x', 16],
    ['0o', 8],
    ['0b', 2],
  ]);
  return prefix + value.toString(radix).replace(/(?<=.)(?=.$)/, random.pick(['', '', '_']));
}

/** A packed type may not hold an aligned one, so it takes no type of this feature. */
function fieldType(scope, isPacked = false) {
  const { random } = scope;
  if (random.chance(0.3)) return random.pick(FIELDS);
  if (isPacked || random.chance(0.7)) return anyType(scope).text(scope);
  return pick(scope, ({ kind, isUnsized }) => kind === 'layout' && !isUnsized).path;
}

function reprs(scope, hints) {
  const chosen = hints.filter(Boolean);
  const groups = chosen.length > 0 && scope.random.chance(0.5) ? [chosen.join(', ')] : chosen;
  return [idleAttribute(scope, 'repr(align(64))'), ...groups.map((group) => attribute(scope, `repr(${group})`))];
}

const aligns = (random) => random.times(random.pick([0, 0, 1, 1, 2]), () => `align(${power(random, 12)})`);

function record(scope) {
  const { random } = scope;
  const [isUnion, isPacked] = [random.chance(0.25), random.chance(0.25)];
  const isUnsized = !isUnion && !isPacked && random.chance(0.2);
  define(scope, NAMES, { kind: 'layout', isUnsized }, (name) => {
    const types = random.times(1 + random.below(3), () => (isUnion ? random.pick(FIELDS) : fieldType(scope, isPacked)));
    if (isUnsized) types.push(random.pick(['[u16]', 'str']));
    const fields = types.map((type, index) => `${absent(scope, `g${index}: u64,`)}f${index}: ${type}`);
    const packing = isPacked ? [random.pick(['packed', `packed(${power(random, 3)})`])] : aligns(random);
    return [
      `${isUnion ? 'union' : 'struct'} ${name} { ${fields.join(', ')} }`,
      ...reprs(scope, [random.chance(0.75) && 'C', ...packing]),
    ];
  });
}

function transparent(scope) {
  define(scope, NAMES, { kind: 'layout' }, (name) => [
    `struct ${name}(${fieldType(scope)}${scope.random.pick(['', ', ()'])});`,
    attribute(scope, 'repr(transparent)'),
  ]);
}

function tagged(scope) {
  const { random } = scope;
  define(scope, NAMES, { kind: 'layout' }, (name) => {
    const hasData = random.chance(0.5);
    const variants = hasData
      ? `A(${fieldType(scope)}), B`
      : `A${random.pick(['', ' = 100'])}, ${absent(scope, 'G = 70000,')}B`;
    const tag = random.pick(INTEGERS).name;
    const hints = random.pick([[], ['C'], [tag], hasData ? ['C', tag] : [tag]]);
    return [`enum ${name} { ${variants} }`, ...reprs(scope, [...hints, ...aligns(random)])];
  });
}

function measure(scope, type) {
  return `${scope.std(`mem::${scope.random.pick(['size_of', 'size_of', 'align_of'])}`)}::<${type}>()`;
}

function measureOwn(scope) {
  const { path, entity } = pick(scope, ({ kind }) => kind === 'layout' || kind === 'type');
  const forms = entity.isUnsized
    ? [`&${path}`, `*const ${path}`, `&(bool, ${path})`]
    : [path, path, path, `[${path}; 3]`, `&${path}`];
  return measure(scope, scope.random.pick(forms));
}

function measureStd(scope) {
  const type = fieldType(scope);
  return measure(
    scope,
    scope.random.pick([type, `&(${type}, [i16])`, `&[${type}]`, `Box<${type}>`, `(${type}, bool)`]),
  );
}

export const layout = {
  items: [record, record, transparent, tagged],
  constInts: [measureOwn, measureOwn, measureOwn, measureStd],
};
