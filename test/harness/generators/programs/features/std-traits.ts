// std's traits, derived or written out so that they differ from what a derive would do.
import { implement, int } from '../compose';
import { need } from '../scope';
import { integer, INTEGERS } from '../types';
import { typeWith } from './data-types';

const intField = (type) => type.fields.find((field) => field.type.isInt);
const key = (type, value) => (intField(type) ? `${value}.${intField(type).name}` : '0u8');
const reversed = (type) => `std::cmp::Ord::cmp(&${key(type, 'other')}, &${key(type, 'self')})`;

/** In an order in which each follows those that it `needs`. */
const DERIVABLE = {
  Debug: {
    module: 'fmt',
    body: (scope, type) =>
      `fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { ${scope.random.pick(['f.write_str("hi")', `write!(f, "{:#x}", ${key(type, 'self')})`])} }`,
  },
  Clone: { module: 'clone', body: (scope, type) => `fn clone(&self) -> Self { ${type.make(scope.constant())} }` },
  Copy: { module: 'marker', needs: 'Clone' },
  PartialEq: {
    module: 'cmp',
    body: ({ random }, type) =>
      `fn eq(&self, other: &Self) -> bool { ${key(type, 'self')} % 2 ${random.pick(['==', '!='])} ${key(type, 'other')} % 2 }${random.pick(['', '', ' fn ne(&self, _: &Self) -> bool { false }'])}`,
  },
  Eq: { module: 'cmp', needs: 'PartialEq' },
  PartialOrd: {
    module: 'cmp',
    needs: 'Eq',
    body: (scope, type) =>
      `fn partial_cmp(&self, other: &Self) -> ${scope.std('option::Option')}<std::cmp::Ordering> { ${scope.std('option::Option::Some')}(${reversed(type)}) }`,
  },
  Ord: {
    module: 'cmp',
    needs: 'PartialOrd',
    body: (_, type) => `fn cmp(&self, other: &Self) -> std::cmp::Ordering { ${reversed(type)} }`,
  },
  Default: { module: 'default', body: (scope, type) => `fn default() -> Self { ${type.make(scope.constant())} }` },
};

/** Writes an impl, naming the trait by its path, as the prelude does, or under another name. */
function writeImpl(scope, path, type, body, args = '') {
  implement(scope, (inner) => {
    const rest = `${args} for ${type.text(inner)} { ${body(inner.child('item'), type)} }`;
    if (inner.random.chance(0.7)) return `impl ${/^(fmt|ops)/.test(path) ? `std::${path}` : inner.std(path)}${rest}`;
    const name = inner.program.fresh('Renamed');
    inner.add(`use std::${path} as ${name};`);
    return `impl ${name}${rest}`;
  });
}

/** Sets the `traits` of a new type. Returns the names to derive, and a maker for each impl to write. */
export function chooseTraits(scope, type, fields) {
  const { random, program } = scope;
  const mayWrite = program.features.includes(stdTraits);
  const [derived, written] = [[], []];
  type.traits = new Set();
  for (const [name, { module, needs, body }] of Object.entries(DERIVABLE)) {
    const share = { Debug: 0.9, Default: 0.25 }[name] ?? (needs ? 0.75 : 0.5);
    if ((needs && !type.traits.has(needs)) || !random.chance(mayWrite || name === 'Debug' ? share : share / 2))
      continue;
    const canDerive = fields.every((field) => field.type.traits.has(name)) && !(name === 'Default' && type.members);
    if (body && mayWrite && (!canDerive || random.chance(0.3)))
      written.push(() => writeImpl(scope, `${module}::${name}`, type, body));
    else if (canDerive) derived.push(name);
    else continue;
    type.traits.add(name);
  }
  return { derived, written };
}

const having = (scope, trait) => typeWith(scope, ({ traits }) => traits.has(trait));
const showable = (scope, trait) => typeWith(scope, ({ traits }) => traits.has(trait) && traits.has('Debug'));

function deref(scope) {
  const type = typeWith(scope, ({ fields, target }) => fields.length > 0 && !target);
  const [{ name, type: target }] = type.fields;
  writeImpl(
    scope,
    'ops::Deref',
    type,
    (inner) => `type Target = ${target.text(inner)}; fn deref(&self) -> &Self::Target { &self.${name} }`,
  );
  type.target = target;
  scope.program.derefs.push(type);
}

function iterator(scope) {
  const type = typeWith(scope, (each) => intField(each) && !each.isIterator);
  const state = key(type, 'self');
  writeImpl(scope, 'iter::Iterator', type, (inner) => {
    const [option, some, none] = ['', '::Some', '::None'].map((last) => inner.std(`option::Option${last}`));
    const step = `${state} /= 2; if ${state} > 0 { ${some}(${state}) } else { ${none} }`;
    return `type Item = ${intField(type).type.text(inner)}; fn next(&mut self) -> ${option}<Self::Item> { ${step} }`;
  });
  type.isIterator = true;
}

function from(scope) {
  const type = typeWith(scope, ({ traits }) => traits.has('Debug'));
  const source = scope.random.pick([integer('i32'), scope.random.pick(INTEGERS)]);
  need(!type.sources?.includes(source));
  writeImpl(
    scope,
    'convert::From',
    type,
    (inner) => `fn from(_: ${source.text(inner)}) -> Self { ${type.make(inner.constant())} }`,
    `<${source.text(scope)}>`,
  );
  type.sources = [...(type.sources ?? []), source];
}

function convert(scope) {
  const type = typeWith(scope, ({ sources }) => sources);
  const source = scope.random.pick(type.sources);
  // With several impls, an unsuffixed literal falls back to `i32`.
  const value = type.sources.length === 1 || source.name === 'i32' ? scope.random.below(100) : int(scope, source);
  return scope.random.pick([
    `${type.text(scope)}::from(${value})`,
    `{ let v: ${type.text(scope)} = ${value}.into(); v }`,
  ]);
}

/** Two values of a type, perhaps inside something that passes the question on to them. */
function pair(scope, type) {
  const wrap = scope.random.pick([(value) => `(${value})`, (value) => `[${value}]`, (value) => `(1, ${value})`]);
  return [wrap(type.make(scope)), wrap(type.make(scope))];
}

function ordered(scope) {
  const type = showable(scope, 'Ord');
  const [a, b] = [type.make(scope), type.make(scope)];
  return scope.random.pick([
    `std::cmp::max(${a}, ${b})`,
    `Ord::cmp(&${a}, &${b})`,
    `{ let mut v = [${a}, ${b}]; v.sort(); v }`,
    `[${a}, ${b}].iter().min().map(|v| *v == ${a})`,
  ]);
}

export const stdTraits = {
  items: [(scope) => scope.random.pick([deref, iterator, from, from])(scope)],
  values: [
    (scope) => pair(scope, having(scope, 'PartialEq')).join(scope.random.pick([' == ', ' != '])),
    (scope) => pair(scope, having(scope, 'PartialOrd')).join(scope.random.pick([' < ', ' >= '])),
    (scope) => `${pair(scope, showable(scope, 'Clone'))[0]}.clone()`,
    (scope) => `${scope.std('vec!')}[${showable(scope, 'Clone').make(scope)}; 2]`,
    (scope) => `${showable(scope, 'Default').text(scope)}::default()`,
    (scope) => `std::mem::take(&mut (${showable(scope, 'Default').make(scope)}, 1).0)`,
    (scope) => `*${typeWith(scope, ({ target }) => target?.isInt).make(scope)}`,
    (scope) =>
      `(${typeWith(scope, ({ isIterator }) => isIterator).make(scope)}).${scope.random.pick(['count()', 'last()', 'next()'])}`,
    ordered,
    convert,
  ],
};
