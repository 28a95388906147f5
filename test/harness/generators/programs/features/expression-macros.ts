// Macros that give an integer, and the ways in which a macro comes into scope.
import { anyInt, emit, int, shown, withLocal } from '../compose';
import { CONSTANTS, LOCALS, MACROS } from '../names';
import { pickKind } from '../paths';
import { need } from '../scope';
import { integer, INTEGERS } from '../types';

const wide = (scope) => int(scope, integer('i64'));
const list = (scope, separator) => scope.random.times(scope.random.below(4), () => wide(scope)).join(separator);

/** Tokens that may be offered to a fragment. One that a fragment begins to parse and cannot finish is an error. */
const FRAGMENTS = Object.entries({
  ident: ['x', '_', 'r#fn', 'self', '1'],
  literal: ['1', '-1', '"s"', 'true', 'x'],
  lifetime: ["'a", "'a'", 'x'],
  tt: ['(1 2)', '-1', '=>', '1.5', "'a"],
  block: ['{ 1 }', '(1)'],
  expr: ['1 + 2', 'x y', '|a| a, 1', 'struct'],
  ty: ['Vec<Vec<u8>>', "&'a [u8]", 'u8 u8', '1'],
  path: ['a::b<u8>', 'a::b!', '1'],
  pat: ['Some(_)', '1..=2', 'x @ 1 if'],
  meta: ['cfg(a)', 'a = 1', '1'],
  item: ['fn f() {}', 'struct S; struct P;'],
  stmt: ['let x = 1', 'x; y'],
  vis: ['pub(crate)', 'pub x'],
});

/** Each gives the `rules` of a macro, a maker of its `input`, and perhaps a name of std's that it could take. */
const SHAPES = [
  (_, n) => ({ rules: `() => { ${n}u8 }`, input: () => '' }),
  (_, n) => ({
    std: 'assert',
    rules: `($c:expr) => { if $c { ${n}u8 } else { 0 } }`,
    input: (user) => `${wide(user)} > 5`,
  }),
  (_, n) => ({ std: 'vec', rules: `($($e:expr),* $(,)?) => { ${n}i64 $(^ $e)* }`, input: (user) => list(user, ', ') }),
  (_, n) => ({
    std: 'matches',
    rules: `($e:expr, $p:pat) => { match $e { $p => ${n}u8, _ => 0 } }`,
    input: (user) => `${wide(user)}, 0..=${user.random.below(9)}`,
  }),
  // An `expr` keeps its precedence, and loose tokens do not.
  ({ random }) => ({
    rules: random.pick(['($e:expr) => { $e & 6 }', '($($t:tt)+) => { $($t)+ & 6 }']),
    input: (user) => `${wide(user)} | ${wide(user)}`,
  }),
  (_, n, name) => ({
    isRecursive: true,
    rules: `() => { ${n}i64 }; ($head:tt $($rest:tt)*) => { $head ^ ${name}!($($rest)*) >> 1 }`,
    input: (user) => list(user, ' '),
  }),
  (_, n) => ({
    rules: `($([$($e:expr),*]);*) => { ${n}i64 $(^ (1 $(| $e)*))* }`,
    input: (user) => user.random.times(2, () => `[${list(user, ', ')}]`).join('; '),
  }),
  (_, n) => ({ rules: `($t:ty) => { <$t>::MAX - ${n} }`, input: (user) => user.random.pick(INTEGERS).text(user) }),
  // A forwarded fragment is opaque, and no longer matches the token that it holds.
  ({ random }, n, name) => ({
    isRecursive: true,
    rules: `(@ 1) => { ${n}u8 }; (@ $other:tt) => { 0u8 }; ($a:${random.pick(['tt', 'expr', 'literal'])}) => { ${name}!(@ $a) }`,
    input: () => random.pick(['1', '1', '2']),
  }),
  ({ random }, n) => {
    const [kind, inputs] = random.pick(FRAGMENTS);
    return { rules: `($a:${kind}) => { ${n}u8 }; ($($t:tt)*) => { 0u8 }`, input: () => random.pick(inputs) };
  },
  // Locals are hygienic, and items are not.
  ({ random }, n) => {
    const local = random.pick(LOCALS);
    return { rules: `($e:expr) => {{ let ${local} = ${n}i64; $e ^ ${local} }}`, input: wide };
  },
  (scope) => ({ isLocal: true, rules: `() => { ${pickKind(scope, 'local').path} }`, input: () => '' }),
  ({ random }) => {
    const name = random.pick(CONSTANTS);
    return { rules: `() => { ${name} }`, input: (user) => need(user.use(name)?.kind === 'const') && '' };
  },
  ({ program, random }) => {
    const names = CONSTANTS.filter((name) => program.root.lookUp(name)?.entity.kind === 'const');
    return { rules: `() => { $crate::${need(random.pick(names))} }`, input: () => '' };
  },
];

function defineMacro(scope) {
  const { random, program } = scope;
  const isExported = scope.path && random.chance(0.2);
  const own = isExported ? program.fresh('exported') : random.pick(MACROS);
  const macro = { kind: 'macro', own, ...random.pick(SHAPES)(scope, random.below(100), own) };
  const name = macro.std && !isExported && random.chance(0.5) ? macro.std : own;
  const definition = `macro_rules! ${name} { ${macro.rules} }`;
  need(!isExported || !(macro.isLocal || macro.isRecursive));
  need(!scope.lookUp(`${name}!`) && !scope.module.used.has(`${name}!`));
  if (isExported) {
    scope.add(`#[macro_export] ${definition}`);
    program.root.declare(`${name}!`, macro);
  } else if (scope.macros.has(`${name}!`) || name !== own) scope.add(definition);
  else emit(scope, definition);
  scope.macros.set(`${name}!`, macro);
}

function importMacro(scope) {
  const [key, macro] = need(scope.edition > 2015 && scope.random.pick([...scope.macros]));
  need(macro.kind === 'macro' && !macro.isRecursive && !macro.isLocal && key === `${macro.own}!`);
  const name = scope.claim(['n!', `${macro.std ?? 'n'}!`].filter((each) => !scope.macros.has(each)));
  scope.add(`pub(crate) use ${macro.own} as ${name.slice(0, -1)};`);
  scope.declare(name, macro, scope.program.root);
}

function invoke(scope) {
  const { random } = scope;
  const textual = random.chance(0.7) && random.pick([...scope.macros]);
  const { path, entity: macro } = textual ? { path: textual[0], entity: textual[1] } : pickKind(scope, 'macro');
  need(!macro.isLocal || !scope.isConst);
  const [open, close] = random.pick(['()', '()', '[]', '{}']);
  return `(${path}${open}${macro.input(scope)}${close})`;
}

/** A mark in the input of a macro that may give its names another meaning. */
function markedInput(scope) {
  const { random, program } = scope;
  const [name, local, constant] = [program.fresh('with'), random.pick(LOCALS), random.pick(CONSTANTS)];
  const [rule, input] = random.oneOf(
    () => ['($e:expr) => { $e }', `«${shown(scope)}»`],
    () => [`($e:expr) => {{ let ${local} = 77u8; $e }}`, `«${anyInt(scope)}»`],
    () => ['($e:expr) => {{ let v: u64 = $e; v }}', `«${random.pick(['!0', '1 << 6', '7'])}»`],
    () => [`($e:expr) => {{ const ${constant}: i16 = 77; $e }}`, `«${constant} + 1»`],
    () => [
      '($p:pat = $v:expr => $b:expr) => { match $v { $p => $b } }',
      `${local} = 40u32 => «${local} as i64 + ${wide(withLocal(scope, local))}»`,
    ],
  );
  return `macro_rules! ${name} { ${rule} } let v = ${name}!(${input});`;
}

export const expressionMacros = {
  items: [defineMacro, defineMacro, defineMacro, importMacro],
  constInts: [invoke, invoke, invoke],
  marks: [markedInput],
};
