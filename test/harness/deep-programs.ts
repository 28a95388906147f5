// Programs that are deep in one way each. `X` is what is asked about, and `count` is how deep.

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index, index + 1)).join('\n');
const around = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);
const value = (code, type = 'u32') => `const X: ${type} = ${code};`;

/** Items that each need the one before. */
export const CHAINS = {
  'array lengths': (count) =>
    `const C0: usize = 1; ${lines(count, (i, j) => `const C${j}: usize = [0u8; C${i} + 1].len();`)} ${value(`C${count}`, 'usize')}`,
  'array lengths deep in expressions': (count) =>
    `const C0: usize = 1; ${lines(count / 20, (i, j) => `const C${j}: usize = [0u8; C${i} + 1].len()${' + 0'.repeat(300)};`)} ${value(`C${count / 20}`, 'usize')}`,
  'sizes of types': (count) =>
    `struct S0(u8); ${lines(count, (i, j) => `struct S${j}([u8; size_of::<S${i}>()]);`)} ${value(`size_of::<S${count}>()`, 'usize')}`,
  'const arguments': (count) =>
    `const fn id<const N: u32>() -> u32 { N } const C0: u32 = 1; ${lines(count, (i, j) => `const C${j}: u32 = id::<C${i}>();`)} ${value(`C${count}`)}`,
  discriminants: (count) =>
    `enum E0 { A = 1 } ${lines(count, (i, j) => `enum E${j} { A = E${i}::A as isize }`)} ${value(`E${count}::A as u32`)}`,
  'types of constants': (count) =>
    `const C0: [u8; 1] = [0]; ${lines(count, (i, j) => `const C${j}: [u8; C${i}.len()] = [0];`)} ${value(`C${count}.len()`, 'usize')}`,
  aliases: (count) => `type T0 = u32; ${lines(count, (i, j) => `type T${j} = T${i};`)} ${value('1', `T${count}`)}`,
  imports: (count) =>
    `mod m0 { pub const A: u32 = 1; } ${lines(count, (i, j) => `mod m${j} { pub use crate::m${i}::A; }`)} ${value(`m${count}::A`)}`,
  globs: (count) =>
    `mod m0 { pub const A: u32 = 1; } ${lines(count, (i, j) => `mod m${j} { pub use crate::m${i}::*; }`)} ${value(`m${count}::A`)}`,
  fields: (count) =>
    `#[derive(Clone, Copy)] struct S0(u8); ${lines(count, (i, j) => `#[derive(Clone, Copy)] struct S${j}(S${i});`)} fn f(s: S${count}) { let mut t = s; t = s; let X = size_of::<S${count}>(); }`,
  values: (count) =>
    `struct S0(u8); const C0: S0 = S0(1); ${lines(count, (i, j) => `struct S${j}(S${i}); const C${j}: S${j} = S${j}(C${i});`)} ${value(`C${count}`, `S${count}`)}`,
  supertraits: (count) =>
    `trait T0 { type A; } ${lines(count, (i, j) => `trait T${j}: T${i} {}`)} fn f<P: T${count}>(a: P::A) { let X = 1u8; }`,
  'macros that call others': (count) =>
    `macro_rules! m0 { () => { 1 } } ${lines(count, (i, j) => `macro_rules! m${j} { () => { m${i}!() } }`)} ${value(`m${count}!()`)}`,
  'deep expansions': (count) =>
    `macro_rules! m0 { () => { 1 } } ${lines(count / 20, (i, j) => `macro_rules! m${j} { () => { m${i}!()${' + 0'.repeat(200)} } }`)} ${value(`m${count / 20}!()`)}`,
  locals: (count) => `fn f() { let mut a = 0u32; ${'a += 1; let mut a = a;'.repeat(count)} let X = a; }`,
  'associated types': (count) =>
    `trait N { type P; } struct S0; impl N for S0 { type P = u32; } ${lines(count, (i, j) => `struct S${j}; impl N for S${j} { type P = <S${i} as N>::P; }`)} ${value('1', `<S${count} as N>::P`)}`,
  'constants deep in expressions': (count) =>
    `const C0: u32 = 1; ${lines(count / 20, (i, j) => `const C${j}: u32 = C${i}${' + 0'.repeat(550)};`)} ${value(`C${count / 20}`)}`,
  'constants deep in calls': (count) =>
    `const fn f(n: usize) -> usize { n } const C0: usize = 1; ${lines(count / 20, (i, j) => `const C${j}: usize = ${around(280, 'f(', `[0u8; C${i}].len()`, ')')};`)} ${value(`C${count / 20}`, 'usize')}`,
  'constants deep in methods': (count) =>
    `const C0: usize = 1; ${lines(count / 20, (i, j) => `const C${j}: usize = [0u8; C${i}].len()${'.pow(1)'.repeat(280)};`)} ${value(`C${count / 20}`, 'usize')}`,
  'constants of an unknown type': (count) =>
    `const C0: a::T = 1; ${lines(count, (i, j) => `const C${j}: a::T = C${i};`)} ${value(`C${count}`, 'a::T')}`,
  'associated constants': (count) =>
    `trait N { const V: u32; } struct Z; struct S<T>(T); impl N for Z { const V: u32 = 0; } impl<T: N> N for S<T> { const V: u32 = T::V + 1; } type T0 = Z; ${lines(count / 10, (i, j) => `type T${j} = S<T${i}>;`)} ${value(`<T${count / 10} as N>::V`)}`,
  'types of locals': (count) => `fn f() { let a = 1u8; ${'let a = (a,);'.repeat(count - 100)} let X = a == a; }`,
  'adapters of locals': (count) =>
    `fn f() { let a = 0..2u8; ${'let a = a.rev();'.repeat(count / 4)} let X = a.count(); }`,
  'traced locals': (count) => `fn f(a: u8) { ${'let a = !a;'.repeat(count / 4)} let X = a & 1; }`,
  'modules from macros': (count) =>
    `macro_rules! m0 { () => { pub const A: u32 = 1; } } ${lines(count / 20, (i, j) => `macro_rules! m${j} { () => { pub mod a { m${i}!(); } pub use a::*; } }`)} m${count / 20}!(); ${value('A')}`,
  'a circle of lengths': (count) =>
    `const C0: usize = C${count}; ${lines(count, (i, j) => `const C${j}: usize = [0u8; C${i}].len();`)} ${value('C0', 'usize')}`,
};

/** Code within code. */
export const NESTS = {
  sums: (count) => value(`${'1 + '.repeat(count)}1`),
  brackets: (count) => value(around(count, '(', '1', ')')),
  blocks: (count) => value(around(count, '{', '1', '}')),
  negations: (count) => value(`${'!'.repeat(count)}1`),
  casts: (count) => value(`1${' as u32'.repeat(count)}`),
  methods: (count) => value(`1u32${'.pow(1)'.repeat(count)}`),
  calls: (count) => `const fn f(n: u32) -> u32 { n } ${value(around(count, 'f(', '1', ')'))}`,
  branches: (count) => value(`${'if false { 0 } else '.repeat(count)}{ 1 }`),
  matches: (count) => value(around(count, 'match 0 { _ => ', '1', '}')),
  closures: (count) => `fn f() { let X = ${around(count, '(|| ', '1', ')()')}; }`,
  adapters: (count) => `fn f() { let X = (0..2)${'.rev()'.repeat(count)}.count(); }`,
  arrays: (count) => `fn f() { let X = ${around(count, '[', '1', ']')}; }`,
  patterns: (count) => `fn f() { let ${around(count, '(', 'a', ',)')} = ${around(count, '(', '1', ',)')}; let X = a; }`,
  types: (count) => value('None', around(count, 'Option<', 'u8', '>')),
  lengths: (count) => value(around(count, '[0; ', '1', '].len()'), 'usize'),
  modules: (count) => around(count, 'mod m {', value('1'), '}'),
  functions: (count) => around(count, 'fn f() {', value('1'), '}'),
  'macro arguments': (count) =>
    `macro_rules! m { ($($t:tt)*) => { 1 } } ${value(`m!(${around(count, '(', '', ')')})`)}`,
  'macro fragments': (count) => `macro_rules! m { ($e:expr) => { 1 } } ${value(`m!(${'!'.repeat(count)}1)`)}`,
  'macro types': (count) => `macro_rules! m { ($e:ty) => { 1 } } ${value(`m!(${around(count, 'A<', 'u8', '>')})`)}`,
  'macro rules': (count) =>
    `macro_rules! m { () => { 1 }; (${around(count, '$(', '$a:tt', ')*')}) => { ${around(count, '(', '', ')')} } } ${value('m!()')}`,
  'import lists': (count) => `const A: u32 = 1; mod m { use ${around(count, '{', 'crate::A', '}')}; ${value('A')} }`,
  attributes: (count) => `#[${around(count, 'cfg_attr(all(), ', 'inline', ')')}] ${value('1')}`,
  conditions: (count) => `#[cfg(${around(count, 'all(', '', ')')})] ${value('1')}`,
};
